"""Turns the tables of a source into a network. All input is checked here, once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from wayfare.model.base.arrays import Indices, Ints, Mask, take
from wayfare.model.base.spelling import counted
from wayfare.model.filtering.mode_names import spellings_of
from wayfare.model.geometry import geography
from wayfare.model.links import Links
from wayfare.model.measures.amounts import Decimals
from wayfare.model.measures.cost_terms import Terms, named_terms, plain_weights
from wayfare.model.network import Network
from wayfare.model.places import Places
from wayfare.model.pricing.built_in import built_in_measures
from wayfare.readers.build.added_places import add_places
from wayfare.readers.build.links.directions import Ways
from wayfare.readers.build.links.lines import find_line_column, read_lines
from wayfare.readers.build.links.mode_names import mode_names
from wayfare.readers.build.links.modes import read_modes
from wayfare.readers.build.links.row_filter import RowFilter
from wayfare.readers.build.links.rows import LinkRows, advising_on_direction, read_link_rows
from wayfare.readers.build.links.unused import warn_of_unused
from wayfare.readers.build.places import JoinedPlaces, note_unlisted, read_places, warn_of_case_twins
from wayfare.readers.build.prices.changes import read_changes
from wayfare.readers.build.prices.costs import choose_terms
from wayfare.readers.build.prices.currencies import with_currencies
from wayfare.readers.build.prices.measures import other_measures, price_links, pricing_of
from wayfare.readers.build.prices.sums import SumChoice, needed_parts, sums_of_columns
from wayfare.readers.build.schedule import read_schedule
from wayfare.readers.tables.cells import (
    ParsedColumn,
    attributes_of,
    read_other,
    sample,
)
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import read_amounts
from wayfare.readers.tables.stated_units import apply_unit_columns
from wayfare.readers.tables.table import NetworkTables, Table


def _read_other_columns(table: Table, roles: Mapping[str, Column]) -> list[ParsedColumn]:
    """The columns without a role, except those that have neither a header nor a value."""
    others = [column for column in table.columns if column not in roles.values()]
    return [read_other(table, column) for column in others if not column.is_unnamed or sample(column)]


def _read_cost_columns(table: Table, terms: Iterable[str], others: Sequence[ParsedColumn]) -> dict[str, Decimals]:
    parsed_already = {parsed.column.name: parsed.numbers for parsed in others}
    headers = [name for name in terms if name in table.headers]
    return {name: read_amounts(table, table.column(name), parsed_already.get(name)) for name in headers}


def _check_coordinates(tables: NetworkTables, places: Places, links: Links) -> Mask | None:
    """Marks the links that lack coordinates as bad, or returns them to be left out where the format has such."""
    table = tables.links
    tail, head = links.tail, links.head
    unmapped = np.isnan(geography.kilometres(places, tail, head)) & (tail >= 0) & (head >= 0)

    def cause(index: int) -> str:
        assert places.x is not None
        place = tail[index] if np.isnan(places.x[tail[index]]) else head[index]
        return f"km needs the coordinates of {places[place]!r}"

    if not tables.may_lack_coordinates or not unmapped.any():
        table.reject(unmapped, None, cause)
        return None
    first = int(unmapped.argmax())
    count = int(unmapped.sum())
    table.skipped += count
    table.warn(f"left out {counted(count, 'link')}; the first is row {table.rows[first]}: {cause(first)}", "places")
    return unmapped


def _kept_rows(tables: NetworkTables, places: Places, links: Links, needs_km: bool) -> Indices | None:
    """The rows that become links, or None for all."""
    unmapped = _check_coordinates(tables, places, links) if needs_km else None
    good = tables.links.good_rows()
    for dropped in (unmapped, tables.links.excused_bad):
        if dropped is not None and dropped.any():
            good = ~dropped if good is None else good & ~dropped
    return None if good is None else np.flatnonzero(good)


def _renumbered(links: Links, new_numbers: Ints) -> Links:
    numbers = np.append(new_numbers, np.int32(-1))  # a blank end stays -1
    return replace(links, tail=numbers[links.tail], head=numbers[links.head])


def _at_rows(links: Links, rows: Indices) -> Links:
    return replace(
        links, tail=links.tail[rows], head=links.head[rows], direction=links.direction[rows], rows=links.rows[rows]
    )


def _with_given_parts(links: Links, tables: NetworkTables, rows: Indices | None) -> Links:
    """With the shapes, turns and attributes that the format has made itself. `rows` has each link's, or is None."""
    if rows is None:
        return replace(links, shapes=tables.shapes, turns=tables.turns, attributes=tables.attributes)
    return replace(
        links,
        shapes=None if tables.shapes is None else tables.shapes.take(rows),
        turns=tables.turns.take(rows, len(tables.links)),
        attributes=tables.attributes.take(rows),
    )


def _only_linked_places(links: Links, names: pa.Array) -> tuple[Links, Places]:
    """A name that only bad rows hold is no place."""
    linked, ends = np.unique(np.concatenate([links.tail, links.head]), return_inverse=True)
    tail, head = np.split(ends.astype(np.int32), 2)
    return replace(links, tail=tail, head=head), Places(take(names, linked))


def _places_and_shapes(rows: LinkRows) -> tuple[JoinedPlaces, NetworkTables]:
    """All the places, and the tables with the shapes that a column of the links may give."""
    tables, table = rows.tables, rows.tables.links
    joined = read_places(tables.places, rows.names)
    note_unlisted(tables.places, joined.places)
    lines = find_line_column(table) if tables.shapes is None else None
    joined = add_places(joined, tables.added_places, on_lines=lines is not None or tables.shapes is not None)
    if lines is not None:
        links = _renumbered(rows.links, joined.renumber)
        tables = replace(tables, shapes=read_lines(table, lines, joined.places, links.tail, links.head))
    return joined, tables


def build_network(
    tables: NetworkTables, cost: Terms, change_cost: object, ways: Ways, sums: SumChoice, row_filter: RowFilter
) -> Network:
    rows = read_link_rows(tables, ways)
    row_filter.set_aside(rows)
    apply_unit_columns(rows.tables.links, [*rows.roles.values(), *rows.about_ends])
    tested = [rows.tables.links.find(condition.column) for condition in row_filter.conditions]
    net, row_of_link = _priced_network(rows, cost, change_cost, sums, tested)
    return row_filter.apply(net, row_of_link)


def _priced_network(
    rows: LinkRows, cost: Terms, change_cost: object, chosen_sums: SumChoice, tested: Sequence[Column | None]
) -> tuple[Network, Indices | None]:
    """The network, and the position in the table of each link, or None where each row is one link."""
    tables, roles, links, names = rows.tables, rows.roles, rows.links, rows.names
    table = tables.links
    others = _read_other_columns(table, roles)
    joined, tables = _places_and_shapes(rows)
    if tables.places is not None:
        links = _renumbered(links, joined.renumber)
    schedule = read_schedule(table, roles.values(), links, joined.places)
    links, others = schedule.directed(links), schedule.with_ride_times(others, links, joined.places)
    named = cost or named_terms(tables.cost or schedule.stand_in_cost(others))
    of_links = [parsed for parsed in schedule.outside(others) if parsed.column not in rows.about_ends]
    built_in = built_in_measures(joined.places)
    sums = sums_of_columns(chosen_sums, table, built_in)
    with advising_on_direction(links):
        terms = choose_terms(table, named, of_links, built_in, [defined.name for defined in sums])
    needed = needed_parts(terms, sums)
    cost_columns = _read_cost_columns(table, needed, others)

    # Every bad row is marked by now, so the rows can become links.
    kept = _kept_rows(tables, joined.places, links, needs_km="km" in needed and "km" not in cost_columns)
    modes = read_modes(roles.get("mode"), kept, tables.mode_lists)
    if modes.rows is not None:
        links = _at_rows(links, modes.rows)
        cost_columns = {name: values.take(modes.rows) for name, values in cost_columns.items()}
    mode_keys = () if tables.mode_names is None else modes.names
    named_modes = modes.names if tables.mode_names is None else mode_names(tables.mode_names, mode_keys)
    links = replace(links, mode=modes.numbers, modes=named_modes, mode_groups=tables.mode_groups)
    links = _with_given_parts(links, tables, modes.rows)
    if kept is not None and tables.places is None:
        links, joined.places = _only_linked_places(links, names)
    warn_of_case_twins(table, joined.places.names)
    unused = [parsed.column for parsed in of_links if parsed.column.name not in needed]
    warn_of_unused(rows, [column for column in unused if column not in tested])

    # A column of amounts becomes a measure, and any other an attribute.
    others = [parsed for parsed in others if parsed.column.name not in cost_columns]
    amounts, faults = other_measures(table, schedule.outside(others), modes.rows)
    amounts |= cost_columns
    amounts = {name: amounts[name] for name in table.headers if name in amounts}
    amounts = with_currencies(table, others, amounts)
    pricing = pricing_of(amounts, sums, terms)
    rules = read_changes(tables.changes, joined, change_cost, spellings_of(named_modes, mode_keys), pricing)
    total, measures = price_links(table, joined.places, links, columns=amounts, sums=sums, pricing=pricing, rules=rules)
    attributes = attributes_of([parsed for parsed in others if parsed.column.name not in measures], modes.rows)
    attributes = replace(attributes, columns={**attributes.columns, **links.attributes.columns})
    headers = {role: column.name for role, column in roles.items() if column in table.columns}
    net = Network(
        places=joined.places,
        links=replace(links, attributes=replace(attributes, faults={**faults, **attributes.faults})),
        changes=rules.changes,
        stated_changes=rules.stated,
        sums={defined.name: defined.parts for defined in sums},
        cost=total,
        cost_terms=plain_weights(terms),
        measures=measures,
        columns=headers | schedule.roles() | joined.columns,
        notes=tables.notes(),
        skipped_rows=tables.skipped_rows(),
        credit=tables.credit,
        mode_keys=mode_keys,
        timetable=schedule.timetable(modes.rows, [] if cost else list(terms), total),
    )
    return net, modes.rows

"""Sets aside the terms of a cost that name a column of the places, for `Network.with_cost` to add."""

from wayfare.model.measures.cost_terms import Terms
from wayfare.model.pricing.place_costs import place_terms
from wayfare.readers.tables.table import NetworkTables

_BUILT_IN = ("hops", "km")


def terms_of_links(tables: NetworkTables, terms: Terms, defined: list[str]) -> Terms:
    """`terms` itself, if none is about the places. `defined` has the measures that the user has defined."""
    of_places = [header for table in (tables.places, tables.added_places) if table for header in table.headers]
    of_links = [*tables.links.headers, *tables.attributes.columns, *defined, *_BUILT_IN]
    aside = place_terms(terms, list(dict.fromkeys(of_places)), of_links)
    if not aside:
        return terms
    return [term for position, term in enumerate(terms) if position not in aside] or [("hops", None)]

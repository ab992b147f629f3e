"""A table that gives the modes their names, such as `4,District`."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from wayfare.errors import InputError
from wayfare.model.base.spelling import as_name, counted, listing, words
from wayfare.model.network import Network
from wayfare.readers.options import TableOptions
from wayfare.readers.registry import read_table
from wayfare.readers.tables.cells import read_names
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import looks_numeric
from wayfare.readers.tables.roles import Kind, usual
from wayfare.readers.tables.table import Table

_NAME_WORDS = {"name", "label", "title", "nom", "nombre", "nome", "naam", "bezeichnung"}


def _says_name(header: str) -> bool:
    return bool(_NAME_WORDS.intersection(words(header)))


_MODES = Kind(("modes", "lines"), (), lambda headers: any(map(_says_name, headers)))


def read_mode_table(source: object, options: TableOptions) -> Table | None:
    """`source` is a table, or a mapping from each mode to its name."""
    if source is None:
        return None
    if isinstance(source, Mapping) and all(isinstance(name, str) for name in source.values()):
        source = {"mode": list(map(as_name, source)), "name": list(source.values())}
    return read_table(source, _MODES, replace(options.for_another_file(), columns={}))


def _cells(column: Column) -> list[str]:
    (codes,), spellings = read_names(column)
    texts: list[str] = [*spellings.to_pylist(), ""]  # a blank has the code -1
    return [texts[code] for code in codes.tolist()]


def _columns(table: Table, keys: Sequence[str]) -> tuple[Column, Column]:
    """The column that holds most of the modes, and the one with their names."""
    wanted = {key.casefold() for key in keys if key}
    shared = {column: len(wanted.intersection(map(str.casefold, _cells(column)))) for column in table.columns}
    if not any(shared.values()):
        cause = f"no column holds any of the links' modes, such as {listing(keys[:3])}"
        raise InputError(cause if keys else "the links have no modes to name", table.file, option="mode_names")
    key = max(shared, key=shared.__getitem__)
    worded = [column for column in table.columns if column is not key and not all(map(looks_numeric, _cells(column)))]
    headers = [column.name for column in worded]
    found = usual("label", headers) or list(filter(_says_name, headers)) or headers
    if not found:
        raise InputError(f"found no column of names beside {key.name!r}", table.file, option="mode_names")
    table.note(f"{found[0]!r} names the modes in {key.name!r}")
    return key, table.column(found[0])


def mode_names(table: Table, keys: Sequence[str]) -> tuple[str, ...]:
    """The name of each mode. One that the table lacks keeps its key, and one that shares its name gets its key too."""
    key_column, name_column = _columns(table, keys)
    name_of: dict[str, str] = {}
    for index, (key, name) in enumerate(zip(_cells(key_column), _cells(name_column), strict=True)):
        if key and name and name_of.setdefault(key.casefold(), name) != name:
            cause = f"{key!r} is named {name_of[key.casefold()]!r} already"
            raise table.error(index, key_column, cause, option="mode_names")
    if unnamed := [key for key in keys if key and key.casefold() not in name_of]:
        table.note(f"it lacks {counted(len(unnamed), 'mode')} of the links, such as {unnamed[0]!r}")
    names = [name_of.get(key.casefold(), key) for key in keys]
    uses = Counter(map(str.casefold, names))
    return tuple(
        f"{name} ({key})" if uses[name.casefold()] > 1 and name != key else name
        for name, key in zip(names, keys, strict=True)
    )


def with_mode_names(net: Network, table: Table | None) -> Network:
    """For a network that comes ready made, as a saved one does."""
    if table is None:
        return net
    keys = net.mode_keys or net.links.modes
    links = replace(net.links, modes=mode_names(table, keys))
    return replace(net, links=links, mode_keys=keys, notes=(*net.notes, *table.notes))

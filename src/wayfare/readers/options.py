"""What the user said about how to read."""

import codecs
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from wayfare.errors import InputError
from wayfare.model.base.spelling import listing
from wayfare.options import spelled

ROLES = (
    "from", "to", "mode", "two_way", "directed", "place", "label", "lat", "lon", "change_cost", "from_mode", "to_mode",
    "course", "hours", "after", "sequence", "task", "duration", "depart", "arrive", "date", "arrive_date",
    "arrive_by", "arrive_days", "days", "valid_from", "valid_to", "cutoff", "handling", "trip",
    "successors", "type", "lag", "level", "parent", "requires", "open", "close", "stay", "load",
    "through",
)  # fmt: skip
_SEPARATORS = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "bar": "|", "pipe": "|", "space": " "}
_DECIMALS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


@dataclass(frozen=True)
class TableOptions:
    columns: Mapping[str, str | int] = field(default_factory=dict)
    sheet: str | int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header_row: int | None = None  # 0: there is no header
    day_first: bool | None = None
    skip_bad_rows: bool = False
    wanted: tuple[str, ...] = ()  # the columns that the cost names
    summed: tuple[str, ...] = ()  # the columns that the travel time or a measure names
    links_file: str | None = None  # the table that the network was read from, which is unlikely to be this one too
    borrowed: bool = False  # the options were given for the main file, and are only hints for this one
    own_columns: bool = False  # `columns` was given for this file, even if the rest is borrowed
    columns_option: str = "columns"  # the option with which the user names this file's columns
    layer: str | None = None
    crs: object = None  # of a GIS layer, in any form that pyproj takes
    join_within: object = None  # the tolerance for the lines of a GIS layer
    profile: object = None  # for streets: a name, a path or a mapping

    def __post_init__(self) -> None:
        _check_columns(self.columns)
        if self.separator is not None:
            object.__setattr__(self, "separator", _separator_named(self.separator))
        if self.decimal is not None:
            if self.decimal not in _DECIMALS:
                raise InputError(f"the decimal mark must be '.' or ',', not {self.decimal!r}", option="decimal")
            object.__setattr__(self, "decimal", _DECIMALS[self.decimal])
        if self.header_row is not None and (not isinstance(self.header_row, int) or self.header_row < 0):
            cause = f"the header row counts from 1, with 0 for no header, not {self.header_row!r}"
            raise InputError(cause, option="header_row")
        if self.encoding is not None:
            _check_encoding(self.encoding)

    def for_another_file(self) -> "TableOptions":
        """A sheet, a layer and a header row belong to the main file alone."""
        return replace(self, sheet=None, layer=None, header_row=None, wanted=(), summed=(), borrowed=True)

    def naming(self, *roles: str) -> str:
        """How the user would name the columns for these roles, for a message."""
        return spelled(self.columns_option, dict.fromkeys(roles, "NAME"))


def _check_columns(columns: object) -> None:
    if not isinstance(columns, Mapping):
        raise InputError("columns must map roles to column names, such as {'from': 'Origin'}", option="columns")
    for role in columns:
        if role not in ROLES:
            raise InputError(f"{role!r} is no role of a column; the roles are {listing(ROLES)}", option="columns")


def _separator_named(name: str) -> str:
    separator = _SEPARATORS.get(name.lower(), name)
    if len(separator) != 1 or not separator.isascii() or separator in '"\r\n\0':
        raise InputError(f"the separator must be one ASCII character or 'tab', not {name!r}", option="separator")
    return separator


def _check_encoding(encoding: str) -> None:
    try:
        "a".encode(codecs.lookup(encoding).name)  # fails for a codec such as base64, which is not for text
    except (LookupError, ValueError):
        cause = f"{encoding!r} is no text encoding; try utf-8, cp1252 or shift_jis"
        raise InputError(cause, option="encoding") from None

"""Turns rows of the options table into the fields of a request's body."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from wayfare.options import Front, Kind, Option, options_of
from wayfare.options.spelling import help_for


class Position(BaseModel):
    """A point, which may stand wherever a place does. So may the text `@LAT,LON`."""

    model_config = ConfigDict(extra="forbid", strict=True)

    lat: float
    lon: float
    name: str | None = None


Name = str | int | float
Place = Name | Position
Amount = int | float | str
LARGEST_EXACT_IN_JSON = 2**53 - 1
_MOST_IN_A_REQUEST = {"header_row": 10_000}

_TYPES: dict[Kind, Any] = {
    Kind.SWITCH: bool,
    Kind.TEXT: str,
    Kind.TEXTS: list[str] | str,
    Kind.AMOUNT: Amount,
    Kind.SECONDS: Annotated[float, Field(ge=0)],
    Kind.DURATION: Amount,
    Kind.SHARE: Amount,
    Kind.PLACE: Place,
    Kind.PLACES: list[Place] | Place,
    Kind.SEQUENCES: list[list[Place]],
    Kind.MODES: list[Name] | Name,
    Kind.MEASURES: list[str] | str,
    Kind.STAYS: dict[str, Amount],
    Kind.LIMITS: dict[str, Amount],
    Kind.ATTRIBUTE: str,
    Kind.COST: list[str] | dict[str, Amount] | str,
    Kind.COLUMNS: dict[str, str | int],
    Kind.SUMS: dict[str, list[str] | dict[str, Amount] | str],
    Kind.TABLE: str | list[dict[str, Name | None]],
    Kind.SHEET: str | int,
}


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


def _type_of(option: Option) -> Any:
    if option.kind in (Kind.CHOICE, Kind.PRESET):
        return Literal[option.choices]
    if option.kind is Kind.COUNT:
        return Annotated[int, Field(ge=0, le=_MOST_IN_A_REQUEST.get(option.name, LARGEST_EXACT_IN_JSON))]
    return _TYPES[option.kind]


def _field(option: Option) -> tuple[Any, Any]:
    description = help_for(option, Front.PYTHON)
    if option.needed:
        return _type_of(option), Field(description=description)
    if option.default in (None, ()):
        return _type_of(option) | None, Field(None, description=description)
    return _type_of(option), Field(option.default, description=description)


def fields_of(function: str, reading: bool) -> dict[str, Any]:
    """As `pydantic.create_model` takes them. Only with `reading` do they include the options that read a table."""
    return {
        option.name: _field(option)
        for option in options_of(function)
        if option.over_http and (reading or "read" not in option.taken_by)
    }

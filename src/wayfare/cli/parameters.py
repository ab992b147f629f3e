"""Turns a row of the options table into a parameter of click."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from wayfare.options import Front, Kind, Option
from wayfare.options.commands import CHOSEN_BY_A_FLAG
from wayfare.options.spelling import help_for

if TYPE_CHECKING:
    from click.types import OptionHelpExtra

FILE = click.Path(allow_dash=True, readable=False)
Parser = Callable[[click.Context, click.Parameter, tuple[str, ...]], object]

_METAVARS = {
    Kind.AMOUNT: "AMOUNT",
    Kind.ATTRIBUTE: "ATTRIBUTE",
    Kind.COLUMNS: "ROLE=NAME",
    Kind.COST: "COLUMN[=WEIGHT]",
    Kind.COUNT: "N",
    Kind.DURATION: "DURATION",
    Kind.FILE: "FILE",
    Kind.FILES: "FILE",
    Kind.STAYS: "PLACE=DURATION",
    Kind.LIMITS: "MEASURE=AMOUNT",
    Kind.MEASURES: "MEASURE",
    Kind.MODES: "A,B",
    Kind.PLACE: "PLACE",
    Kind.PLACES: "PLACE",
    Kind.SECONDS: "SECONDS",
    Kind.SEQUENCES: '"A > B > C"',
    Kind.SHARE: "SHARE",
    Kind.SHEET: "NAME",
    Kind.SUMS: "NAME=COLUMN",
    Kind.TABLE: "FILE",
}
_REPEATED = {
    Kind.FILES,
    Kind.STAYS,
    Kind.COLUMNS,
    Kind.COST,
    Kind.LIMITS,
    Kind.MEASURES,
    Kind.MODES,
    Kind.PLACES,
    Kind.SEQUENCES,
    Kind.SUMS,
    Kind.TEXTS,
}


def _split_pair(pair: str, form: str) -> tuple[str, str]:
    name, _, value = (part.strip() for part in pair.partition("="))
    is_comparison = name.endswith(("<", ">")) or value.startswith(("<", ">", "="))
    if not name or not value or is_comparison:
        raise click.BadParameter(f"expected {form}, not {pair!r}")
    return name, value


def _pairs(form: str) -> Parser:
    """Reads a repeated NAME=VALUE flag into a dict."""

    def parse(_context: click.Context, _parameter: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
        values: dict[str, str] = {}
        for pair in pairs:
            name, value = _split_pair(pair, form)
            if values.setdefault(name, value) != value:
                raise click.BadParameter(f"{name!r} is given twice")
        return values

    return parse


def _gather_sums(_context: click.Context, _parameter: click.Parameter, pairs: tuple[str, ...]) -> dict[str, list[str]]:
    sums: dict[str, list[str]] = {}
    for pair in pairs:
        name, column = _split_pair(pair, "NAME=COLUMN, such as hours=waiting")
        sums.setdefault(name, []).append(column)
    return sums


def _split_modes(_context: click.Context, _parameter: click.Parameter, values: tuple[str, ...]) -> list[str]:
    return [mode for value in values for mode in value.split(",") if mode.strip()]


_PARSERS: dict[Kind, Parser] = {
    Kind.COLUMNS: _pairs("ROLE=NAME, such as from=Origin"),
    Kind.LIMITS: _pairs("MEASURE=AMOUNT, such as hours=72"),
    Kind.STAYS: _pairs("PLACE=DURATION, such as Rome=2h"),
    Kind.MODES: _split_modes,
    Kind.SUMS: _gather_sums,
}


class _Seconds(click.FloatRange):
    """A number of seconds, or a duration with its unit."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        from wayfare.model.measures.durations import parse_duration
        from wayfare.model.measures.units import SECOND

        seconds = parse_duration(value, SECOND)
        return super().convert(value if seconds is None else float(seconds), param, ctx)


def _value_type(option: Option) -> "click.ParamType[Any]":
    match option.kind:
        case Kind.FILE | Kind.FILES | Kind.TABLE:
            return FILE
        case Kind.CHOICE:
            return click.Choice(option.choices)
        case Kind.COUNT:
            return click.IntRange(option.least, option.most)
        case Kind.SECONDS:
            return _Seconds(0)
        case Kind.SHARE:
            return click.FloatRange(0, 1)
    return click.STRING


def _argument(option: Option) -> click.Argument:
    count = -1 if option.kind in _REPEATED else 1
    return click.Argument([option.name], required=True, type=_value_type(option), nargs=count, metavar=option.metavar)


class _Flag(click.Option):
    def get_help_extra(self, ctx: click.Context) -> "OptionHelpExtra":
        """Without a range such as [x>=0], which says little to a reader."""
        extra = super().get_help_extra(ctx)
        extra.pop("range", None)
        return extra


def _flag(option: Option) -> click.Option:
    if option.name in CHOSEN_BY_A_FLAG.values():
        option = replace(option, default=None)  # without this flag, the command asks another question
    settings: dict[str, Any] = {"help": help_for(option, Front.TERMINAL), "envvar": option.variable}
    if option.kind is Kind.SWITCH:
        return _Flag([*option.command_flags, option.name], is_flag=True, **settings)
    if option.kind in _REPEATED:
        settings["help"] += " May be repeated."
    return _Flag(
        [*option.command_flags, option.name],
        required=option.needed,
        type=_value_type(option),
        multiple=option.kind in _REPEATED,
        metavar=option.metavar or _METAVARS.get(option.kind),
        callback=_PARSERS.get(option.kind),
        **settings,
    )


def parameter_for(option: Option) -> click.Parameter:
    if option.positional:
        return _argument(option)
    return _flag(option)

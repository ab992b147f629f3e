"""Makes a command from the table of options, and hands it what the user gave."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import click
from click.core import ParameterSource

from wayfare.cli.parameters import FILE, parameter_for
from wayfare.options import Option, options_of
from wayfare.options.table import OUTPUT

NETWORK = click.Argument(["network"], type=FILE)
OWN_SECTION, READING_SECTION, OUTPUT_SECTION = SECTIONS = ("Options", "Reading", "Output")


@dataclass
class Given:
    """What the user typed. Options for Python functions are left out unless given, so that their defaults hold."""

    arguments: dict[str, Any] = field(default_factory=dict)  # for the function that answers the question
    reading: dict[str, Any] = field(default_factory=dict)  # for `wayfare.read`
    own: dict[str, Any] = field(default_factory=dict)  # what only the command line has


class TableCommand(click.Command):
    """A command whose flags are the options of some functions."""

    def __init__(
        self, run: Callable[[Given], None], takers: Sequence[str], arguments: Sequence[click.Argument]
    ) -> None:
        name = run.__name__
        self.run = run
        self.reads_network = "read" in takers
        self.options = {option.name: option for option in options_of(name, *takers) if option.on_command_line}
        ordered = sorted(self.options.values(), key=lambda option: not option.positional)
        parameters = [*arguments, *(parameter_for(option) for option in ordered)]
        super().__init__(name, params=parameters, help=run.__doc__)

    def invoke(self, ctx: click.Context) -> None:
        given = Given()
        for name, value in ctx.params.items():
            option = self.options.get(name)
            is_given = ctx.get_parameter_source(name) is not ParameterSource.DEFAULT
            if option is None:
                given.own[name] = value
            elif not option.in_python:
                given.own[name] = value if is_given else option.default
            elif is_given:
                (given.reading if self._is_for_read(option) else given.arguments)[name] = value
        with ctx:
            try:
                self.run(given)
            except click.UsageError as error:
                error.ctx = ctx  # so that the usage line is shown
                raise

    def _is_for_read(self, option: Option) -> bool:
        return self.reads_network and "read" in option.taken_by

    def section_of(self, parameter: click.Parameter) -> str:
        option = self.options.get(parameter.name or "")
        if option in OUTPUT:
            return OUTPUT_SECTION
        return READING_SECTION if option and "read" in option.taken_by else OWN_SECTION

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        flags = [parameter for parameter in self.get_params(ctx) if isinstance(parameter, click.Option)]
        for section in SECTIONS:
            records = [
                record for flag in flags if self.section_of(flag) == section and (record := flag.get_help_record(ctx))
            ]
            if records:
                with formatter.section(section):
                    formatter.write_dl(records)


def command(
    *functions: str, arguments: Sequence[click.Argument] = ()
) -> Callable[[Callable[[Given], None]], TableCommand]:
    """The command has the options of its own name and of `functions`, after any `arguments`."""
    return lambda run: TableCommand(run, functions, arguments)


def command_on_network(*functions: str) -> Callable[[Callable[[Given], None]], TableCommand]:
    """As `command`, with the argument NETWORK and the options of `wayfare.read`."""
    return command(*functions, "read", arguments=[NETWORK])

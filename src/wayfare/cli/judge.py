import sys
from importlib import import_module

import click

from wayfare import limits
from wayfare.cli.command import Given, command
from wayfare.cli.parameters import FILE
from wayfare.errors import InputError
from wayfare.judge import PROBLEMS
from wayfare.judge.reading import ContestInput
from wayfare.terminal import printable

FIRST_READ_BYTES = 2**26


def _load(file: str) -> ContestInput:
    """Gives up early on a stream that is one endless word."""
    name = "standard input" if file == "-" else file
    try:
        with click.open_file(file, "rb") as stream:
            data = stream.read(FIRST_READ_BYTES)
            if len(data) == FIRST_READ_BYTES:
                if b"\n" not in data and b" " not in data:
                    limits.LINE_BYTES.check(len(data), name)
                data += stream.read()
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}", name) from None
    return ContestInput(data, name)


@command(
    arguments=[
        click.Argument(["problem"], type=click.Choice(PROBLEMS)),
        click.Argument(["file"], default="-", type=FILE),
    ]
)
def judge(given: Given) -> None:
    """Solve a contest input, from FILE or standard input.

    \b
    Example:
      wayfare judge shipping shipping.in --explain
    """
    problem = given.own["problem"]
    variations = {name: True for name in ("one_way", "any_order") if given.own[name]}
    if variations and problem != "quests":
        raise click.UsageError("--one-way and --any-order are for quests only")
    solver = import_module(f"wayfare.judge.{problem.replace('-', '_')}")
    lines = []
    for answer in solver.solve(_load(given.own["file"]), **variations):
        lines.append(f"{answer.number}\n")
        if given.own["explain"]:
            lines += [f"  {printable(line)}\n" for line in answer.explain()]
    sys.stdout.write("".join(lines))

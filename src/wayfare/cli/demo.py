import shlex
import sys

import click

from wayfare.examples import EXAMPLES


@click.command()
@click.argument("example", type=click.Choice(list(EXAMPLES)), default="shipping")
@click.pass_context
def demo(context: click.Context, example: str) -> None:
    """Answer a question on made-up example data, and show the command that asks it.

    \b
    Example:
      wayfare demo deliveries
    """
    from wayfare.options.commands import command_for

    chosen, commands = EXAMPLES[example], context.find_root().command
    words = command_for(chosen.question, chosen.path, chosen.reading, chosen.arguments)
    print(f"{chosen.title}, on made-up data:\n{shlex.join(['wayfare', *words])}\n", file=sys.stderr)
    with commands.make_context("wayfare", words) as inner:
        commands.invoke(inner)

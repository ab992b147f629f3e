"""The `wayfare` command: finds the subcommand, and turns every failure into a message and an exit code."""

import errno
import io
import os
import signal
import sys
import warnings
from importlib import import_module
from typing import Any, NoReturn

import click

from wayfare import __version__
from wayfare.errors import NoRoute, WayfareError, WayfareWarning
from wayfare.options import Front, speaking_to
from wayfare.terminal import printable

COMMANDS = (
    "route",
    "circuit",
    "tour",
    "longest",
    "curriculum",
    "matrix",
    "batch",
    "reach",
    "prepare",
    "info",
    "profile",
    "serve",
    "demo",
    "judge",
)
NO_ANSWER, BAD_INPUT, INTERRUPTED = 1, 2, 130


class Commands(click.Group):
    """Imports a command only when it is called."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return getattr(import_module(f"wayfare.cli.{cmd_name}"), cmd_name) if cmd_name in COMMANDS else None


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, message="wayfare %(version)s")
def wayfare() -> None:
    """The provably best plan on your own network.

    Exit code 0: an answer. 1: no answer exists. 2: bad input or usage.

    \b
    Example:
      wayfare route links.csv Jacksonville Tampa --two-way --change-cost 5
    """


def say(kind: str, message: object) -> None:
    print("\n".join(map(printable, f"{kind}: {message}".split("\n"))), file=sys.stderr)


def _show_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
    if issubclass(category, WayfareWarning):
        say("Warning", message)


def _fail(code: int, kind: str, message: object) -> NoReturn:
    say(kind, message)
    sys.exit(code)


def _drop_output() -> None:
    """Keeps Python from trying the failed stream again on its way out."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def run(arguments: list[str]) -> None:
    try:
        with warnings.catch_warnings(), speaking_to(Front.TERMINAL):
            warnings.simplefilter("always", WayfareWarning)
            warnings.showwarning = _show_warning
            with wayfare.make_context("wayfare", arguments) as context:
                wayfare.invoke(context)
        sys.stdout.flush()
    except click.exceptions.Exit as done:
        sys.exit(done.exit_code)
    except click.ClickException as error:
        error.show(usage := io.StringIO())
        print("\n".join(map(printable, usage.getvalue().rstrip().split("\n"))), file=sys.stderr)
        sys.exit(BAD_INPUT)
    except NoRoute as error:
        _fail(NO_ANSWER, "No answer", error)
    except WayfareError as error:
        _fail(BAD_INPUT, "Error", error)
    except MemoryError:
        _fail(BAD_INPUT, "Error", "there is not enough memory for this")
    except KeyboardInterrupt:
        _fail(INTERRUPTED, "Stopped", "nothing was written")
    except OSError as error:
        _drop_output()
        if error.errno != errno.EPIPE:  # a reader such as `head` may stop when it has seen enough
            _fail(BAD_INPUT, "Error", f"{error.filename or 'output'}: {error.strerror or error}")


def main() -> None:
    if "_WAYFARE_COMPLETE" in os.environ:
        wayfare.main(prog_name="wayfare")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Wayfare does no linear algebra, and idle BLAS threads slow the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    run(sys.argv[1:])

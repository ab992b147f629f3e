"""Generates the Python and command-line references from the docstrings and the table of options."""

import inspect
import re
from collections import Counter

import click

import wayfare
from tests.support.manual import ROOT
from wayfare.cli.command import SECTIONS, TableCommand
from wayfare.cli.main import COMMANDS
from wayfare.cli.main import wayfare as commands
from wayfare.options import OPTIONS, Front, options_of
from wayfare.options.spelling import help_for
from wayfare.readers.options import ROLES
from wayfare.results.info import Info
from wayfare.results.result import Result

FOLDER = ROOT / "docs" / "reference"
GENERATED = "<!-- `make reference` generates this page from the docstrings and the table of options. -->"
SHARED_FROM = 4  # an option of this many functions or commands is described once, for all of them
FUNCTIONS = {
    "Reading": ["read", "read_courses", "prepare"],
    "Questions": [
        *("route", "circuit", "tour", "longest", "curriculum"),
        *("alternatives", "trade_off", "reach", "matrix", "batch"),
    ],
}


def sections_of(documented):
    """The parts of a Google-style docstring by their titles. The description has the title ""."""
    description, *rest = re.split(r"(?m)^(\w+):\n", inspect.cleandoc(documented.__doc__ or ""))
    return {"": description.strip(), **dict(zip(rest[::2], rest[1::2], strict=True))}


def one_line(text):
    return " ".join(text.split())


def entries_of(section):
    """The `name: text` entries of a section."""
    _, *parts = re.split(r"(?m)^ {4}(\*{0,2}\w+): ", section or "")
    return {name: one_line(text) for name, text in zip(parts[::2], parts[1::2], strict=True)}


def public_methods(kind):
    return {
        name: value
        for name, value in vars(kind).items()
        if inspect.isfunction(value) and "Returns" in sections_of(value) and not name.startswith("_")
    }


def documented_members(kind):
    """The attributes and methods that the reference promises for a class, inherited ones too."""
    bases = [base for base in kind.__mro__ if base.__module__.startswith("wayfare")]
    return {
        name for base in bases for name in [*entries_of(sections_of(base).get("Attributes")), *public_methods(base)]
    }


def table(headers, rows):
    lines = [headers, ["---"] * len(headers), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def code_list(names):
    return ", ".join(f"`{name}`" for name in names)


def signature_of(name, function):
    signature = inspect.signature(function)
    parameters = [one.replace(annotation=one.empty) for one in signature.parameters.values() if one.name != "self"]
    return f"{name}{inspect.Signature(parameters)}"


def is_shared_argument(option):
    return len(option.taken_by) >= SHARED_FROM


def function_entry(name):
    function = getattr(wayfare, name)
    sections = sections_of(function)
    own = [option for option in options_of(name) if option.in_python and not is_shared_argument(option)]
    yield f"### {name}"
    yield f"```python\n{signature_of(name, function)}\n```"
    yield sections[""]
    if own:
        yield table(["Argument", "Meaning"], [[f"`{one.name}`", help_for(one, Front.PYTHON)] for one in own])
    yield f"**Returns.** {one_line(sections['Returns'])}"
    yield "**Raises.** " + " ".join(f"`{error}`: {text}" for error, text in entries_of(sections["Raises"]).items())


def class_entry(kind, title=None):
    sections = sections_of(kind)
    rows = [[f"`{name}`", text] for name, text in entries_of(sections.get("Attributes")).items()]
    for name, method in public_methods(kind).items():
        parts = sections_of(method)
        arguments = [f"`{argument}`: {text}" for argument, text in entries_of(parts.get("Args")).items()]
        rows.append([f"`{signature_of(name, method)}`", " ".join([one_line(parts[""]), *arguments])])
    yield f"### {title or kind.__name__}"
    yield sections[""]
    if rows:
        yield table(["Member", "Meaning"], rows)


def python_parts():
    yield f"# Python reference\n\n{GENERATED}"
    yield (
        "`help(wayfare.route)` gives the same, with an example. A place is given by name or label; the\n"
        'number 7 is the place `"7"`. Amounts are plain `int` or `float`. The names, arguments and JSON keys\n'
        "on this page keep working in later releases; attributes that are not listed here are internal."
    )
    for title, names in FUNCTIONS.items():
        yield f"## {title}"
        for name in names:
            yield from function_entry(name)
    yield "## Shared arguments"
    yield "`**reading` stands for those from `sheet` on."
    shared = [option for option in OPTIONS if option.in_python and is_shared_argument(option)]
    rows = [[f"`{one.name}`", help_for(one, Front.PYTHON), code_list(one.taken_by)] for one in shared]
    yield table(["Argument", "Meaning", "Taken by"], rows)
    classes = [value for name in wayfare.__all__ if inspect.isclass(value := getattr(wayfare, name))]
    classes.append(Info)
    yield "## Networks and results"
    yield from class_entry(Result, "Every result")
    for kind in classes:
        if not issubclass(kind, Exception):
            yield from class_entry(kind)
    yield "## Errors and warnings"
    for kind in sorted(
        (kind for kind in classes if issubclass(kind, Exception)), key=lambda kind: inspect.getsourcelines(kind)[1]
    ):
        yield from class_entry(kind)


COMMAND_LINE_INTRODUCTION = """\
`wayfare COMMAND --help` gives the same, with an example. `python -m wayfare` is the same program. Results go to
standard output, and warnings and progress to standard error. `NO_COLOR` turns styling off.

| Exit code | Meaning |
|---|---|
| 0 | An answer |
| 1 | No answer exists |
| 2 | Bad input or usage, or a limit was reached |
| 130 | Stopped by Ctrl-C, with nothing written |"""

SHELL_COMPLETION = """\
## Shell completion

```sh
eval "$(_WAYFARE_COMPLETE=bash_source wayfare)"   # in ~/.bashrc
eval "$(_WAYFARE_COMPLETE=zsh_source wayfare)"    # in ~/.zshrc
_WAYFARE_COMPLETE=fish_source wayfare | source    # in config.fish
```"""


def flags_of(command):
    """The section, spelling and help of each flag."""
    context = click.Context(command)
    flags = [one for one in command.params if isinstance(one, click.Option)]
    assert isinstance(command, TableCommand) or not flags
    return [(command.section_of(one), *one.get_help_record(context)) for one in flags]


def command_line_parts():
    yield f"# Command-line reference\n\n{GENERATED}"
    yield COMMAND_LINE_INTRODUCTION
    by_name = {name: commands.get_command(None, name) for name in COMMANDS}
    uses = Counter(flag for command in by_name.values() for flag in flags_of(command))
    yield "## Commands"
    for name, command in by_name.items():
        usage = [piece for piece in command.collect_usage_pieces(click.Context(command)) if piece != "[OPTIONS]"]
        usage = [piece.replace("[[", "[").replace("]]", "]") for piece in usage]  # some releases of Click double them
        yield f"### {name}"
        yield f"`wayfare {' '.join([name, *usage])}`"
        yield inspect.cleandoc(command.help).partition("\b")[0].strip()
        if own := [flag for flag in flags_of(command) if uses[flag] < SHARED_FROM]:
            yield table(["Flag", "Meaning"], [[f"`{spelling}`", text] for _, spelling, text in own])
    yield "## Shared flags"
    for section, title in zip(SECTIONS, ("Asking", "Reading", "Output"), strict=True):
        rows = []
        for flag in (flag for flag, count in uses.items() if count >= SHARED_FROM and flag[0] == section):
            takers = [name for name, command in by_name.items() if flag in flags_of(command)]
            rows.append([f"`{flag[1]}`", flag[2], ", ".join(takers)])
        yield f"### {title}"
        yield table(["Flag", "Meaning", "Commands"], rows)
        if title == "Reading":
            yield f"The roles of `--column` are {code_list(ROLES)}."
    yield SHELL_COMPLETION


PAGES = {
    "python.md": lambda: "\n\n".join(python_parts()) + "\n",
    "command-line.md": lambda: "\n\n".join(command_line_parts()) + "\n",
}

if __name__ == "__main__":
    for page, generate in PAGES.items():
        (FOLDER / page).write_text(generate())

"""What a row of the options table holds."""

from dataclasses import dataclass
from enum import Enum, auto


class Kind(Enum):
    """The type of an option's value. Each front has its own way to take each kind."""

    SWITCH = auto()
    TEXT = auto()
    TEXTS = auto()
    CHOICE = auto()  # one of the option's `choices`
    PRESET = auto()  # one of the option's `choices`, or a file of the user's own, which no request may name
    AMOUNT = auto()  # an exact number, which may be given as text
    COUNT = auto()
    SECONDS = auto()
    DURATION = auto()  # such as 90s, 2h 15m, 1:30 or a timedelta
    SHARE = auto()  # from 0 to 1
    PLACE = auto()
    PLACES = auto()
    SEQUENCES = auto()  # lists of places, each in order
    MODES = auto()
    MEASURES = auto()
    LIMITS = auto()  # an amount for each of some measures
    STAYS = auto()  # a duration for each of some places
    ATTRIBUTE = auto()  # a column of the places table
    COST = auto()  # columns, each with a weight or not
    SUMS = auto()  # columns for each of some new measures
    COLUMNS = auto()  # a column for each of some roles
    SHEET = auto()
    FILE = auto()  # in Python, also a table in memory
    TABLE = auto()  # as FILE, but a request may hold its text or its rows
    FILES = auto()
    OBJECT = auto()  # a value that only Python can pass


class _Needed:
    def __repr__(self) -> str:
        return "NEEDED"


NEEDED = _Needed()
"""The default of an option that must be given."""


@dataclass(frozen=True, eq=False)
class Option:
    """One option, as every front needs to know it."""

    name: str
    """The Python keyword and the JSON key."""
    kind: Kind
    help: str
    """Whole sentences. Another option is mentioned as `{its_name}`, which each front spells in its own way."""
    taken_by: tuple[str, ...]
    """The public functions that take it, or the commands where `in_python` is false."""
    default: object = None
    """As in the Python signature."""
    otherwise: str = ""
    """What holds when the option is not given, where `default` does not show that."""
    choices: tuple[str, ...] = ()
    least: int = 0
    most: int | None = None

    flags: tuple[str, ...] | None = None
    """None gives `--the-name`. An empty tuple keeps it off the command line. `--on/--off` gives a switch two flags."""
    positional: bool = False
    """The command line takes it as an argument, in place of a flag."""
    metavar: str | None = None
    variable: str | None = None
    """An environment variable that stands in for the flag."""

    label: str = ""
    """The title of its field on the page. Without one, it has no field."""
    tucked_away: bool = False
    """The field is among those that the page shows on request."""
    needs_modes: bool = False
    """The field is shown only for a network with several modes."""
    needs_timetable: bool = False
    """The field is shown only for a network with a timetable."""

    in_python: bool = True

    @property
    def needed(self) -> bool:
        return self.default is NEEDED

    @property
    def command_flags(self) -> tuple[str, ...]:
        if self.positional or self.kind is Kind.OBJECT:
            return ()
        if self.flags is None:
            return ("--" + self.name.replace("_", "-"),)
        return self.flags

    @property
    def on_command_line(self) -> bool:
        return self.positional or bool(self.command_flags)

    @property
    def over_http(self) -> bool:
        """No request may name a file on the server."""
        return self.in_python and self.kind not in (Kind.FILE, Kind.FILES, Kind.OBJECT)

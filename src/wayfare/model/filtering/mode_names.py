"""The spellings that a mode answers to, once a table has given it a name."""

from collections.abc import Sequence

from wayfare.model.base.spelling import loose

ModeSpellings = Sequence[tuple[str, int]]
"""Each spelling with the number of its mode, best first."""


def spellings_of(modes: Sequence[str], keys: Sequence[str]) -> ModeSpellings:
    """The names, then the keys that the links use, and `District` for `District Line`."""
    short = [name[: -len(" line")] if loose(name).endswith(" line") else "" for name in modes] if keys else []
    further = [
        (spelling, number) for spellings in (keys, short) for number, spelling in enumerate(spellings) if spelling
    ]
    return [*((name, number) for number, name in enumerate(modes)), *further]


def find_mode(modes: Sequence[str], keys: Sequence[str], name: str) -> int | None:
    """A match that ignores only case goes before a looser one."""
    spellings = spellings_of(modes, keys)
    for normalised in (str.casefold, loose):
        wanted = normalised(name)
        for spelling, number in spellings:
            if normalised(spelling) == wanted:
                return number
    return None

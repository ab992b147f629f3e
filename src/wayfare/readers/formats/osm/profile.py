"""A profile: who travels, where they may go, and how fast. It is a TOML file, and `car.toml` explains each key."""

import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, get_args, get_origin

from wayfare.errors import InputError
from wayfare.model.base.spelling import listing
from wayfare.options.table import PROFILES
from wayfare.readers.files.source import load

FOLDER = Path(__file__).parent / "profiles"
_GREATEST_NUMBER = 10_000
_SIZES = ("height", "width", "length", "weight")
_EXPECTED = {
    float: f"a number from 0 to {_GREATEST_NUMBER:,}",
    bool: "true or false",
    str: "text",
    list: "a list",
    dict: "a table",
}


@dataclass(frozen=True)
class Profile:
    name: str
    access: list[str]
    speeds: dict[str, float]
    allowed: list[str] = field(default_factory=lambda: ["yes", "designated", "permissive"])
    denied: list[str] = field(default_factory=lambda: ["no", "private"])
    share_of_limit: float = 0
    top_speed: float = _GREATEST_NUMBER
    signal_seconds: float = 0
    tags: list[str] = field(default_factory=list)
    size: dict[str, float] = field(default_factory=dict)
    speeds_if_allowed: dict[str, float] = field(default_factory=dict)
    at_most: dict[str, dict[str, float]] = field(default_factory=dict)
    opened_by: dict[str, list[str]] = field(default_factory=dict)
    closed_by: dict[str, list[str]] = field(default_factory=dict)
    barriers: dict[str, bool] = field(default_factory=dict)

    @property
    def modes(self) -> list[str]:
        """The access keys that name a way of travelling, most specific first."""
        return [key for key in self.access if key != "access"]

    @property
    def is_vehicle(self) -> bool:
        """One-way streets and turn restrictions that name no mode hold for vehicles alone."""
        return "vehicle" in self.access


def _fits(value: object, kind: type) -> bool:
    if kind is float:
        return isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value <= _GREATEST_NUMBER
    return isinstance(value, kind)


def _check(value: Any, expected: Any, key: str, file: str) -> None:
    kind = get_origin(expected) or expected
    if not _fits(value, kind):
        raise InputError(f"{key} must be {_EXPECTED[kind]}, not {value!r}", file)
    if kind is list:
        for item in value:
            _check(item, get_args(expected)[0], f"each item of {key}", file)
    elif kind is dict:
        for name, item in value.items():
            _check(name, str, f"each key of {key}", file)
            _check(item, get_args(expected)[1], f"{key}.{name}", file)


def _check_meaning(profile: Profile) -> None:
    for name in profile.size:
        if name not in _SIZES:
            raise InputError(f"size has no key {name!r}; it has {listing(_SIZES)}", profile.name)
    if not profile.top_speed:
        raise InputError("top_speed must be more than 0", profile.name)
    if both := set(profile.allowed) & set(profile.denied):
        raise InputError(f"{listing(sorted(both))} cannot be both allowed and denied", profile.name)


def _merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A table changes the keys that it has. Anything else replaces the whole value."""
    merged = dict(base)
    for key, value in changes.items():
        both_tables = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        merged[key] = _merged(base[key], value) if both_tables else value
    return merged


def built_in_text(name: str) -> str:
    return (FOLDER / f"{name}.toml").read_text(encoding="utf-8")


def _from_settings(settings: Mapping[str, Any], name: str) -> Profile:
    settings = dict(settings)
    if (base := settings.pop("base", None)) is not None:
        if base not in PROFILES:
            raise InputError(f"base must be {listing(PROFILES, 'or')}, not {base!r}", name)
        settings = _merged(tomllib.loads(built_in_text(base)), settings)
    types = {part.name: part.type for part in fields(Profile) if part.name != "name"}
    for key, value in settings.items():
        if key not in types:
            raise InputError(f"a profile has no key {key!r}; it has {listing(['base', *types])}", name)
        _check(value, types[key], key, name)
    if missing := [key for key in ("access", "speeds") if not settings.get(key)]:
        raise InputError(f'a profile needs {listing(missing)}, or else a line such as base = "car"', name)
    profile = Profile(name, **settings)
    _check_meaning(profile)
    return profile


def read_profile(choice: object) -> Profile:
    """From the name of a built-in profile, the path of a file, or a mapping of what such a file holds."""
    if isinstance(choice, Mapping):
        return _from_settings(choice, "the given profile")
    if choice in PROFILES:
        return _from_settings(tomllib.loads(built_in_text(str(choice))), str(choice))
    if not isinstance(choice, str | os.PathLike) or not os.path.exists(choice):
        raise InputError(f"the profile must be {listing(PROFILES, 'or')}, or a file; there is no {str(choice)!r}")
    source = load(choice)
    try:
        settings = tomllib.loads(source.data.decode(source.marked_encoding or "utf-8"))
    except (ValueError, RecursionError) as error:
        raise InputError(f"a profile is written in TOML, and this is not: {error}", source.name) from None
    return _from_settings(settings, source.name)

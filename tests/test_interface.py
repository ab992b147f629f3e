"""The public interface, as one line for each fact. A fact that was released must stay true."""

import inspect
import tempfile
from pathlib import Path

import click

import wayfare
from tests.support.reference import documented_members
from wayfare.cli.main import COMMANDS
from wayfare.cli.main import wayfare as commands
from wayfare.examples import EXAMPLES
from wayfare.web.server import create_app

PINNED = Path(__file__).parent / "fixtures" / "interface.txt"


def signature_facts(name, function):
    for position, one in enumerate(inspect.signature(function).parameters.values()):
        where = f"at {position}" if one.kind is one.POSITIONAL_OR_KEYWORD else one.kind.description
        yield f"{name}({one.name}) {where}, {'needed' if one.default is one.empty else f'default {one.default!r}'}"


def key_facts(name, value):
    if isinstance(value, list):
        yield from (fact for one in value for fact in key_facts(f"{name}[]", one))
    elif isinstance(value, dict) and not name.endswith(("totals", "modes", "measures", "terms")):
        for key, one in value.items():
            yield f"json {name}.{key}"
            yield from key_facts(f"{name}.{key}", one)


def python_facts(folder):
    for name in wayfare.__all__:
        value = getattr(wayfare, name)
        yield f"wayfare.{name}"
        if inspect.isfunction(value):
            yield from signature_facts(name, value)
        elif issubclass(value, Exception):
            yield from (f"{name} is a {base.__name__}" for base in value.__bases__)
    net = wayfare.read(EXAMPLES["shipping"].path, **EXAMPLES["shipping"].reading)
    trip, plan = wayfare.route(net, "Lyon", "Milan"), wayfare.curriculum(EXAMPLES["courses"].path, per_day=5)
    schedule = wayfare.longest(wayfare.read(EXAMPLES["project"].path))
    results = [trip, plan, schedule, net.info(), wayfare.alternatives(net, "Lyon", "Milan"), wayfare.reach(net, "Lyon")]
    results += [wayfare.matrix(net), wayfare.matrix(net, output=folder / "costs.csv")]
    results.append(wayfare.batch(net, [{"from": "Lyon", "to": "Milan"}], paths=True))
    for result in results:
        yield from key_facts(type(result).__name__, result.to_dict())
    pinned = set(PINNED.read_text().splitlines())
    errors = [wayfare.InputError(""), wayfare.UnknownPlace(""), wayfare.NoRoute("")]
    for value in [*results, net, trip.legs[0], plan.steps[0], schedule.tasks[0], *errors]:
        kind = type(value)
        released = {name for name in dir(value) if f"{kind.__name__}.{name}" in pinned}
        for name in released | documented_members(kind):
            yield f"{kind.__name__}.{name}"
            if inspect.ismethod(method := getattr(value, name)):
                yield from signature_facts(f"{type(value).__name__}.{name}", method)
    yield from (f"reading option {name}" for name in wayfare.api.Reading.__annotations__)


def command_facts():
    for name in COMMANDS:
        for position, one in enumerate(commands.get_command(None, name).params):
            needed = ", needed" * one.required
            if isinstance(one, click.Option):
                kind = "switch" if one.is_flag else "repeated" if one.multiple else "value"
                yield from (f"wayfare {name} {flag} {kind}{needed}" for flag in one.opts + one.secondary_opts)
            else:
                yield f"wayfare {name} {one.name.upper()} at {position}{needed}"


def http_facts():
    description = create_app().openapi()
    for path, methods in description["paths"].items():
        for method, operation in methods.items():
            yield (route := f"{method.upper()} {path}")
            yield from (f"{route} ?{one['name']}" for one in operation.get("parameters", ()))
            for body in operation.get("requestBody", {}).get("content", {}).values():
                schema = description["components"]["schemas"][body["schema"]["$ref"].rpartition("/")[2]]
                needed = schema.get("required", ())
                yield from (f"{route} {name}{', needed' * (name in needed)}" for name in schema["properties"])


def test_nothing_released_is_lost_and_all_that_is_new_is_pinned(tmp_path):
    facts, pinned = {*python_facts(tmp_path), *command_facts(), *http_facts()}, set(PINNED.read_text().splitlines())
    assert sorted(pinned - facts) == [], "this breaks programs written against a release"
    assert not facts - pinned, f"`make reference` adds these lines to {PINNED.name}:\n" + "\n".join(
        sorted(facts - pinned)
    )


if __name__ == "__main__":  # adds what is new, and removes nothing
    with tempfile.TemporaryDirectory() as scratch:
        facts = {*python_facts(Path(scratch)), *command_facts(), *http_facts(), *PINNED.read_text().splitlines()}
    PINNED.write_text("".join(f"{fact}\n" for fact in sorted(facts)))

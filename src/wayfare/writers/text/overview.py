"""The description of a network, as text."""

from typing import Any

from wayfare.model.kinds.scatter import Scatter
from wayfare.model.measures.amounts import SHOWN_DIGITS
from wayfare.results.info import Info
from wayfare.writers.text.columns import Line, Row, aligned, show

Facts = dict[str, Any]
"""What `Info.to_dict` gives."""

_MOST_LISTED = 15


def _shortened(items: list[str]) -> str:
    text = ", ".join(items[:_MOST_LISTED])
    return text if len(items) <= _MOST_LISTED else f"{text} and {len(items) - _MOST_LISTED:,} more"


def _short(amount: float | None) -> str:
    """A third of an hour has no last digit."""
    return show(float(f"{amount:.{SHOWN_DIGITS}g}") if isinstance(amount, float) else amount)


def _places(facts: Facts) -> str:
    if facts["coordinates"]:
        return f"{facts['places']:,} ({facts['coordinates']:,} with coordinates)"
    return f"{facts['places']:,}"


def _links(facts: Facts) -> str:
    counts = {
        "one-way": facts["links"] - facts["two_way_links"],
        "two-way": facts["two_way_links"],
        "closed": facts["closed_links"],
    }
    kinds = ", ".join(f"{count:,} {kind}" for kind, count in counts.items() if count)
    return f"{facts['links']:,} ({kinds})"


def _measures(facts: Facts, cost_name: str) -> list[str]:
    measures = dict(facts["measures"])
    if facts["cost"]:
        measures[cost_name] = facts["cost"]
    texts = []
    for name, measure in measures.items():
        if measure["min"] is None:  # no link has an amount
            texts.append(name)
            continue
        precision = "rounded to" if measure["rounded"] else "exact in"
        least, most, step = (_short(measure[fact]) for fact in ("min", "max", "step"))
        extent = f"{least} to {most} {measure['unit'] or ''}".rstrip()
        texts.append(f"{name}: {extent}, {precision} steps of {step}")
    if facts["built_in_measures"]:
        texts.append(f"built in: {', '.join(facts['built_in_measures'])}")
    return texts


def _modes(facts: Facts) -> str:
    return _shortened([f"{mode or '(blank)'} ({count:,})" for mode, count in facts["modes"].items()]) or "none"


def _timetable(facts: Facts) -> list[str]:
    if not facts or "fault" in facts:
        return [f"cannot be read: {facts['fault']}"] if facts else []
    counts = [
        f"{facts[key]:,} {key.replace('_', ' ')}" for key in ("scheduled_links", "trips", "transfers") if key in facts
    ]
    dates = [f"{word} {facts[key]}" for word, key in (("from", "first_date"), ("to", "last_date")) if facts[key]]
    return [", ".join([*counts, *facts.get("time_zones", ())]), " ".join(dates)]


def _islands(facts: Facts) -> str:
    if facts["islands"] <= 1:
        return str(facts["islands"])
    largest = "; ".join(f"{island['places']:,} with {island['example']}" for island in facts["largest_islands"])
    return f"{facts['islands']:,} (the largest: {largest})"


def _index(facts: Facts) -> str:
    if facts["index"]:
        return f"{facts['index']['shortcuts']:,} shortcuts"
    return "none: the network is too dense for one to pay" if facts["prepared"] else ""


def overview(info: Info) -> list[Line]:
    """A section that has nothing to say is left out."""
    facts = info.to_dict()
    cost_name = info.network.cost_name
    sections = {
        "File": [facts["file"]],
        "Places": [_places(facts)],
        "Links": ["a straight line between each two" if isinstance(info.network, Scatter) else _links(facts)],
        "Columns": [", ".join(f"{role}={name}" for role, name in facts["columns"].items())],
        "Cost": [cost_name if facts["cost"] else "not chosen"],
        "Measures": _measures(facts, cost_name),
        "Modes": [_modes(facts)],
        "Timetable": _timetable(facts.get("timetable", {})),
        "Change rules": [f"{facts['change_rules']:,}"],
        "Link attributes": [_shortened(facts["link_attributes"])],
        "Place attributes": [_shortened(facts["place_attributes"])],
        "Islands": [_islands(facts)],
        "Index": [_index(facts)],
        "Skipped rows": [f"{facts['skipped_rows']:,}"],
        "Assumed": [note.removeprefix(f"{facts['file']}: ") for note in facts["notes"]],
    }
    rows = []
    for title, texts in sections.items():
        for position, text in enumerate(filter(None, texts)):
            rows.append(Row([title if position == 0 else "", text]))
    return aligned(rows, "<<")

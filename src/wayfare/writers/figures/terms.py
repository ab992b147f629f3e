"""A study plan in columns, with an arrow from each course to those that it leads to.

The columns are the terms. A plan without terms has a column for each step of its longest chain.
"""

from statistics import fmean
from textwrap import wrap

from wayfare.model.base.spelling import counted
from wayfare.results.curriculum import Curriculum, Step
from wayfare.writers.figures.style import BLUE, INK, VERMILION, Json, label, picture, scatter
from wayfare.writers.text.columns import show
from wayfare.writers.text.plans import rounded

MOST_COURSES = 200
_HALF_WIDTH, _HALF_HEIGHT = 0.37, 0.36  # of a box, where columns and rows are 1 apart
_LETTERS_ACROSS = 110  # in all columns together
_SHORTEST_LINE, _MOST_LINES = 8, 3
_ROWS_WITHOUT_SCROLLING = 9
_ROW_HEIGHT, _FRAME_HEIGHT = 64, 160  # in pixels
_LANES = (0, 0.07, -0.07, 0.035, -0.035)  # so that arrows to different courses seldom share a line
_GREY = "#6B7785"

Spots = dict[str, tuple[int, int]]  # the column and the row of each course


def _leads_to(step: Step) -> list[str]:
    return list(dict.fromkeys([*step.requires, *filter(None, [step.after])]))


def _spots(steps: list[Step]) -> Spots:
    """Within a column, a course lies near those that lead to it."""
    column: dict[str, int] = {}
    for step in steps:
        column[step.course] = step.term or 1 + max((column.get(name, 0) for name in _leads_to(step)), default=0)
    spots: Spots = {}

    def height(step: Step) -> float:
        return fmean([spots[name][1] for name in _leads_to(step) if name in spots] or [len(steps)])

    for number in sorted(set(column.values())):
        ordered = sorted((step for step in steps if column[step.course] == number), key=height)
        spots |= {step.course: (number, row) for row, step in enumerate(ordered)}
    return spots


def _arrows(pairs: list[tuple[str, str]], spots: Spots, name: str, line: Json) -> Json:
    """An arrow that passes other columns runs between their boxes."""
    x: list[float | None] = []
    y: list[float | None] = []
    sizes = []
    for earlier, later in pairs:
        if earlier in spots:
            (from_x, from_y), (to_x, to_y) = spots[earlier], spots[later]
            lane = to_y + (0.5 if from_y > to_y else -0.5) + _LANES[(to_x + 2 * to_y) % len(_LANES)]
            passing = [from_x + 1 - _HALF_WIDTH, to_x - 1 + _HALF_WIDTH] if to_x > from_x + 1 else []
            x += [from_x + _HALF_WIDTH, *passing, to_x - _HALF_WIDTH, None]
            y += [from_y, *[lane] * len(passing), to_y, None]
            sizes += [0, *[0] * len(passing), 9, 0]
    tip = {"symbol": "arrow", "angleref": "previous", "size": sizes, "color": line["color"], "opacity": 1}
    return scatter(x, y, "lines+markers", name, line=line, marker=tip)


def _box(spot: tuple[int, int], is_goal: bool) -> Json:
    x, y = spot
    corners = {"x0": x - _HALF_WIDTH, "x1": x + _HALF_WIDTH, "y0": y - _HALF_HEIGHT, "y1": y + _HALF_HEIGHT}
    line = {"color": VERMILION if is_goal else BLUE, "width": 3 if is_goal else 1}
    return {"type": "rect", **corners, "fillcolor": "#E6F1F8", "line": line, "layer": "below"}


def _caption(step: Step, width: int) -> str:
    lines = wrap(f"{step.course[:100]} ({show(rounded(step.cost))})", width, max_lines=_MOST_LINES, placeholder="…")
    return "<br>".join(map(label, lines))


def _hover(step: Step) -> str:
    needs = [f"requires {label(name)}" for name in step.requires]
    helps = [f"helped by {label(step.after)}"] if step.after and step.after not in step.requires else []
    return "<br>".join([f"<b>{label(step.course)}</b>: {label(step.cost)}", *needs, *helps])


def _title(plan: Curriculum, drawn: int) -> str:
    terms = "" if plan.terms is None else f" in {counted(plan.terms, 'term')}"
    days = "" if plan.days is None else f", {counted(plan.days, 'day')}"
    proof = "" if plan.optimal else ", not proven best"
    part = f" ({drawn:,} of {len(plan.steps):,} drawn)" if drawn < len(plan.steps) else ""
    return f"Study plan: {show(rounded(plan.cost))} {plan.courses.measure.lower()}{terms}{days}{proof}{part}"


def study_columns(plan: Curriculum) -> Json:
    steps = plan.steps[:MOST_COURSES]
    spots = _spots(steps)
    columns = max((column for column, _ in spots.values()), default=1)
    rows = max((row for _, row in spots.values()), default=0) + 1
    required = [(name, step.course) for step in steps for name in step.requires]
    helped = [(step.after, step.course) for step in steps if step.after and step.after not in step.requires]
    captions = [_caption(step, max(_LETTERS_ACROSS // columns, _SHORTEST_LINE)) for step in steps]
    x, y = ([spots[step.course][side] for step in steps] for side in (0, 1))
    traces = [
        _arrows(required, spots, "is required for", {"color": _GREY, "width": 1.2}),
        _arrows(helped, spots, "helps", {"color": "#009E73", "width": 1.2, "dash": "dash"}),
        scatter(x, y, "text", hover=list(map(_hover, steps)), text=captions, textfont={"size": 12, "color": INK}),
    ]
    terms = range(1, min(plan.terms or 0, columns) + 1)
    loads = [rounded(sum(step.cost for step in plan.steps if step.term == term)) for term in terms]
    headings = [f"<b>Term {term}</b><br>{show(load)}" for term, load in zip(terms, loads, strict=True)]
    bare = {"showgrid": False, "zeroline": False}
    return picture(
        _title(plan, len(steps)),
        [trace for trace in traces if trace["x"]],
        xaxis={**bare, "range": [0.5, columns + 0.5], "side": "top", "tickvals": list(terms), "ticktext": headings},
        yaxis={"visible": False, "range": [max(rows, 4) - 0.4, -0.6]},
        shapes=[_box(spot, course in plan.goals) for course, spot in spots.items()],
        margin={"l": 12, "r": 12, "t": 96, "b": 40},
        showlegend=True,
        **({"height": _FRAME_HEIGHT + _ROW_HEIGHT * rows} if rows > _ROWS_WITHOUT_SCROLLING else {}),
    )

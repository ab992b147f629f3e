"""A schedule and a study plan as text."""

from collections.abc import Callable, Sequence

from wayfare.model.base.spelling import counted
from wayfare.options import spelled
from wayfare.results.curriculum import Curriculum, Step
from wayfare.results.schedule import Schedule, Task
from wayfare.writers.text.columns import Line, Row, aligned, show

_SHORT_TASKS = 200
_SHORT_PATHS = 10
_LONGEST_WHOLE_PATH = 40
_TASKS_AT_EACH_END = 10  # of a critical path that is too long to print
_SHOWN_DECIMALS = 4
_DEEPEST_INDENT = 10


def rounded(amount: float) -> float:
    """A third of an hour needs no sixteen digits. A small amount keeps all of its own."""
    return round(amount, _SHOWN_DECIMALS) if abs(amount) >= 0.01 else amount


def depths(tasks: Sequence[Task]) -> list[int]:
    """How far to indent each task under its summaries."""
    depth_of: dict[str | None, int] = {}
    for task in tasks:
        depth_of[task.task] = min(depth_of.get(task.part_of, -1) + 1, _DEEPEST_INDENT)
    return [depth_of[task.task] for task in tasks]


def _task_row(task: Task, depth: int, dated: bool) -> Row:
    marks = {"critical": task.critical and not task.summary, "summary": task.summary, "milestone": task.milestone}
    starts = [rounded(task.earliest_start), rounded(task.latest_start)]
    cells = [
        "  " * depth + task.task,
        rounded(task.duration),
        *([task.start_date, task.finish_date, task.latest_finish_date] if dated else starts),
        rounded(task.slack),
        rounded(task.free_slack),
        ", ".join(mark for mark, holds in marks.items() if holds),
    ]
    return Row(cells, strong=task.critical)


def _path_text(path: list[str], full: bool) -> str:
    if not full and len(path) > _LONGEST_WHOLE_PATH:
        middle = f"... {len(path) - 2 * _TASKS_AT_EACH_END:,} more ..."
        path = [*path[:_TASKS_AT_EACH_END], middle, *path[-_TASKS_AT_EACH_END:]]
    return " > ".join(path)


def _path_lines(plan: Schedule, full: bool, left_out: Callable[[str], Line]) -> list[Line]:
    paths = plan.critical_paths
    if len(paths) == 1 and plan.all_paths_listed:
        return [Line(show(f"Critical path: {_path_text(paths[0], full)}"))]
    shown = paths if full else paths[:_SHORT_PATHS]
    title = (
        f"{len(paths):,} critical paths tie:" if plan.all_paths_listed else "More critical paths tie than are listed:"
    )
    printed = [Line(title), *(Line(show(f"  {_path_text(path, full)}")) for path in shown)]
    if len(shown) < len(paths):
        printed.append(left_out(counted(len(paths) - len(shown), "more path")))
    return printed


def _assumed(assumptions: Sequence[str]) -> list[Line]:
    return [Line(show(f"Assumed: {assumption}")) for assumption in assumptions]


def total_text(plan: Schedule) -> str:
    """The length, with its unit unless the name of the durations has it."""
    name = plan.network.cost_name
    unit = f" {plan.unit}" if plan.unit and plan.unit.rstrip("s") not in name.lower() else ""
    dates = f", from {plan.start_date} to {plan.finish_date}" if plan.calendar else ""
    return f"Total {name}: {show(rounded(plan.cost))}{unit}{dates}"


def schedule_lines(plan: Schedule, full: bool, left_out: Callable[[str], Line]) -> list[Line]:
    """`left_out` words what a long table leaves out."""
    tasks = plan.tasks_at(slice(None if full else _SHORT_TASKS))
    dated = plan.calendar is not None
    times = ["Start", "Finish", "Latest finish"] if dated else ["Earliest start", "Latest start"]
    rows = [Row(["Task", "Duration", *times, "Slack", "Free slack"])]
    rows += [_task_row(task, depth, dated) for task, depth in zip(tasks, depths(tasks), strict=True)]
    printed = aligned(rows, "<>" + ">" * len(times) + ">><")
    if len(tasks) < len(plan.task_places):
        printed.append(left_out(counted(len(plan.task_places) - len(tasks), "more task")))
    return [
        *printed,
        Line(),
        *_path_lines(plan, full, left_out),
        *_assumed(plan.assumptions),
        Line(show(total_text(plan)), strong=True),
    ]


def _step_cells(plan: Curriculum, step: Step) -> dict[str, object]:
    """The cells of the columns that this plan has, by their headers."""
    cells: dict[str, object] = {} if plan.terms is None else {"Term": step.term}
    cells["Course"] = step.course
    if plan.courses.requirements:
        cells["Requires"] = ", ".join(step.requires)
    if plan.courses.has_help_column or not plan.courses.requirements:
        cells["After"] = step.after or ("" if plan.courses.requirements else "(from scratch)")
    return cells


def _proof_lines(plan: Curriculum) -> list[Line]:
    if plan.optimal:
        return []
    if plan.terms != plan.terms_lower_bound:
        known = f"no plan has fewer than {counted(plan.terms_lower_bound or 0, 'term')}"
    else:
        known = f"{'the terms are the fewest, and ' if plan.terms else ''}no total is below {show(plan.lower_bound)}"
    return [Line(f"Not proven best: {known}. A longer {spelled('time_limit')} may settle it.")]


def curriculum_lines(plan: Curriculum) -> list[Line]:
    headers = list(_step_cells(plan, Step("", None, 0)))
    rows = [Row([*headers, plan.courses.measure, "Days" if plan.per_day else ""])]
    for step in plan.steps:
        days = step.first_day if step.first_day == step.last_day else f"{step.first_day}-{step.last_day}"
        rows.append(Row([*_step_cells(plan, step).values(), rounded(step.cost), days]))
    facts = [] if plan.terms is None else [counted(plan.terms, "term")]
    if plan.days is not None:
        facts.append(f"{counted(plan.days, 'day')} at {plan.per_day:f} a day")
    if plan.courses.has_help_column:
        facts.append(f"{show(rounded(plan.saved))} saved")
    rows.append(Row(["Total", rounded(plan.cost), f"({', '.join(facts)})" if facts else ""], True, span=len(headers)))
    goals = f", to reach {' and '.join(plan.goals)}" if plan.goals else ""
    title = Line(show(f"Study order for {counted(len(plan.steps), 'course')}{goals}"), strong=True)
    notes = [*_proof_lines(plan), *_assumed(plan.assumptions)]
    return [title, Line(), *aligned(rows, "<" * len(headers) + "><"), *([Line(), *notes] if notes else [])]

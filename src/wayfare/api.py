"""The public functions that join a reader to a planner."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypedDict, Unpack

from wayfare.errors import InputError, collecting_warnings, warn
from wayfare.model.courses import Courses
from wayfare.model.links import ONE_WAY
from wayfare.model.names import Names, as_list
from wayfare.model.network import Network
from wayfare.planners.projects.curriculum import plan_courses
from wayfare.readers.build import courses as course_reader
from wayfare.readers.build.costs import CostChoice, CostNotChosen, named_terms
from wayfare.readers.build.network import build_network
from wayfare.readers.build.tasks import is_task_table, read_tasks
from wayfare.readers.files.source import tracking_files
from wayfare.readers.options import TableOptions
from wayfare.readers.registry import opened, read_bundle, reader_of_whole
from wayfare.results.curriculum import Curriculum
from wayfare.results.info import Info


class ReadingOptions(TypedDict, total=False):
    """How to read a table, where it cannot be told from the table itself."""

    columns: Mapping[str, str | int] | None
    sheet: str | int | None
    encoding: str | None
    separator: str | None
    decimal: str | None
    header_row: int | None
    day_first: bool | None
    skip_bad_rows: bool


def table_options(reading: Mapping[str, Any]) -> TableOptions:
    for name in reading.keys() - ReadingOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    return TableOptions(**{name: value for name, value in reading.items() if value is not None})


def _refuse_settings(file: str, settings: Mapping[str, object]) -> None:
    if flags := [f"--{name.replace('_', '-')}" for name, value in settings.items() if value is not None]:
        raise InputError(f"this file fixes its own places, costs and rules, so {', '.join(flags)} cannot apply", file)


def read(
    source: Any,
    *,
    places: Any = None,
    changes: Any = None,
    cost: CostChoice = None,
    change_cost: Any = None,
    two_way: bool | None = None,
    one_way: bool = False,
    where: Names = (),
    blanks: str | None = None,
    **reading: Unpack[ReadingOptions],
) -> Network:
    """Reads a network from a file, a folder, a DataFrame, a NetworkX graph, a sparse matrix or a list of records.

    `cost` is a column, a list of columns to add up, or a mapping from columns to weights. `change_cost` is paid for
    each change of mode that `places` and `changes` do not price. `two_way=True` makes every link run both ways;
    `two_way=False`, or `one_way=True`, confirms that links run as written. `columns` maps roles to headers. `where`
    and `blanks` are those of `Network.where`.

    >>> read([{"from": "A", "to": "B", "price": 5, "hours": 2}], two_way=True)
    <Network of 2 places, 1 link; cost: price>
    """
    if two_way and one_way:
        raise InputError("links cannot be both two-way and one-way")
    terms = named_terms(cost)
    wanted = tuple(str(name).partition("=")[0] for name, _ in terms)
    options = replace(table_options(reading), wanted=wanted)
    given = {"places": places, "changes": changes, "change_cost": change_cost, "cost": terms or None}
    given["two_way"] = two_way or None
    with tracking_files() as paths:
        source = opened(source)
        if whole_reader := reader_of_whole(source):
            _refuse_settings(source.name, {**given, "column": options.columns or None})
            net = whole_reader(source, options)
            if one_way or two_way is False:
                net = replace(net, links=replace(net.links, direction=net.links.direction.clip(ONE_WAY)))
        elif is_task_table((bundle := read_bundle(source, places, changes, options)).links):
            _refuse_settings(bundle.links.file, given)
            net = read_tasks(bundle.links)
        else:
            del source  # the bytes of a large file
            net = build_network(bundle, terms, change_cost, False if one_way else two_way)
    return replace(net, sources=tuple(paths)).where(*as_list(where), blanks=blanks)


def describe(source: Any, **reading: Any) -> Info:
    """`read(...).info()`, which also answers when the table does not say which column is the cost."""
    source = opened(source)
    reading.update({name: opened(reading[name]) for name in ("places", "changes") if name in reading})
    try:
        with collecting_warnings() as caught:
            net, problem = read(source, **reading), None
    except CostNotChosen as error:
        net, problem, caught = read(source, **{**reading, "cost": "hops"}), error.cause, []
    for warning in caught:
        warn(str(warning), warning.option)
    return Info(net, problem)


def read_courses(source: Any, **reading: Unpack[ReadingOptions]) -> Courses:
    """Reads a table of `course`, `hours` and `after` once, for many calls of `curriculum`."""
    with tracking_files() as paths:
        courses = course_reader.read_courses(source, table_options(reading))
    return replace(courses, sources=tuple(paths))


def curriculum(courses: Any, known: Names = (), per_day: Any = None, **reading: Unpack[ReadingOptions]) -> Curriculum:
    """The least time to learn every course that is not `known`, and an order that takes it.

    Each row of `courses` gives the `hours` that a `course` takes `after` another; a blank `after` is the time from
    scratch. With `per_day`, in hours, the plan also has days.

    >>> plan = curriculum([("Algebra", 10, None), ("Logic", 8, None), ("Logic", 3, "Algebra")], per_day=5)
    >>> plan.cost, plan.days, plan.saved
    (13, 3, 5)
    """
    return plan_courses(courses if isinstance(courses, Courses) else read_courses(courses, **reading), known, per_day)

"""A table of courses: their hours, what helps them and what they require."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wayfare.errors import InputError
from wayfare.kernels.paths.acyclic import Cycle, Dag
from wayfare.model.base.arrays import Floats, Ints, Mask, matches, take, texts
from wayfare.model.base.spelling import counted, listing, squeezed
from wayfare.model.kinds.courses import SCRATCH, Courses, Requirement
from wayfare.model.measures.amounts import Decimals, to_amounts
from wayfare.model.places import Places
from wayfare.readers.build.places import warn_of_case_twins
from wayfare.readers.build.projects.course_columns import CourseColumns, find_course_columns
from wayfare.readers.build.projects.duration_columns import holds_times
from wayfare.readers.build.projects.repeats import number_electives, warn_of_shared_ids
from wayfare.readers.build.projects.requirements import RequirementReader
from wayfare.readers.options import TableOptions
from wayfare.readers.registry import read_table
from wayfare.readers.tables import layout
from wayfare.readers.tables.cells import read_names, reject_blank_names, sample
from wayfare.readers.tables.columns import Column
from wayfare.readers.tables.numbers import read_amounts
from wayfare.readers.tables.plans.columns import hinted
from wayfare.readers.tables.plans.headers import heads_a_plan, hints
from wayfare.readers.tables.plans.references import NO_TASK
from wayfare.readers.tables.plans.rows import (
    drop_section_rows,
    drop_subtotals,
    keep_rows,
    with_first_row,
    with_long_rows,
)
from wayfare.readers.tables.roles import COURSES
from wayfare.readers.tables.table import Table

_COURSE_LIST = replace(COURSES, recognises=lambda headers: COURSES.recognises(headers) or heads_a_plan(headers))
_PAIR = 2
_CREDIT_WORDS = r"(?i)^\s*([\d.,]+) ?(credits?( hours?)?|cr\.?|units?|ects|cp|lp|points?)\s*$"


def _hours(table: Table, column: Column | None) -> Decimals:
    if column is None:
        return Decimals.of_integers(np.ones(len(table), np.int64))
    if any(re.match(_CREDIT_WORDS, cell) for cell in sample(column)):
        column = replace(column, cells=pc.replace_substring_regex(column.text(), _CREDIT_WORDS, r"\1"))
    return read_amounts(table, column)


def _with_spilled_lists(table: Table) -> Table:
    """Rows may be longer than the others if all that they add is prerequisites."""
    if wide := with_long_rows(table):
        wide = with_first_row(wide)
        with suppress(InputError):
            if set(wide.columns[len(table.columns) :]) <= set(find_course_columns(wide).prerequisites):
                return wide
    return with_first_row(table)


def _title(table: Table, columns: CourseColumns) -> Column | None:
    """The column that spells out each course, whether or not the results show it."""
    taken = [columns.key, columns.hours, columns.after, *columns.prerequisites]
    return columns.label or next((column for column in hinted(table, "name") if column not in taken), None)


def _good_rows(table: Table) -> tuple[CourseColumns, Decimals]:
    """Leaves only the rows that can be read. Returns their columns and their hours."""
    layout.require_rows(table)
    drop_section_rows(table)
    size, columns = len(table), find_course_columns(table)
    layout.drop_footer(table, [columns.key if columns.key in table.columns else table.columns[0]])
    if len(table) < size:
        columns = find_course_columns(table)
    if columns.after is None:  # a table of help repeats its courses, and has no terms
        if drop_subtotals(table, columns.key, _title(table, columns), columns.prerequisites):
            columns = find_course_columns(table)
        if number_electives(table, columns.key, _title(table, columns), columns.prerequisites):
            columns = find_course_columns(table)
    table.reject(columns.key.blanks(), columns.key, lambda _: "expected a name, found a blank")
    hours = _hours(table, columns.hours)
    if (good := table.good_rows()) is not None:
        keep_rows(table, good)
        table.faults, table.bad = [], None
        return find_course_columns(table), hours.take(good)
    return columns, hours


def _varies(course: Ints, values: Floats | Ints) -> Mask:
    """For each course, whether its rows differ."""
    of_course = np.zeros(course.max() + 1)
    of_course[course] = values
    return np.bincount(course, values != of_course[course]) > 0


def _can_all_be_required(course: Ints, after: Ints, names: pa.Array) -> bool:
    """Whether a column of help, on which no hours depend, also makes sense as requirements."""
    listed = int(course.max()) + 1
    if len(names) > listed:
        reader = RequirementReader(names[:listed].to_pylist())
        return any(len(reader.read(cell)) > 1 or " or " in cell for cell in names[listed:].to_pylist())
    helped = after != SCRATCH
    if len(course) == listed or np.isin(course[~helped], course[helped]).any():
        return False  # with one row for each course, the two readings agree
    try:
        Dag(listed, after[helped], course[helped], np.zeros(int(helped.sum()), np.int64))
    except Cycle:
        return False
    return True


def _read_help(table: Table, columns: CourseColumns, hours: Decimals) -> tuple[Column | None, Ints, Ints, pa.Array]:
    """The column that is a help, if one is; each row's course and helper; and the names, those without a row last."""
    is_sole = len(columns.prerequisites) == 1 and "requires" not in table.options.columns
    if column := columns.after or (columns.prerequisites[0] if is_sole else None):
        (course, after), names = read_names(columns.key, column)
        after, names = _with_blanks_as_scratch(after, names, int(course.max()) + 1)
        hours_depend = (_varies(course, hours.floats()) & _varies(course, after)).any()
        if hours_depend or (
            columns.after and (columns.prerequisites or not _can_all_be_required(course, after, names))
        ):
            return column, course, after, names
    (course,), names = read_names(columns.key)
    return None, course, np.full(len(course), SCRATCH, np.int32), names


def _requirements(
    table: Table, columns: list[Column], course: Ints, reader: RequirementReader, number: dict[str, int]
) -> tuple[Requirement, ...]:
    """`number` gains the names that no row has."""
    found: dict[tuple[int, tuple[int, ...]], Requirement] = {}
    for column in columns:
        (codes,), cells = read_names(column)
        for index in np.flatnonzero(codes >= 0).tolist():
            try:
                choices = reader.read(cells[codes[index]].as_py())
            except InputError as error:
                raise table.error(index, column, error.cause) from None
            for choice in choices:
                options = tuple(number.setdefault(name, len(number)) for name in choice)
                requirement = Requirement(int(course[index]), options, int(table.rows[index]))
                found.setdefault((requirement.course, options), requirement)
    if reader.conditions:
        conditions = listing(dict.fromkeys(reader.conditions), most=3)
        table.warn(f"left out what is required and is no course: {conditions}")
    if reader.unclear:
        table.warn(f"in {reader.unclear[0]!r}, 'or' binds closer than 'and'; brackets would say otherwise")
    return tuple(found.values())


def _labels(column: Column | None, course: Ints, names: pa.Array) -> pa.Array | None:
    if column is None:
        return None
    (codes,), spellings = read_names(column)
    of_course = np.full(len(names), -1)
    of_course[course[codes >= 0]] = codes[codes >= 0]
    return pc.coalesce(take(spellings, of_course), names)


def _warn_of_unused(table: Table, columns: CourseColumns) -> None:
    used = [columns.key, columns.label, columns.hours, columns.after, *columns.prerequisites]
    unused = [column for column in table.columns if column not in used]
    if not columns.after and not columns.prerequisites and unused:
        table.warn(
            f"no column is named 'after' or 'requires', so {listing([column.name for column in unused])} went unused; "
            f"{table.options.naming('after')} names the helping course",
            option="columns",
        )
    for column in hinted(table, "corequisite", "requires", "successors"):
        if column in unused and not matches(column.text(), NO_TASK).all():
            table.warn(f"{column.name!r} looks like a condition on the courses, and was not used")


def _assumptions(columns: CourseColumns, helping: Column | None, required: list[Column], varied: bool) -> list[str]:
    said = []
    if columns.hours is None:
        said.append("the table has no hours or credits, so each course counts 1")
    if helping is not None and not helping.blanks().all():
        why = ", since the hours depend on it" if varied else ", and is needed where a course has no other row"
        said.append(f"{helping.name!r} is read as a help{why}")
    if required:
        is_plain = helping or varied or squeezed(required[0].name) == "requires"
        why = "" if is_plain else ", since no hours depend on the prerequisite"
        verb = "is" if len(required) == 1 else "are"
        said.append(f"{listing([column.name for column in required])} {verb} read as required{why}")
    return said


def _choice_of_measure(table: Table, columns: CourseColumns) -> list[str]:
    """Where there are both hours and credits, a term's limit could be meant in either."""
    others = [column for column in hinted(table, "credits") if column is not columns.hours and holds_times(column)]
    if columns.hours is None or not others or hints(columns.hours.name, "credits"):
        return []
    return [f"{columns.hours.name!r} is counted, not {others[0].name!r}; {table.options.naming('hours')} chooses"]


def _measure(table: Table, hours: Column | None) -> str:
    if hours is None:
        return "Count"
    return hours.name[0].upper() + hours.name[1:] if table.has_header else "Hours"


def read_courses(source: object, options: TableOptions) -> Courses:
    table = _with_spilled_lists(read_table(source, _COURSE_LIST, options))
    columns, hours = _good_rows(table)
    helping, course, after, names = _read_help(table, columns, hours)
    required = [column for column in (columns.after, *columns.prerequisites) if column and column is not helping]
    reject_blank_names(table, columns.key, course)
    table.good_rows()
    listed = int(course.max()) + 1
    warn_of_case_twins(table, names)
    if helping is None:
        warn_of_shared_ids(table, columns.key, course, _title(table, columns))
    requirements: tuple[Requirement, ...] = ()
    if required:
        labels = _labels(columns.label, course, names)
        reader = RequirementReader(names[:listed].to_pylist(), () if labels is None else labels.to_pylist())
        number = {name: at for at, name in enumerate(names.to_pylist())}
        requirements = _requirements(table, required, course, reader, number)
        names = texts(number)
    _warn_of_unused(table, columns)
    varied = _varies(course, hours.floats())
    if helping is None and varied.any():
        table.warn(f"the rows of {names[int(varied.argmax())].as_py()!r} differ in their hours; the least counts")
    assumptions = [*_choice_of_measure(table, columns), *_assumptions(columns, helping, required, bool(varied.any()))]
    roles = {"course": columns.key, "hours": columns.hours, "after": helping, "requires": next(iter(required), None)}
    courses = Courses(
        Places(names, _labels(columns.label, course, names), file=table.file, noun="course"),
        listed,
        course,
        after,
        to_amounts(columns.hours.name if columns.hours else "courses", hours, Decimals.zeros(0)),
        requirements=requirements,
        measure=_measure(table, columns.hours),
        has_help_column=helping is not None,
        assumptions=tuple(assumptions),
        columns={role: column.name for role, column in roles.items() if column},
    )
    is_list_of_pairs = columns.hours is None and len(table.columns) == _PAIR and helping is None
    return _with_all_listed(courses) if is_list_of_pairs and len(names) > listed else courses


def _with_all_listed(courses: Courses) -> Courses:
    """A bare list of pairs has no row for a course that requires nothing."""
    count = len(courses.names)
    added = f"{counted(count - courses.listed, 'course')} without a row must be taken too"
    return replace(
        courses,
        listed=count,
        course=np.arange(count, dtype=np.int32),
        after=np.full(count, SCRATCH, np.int32),
        hours=replace(courses.hours, links=np.ones(count, np.int64)),
        assumptions=(*courses.assumptions, added),
    )


def _with_blanks_as_scratch(after: Ints, names: pa.Array, listed: int) -> tuple[Ints, pa.Array]:
    """`none` or `-` is no helper, unless a course has that name."""
    is_name = ~matches(names, NO_TASK) | (np.arange(len(names)) < listed) | matches(names, r"^\d")
    if is_name.all():
        return after, names
    number = np.append(np.where(is_name, np.cumsum(is_name) - 1, SCRATCH), SCRATCH).astype(np.int32)
    return number[after], take(names, np.flatnonzero(is_name))

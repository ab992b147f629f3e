"""A courses table: course, hours, after."""

import numpy as np

from wayfare.model.amounts import Decimals, to_amounts
from wayfare.model.arrays import take
from wayfare.model.courses import Courses
from wayfare.model.places import Places
from wayfare.model.spelling import listing
from wayfare.readers.build.places import warn_of_case_twins
from wayfare.readers.options import TableOptions
from wayfare.readers.registry import read_table
from wayfare.readers.tables import layout
from wayfare.readers.tables.cells import read_names, reject_blank_names
from wayfare.readers.tables.columns import column_of
from wayfare.readers.tables.numbers import read_amounts
from wayfare.readers.tables.roles import COURSES, find_role, need_role


def read_courses(source: object, options: TableOptions) -> Courses:
    table = read_table(source, COURSES, options)
    layout.require_rows(table)
    layout.drop_footer(table, [need_role(table, "course", 1)])
    course_column = need_role(table, "course", 1)
    hours_column = need_role(table, "hours", 2, [course_column])
    after_column = find_role(table, "after") if table.has_header else table.find(3)
    if after_column is None:
        if unused := [column.name for column in table.columns if column not in (course_column, hours_column)]:
            table.warn(
                f"no column is named 'after', so {listing(unused)} went unused; "
                f"{table.options.naming('after')} names the helping course",
                option="columns",
            )
        after_column = column_of("after", [""] * len(table))
    (course, after), names = read_names(course_column, after_column)
    reject_blank_names(table, course_column, course)
    hours = read_amounts(table, hours_column)
    if (good := table.good_rows()) is not None:
        course, after, hours = course[good], after[good], hours.take(good)
    # Names are numbered down the course column first, so those that only `after` holds come last.
    listed = int(course.max()) + 1
    if good is not None:
        present = np.unique(course)
        order = np.concatenate([present, np.setdiff1d(after[after >= 0], present)])
        number = np.full(len(names) + 1, -1, np.int32)
        number[order] = np.arange(len(order))
        course, after, names, listed = number[course], number[after], take(names, order), len(present)
    warn_of_case_twins(table, names)
    return Courses(
        Places(names, file=table.file, noun="course"),
        listed,
        course,
        after,
        to_amounts(hours_column.name, hours, Decimals.zeros(0)),
    )

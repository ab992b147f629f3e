import pytest

from tests.support.known_cases import Says, check_case


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("longest duration-with-unit/p.csv", 6),
        ("longest task-headers/p.csv", 28),
        ("longest tasks-no-header/p.csv", 10),
        ("longest float-ids-csv/tasks.csv", 6),
        ("longest xlsx-merged-cells/tasks.xlsx", 14),
        ("longest task-lags/project.csv", 17),
        ("longest task-lags/columns.csv", 17),
        ("longest summary-tasks/tasks.csv", 16),
        ("longest wbs-id-predecessors/p.csv", 10),
        ("longest clock-durations-ties/tasks.csv", 1),
        ("longest clock-durations-ties/tasks.csv", Says("2 critical paths tie:\n  A > B > C\n  D\n")),
        ("longest prereqs-no-hours/c.csv", 3),
        ("longest prereqs-no-hours/c.csv", Says("each task counts 1")),
        ("curriculum curriculum-several-prereqs/c.csv", 9),
        ("curriculum required-prereqs/one-cell.csv", 255),
        ("curriculum required-prereqs/two-rows.csv", 265),
        ("curriculum required-prereqs/two-rows.csv", Says("Machine learning  Algebra, Statistics")),
        ("curriculum required-prereqs/two-rows.csv", Says("'Prerequisite' is read as required")),
    ],
)
def test_known_case(cli, command, expected):
    check_case(cli, command, expected)

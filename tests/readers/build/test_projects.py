"""Made-up schedules and course lists, each in the shape of a kind of real one."""

import pytest
import xlsxwriter

import wayfare
from wayfare.errors import collecting_warnings

SCHEDULES = {
    "MS Project": (
        "ID,Active,Task Mode,Name,Duration,Start,Finish,Predecessors,Outline Level\n"
        "1,Yes,Auto,Shed,12 days?,Mon 3/1/27,Fri 3/12/27,,1\n"
        "2,Yes,Auto,Dig,1 wk,Mon 3/1/27,Fri 3/5/27,,2\n"
        "3,Yes,Auto,Pour,12 hrs,Mon 3/8/27,Tue 3/9/27,2FS+2 days,2\n"
        '4,Yes,Auto,Done,0 days,Tue 3/9/27,Tue 3/9/27,"2,3FF+50%",2\n',
        9.25,
    ),
    "MS Project in German": (
        'Nr.;Vorgangsname;Dauer;Vorgänger\n1;Graben;3 Tage;\n2;Gießen;2,5 Tage;1EA+1 Tag\n3;Bauen;4 Tage;"1;2AA"\n',
        8,
    ),
    "Smartsheet": ('Task Name,Duration,Predecessors\nDig,3d,\nPour,2d,1FS +1d\nBuild,1w,"1, 2SS -1d"\n', 8),
    "GanttProject": (
        "ID,Name,Begin date,End date,Duration,Completion,Predecessors,Outline number\n"
        "0,Ground,3/1/27,3/9/27,7,0,,1\n5,  Dig,3/1/27,3/3/27,3,0,,1.1\n2,  Pour,3/8/27,3/9/27,2,0,5-FS=P2D,1.2\n"
        "3,Build,3/9/27,3/12/27,4,0,0-FS=P-1D;5,2\n\n\nID,Name,Default role\n0,Digger,Default:0\n",
        10,
    ),
    "unknown headers": ("Tunnus,Työ,Päiviä,Edeltävät\n10,Kaivu,3,\n20,Valu,2,10\n30,Runko,4,10;20\n", 9),
    "successors": ("task,days,successors\nA,3,B SS+1;C\nB,9,\nC,2,\n", 10),
    "both lists": ("task,days,predecessors,successors\nA,3,,B\nB,9,A SS,C\nC,2,,\n", 11),
    "lists of types and lags": ('task,days,after,type,lag\nA,3,,,\nB,9,,,\nC,2,"A,B","FS,SS","1,6"\n', 9),
    "types in words": ("task,days,after,Dependency type,Lead\nA,3,,,\nB,9,A,Finish-to-Start,2\n", 10),
    "a lag in another unit": ("task,hours,after,Lag (days)\nA,3,,\nB,9,A,2\n", 28),
    "parents": ("id,name,days,after,parent\n1,Dig,3,,\n2,Shell,,1,\n3,Frame,5,,2\n4,Roof,4,,2\n5,Paint,1,2,\n", 9),
    "indentation": ("task,days,after\nDig,3,\nShell,50,Dig\n   Frame,5,\n   Roof,4,Frame\n", 12),
    "headings as 1.0": ("id,days,after\n1.0,99,\n1.1,2,\n1.2,3,1.1\n2.0,1,1.0\n", 6),
    "milestones without a duration": ("task,days,after,milestone\nA,3,,no\nB,,A,yes\nC,milestone,B,\nD,1,C,\n", 4),
    "three estimates": ("activity,predecessors,optimistic,most likely,pessimistic\nA,-,1,2,9\nB,A,1,1,2\n", 25 / 6),
    "lists that spill": ("A,4\nB,5\nC,5,A\nD,6,A\nE,5,B,C\nF,1,A,B,E\n", 15),
    "only small numbers": ("1,3,\n2,1,1\n3,2,2\n4,1,2\n", 6),
    "unique ids": ("Unique ID,ID,Duration,Predecessors\n2,1,5,\n1,2,1,\n3,3,1,1\n", 6),
    "letters run together": ("task,days,after\nA,2,\nB,3,\nC,1,AB\n", 4),
    "some estimates": ("task,time,after,O,M,P\nA,2,,,,\nB,3,A,1,2,9\n", 5),
    "a comma after a lag": ('id,days,after\n1,1,\n5,9,\n6,1,"1FS+2,5"\n7,1,"6FS+0,5d"\n', 11.5),
    "Smartsheet's lags of two units": ("Task Name,Duration,Predecessors\nA,1w 2d,\nB,2d 4h,1FS +1d 4h\nC,~0,2\n", 11),
    "a cell of two lines": ('Task Name,Duration,Predecessors,Notes\nA,3d,,"a\nb"\nB,2d,1,\nC,9d,,\nD,4d,3,\n', 13),
    "rows beside WBS numbers": (
        "WBS,Name,Duration,Predecessors\n1,A,1,\n2,B,5,\n2.1,C,3,1\n2.2,D,2,3\n3,E,6,4\n4,F,4,1\n",
        12,
    ),
    "outline numbers at the top": ("ID,Name,Duration,Predecessors,Outline number\n0,A,3,,1\n1,B,2,0,2\n", 5),
    "Primavera": ('Activity ID,Duration,Predecessor Details\nA1,3,\nA2,2,A1: FS 2\nA3,4,"A2: SS -1, A1: FF"\n', 8),
    "French": ("N°;Nom;Durée;Prédécesseurs\n1;A;3 jours;\n2;B;1 sm;1FD+2 jrs\n", 10),
    "Polish": ("Id;Nazwa;Czas trwania;Poprzedniki\n1;A;3 dn;\n2;B;1 tyg;1ZR+1 dzień\n", 9),
    "a range": ("id,days,after\n1,1,\n2,5,\n3,1,\n4,1,1 - 3\n", 6),
    "a column of units": ("task,duration,unit,after\nA,2,weeks,\nB,3,days,A\n", 13),
    "a baseline": ("id,Baseline hours,after,Actual hours,Hours var\n1,3,,4,1\n2,5,1,4,-1\n", 8),
    "dates that agree": ("id,days,start,end,after\n1,3,1/3/27,3/3/27,\n2,4,4/3/27,9/3/27,1\n", 7),
    "days as start and end": ("ID,Name,Days,Start,End,Predecessors\n1,A,3,1,3,\n2,B,4,4,7,1\n", 7),
    "zero for none": ("id,duration,predecessors\n1,2,0\n2,3,1\n", 5),
    "Python lists": ("task,days,after\nA,2,[]\nB,3,[]\nC,1,\"['A', 'B']\"\n", 4),
    "initials like kinds": ("task,days,after,Team\nE,9,,IT\nA,2,,IT\nC,1,E;A,IT\n", 10),
    "names like kinds": ("task,days,after\nPRE,9,\nPRESS,2,\nC++,1,PRESS\nD,1,C++\n", 9),
}


@pytest.mark.parametrize("kind", SCHEDULES)
def test_schedules_are_read_without_a_doubt(write, kind):
    text, length = SCHEDULES[kind]
    with collecting_warnings() as warnings:
        assert wayfare.longest(wayfare.read(write(text))).cost == pytest.approx(length)
    assert not warnings


@pytest.mark.parametrize(
    ("text", "length", "warning"),
    [
        ("task,days,after,Delay\nA,3,,\nB,2,A,4\n", 5, "'Delay' looks like a lag"),
        ("task,days,after,Constraint Date\nA,3,,\nB,2,A,2027-05-01\n", 5, "looks like a constraint"),
        ("task,days,after,Rule\nA,3,,\nB,2,A,Must Start On\n", 5, "'Rule' looks like a constraint"),
        ("task,days,after,Level\nA,3,,3\nB,2,A,1\n", 5, "'Level' looks like an outline level"),
        ("task,days,after,Level\nA,3,,1\nB,2,A,2\n", 5, "row 3 waits for what would be its own summary"),
        ("task,days,after\nA,3,\n   B,7,\nC,1,A\n", 7, "row 3 takes longer than what would be its own summary"),
        ("id,days,after\n1,,\n1.1,2,1\n", 2, "left out 1 link between a summary and its own parts"),
        ("task,days,after,milestone\nA,3,,yes\nB,2,A,no\n", 5, "its duration was kept"),
        ("task,days,after\nA,3,\nB,2,A FS+2ed\n", 7, "elapsed time"),
        ("Task Name,Duration,Predecessors\nA,e3d,\nB,2d,1FS +e2d\n", 7, "elapsed time"),
        ("task,days,after,Wait\nA,3,,\nB,2,A,4\n", 5, "'Wait' looks like a lag"),
        ("task,duration,after\nA,3d,\nB,480m,A\n", 4, "read as minutes"),
        ("id,name,days,after\n1,Dig,3,\n2,Pour,2,1\n2,Paint,2,\n", 5, "rows 3 and 4 differ in 'name'"),
        ("id,days,start,end,after\n1,3,3/1/27,3/3/27,\n2,2,3/29/27,3/30/27,1\n", 5, "dates span 22 weekdays"),
        ("id,days,start,end,after\n1,3,3/15/27,3/17/27,\n2,2,3/15/27,3/16/27,1\n", 5, "dates span 3 weekdays"),
        ("id,days,Alku,Loppu,after\n1,3,ma 1.3.27,ke 3.3.27,\n2,1,ma 29.3.27,ma 29.3.27,1\n", 4, "span 21 weekdays"),
        ("task,days,start,end,after\nA,3,1 March 2027 8:00 SA,29 March 2027 5:00 CH,\n", 3, "span 21 weekdays"),
        ("id,name,days,after\n,Ground work,,\n1,Dig,3,\n2,Pour,2,1\n", 5, "as headings"),
        ("task,start,end,after\nA,2027-03-01,2027-03-09,\nB,2027-03-10,2027-03-12,A\n", 2, "were not used"),
    ],
)
def test_what_was_not_used_is_said(write, text, length, warning):
    with pytest.warns(wayfare.WayfareWarning, match=warning):
        assert wayfare.longest(wayfare.read(write(text))).cost == length


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,days,after\n1,3,\n2,1,1\n4,2,3SS+1d\n", "row 4, column 'after': no task is named '3'"),
        ('id,days,after\n1,3,\n2,1,"1,..."\n', "row 3, column 'after': no task is named '...'"),
        ("id,days,after\n1,3,\n3,1,\n4,1,1-3\n", "row 4, column 'after': no task is named '1-3'"),
        ("id,days,after\n1,3,\n2,1,1FS+2 moons\n", "row 3, column 'after': expected a lag"),
        ("task,days,after,type\nA,3,,\nB,1,A,SS\nC,1,A,FS\nD,1,A,XX\n", "row 5, column 'type': expected 'FS'"),
        ("task,days,after,outline level\nA,3,,1\nB,1,A,2\n", "the links of a summary bind its parts"),
        ("task,days,after,parent\nA,3,,B\nB,1,,A\n", "a part of itself"),
        ("task,after,one,other\nA,,3,4\nB,A,1,7\n", "'one' or 'other' could be the duration"),
    ],
)
def test_faults_name_their_row(cli, write, text, message):
    done = cli("longest", write(text))
    assert (done.code, message in done.err) == (2, True), done.out + done.err


def test_the_question_decides_between_links_and_tasks(cli, write):
    file = write("1,3,\n2,1,1\n3,2,2\n")
    assert "Critical path: 1 > 2 > 3" in cli("longest", file).out
    assert "row 1" in cli("route", file, "2", "3").err


def test_mixed_units_say_what_they_assume(write):
    plan = wayfare.longest(wayfare.read(write("task,duration,after\nA,4d,\nB,6h,A\nC,1w,B\n")))
    assert (plan.cost, plan.unit) == (9.75, "days")
    assert plan.assumptions == ["times are working time: a day is 8 hours, a week is 5 days"]


@pytest.mark.parametrize(
    ("cell", "choices"),
    [
        ("A or B, C", ["AB", "C"]),
        ("A, B, or C", ["ABC"]),
        ("(A and B) or C", ["AC", "BC"]),
        ("A and (B or C)", ["A", "BC"]),
        ("A; one of B, C", ["A", "BC"]),
        ("a/b", ["AB"]),
        ("A B", ["A", "B"]),
        ("A with a grade of C or better", ["A"]),
        ("Drawing and design or A", ["DA"]),
        ("['A', 'B']", ["A", "B"]),
        ("None", []),
    ],
)
def test_ways_to_write_a_requirement(cell, choices):
    rows = [("course", "credits", "requires"), *((name, 1, "") for name in ("A", "B", "C", "Drawing and design"))]
    courses = wayfare.read_courses([*rows, ("Z", 1, cell)])
    assert ["".join(courses.names[one][0] for one in need.options) for need in courses.requirements] == choices


@pytest.mark.parametrize(
    ("text", "cost", "reading"),
    [
        ("course,hours,prerequisite\nA,5,\nB,9,\nB,2,A\n", 7, "read as a help, since the hours depend on it"),
        ("course,hours,after\nC,1,A\nC,1,B\nA,5,\nB,9,A\n", 15, "read as required"),
        ('course,hours,after\nC,1,"A, B"\nA,5,\nB,9,\n', 15, "read as required"),
        ("Sigla;Nombre;Semestre;Prerrequisitos;Créditos\nM1;Uno;1;;6\nM2;Dos;2;M 1;4\n", 10, "read as required"),
        ("Subject,Number,Title,Units,Prereqs\nCS,1,Bits,3 units,\nCS,2,Bytes,4 units,CS 1\n", 7, "read as required"),
        ("M1,Sums\nC1,Bits\nC2,Bytes,C1\nC3,Trees,C2,M1\n", 4, "each course counts 1"),
        ("course,credits,prerequisites\nA,1,No prerequisite(s) here\nB,2,A\n", 3, "read as required"),
        ("course,credits,requires\nA,3,\nElective,3,\nB,4,A\nElective,3,\n", 13, "read as required"),
        ("course,hours,credits,requires\nA,60,3,\nB,90,4,A\n", 150, "'hours' is counted, not 'credits'"),
        ("course,prerequisite\nB,A\nC,B\n", 3, "without a row"),
        ("Plan,Pots,,\nSchool,Hill,,\nType,BA,,\nYear,Two,,\nTerms,Six,,\nID,Name,Prerequisites,Credits\n1,Clay,,3\n"
         "2,Kilns,1,2\n", 5, "read as required"),
    ],
)  # fmt: skip
def test_course_lists_say_how_they_were_read(write, text, cost, reading):
    plan = wayfare.curriculum(write(text))
    assert plan.cost == cost
    assert reading in " ".join(plan.assumptions)


def test_conditions_and_corequisites_are_warned_of(write):
    with collecting_warnings() as warnings:
        wayfare.curriculum(write("course,credits,requires,corequisites\nA,1,,B\nB,1,A or consent of instructor,\n"))
    assert ["consent of instructor" in str(warnings[0]), "'corequisites'" in str(warnings[1])] == [True, True]


@pytest.mark.parametrize("shown_by", ["indents", "groups"])
def test_the_format_of_a_sheet_shows_its_outline(tmp_path, shown_by):
    rows = [("Ground", "5d"), ("Dig", "3d"), ("Pour", "2d", "2"), ("Shell", "6d"), ("Frame", "6d", "3")]
    with xlsxwriter.Workbook(tmp_path / "plan.xlsx") as book:
        book.add_worksheet("Empty")
        sheet, indented = book.add_worksheet("Plan"), book.add_format({"indent": 1})
        for at, row in enumerate([("Task Name", "Duration", "Predecessors"), *rows, ("Party", "1d", "4")]):
            is_part = at in (2, 3, 5)
            sheet.write_row(at, 0, row, indented if is_part and shown_by == "indents" else None)
            sheet.set_row(at, options={"level": int(is_part and shown_by == "groups")})
    plan = wayfare.longest(wayfare.read(tmp_path / "plan.xlsx"))
    assert (plan.cost, [task.task for task in plan.tasks if task.summary]) == (12, ["Ground", "Shell"])


def test_a_role_for_another_file_is_not_looked_up_in_the_links():
    places = [{"place": "A", "up": 1, "along": 1}, {"place": "B", "up": 2, "along": 1}]
    net = wayfare.read([{"from": "A", "to": "B", "cost": 2}], places=places, columns={"lat": "up", "lon": "along"})
    assert wayfare.route(net, "A", "B").cost == 2


def test_a_subject_carries_over_to_bare_numbers():
    rows = [("course", "credits", "requires"), ("CS 10", 1, ""), ("CS 11", 2, ""), ("CS 20", 4, "CS 10 and 11")]
    assert wayfare.curriculum(rows, goal="CS 20").cost == 7


@pytest.mark.parametrize(
    ("rows", "cost", "warning"),
    [
        ("A1,Clay,3,\n,Total,3,\nA2,Kilns,4,A1\n", 7, "1 row of totals"),
        ("A1,Clay,3,\nTotal,,3,\nA2,Total design,4,A1\n", 7, "1 row of totals"),
        ("A1,Clay,3,\nA1,Kilns,3,\nA2,Glaze,4,A1\n", 7, "they count once"),
    ],
)
def test_rows_that_are_no_course_of_their_own_are_warned_of(write, rows, cost, warning):
    with pytest.warns(wayfare.WayfareWarning, match=warning):
        assert wayfare.curriculum(write("code,name,credits,prerequisite\n" + rows)).cost == cost

import datetime
import json
import random
import zipfile

import openpyxl
import pytest

import wayfare
from wayfare.writers.figures import figure

TASKS = "task,days,after,outline level\nShell,,,1\nDig,3,,2\nPour,4,Dig,2\nOrder,1,,1\nDone,0,Shell; Order,1\n"


@pytest.mark.parametrize("seed", range(10))
def test_dates_equal_counting_the_days(seed):
    rng = random.Random(seed)
    start = datetime.date(2027, 2, 20) + datetime.timedelta(rng.randrange(14))
    week = rng.sample(range(7), rng.randint(1, 7))
    days = [start + datetime.timedelta(step) for step in range(400)]
    holidays = rng.sample(days[:30], 5)
    worked = [day for day in days if day.weekday() in week and day not in holidays]
    hours = [rng.randint(1, 30) for _ in range(6)]
    net = wayfare.read({"task": list("ABCDEF"), "hours": hours, "after": ["", *"ABCDE"]})
    names = [("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")[day] for day in week]
    plan = wayfare.longest(net, start_date=start, workdays=names, holidays=holidays)
    day_of_hour = [day for day in worked for _ in range(8)]
    for at, task in enumerate(plan.tasks):
        assert (task.start_date, task.finish_date) == (
            day_of_hour[sum(hours[:at])],
            day_of_hour[sum(hours[: at + 1]) - 1],
        )
    assert (plan.start_date, plan.finish_date) == (worked[0], plan.tasks[-1].finish_date)


@pytest.mark.parametrize(
    "holidays",
    [
        "2027-03-02\n2027-03-03\n",
        "date,name\n2027-03-02,One\n2027-03-03,Two\n",
        "2 March 2027,One\n3 March 2027,Two\n",
        "Break;First;Last\nSpring;02.03.2027;03.03.2027\n",
    ],
)
def test_a_file_of_holidays(cli, write, tmp_path, holidays):
    (tmp_path / "off.csv").write_text(holidays)
    done = cli("longest", write(TASKS), "--start-date", "2027-02-27", "--holidays", tmp_path / "off.csv", "--json")
    plan = json.loads(done.out)
    assert (plan["start_date"], plan["finish_date"]) == ("2027-03-01", "2027-03-11")
    assert [plan["tasks"][-1][end] for end in ("start_date", "finish_date")] == ["2027-03-11"] * 2
    in_python = wayfare.longest(wayfare.read(write(TASKS)), start_date="2027-02-27", holidays=str(tmp_path / "off.csv"))
    assert in_python.to_dict() == plan


@pytest.mark.parametrize(
    ("arguments", "option"),
    [
        ({"start_date": "soon"}, "start_date"),
        ({"start_date": "9999-12-30"}, "start_date"),
        ({"workdays": "Mon-Sat"}, "start_date"),
        ({"start_date": "2027-03-01", "workdays": "Mon-Fry"}, "workdays"),
        ({"start_date": "2027-03-01", "holidays": ["08:30"]}, "holidays"),
    ],
)
def test_a_bad_calendar_names_its_option(write, arguments, option):
    with pytest.raises(wayfare.InputError) as caught:
        wayfare.longest(wayfare.read(write(TASKS)), **arguments)
    assert caught.value.option == option


def test_a_request_cannot_name_a_file_of_holidays(write, tmp_path):
    from wayfare.web.datasets import Dataset
    from wayfare.web.questions import QUESTIONS

    (tmp_path / "off.csv").write_text("2027-03-02\n")
    tasks = Dataset.load(str(write(TASKS)), {})
    question = QUESTIONS["longest"](start_date="2027-03-01", holidays="2027-03-02, 2027-03-03")
    assert question.answer(tasks).finish_date == datetime.date(2027, 3, 11)
    with pytest.raises(wayfare.InputError, match="expected a time"):
        QUESTIONS["longest"](start_date="2027-03-01", holidays=str(tmp_path / "off.csv")).answer(tasks)


def test_the_chart_and_the_workbook_show_the_plan(write, tmp_path):
    plan = wayfare.longest(wayfare.read(write(TASKS)), start_date="2027-03-01")
    traces = {trace["name"]: trace for trace in figure(plan)["data"]}
    rows = [traces[name]["y"] for name in ("summary", "critical", "can wait", "slack", "milestone")]
    assert rows == [[0], [1, 2], [3], [3], [4]]
    assert [length / 86_400_000 for length in traces["critical"]["x"]] == [3, 6]  # Pour spans a weekend
    assert traces["dependency"]["x"].count(None) == 3
    plan.save(tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [cell.value for cell in book["Gantt"][4][16:19]] == ["  Pour", datetime.datetime(2027, 3, 4), 6]
    assert datetime.datetime(2027, 3, 9) in [cell.value for cell in book["Result"][4]]
    with zipfile.ZipFile(tmp_path / "plan.xlsx") as archive:
        assert b'"stacked"' in archive.read("xl/charts/chart1.xml")


def test_the_picture_of_terms_shows_what_leads_to_what(write):
    plan = wayfare.curriculum(write("course,credits,requires\n<b>A,3,\nB,3,\nC,3,<b>A; B\n"), per_term=6)
    drawn = figure(plan)
    assert drawn["layout"]["xaxis"]["ticktext"] == ["<b>Term 1</b><br>6", "<b>Term 2</b><br>3"]
    arrows, names = drawn["data"]
    assert (arrows["x"].count(None), names["x"], names["text"][0]) == (2, [1, 1, 2], "&lt;b&gt;A (3)")

"""What a report says, and how the workbook sets it out."""

from datetime import datetime
from itertools import pairwise

import openpyxl
import pytest

import pertplan as pp
from benchmarks.plans import seeded_plan
from pertplan.report.contents import Contents
from pertplan.report.opening import opening
from pertplan.report.tables import table_of
from tests.places import SAMPLES
from tests.plans import plan_of

TRACKER, UPDATE = SAMPLES / "tracker.csv", SAMPLES / "updates" / "week-1.csv"


def workbook_of(plan, folder):
    pp.write_report(plan, folder / "report.xlsx")
    return openpyxl.load_workbook(folder / "report.xlsx")


def charted(sheet, title):
    """Return each series of a chart, as the values of the cells that it refers to."""
    [chart] = [one for one in sheet._charts if one.title.tx.rich.p[0].r[0].t == title]
    places = ((one.val or one.yVal).numRef.f.split("!")[1] for one in chart.series)
    return [[cell.value for [cell] in sheet[place.replace("$", "")]] for place in places]


def test_the_opening_names_no_option_and_no_task_that_is_done():
    contents = Contents(pp.read(TRACKER))
    answers = opening(contents)
    assert "--" not in " ".join(answers.values()) and "--status-date today" in " ".join(contents.notes)
    assert contents.sensitivity.drag["1.2"] == 5 and "1.2" not in contents.worth_shortening["id"]
    assert answers["To finish sooner"].startswith("Shortening Build partitions")
    assert answers["Limits"].startswith("With one task at a time for each owner")


def test_placeholder_capacities_give_a_note_and_no_alternatives(tmp_path):
    tasks = [pp.Task(id=name, duration=2, demand={"crane": 1}) for name in "AB"]
    plan = pp.Plan(tasks=tasks, resources={"crane": 1}, start="2027-03-01")
    assert Contents(plan).alternatives[0].length == 4
    pp.write(plan, tmp_path / "plan.xml")
    contents = Contents(pp.read(tmp_path / "plan.xml"))
    assert contents.alternatives is None and "placeholders" in " ".join(contents.notes)
    assert contents.load.headline == "No capacity is set. The most in use at once: crane (2)."


def test_the_charts_of_alternatives_and_crews_draw_their_own_tables(tmp_path):
    plan = pp.read(SAMPLES / "house.xlsx")
    sheet = workbook_of(plan, tmp_path)["Crews"]
    assert charted(sheet, "How long each alternative takes")[0] == [
        one.length for one in Contents(plan).alternatives
    ]
    enough, never_waited_for = charted(sheet, "How many each trade needs")
    assert (enough[0], never_waited_for[0]) == (2, len(pp.crews(plan, trade="Carpenter").chains))
    header = sheet[int(sheet.print_title_rows.split("$")[-1])]
    assert [cell.value for cell in header if cell.value][:3] == ["Crew", "ID", "Name"]


def test_a_report_against_a_baseline_draws_the_status(tmp_path, run):
    run("report", TRACKER, "--baseline", TRACKER, "--update", UPDATE, "-o", tmp_path / "report.xlsx")
    value = pp.earned_value(pp.read(TRACKER, update=UPDATE).with_baseline(pp.read(TRACKER)))
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    planned, earned = charted(book["Status"], "The work done, against the baseline")
    assert planned[-1] == value.budget and [one for one in earned if one] == [pytest.approx(value.earned)]
    assert "Gold line: baseline" in book["Gantt"].oddHeader.left.text


def test_a_table_gives_units_and_sets_each_column_alike():
    columns = {
        "length": [1200.4, 3],
        "slack": [0.5, 2],
        "criticality": [0.25, 1],
        "finish_date": [datetime(2027, 3, 2), datetime(2027, 3, 2, 17)],
        "note": ["", None],
    }
    table = table_of(columns, "days")
    assert {one.heading: list(map(one.text, one.values)) for one in table.values()} == {
        "Length (days)": ["1,200", "3"],
        "Slack (days)": ["0.5", "2.0"],
        "Critical in": ["25.0%", "100.0%"],
        "Finish date": ["2027-03-01", "2027-03-02"],
    }


def test_paths_that_part_inside_a_long_detour_read_differently():
    detour = [f"D{n}" for n in range(12)]
    plan = plan_of({"S": 1, "Long": 20, "E": 1, "Twin": 1} | dict.fromkeys(detour, 1))
    for route in (["S", "Long", "E"], ["S", *detour, "E"], ["D5", "Twin", "D7"]):
        plan = plan.with_links(pairwise(route))
    assert (
        pp.longest_paths(plan, 3).in_words.columns["route"][2].startswith("As path 2, but goes from D5 to D7")
    )


def test_a_simulation_left_to_the_other_cores_gives_the_usual_answer(monkeypatch):
    monkeypatch.setenv("PERTPLAN_COMPILE", "always")
    plan = seeded_plan(300)
    found, usual = Contents(plan, spread="20%", seed=3).simulation, pp.simulate(plan, spread="20%", seed=3)
    assert (found.lengths, found.correlation, found.paths) == (usual.lengths, usual.correlation, usual.paths)

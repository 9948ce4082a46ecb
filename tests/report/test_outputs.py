import csv
import re
import zipfile
from dataclasses import replace
from datetime import datetime
from itertools import combinations

import openpyxl
import plotly.graph_objects as go
import pytest

import pertplan as pp
from pertplan.plot.layers import layered
from tests.checker.mixed_plans import mixed
from tests.places import SAMPLES
from tests.plans import HOSTILE, MONDAY, hostile_plan, plan_of, random_dated_plan, random_plan


def test_the_workbook_has_real_values_and_is_ready_to_use(tmp_path):
    plan = pp.read(SAMPLES / "house.xlsx", start=MONDAY)
    pp.write_report(plan, tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    sheet = book["Schedule"]
    assert [cell.value for cell in sheet[3]][:4] == [
        "1.1",
        "Final drawings and engineering",
        15,
        datetime(2027, 3, 1, 8),
    ]
    assert (sheet.freeze_panes, sheet.row_dimensions[3].outlineLevel, sheet.print_title_rows) == (
        "B2",
        1,
        "$1:$1",
    ) and sheet.auto_filter.ref
    results = ["Summary", "Schedule", "Gantt", "Paths", "Crews", "Risk", "Health"]
    assert book.sheetnames == [*results, "Plan", "Resources", "Settings"]
    assert sum("charts/chart" in name for name in zipfile.ZipFile(tmp_path / "report.xlsx").namelist()) == 5

    book["Plan"]["C3"] = 25
    book.save(tmp_path / "edited.xlsx")
    assert pp.schedule(pp.read(tmp_path / "edited.xlsx")).length == 140


def test_any_small_plan_gives_both_reports_and_reads_back(tmp_path):
    for plan in (
        plan_of({"A": 0}),
        replace(plan_of({"A": 1}), start=MONDAY).with_fields(
            "A", actual_start="2027-02-01", actual_finish="2027-02-01"
        ),
        *map(random_plan, range(6)),
        *(random_dated_plan(seed, summaries=True) for seed in range(6)),
    ):
        pp.write_report(plan, tmp_path / "report.xlsx", crews=1)
        pp.write_report(plan, tmp_path / "report.html", crews=1)
        assert (
            pp.read(tmp_path / "report.xlsx") == plan
            and "Risk" not in openpyxl.load_workbook(tmp_path / "report.xlsx").sheetnames
        )


def test_no_name_becomes_a_formula(tmp_path, run):
    pp.write_report(hostile_plan(), tmp_path / "report.xlsx")
    cells = [
        cell for sheet in openpyxl.load_workbook(tmp_path / "report.xlsx") for row in sheet for cell in row
    ]
    assert "=1+1" in {cell.value for cell in cells} and "f" not in {cell.data_type for cell in cells}
    pp.write(hostile_plan(), tmp_path / "plan.csv")
    for text in (
        (tmp_path / "plan.csv").read_text("utf-8-sig"),
        run("schedule", "plan.csv", "--format", "csv").out,
    ):
        assert "'=1+1" in text and not any(
            cell.startswith(("=", "@")) for row in csv.reader(text.splitlines()) for cell in row
        )
    assert pp.read(tmp_path / "plan.csv") == hostile_plan()


@pytest.mark.parametrize("command", ["schedule", "risk", "check", "what-if"])
def test_the_terminal_obeys_nothing_in_a_name(command, run, tmp_path):
    pp.write(hostile_plan(), tmp_path / "plan.json")
    out = run(command, "plan.json").out
    assert not re.search("[\x07\x1b]", out) and "[bold]red[/bold]" in out


def test_the_terminal_shows_a_bar_beside_each_task(run):
    lines = run("schedule", SAMPLES / "textbook.csv").out.splitlines()
    assert "████" in lines[6] and re.search("▒+·+$", lines[7])


def test_quotes_stay_inside_dot_and_mermaid_labels():
    labels = re.findall(
        r'^  n\d \[label="((?:[^"\\]|\\.)*)\\n3 days"[^"]*(?:"#\w+"[^"]*)?\];$',
        pp.plot.dot(hostile_plan()),
        re.MULTILINE,
    )
    assert [re.sub(r"\\(.)", r"\1", label) for label in labels][:6] == HOSTILE[:6]
    labels = re.findall(r'^  n\d\["([^"<>]*)<br>', pp.plot.mermaid(hostile_plan()), re.MULTILINE)
    assert [re.sub(r"#(\d+);", lambda code: chr(int(code[1])), label) for label in labels][:6] == HOSTILE[:6]
    assert 'n0 -->|"SS+2"| n1' in pp.plot.mermaid(plan_of({"A": 1, "B": 1}, "AB:SS:2"))


def test_the_gantt_figure_draws_each_task_where_it_is_scheduled():
    figure = pp.plot.gantt(pp.schedule(plan_of({"A": 2, "B": 3, "C": 1, "M": 0}, "AB BM")))
    critical, other, _, floats, milestones = figure.data
    assert isinstance(figure, go.Figure)
    assert (critical.base, critical.x, other.x, floats.x, milestones.x) == ((0, 2), (2, 3), (1,), (4,), (5,))


def test_the_gantt_figure_shows_progress_the_baseline_deadlines_and_days_off():
    plan = plan_of({"A": {"duration": 8, "deadline": datetime(2027, 3, 9)}}, start=MONDAY).with_baseline()
    figure = pp.plot.gantt(plan.with_fields("A", percent_complete=50))
    assert {"Done", "Baseline", "Deadline"} < {trace.name for trace in figure.data}
    assert [str(shape.x0) for shape in figure.layout.shapes] == ["2027-03-06"]


def test_the_page_of_the_house_is_small(tmp_path):
    pp.write_report(pp.read(SAMPLES / "house.xlsx"), tmp_path / "report.html")
    assert (tmp_path / "report.html").stat().st_size < 1_500_000


def test_the_layout_untangles_a_tree():
    arcs = [(0, 1), (0, 2), (2, 3), (1, 4), (2, 5), (1, 6), (6, 7), (3, 8), (4, 9), (5, 10)]
    points, _ = layered(pp.graph.Digraph(arcs))
    level = [
        (first, second)
        for first, second in combinations(arcs, 2)
        if points[first[0]][1] == points[second[0]][1]
    ]
    assert all((points[a][0] - points[c][0]) * (points[b][0] - points[d][0]) >= 0 for (a, b), (c, d) in level)


def test_a_report_reads_back_as_its_plan_though_its_schedule_shows_a_column_of_links(tmp_path):
    tasks = [pp.Task("A", duration=1, extra={"Predecessors": "B"}), pp.Task("B", duration=2)]
    plan = pp.Plan(tasks, [pp.Link("A", "B")])
    pp.write_report(plan, tmp_path / "report.xlsx")
    assert pp.read(tmp_path / "report.xlsx") == plan


@pytest.mark.parametrize("seed", [28, 104, *range(6)])
def test_a_running_plan_with_every_feature_gives_both_reports(tmp_path, seed):
    """In 28 a baseline is shorter than a crash duration. In 104 a level of effort is linked to a summary."""
    plan = mixed(seed)[0]
    for name in ("report.xlsx", "report.html"):
        pp.write_report(plan, tmp_path / name, before=plan.with_duration(plan.tasks[-1].id, 1))
    assert pp.read(tmp_path / "report.xlsx") == plan
    assert sorted(next(iter(pp.orders(plan)))) == sorted(pp.sensitivity(plan).drag)

"""What the analyses, the report and the commands say of a dated, half-linked, partly done plan."""

import json
from dataclasses import replace
from datetime import date

import openpyxl
import pytest

import pertplan as pp
from pertplan.report.contents import Contents
from pertplan.report.opening import opening
from tests.plans import codes, plan_of, refusal
from tests.trackers import dated, row, tracker


def test_a_summary_is_as_far_on_as_its_tasks_weighted_by_duration():
    times = pp.schedule(tracker().with_fields("Design", percent_complete=5).with_fields("Order", remaining=4))
    assert [one.percent_complete for one in times] == [70, 100, 50, 20, 0, 0]
    assert times["Design"].percent_complete == 70
    assert list(times.to_frame())[-2:] == ["Owner", "percent_complete"]
    assert times.headline.endswith(
        "30% of the work is done; --status-date today would show where that leads."
    )
    assert pp.schedule(tracker(status_date=date(2027, 3, 4))).headline.endswith("23% of the work is done.")


def test_progress_shows_without_a_start_and_not_without_progress():
    plan = plan_of({"A": 999, "B": 1}, "AB", rules=pp.Rules(progress_needs_status_date=True))
    assert "percent_complete" not in pp.schedule(plan).to_frame()
    assert "done" not in pp.schedule(plan).headline
    times = pp.schedule(plan.with_fields("A", percent_complete=100))
    assert [(one.early_start_date, one.percent_complete) for one in times] == [(None, 100), (None, 0)]
    assert "99% of the work is done; --start" in times.headline


def test_few_links_make_no_critical_path():
    plan = tracker(links=[pp.Link("Sketch", "Draw")])
    counts = "of its 5 tasks, 4 are held by their own dates and 1 is driven by a link."
    for result in (pp.schedule(plan), pp.longest_paths(plan), pp.critical_paths(plan).head()):
        assert counts in result.headline and "--infer-links" in result.headline
        assert "is the critical path" not in str(result.to_dict())
    assert "critical" not in pp.compare(plan, plan.with_delay("Build", 9)).headline
    answers = opening(Contents(plan))
    assert answers["Critical path"].startswith("There is none") and "Next longest" not in answers
    [finding] = pp.check(plan)
    assert finding.code == "logic" and counts in finding.message and not finding.tasks


def test_links_bring_the_critical_path_back():
    linked = tracker().with_links(pp.suggest_links(tracker()))
    assert "3 of its 5 tasks are critical" in pp.schedule(linked).headline
    assert opening(Contents(linked))["Critical path"] == "Order → Build → Open."
    done = [replace(task, percent_complete=100) for task in linked.tasks]
    assert "few links" not in pp.schedule(replace(linked, tasks=done, status_date=date(2027, 4, 1))).headline


def test_a_hold_or_two_leaves_the_headline_alone():
    for plan in (plan_of({"A": 1, "B": 1}, "AB").with_hold("B", 5), plan_of({"A": 1, "B": 2, "C": 3})):
        assert pp.schedule(plan).headline.endswith("is critical.")


@pytest.mark.parametrize("status_date", [None, date(2027, 4, 1)])
def test_a_report_runs_with_no_links_and_all_the_work_done(tmp_path, status_date):
    plan = dated(*(row(task, 2, 1 + 7 * n, percent_complete=100) for n, task in enumerate("ABC")))
    for name in ("report.xlsx", "report.html"):
        pp.write_report(replace(plan, status_date=status_date), tmp_path / name)
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert "too few links" in book["Summary"]["B2"].value
    assert book["Summary"]["B2"].value.endswith("All of the work is done.")
    assert [cell.value for cell in book["Schedule"]["K"]] == ["Percent complete", 100, 100, 100]


def test_commands_take_the_links_only_when_asked(run, tmp_path):
    pp.write(tracker(), tmp_path / "plan.json")
    plain, linked = run("schedule", "plan.json"), run("schedule", "plan.json", "--infer-links")
    assert "Critical path:" not in plain.out and "complete" in plain.out and not plain.err
    assert "Critical path: Order → Build → Open" in linked.out and "Added 3 links" in linked.err
    rows = json.loads(run("check", "plan.json", "--suggest-links", "--format", "json").out)["rows"]
    assert [one["reason"] for one in rows] == [one.reason for one in pp.suggest_links(tracker())]
    assert run("check", "plan.json", "--suggest-links", "--strict").code == 2


def with_bad_cell(code):
    task = {
        "duration": 4,
        "demand": {"crane": 1},
        "trade": "Rigger",
        "crash_duration": 2,
        "crash_cost_per_unit": 9,
    }
    note = pp.Problem(code, '"lots" is not a number.', place=pp.Place("plan.xlsx", "Plan", "F3"))
    return plan_of({"A": task, "B": task}, resources={"crane": 1}, notes=[note])


@pytest.mark.parametrize(
    ("code", "stopped", "unhindered"),
    [
        ("bad-resource-data", [pp.alternatives, pp.resource_load], pp.crash),
        ("bad-cost-data", [pp.crash, pp.time_cost_curve], pp.alternatives),
    ],
)
def test_a_bad_cell_stops_only_what_needs_it(tmp_path, code, stopped, unhindered):
    plan = with_bad_cell(code)
    for analysis in stopped:
        assert refusal(analysis, plan).problems == plan.notes
    assert unhindered(plan).headline and pp.schedule(plan).length == 4
    pp.write_report(plan, tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    titles = {row[0].value for sheet in book for row in sheet if row}
    has_curve, has_load = (
        "The cost of finishing sooner" in titles,
        "Resources in the early schedule" in titles,
    )
    assert has_curve == (code == "bad-resource-data") != has_load
    assert any("left out" in cell.value and "Plan!F3" in cell.value for cell in book["Summary"]["B"][1:])


def test_other_capacities_replace_the_bad_ones(run, monkeypatch):
    plan = with_bad_cell("bad-resource-data")
    assert codes(refusal(pp.alternatives, plan, crews=1)) == ["bad-resource-data"]
    assert pp.alternatives(plan, resources={"crane": 2})[0].length == 4
    monkeypatch.setattr(pp, "read", lambda *_, **__: plan)
    assert run("alternatives", "plan.xlsx").code == 1
    assert run("alternatives", "plan.xlsx", "--resource", "crane=2").code == 0

from dataclasses import replace
from datetime import date

import networkx as nx
import pytest

import pertplan as pp
from pertplan.analysis.health.structure import redundant_links
from tests.places import CASES, SAMPLES
from tests.plans import MONDAY, plan_of, random_plan, read_text

SOUND = plan_of({"A": 2, "B": 3, "C": 4, "D": 3}, "AB AC BD CD", start=MONDAY)


def failed(plan, **options):
    return {finding.code: finding.tasks for finding in pp.check(plan, **options)}


def test_a_sound_plan_passes_and_says_what_it_could_not_assess():
    found = pp.check(SOUND)
    assert not found.findings and len(found.points) == 19
    assert [point.code for point in found.points if point.status == "not assessed"] == [
        "invalid-dates",
        "resources",
        "missed-tasks",
        "cpli",
        "bei",
    ]


@pytest.mark.parametrize(
    "plan, code, tasks",
    [
        (SOUND.without_link("B", "D"), "logic", ("B",)),
        (SOUND.with_link("A", "B", lag=-1), "leads", ("B",)),
        (SOUND.with_link("A", "B", lag=1), "lags", ("B",)),
        (SOUND.with_link("A", "B", "SS"), "link-types", ("B",)),
        (SOUND.with_fields("D", constraints=[pp.Constraint("must_start_on", 6)]), "hard-constraints", ("D",)),
        (SOUND.with_link("B", "D", "SS"), "dangling-finishes", ("B",)),
        (SOUND.with_duration("C", 50), "high-float", ("B",)),
        (SOUND.with_duration("C", 50), "high-duration", ("C",)),
        (SOUND.with_fields("A", deadline=1), "negative-float", ("A",)),
        (
            replace(SOUND, status_date=MONDAY).with_fields("A", actual_start=date(2027, 3, 9)),
            "invalid-dates",
            ("A",),
        ),
        (SOUND.with_fields("A", trade="mason"), "resources", ("B", "C", "D")),
        (
            plan_of(
                {"A": 2, "B": {"duration": 1, "constraints": [pp.Constraint("must_start_on", 2)]}, "C": 900},
                "AB BC",
            ),
            "critical-path-test",
            ("A",),
        ),
        (replace(SOUND, deadline=8), "cpli", ()),
        (SOUND.with_link("A", "D"), "redundant-links", ("D",)),
        (SOUND.with_link("A", "B", "FF"), "dangling-starts", ("B",)),
        (SOUND.with_task(pp.Task(id="E", duration=1)), "disconnected", ("E",)),
        (pp.read(CASES / "summary-link.csv"), "summary-links", ("2", "5")),
    ],
)
def test_each_fault_is_found_with_its_tasks(plan, code, tasks):
    assert failed(plan)[code] == tasks


def test_progress_is_measured_against_a_baseline():
    late = replace(SOUND, status_date=date(2027, 3, 8)).with_fields(
        "A", actual_start=MONDAY, actual_finish=date(2027, 3, 2)
    )
    found = failed(late, baseline=SOUND)
    assert found["missed-tasks"] == ("B",) and {"bei", "cpli"} < found.keys()


def test_thresholds_can_be_set():
    plan = SOUND.with_link("A", "B", lag=1)
    assert not failed(plan, thresholds=pp.Thresholds(lags=0.25))
    assert failed(SOUND, thresholds=pp.Thresholds(duration_days=3)) == {"high-duration": ("C",)}


def test_a_finding_names_its_cell_and_what_to_do():
    [finding] = pp.check(read_text('ID,Duration,Predecessors\nA,1,\nB,1,A\nC,1,"A,B"'))
    assert (finding.places[0].cell, finding.links) == ("C4", (pp.Link("A", "C"),)) and finding.remedy


def test_a_lag_is_redundant_only_if_the_other_way_is_as_long():
    assert "redundant-links" in failed(SOUND.with_link("A", "D", lag=4)) and "redundant-links" not in failed(
        SOUND.with_link("A", "D", lag=5)
    )


def test_redundant_links_equal_networkx_and_removing_them_changes_nothing():
    for seed in range(200):
        plain = random_plan(seed, most=9, summaries=False, kinds=("FS",), lags=(0,))
        needed = nx.transitive_reduction(
            nx.DiGraph((link.predecessor, link.successor) for link in plain.links)
        )
        assert len(redundant_links(plain)) == len(plain.links) - needed.size()
        plan = random_plan(seed, most=9)
        links = list(plan.links)
        for link in redundant_links(plan):
            links.remove(link)
        assert [row[:6] for row in pp.schedule(replace(plan, links=links))] == [
            row[:6] for row in pp.schedule(plan)
        ], seed


def test_strict_exits_1_on_a_finding(run):
    assert (
        run("check", SAMPLES / "launch.csv").code,
        run("check", SAMPLES / "launch.csv", "--strict").code,
    ) == (0, 1)
    assert run("check", SAMPLES / "textbook.csv", "--strict").code == 0
    assert run("check", SAMPLES / "textbook.csv", "--strict", "--threshold", "duration-days=5").code == 1
    assert run("check", SAMPLES / "textbook.csv", "--threshold", "luck=1").code == 2

import re
import sys

import pytest

import pertplan as pp
from benchmarks import vendor_files
from benchmarks.vendors import Score
from pertplan.report.contents import Contents
from pertplan.report.opening import opening
from tests.places import shared
from tests.plans import read_text


def task(uid, early, late=None, after=None, more=""):
    """Make a task of two days. Its stored dates are pairs of days in March 2027."""
    dates = "".join(
        f"<{side}Start>2027-03-{first:02}T08:00:00</{side}Start><{side}Finish>2027-03-{last:02}T17:00:00</{side}Finish>"
        for side, (first, last) in (("Early", early), ("Late", late or early))
    )
    link = f"<PredecessorLink><PredecessorUID>{after}</PredecessorUID></PredecessorLink>" if after else ""
    return f"<Task><UID>{uid}</UID><ID>{uid}</ID><Duration>PT16H0M0S</Duration>{dates}{link}{more}</Task>"


def project(*tasks, more=""):
    return (
        f"<Project><StartDate>2027-03-01T08:00:00</StartDate><Tasks>{''.join(tasks)}</Tasks>{more}</Project>"
    )


def note_on(text, **options):
    (note,) = (one for one in read_text(text, **options).notes if one.code == "dates-differ")
    return note


FIRST = task(1, (1, 2))
INSIDE = "<OutlineLevel>2</OutlineLevel>"
AGREEING = project(FIRST, task(2, (3, 4), after=1))
ONE_CRANE = (
    "<Resources><Resource><UID>1</UID><Name>Crane</Name></Resource></Resources><Assignments>"
    + "".join(f"<Assignment><TaskUID>{n}</TaskUID><ResourceUID>1</ResourceUID></Assignment>" for n in (1, 2))
    + "</Assignments>"
)
ELSEWHERE = (
    "<PredecessorLink><PredecessorUID>9</PredecessorUID><CrossProject>1</CrossProject></PredecessorLink>"
)


def test_a_file_that_agrees_gets_no_note_and_the_report_says_so():
    plan = read_text(AGREEING)
    assert not plan.notes and "8 of the 8 dates" in opening(Contents(plan))["The file's dates"]


def test_a_file_with_no_stored_dates_claims_no_agreement():
    plan = read_text(re.sub(r"<((Early|Late)\w+)>[^<]*</\1>", "", AGREEING))
    assert not plan.notes and "The file's dates" not in opening(Contents(plan))


def test_the_note_names_the_first_task_in_the_networks_order_with_both_dates():
    text = project(task(1, (4, 5), after=3), task(2, (1, 2)), task(3, (2, 3), after=2))
    assert note_on(text).message == (
        'The schedule differs from the file for 2 tasks: the early start of "3" is '
        "3 March 2027 08:00, not 2 March 2027 08:00."
    )
    assert "4 of the 12 dates" in read_text(text).origin.agreement


@pytest.mark.parametrize(
    "text, cause",
    [
        (project(FIRST, task(2, (2, 3), after=1)), 'break the link from "1", so the file was probably saved'),
        (
            project(
                FIRST,
                *(task(n, (1, 2), more=INSIDE) for n in (2, 3, 4)),
                task(5, (2, 3), after=1),
                *(task(n, (2, 3), more=INSIDE) for n in (6, 7, 8)),
            ),
            'break the link from "1"',
        ),
        (AGREEING.replace("Start>2027-03-01T08", "Start>2027-03-01T06", 1), "outside"),
        (project(task(1, (1, 1))), "less than its duration"),
        (project(FIRST, task(2, (3, 4)), more=ONE_CRANE), "levelled"),
        (project(FIRST, task(2, (3, 4), more=ELSEWHERE)), "other projects"),
        (project(task(1, (1, 2), late=(3, 4))), "Only late dates"),
        (project(FIRST, task(2, (3, 4))), "not known"),
        (AGREEING.replace("T17:00", "T16:59", 1), "less than its duration"),
    ],
    ids=range(9),
)
def test_the_cause_comes_from_the_evidence(text, cause):
    assert cause in note_on(text).remedy


def test_a_start_that_the_caller_gave_is_named_as_the_cause():
    assert "the start that you gave" in note_on(AGREEING, start="2027-04-05").remedy


def test_a_project_levelled_in_p6_is_recognised():
    plan = pp.read(shared("schedules/p6/packt-ozb-start-09dec24.xer"), project=9033)
    assert "levelled" in plan.notes[-1].remedy


def test_the_benchmark_scores_tasks_and_finds_a_silent_difference(tmp_path, monkeypatch):
    (path := tmp_path / "plan.xml").write_text(project(FIRST, task(2, (2, 3), after=1)))
    row, score = ("MS Project", vendor_files.UNSTARTED), Score()
    list(score.add_file(path))
    assert (score.tasks[row], score.ours[row], score.silent) == (2, 1, [])
    monkeypatch.setattr(sys.modules["pertplan.io.read"], "refereed", lambda plan, *_: plan)
    list(score.add_file(path))
    assert score.silent == ["plan.xml"]

"""Crashing, against the schedule of plans that are shortened by hand."""

from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import product
from math import prod

import pytest

import pertplan as pp
from tests.checker import PLANS
from tests.checker.feasibility import remaining
from tests.checker.mixed_plans import mixed
from tests.plans import plan_of

MONDAY = date(2027, 3, 1)
SMALL = 1e-6
MINUTE = 1 / 480  # searched cuts are no finer


def priced(duration, shortest, rate, **fields):
    return {"duration": duration, "crash_duration": shortest, "crash_cost_per_unit": rate, **fields}


def cut_by_hand(plan, cuts):
    def cut(task, amount):
        left = {"remaining": max(0, remaining(task) - amount)} if task.is_started else {}
        return replace(task, duration=task.duration - amount, crash_duration=None, **left)

    return replace(plan, tasks=[cut(t, cuts[t.id]) if cuts.get(t.id) else t for t in plan.tasks])


def most_cuts(plan):
    return {
        task.id: min(task.duration - task.crash_duration, remaining(task))
        for task in plan.tasks
        if task.crash_duration is not None and task.crash_duration < task.duration
        if task.kind == "task" and not task.is_done
    }


def whole_day_choices(plan):
    """Yield the cost and the schedule of every choice of whole days."""
    most = most_cuts(plan)
    for amounts in product(*(range(int(days) + 1) for days in most.values())):
        cuts = dict(zip(most, amounts, strict=True))
        cost = sum(days * plan[task].crash_cost_per_unit for task, days in cuts.items())
        yield cost, pp.schedule(cut_by_hand(plan, cuts))


def meets(times, target):
    if isinstance(target, date):
        return times.finish_date <= datetime.combine(target + timedelta(days=1), datetime.min.time())
    return times.length <= target + SMALL


def check_result(plan, found, target):
    times, most = pp.schedule(cut_by_hand(plan, found.cuts)), most_cuts(plan)
    assert found.length == pp.schedule(found.plan).length == pytest.approx(times.length)
    assert found.reached == (target is None or meets(times, target))
    assert found.cost == pytest.approx(sum(plan[t].crash_cost_per_unit * c for t, c in found.cuts.items()))
    for task, cut in found.cuts.items():
        assert 0 < cut <= most[task] + SMALL
        for less in (0, cut / 2, max(0, cut - 1), max(0, cut - 1 / 48)):
            if less and cut - less < MINUTE:
                continue
            undone = pp.schedule(cut_by_hand(plan, {**found.cuts, task: less}))
            assert undone.length > times.length + SMALL or undone.finish_date > times.finish_date, task


def check_mixed_plan(seed):
    plan, _ = mixed(seed)
    if not most_cuts(plan):
        return
    now, fastest = pp.schedule(plan), pp.crash(plan)
    check_result(plan, fastest, None)
    assert fastest.length <= pp.schedule(cut_by_hand(plan, most_cuts(plan))).length + SMALL
    for target in (now.length - 1 - seed % 3, now.finish_date.date() - timedelta(days=1 + seed % 4)):
        found = pp.crash(plan, target=target)
        check_result(plan, found, target)
        assert found.reached or not meets(pp.schedule(fastest.plan), target)
    curve = pp.time_cost_curve(plan, limit=4)
    assert curve[0] == (now.length, 0) and curve[-1].length == pytest.approx(fastest.length)
    for point in curve:
        found = pp.crash(plan, target=point.length)
        assert found.reached and found.cost == pytest.approx(point.cost)
    if seed % 5 == 0:
        found = pp.crash(plan, budget=fastest.cost / 2)
        check_result(plan, found, None)
        assert found.cost <= fastest.cost / 2 + SMALL


def against_whole_days(seed):
    """Yield each result with the least that whole days cost for its target."""
    plan, _ = mixed(seed, share=0.45, n=4)
    most = most_cuts(plan)
    if not most or prod(int(days) + 1 for days in most.values()) > 100:
        return
    choices = list(whole_day_choices(plan))
    lengths = sorted({times.length for _, times in choices})
    first_day = (min(times.finish_date for _, times in choices) - timedelta(seconds=1)).date()
    for target in (*dict.fromkeys([lengths[0], lengths[len(lengths) // 3]]), first_day):
        yield pp.crash(plan, target=target), min(cost for cost, times in choices if meets(times, target))


def test_crashing_agrees_with_the_schedule_on_mixed_plans():
    for seed in (*range(PLANS), 2459):  # in which a cut moves a milestone within a weekend
        check_mixed_plan(seed)


def test_what_whole_days_reach_is_reached_and_what_is_called_optimal_costs_no_more():
    for seed in (*range(PLANS // 2), 1387):  # in which a cut moves a linked finish within a weekend
        for found, least in against_whole_days(seed):
            assert found.reached, seed
            assert found.cost <= least + SMALL or (not found.optimal and found.caveats), seed


def test_no_cut_is_bought_that_an_elapsed_lag_swallows():
    links = [pp.Link("A", "B", lag=2, elapsed=True)]
    plan = replace(plan_of({"A": priced(4, 1, 70), "B": 5}, start=MONDAY), links=links)
    found = pp.crash(plan, target=9)
    # A must end on Tuesday, for two days to have passed by Thursday night.
    assert (found.reached, found.cuts) == (True, {"A": 2})
    assert pp.crash(plan, target=8.5).cuts == {"A": 2.5}
    assert pp.crash(plan).length == pp.time_cost_curve(plan)[-1].length == 8


def test_a_started_task_is_cut_in_its_remaining_work():
    task = priced(6, 2, 30, actual_start=MONDAY, percent_complete=50)
    plan = plan_of({"A": task}, start=MONDAY, status_date=date(2027, 3, 4))
    found = pp.crash(plan, target=4.5)
    assert (found.reached, found.cuts, found.plan["A"].remaining) == (True, {"A": 1.5}, 1.5)
    assert pp.crash(plan).length == pp.time_cost_curve(plan)[-1].length == 3


@pytest.mark.parametrize("calendar", [None, "Six days"])
def test_a_task_is_left_long_where_a_shorter_one_would_start_later(calendar):
    tasks = {"A": priced(4, 3, 10), "B": priced(3, 1, 1, calendar=calendar), "C": 4}
    plan = plan_of(tasks, "AB:FF BC:SS", start=MONDAY, calendars=[pp.Calendar("Six days", week="Mon-Sat")])
    found = pp.crash(plan)
    assert (found.length, found.cuts, found.optimal) == (4, {"A": 1}, calendar is None)


def test_a_date_is_not_met_by_work_on_the_saturday_after_it():
    tasks = {"A": priced(6, 4, 10, calendar="Six days")}
    plan = plan_of(tasks, start=MONDAY, calendars=[pp.Calendar("Six days", week="Mon-Sat")])
    assert pp.crash(plan, target=5).cuts == {}
    assert pp.crash(plan, target="2027-03-05").cuts == {"A": 1}
    assert not pp.crash(plan.with_fields("A", crash_duration=5.5), target="2027-03-05").reached


def test_a_plan_scheduled_back_from_its_deadline_keeps_its_start():
    plan = plan_of({"A": priced(5, 2, 10)}, deadline=date(2027, 3, 5))
    found = pp.crash(plan, target="2027-03-03")
    assert (found.reached, found.cuts, found.plan.start.date()) == (True, {"A": 2}, MONDAY)

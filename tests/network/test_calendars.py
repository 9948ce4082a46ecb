"""Dated schedules beside an oracle that steps through the calendar an hour at a time."""

import random
from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest

import pertplan as pp
from tests.plans import MONDAY, codes, plan_of, random_dated_plan, random_plan, refusal

HOUR = timedelta(hours=1)


def works(calendar, moment):
    for day in (moment.date(), moment.date() - timedelta(1)):
        hours = "" if day in calendar.holidays else calendar.exceptions.get(day, calendar.week[day.weekday()])
        for first, last in ((int(shift[:2]), int(shift[6:8])) for shift in hours.split()):
            if first <= moment.hour + 24 * (day != moment.date()) < last + 24 * (last <= first):
                return True
    return False


def after(calendar, moment, hours):
    while hours:
        hours -= works(calendar, moment)
        moment += HOUR
    return moment


@pytest.mark.parametrize("lag_calendar", ["predecessor", "successor", "project", "24h"])
def test_early_dates_equal_stepping_hour_by_hour(lag_calendar):
    for seed in range(40):
        plan = random_dated_plan(
            seed,
            kinds=("FS",),
            lags=(0, 0, 1, 2),
            milestones=False,
            rules=pp.Rules(lag_calendar=lag_calendar),
        )
        named = {
            None: plan.calendar,
            "24h": pp.Calendar(week="24/7"),
            **{one.name: one for one in plan.calendars},
        }
        times, finishes = pp.schedule(plan), {}
        for task in sorted(plan.tasks, key=lambda task: int(task.id[1:])):
            ready = plan.start
            for link in (link for link in plan.links if link.successor == task.id):
                whose = {
                    "predecessor": plan[link.predecessor].calendar,
                    "successor": task.calendar,
                    "project": None,
                    "24h": "24h",
                }[lag_calendar]
                ready = max(ready, after(named[whose], finishes[link.predecessor], link.lag * 8))
            finishes[task.id] = after(named[task.calendar], ready, task.duration * 8)
            expected = after(named[task.calendar], ready, 1) - HOUR, finishes[task.id]
            assert (times[task.id].early_start_date, times[task.id].early_finish_date) == expected, seed
        assert times.finish_date == max(finishes.values())


def test_a_task_that_takes_its_late_start_does_not_move_the_finish():
    for seed in range(150):
        plan = random_dated_plan(seed, kinds=("FS",), lags=(0, 0, 1), milestones=False)
        times = pp.schedule(plan)
        task = random.Random(seed).choice(plan.tasks)
        held = replace(
            task, constraints=[pp.Constraint("start_no_earlier_than", times[task.id].late_start_date)]
        )
        assert (
            pp.schedule(replace(plan, tasks=[held if one is task else one for one in plan.tasks])).finish_date
            == times.finish_date
        ), seed


def test_on_any_calendars_there_is_a_critical_path_and_no_negative_float():
    for seed in range(300):
        plan = random_dated_plan(seed, summaries=True)
        assert min(row.total_float for row in pp.schedule(plan)) >= 0, seed
        assert next(pp.critical_paths(plan)).length == pp.schedule(plan).length, seed
        assert pp.alternatives(plan, 1, crews=99, effort=4)[0].length == pp.schedule(plan).length, seed


def test_a_start_on_one_calendar_changes_no_number():
    for seed in range(100):
        plan = random_plan(seed)
        dated = replace(plan, start=MONDAY)
        assert pp.schedule(dated).to_frame().filter(regex="(?<!_date)$").equals(pp.schedule(plan).to_frame())
        assert pp.longest_paths(dated) == pp.longest_paths(plan)


def test_dates_far_from_any_exception_follow_the_week():
    assert pp.schedule(plan_of({"A": 5 * 5_000}, start=MONDAY)).finish_date == datetime(
        2027, 3, 1, 17
    ) + timedelta(weeks=5_000, days=-3)
    assert codes(refusal(lambda: pp.schedule(plan_of({"A": 1e8}, start=MONDAY)).finish_date)) == ["too-large"]


def test_national_holidays_come_by_country_code():
    easter = {"start": date(2027, 3, 25), "calendar": pp.Calendar(country="de")}
    assert pp.schedule(plan_of({"A": 2}, **easter)).finish_date == datetime(2027, 3, 30, 17)


def test_elapsed_time_runs_over_the_weekend():
    tasks = [
        pp.Task(id="A", duration=5),
        pp.Task(id="B", duration=2, elapsed=True),
        pp.Task(id="C", duration=1),
    ]
    times = pp.schedule(
        pp.Plan(tasks, [pp.Link("A", "B"), pp.Link("A", "C", lag=3, elapsed=True)], start=MONDAY)
    )
    assert (times["B"].duration, times["B"].early_finish_date) == (2, datetime(2027, 3, 7, 17))
    assert times["C"].early_start_date == datetime(2027, 3, 9, 8)
    assert codes(pp.Plan(tasks).notes) == ["needs-start"]


@pytest.mark.parametrize(
    "fields",
    [
        {"week": [""] * 7},
        {"week": "sometimes"},
        {"week": "Mon 9-12 11-14"},
        {"week": "Mon 9-29"},
        {"country": "Atlantis"},
    ],
)
def test_a_calendar_that_cannot_work_is_refused(fields):
    assert codes(refusal(pp.Calendar, **fields)) == ["bad-calendar"]

"""What the limits cost, the objectives, and an alternative as a plan."""

import datetime as dt
import random
from dataclasses import replace

import pytest

import pertplan as pp
from pertplan import Availability, Link, Plan, Task
from tests.checker import PLANS
from tests.checker.feasibility import check_dates, early_dates, violations
from tests.checker.mixed_plans import FEATURES, START, mixed
from tests.places import SAMPLES
from tests.plans import codes, refusal

MOVABLE = [feature for feature in FEATURES if feature not in ("progress", "rules")]


def site(cranes, **fields):
    tasks = [Task(id=task, duration=5, demand={"crane": 1, "labourer": 2}) for task in "AB"]
    return Plan(tasks, resources={"crane": cranes, "labourer": 4}, **fields)


def test_the_headline_names_limits_that_are_enough():
    headline = pp.alternatives(site(2, start=START)).headline
    assert headline == "2 cranes and 4 labourers are enough to finish on 5 March 2027."


def test_the_headline_names_the_limit_that_binds_and_its_cost():
    found = pp.alternatives(site(1))
    assert found.binding == {"crane": 5}
    assert "finishes in 10 days, 5 days later than with no limit" in found.headline
    assert "the limit on crane: lifting it gains 5 days" in found.headline


def test_a_vendors_default_capacities_do_not_drive_the_headline(tmp_path):
    plan = Plan(
        [Task(id=task, duration=5, demand={"Crew": 1}) for task in "12"], resources={"Crew": 1}, start=START
    )
    pp.write(plan, tmp_path / "plan.xml")
    found = pp.alternatives(read := pp.read(tmp_path / "plan.xml"))
    assert found.headline.startswith("With no limits the project finishes on 5 March 2027.")
    assert found.placeholders == ("Crew",) and "placeholders" in found.headline
    assert (
        not pp.alternatives(plan).placeholders
        and not pp.alternatives(read, resources={"Crew": 2}).placeholders
    )


def test_the_house_offers_a_real_choice():
    found = pp.alternatives(pp.read(SAMPLES / "house.xlsx"), effort=1_500)
    assert found[0].length > 130 and found.binding
    assert found[0].verdict.startswith("Finishes soonest")
    assert any("most even load" in one.verdict for one in found[1:])
    assert list(found.to_frame())[:5] == ["rank", "length", "finish_date", "tasks_moved", "versus_best"]


def test_peaks_idle_time_and_tasks_moved():
    tasks = [Task(id="A", duration=2, demand={"men": 3}), Task(id="B", duration=4, demand={"men": 1})]
    best = pp.alternatives(Plan(tasks, resources={"men": 3}))[0]
    assert (best.peaks, best.idle, best.moved_from_plan) == ({"men": 3}, 8, 1)


def test_an_even_load_uses_float_that_no_order_does():
    tasks = [Task(id="Long", duration=9), *(Task(id=task, duration=3, demand={"men": 2}) for task in "ABC")]
    plan = Plan(tasks, resources={"men": 6})
    assert pp.alternatives(plan)[0].peaks == {"men": 6}
    even = pp.alternatives(plan, objective="load")[0]
    assert (even.peaks, even.length) == ({"men": 2}, 9)


def test_the_least_change_can_be_the_longer():
    crane = {"crane": 1}
    tasks = [Task(id="A", duration=1, demand=crane), Task(id="B", duration=1, demand=crane)]
    tasks += [Task(id="Long", duration=9), *(Task(id=task, duration=1) for task in "XY")]
    plan = Plan(tasks, [Link("A", "Long"), Link("B", "X"), Link("B", "Y")], resources=crane)
    firsts = [pp.alternatives(plan, objective=objective)[0] for objective in ("finish", "change")]
    assert [(one.length, one.moved_from_plan) for one in firsts] == [(10, 3), (11, 2)]
    assert codes(refusal(pp.alternatives, plan, objective="cost")) == ["bad-argument"]


@pytest.mark.parametrize("objective", ["load", "change"])
def test_every_objective_gives_schedules_that_can_be_worked(objective):
    for seed in range(PLANS // 6):
        plan, _ = mixed(seed)
        allowed = {one.kind for one in violations(plan, pp.alternatives(plan, 1, crews=3)[0], 3)} | {
            "deadline",
            "limit",
        }
        for one in pp.alternatives(plan, 2, crews=3, objective=objective):
            assert {wrong.kind for wrong in violations(plan, one, 3)} <= allowed, seed


def test_as_a_plan_an_alternative_keeps_its_finish_and_under_any_durations_its_capacities():
    for seed in (*range(PLANS), 3278):
        (plan, _), rng = mixed(seed, among=MOVABLE), random.Random(seed)
        crews = rng.choice([1, 2, 3])
        best = pp.alternatives(plan, k=1, crews=crews)[0]
        linked = best.to_plan()
        assert pp.schedule(linked).length == best.length, seed
        if best.misses:
            continue
        for _ in range(3):
            other = linked.with_durations(
                {task: rng.randint(1, 9) for task in best.starts if plan[task].duration}
            )
            wrong = check_dates(other, early_dates(other), plan.resources, crews=crews)
            assert not {one.kind for one in wrong} & {"capacity", "crew"}, seed


def test_as_a_plan_a_running_project_keeps_its_finish():
    # The further seeds have a linked finish in days off, forced dates that are missed, and paused work.
    for seed in (*range(PLANS // 2), 473, 969, 75, 507, 4595, 314, 652):
        plan, _ = mixed(seed, 0.5)
        best = pp.alternatives(plan, k=1, crews=2)[0]
        assert pp.schedule(best.to_plan()).length == best.length, seed


def test_a_lag_that_ends_in_days_off_does_not_hold_the_crane_through_them():
    tasks = [
        Task(id="Cure", duration=6, elapsed=True),
        Task(id="Lift", duration=5, demand={"crane": 1}),
        Task(id="Strike", duration=1, demand={"crane": 1}, calendar="Daily"),
    ]
    daily = pp.Calendar("Daily", "Mon-Sun")
    plan = Plan(tasks, [Link("Cure", "Lift", "FF")], resources={"crane": 1}, start=START, calendars=[daily])
    best = pp.alternatives(plan.with_hold("Strike", dt.date(2027, 3, 6)))[0]
    linked = best.to_plan()
    assert (
        pp.schedule(linked)["Strike"].early_start_date
        == best.start_dates["Strike"]
        == dt.datetime(2027, 3, 6, 8)
    )
    assert "shorter lags: Cure FF Lift" in linked.notes[-1].message


def test_owners_do_one_task_at_a_time_where_nothing_else_limits_the_work():
    owners = {"A": "IT", "B": "IT, Legal", "C": "Legal", "D": ""}
    plan = Plan([Task(id=task, duration=2, extra={"Owner": who}) for task, who in owners.items()])
    found = pp.alternatives(plan)
    assert found.headline.startswith("With one task at a time for each owner the project finishes in 4 days")
    assert found[0].assignments == {"A": "IT", "B": "IT, Legal", "C": "Legal"}
    assert pp.alternatives(plan, crews={"it": 2, "Legal": 2}).headline == (
        "One task at a time for each owner (2 for IT, 2 for Legal) is enough to finish in 2 days."
    )
    assert codes(refusal(pp.alternatives, plan, crews={"Sales": 1})) == ["unknown-trade"]


def test_tasks_of_one_name_are_told_apart_where_they_swap():
    plan = Plan([Task(id=task, name="Pour", duration=2) for task in "AB"])
    assert pp.alternatives(plan, crews=1)[1].differences == ("Pour (B) before Pour (A)",)


def test_the_critical_path_of_that_plan_runs_through_the_resource():
    linked = pp.alternatives(site(1))[0].to_plan()
    assert [path.tasks for path in pp.critical_paths(linked)] == [("A", "B")]


def test_capacity_that_comes_later_holds_its_task():
    more = Availability("crane", capacities={dt.date(2027, 3, 3): 2})
    linked = pp.alternatives(site(1, start=START, availability=[more]))[0].to_plan()
    assert (pp.schedule(linked).length, linked.links) == (7, ())


def test_a_link_that_runs_against_the_sequence_is_named_and_its_dates_are_kept():
    plan = replace(site(1), links=[Link("A", "B", "SF")]).with_hold("A", 5)
    linked = pp.alternatives(plan)[0].to_plan()
    assert linked.links == (Link("B", "A"),) and "A SF B" in linked.notes[-1].message


def test_the_command_saves_an_alternative(run, tmp_path):
    run(
        "alternatives",
        SAMPLES / "textbook.csv",
        "--crews",
        "2",
        "--objective",
        "change",
        "-o",
        tmp_path / "levelled.xlsx",
    )
    assert pp.schedule(pp.read(tmp_path / "levelled.xlsx")).length >= 26

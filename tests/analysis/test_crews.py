import random
from dataclasses import replace
from itertools import combinations, pairwise, permutations

import pytest

import pertplan as pp
from tests.brute_force import BruteForce
from tests.plans import codes, plan_of, random_plan, refusal


def with_trades(plan, rng):
    return replace(plan, tasks=[replace(task, trade=rng.choice("xy")) for task in plan.tasks])


def test_no_two_tasks_of_a_chain_overlap_whatever_the_durations():
    for seed in range(200):
        rng = random.Random(seed)
        plan = with_trades(random_plan(seed, most=9), rng)
        for found in (pp.crews(plan), *pp.crews_by_trade(plan)):
            work = [task.id for task in plan.tasks if task.duration and found.trade in (None, task.trade)]
            assert sorted(task for chain in found.chains for task in chain) == sorted(work)
            assert len(found.proof) == len(found.chains) >= len(found.roster)
            for _ in range(4):
                tasks = [
                    replace(task, duration=task.duration and rng.choice((0.1, 1, 9))) for task in plan.tasks
                ]
                times = pp.schedule(replace(plan, tasks=tasks))
                assert all(
                    times[a].early_finish <= times[b].early_start
                    for chain in found.chains
                    for a, b in pairwise(chain)
                ), seed


def test_the_proof_can_really_run_at_once():
    for seed in range(200):
        plan = random_plan(seed, most=9, kinds=("FS", "FS", "SS", "FF"), lags=(0,), summaries=False)
        proof = pp.crews(plan).proof
        times = pp.schedule(
            replace(plan, tasks=[replace(task, duration=int(task.id in proof)) for task in plan.tasks])
        )
        assert {times[task].early_start for task in proof} <= {0}, seed


@pytest.mark.parametrize(
    "links, count",
    [
        ("AB", 1),
        ("AB:FS:2", 1),
        ("AB:SS", 2),
        ("AB:FF", 2),
        ("AB:FS:-1", 2),
        ("AM MB:SS", 1),
        ("AM:FF MB", 1),
        ("AM:SS MB", 2),
    ],
)
def test_only_links_that_forbid_overlap_join_a_chain(links, count):
    assert len(pp.crews(plan_of({"A": 3, "B": 3, "M": 0}, links)).chains) == count


def test_precedence_through_another_trade_counts():
    plan = plan_of(
        {task: {"duration": 1, "trade": trade} for task, trade in zip("ABC", "xyx", strict=True)}, "AB BC"
    )
    assert pp.crews(plan, trade="X").chains == (("A", "C"),)
    assert pp.crews(plan, trade="x").to_frame()[["busy", "idle"]].values.tolist() == [[2, 1], [2, 1]]
    assert codes(refusal(pp.crews, plan, trade="z")) == ["unknown-trade"]


def test_the_roster_is_as_large_as_the_busiest_moment():
    for seed in range(200):
        plan = random_plan(seed, most=9)
        times, found = pp.schedule(plan), pp.crews(plan)
        rows = [times[task.id] for task in plan.tasks if task.duration]
        peak = max(
            (sum(row.early_start <= one.early_start < row.early_finish for row in rows) for one in rows),
            default=0,
        )
        assert len(found.roster) == peak
        assert all(
            times[a].early_finish <= times[b].early_start for crew in found.roster for a, b in pairwise(crew)
        )


def test_the_best_covers_equal_brute_force():
    for seed in range(60):
        plan = random_plan(seed, most=6, kinds=("FS",), lags=(0,), summaries=False)
        orders, times = list(pp.orders(plan)), pp.schedule(plan)
        work = [task.id for task in plan.tasks if task.duration]
        pairs = [
            (a, b)
            for a, b in permutations(work, 2)
            if all(order.index(a) < order.index(b) for order in orders)
        ]
        joins = len(work) - len(pp.crews(plan).chains)
        covers = [
            some
            for some in combinations(pairs, joins)
            if all(len(set(ends)) == joins for ends in zip(*some, strict=True))
        ]
        waits = sorted(sum(times[b].early_start - times[a].early_finish for a, b in some) for some in covers)
        found = pp.crew_covers(plan, k=6)
        assert [cover.waiting for cover in found] == pytest.approx(waits[:6])
        assert len({frozenset(cover.chains) for cover in found}) == len(found)


def test_covers_are_refused_past_their_size():
    assert codes(refusal(pp.crew_covers, plan_of({f"T{n}": 1 for n in range(201)}))) == ["too-large"]


def test_orders_equal_brute_force():
    for seed in range(100):
        plan = random_plan(seed, most=6)
        known = BruteForce(plan)
        arcs = list(known.arcs())
        expected = [
            order
            for order in permutations(known.duration)
            if all(order.index(a) < order.index(b) for a, b, _ in arcs)
        ]
        assert sorted(pp.orders(plan)) == sorted(expected) and pp.count_orders(plan) == len(expected)


def test_too_many_orders_to_count_come_with_an_estimate():
    plan = plan_of(
        dict.fromkeys("ABCDEFGHIJKLMNOP", 1),
        " ".join(a + b for a, b in zip("AABBCCDDEEFFGGH", "IJJKKLLMMNNOOPP", strict=True)),
    )
    assert "roughly 10^10" in str(refusal(pp.count_orders, plan, budget=1))
    assert 10 ** pp.estimate_orders(plan).log10 == pytest.approx(pp.count_orders(plan), rel=0.1)

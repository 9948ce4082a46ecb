import random
from itertools import islice

import pytest

import pertplan as pp
from tests.brute_force import BruteForce
from tests.plans import codes, ladder, plan_of, random_plan, refusal


def lengths(paths):
    return {path.tasks: path.length for path in paths}


def test_rankings_equal_brute_force():
    for seed in range(600):
        plan = random_plan(seed)
        known = BruteForce(plan)
        expected = {tasks: float(length) for tasks, length in known.paths().items()}
        longest, shortest = pp.longest_paths(plan, k=10_000), pp.shortest_paths(plan, k=10_000)
        assert lengths(longest) == lengths(shortest) == expected, seed
        assert [path.length for path in longest] == sorted(expected.values(), reverse=True)
        assert [path.length for path in shortest] == sorted(expected.values())
        assert pp.count_paths(plan) == len(expected)
        for within, found in ((0, pp.critical_paths(plan)), (1.5, pp.near_critical_paths(plan, within=1.5))):
            near = [tasks for tasks, length in known.paths().items() if known.length - length <= within]
            assert sorted(path.tasks for path in found) == sorted(near) != []


def test_to_and_through_equal_brute_force():
    for seed in range(400):
        plan, rng = random_plan(seed), random.Random(seed)
        known = BruteForce(plan)
        to = rng.choice([None, *known.duration])
        through = rng.sample(list(known.duration), min(len(known.duration), rng.randint(0, 2)))
        expected = {
            tasks: float(length) for tasks, length in known.paths(to).items() if set(through) <= set(tasks)
        }
        assert lengths(pp.longest_paths(plan, k=10_000, to=to, through=through)) == expected, seed
        assert pp.count_paths(plan, to=to, through=through) == len(expected)


def test_a_ladder_gives_its_first_paths_and_their_exact_count():
    plan = ladder(200)
    assert len({path.tasks for path in islice(pp.critical_paths(plan), 10)}) == 10
    assert [path.slack for path in pp.longest_paths(plan, k=10)] == [0] * 10
    assert len(list(islice(pp.near_critical_paths(plan, within=0), 10))) == 10
    assert pp.count_paths(plan) == pp.count_paths(plan, critical=True) == 2**200


def test_equal_paths_come_in_an_order_that_the_order_of_links_does_not_change():
    plan = ladder(4)
    assert pp.longest_paths(plan, 16) == pp.longest_paths(pp.Plan(plan.tasks, plan.links[::-1]), 16)


def test_a_path_says_where_it_leaves_and_rejoins_the_critical_one():
    plan = plan_of({"A": 2, "B": 3, "C": 4, "D": 3, "E": 1}, "AB AC BD CD ED")
    assert pp.longest_paths(plan).to_frame()["versus_critical"].tolist() == [
        "is the critical path",
        "leaves after A, runs B, rejoins at D",
        "starts apart, runs E, joins at D",
    ]


def test_showing_a_lazy_result_uses_none_of_it_up():
    paths = pp.critical_paths(ladder(4))
    assert "There are more" in repr(paths)
    assert len(paths.to_frame()) == len(list(paths)) == 16


@pytest.mark.parametrize(
    "call, code",
    [
        (lambda plan: pp.longest_paths(plan, k=0), "bad-argument"),
        (lambda plan: pp.near_critical_paths(plan, within=-1), "bad-argument"),
        (lambda plan: pp.near_critical_paths(plan, within=float("nan")), "bad-argument"),
        (lambda plan: pp.critical_paths(plan, through="Z"), "unknown-task"),
        (lambda plan: pp.critical_paths(plan, to="S"), "bad-argument"),
        (lambda plan: pp.critical_paths("plan.xlsx"), "bad-argument"),
    ],
)
def test_arguments_are_checked_at_the_call(call, code):
    assert codes(refusal(call, plan_of({"S": {}, "A": {"duration": 1, "parent": "S"}}))) == [code]

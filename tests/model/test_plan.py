import copy
import pickle
import random
from itertools import permutations

import networkx as nx
import pytest

import pertplan as pp
from tests.plans import codes, plan_of, random_plan, refusal


@pytest.mark.parametrize(
    "fields",
    [
        {"duration": -1},
        {"duration": float("nan")},
        {"duration": float("inf")},
        {"duration": "soon"},
        {"durration": 1},
        {"demand": {"crane": -1}},
    ],
)
def test_a_bad_field_is_refused_with_the_tasks_id(fields):
    error = refusal(pp.Task, id="Roof", **fields)
    assert codes(error) == ["bad-value"] and "Roof" in str(error) and next(iter(fields)) in str(error)


def test_an_estimate_must_be_in_order():
    assert codes(refusal(pp.Estimate, optimistic=5, likely=4, pessimistic=9)) == ["estimate-order"]


def test_nothing_in_a_plan_can_be_changed():
    plan = plan_of({"A": {"duration": 1, "demand": {"crane": 1}}}, resources={"crane": 1})
    with pytest.raises(AttributeError):
        plan.tasks[0].duration = 2
    with pytest.raises(TypeError):
        plan.tasks[0].demand["crane"] = 2
    with pytest.raises(TypeError):
        plan.resources.clear()


def test_plans_can_be_pickled_copied_and_hashed():
    plan = random_plan(5)
    for other in (
        pickle.loads(pickle.dumps(plan)),
        copy.deepcopy(plan),
        pp.Plan(plan.tasks, plan.links[::-1]),
    ):
        assert other == plan and hash(other) == hash(plan)
        assert pp.schedule(other).length == pp.schedule(plan).length
    assert plan != pp.Plan(plan.tasks, plan.links[1:])


def test_every_fault_is_reported_at_once():
    tasks = [
        pp.Task(id="A", duration=1),
        pp.Task(id="A", duration=1),
        pp.Task(id="B", duration=1, parent="Z"),
        pp.Task(id="C", duration=1, demand={"crane": 2}),
    ]
    error = refusal(pp.Plan, tasks, [pp.Link("X", "B"), pp.Link("C", "C")], resources={"crane": 1})
    assert set(codes(error)) == {
        "duplicate-id",
        "unknown-predecessor",
        "unknown-parent",
        "loop",
        "over-capacity",
    }
    assert pickle.loads(pickle.dumps(error)).problems == error.problems and error.__context__ is None


def test_a_task_without_a_duration_is_a_milestone_with_a_note():
    assert codes(plan_of({"A": {}, "B": 0}).notes) == ["blank-duration"]


def test_parents_may_not_form_a_circle():
    assert "outline-loop" in codes(refusal(plan_of, {"A": {"parent": "B"}, "B": {"parent": "A"}}))


def test_a_summary_may_not_be_linked_to_its_own_child():
    assert "inside it" in str(refusal(plan_of, {"S": {}, "A": {"duration": 1, "parent": "S"}}, "SA"))


def test_only_the_first_twenty_loops_are_spelled_out():
    text = str(
        refusal(
            plan_of, dict.fromkeys("ABCDEFGHIJKL", 1), " ".join(map("".join, permutations("ABCDEFGHIJKL", 2)))
        )
    )
    assert text.count("wait for each other") == 20 and "more loops" in text


def test_the_suggested_links_break_every_loop():
    tried = 0
    for seed in range(100):
        arcs = random.Random(seed).sample(list(permutations("ABCDEF", 2)), 8)
        g = nx.DiGraph(arcs)
        if not nx.is_directed_acyclic_graph(g):
            *loops, advice = refusal(
                plan_of, dict.fromkeys("ABCDEF", 1), " ".join(map("".join, arcs))
            ).problems
            assert len(loops) == len(list(nx.simple_cycles(g)))
            g.remove_edges_from([arc for arc in arcs if " → ".join(arc) in advice.remedy])
            assert nx.is_directed_acyclic_graph(g)
            tried += 1
    assert tried > 50


def test_a_bad_argument_is_named_even_if_it_was_given_by_position():
    with pytest.raises(pp.PlanError, match="lag is '2d'"):
        pp.Link("A", "B", "FS", "2d")
    with pytest.raises(pp.PlanError, match="Give a Task"):
        pp.Plan([pp.Task("A", duration=1)]).with_task("X")

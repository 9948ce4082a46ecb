import pytest

import pertplan as pp
from benchmarks.plans import psplib_plan
from tests.brute_force import BruteForce
from tests.places import SHARED, answers
from tests.plans import codes, plan_of, random_plan, refusal


def test_times_and_floats_equal_brute_force():
    for seed in range(600):
        plan = random_plan(seed)
        found, known = pp.schedule(plan), BruteForce(plan)
        assert found.length == float(known.length), seed
        for task, duration in known.duration.items():
            early, late = known.early[task], known.late[task]
            expected = [early, early + duration, late, late + duration, late - early, known.free_float(task)]
            row = found[task]
            times = [
                row.early_start,
                row.early_finish,
                row.late_start,
                row.late_finish,
                row.total_float,
                row.free_float,
            ]
            assert times == list(map(float, expected)), (seed, task)
        assert set(found.critical) == {
            task for task in known.duration if known.early[task] == known.late[task]
        }


def test_a_summary_spans_its_children():
    for seed in range(100):
        plan = random_plan(seed)
        found, known = pp.schedule(plan), BruteForce(plan)
        for task in plan.tasks:
            assert found[task.id].early_start == min(
                found[leaf].early_start for leaf in known.leaves(task.id)
            )
            assert found[task.id].late_finish == max(
                found[leaf].late_finish for leaf in known.leaves(task.id)
            )


def test_a_link_from_a_summarys_start_follows_its_first_child():
    plan = plan_of(
        {"S": {}, "A": {"duration": 4, "parent": "S"}, "B": {"duration": 4, "parent": "S"}, "C": 1},
        "AB SC:SS:1",
    )
    assert pp.schedule(plan)["C"].early_start == 1


def test_two_large_summaries_link_without_an_arc_for_every_pair():
    tasks = [
        pp.Task(id=f"{phase}{n}", duration=1 + n % 3, parent=phase) for phase in "AB" for n in range(10_000)
    ]
    plan = pp.Plan(tasks=[pp.Task(id="A"), pp.Task(id="B"), *tasks], links=[pp.Link("A", "B")])
    assert (pp.schedule(plan).length, pp.count_paths(plan)) == (6, 10_000**2)


@pytest.mark.parametrize(
    "parts, whole", [((0.1, 0.2), 0.3), ((4 / 3,) * 3, 4), ((1 / 7,) * 7, 1), ((0.1 + 0.2,), 0.3)]
)
def test_ties_are_exact(parts, whole):
    ids = "ABCDEFG"[: len(parts)]
    plan = plan_of(
        {**dict(zip(ids, parts, strict=True)), "Z": whole},
        " ".join(ids[n : n + 2] for n in range(len(ids) - 1)),
    )
    assert pp.schedule(plan).critical == (*ids, "Z")


def test_a_plain_duration_wins_over_an_estimate():
    estimate = pp.Estimate(optimistic=2, likely=4, pessimistic=12)
    plan = plan_of({"A": {"estimate": estimate}, "B": {"estimate": estimate, "duration": 3}}, "AB")
    assert pp.schedule(plan).length == 8


def test_a_chain_of_100_000_tasks_works():
    size = 100_000
    plan = pp.Plan(
        tasks=[pp.Task(id=n, duration=1) for n in range(size)][::-1],
        links=[pp.Link(n, n + 1) for n in range(size - 1)],
    )
    assert pp.schedule(plan).length == len(pp.longest_paths(plan)[0].tasks) == size


@pytest.mark.parametrize("row", answers(SHARED / "psplib/answers.tsv"))
def test_psplib_networks_give_their_published_lengths(row):
    assert pp.schedule(psplib_plan(SHARED / "psplib" / row["file"])).length == int(row["critical_path"])


def test_a_schedule_prints_and_becomes_a_frame():
    found = pp.schedule(plan_of({"A": {"duration": 2, "name": "<b>"}, "B": 1}, "AB"))
    assert repr(found).startswith("The project takes 3 days.")
    assert "&lt;b&gt;" in found._repr_html_()
    assert found.to_frame()["early_finish"].tolist() == [2, 3]


def test_an_unknown_id_gets_a_suggestion():
    error = refusal(pp.schedule(plan_of({"Roof": 1})).__getitem__, "Rooof")
    assert codes(error) == ["unknown-task"] and 'Did you mean "Roof"?' in str(error)

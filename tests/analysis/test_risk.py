import random
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from datetime import date, datetime
from itertools import product
from math import sqrt
from multiprocessing import get_context

import numpy as np
import pytest
from scipy import stats

import pertplan as pp
from pertplan.solve.sampling.draws import Draws
from tests.brute_force import BruteForce
from tests.places import SAMPLES
from tests.plans import MONDAY, codes, plan_of, random_dated_plan, random_plan, refusal


def uncertain(tasks, links="", points=(1, 4, 7), **fields):
    return plan_of({task: {"estimate": pp.Estimate(*points)} for task in tasks}, links, **fields)


def test_pert_sums_variance_along_one_path_and_never_across():
    found = pp.pert(uncertain("AB", "AB"))
    assert (found.mean, found.sd, found.probability(8)) == (8, pytest.approx(1.414, abs=1e-3), 0.5)
    assert pp.pert(uncertain("ABCD", points=(2, 8, 14))).sd == 2
    assert pp.pert(uncertain("AB", "AB:SS:1")).sd == 1


def test_of_tied_paths_pert_takes_the_most_variable():
    plan = plan_of(
        {"A": {"estimate": pp.Estimate(3, 4, 5)}, "B": {"estimate": pp.Estimate(1, 4, 7)}, "C": 1},
        "AC BC",
        start=MONDAY,
    )
    assert (pp.pert(plan).path, pp.pert(plan).sd, pp.pert(plan).probability(date(2027, 3, 5))) == (
        ("B", "C"),
        1,
        0.5,
    )


@pytest.mark.parametrize(
    "distribution, mean, variance",
    [("pert", 4, 3), ("triangular", 5, 84 / 18), ("uniform", 6, 100 / 12), ("lognormal", 4, 100 / 36)],
)
def test_a_sum_agrees_with_its_closed_form(distribution, mean, variance):
    found = pp.simulate(uncertain("ABC", "AB BC", (1, 3, 11)), 40_000, distribution=distribution)
    assert found.mean == pytest.approx(3 * mean, abs=4 * found.mean_error)
    assert found.sd == pytest.approx(sqrt(3 * variance), rel=0.02)
    assert found.correlation["A"] == pytest.approx(sqrt(1 / 3), abs=0.02)


def test_the_maximum_of_uniforms_agrees_with_its_closed_form():
    found = pp.simulate(uncertain("ABCD", points=(0, 5, 10)), 250_000, distribution="uniform")
    assert found.mean == pytest.approx(8, abs=4 * found.mean_error) and found.pert_optimism == pytest.approx(
        3, abs=0.02
    )
    for percent in (10, 50, 80):
        assert found.percentile(percent) == pytest.approx(
            10 * (percent / 100) ** 0.25, abs=4 * found.percentile_error(percent) + 0.005
        )
    assert [*found.criticality.values(), *found.paths.values()] == pytest.approx([0.25] * 8, abs=0.005)
    assert found.probability(5) == pytest.approx(1 / 16, abs=0.002)


def test_the_tables_are_as_near_to_the_beta_distribution_as_stated():
    for mode in (0, 0.0009, 0.3137, 0.5, 0.999):
        draws = Draws(np.array([(0, mode, 1)]), "pert")
        values = draws.base + draws.step * draws.quantiles
        beta = stats.beta(1 + 4 * mode, 5 - 4 * mode)
        assert values.mean() == pytest.approx(beta.mean(), abs=0.001) and values.std() == pytest.approx(
            beta.std(), rel=0.003
        )


def test_with_no_spread_every_run_is_the_schedule():
    for seed in range(100):
        for plan in (random_plan(seed), random_dated_plan(seed, summaries=True)):
            if any(task.duration for task in plan.tasks):
                found, paths = (
                    pp.simulate(plan, 3, spread="0%"),
                    [path.tasks for path in pp.critical_paths(plan)],
                )
                assert found.mean == pytest.approx(pp.schedule(plan).length), seed
                assert {task for task, share in found.criticality.items() if share} == {
                    task for path in paths for task in path
                }, seed


def test_correlation_and_risk_events():
    plan = uncertain("AB", "AB", (0, 5, 10))
    assert pp.simulate(plan, distribution="uniform", correlations={("A", "B"): 0.6}).sd == pytest.approx(
        sqrt(100 / 12 * 3.2), rel=0.02
    )
    found = pp.simulate(plan_of({"A": 5}, start=MONDAY), risks=[pp.Risk("A", 0.3, 5)])
    assert found.probability(5) == pytest.approx(0.7, abs=0.02) and found.percentile_date(80) == datetime(
        2027, 3, 12, 17
    )


def test_only_remaining_work_is_uncertain():
    plan = uncertain("AB", "AB", start=MONDAY, status_date=date(2027, 3, 5)).with_fields(
        "A", actual_start=MONDAY, actual_finish=date(2027, 3, 4)
    )
    found = pp.simulate(plan)
    assert (found.mean, found.sd, found.criticality["A"]) == (
        pytest.approx(8, abs=0.05),
        pytest.approx(sqrt(9 / 7), rel=0.03),
        0,
    )


def test_a_plan_with_nothing_uncertain_asks_for_a_range():
    assert "-10%/+30%" in str(refusal(pp.simulate, plan_of({"A": 1})))
    assert codes(refusal(pp.simulate, plan_of({"A": 1}), spread="wide")) == ["bad-argument"]


def test_memory_does_not_grow_with_the_runs():
    peaks = []
    for runs in (220_000, 660_000):
        tracemalloc.start()
        pp.simulate(uncertain("AB"), runs)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


def test_a_seed_gives_one_answer_in_a_process_a_pool_and_a_dask_cluster():
    distributed = pytest.importorskip("distributed")
    plan = pp.read(SAMPLES / "house.xlsx", start=MONDAY)
    alone = pp.simulate(plan, seed=7)
    assert alone != pp.simulate(plan, seed=8)
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert pp.simulate(plan, seed=7, executor=pool) == alone
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        assert pp.simulate(plan, seed=7, executor=client.get_executor()) == alone


def crashable(seed):
    rng, plan = random.Random(seed), random_plan(seed, most=5, lags=(0, 1, -1), summaries=False)
    tasks = [
        replace(
            task,
            duration=rng.randint(2, 4),
            crash_duration=rng.randint(1, 2),
            crash_cost_per_unit=rng.choice((0, 1, 3, 10)),
        )
        for task in plan.tasks
    ]
    return pp.Plan(
        [replace(tasks[0], duration=3), *tasks[1:]], [replace(link, lag_percent=0) for link in plan.links]
    )


def test_crashing_equals_brute_force():
    for seed in range(40):
        plan, cheapest = crashable(seed), {}
        for durations in product(
            *(range(int(task.crash_duration), int(task.duration) + 1) for task in plan.tasks)
        ):
            length = BruteForce(
                replace(
                    plan,
                    tasks=[replace(task, duration=d) for task, d in zip(plan.tasks, durations, strict=True)],
                )
            ).length
            cost = sum(
                (task.duration - d) * task.crash_cost_per_unit
                for task, d in zip(plan.tasks, durations, strict=True)
            )
            cheapest[length] = min(cost, cheapest.get(length, cost))
        lengths, costs = zip(*reversed(pp.time_cost_curve(plan)), strict=True)
        for target in range(int(min(cheapest)), int(pp.schedule(plan).length) + 1):
            found, known = (
                pp.crash(plan, target=target),
                min(cost for length, cost in cheapest.items() if length <= target),
            )
            assert found.reached and found.cost == known == pytest.approx(
                np.interp(target, lengths, costs)
            ), seed
            assert pp.crash(plan, budget=known).length <= target
        beyond = pp.crash(plan, target=0)
        assert (beyond.reached, beyond.length) == (False, min(cheapest)) and "out of reach" in beyond.headline


def test_crashing_needs_its_data():
    assert codes(refusal(pp.crash, plan_of({"A": 3}), target=2)) == ["no-crash-data"]
    assert codes(refusal(pp.crash, plan_of({"A": {"duration": 3, "crash_duration": 1}}))) == ["no-crash-data"]


def test_risk_says_when_a_duration_has_left_its_estimate():
    def caveats(duration):
        plan = pp.Plan([pp.Task("A", duration=duration, estimate=pp.Estimate(4, 5, 10))])
        return pp.simulate(plan, 10).caveats + pp.pert(plan).caveats

    assert len(caveats(15)) == 2 and not caveats(10)

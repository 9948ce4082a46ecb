"""Compiled or not, on a grid or not, the answers are the same."""

import os
import random
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

import pertplan as pp
from benchmarks.plans import seeded_plan
from pertplan.analysis.limits import judge_of, limits_of
from pertplan.network import step
from pertplan.network.build import whole_network_of
from pertplan.network.passes import backward, forward, times_of
from pertplan.network.tables import tables_of
from pertplan.solve.levelling import layout
from tests.checker import PLANS
from tests.checker.mixed_plans import mixed
from tests.places import SAMPLES

PLAIN = ("kinds", "lags", "leads", "percent", "milestones", "summaries", "holidays", "holds", "inactive")


def test_the_forward_pass_equals_the_step_on_any_plan():
    for seed in range(PLANS):
        network = whole_network_of(mixed(seed, 0.6)[0])
        early, tasks = [0] * network.size, len(network.tasks)
        step.forward_pass(tables_of(network), early, network.durations)
        assert early[:tasks] == forward(network)[:tasks], seed


def test_the_sums_for_plain_plans_equal_the_step_and_its_mirror():
    for seed in range(PLANS):
        plan, _ = mixed(seed, 0.6, (*PLAIN, "fractions", "progress"))
        times = times_of(plan)
        network, tables = times.network, tables_of(times.network)
        early, late, tasks = [0] * network.size, [0] * network.size, len(network.tasks)
        step.forward_pass(tables_of(whole_network_of(plan)), early, network.durations)
        assert early[:tasks] == forward(network)[:tasks]
        assert step.project_length(tables, step.project_end(tables, early, network.durations)) == times.finish
        assert step.project_end(tables, early, network.durations) == times.finish_moment
        for v in reversed(network.order):
            late[v] = step.latest_start(tables, v, late, network.durations, times.finish_moment)
        if not network.first_child_junctions:
            assert late[:tasks] == backward(network, times.last_starts, early)[:tasks]


def test_the_grid_gives_the_schedules_of_the_step(monkeypatch):
    plans = [mixed(seed, 0.5, PLAIN, n=12)[0] for seed in range(PLANS)]
    quick = [judge_of(plan, limits_of(plan, 2)) for plan in plans]
    assert sum(bool(judge.layout.grid.grain) for judge in quick) > PLANS / 2
    monkeypatch.setattr(layout, "_GRAINS_A_NODE", -1)
    for seed, (plan, on_grid) in enumerate(zip(plans, quick, strict=True)):
        rng, off_grid = random.Random(seed), judge_of(plan, limits_of(plan, 2))
        assert not off_grid.layout.grid.grain
        for _ in range(3):
            order = on_grid.in_order_of([rng.random() for _ in range(on_grid.network.size)])
            assert on_grid.schedule(order) == off_grid.schedule(order)


def test_a_seed_gives_the_same_alternatives_compiled_or_not_on_any_number_of_cores(monkeypatch):
    plans = [seeded_plan(40), *(mixed(seed, n=16)[0] for seed in range(PLANS // 10))]
    answers = []
    for mode, cores in (("never", 1), ("always", 1), ("always", 3)):
        monkeypatch.setenv("PERTPLAN_COMPILE", mode)
        monkeypatch.setattr("pertplan.solve.engine._cores", lambda cores=cores: cores)
        answers.append([pp.alternatives(plan, 3, crews=2, effort=200, seed=7).to_dict() for plan in plans])
    assert answers[0] == answers[1] == answers[2]


def test_times_too_large_for_64_bits_stay_interpreted(monkeypatch):
    monkeypatch.setenv("PERTPLAN_COMPILE", "always")
    plan = seeded_plan(30)
    huge = replace(
        plan, tasks=[replace(task, duration=900_000 + 1 / (n + 2)) for n, task in enumerate(plan.tasks)]
    )
    assert pp.alternatives(replace(huge, start="2027-03-01", unit="minutes"), 1, crews=1, effort=9)[
        0
    ].length == pytest.approx(sum(task.duration for task in huge.tasks))


def run_python(code, **variables):
    return subprocess.run(
        [sys.executable, "-c", code], env=os.environ | variables, capture_output=True, text=True, check=True
    )


def test_small_work_never_loads_the_compiler(tmp_path):
    code = f"""
import sys, pertplan as pp
plan = pp.read({str(SAMPLES / "house.xlsx")!r})
pp.schedule(plan).to_frame(), pp.write_report(plan, {str(tmp_path / "report.html")!r})
print("numba" in sys.modules)
"""
    assert run_python(code).stdout == "False\n"


def test_the_schedule_command_loads_no_other_analysis_and_no_other_reader():
    code = f"""
import sys
from pertplan.cli import main
try:
    main(["schedule", {str(SAMPLES / "house.xlsx")!r}])
finally:
    print(*sys.modules, file=sys.stderr)
"""
    loaded = set(run_python(code).stderr.split())
    assert "pertplan.analysis.schedule" in loaded
    assert loaded.isdisjoint(
        {"pertplan.solve", "pertplan.io.readers.vendors.xer", "pertplan.io.writers.mspdi"}
    )


SMALL_COMPILE = """
from pertplan.network.clock import work_by
from pertplan.solve.engine import Engine
engine = Engine(work_by, 10**9, 1)
print(engine.function(work_by)(engine.data([1, 10, 5, 0, 10, 0, 5, 0, 0, 5]), 0, 23))
"""


def test_a_compile_says_so_and_is_done_once(tmp_path):
    first, second = (run_python(SMALL_COMPILE, PERTPLAN_CACHE=str(tmp_path)) for _ in range(2))
    assert first.stdout == second.stdout == "13\n"
    assert "only once" in first.stderr and not second.stderr


def test_with_nowhere_to_keep_it_a_compile_still_works(tmp_path):
    (tmp_path / "file").touch()
    done = run_python(SMALL_COMPILE, PERTPLAN_CACHE=str(tmp_path / "file" / "cache"))
    assert done.stdout == "13\n" and "set PERTPLAN_CACHE" in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_stops_a_search_that_would_run_for_hours():
    code = """
import signal, pertplan as pp
from benchmarks.plans import seeded_plan
signal.signal(signal.SIGINT, signal.default_int_handler)
plan = seeded_plan(120)
pp.alternatives(plan, crews=9, effort=20_000)
print(flush=True)
pp.alternatives(plan, k=500, crews=9, effort=10**8)
"""
    with subprocess.Popen(
        [sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as child:
        child.stdout.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            child.wait(1)
        child.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in child.communicate(timeout=60)[1]

"""Huge arguments, failing disks and damaged files end in a clear error, and nothing is lost."""

import datetime as dt
import subprocess
import sys

import pytest

import pertplan as pp
from pertplan import Plan, Task
from tests.plans import codes, refusal

resource = pytest.importorskip("resource")

HUGE = """
import pertplan as pp
tasks = [pp.Task(id=f"{x}{n}", duration=1 + n % 3) for n in range(40) for x in "AB"]
plan = pp.Plan(tasks, [pp.Link(f"{x}{n}", f"{y}{n + 1}") for n in range(39) for x in "AB" for y in "AB"])
huge = 10**30
for ask in (
    lambda: pp.longest_paths(plan, huge),
    lambda: pp.shortest_paths(plan, huge),
    lambda: pp.alternatives(plan, huge, crews=1),
    lambda: pp.alternatives(plan, crews=1, effort=huge),
    lambda: pp.staffing(plan, effort=huge),
    lambda: pp.crew_covers(plan, huge),
    lambda: pp.simulate(plan, huge, spread="-10%/+10%"),
    lambda: pp.estimate_orders(plan, samples=huge),
    lambda: pp.scenarios(plan, grid={"A0": range(10**9)}),
):
    try:
        ask()
    except pp.PlanError as error:
        print(error.problems[0].code)
"""


def run_capped(limit, amount, *arguments, **options):
    def cap():
        resource.setrlimit(limit, (amount, amount))

    return subprocess.run(
        [sys.executable, *arguments], preexec_fn=cap, capture_output=True, text=True, timeout=120, **options
    )


def chain_file(folder, tasks):
    rows = "".join(f"T{n},1,T{n - 1}\n" for n in range(1, tasks))
    (folder / "plan.csv").write_text(f"ID,Duration,Predecessors\nT0,1,\n{rows}")
    return folder / "plan.csv"


def test_each_huge_argument_is_refused_within_a_cap_on_memory():
    assert run_capped(resource.RLIMIT_AS, 4 * 10**9, "-c", HUGE).stdout.split() == ["bad-argument"] * 9


def test_a_huge_k_still_asks_for_all_of_a_few():
    plan = Plan([Task(id=task, duration=1 + n) for n, task in enumerate("ABC")])
    assert (len(pp.longest_paths(plan, 10**30)), len(pp.alternatives(plan, 10**9, crews=1))) == (3, 6)
    assert len(pp.orders(plan).head(10**30)) == 6


@pytest.mark.parametrize("name", ["plan.csv", "symbolic.csv", "hard.csv"])
def test_the_file_that_a_plan_came_from_is_safe_after_a_change_of_directory(tmp_path, monkeypatch, name):
    file = chain_file(tmp_path, 3)
    (tmp_path / "symbolic.csv").symlink_to(file)
    (tmp_path / "hard.csv").hardlink_to(file)
    monkeypatch.chdir(tmp_path.parent)
    plan = pp.read(f"{tmp_path.name}/plan.csv").with_delay("T1", 1)
    monkeypatch.chdir(tmp_path)
    assert codes(refusal(pp.write, plan, name)) == ["overwrites-input"]


def test_text_that_grows_too_long_as_it_is_escaped_is_refused(tmp_path):
    plan = Plan([Task(id="A", duration=1, extra={"Notes": ("x" * 58 + "\r\n") * 520 + "end"})])
    assert codes(refusal(pp.write, plan, tmp_path / "plan.xlsx")) == ["too-large"]


@pytest.mark.parametrize("fields", [{"demand": {"a;b": 1}}, {"trade": "0"}, {"trade": "none"}])
def test_a_name_that_a_sheet_would_not_give_back_is_refused(tmp_path, fields):
    plan = Plan([Task(id="A", duration=1, **fields)])
    assert codes(refusal(pp.write, plan, tmp_path / "plan.csv")) == ["unwritable-name"]
    pp.write(plan, tmp_path / "plan.json")
    assert pp.read(tmp_path / "plan.json") == plan


@pytest.mark.parametrize("flags", [[], ["--live"]])
def test_a_full_disk_gives_a_message_and_no_traceback(tmp_path, flags):
    command = "-m", "pertplan", "convert", chain_file(tmp_path, 1_000), tmp_path / "plan.xlsx", *flags
    done = run_capped(resource.RLIMIT_FSIZE, 20_000, *command)
    assert done.returncode == 1 and "cannot-write" in done.stderr and "Traceback" not in done.stderr
    assert [file.name for file in tmp_path.iterdir()] == ["plan.csv"]


def test_a_closed_pipe_has_its_own_exit_code(tmp_path):
    command = [sys.executable, "-m", "pertplan", "schedule", chain_file(tmp_path, 3_000)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
        child.stdout.close()
        assert child.wait() == 141


def test_the_last_day_of_9999_can_be_a_deadline(tmp_path):
    plan = Plan([Task(id="A", duration=1, deadline=dt.date.max)], start="2027-03-01", deadline=dt.date.max)
    assert pp.schedule(plan).to_dict()["finish_date"] == dt.datetime(2027, 3, 1, 17)
    for name in ("plan.csv", "report.html"):
        (pp.write if name == "plan.csv" else pp.write_report)(plan, tmp_path / name)
    assert pp.read(tmp_path / "plan.csv") == plan

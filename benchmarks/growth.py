"""How time and memory grow with the plan, and how soon the command answers."""

import tempfile
from dataclasses import replace
from pathlib import Path

import pertplan as pp
from benchmarks.measure import ROOT, at_most, in_turns, peak_megabytes, python, report, seconds
from benchmarks.plans import write_rows, write_work_plan

SMALL, LARGE, MOST_GROWTH = 10_000, 100_000, 12
ANALYSES = {
    "`schedule`": lambda plan: pp.schedule(plan).critical,
    "100 `longest_paths`": lambda plan: pp.longest_paths(plan, 100),
    "100 `distinct_paths`": lambda plan: pp.distinct_paths(plan, 100),
    "`why`": lambda plan: pp.why(plan, plan.tasks[-1].id).sentences,
    "`sensitivity`": pp.sensitivity,
    "`pert`": lambda plan: pp.pert(plan, spread="-10%/+30%"),
    "`compare`": lambda plan: pp.compare(plan, plan.with_delay(plan.tasks[0].id, 30)).causes,
    "`crews`": pp.crews,
    "`simulate`, 1,000 runs": lambda plan: pp.simulate(plan, 1_000, spread="-10%/+30%"),
    "`check`": pp.check,
}
# A child's ru_maxrss starts from its parent's, so it reads its own high-water mark where Linux gives one.
MILLION = """
import re, resource, sys, pathlib, pertplan as pp
pp.schedule(pp.read(sys.argv[1])).critical
status = pathlib.Path("/proc/self/status")
if status.exists():
    print(int(re.search(r"VmHWM:\\s*(\\d+)", status.read_text())[1]) * 1024)
else:
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def run():
    with tempfile.TemporaryDirectory() as folder:
        paths = [write_rows(Path(folder, f"{size}.xlsx"), size) for size in (SMALL, LARGE)]
        _growth("`read`", pp.read, paths, lambda path: path)
        dated = [write_work_plan(Path(folder, f"dated-{size}.xlsx"), size) for size in (SMALL, LARGE)]
        _growth("`read` of a dated work plan", pp.read, dated, lambda path: path)
        _growth("`suggest_links` for it", pp.suggest_links, list(map(pp.read, dated)), replace)
        plans = list(map(pp.read, paths))
        for name, analysis in ANALYSES.items():
            _growth(name, analysis, plans, replace)
        _million(write_rows(Path(folder, "million.csv"), 1_000_000))
        ours, yardstick = in_turns(
            lambda: python(folder, "-m", "pertplan", "schedule", ROOT / "samples/house.xlsx"),
            lambda: python(folder, "-c", "import pandas"),
        )
    at_most('`pertplan schedule samples/house.xlsx`; `python -c "import pandas"`', ours, yardstick, 2)


def _growth(name, action, inputs, fresh):
    turns = [[seconds(action, lambda given=given: fresh(given), 1) for given in inputs] for _ in range(3)]
    times = list(map(min, zip(*turns, strict=True)))
    peaks = [peak_megabytes(action, fresh(given)) for given in inputs]
    time, memory = times[1] / times[0], peaks[1] / peaks[0]
    report(
        f"{name}, {LARGE:,} tasks; {SMALL:,} tasks",
        f"{time:.1f}× the time, {memory:.1f}× the memory",
        f"≤ {MOST_GROWTH}×",
        max(time, memory) <= MOST_GROWTH,
        f"{times[1]:.3g} s and {times[0]:.3g} s; {peaks[1]:.0f} MB and {peaks[0]:.1f} MB",
    )


def _million(path):
    printed = []
    time = seconds(lambda: printed.append(python(path.parent, "-c", MILLION, path)), repeats=1)
    gigabytes = int(printed[0]) / 1e9
    name = "`read` plus `schedule`, a CSV of 1,000,000 tasks"
    report(name, f"{gigabytes:.2f} GB", "< 4 GB", gigabytes < 4, f"{time:.3g} s")

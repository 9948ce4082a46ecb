"""How time and memory grow with the plan, and how soon the command answers."""

import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import pertplan as pp
from benchmarks.measure import ROOT, at_most, in_turns, peak_megabytes, report, seconds
from benchmarks.plans import write_rows

SMALL, LARGE, MOST_GROWTH = 10_000, 100_000, 15
ANALYSES = {
    "`schedule`": lambda plan: pp.schedule(plan).critical,
    "100 `longest_paths`": lambda plan: pp.longest_paths(plan, 100),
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
        plans = list(map(pp.read, paths))
        for name, analysis in ANALYSES.items():
            _growth(name, analysis, plans, replace)
        _million(write_rows(Path(folder, "million.csv"), 1_000_000))
        # Installing compiles a package to bytecode. A checkout may have none, so both sides are given a cache.
        cached = ("-E", "-X", f"pycache_prefix={folder}")
        ours, yardstick = in_turns(
            lambda: _python(*cached, "-m", "pertplan", "schedule", ROOT / "samples/house.xlsx"),
            lambda: _python(*cached, "-c", "import pandas"),
        )
    at_most('`pertplan schedule samples/house.xlsx`; `python -c "import pandas"`', ours, yardstick, 2)


def _growth(name, action, inputs, fresh):
    times = [seconds(action, lambda given=given: fresh(given)) for given in inputs]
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
    time = seconds(lambda: printed.append(_python("-c", MILLION, path)), repeats=1)
    gigabytes = int(printed[0]) / 1e9
    name = "`read` plus `schedule`, a CSV of 1,000,000 tasks"
    report(name, f"{gigabytes:.2f} GB", "< 4 GB", gigabytes < 4, f"{time:.3g} s")


def _python(*arguments):
    return subprocess.run([sys.executable, *arguments], check=True, capture_output=True).stdout

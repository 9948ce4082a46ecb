"""Timing, and the lines that the benchmarks print."""

import gc
import subprocess
import sys
import time
import tracemalloc
from pathlib import Path

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"


def seconds(action, setup=None, repeats=3):
    """Return the best of several runs. `setup` makes a fresh argument for each, outside the clock."""
    times = []
    for _ in range(repeats):
        arguments = [setup()] if setup else []
        gc.collect()
        start = time.perf_counter()
        action(*arguments)
        times.append(time.perf_counter() - start)
    return min(times)


def in_turns(ours, theirs, repeats=7):
    """Time two short actions turn and turn about, so that a slow spell of the machine falls on both."""
    turns = [(seconds(ours, repeats=1), seconds(theirs, repeats=1)) for _ in range(repeats)]
    return tuple(map(min, zip(*turns, strict=True)))


def peak_megabytes(action, *arguments):
    """Return the most memory that Python and numpy hold at once for a call, beyond what they held before."""
    tracemalloc.start()
    action(*arguments)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def python(cache, *arguments, folder=None):
    """Run Python as a command. Installing compiles a package to bytecode, so a checkout is given a cache too."""
    command = [sys.executable, "-E", "-X", f"pycache_prefix={cache}", *arguments]
    return subprocess.run(command, check=True, capture_output=True, cwd=folder or ROOT).stdout


def report(name, figure, target, met, detail=""):
    print(f"| {name} | {detail} | {figure} | {target} | {'met' if met else 'MISSED'} |", flush=True)


def faster(name, ours, theirs, at_least):
    ratio = theirs / ours
    report(
        name,
        f"{ratio:,.1f}× as fast",
        f"≥ {at_least}×",
        ratio >= at_least,
        f"{ours:.3g} s and {theirs:.3g} s",
    )


def at_most(name, ours, theirs, limit):
    ratio = ours / theirs
    report(name, f"{ratio:.2f}× as long", f"≤ {limit}×", ratio <= limit, f"{ours:.3g} s and {theirs:.3g} s")


def skipped(name):
    print(f"| {name} | skipped: the public data in ../shared is absent | | | |")

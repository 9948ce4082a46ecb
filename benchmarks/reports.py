"""The full report."""

import subprocess
import tempfile
import zipfile
from dataclasses import replace
from pathlib import Path

import pandas as pd

import pertplan as pp
from benchmarks.dates import HOTEL
from benchmarks.measure import ROOT, at_most, faster, in_turns, python, seconds, skipped
from benchmarks.plans import seeded_plan, write_rows

FIRST_RELEASE = "8a5b4a25903e03420e5adb8e84bf74dfb7b3a38c"


def run():
    _with_every_section()
    _hotel()


def _hotel():
    name = "The hotel's web report with `--spread=-10%/+30%`, as a whole command; release 0.1.0"
    if not HOTEL.exists():
        skipped(name)
        return
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "release.zip")
        subprocess.run(["git", "archive", "-o", archive, FIRST_RELEASE, "pertplan"], cwd=ROOT, check=True)
        zipfile.ZipFile(archive).extractall(folder)
        command = ("-m", "pertplan", "report", HOTEL, "--project", "2666", "--spread=-10%/+30%")
        command += ("-o", Path(folder, "hotel.html"))
        times = in_turns(lambda: python(folder, *command), lambda: python(folder, *command, folder=folder), 5)
    faster(name, *times, 2.5)


def _with_every_section():
    plan = seeded_plan(1_000)
    tasks = [
        replace(
            task,
            estimate=pp.Estimate(0.8 * task.duration, task.duration, 1.5 * task.duration),
            trade=f"Trade {n % 8}",
            demand={"crane": n % 2},
            crash_duration=task.duration // 2,
            crash_cost_per_unit=100 + n % 7 * 50,
        )
        for n, task in enumerate(plan.tasks)
    ]
    with tempfile.TemporaryDirectory() as folder:
        path = write_rows(Path(folder, "rows.xlsx"), 50_000)
        peer = seconds(lambda: pd.read_excel(path, engine="openpyxl"), repeats=2)
        for suffix in ("xlsx", "html"):
            ours = seconds(
                lambda fresh, suffix=suffix: pp.write_report(fresh, Path(folder, f"report.{suffix}")),
                lambda: replace(plan, tasks=tasks, resources={"crane": 4}),
                repeats=2,
            )
            at_most(
                f"The {suffix} report of 1,000 tasks, with every section; `pandas.read_excel` of 50,000 rows",
                ours,
                peer,
                3,
            )

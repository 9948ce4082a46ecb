"""The full report."""

import tempfile
from dataclasses import replace
from pathlib import Path

import pandas as pd

import pertplan as pp
from benchmarks.measure import at_most, seconds
from benchmarks.plans import seeded_plan, write_rows


def run():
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

"""Crew chains for speed, and alternatives for quality on PSPLIB."""

import csv
import time
from dataclasses import replace
from statistics import fmean

import pertplan as pp
from benchmarks.measure import SHARED, at_most, report, seconds, skipped
from benchmarks.plans import psplib_plan, seeded_plan


def run():
    plan = seeded_plan(100_000)
    ours = seconds(pp.crews, lambda: replace(plan))
    yardstick = seconds(lambda fresh: pp.schedule(fresh).critical, lambda: replace(plan))
    at_most("`crews`, 100,000 tasks; `schedule`", ours, yardstick, 10)
    for family, best_is, target in (("j30", "optimum", 0.25), ("j120", "best known", 3)):
        name = f"`alternatives` on PSPLIB {family}; the {best_is}"
        if not (SHARED / "psplib").exists():
            skipped(name)
            continue
        with (SHARED / "psplib/answers.tsv").open() as stream:
            rows = [
                row for row in csv.DictReader(stream, delimiter="\t") if row["file"].startswith(f"{family}/")
            ]
        gaps, times = zip(*map(_gap_and_time, rows), strict=True)
        detail = f"{len(rows)} instances, {fmean(times):.2g} s each, at most {max(times):.2g} s"
        report(name, f"{fmean(gaps):.2f}% longer", f"≤ {target}%", fmean(gaps) <= target, detail)


def _gap_and_time(row):
    plan, start = psplib_plan(SHARED / "psplib" / row["file"]), time.perf_counter()
    return 100 * (pp.alternatives(plan)[0].length / int(row["best_known"]) - 1), time.perf_counter() - start

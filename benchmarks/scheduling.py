"""The critical path and the k longest paths."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pmcontrols
from scipy.sparse import csr_array
from scipy.sparse.csgraph import yen

import pertplan as pp
from benchmarks.measure import at_most, faster, in_turns, seconds
from benchmarks.plans import activities, seeded_plan


def run():
    rows = activities(100_000)
    frame = pd.DataFrame(rows)
    plan = pp.from_frame(frame)
    assert pp.schedule(plan).length == pmcontrols.cpm(rows).stats["project_duration"]
    ours, peer = in_turns(lambda: pp.schedule(pp.from_frame(frame)).critical, lambda: pmcontrols.cpm(rows))
    faster("`from_frame` plus `schedule`, 100,000 tasks; `pmcontrols.cpm`", ours, peer, 3)
    ours = seconds(lambda fresh: pp.schedule(fresh).critical, lambda: replace(plan))
    faster("`schedule` of a fresh plan, 100,000 tasks; `pmcontrols.cpm`", ours, peer, 5)
    _k_longest()
    _distinct()


def _distinct():
    plan = seeded_plan(100_000)
    ours = seconds(lambda fresh: pp.distinct_paths(fresh, 100), lambda: replace(plan))
    longest = seconds(lambda fresh: pp.longest_paths(fresh, 100), lambda: replace(plan))
    at_most("100 `distinct_paths`, 100,000 tasks; 100 `longest_paths`", ours, longest, 1)


def _k_longest(size=10_000, k=1_000):
    plan = seeded_plan(size)
    matrix, length = _slack_matrix(plan)
    found = []
    peer = seconds(lambda: found.extend(yen(matrix, size, size + 1, k)), repeats=1)
    assert np.allclose(
        [path.length for path in pp.longest_paths(plan, k)], length - np.array(found), atol=0.01
    )
    ours = seconds(lambda fresh: pp.longest_paths(fresh, k), lambda: replace(plan))
    faster("1,000 longest paths, 10,000 tasks; `scipy.sparse.csgraph.yen`", ours, peer, 50)


def _slack_matrix(plan):
    """Yen's method is at its fastest with no negative weight, so it is handed the link slacks for free."""
    times, size = pp.schedule(plan), len(plan.tasks)
    number = {task.id: n for n, task in enumerate(plan.tasks)}
    arcs = [
        (number[a], number[b], times[b].early_start - times[a].early_finish)
        for a, b in ((link.predecessor, link.successor) for link in plan.links)
    ]
    firsts, lasts = (
        number.keys() - {link.successor for link in plan.links},
        number.keys() - {link.predecessor for link in plan.links},
    )
    arcs += [(size, number[task], 0) for task in firsts]
    arcs += [(number[task], size + 1, times.length - times[task].early_finish) for task in lasts]
    tails, heads, slacks = np.array(arcs).T
    ends = tails.astype(np.int32), heads.astype(np.int32)
    return csr_array((slacks + 1e-9, ends), shape=(size + 2, size + 2)), times.length

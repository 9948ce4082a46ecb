"""A length that no schedule under the limits can beat."""

from collections.abc import Sequence
from itertools import accumulate

from pertplan.analysis.levelling.limits import Limit
from pertplan.network import Times


def lower_bound(times: Times, limits: Sequence[Limit]) -> int:
    """Return the critical path's length, or more where some work cannot fit through its capacity in that.

    Tasks that cannot start before some time still need their work over the capacity after it, and
    then the shortest time that must follow any of them; and likewise from the other end. Tasks that
    each take over half of a capacity must run one at a time.
    """
    network = times.network
    durations, heads = network.durations, times.early
    tails = [times.finish - start - duration for start, duration in zip(times.late, durations, strict=True)]
    halves = [
        Limit(1, {v: 1 for v, need in needs.items() if 2 * need > capacity}) for capacity, needs in limits
    ]
    bound = times.finish
    for capacity, needs in (*limits, *halves):
        for near, far in ((heads, tails), (tails, heads)):
            nodes = sorted(needs, key=near.__getitem__, reverse=True)
            works = accumulate(needs[v] * durations[v] for v in nodes)
            rests = accumulate(map(far.__getitem__, nodes), min)
            for v, work, rest in zip(nodes, works, rests, strict=True):
                bound = max(bound, near[v] - (-work // capacity) + rest)
    return bound

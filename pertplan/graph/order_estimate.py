"""About how many topological orders there are, where they are too many to count."""

import random
from math import log10, sqrt
from statistics import fmean, stdev
from typing import NamedTuple

from pertplan.graph.closure import reach_masks
from pertplan.graph.digraph import Digraph
from pertplan.graph.errors import check_count
from pertplan.graph.sorting import sorted_numbers

_LARGEST_WEIGHED = 2_000
_DEFAULT_WORK = 500_000


class OrderEstimate(NamedTuple):
    """A count's logarithm, with the standard error as a share of the count.

    An error near 1 means that one sample outweighed the rest, and the count is likely too low.
    """

    log10: float
    relative_error: float
    samples: int


def estimate_orders(g: Digraph, samples: int | None = None, seed: int = 0) -> OrderEstimate:
    """Estimate the number of topological orders without bias (Knuth 1975).

    Each sample builds one order at random, and counts as the inverse of its chance. A node is drawn
    in proportion to the nodes that it precedes, which is exact for a forest. By default the samples
    are as many as take a second or so.

    >>> round(10 ** estimate_orders(Digraph(nodes="abcd")).log10)
    24
    """
    samples = (
        max(2, min(10_000, _DEFAULT_WORK // (1 + len(g) + len(g.tails)))) if samples is None else samples
    )
    check_count("samples", samples, 2)
    sorted_numbers(g)
    weights = [mask.bit_count() + 1 for mask in reach_masks(g)] if len(g) <= _LARGEST_WEIGHED else None
    rng = random.Random(seed)
    logs = [_one_order(g, weights, rng) for _ in range(samples)]
    top = max(logs)
    shares = [10 ** (value - top) for value in logs]
    return OrderEstimate(top + log10(fmean(shares)), stdev(shares) / fmean(shares) / sqrt(samples), samples)


def _one_order(g: Digraph, weights: list[int] | None, rng: random.Random) -> float:
    waiting = list(map(len, g.arcs_in))
    ready = [v for v, count in enumerate(waiting) if not count]
    total = 0.0
    while ready:
        if weights:
            chances = [weights[v] for v in ready]
            [pick] = rng.choices(range(len(ready)), chances)
            total += log10(sum(chances) / chances[pick])
        else:
            pick = rng.randrange(len(ready))
            total += log10(len(ready))
        ready[pick], ready[-1] = ready[-1], ready[pick]
        for a in g.arcs_out[ready.pop()]:
            waiting[g.heads[a]] -= 1
            if not waiting[g.heads[a]]:
                ready.append(g.heads[a])
    return total

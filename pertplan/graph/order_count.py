"""How many topological orders there are. The problem is #P-complete, so the exact count has a budget."""

from collections.abc import Iterable, Iterator
from math import comb, prod

from pertplan.graph.closure import reach_masks
from pertplan.graph.components import connected_component_numbers
from pertplan.graph.digraph import Digraph
from pertplan.graph.errors import GraphError, check_count
from pertplan.graph.sorting import sorted_numbers

DEFAULT_BUDGET = 300_000

_LARGEST_TANGLE = 10_000  # nodes in a part that does not split; its sets take n² bits


class BudgetError(GraphError):
    """The exact answer would take more work than was allowed."""


def count_orders(g: Digraph, budget: int = DEFAULT_BUDGET) -> int:
    """Count the topological orders exactly, or raise `BudgetError` after `budget` steps.

    Independent parts interleave freely and consecutive parts multiply. What does not split is
    counted by dynamic programming over the sets of nodes still to place, which split in their turn.
    A step is one node taken from one such set; the default is a second or two.

    >>> count_orders(Digraph([(1, 3), (2, 1), (2, 4), (4, 3), (4, 5)]))
    5
    """
    check_count("budget", budget, 1)
    left = _Budget(budget + len(g))
    factors, todo = [], [g.with_nodes(sorted_numbers(g))]
    while todo:
        part = todo.pop()
        left.spend(len(part) // 10)
        pieces: list[list[int]] = connected_component_numbers(part)
        factors.append(_interleavings(map(len, pieces)))
        if len(pieces) == 1:
            pieces = _consecutive_parts(part)
        if len(pieces) == 1:
            factors.append(_count_by_sets(part, left))
        else:
            todo += [part.with_nodes(piece) for piece in pieces if len(piece) > 1]
    return prod(factors)


class _Budget:
    def __init__(self, steps: int) -> None:
        self.steps = steps

    def spend(self, steps: float) -> None:
        if steps > self.steps:
            raise BudgetError(
                "There are too many orders to count exactly. Raise the budget, or use estimate_orders."
            )
        self.steps -= int(steps)


def _interleavings(sizes: Iterable[int]) -> int:
    total, factors = 0, [1]
    for size in sizes:
        total += size
        factors.append(comb(total, size))
    while len(factors) > 1:  # multiplying in pairs keeps huge products from taking quadratic time
        factors = [prod(factors[n : n + 2]) for n in range(0, len(factors), 2)]
    return factors[0]


def _consecutive_parts(g: Digraph) -> list[list[int]]:
    """Cut a sorted digraph wherever all before the cut precedes all after it, in O(n + m).

    That is so when each last node of the one side has an arc to each first node of the other.
    """
    after = [{g.heads[a] for a in arcs} for arcs in g.arcs_out]
    before = [{g.tails[a] for a in arcs} for arcs in g.arcs_in]
    waiting = list(map(len, before))
    lasts: set[int] = set()
    firsts = {v for v in range(len(g)) if not waiting[v]}
    joined = 0
    parts: list[list[int]] = [[]]
    for v in range(len(g)):
        firsts.remove(v)
        for u in before[v] & lasts:
            joined -= 1 + len(after[u] & firsts)
            lasts.remove(u)
        lasts.add(v)
        for w in after[v]:
            waiting[w] -= 1
            if not waiting[w]:
                firsts.add(w)
                joined += len(before[w] & lasts)
        parts[-1].append(v)
        if firsts and joined == len(lasts) * len(firsts):
            parts.append([])
    return parts


def _count_by_sets(g: Digraph, budget: _Budget) -> int:
    """Count the orders of a sorted digraph. A set of nodes is a bit mask."""
    budget.spend(0 if len(g) <= _LARGEST_TANGLE else float("inf"))
    below, above = reach_masks(g), reach_masks(g.reversed())
    related = [down | up | 1 << v for v, (down, up) in enumerate(zip(below, above, strict=True))]
    everything = (1 << len(g)) - 1
    counts = {0: 1}
    todo: list[tuple[int, list[int], bool]] = [(everything, [], False)]
    while todo:
        nodes, smaller, is_split = todo.pop()
        if smaller:
            found = [counts[subset] for subset in smaller]
            counts[nodes] = (
                prod(found) * _interleavings(map(int.bit_count, smaller)) if is_split else sum(found)
            )
        elif nodes not in counts:
            parts = list(_independent_parts(nodes, related))
            smaller = parts if len(parts) > 1 else [nodes ^ first for first in _first_nodes(nodes, below)]
            budget.spend(len(smaller))
            todo.append((nodes, smaller, len(parts) > 1))
            todo += [(subset, [], False) for subset in smaller if subset not in counts]
    return counts[everything]


def _first_nodes(nodes: int, below: list[int]) -> Iterator[int]:
    while nodes:
        lowest = nodes & -nodes
        yield lowest
        nodes &= ~(lowest | below[lowest.bit_length() - 1])


def _independent_parts(nodes: int, related: list[int]) -> Iterator[int]:
    while nodes:
        part, done = nodes & -nodes, 0
        while part != nodes and (fresh := part ^ done):
            # A part's first and last nodes are related to the most others.
            first, last = (fresh & -fresh).bit_length() - 1, fresh.bit_length() - 1
            done |= 1 << first | 1 << last
            part |= (related[first] | related[last]) & nodes
        yield part
        nodes ^= part

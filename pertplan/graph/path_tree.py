"""The best path from every node to one target."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import inf

from pertplan.graph.digraph import Digraph, Node, Path
from pertplan.graph.sorting import sorted_numbers

NO_ARC = -1


@dataclass(frozen=True)
class PathTree:
    """Each node's first arc on its best path to `target`. Nodes and arcs are numbers.

    A longest path is a shortest one with the signs turned, so `signed` and `cost` hold signed
    weights and sums; `cost` is infinite where the target is out of reach. In `order` each node comes
    before the next on its path.
    """

    labels: list[Node]
    heads: list[int]
    weights: list[float]
    arcs_out: list[list[int]]
    signed: list[float]
    target: int
    order: Sequence[int]
    cost: list[float]
    first_arc: list[int]

    def reaches(self, v: int) -> bool:
        return self.cost[v] != inf

    def path(self, source: int, detours: Iterable[tuple[int, int]] = ()) -> Path:
        """Follow the tree from `source`, but leave it by each (node, arc) of `detours` in turn."""
        first_arc, heads = self.first_arc, self.heads
        arcs, v = [], source
        for turn, detour in (*detours, (self.target, NO_ARC)):
            while v != turn:
                arcs.append(a := first_arc[v])
                v = heads[a]
            if detour != NO_ARC:
                arcs.append(detour)
                v = heads[detour]
        nodes = map(self.labels.__getitem__, map(heads.__getitem__, arcs))
        return Path((self.labels[source], *nodes), sum(map(self.weights.__getitem__, arcs)))


def acyclic_tree(g: Digraph, target: int, longest: bool) -> PathTree:
    """Build the tree of an acyclic digraph in one sweep, O(n + m) (thesis, 4.3)."""
    order, heads, arcs_out = sorted_numbers(g), g.heads, g.arcs_out
    signed = [-weight for weight in g.weights] if longest else g.weights
    cost: list[float] = [inf] * len(g)
    first_arc = [NO_ARC] * len(g)
    cost[target] = 0
    for v in reversed(order):
        for a in arcs_out[v]:
            onward = cost[heads[a]]
            if onward != inf and (total := signed[a] + onward) < cost[v]:
                cost[v], first_arc[v] = total, a
    return PathTree(g.labels, heads, g.weights, arcs_out, signed, target, order, cost, first_arc)


def passing_through(g: Digraph, source: Node, target: Node, through: Iterable[Node]) -> Digraph:
    """Keep only the arcs that a path needs if it must visit every node of `through`, in O(n + m).

    In topological order, a path misses a node exactly when one of its arcs jumps over it.
    """
    required = {g.number(node) for node in through}
    if not required:
        return g
    order = sorted_numbers(g)
    passed = [0] * len(g)
    for v, count in zip(order, accumulate(int(v in required) for v in order), strict=True):
        passed[v] = count
    first, last = g.number(source), g.number(target)
    if passed[first] != (first in required) or passed[last] != len(required):
        return Digraph.numbered(g.labels, [], [])
    arcs = enumerate(zip(g.tails, g.heads, strict=True))
    return g.with_arcs([a for a, (v, w) in arcs if passed[w] - passed[v] == (w in required)])

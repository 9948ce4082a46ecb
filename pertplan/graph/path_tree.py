"""The best path from every node of an acyclic digraph to one target."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import inf

from pertplan.graph.digraph import Digraph, Node, Path
from pertplan.graph.sorting import sorted_numbers

NO_ARC = -1


class PathTree:
    """Each node's first arc on its best path to `target`, found in O(n + m).

    A longest path is a shortest one with the signs turned, so `cost` holds signed sums, and is
    infinite where the target is out of reach. Nodes and arcs are numbers.
    """

    def __init__(self, g: Digraph, target: int, longest: bool, order: Sequence[int] | None = None) -> None:
        self.labels, self.heads, self.weights, self.arcs_out = g.labels, g.heads, g.weights, g.arcs_out
        self.target = target
        self.order = sorted_numbers(g) if order is None else order
        self.signed = [-weight for weight in g.weights] if longest else g.weights
        self.cost: list[float] = [inf] * len(g)
        self.first_arc = [NO_ARC] * len(g)
        cost, first_arc, heads, signed = self.cost, self.first_arc, self.heads, self.signed
        cost[target] = 0
        for v in reversed(self.order):
            for a in self.arcs_out[v]:
                onward = cost[heads[a]]
                if onward != inf and (total := signed[a] + onward) < cost[v]:
                    cost[v], first_arc[v] = total, a

    def reaches(self, v: int) -> bool:
        return self.cost[v] != inf

    def path(self, source: int, detours: Iterable[tuple[int, int]] = ()) -> Path:
        """Follow the tree from `source`, but leave it by each (node, arc) of `detours`."""
        leave_by, first_arc, heads = dict(detours), self.first_arc, self.heads
        nodes, arcs = [source], []
        v = source
        while v != self.target:
            a = leave_by[v] if v in leave_by else first_arc[v]
            v = heads[a]
            arcs.append(a)
            nodes.append(v)
        return Path(tuple(map(self.labels.__getitem__, nodes)), sum(map(self.weights.__getitem__, arcs)))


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

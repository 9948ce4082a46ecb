"""The best path from every node to one target."""

from collections.abc import Iterable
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
    weights and sums; `cost` is infinite where the target is out of reach.
    """

    labels: list[Node]
    heads: list[int]
    weights: list[float]
    arcs_out: list[list[int]]
    signed: list[float]
    target: int
    cost: list[float]
    first_arc: list[int]

    def reaches(self, v: int) -> bool:
        return self.cost[v] != inf

    def path(self, source: int) -> Path:
        return Trunk(self, source).path()


class Trunk:
    """The tree's path from one source, laid out flat.

    Every other path from there runs along it for most of the way, and copies that part in slices.
    `steps` maps each of its nodes to the number of arcs before it.
    """

    def __init__(self, tree: PathTree, source: int) -> None:
        self._tree, self._source = tree, source
        self.steps, self._labels, self._weights = {source: 0}, list[Node](), list[float]()
        v = source
        while v != tree.target:
            v = tree.heads[a := tree.first_arc[v]]
            self.steps[v] = len(self.steps)
            self._labels.append(tree.labels[v])
            self._weights.append(tree.weights[a])

    def path(self, detours: Iterable[tuple[int, int]] = ()) -> Path:
        """Follow the tree from the source, but leave it by each (node, arc) of `detours` in turn."""
        tree, steps, v = self._tree, self.steps, self._source
        labels, weights = [tree.labels[v]], list[float]()

        def take(a: int) -> int:
            labels.append(tree.labels[tree.heads[a]])
            weights.append(tree.weights[a])
            return tree.heads[a]

        for turn, detour in (*detours, (tree.target, NO_ARC)):
            while v != turn and v not in steps:
                v = take(tree.first_arc[v])
            if v != turn:
                labels += self._labels[steps[v] : steps[turn]]
                weights += self._weights[steps[v] : steps[turn]]
            if detour != NO_ARC:
                v = take(detour)
        return Path(tuple(labels), sum(weights))


def acyclic_tree(g: Digraph, target: int, longest: bool) -> PathTree:
    """Build the tree of an acyclic digraph in one sweep, O(n + m) (thesis, 4.3)."""
    heads, arcs_out = g.heads, g.arcs_out
    signed = [-weight for weight in g.weights] if longest else g.weights
    cost: list[float] = [inf] * len(g)
    first_arc = [NO_ARC] * len(g)
    cost[target] = 0
    for v in reversed(sorted_numbers(g)):
        for a in arcs_out[v]:
            onward = cost[heads[a]]
            if onward != inf and (total := signed[a] + onward) < cost[v]:
                cost[v], first_arc[v] = total, a
    return PathTree(g.labels, heads, g.weights, arcs_out, signed, target, cost, first_arc)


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

"""Shortest distances in digraphs that may have cycles and negative weights."""

from collections import deque
from collections.abc import Container, Sequence
from heapq import heappop, heappush
from math import inf

from pertplan.graph.digraph import Digraph, rounding
from pertplan.graph.errors import NegativeCycleError
from pertplan.graph.path_tree import NO_ARC, PathTree
from pertplan.graph.search import search_tree


def potentials(g: Digraph) -> list[float]:
    """Return a height for each node such that no arc weighs less than its tail's less its head's.

    They let Dijkstra's method run on negative weights (Johnson 1977). This is the method of Bellman
    and Ford, O(nm), and it raises `NegativeCycleError` where no such heights exist.
    """
    height: list[float] = [0] * len(g)
    first_arc = [NO_ARC] * len(g)
    queue = deque({head: 0 for head, weight in zip(g.heads, g.weights, strict=True) if weight < 0})
    queued, changes = set(queue), 0
    while queue:
        w = queue.popleft()
        queued.remove(w)
        for a in g.arcs_in[w]:
            v, total = g.tails[a], g.weights[a] + height[w]
            # A cycle of 0.1, 0.2 and -0.3 is not negative, whatever rounding makes of it.
            noise = rounding((g.weights[a], height[w]))
            if total < height[v] - noise:
                height[v], first_arc[v] = total, a
                changes += 1
                if changes % len(g) == 0:
                    _refuse_cycle(g, first_arc)
                if v not in queued:
                    queued.add(v)
                    queue.append(v)
    return height


def dijkstra_tree(
    g: Digraph, target: int, height: Sequence[float], avoiding: Container[int] = ()
) -> PathTree:
    """Build the tree of shortest paths to `target` that pass through none of `avoiding`, in O(m log n)."""
    tails, weights, arcs_in = g.tails, g.weights, g.arcs_in
    cost: list[float] = [inf] * len(g)
    first_arc = [NO_ARC] * len(g)
    cost[target] = 0
    settled: set[int] = set()
    heap = [(-height[target], target)]
    while heap:
        _, w = heappop(heap)
        if w in settled:
            continue
        settled.add(w)
        for a in arcs_in[w]:
            v, total = tails[a], weights[a] + cost[w]
            if total < cost[v] and v not in settled and v not in avoiding:
                cost[v], first_arc[v] = total, a
                heappush(heap, (total - height[v], v))
    return PathTree(g.labels, g.heads, weights, g.arcs_out, weights, target, cost, first_arc)


def cyclic_tree(g: Digraph, target: int) -> PathTree:
    """Build the tree of shortest paths to `target`. Only a negative cycle that reaches it is an error."""
    reaching = search_tree(g.reversed(), target)
    g = g.with_arcs([a for a, head in enumerate(g.heads) if head in reaching])
    return dijkstra_tree(g, target, potentials(g))


def _refuse_cycle(g: Digraph, first_arc: list[int]) -> None:
    """A cycle among the arcs that last lowered each height is a negative one."""
    visited_from = [-1] * len(g)
    for start in range(len(g)):
        v, trail = start, []
        while visited_from[v] < 0 and first_arc[v] != NO_ARC:
            visited_from[v] = start
            trail.append(v)
            v = g.heads[first_arc[v]]
        if visited_from[v] == start:
            raise NegativeCycleError([g.labels[w] for w in trail[trail.index(v) :]])

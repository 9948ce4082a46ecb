"""A bipartite matching that can be changed along alternating cycles, keeping its size."""

from __future__ import annotations

from copy import copy
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

from pertplan.graph.digraph import Arc, Digraph
from pertplan.graph.errors import GraphError


class Matching(NamedTuple):
    """Arcs that share no node, and the sum of their weights."""

    arcs: tuple[Arc, ...]
    cost: float


class Route(NamedTuple):
    """A cheapest alternating path: its reduced cost, its arcs, and the distances settled on the way."""

    reduced: float
    arcs: list[int]
    settled: dict[int, float]


class Alternating:
    """The matching is a flow from a source, joined to every left node, to a sink, joined to every right.

    Two matchings of one size then differ by cycles alone, so one method serves perfect, maximum and
    size-k matchings. A used arc is travelled backwards, and a locked one not at all. `height` keeps
    the reduced cost of every arc that may be travelled at 0 or more.
    """

    def __init__(self, g: Digraph) -> None:
        left, right = dict.fromkeys(g.tails), dict.fromkeys(g.heads)
        if both := [g.labels[v] for v in left if v in right]:
            raise GraphError(
                f"Arcs must run from one side to the other, but {both[0]!r} has them both in and out."
            )
        self.g, self.own_arcs = g.with_arcs(range(len(g.tails))), range(len(g.tails))
        self.source, self.sink = len(g), len(g) + 1
        self.tails = [*g.tails, *[self.source] * len(left), *right]
        self.heads = [*g.heads, *left, *[self.sink] * len(right)]
        self.weights = [*g.weights, *[0] * (len(left) + len(right))]
        self.used, self.locked = bytearray(len(self.tails)), bytearray(len(self.tails))
        lowest = min(g.weights, default=0)
        self.height: list[float] = [*(lowest if v in right else 0 for v in range(len(g))), 0, lowest]
        self.cost: float = 0
        self._touching: list[list[int]] = [[] for _ in self.height]
        for a, (tail, head) in enumerate(zip(self.tails, self.heads, strict=True)):
            self._touching[tail].append(a)
            self._touching[head].append(a)

    def copy(self) -> Alternating:
        other = copy(self)
        other.used, other.locked, other.height = self.used.copy(), self.locked.copy(), self.height.copy()
        return other

    def matching(self) -> Matching:
        arcs = tuple(self.g.arc(a) for a in self.own_arcs if self.used[a])
        return Matching(arcs, sum(arc.weight for arc in arcs))

    def free_arcs(self) -> list[int]:
        """Return the matched arcs that are not locked."""
        return [a for a in self.own_arcs if self.used[a] and not self.locked[a]]

    def ends(self, a: int) -> tuple[int, int]:
        """Return where an arc is travelled from and to."""
        return (self.heads[a], self.tails[a]) if self.used[a] else (self.tails[a], self.heads[a])

    def reduced(self, a: int) -> float:
        forward = self.weights[a] + self.height[self.tails[a]] - self.height[self.heads[a]]
        return -forward if self.used[a] else forward

    def flip(self, arcs: list[int]) -> None:
        for a in arcs:
            self.cost += -self.weights[a] if self.used[a] else self.weights[a]
            self.used[a] ^= 1

    def use(self, a: int) -> None:
        """Match an arc whose ends are both free."""
        self.flip([a, self._touching[self.tails[a]][-1], self._touching[self.heads[a]][-1]])

    def grow(self) -> None:
        """Add one arc, so that a cheapest matching stays the cheapest of its size."""
        route = self._route(self.source, self.sink, inf, -1)
        assert route
        self._raise(route.settled, route.reduced)
        self.flip(route.arcs)

    def way_round(self, a: int, below: float = inf) -> Route | None:
        """Find the path that closes the cheapest cycle through an arc, if that adds less than `below`."""
        start, end = self.ends(a)
        route = self._route(end, start, below - self.reduced(a) if below != inf else inf, a)
        return route if route and route.arcs else None

    def exchange(self, a: int, route: Route) -> None:
        """Flip an arc and the way round it, and lock the arc."""
        self._raise(route.settled, route.reduced)
        self.flip([a, *route.arcs])
        self.locked[a] = True

    def release(self, a: int) -> None:
        """Unlock an arc, and flip it if that makes the matching cheaper."""
        self.locked[a] = False
        if (gain := -self.reduced(a)) > 0:
            start, end = self.ends(a)
            route = self._route(end, start, gain, a)
            assert route
            self._raise(route.settled, route.reduced)
            self.flip([a, *route.arcs] if route.arcs else [])

    def _raise(self, settled: dict[int, float], reach: float) -> None:
        for v, distance in settled.items():
            self.height[v] += distance - reach

    def _route(self, start: int, end: int, below: float, without: int) -> Route | None:
        """Run Dijkstra's method. If `end` is not nearer than a finite `below`, the route has no arcs."""
        tails, heads, weights, used, locked, height = (
            self.tails,
            self.heads,
            self.weights,
            self.used,
            self.locked,
            self.height,
        )
        settled: dict[int, float] = {}
        best: dict[int, float] = {start: 0}
        came_by: dict[int, int] = {}
        heap: list[tuple[float, int]] = [(0, -start)] if below > 0 else []
        while heap:
            distance, v = heappop(heap)
            v = -v
            if v == end:
                arcs = []
                while v != start:
                    arcs.append(came_by[v])
                    v = self.ends(came_by[v])[0]
                return Route(distance, arcs, settled)
            if v in settled:
                continue
            settled[v] = distance
            base = distance + height[v]
            for a in self._touching[v]:
                if (heads[a] == v) == used[a] and not locked[a] and a != without:
                    w, weight = (tails[a], -weights[a]) if used[a] else (heads[a], weights[a])
                    if (total := base + weight - height[w]) < best.get(w, below) and w not in settled:
                        best[w], came_by[w] = total, a
                        heappush(heap, (total, -w))
        return None if below == inf else Route(below, [], settled)

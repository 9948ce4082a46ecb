"""The paths between two nodes of an acyclic digraph, best first."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import islice
from math import inf
from operator import itemgetter

from pertplan.graph.digraph import Digraph, Node, Path
from pertplan.graph.path_tree import PathTree, Trunk, acyclic_tree, passing_through
from pertplan.graph.sorting import sorted_numbers


def ranked_paths(
    g: Digraph, source: Node, target: Node, longest: bool = False, *, through: Iterable[Node] = ()
) -> Iterator[Path]:
    """Yield every path from `source` to `target`, shortest (or longest) first.

    The reduced-cost method of Sedeño-Noda: O(m log m) to start, then O(n + log k) for the k-th path
    where degrees are bounded, in O(k + m) space. Equal paths come in a stable order. Parallel arcs
    give a path each. `through` keeps the paths that visit all of those nodes.

    >>> g = Digraph([("a", "b", 2), ("b", "c", 1), ("a", "c", 5)])
    >>> [(path.nodes, path.length) for path in ranked_paths(g, "a", "c")]
    [(('a', 'b', 'c'), 3), (('a', 'c'), 5)]
    """
    first, last, through = g.number(source), g.number(target), tuple(through)
    tree = acyclic_tree(passing_through(g, source, target, through), last, longest)
    if first == last and any(node != source for node in through):
        return iter(())
    return Ranking(tree).paths_from(first)


def count_paths(g: Digraph, source: Node, target: Node, *, through: Iterable[Node] = ()) -> int:
    """Count the paths that `ranked_paths` would yield, exactly, in O(n + m) additions.

    >>> count_paths(Digraph([("a", "b"), ("b", "c"), ("a", "c")]), "a", "c")
    2
    """
    first, last, through = g.number(source), g.number(target), tuple(through)
    g = passing_through(g, source, target, through)
    ways = {first: 1}
    for v in sorted_numbers(g):
        if v == last:
            break
        # Counts can run to thousands of digits, so each is dropped once it has been passed on.
        if count := ways.pop(v, 0):
            for a in g.arcs_out[v]:
                ways[g.heads[a]] = ways.get(g.heads[a], 0) + count
    return 0 if first == last and any(node != source for node in through) else ways.get(last, 0)


class Ranking:
    """The detours from a path tree, sorted by reduced cost: what taking each one adds to a path.

    A path is its parent path with one more detour, taken after the parent's last. So it is stored
    in constant space, and has only two candidates to offer: its cheapest child, and its next sibling.
    Nothing here needs the digraph to be acyclic; where it is not, the paths are walks.
    """

    def __init__(self, tree: PathTree) -> None:
        self._tree = tree
        cost, heads, signed, first_arc = tree.cost, tree.heads, tree.signed, tree.first_arc
        self._detours = [
            (signed[a] + onward - cost[v], v, a)
            for v, arcs in enumerate(tree.arcs_out)
            if len(arcs) > 1 or v == tree.target
            for a in arcs
            if a != first_arc[v] and (onward := cost[heads[a]]) != inf
        ]
        self._detours.sort(key=itemgetter(0))
        self._ranks_at: dict[int, list[int]] = {}
        for rank, (_, v, _) in enumerate(self._detours):
            self._ranks_at.setdefault(v, []).append(rank)

    def paths_from(self, source: int) -> Iterator[Path]:
        tree, detours = self._tree, self._detours
        if not tree.reaches(source):
            return
        trunk = Trunk(tree, source)
        yield trunk.path()
        on_trunk = sorted(
            (rank, step) for v, step in trunk.steps.items() for rank in self._ranks_at.get(v, ())
        )
        # Each path so far: its added cost, its parent, its last detour, and the node that this leads to.
        found: list[tuple[float, int, int, int]] = [(0, 0, 0, source)]
        candidates: list[tuple[float, int, int]] = []

        def offer(parent: int, after: int) -> None:
            added, _, _, start = found[parent]
            rank = self._next_detour(start, after, trunk, on_trunk)
            if rank < len(detours):
                heappush(candidates, (added + detours[rank][0], parent, rank))

        offer(0, -1)
        while candidates:
            added, parent, rank = heappop(candidates)
            found.append((added, parent, rank, tree.heads[detours[rank][2]]))
            taken, step = [], len(found) - 1
            while step:
                _, step, used, _ = found[step]
                taken.append(detours[used][1:])
            yield trunk.path(reversed(taken))
            offer(parent, rank)
            offer(len(found) - 1, -1)

    def _next_detour(self, v: int, after: int, trunk: Trunk, on_trunk: list[tuple[int, int]]) -> int:
        """Return the lowest rank above `after` among the detours on the tree path from `v`.

        `on_trunk` holds the rank and the step of each detour from the trunk, in order.
        """
        lowest = len(self._detours)
        while v not in trunk.steps:
            ranks = self._ranks_at.get(v)
            if ranks and ranks[-1] > after:
                lowest = min(lowest, ranks[bisect_right(ranks, after)])
            v = self._tree.heads[self._tree.first_arc[v]]
        for rank, step in islice(on_trunk, bisect_right(on_trunk, (after, inf)), None):
            if rank > lowest or step >= trunk.steps[v]:
                return min(lowest, rank)
        return lowest

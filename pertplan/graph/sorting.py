"""One topological order, and the levels of an acyclic digraph."""

from collections.abc import Sequence
from operator import lt

from pertplan.graph.digraph import Digraph, Node
from pertplan.graph.errors import CycleError


def topological_sort(g: Digraph) -> tuple[Node, ...]:
    """Return the nodes so that every arc points forward, in O(n + m) (Kahn 1962).

    Nodes that are already in such an order keep it. A cycle raises `CycleError`.

    >>> topological_sort(Digraph([("b", "c"), ("a", "b")]))
    ('a', 'b', 'c')
    """
    return tuple(g.labels[v] for v in sorted_numbers(g))


def levels(g: Digraph) -> list[tuple[Node, ...]]:
    """Split an acyclic digraph into the fewest sets within which no node reaches another (Mirsky 1971).

    A node's level is the most arcs on a path that ends at it. O(n + m).

    >>> levels(Digraph([("a", "b"), ("b", "c"), ("a", "d")]))
    [('a',), ('b', 'd'), ('c',)]
    """
    level = [0] * len(g)
    for v in sorted_numbers(g):
        for a in g.arcs_out[v]:
            level[g.heads[a]] = max(level[g.heads[a]], level[v] + 1)
    found: list[list[Node]] = [[] for _ in range(max(level, default=-1) + 1)]
    for label, number in zip(g.labels, level, strict=True):
        found[number].append(label)
    return list(map(tuple, found))


def is_acyclic(g: Digraph) -> bool:
    """Say whether the digraph has no cycle, in O(n + m)."""
    return len(_peel(g)) == len(g)


def sorted_numbers(g: Digraph) -> Sequence[int]:
    """`topological_sort`, as node numbers."""
    order = _peel(g)
    if len(order) < len(g):
        raise CycleError([g.labels[v] for v in _cycle_among(g, set(range(len(g))).difference(order))])
    return order


def _peel(g: Digraph) -> Sequence[int]:
    """Take off nodes that have no arc coming in, for as long as there are any."""
    if all(map(lt, g.tails, g.heads)):
        return range(len(g))
    heads, arcs_out = g.heads, g.arcs_out
    waiting = [0] * len(g)
    for head in heads:
        waiting[head] += 1
    order = [v for v, count in enumerate(waiting) if not count]
    for v in order:
        for a in arcs_out[v]:
            head = heads[a]
            waiting[head] -= 1
            if not waiting[head]:
                order.append(head)
    return order


def _cycle_among(g: Digraph, stuck: set[int]) -> list[int]:
    """Every stuck node has a stuck predecessor, so walking backwards must come round."""
    seen: dict[int, int] = {}
    v = min(stuck)
    while v not in seen:
        seen[v] = len(seen)
        v = next(g.tails[a] for a in g.arcs_in[v] if g.tails[a] in stuck)
    return [v, *reversed(list(seen)[seen[v] + 1 :])]

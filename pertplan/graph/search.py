"""Breadth-first and depth-first search."""

from collections.abc import Iterator

from pertplan.graph.digraph import Digraph, Node, Path


def breadth_first(g: Digraph, source: Node) -> Iterator[Node]:
    """Yield the nodes that `source` reaches, nearest first, in O(n + m).

    >>> list(breadth_first(Digraph([(1, 2), (2, 4), (1, 3)]), 1))
    [1, 2, 3, 4]
    """
    return map(g.labels.__getitem__, search_tree(g, g.number(source)))


def depth_first(g: Digraph, source: Node) -> Iterator[Node]:
    """Yield the nodes that `source` reaches, following each arc as far as it leads, in O(n + m).

    >>> list(depth_first(Digraph([(1, 2), (2, 4), (1, 3)]), 1))
    [1, 2, 4, 3]
    """
    labels, heads, arcs_out, todo = g.labels, g.heads, g.arcs_out, [g.number(source)]

    def generate() -> Iterator[Node]:
        seen = set()
        while todo:
            if (v := todo.pop()) not in seen:
                seen.add(v)
                yield labels[v]
                todo.extend(heads[a] for a in reversed(arcs_out[v]))

    return generate()


def fewest_arcs_path(g: Digraph, source: Node, target: Node) -> Path | None:
    """Return a path with the fewest arcs, which are its length, or None if there is none. O(n + m)."""
    arcs = fewest_arcs(g, g.number(source), g.number(target))
    return None if arcs is None else Path((source, *(g.labels[g.heads[a]] for a in arcs)), len(arcs))


def fewest_arcs(g: Digraph, source: int, target: int) -> list[int] | None:
    """`fewest_arcs_path`, as arc numbers."""
    came_by = search_tree(g, source)
    if target not in came_by:
        return None
    arcs = []
    while target != source:
        arcs.append(came_by[target])
        target = g.tails[arcs[-1]]
    return arcs[::-1]


def search_tree(g: Digraph, source: int) -> dict[int, int]:
    """Map each node that `source` reaches, in breadth-first order, to the arc that first led to it."""
    heads, arcs_out = g.heads, g.arcs_out
    came_by, queue = {source: -1}, [source]
    for v in queue:
        for a in arcs_out[v]:
            if heads[a] not in came_by:
                came_by[heads[a]] = a
                queue.append(heads[a])
    return came_by


def between(g: Digraph, source: int, target: int) -> Digraph:
    """Keep only the arcs that lie on some walk from `source` to `target`."""
    ahead, behind = search_tree(g, source), search_tree(g.reversed(), target)
    return g.with_arcs([a for a, tail in enumerate(g.tails) if tail in ahead and g.heads[a] in behind])

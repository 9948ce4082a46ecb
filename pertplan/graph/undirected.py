"""Cycles and spanning trees of a digraph whose directions are ignored.

For cycles, all the arcs between two nodes are one edge, and an arc from a node to itself is a cycle.
"""

from collections.abc import Iterator

from pertplan.graph.digraph import Arc, Digraph, Node
from pertplan.graph.search import search_tree


def fundamental_cycles(g: Digraph) -> Iterator[tuple[Node, ...]]:
    """Yield the cycle that each edge outside a spanning forest closes. Every cycle is a sum of these.

    O(n + m) besides writing them out (thesis, 3.8).

    >>> list(fundamental_cycles(Digraph([(1, 2), (2, 3), (1, 3)])))
    [(2, 1, 3)]
    """
    labels = g.labels
    parent, depth, chords = _forest(g)

    def closed_by(v: int, w: int) -> tuple[Node, ...]:
        up, down = [v], [w]
        while up[-1] != down[-1]:
            deeper = up if depth[up[-1]] >= depth[down[-1]] else down
            deeper.append(parent[deeper[-1]])
        return tuple(labels[u] for u in (*up, *down[-2::-1]))

    return (closed_by(v, w) for v, w in chords)


def undirected_cycles(g: Digraph) -> Iterator[tuple[Node, ...]]:
    """Yield each elementary cycle once, in O(n + m) time a cycle and O(n + m) space (thesis, 3.12).

    The edges outside a spanning forest are added one at a time. The new cycles are the paths
    between the ends of the new edge.

    >>> from itertools import combinations
    >>> len(list(undirected_cycles(Digraph(combinations(range(4), 2)))))
    7
    """
    labels = g.labels
    parent, _, chords = _forest(g)

    def generate() -> Iterator[tuple[Node, ...]]:
        beside: list[list[int]] = [[] if v == above else [above] for v, above in enumerate(parent)]
        for v, above in enumerate(parent):
            if v != above:
                beside[above].append(v)
        for v, w in chords:
            if v == w:
                yield (labels[v],)
                continue
            yield from (tuple(labels[u] for u in path) for path in _simple_paths(beside, v, w))
            beside[v].append(w)
            beside[w].append(v)

    return generate()


def minimum_spanning_tree(g: Digraph) -> tuple[Arc, ...]:
    """Return the lightest arcs that join each connected component, by scipy's Kruskal, in O(m log m).

    >>> minimum_spanning_tree(Digraph([(1, 2, 5), (2, 3, 0), (3, 1, -1)]))
    (Arc(tail=3, head=1, weight=-1), Arc(tail=2, head=3, weight=0))
    """
    from scipy.sparse import csgraph, csr_array

    # Only the order of the weights matters, and scipy would take a weight of 0 for no arc.
    by_weight = sorted(range(len(g.tails)), key=g.weights.__getitem__)
    rank: dict[tuple[int, int], int] = {}
    for number, a in enumerate(by_weight, 1):
        rank.setdefault((min(g.tails[a], g.heads[a]), max(g.tails[a], g.heads[a])), number)
    if not rank:
        return ()
    matrix = csr_array(
        (list(rank.values()), ([v for v, _ in rank], [w for _, w in rank])), shape=(len(g), len(g))
    )
    matrix.indices, matrix.indptr = matrix.indices.astype("int32"), matrix.indptr.astype("int32")
    return tuple(
        g.arc(by_weight[int(number) - 1]) for number in sorted(csgraph.minimum_spanning_tree(matrix).data)
    )


def _forest(g: Digraph) -> tuple[list[int], list[int], list[tuple[int, int]]]:
    """Return each node's parent (a root is its own) and depth in a spanning forest, and the other edges."""
    both_ways = g.both_ways()
    parent, depth = [-1] * len(g), [0] * len(g)
    for root in range(len(g)):
        for v, a in search_tree(both_ways, root).items() if parent[root] < 0 else ():
            parent[v] = root if v == root else both_ways.tails[a]
            depth[v] = 0 if v == root else depth[parent[v]] + 1
    edges = dict.fromkeys((min(ends), max(ends)) for ends in zip(g.tails, g.heads, strict=True))
    return parent, depth, [(v, w) for v, w in edges if v == w or (parent[v] != w and parent[w] != v)]


def _simple_paths(beside: list[list[int]], source: int, target: int) -> Iterator[list[int]]:
    """A node that led nowhere stays blocked until one of its neighbours is freed, so no search is repeated."""
    path, blocked = [source], {source}
    frees: dict[int, set[int]] = {}
    trail, found = [iter(beside[source])], [False]
    while trail:
        for w in trail[-1]:
            if w == target:
                found[-1] = True
                yield [*path, w]
            elif w not in blocked:
                blocked.add(w)
                path.append(w)
                trail.append(iter(beside[w]))
                found.append(False)
                break
        else:
            trail.pop()
            v = path.pop()
            if not found.pop():
                for w in beside[v]:
                    frees.setdefault(w, set()).add(v)
            elif found:
                found[-1] = True
                todo = [v]
                while todo:
                    if (w := todo.pop()) in blocked:
                        blocked.remove(w)
                        todo += frees.pop(w, ())

"""The elementary cycles of a digraph."""

from collections.abc import Iterator

from pertplan.graph.components import strong_component_numbers
from pertplan.graph.digraph import Digraph, Node


def cycles(g: Digraph) -> Iterator[tuple[Node, ...]]:
    """Yield each elementary cycle once, as its nodes without the first repeated.

    Algorithm 3.1 of Szwarcfiter's thesis (1975): O(n + m) time per cycle and O(n + m) space.
    Parallel arcs do not repeat a cycle.

    >>> sorted(sorted(cycle) for cycle in cycles(Digraph([(1, 2), (2, 1), (2, 3), (3, 1)])))
    [[1, 2], [1, 2, 3]]
    """
    loops = dict.fromkeys(g.labels[v] for v, w in zip(g.tails, g.heads, strict=True) if v == w)
    parts = [g.with_nodes(numbers) for numbers in strong_component_numbers(g) if len(numbers) > 1]

    def generate() -> Iterator[tuple[Node, ...]]:
        yield from ((label,) for label in loops)
        for part in parts:
            yield from _cycles_of_component(part)

    return generate()


def _cycles_of_component(g: Digraph) -> Iterator[tuple[Node, ...]]:
    size, labels = len(g), g.labels
    # An arc that led to no cycle moves from `ahead` to `blocked`, until its head is unmarked.
    ahead = [list({g.heads[a]: 0 for a in arcs if g.heads[a] != v}) for v, arcs in enumerate(g.arcs_out)]
    blocked: list[list[int]] = [[] for _ in range(size)]
    marked = [False] * size
    has_left = [False] * size
    position = [size] * size

    def unmark(start: int) -> None:
        marked[start] = False
        todo = [start]
        while todo:
            x = todo.pop()
            for y in blocked[x]:
                ahead[y].append(x)
                if marked[y]:
                    marked[y] = False
                    todo.append(y)
            blocked[x].clear()

    # `fresh` is the position of the last node on the path that has never left it. A cycle is new
    # exactly when it holds such a node. `useful` gathers the arcs of `v` that led to a cycle.
    v = max(range(size), key=lambda node: len(g.arcs_in[node]))
    marked[v], position[v], fresh = True, 0, 0
    path, heads = [labels[v]], iter(ahead[v])
    useful: list[int] = []
    trail: list[tuple[int, int, Iterator[int], list[int]]] = []
    while True:
        for w in heads:
            if not marked[w]:
                trail.append((v, fresh, heads, useful))
                v, heads, useful = w, iter(ahead[w]), []
                marked[v], position[v] = True, len(path)
                if not has_left[v]:
                    fresh = len(path)
                path.append(labels[v])
                break
            if position[w] <= fresh:
                useful.append(w)
                yield tuple(path[position[w] :])
            else:
                blocked[w].append(v)
        else:
            if not trail:
                return
            path.pop()
            ahead[v], has_left[v], position[v] = useful, True, size
            w, found = v, bool(useful)
            v, fresh, heads, useful = trail.pop()
            if found:
                unmark(w)
                useful.append(w)
            else:
                blocked[w].append(v)

"""Every simple path or cycle of cost at most C, by backtracking (Gabow 1978).

An arc is taken only if the best way on from it stays within the limit, so no branch is a dead end.
Answers come in no set order, in O(n + m) space however many there are.
"""

from collections.abc import Callable, Iterator, Sequence
from math import inf

from pertplan.graph.components import strong_component_numbers
from pertplan.graph.digraph import Digraph, Node, Path, rounding
from pertplan.graph.distances import dijkstra_tree, potentials
from pertplan.graph.errors import check_limit
from pertplan.graph.path_tree import acyclic_tree
from pertplan.graph.search import between
from pertplan.graph.sorting import is_acyclic


def paths_within(g: Digraph, source: Node, target: Node, limit: float) -> Iterator[Path]:
    """Yield every simple path from `source` to `target` whose length is at most `limit`.

    A path costs O(m) where the digraph is acyclic, and otherwise O(nm log n). Weights may be
    negative, but a negative cycle on the way raises `NegativeCycleError`.

    >>> g = Digraph([("a", "b", 2), ("b", "c", 1), ("a", "c", 5)])
    >>> [path.nodes for path in paths_within(g, "a", "c", 4)]
    [('a', 'b', 'c')]
    """
    check_limit(limit)
    first, last = g.number(source), g.number(target)
    if first == last:
        return iter([Path((source,), 0)] if limit >= 0 else [])
    g = between(g, first, last)
    if is_acyclic(g):
        cost = acyclic_tree(g, last, longest=False).cost
        return _backtrack(g, first, last, limit, lambda _: cost)
    height = potentials(g)
    return _backtrack(g, first, last, limit, lambda used: dijkstra_tree(g, last, height, used).cost)


def cycles_within(g: Digraph, limit: float) -> Iterator[Path]:
    """Yield every elementary cycle whose length is at most `limit`, without its first node repeated.

    O(nm log n) a cycle. A negative cycle raises `NegativeCycleError`.

    >>> list(cycles_within(Digraph([("a", "b", 2), ("b", "a", 1), ("b", "b", 9)]), 5))
    [Path(nodes=('a', 'b'), length=3)]
    """
    check_limit(limit)
    parts = [part for part in map(g.with_nodes, strong_component_numbers(g)) if part.tails]
    heights = list(map(potentials, parts))

    def generate() -> Iterator[Path]:
        todo = list(zip(parts, heights, strict=True))
        while todo:
            part, height = todo.pop()
            yield from _cycles_through_first_node(part, height, limit)
            rest = part.with_nodes(range(1, len(part)))
            for numbers in strong_component_numbers(rest):
                if (smaller := rest.with_nodes(numbers)).tails:
                    todo.append((smaller, [height[v + 1] for v in numbers]))

    return generate()


def _cycles_through_first_node(g: Digraph, height: list[float], limit: float) -> Iterator[Path]:
    for path in _backtrack(g, 0, 0, limit, lambda used: dijkstra_tree(g, 0, height, used).cost):
        yield Path(path.nodes[:-1], path.length)


def _backtrack(
    g: Digraph,
    source: int,
    target: int,
    limit: float,
    costs_avoiding: Callable[[dict[int, Node]], Sequence[float]],
) -> Iterator[Path]:
    heads, weights, arcs_out = g.heads, g.weights, g.arcs_out
    # The look-ahead adds the same weights in another order, so with floats it must err on the wide side.
    loose = limit + rounding(weights)
    used = {source: g.labels[source]}

    def ways_on(v: int, spent: float) -> tuple[float, Iterator[int]]:
        cost = costs_avoiding(used)
        return spent, iter(
            [a for a in arcs_out[v] if (rest := cost[heads[a]]) != inf and spent + weights[a] + rest <= loose]
        )

    trail = [ways_on(source, 0)]
    while trail:
        spent, arcs = trail[-1]
        for a in arcs:
            head, length = heads[a], spent + weights[a]
            if head != target:
                used[head] = g.labels[head]
                trail.append(ways_on(head, length))
                break
            if length <= limit:
                yield Path((*used.values(), g.labels[head]), length)
        else:
            trail.pop()
            used.popitem()

"""Every path of cost at most C, by backtracking."""

from collections.abc import Iterator

from pertplan.graph.digraph import Digraph, Node, Path
from pertplan.graph.errors import GraphError
from pertplan.graph.path_tree import PathTree


def paths_within(g: Digraph, source: Node, target: Node, limit: float) -> Iterator[Path]:
    """Yield every path from `source` to `target` whose length is at most `limit`.

    Gabow's backtracking (1978) takes an arc only if the best way on from it stays within the limit,
    so no branch is a dead end. Paths come in no set order, in O(n + m) space however many there are.

    >>> g = Digraph([("a", "b", 2), ("b", "c", 1), ("a", "c", 5)])
    >>> [path.nodes for path in paths_within(g, "a", "c", 4)]
    [('a', 'b', 'c')]
    """
    if limit != limit:
        raise GraphError("The limit is NaN. Give a number.")
    return _backtrack(PathTree(g, g.number(target), longest=False), g.number(source), limit)


def _backtrack(tree: PathTree, source: int, limit: float) -> Iterator[Path]:
    labels, heads, weights, cost = tree.labels, tree.heads, tree.weights, tree.cost
    if source == tree.target:
        if limit >= 0:
            yield Path((labels[source],), 0)
        return
    nodes = [labels[source]]
    trail: list[tuple[float, Iterator[int]]] = [(0, iter(tree.arcs_out[source]))]
    while trail:
        spent, arcs = trail[-1]
        for a in arcs:
            head, length = heads[a], spent + weights[a]
            if not tree.reaches(head) or length + cost[head] > limit:
                continue
            if head == tree.target:
                yield Path((*nodes, labels[head]), length)
            else:
                nodes.append(labels[head])
                trail.append((length, iter(tree.arcs_out[head])))
                break
        else:
            trail.pop()
            nodes.pop()

"""Digraphs as matrices, and the classic matrix algorithms. Rows and columns follow `g.nodes`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from math import inf
from typing import TYPE_CHECKING, Any

from pertplan.graph.closure import members, reach_masks
from pertplan.graph.digraph import Digraph, Node, Path
from pertplan.graph.distances import potentials
from pertplan.graph.errors import GraphError, check_count

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


def from_adjacency_matrix(matrix: ArrayLike, nodes: Iterable[Node] | None = None) -> Digraph:
    """Build a digraph from a square matrix whose entry (i, j) counts the arcs from i to j.

    >>> from_adjacency_matrix([[0, 1], [0, 0]], nodes="ab").successors("a")
    ('b',)
    """
    g, entries = _entries(matrix, nodes, absent=0)
    for tail, head, count in entries:
        if not 0 < count < inf or count != int(count):
            raise GraphError(f"The entry for {tail!r} → {head!r} is {count!r}, which is no count of arcs.")
        for _ in range(int(count)):
            g.add_arc(tail, head)
    return g


def from_weight_matrix(
    matrix: ArrayLike, nodes: Iterable[Node] | None = None, absent: float = inf
) -> Digraph:
    """Build a digraph from a square matrix of weights, in which `absent` stands for no arc."""
    g, entries = _entries(matrix, nodes, absent)
    for entry in entries:
        g.add_arc(*entry)
    return g


def adjacency_matrix(g: Digraph) -> NDArray[Any]:
    """Return the matrix whose entry (i, j) counts the arcs from i to j."""
    import numpy as np

    matrix = np.zeros((len(g), len(g)), np.int64)
    np.add.at(matrix, (np.array(g.tails, int), np.array(g.heads, int)), 1)
    return matrix


def weight_matrix(g: Digraph, absent: float = inf) -> NDArray[Any]:
    """Return the matrix of the lightest arc between each pair, with `absent` where there is none."""
    import numpy as np

    matrix = np.full((len(g), len(g)), inf)
    np.minimum.at(matrix, (np.array(g.tails, int), np.array(g.heads, int)), np.array(g.weights, float))
    return np.where(matrix == inf, absent, matrix)


def walk_counts(g: Digraph, arcs: int) -> NDArray[Any]:
    """Return the matrix that counts the walks of exactly this many arcs, in O(n³ log arcs).

    Counts that could overflow 64 bits come as Python integers.

    >>> walk_counts(Digraph([("a", "b"), ("b", "a")]), 3).tolist()
    [[0, 1], [1, 0]]
    """
    import numpy as np

    check_count("arcs", arcs)
    fits = max(map(len, g.arcs_out), default=0) ** min(arcs, 64) < 2**63
    return np.linalg.matrix_power(adjacency_matrix(g).astype(np.int64 if fits else object), arcs)


def reachability_matrix(g: Digraph) -> NDArray[Any]:
    """Return Warshall's matrix: true where a path of one arc or more leads from i to j."""
    import numpy as np

    matrix = np.zeros((len(g), len(g)), bool)
    for v, mask in enumerate(reach_masks(g)):
        matrix[v, list(members(mask))] = True
    return matrix


@dataclass(frozen=True)
class Distances:
    """The shortest distance between every pair of nodes, infinite where there is no path."""

    matrix: NDArray[Any]
    _nodes: Digraph
    _previous: NDArray[Any]

    def path(self, source: Node, target: Node) -> Path | None:
        """Return the route behind one entry."""
        first, last = self._nodes.number(source), self._nodes.number(target)
        if self.matrix[first, last] == inf:
            return None
        numbers = [last]
        while numbers[-1] != first:
            numbers.append(self._previous[first, numbers[-1]])
        return Path(tuple(self._nodes.labels[v] for v in reversed(numbers)), float(self.matrix[first, last]))


def all_pairs_distances(g: Digraph) -> Distances:
    """Run Floyd's method, by scipy, in O(n³). A negative cycle raises `NegativeCycleError`.

    >>> all_pairs_distances(Digraph([("a", "b", 2), ("b", "c", -1)])).path("a", "c")
    Path(nodes=('a', 'b', 'c'), length=1.0)
    """
    import numpy as np
    from scipy.sparse.csgraph import csgraph_from_dense, floyd_warshall

    # On weights made non-negative, rounding cannot turn a cycle of weight 0 into a negative one.
    height = np.array(potentials(g), float)
    drop = height[:, None] - height[None, :]
    reduced = csgraph_from_dense(np.maximum(weight_matrix(g) - drop, 0), null_value=inf)
    matrix, previous = floyd_warshall(reduced, return_predecessors=True) if len(g) else (drop, drop)
    return Distances(matrix + drop, g.with_arcs(()), previous)


def _entries(
    matrix: ArrayLike, nodes: Iterable[Node] | None, absent: float
) -> tuple[Digraph, list[tuple[Node, Node, float]]]:
    import numpy as np

    array = np.asarray(matrix, dtype=object)
    g = Digraph(nodes=range(len(array) if array.ndim else 0) if nodes is None else nodes)
    if array.shape != (len(g), len(g)) and (len(g) or array.size):
        raise GraphError(
            f"The matrix has the shape {array.shape}, and must be square with a row for each of {len(g)} nodes."
        )
    rows = zip(g.labels, array.tolist(), strict=True)
    return g, [
        (tail, head, entry)
        for tail, row in rows
        for head, entry in zip(g.labels, row, strict=True)
        if entry != absent
    ]

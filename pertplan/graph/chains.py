"""The fewest chains that cover a partial order, and the antichain that proves it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from pertplan.graph.digraph import Digraph, Node
from pertplan.graph.sorting import sorted_numbers

if TYPE_CHECKING:
    from scipy.sparse import csr_array


class ChainCover(NamedTuple):
    """Each node of a chain reaches the next. No node of the antichain reaches another."""

    chains: tuple[tuple[Node, ...], ...]
    antichain: tuple[Node, ...]


def chain_cover(g: Digraph, among: Iterable[Node] | None = None) -> ChainCover:
    """Split the nodes of an acyclic digraph into the fewest chains, and find as large an antichain.

    That the two are equal is Dilworth's theorem (thesis, appendix). With `among`, only those nodes
    are covered, though paths through the others still count.

    This is a minimum flow on the digraph itself, in O(n + m) space. It starts from a chain for every
    node, and a maximum flow joins as many pairs of them as can be joined.

    >>> chain_cover(Digraph([("a", "c"), ("b", "c"), ("c", "d")])).antichain
    ('a', 'b')
    """
    import numpy as np
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    order, n = sorted_numbers(g), len(g)
    wanted = list(range(n)) if among is None else sorted({g.number(node) for node in among})
    if not wanted:
        return ChainCover((), ())
    capacity = _joining_network(g, wanted)
    source, sink = 2 * n, 2 * n + 1
    flow = maximum_flow(capacity, source, sink).flow
    residual = capacity - flow
    residual.eliminate_zeros()
    reached = np.zeros(2 * n + 2, bool)
    reached[breadth_first_order(residual, source, return_predecessors=False)] = True
    antichain = np.flatnonzero(reached[:n] & ~reached[n : 2 * n]).tolist()
    chains = _chains_of(flow, order, wanted)
    labels, covered = g.labels, set(wanted)
    return ChainCover(
        tuple(tuple(map(labels.__getitem__, chain)) for chain in chains),
        tuple(labels[v] for v in antichain if v in covered),
    )


def _joining_network(g: Digraph, wanted: list[int]) -> csr_array[Any]:
    """A chain leaves node v from `v`, and comes to it at `n + v`, where it either takes v or passes on."""
    import numpy as np
    from scipy.sparse import csr_array

    n, nodes, every = len(g), np.array(wanted), np.arange(len(g))
    arcs = np.sort(np.array(g.tails, np.int64) * n + np.array(g.heads, np.int64))
    arcs = arcs[np.diff(arcs, prepend=-1) > 0]  # `np.unique` hashes, which takes many times as long
    tails = np.concatenate([arcs // n, n + every, np.full_like(nodes, 2 * n), n + nodes])
    heads = np.concatenate([n + arcs % n, every, nodes, np.full_like(nodes, 2 * n + 1)])
    capacities = np.repeat([n + 1, 1], [len(arcs) + n, 2 * len(nodes)]).astype(np.int32)
    return csr_array(
        (capacities, (tails.astype(np.int32), heads.astype(np.int32))), shape=(2 * n + 2, 2 * n + 2)
    )


def _chains_of(flow: csr_array[Any], order: Sequence[int], wanted: list[int]) -> list[list[int]]:
    """Carry the chains along the flow, in topological order."""
    import numpy as np

    n, entries = len(order), flow.tocoo()
    tails, heads, amounts = entries.row, entries.col, entries.data
    moving = (amounts > 0) & (tails < n)
    first = np.searchsorted(tails[moving], np.arange(n + 1)).tolist()
    onward, amount = (heads[moving] - n).tolist(), amounts[moving].tolist()
    joins = set((tails[(amounts > 0) & (heads == 2 * n + 1)] - n).tolist())
    goes_on = set(heads[(amounts > 0) & (tails == 2 * n)].tolist())
    starts = set(wanted) - joins
    chains: list[list[int]] = []
    arrived: dict[int, list[list[int]]] = {}
    for v in order:
        here = arrived.pop(v, [])
        if v in starts:
            chains.append([])
            here.append(chains[-1])
        if v in starts or v in joins:
            here[-1].append(v)
            if v not in goes_on:
                here.pop()
        for a in range(first[v], first[v + 1]):
            arrived.setdefault(onward[a], []).extend(here[-amount[a] :])
            del here[-amount[a] :]
    return chains

"""The shortest walks in digraphs that may have cycles and negative weights (thesis, chapter 5).

A walk may repeat nodes, so a ranking can be endless: take k with `itertools.islice`. A negative cycle
that a wanted walk could pass through raises `NegativeCycleError`.
"""

from collections.abc import Iterator, Mapping

from pertplan.graph.by_node import over_sources, rankings
from pertplan.graph.digraph import Digraph, Node, Path
from pertplan.graph.distances import cyclic_tree, dijkstra_tree, potentials
from pertplan.graph.errors import NegativeCycleError
from pertplan.graph.ranking import Ranking
from pertplan.graph.search import between


def ranked_walks(g: Digraph, source: Node, target: Node) -> Iterator[Path]:
    """Yield the walks from `source` to `target`, shortest first.

    One shortest-path tree, then O(n + log k) for the k-th walk besides writing it out.

    >>> walks = ranked_walks(Digraph([("a", "b", 2), ("b", "a", -1)]), "a", "b")
    >>> next(walks).length, next(walks)
    (2, Path(nodes=('a', 'b', 'a', 'b'), length=3))
    """
    first, last = g.number(source), g.number(target)
    return Ranking(cyclic_tree(between(g, first, last), last)).paths_from(first)


def ranked_walks_to(g: Digraph, target: Node) -> Mapping[Node, Iterator[Path]]:
    """Map each node that reaches `target` to its walks there, shortest first."""
    return rankings(cyclic_tree(g, g.number(target)))


def ranked_walks_from(g: Digraph, source: Node) -> Mapping[Node, Iterator[Path]]:
    """Map each node that `source` reaches to the walks to it, shortest first."""
    try:
        return rankings(cyclic_tree(g.reversed(), g.number(source)), backwards=True)
    except NegativeCycleError as error:
        raise NegativeCycleError(error.cycle[::-1]) from None


def all_pairs_ranked_walks(g: Digraph) -> Mapping[Node, Mapping[Node, Iterator[Path]]]:
    """Map each source to its `ranked_walks_from`. Negative weights are dealt with once for all."""
    depth = [-height for height in potentials(g)]
    return over_sources(
        g.reversed(),
        lambda back, source: rankings(dijkstra_tree(back, back.number(source), depth), backwards=True),
    )

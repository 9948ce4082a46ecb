"""Shortest and longest paths in acyclic digraphs, with any real weights (thesis, chapter 4).

All to one is a `PathTree`. One to all is the same on the reversed digraph, and all pairs is one to all
for each source.
"""

from collections.abc import Iterable, Iterator, Mapping

from pertplan.graph.by_node import over_sources, over_tree, rankings, turned
from pertplan.graph.digraph import Digraph, Node, Path
from pertplan.graph.path_tree import PathTree, acyclic_tree, passing_through
from pertplan.graph.ranking import ranked_paths
from pertplan.graph.sorting import sorted_numbers


def best_path(
    g: Digraph, source: Node, target: Node, longest: bool = False, *, through: Iterable[Node] = ()
) -> Path | None:
    """Return the shortest (or longest) path that visits all of `through`, or None. O(n + m).

    >>> best_path(Digraph([("a", "b", 2), ("b", "c", 1), ("a", "c", 5)]), "a", "c")
    Path(nodes=('a', 'b', 'c'), length=3)
    """
    first, last, through = g.number(source), g.number(target), tuple(through)
    tree = acyclic_tree(passing_through(g, source, target, through), last, longest)
    path = tree.path(first) if tree.reaches(first) else None
    return path if path and set(through) <= set(path.nodes) else None


def best_paths_to(g: Digraph, target: Node, longest: bool = False) -> Mapping[Node, Path]:
    """Map each node that reaches `target` to its best path there. O(n + m), then O(its size) a path."""
    tree = acyclic_tree(g, g.number(target), longest)
    return over_tree(tree, tree.path)


def best_paths_from(g: Digraph, source: Node, longest: bool = False) -> Mapping[Node, Path]:
    """Map each node that `source` reaches to the best path to it. O(n + m), then O(its size) a path."""
    tree = _tree_from(g, source, longest)
    return over_tree(tree, lambda v: turned(tree.path(v)))


def best_lengths_to(g: Digraph, target: Node, longest: bool = False) -> dict[Node, float]:
    """Return the lengths of `best_paths_to`, all of them in O(n + m)."""
    return _lengths(acyclic_tree(g, g.number(target), longest), longest)


def best_lengths_from(g: Digraph, source: Node, longest: bool = False) -> dict[Node, float]:
    """Return the lengths of `best_paths_from`, all of them in O(n + m)."""
    return _lengths(_tree_from(g, source, longest), longest)


def all_pairs_best_paths(g: Digraph, longest: bool = False) -> Mapping[Node, Mapping[Node, Path]]:
    """Map each source to its `best_paths_from`, in O(n + m) a source."""
    sorted_numbers(g)
    return over_sources(g, lambda copy, source: best_paths_from(copy, source, longest))


def ranked_paths_to(g: Digraph, target: Node, longest: bool = False) -> Mapping[Node, Iterator[Path]]:
    """Map each node that reaches `target` to its paths there, best first. Take k with `itertools.islice`."""
    return rankings(acyclic_tree(g, g.number(target), longest))


def ranked_paths_from(g: Digraph, source: Node, longest: bool = False) -> Mapping[Node, Iterator[Path]]:
    """Map each node that `source` reaches to the paths to it, best first."""
    return rankings(_tree_from(g, source, longest), backwards=True)


def all_pairs_ranked_paths(g: Digraph, longest: bool = False) -> Mapping[Node, Mapping[Node, Iterator[Path]]]:
    """Map each source to its `ranked_paths_from`."""
    sorted_numbers(g)
    return over_sources(g, lambda copy, source: ranked_paths_from(copy, source, longest))


def longest_path(g: Digraph) -> Path | None:
    """Return the longest path from any source to any sink, or None if there is no node. O(n + m)."""
    joined, start, end = _with_common_ends(g)
    path = best_path(joined, start, end, longest=True)
    return path and Path(path.nodes[1:-1], path.length)


def longest_paths(g: Digraph) -> Iterator[Path]:
    """Yield the paths from any source to any sink, longest first, within the bounds of `ranked_paths`.

    >>> [path.nodes for path in longest_paths(Digraph([("a", "c", 2), ("b", "c", 3)]))]
    [('b', 'c'), ('a', 'c')]
    """
    return (Path(path.nodes[1:-1], path.length) for path in ranked_paths(*_with_common_ends(g), longest=True))


def _tree_from(g: Digraph, source: Node, longest: bool) -> PathTree:
    sorted_numbers(g)  # so that a cycle is named the right way round
    return acyclic_tree(g.reversed(), g.number(source), longest)


def _lengths(tree: PathTree, longest: bool) -> dict[Node, float]:
    return {
        tree.labels[v]: 0 - cost if longest else cost for v, cost in enumerate(tree.cost) if tree.reaches(v)
    }


def _with_common_ends(g: Digraph) -> tuple[Digraph, Node, Node]:
    joined, start, end = g.with_arcs(range(len(g.tails))), object(), object()
    joined.add_node(start)
    joined.add_node(end)
    for v, label in enumerate(g.labels):
        if not g.arcs_in[v]:
            joined.add_arc(start, label, 0)
        if not g.arcs_out[v]:
            joined.add_arc(label, end, 0)
    return joined, start, end

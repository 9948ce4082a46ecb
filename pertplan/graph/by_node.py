"""An answer for each of many nodes, worked out only when it is looked up."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeVar

from pertplan.graph.digraph import Digraph, Node, Path
from pertplan.graph.path_tree import PathTree
from pertplan.graph.ranking import Ranking

T = TypeVar("T")


class ByNode(Mapping[Node, T]):
    """A read-only mapping that stores no answers: n paths of n nodes would take O(n²) space."""

    def __init__(self, labels: list[Node], numbers: Iterable[int], answer: Callable[[int], T]) -> None:
        self._numbers = {labels[v]: v for v in numbers}
        self._answer = answer

    def __getitem__(self, node: Node) -> T:
        return self._answer(self._numbers[node])

    def __contains__(self, node: Node) -> bool:
        return node in self._numbers

    def __iter__(self) -> Iterator[Node]:
        return iter(self._numbers)

    def __len__(self) -> int:
        return len(self._numbers)

    def __repr__(self) -> str:
        return f"<An answer for each of {len(self)} nodes>"


def over_tree(tree: PathTree, answer: Callable[[int], T]) -> ByNode[T]:
    """Answer for each node that reaches the tree's target."""
    return ByNode(tree.labels, filter(tree.reaches, range(len(tree.cost))), answer)


def over_sources(g: Digraph, answer: Callable[[Digraph, Node], T]) -> ByNode[T]:
    """Answer for every node, on the digraph as it is now."""
    g = g.with_arcs(range(len(g.tails)))
    return ByNode(g.labels, range(len(g)), lambda v: answer(g, g.labels[v]))


def rankings(tree: PathTree, backwards: bool = False) -> ByNode[Iterator[Path]]:
    """Rank the paths from each node, on one shared sorting of the detours."""
    ranking = Ranking(tree)
    return over_tree(
        tree, (lambda v: map(turned, ranking.paths_from(v))) if backwards else ranking.paths_from
    )


def turned(path: Path) -> Path:
    """Turn a path of the reversed digraph into one of the digraph itself."""
    return Path(path.nodes[::-1], path.length)

"""A search tree over a partial order or quasi-order (thesis, chapter 1)."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from math import factorial, prod
from typing import Generic, TypeVar

T = TypeVar("T")

_BELOW, _BESIDE, _ABOVE, _EQUIVALENT = range(4)
# By whether an item precedes a node, and whether the node precedes it.
_SIDES = {(True, False): _BELOW, (False, False): _BESIDE, (False, True): _ABOVE, (True, True): _EQUIVALENT}


@dataclass(slots=True, eq=False)
class _Node(Generic[T]):
    items: list[T]
    children: dict[int, _Node[T]] = field(default_factory=dict)
    size: int = 1


class TernaryTree(Generic[T]):
    """Each node has three subtrees: the items below it, those unrelated to it, and those above it.

    `precedes(a, b)` must be transitive, and may be strict or not. Items that precede each other are
    equivalent, and share a node. Inserting and searching take two comparisons a level.

    >>> tree = TernaryTree(lambda a, b: b % a == 0, [6, 2, 12, 3, 5])
    >>> list(tree), 5 in tree
    ([2, 3, 6, 5, 12], True)
    """

    def __init__(self, precedes: Callable[[T, T], bool], items: Iterable[T] = ()) -> None:
        self._precedes = precedes
        self._root: _Node[T] | None = None
        for item in items:
            self.insert(item)

    def insert(self, item: T) -> None:
        """Add an item, unless it is there already."""
        trail, side = self._descend(item)
        if not trail:
            self._root = _Node([item])
            return
        if side != _EQUIVALENT:
            trail[-1].children[side] = _Node([item])
        elif item in trail[-1].items:
            return
        else:
            trail[-1].items.append(item)
        for node in trail:
            node.size += 1

    def search(self, item: T) -> tuple[T, ...]:
        """Return the items in the tree that are equal or equivalent to this one."""
        trail, side = self._descend(item)
        return tuple(trail[-1].items) if side == _EQUIVALENT else ()

    def count_insertion_orders(self) -> int:
        """Count the orders of inserting these items that give this same tree: n! over the subtree sizes.

        Any of a node's equivalent items may come first.
        """
        nodes = list(self._nodes())
        return (
            factorial(len(self))
            * prod(len(node.items) for node in nodes)
            // prod(node.size for node in nodes)
        )

    def __iter__(self) -> Iterator[T]:
        """Yield the items in a topological order, with equivalent ones together, in O(n)."""
        return (item for node in self._nodes() for item in node.items)

    def __contains__(self, item: T) -> bool:
        return item in self.search(item)

    def __len__(self) -> int:
        return self._root.size if self._root else 0

    def _descend(self, item: T) -> tuple[list[_Node[T]], int]:
        trail, node, side = [], self._root, _BESIDE
        while node:
            trail.append(node)
            other = node.items[0]
            below, above = self._precedes(item, other), self._precedes(other, item)
            side = _EQUIVALENT if item == other else _SIDES[bool(below), bool(above)]
            node = node.children.get(side)
        return trail, side

    def _nodes(self) -> Iterator[_Node[T]]:
        """Visit what is below a node, the node, what is beside it, and what is above it."""
        todo = [(self._root, False)]
        while todo:
            node, is_due = todo.pop()
            if node and is_due:
                yield node
            elif node:
                below, beside, above = map(node.children.get, (_BELOW, _BESIDE, _ABOVE))
                todo += [(above, False), (beside, False), (node, True), (below, False)]

"""The labelled, weighted digraph on which every algorithm here runs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from math import inf
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

from pertplan.graph.errors import GraphError

Node: TypeAlias = Any  # any hashable label


class Arc(NamedTuple):
    """A weighted arc from `tail` to `head`."""

    tail: Node
    head: Node
    weight: float = 1


class Path(NamedTuple):
    """A path or walk: its nodes in order, and the sum of its arcs' weights."""

    nodes: tuple[Node, ...]
    length: float


class Digraph:
    """A digraph on any hashable labels. Parallel arcs keep their own weights.

    >>> g = Digraph([("a", "b", 2), ("b", "c")], nodes=["z"])
    >>> g.nodes, g.successors("a")
    (('z', 'a', 'b', 'c'), ('b',))

    Algorithms work on numbers: node `i` is `labels[i]`, and arc `a` runs from `tails[a]` to
    `heads[a]` at `weights[a]`. An edit never renumbers those lists in place, so an
    enumeration that is under way goes on with the digraph that it was given.
    """

    def __init__(self, arcs: Iterable[Sequence[Any]] = (), nodes: Iterable[Node] = ()) -> None:
        self.labels: list[Node] = []
        self.tails: list[int] = []
        self.heads: list[int] = []
        self.weights: list[float] = []
        for node in nodes:
            self.add_node(node)
        for arc in arcs:
            if isinstance(arc, str) or not hasattr(arc, "__len__") or len(arc) not in (2, 3):
                raise GraphError(f"An arc is (tail, head) or (tail, head, weight), not {arc!r}.")
            self.add_arc(*arc)

    @classmethod
    def numbered(
        cls,
        labels: Iterable[Node],
        tails: Iterable[int],
        heads: Iterable[int],
        weights: Iterable[float] | None = None,
    ) -> Digraph:
        """Build a digraph from arcs given as positions in `labels`. Nothing is checked."""
        g = cls()
        g.labels, g.tails, g.heads = list(labels), list(tails), list(heads)
        g.weights = [1] * len(g.tails) if weights is None else list(weights)
        return g

    @property
    def nodes(self) -> tuple[Node, ...]:
        return tuple(self.labels)

    @property
    def arcs(self) -> tuple[Arc, ...]:
        return tuple(map(self.arc, range(len(self.tails))))

    def arc(self, number: int) -> Arc:
        return Arc(self.labels[self.tails[number]], self.labels[self.heads[number]], self.weights[number])

    def number(self, node: Node) -> int:
        """Return the position of a node in `labels`."""
        if node not in self:
            raise GraphError(f"{node!r} is not a node of the digraph.")
        return self._numbers[node]

    def successors(self, node: Node) -> tuple[Node, ...]:
        return tuple(dict.fromkeys(self.labels[self.heads[a]] for a in self.arcs_out[self.number(node)]))

    def predecessors(self, node: Node) -> tuple[Node, ...]:
        return tuple(dict.fromkeys(self.labels[self.tails[a]] for a in self.arcs_in[self.number(node)]))

    def out_degree(self, node: Node) -> int:
        return len(self.arcs_out[self.number(node)])

    def in_degree(self, node: Node) -> int:
        return len(self.arcs_in[self.number(node)])

    def add_node(self, node: Node) -> None:
        if node not in self:
            self._numbers[node] = len(self.labels)
            self.labels.append(node)
            self._forget_adjacency()

    def add_arc(self, tail: Node, head: Node, weight: float = 1) -> None:
        """Add an arc, and its ends if they are new."""
        if not isinstance(weight, int | float | Real | Decimal) or weight != weight or abs(weight) == inf:
            raise GraphError(f"The arc {tail!r} → {head!r} weighs {weight!r}. Give a finite number.")
        self.add_node(tail)
        self.add_node(head)
        self.tails.append(self._numbers[tail])
        self.heads.append(self._numbers[head])
        self.weights.append(weight)
        self._forget_adjacency()

    def remove_arc(self, tail: Node, head: Node) -> None:
        """Remove every arc from `tail` to `head`, in O(m)."""
        ends = self.number(tail), self.number(head)
        kept = [a for a, pair in enumerate(zip(self.tails, self.heads, strict=True)) if pair != ends]
        if len(kept) == len(self.tails):
            raise GraphError(f"There is no arc {tail!r} → {head!r}.")
        self.__dict__ = self.with_arcs(kept).__dict__

    def remove_node(self, node: Node) -> None:
        """Remove a node with its arcs, in O(n + m)."""
        gone = self.number(node)
        self.__dict__ = self.with_nodes(v for v in range(len(self)) if v != gone).__dict__

    def reversed(self) -> Digraph:
        """Return a copy with every arc turned round."""
        return Digraph.numbered(self.labels, self.heads, self.tails, self.weights)

    def both_ways(self) -> Digraph:
        """Return a copy in which every arc has a twin that points the other way."""
        return Digraph.numbered(
            self.labels, self.tails + self.heads, self.heads + self.tails, self.weights * 2
        )

    def with_arcs(self, numbers: Sequence[int]) -> Digraph:
        """Return a copy that has every node, but only the arcs with these numbers."""
        columns: tuple[list[Any], ...] = (self.tails, self.heads, self.weights)
        return Digraph.numbered(self.labels, *([column[a] for a in numbers] for column in columns))

    def with_nodes(self, numbers: Iterable[int]) -> Digraph:
        """Return the part of the digraph among the nodes with these numbers."""
        new = {v: position for position, v in enumerate(numbers)}
        kept = sorted(a for v in new for a in self.arcs_out[v] if self.heads[a] in new)
        return Digraph.numbered(
            [self.labels[v] for v in new],
            [new[self.tails[a]] for a in kept],
            [new[self.heads[a]] for a in kept],
            [self.weights[a] for a in kept],
        )

    @cached_property
    def arcs_out(self) -> list[list[int]]:
        """For each node number, the numbers of the arcs that leave it."""
        return _grouped(self.tails, len(self))

    @cached_property
    def arcs_in(self) -> list[list[int]]:
        """For each node number, the numbers of the arcs that enter it."""
        return _grouped(self.heads, len(self))

    @cached_property
    def _numbers(self) -> dict[Node, int]:
        return {label: v for v, label in enumerate(self.labels)}

    def _forget_adjacency(self) -> None:
        self.__dict__.pop("arcs_out", None)
        self.__dict__.pop("arcs_in", None)

    def __len__(self) -> int:
        return len(self.labels)

    def __iter__(self) -> Iterator[Node]:
        return iter(self.nodes)

    def __contains__(self, node: Node) -> bool:
        try:
            return node in self._numbers
        except TypeError:
            raise GraphError(f"{node!r} cannot be a node: labels must be hashable.") from None

    def __repr__(self) -> str:
        return f"<Digraph of {len(self)} nodes and {len(self.tails)} arcs>"


def _grouped(ends: list[int], size: int) -> list[list[int]]:
    groups: list[list[int]] = [[] for _ in range(size)]
    for a, v in enumerate(ends):
        groups[v].append(a)
    return groups


def rounding(weights: Iterable[float]) -> float:
    """Return how far rounding could move a sum of these weights: nothing, unless some are floats."""
    return sum(abs(weight) * 1e-12 for weight in weights if isinstance(weight, float))

"""A plan as numbered nodes and weighted arcs between their starts."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from pertplan.graph import Digraph
from pertplan.model import Task

FAR = 1 << 200  # further from the project start than any time in a plan


class Shape(NamedTuple):
    """What an arc's weight is made of. `share` is the part of the lag that follows the tail's duration."""

    from_finish: bool = True
    to_finish: bool = False
    lag: int = 0
    share: float = 0.0

    def lag_after(self, tail_duration: int) -> int:
        return self.lag + round(self.share * tail_duration) if self.share else self.lag

    def weight(self, tail_duration: int, head_duration: int) -> int:
        return (
            self.from_finish * tail_duration + self.lag_after(tail_duration) - self.to_finish * head_duration
        )


PLAIN = Shape()


@dataclass(frozen=True)
class Network:
    """Node `v` is `tasks[v]`; summaries are left out. Times are whole ticks, `scale` to the plan's unit.

    A link between two summaries would need an arc for every pair of their children, so it passes
    through a junction instead: a node past the tasks, which takes no time.

    Arcs are sorted by the place of their head in `order`, a topological order. So one sweep over
    the arcs, forwards or backwards, visits each node after all that it depends on. `shapes` holds
    the arcs that are anything but finish-to-start with no lag.
    """

    tasks: Sequence[Task]
    node_of: dict[str, int]
    scale: int
    durations: list[int]
    order: Sequence[int]
    tails: list[int]
    heads: list[int]
    shapes: dict[int, Shape]
    # The junctions that stand for a summary's start. Each follows the child that starts first with
    # these durations, which with others it may not.
    first_child_junctions: frozenset[int] = frozenset()
    # For each task that drives nothing, the junctions that give its start and finish. No arc leaves them.
    followers: dict[str, tuple[int, int]] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return len(self.durations)

    @property
    def junctions(self) -> range:
        return range(len(self.tasks), self.size)

    @cached_property
    def ids(self) -> list[str]:
        return [task.id for task in self.tasks]

    @cached_property
    def weights(self) -> list[int]:
        """For each arc, the least time from the start of its tail to the start of its head."""
        durations = self.durations
        weights = list(map(durations.__getitem__, self.tails))
        for a, shape in self.shapes.items():
            weights[a] = shape.weight(weights[a], durations[self.heads[a]])
        return weights

    @cached_property
    def floors(self) -> list[int]:
        """For each node, the earliest start that it may have whatever its links say."""
        return [0] * len(self.tasks) + [-FAR] * len(self.junctions)

    @cached_property
    def digraph(self) -> Digraph:
        return Digraph.numbered(range(self.size), self.tails, self.heads, self.weights)

    def shape(self, arc: int) -> Shape:
        return self.shapes.get(arc, PLAIN)

    def in_units(self, ticks: int) -> float:
        return ticks / self.scale

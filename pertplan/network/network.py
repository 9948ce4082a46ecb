"""A plan as numbered nodes and weighted arcs between their starts."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import ceil
from typing import NamedTuple

from pertplan.graph import Digraph
from pertplan.model import Task
from pertplan.model.constraint import When
from pertplan.network.clock import Clock
from pertplan.network.timeline import Crossing, Timeline

FAR = 1 << 200  # further from the project start than any time in a plan


class Shape(NamedTuple):
    """What an arc's weight is made of. `share` is the part of the lag that follows the tail's duration."""

    from_finish: bool = True
    to_finish: bool = False
    lag: int = 0
    share: float = 0.0
    elapsed: bool = False

    def lag_after(self, tail_duration: int) -> int:
        return self.lag + round(self.share * tail_duration) if self.share else self.lag

    def weight(self, tail_duration: int, head_duration: int) -> int:
        return (
            self.from_finish * tail_duration + self.lag_after(tail_duration) - self.to_finish * head_duration
        )


PLAIN = Shape()


@dataclass
class Dating:
    """What dates add to a network. Each collection holds only the nodes that it concerns.

    A node's times count the working time of its own clock. Its early start is at least its floor and
    at most its cap, whatever its links say, and its late start is at most its ceiling.
    """

    timeline: Timeline | None = None
    now: int = 0  # the moment before which no work can lie
    clocks: dict[int, Clock] = field(default_factory=dict)  # those that are not the project's
    stretched: set[int] = field(default_factory=set)  # durations in elapsed time
    floors: dict[int, int] = field(default_factory=dict)
    caps: dict[int, int] = field(default_factory=dict)
    finish_caps: set[int] = field(default_factory=set)  # caps that come of a date for the finish
    ceilings: dict[int, int] = field(default_factory=dict)
    causes: dict[int, str] = field(default_factory=dict)  # of each ceiling, in words
    floor_dates: dict[int, tuple[When, bool]] = field(default_factory=dict)
    ceiling_dates: dict[int, tuple[When, bool]] = field(default_factory=dict)
    as_late_as_possible: set[int] = field(default_factory=set)
    done: dict[int, int] = field(default_factory=dict)  # working time since each started task began
    finished: set[int] = field(default_factory=set)

    def clock(self, v: int | None) -> Clock:
        assert self.timeline
        return self.clocks[v] if v in self.clocks else self.timeline.clock()

    def floor(self, v: int) -> int:
        if v in self.floors:
            return self.floors[v]
        return int(self.clock(v).work(self.now)) if self.now else 0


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
    lag_calendar: str
    dating: Dating = field(default_factory=Dating)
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
        dating, tasks = self.dating, len(self.tasks)
        floors = [dating.floor(-1)] * tasks + [-FAR] * len(self.junctions)
        for v in {*dating.clocks, *dating.floors, *dating.caps}:
            floors[v] = min(dating.floor(v), dating.caps.get(v, FAR)) if v < tasks else -FAR
        return floors

    @cached_property
    def crossings(self) -> dict[int, Crossing]:
        """The arcs for which `weights` does not hold, because more than one clock is involved."""
        dating, crossings = self.dating, {}
        arcs = range(len(self.tails)) if dating.clocks else self.shapes if dating.timeline else ()
        for a in arcs:
            shape, tail, head = self.shape(a), self.tails[a], self.heads[a]
            if shape is PLAIN and dating.clocks.get(tail) is dating.clocks.get(head):
                continue
            clocks = (
                dating.clock(tail),
                self.lag_clock(a) if shape.lag or shape.share else dating.clock(tail),
                dating.clock(head),
            )
            if not clocks[0] is clocks[1] is clocks[2]:
                crossings[a] = Crossing(
                    *clocks,
                    self.closes_period(tail, shape.from_finish),
                    self.closes_period(head, shape.to_finish),
                )
        return crossings

    def lag_clock(self, a: int) -> Clock:
        assert self.dating.timeline
        if self.shape(a).elapsed or self.lag_calendar == "24h":
            return self.dating.timeline.elapsed
        v = {"predecessor": self.tails[a], "successor": self.heads[a]}.get(self.lag_calendar, self.size)
        return self.dating.clock(v if v < len(self.tasks) and v not in self.dating.stretched else None)

    def closes_period(self, v: int, is_finish: bool) -> bool:
        """Say whether a node's start or finish, if it falls between two working periods, closes the first."""
        if self.durations[v] or v >= len(self.tasks):
            return is_finish
        kind = self.tasks[v].kind
        return (
            v in self.dating.finished
            or kind == "finish_milestone"
            or (kind == "task" and v in self._after_finishes)
        )

    @cached_property
    def _after_finishes(self) -> set[int]:
        held = {v for v, (_, is_finish) in self.dating.floor_dates.items() if is_finish}
        return held.union(
            head
            for a, head in enumerate(self.heads)
            if not self.durations[head] and self.shape(a).from_finish
        )

    def earliest_after(self, a: int, start: int) -> int:
        """Return the earliest start that an arc allows its head, given its tail's."""
        crossing, shape = self.crossings.get(a), self.shape(a)
        if crossing is None or start < -FAR // 2:
            return start + self.weights[a]
        before, after = self.durations[self.tails[a]], self.durations[self.heads[a]]
        moment = crossing.arrival(
            start + shape.from_finish * before, lag := shape.lag_after(before), bool(lag)
        )
        return int(crossing.head.work(moment) - shape.to_finish * after)

    def latest_before(self, a: int, start: int) -> int:
        """Return the latest start that an arc allows its tail, given its head's."""
        crossing, shape = self.crossings.get(a), self.shape(a)
        if crossing is None or start > FAR // 2:
            return start - self.weights[a]
        before, after = self.durations[self.tails[a]], self.durations[self.heads[a]]
        moment = crossing.departure(
            start + shape.to_finish * after, lag := shape.lag_after(before), bool(lag)
        )
        return int(crossing.tail.work(moment) - shape.from_finish * before)

    def project_work(self, v: int, work: int, is_finish: bool) -> int:
        """Turn a node's own working time, at its start or finish, into the project's."""
        if v not in self.dating.clocks:
            return work
        return int(
            self.dating.clock(None).work(self.dating.clocks[v].moment(work, self.closes_period(v, is_finish)))
        )

    def on_project_clock(self, works: list[int], is_finish: bool) -> list[int]:
        return (
            [self.project_work(v, work, is_finish) for v, work in enumerate(works)]
            if self.dating.clocks
            else works
        )

    def unstretched(self, v: int, ticks: int) -> int:
        """Count an elapsed task's ticks so that a day round the clock is one day. Nothing is rounded to 0."""
        if v not in self.dating.stretched or not self.dating.timeline:
            return ticks
        return ceil(abs(ticks) / self.dating.timeline.stretch) * (1 if ticks > 0 else -1)

    def with_arcs(self, arcs: list[int]) -> "Network":
        """Return a copy that has only these arcs, in this order."""
        shapes = self.shapes
        return replace(
            self,
            tails=list(map(self.tails.__getitem__, arcs)),
            heads=list(map(self.heads.__getitem__, arcs)),
            shapes={new: shapes[old] for new, old in enumerate(arcs) if old in shapes} if shapes else {},
        )

    @cached_property
    def digraph(self) -> Digraph:
        return Digraph.numbered(range(self.size), self.tails, self.heads, self.weights)

    def shape(self, arc: int) -> Shape:
        return self.shapes.get(arc, PLAIN)

    def in_units(self, ticks: int) -> float:
        return ticks / self.scale

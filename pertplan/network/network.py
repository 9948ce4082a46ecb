"""A plan as numbered nodes and weighted arcs between their starts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, time
from functools import cached_property, wraps
from math import ceil
from typing import NamedTuple, TypeVar
from weakref import WeakKeyDictionary

from pertplan.graph import Digraph
from pertplan.model import Task
from pertplan.model.constraint import When
from pertplan.network.clock import Clock
from pertplan.network.conditions import Calendars, Constraints, Progress
from pertplan.network.timeline import Timeline

T = TypeVar("T")

FAR = 1 << 200  # further from the project start than any time in a plan


class Shape(NamedTuple):
    """What an arc's weight is made of. `share` is the part of the lag that follows the tail's duration."""

    from_finish: bool = True
    to_finish: bool = False
    lag: int = 0
    share: float = 0.0
    elapsed: bool = False
    late_only: bool = False  # it limits late dates, and moves no work

    def lag_after(self, tail_duration: int) -> int:
        return self.lag + round(self.share * tail_duration) if self.share else self.lag

    def weight(self, tail_duration: int, head_duration: int) -> int:
        return (
            self.from_finish * tail_duration + self.lag_after(tail_duration) - self.to_finish * head_duration
        )


PLAIN = Shape()


@dataclass(frozen=True, eq=False)
class Network:
    """Node `v` is `tasks[v]`; summaries are left out. Times are whole ticks, `scale` to the plan's unit.

    A link between two summaries would need an arc for every pair of their children, so it passes
    through a junction instead: a node past the tasks, which takes no time.

    Arcs are sorted by the place of their head in `order`, a topological order. So one sweep over
    the arcs, forwards or backwards, visits each node after all that it depends on. `shapes` holds
    the arcs that are anything but finish-to-start with no lag. A node's times count the working time
    of its own clock.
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
    timeline: Timeline | None = None
    calendars: Calendars = field(default_factory=Calendars)
    constraints: Constraints = field(default_factory=Constraints)
    progress: Progress = field(default_factory=Progress)
    # The junctions that wait only for the first of their arcs, such as a summary's start.
    first_child_junctions: frozenset[int] = frozenset()
    # For each task that drives nothing, the junctions that give its start and finish. No arc leaves them.
    followers: dict[str, tuple[int, int]] = field(default_factory=dict)
    # The tail, head and shape of the arcs that only limit late dates. They are not among the others.
    late_arcs: tuple[tuple[int, int, Shape], ...] = ()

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

    def clock(self, v: int | None = None) -> Clock:
        """Return a node's clock, or the project's."""
        assert self.timeline
        return self.calendars.own[v] if v in self.calendars.own else self.timeline.clock()

    def status_work(self, v: int | None = None) -> int:
        """Return the working time before which no work that is left can lie."""
        return self.clock(v).work(self.progress.status_moment) if self.progress.status_moment else 0

    @cached_property
    def earliest_starts(self) -> list[int]:
        """For each node, the earliest start that it may have whatever its links say."""
        constraints, tasks = self.constraints, len(self.tasks)
        starts = [self.status_work()] * tasks + [-FAR] * len(self.junctions)
        for v in self.calendars.own if self.progress.status_moment else ():
            starts[v] = self.status_work(v) if v < tasks else -FAR
        for v, start in constraints.earliest_start.items():
            starts[v] = start
        for v, finish in constraints.earliest_finish.items():
            starts[v] = max(starts[v], finish - self.durations[v])
        for v, start in self.forced_starts.items():
            starts[v] = min(starts[v], start)
        return starts

    @cached_property
    def forced_starts(self) -> dict[int, int]:
        """For each node that has one, the start past which no link can push it."""
        return self._as_starts(self.constraints.forced_start, self.constraints.forced_finish)

    @cached_property
    def due_starts(self) -> dict[int, int]:
        """For each node that has a deadline or a "no later than" date, the last start that keeps it."""
        return self._as_starts(self.constraints.latest_start, self.constraints.latest_finish)

    def _as_starts(self, starts: dict[int, int], finishes: dict[int, int]) -> dict[int, int]:
        return starts | {v: min(starts.get(v, FAR), end - self.durations[v]) for v, end in finishes.items()}

    @cached_property
    def crossings(self) -> dict[int, Clock]:
        """The arcs for which `weights` does not hold, because more than one clock is involved, with the lag's."""
        own, delays, crossings = self.calendars.own, self.constraints.delays, {}
        shapes, tails, heads = self.shapes, self.tails, self.heads
        clocks = list(map(own.get, range(self.size))) if own or delays else []
        suspects = (
            [
                a
                for a, head in enumerate(heads)
                if clocks[tails[a]] is not clocks[head] or head in delays or a in shapes
            ]
            if clocks
            else shapes
            if self.timeline
            else ()
        )
        usual = self.clock() if self.timeline else None
        for a in suspects:
            shape, first, second = shapes.get(a), own.get(tails[a], usual), own.get(heads[a], usual)
            clock = self.lag_clock(a) if shape and (shape.lag or shape.share) else first
            if clock and (heads[a] in delays or not first is clock is second):
                crossings[a] = clock
        return crossings

    def lag_clock(self, a: int) -> Clock:
        assert self.timeline
        if self.shape(a).elapsed or self.lag_calendar == "24h":
            return self.timeline.elapsed
        if self.lag_calendar == "project":
            return self.timeline.clock()
        ends = self.tails if self.lag_calendar == "predecessor" else self.heads
        return self.calendars.for_lags.get(ends[a]) or self.timeline.clock()

    def closes_period(self, v: int, is_finish: bool) -> bool:
        """Say whether a node's start or finish, if it falls between two working periods, closes the first."""
        return is_finish if self.durations[v] or v >= len(self.tasks) else v in self.closing_as_milestones

    @cached_property
    def closing_as_milestones(self) -> set[int]:
        """The tasks that, if they take no time, stand at the close of a working period."""
        after_finishes = {v for v, typed in self.constraints.held_by.items() if typed.on_finish}
        from_starts = {a for a, shape in self.shapes.items() if not shape.from_finish}
        after_finishes.update([head for a, head in enumerate(self.heads) if a not in from_starts])
        return self.progress.finished.union(
            v
            for v, task in enumerate(self.tasks)
            if task.kind == "finish_milestone" or (task.kind == "task" and v in after_finishes)
        )

    def is_plain_milestone(self, v: int) -> bool:
        return not self.durations[v] and (v >= len(self.tasks) or self.tasks[v].kind == "task")

    def typed_moment(self, v: int | None, when: When, is_finish: bool) -> int:
        """A time of day stands as it was typed. A bare day means its first working moment, or for a finish its last."""
        assert self.timeline
        moment, clock = self.timeline.ticks(when, is_finish), self.clock(v)
        if isinstance(when, datetime) and when.time() != time():
            return moment
        return clock.moment(clock.work(moment), is_finish)

    def project_work(self, v: int, work: int, is_finish: bool) -> int:
        """Turn a node's own working time, at its start or finish, into the project's."""
        if v not in self.calendars.own:
            return work
        return self.clock().work(self.clock(v).moment(work, self.closes_period(v, is_finish)))

    def on_project_clock(self, works: list[int], is_finish: bool) -> list[int]:
        return (
            [self.project_work(v, work, is_finish) for v, work in enumerate(works)]
            if self.calendars.own
            else works
        )

    def unstretched(self, v: int, ticks: int) -> int:
        """Count an elapsed task's ticks so that a day round the clock is one day. Nothing is rounded to 0."""
        if v not in self.calendars.elapsed or not self.timeline:
            return ticks
        return ceil(abs(ticks) / self.timeline.stretch) * (1 if ticks > 0 else -1)

    def with_arcs(self, arcs: list[int]) -> "Network":
        """Return a copy that has only these arcs, in this order."""
        shapes = self.shapes
        return replace(
            self,
            tails=list(map(self.tails.__getitem__, arcs)),
            heads=list(map(self.heads.__getitem__, arcs)),
            shapes={new: shapes[old] for new, old in enumerate(arcs) if old in shapes} if shapes else {},
        )

    def with_late_arcs_apart(self) -> "Network":
        late = {
            a: (self.tails[a], self.heads[a], shape) for a, shape in self.shapes.items() if shape.late_only
        }
        if not late:
            return self
        others = self.with_arcs([a for a in range(len(self.tails)) if a not in late])
        return replace(others, late_arcs=tuple(late.values()))

    @cached_property
    def with_late_arcs(self) -> "Network":
        """The network for the backward pass."""
        place = {v: n for n, v in enumerate(self.order)}
        arcs = [
            *zip(self.tails, self.heads, map(self.shape, range(len(self.tails))), strict=True),
            *self.late_arcs,
        ]
        arcs.sort(key=lambda arc: place[arc[1]])
        return replace(
            self,
            tails=[tail for tail, _, _ in arcs],
            heads=[head for _, head, _ in arcs],
            shapes={a: shape for a, (_, _, shape) in enumerate(arcs) if shape != PLAIN},
            late_arcs=(),
        )

    @cached_property
    def digraph(self) -> Digraph:
        return Digraph.numbered(range(self.size), self.tails, self.heads, self.weights)

    def shape(self, arc: int) -> Shape:
        return self.shapes.get(arc, PLAIN)

    def in_units(self, ticks: int) -> float:
        return ticks / self.scale


def per_network(work_out: Callable[[Network], T]) -> Callable[[Network], T]:
    """Remember a function's answer for as long as the network lives. The answer must not refer to the network."""
    answers: WeakKeyDictionary[Network, T] = WeakKeyDictionary()

    @wraps(work_out)
    def remembered(network: Network) -> T:
        if network not in answers:
            answers[network] = work_out(network)
        return answers[network]

    return remembered

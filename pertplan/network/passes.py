"""The forward and backward passes of the critical path method."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from operator import add, sub

from pertplan.model import Plan
from pertplan.model.plan import per_plan
from pertplan.network import step
from pertplan.network.build import network_of, whole_network_of
from pertplan.network.network import FAR, Network, per_network
from pertplan.network.tables import tables_of


@dataclass(frozen=True)
class Times:
    """Each node's earliest start, in ticks of its own working time, and what follows from those.

    Deadlines and "as late as possible" play no part here: they change floats and dates, but not what
    drives the finish.
    """

    network: Network
    early: list[int]

    @cached_property
    def finish_moment(self) -> int:
        """When the last task ends. In a plan with no dates, this is its length."""
        network = self.network
        if not network.calendars.own and all(network.durations[: len(network.tasks)]):
            # On one clock, and with no milestone, the step comes down to the last finish.
            return network.clock().moment(self.finish, True) if network.timeline else self.finish
        return step.project_end(tables_of(network), self.early, network.durations)

    @cached_property
    def finish(self) -> int:
        """The project's length, in its own working time."""
        if self.network.calendars.own:
            return self.network.clock().work(self.finish_moment)
        return max(self.spans[1])

    @cached_property
    def last_starts(self) -> list[int]:
        """For each node, the latest start that the project's finish alone allows."""
        clocks = self.network.calendars.own
        finishes = {clock: clock.work(self.finish_moment) for clock in set(clocks.values())}
        return starts_to_finish_by(
            self.network, self.finish, {v: finishes[clock] for v, clock in clocks.items()}
        )

    @cached_property
    def late(self) -> list[int]:
        return backward(self.network, self.last_starts, self.early)

    @cached_property
    def spans(self) -> tuple[list[int], list[int]]:
        """Each task's early start, and its early finish, in the project's working time."""
        starts = self.early[: len(self.network.tasks)]
        finishes = list(map(add, starts, self.network.durations))
        return self.network.on_project_clock(starts, False), self.network.on_project_clock(finishes, True)

    @cached_property
    def link_slack(self) -> list[int]:
        """For each arc, how far its tail can slip before its head has to, in the head's working time."""
        network, early = self.network, self.early
        slack = [
            early[head] - early[tail] - weight
            for tail, head, weight in zip(network.tails, network.heads, network.weights, strict=True)
        ]
        for a in network.crossings:
            slack[a] = early[network.heads[a]] - step.start_after_link(
                tables_of(network), a, early, network.durations
            )
        return slack

    @cached_property
    def end_slack(self) -> list[int]:
        """For each task, the time from its early finish to the project's."""
        return list(map(sub, self.last_starts[: len(self.network.tasks)], self.early))


@per_plan
def times_of(plan: Plan) -> Times:
    """Run the forward pass, in O(tasks + links). The rest follows when it is asked for."""
    network = network_of(plan)
    return Times(network, forward(network))


def times_with(plan: Plan, durations: dict[int, int]) -> Times:
    """Run the forward pass with other durations, in ticks, for some nodes."""
    whole = whole_network_of(plan)
    network = replace(whole, durations=[durations.get(v, own) for v, own in enumerate(whole.durations)])
    return Times(network, forward(network))


def finish_after_delay(plan: Plan, v: int, ticks: int) -> int:
    """Return the project's length if one node took so much longer."""
    return times_with(plan, {v: network_of(plan).durations[v] + ticks}).finish


def earliest_after(network: Network, a: int, start: int) -> int:
    """Return the earliest start that an arc allows its head, given its tail's."""
    if a not in network.crossings:
        return start + network.weights[a]
    return step.start_allowed_by(tables_of(network), a, start, network.durations)


def latest_before(network: Network, a: int, start: int) -> int:
    """Return the latest start that an arc allows its tail, given its head's."""
    if a not in network.crossings:
        return start - network.weights[a]
    return step.start_needed_by(tables_of(network), a, start, network.durations)


def forward(network: Network, not_before: dict[int, int] | None = None) -> list[int]:
    """Return each node's earliest start. Those in `not_before` are held back to that."""
    return _forward(network, not_before) if not_before else _earliest(network).copy()


@per_network
def _earliest(network: Network) -> list[int]:
    return _forward(network, {})


def _forward(network: Network, held: dict[int, int]) -> list[int]:
    starts = network.earliest_starts.copy()
    for v, start in held.items():
        starts[v] = max(starts[v], start)
    stepped = {
        *map(network.heads.__getitem__, network.crossings),
        *network.forced_starts,
        *network.first_child_junctions,
    }
    tables, last = tables_of(network) if stepped else None, None
    for tail, head, weight in zip(network.tails, network.heads, network.weights, strict=True):
        if tables is None or head not in stepped:
            # On one clock, and with nothing to override a link, the step comes down to a sum for each arc.
            if starts[tail] + weight > starts[head]:
                starts[head] = starts[tail] + weight
        elif head != last:
            start, last = step.earliest_start(tables, head, starts, network.durations), head
            starts[head] = max(start, held.get(head, start))
    return starts


def backward(network: Network, limits: list[int], early: list[int]) -> list[int]:
    """Return each node's latest start, given the latest that it may have whatever its links say."""
    late, crossings = limits.copy(), network.crossings
    tables = tables_of(network) if crossings else None
    for a, tail, head, weight in _arcs_backwards(network):
        bound = late[head] - weight
        if tables and a in crossings:
            bound = step.start_needed_by(tables, a, late[head], network.durations)
            # A gap in one calendar must not put a task behind when its successor is not.
            if bound < early[tail] and late[head] >= earliest_after(network, a, early[tail]):
                bound = early[tail]
        if bound < late[tail]:
            late[tail] = bound
    return late


def free_starts(
    network: Network, early: list[int], limits: list[int], moving: set[int] | None = None
) -> list[int]:
    """Return the latest that each node could start without moving another task or the finish.

    Tasks in `moving` take that start at once, which makes room for those before them.
    """
    latest, crossings, tasks = limits.copy(), network.crossings, len(network.tasks)
    tables = tables_of(network) if crossings else None
    for a, tail, head, weight in _arcs_backwards(network):
        start = (
            max(latest[head], early[head]) if head >= tasks or (moving and head in moving) else early[head]
        )
        bound = (
            step.start_needed_by(tables, a, start, network.durations)
            if tables and a in crossings
            else start - weight
        )
        if bound < latest[tail]:
            latest[tail] = bound
    return latest


def _arcs_backwards(network: Network) -> Iterator[tuple[int, int, int, int]]:
    numbers = range(len(network.tails))
    return zip(*map(reversed, (numbers, network.tails, network.heads, network.weights)), strict=True)


def starts_to_finish_by(network: Network, finish: int, on_own_clock: dict[int, int]) -> list[int]:
    starts = [finish - duration for duration in network.durations]
    for v, own in on_own_clock.items():
        starts[v] = own - network.durations[v]
    starts[len(network.tasks) :] = [FAR] * len(network.junctions)
    return starts

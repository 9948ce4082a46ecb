"""The forward and backward passes of the critical path method."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from operator import add, sub

from pertplan.model import Plan
from pertplan.model.plan import per_plan
from pertplan.network.build import network_of
from pertplan.network.clock import Clock
from pertplan.network.network import FAR, Network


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
        """When the last task ends, in a plan that has a start."""
        dating, last = self.network.dating, dict[tuple[Clock, bool], int]()
        finishes = list(map(add, self.early[: len(self.network.tasks)], self.network.durations))
        for v in range(len(finishes)) if dating.clocks else [finishes.index(max(finishes))]:
            key = dating.clock(v), self.network.closes_period(v, is_finish=True)
            last[key] = max(finishes[v], last.get(key, -FAR))
        return int(max(clock.moment(work, closes) for (clock, closes), work in last.items()))

    @cached_property
    def finish(self) -> int:
        """The project's length, in its own working time."""
        if self.network.dating.clocks:
            return int(self.network.dating.clock(None).work(self.finish_moment))
        return max(self.spans[1])

    @cached_property
    def last_starts(self) -> list[int]:
        """For each node, the latest start that the project's finish alone allows."""
        clocks = self.network.dating.clocks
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
            slack[a] = early[network.heads[a]] - network.earliest_after(a, early[network.tails[a]])
        return slack

    @cached_property
    def end_slack(self) -> list[int]:
        """For each task, the time from its early finish to the project's."""
        return list(map(sub, self.last_starts[: len(self.network.tasks)], self.early))


@per_plan
def times_of(plan: Plan) -> Times:
    """Run the forward pass, in O(tasks + links). The rest follows when it is asked for."""
    network = network_of(plan)
    return Times(network, forward(network, network.floors))


def finish_after_delay(times: Times, v: int, ticks: int) -> int:
    """Return the project's length if one node took so much longer."""
    durations = times.network.durations.copy()
    durations[v] += ticks
    network = replace(times.network, durations=durations)
    return Times(network, forward(network, network.floors)).finish


def forward(network: Network, floors: list[int]) -> list[int]:
    """Return each node's earliest start, given the earliest that it may have whatever its links say."""
    early, crossings, caps = floors.copy(), network.crossings, network.dating.caps
    arcs = zip(network.tails, network.heads, network.weights, strict=True)
    if not crossings and not caps:
        for tail, head, weight in arcs:
            if early[tail] + weight > early[head]:
                early[head] = early[tail] + weight
        return early
    for a, (tail, head, weight) in enumerate(arcs):
        bound = network.earliest_after(a, early[tail]) if a in crossings else early[tail] + weight
        if bound > early[head]:
            early[head] = min(bound, caps.get(head, FAR))
    return early


def backward(network: Network, ceilings: list[int], early: list[int]) -> list[int]:
    """Return each node's latest start, given the latest that it may have whatever its links say."""
    late, crossings = ceilings.copy(), network.crossings
    for a, tail, head, weight in _arcs_backwards(network):
        bound = late[head] - weight
        if crossings and a in crossings:
            bound = network.latest_before(a, late[head])
            # A gap in one calendar must not put a task behind when its successor is not.
            if bound < early[tail] and late[head] >= network.earliest_after(a, early[tail]):
                bound = early[tail]
        if bound < late[tail]:
            late[tail] = bound
    return late


def free_starts(
    network: Network, early: list[int], ceilings: list[int], moving: set[int] | None = None
) -> list[int]:
    """Return the latest that each node could start without moving another task or the finish.

    Tasks in `moving` take that start at once, which makes room for those before them.
    """
    latest, crossings, tasks = ceilings.copy(), network.crossings, len(network.tasks)
    for a, tail, head, weight in _arcs_backwards(network):
        start = (
            max(latest[head], early[head]) if head >= tasks or (moving and head in moving) else early[head]
        )
        bound = network.latest_before(a, start) if crossings and a in crossings else start - weight
        if bound < latest[tail]:
            latest[tail] = bound
    return latest


def _arcs_backwards(network: Network) -> Iterator[tuple[int, int, int, int]]:
    numbers = range(len(network.tails))
    return zip(numbers[::-1], network.tails[::-1], network.heads[::-1], network.weights[::-1], strict=True)


def starts_to_finish_by(network: Network, finish: int, on_own_clock: dict[int, int]) -> list[int]:
    starts = [finish - duration for duration in network.durations]
    for v, own in on_own_clock.items():
        starts[v] = own - network.durations[v]
    starts[len(network.tasks) :] = [FAR] * len(network.junctions)
    return starts

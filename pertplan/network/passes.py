"""The forward and backward passes of the critical path method."""

from dataclasses import dataclass
from functools import cached_property
from operator import add

from pertplan.model import Plan
from pertplan.model.plan import per_plan
from pertplan.network.build import network_of
from pertplan.network.network import FAR, Network


@dataclass(frozen=True)
class Times:
    """Each node's early and late start, and the project's finish, in ticks."""

    network: Network
    early: list[int]
    late: list[int]
    finish: int

    @cached_property
    def spans(self) -> tuple[list[int], list[int]]:
        """Each task's early start, and its early finish."""
        starts = self.early[: len(self.network.tasks)]
        return starts, list(map(add, starts, self.network.durations))

    def follower_span(self, task_id: str) -> tuple[int, int]:
        """Return the start and finish of a task that drives nothing."""
        first, last = self.network.followers[task_id]
        start = max(0, self.early[first])
        return start, max(start, self.early[last]) + self.network.durations[last]

    @cached_property
    def link_slack(self) -> list[int]:
        """For each arc, how far its tail can slip before its head has to."""
        network, early = self.network, self.early
        arcs = zip(network.tails, network.heads, network.weights, strict=True)
        return [early[head] - early[tail] - weight for tail, head, weight in arcs]

    @cached_property
    def end_slack(self) -> list[int]:
        """For each task, the time from its early finish to the project's."""
        return [self.finish - finish for finish in self.spans[1]]

    @cached_property
    def free_float(self) -> list[int]:
        """For each task, how far it can slip before any other task, or the finish, has to."""
        network = self.network
        tasks = len(network.tasks)
        free = self.end_slack + [FAR] * len(network.junctions)
        for tail, head, slack in zip(
            *map(reversed, (network.tails, network.heads, self.link_slack)), strict=True
        ):
            if head >= tasks:
                slack += free[head]
            if slack < free[tail]:
                free[tail] = slack
        return free[:tasks]


@per_plan
def times_of(plan: Plan) -> Times:
    """Run both passes, in O(tasks + links)."""
    network = network_of(plan)
    early = forward(network)
    finish = max(map(add, early[: len(network.tasks)], network.durations))
    return Times(network, early, backward(network, latest_starts(network, finish)), finish)


def forward(network: Network) -> list[int]:
    """Return each node's earliest start."""
    early = network.floors.copy()
    for tail, head, weight in zip(network.tails, network.heads, network.weights, strict=True):
        if early[tail] + weight > early[head]:
            early[head] = early[tail] + weight
    return early


def latest_starts(network: Network, finish: int) -> list[int]:
    """Return the latest start that the project's finish alone allows each node."""
    starts = [finish - duration for duration in network.durations]
    starts[len(network.tasks) :] = [FAR] * len(network.junctions)
    return starts


def backward(network: Network, ceilings: list[int]) -> list[int]:
    """Return each node's latest start, given the latest that it may have whatever its links say."""
    late = ceilings.copy()
    for tail, head, weight in zip(
        *map(reversed, (network.tails, network.heads, network.weights)), strict=True
    ):
        if late[head] - weight < late[tail]:
            late[tail] = late[head] - weight
    return late

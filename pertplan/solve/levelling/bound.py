"""A length that no workable schedule can beat."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from pertplan.network import Network
from pertplan.network.network import FAR, per_network
from pertplan.network.passes import Times, forward
from pertplan.solve.levelling.limit import Limit


def lower_bound(network: Network, limits: Sequence[Limit], grain: int = 1) -> int:
    """Return the moment of the schedule's own end, or a later one where some work cannot fit through its capacity.

    Tasks that cannot start before some time still need their work over the capacity after it, and
    then the shortest time that must follow any of them; and likewise from the other end. Tasks that
    each take over half of a capacity must run one at a time. Every time is a multiple of `grain`.
    """
    times, durations = Times(network, forward(network)), network.durations
    heads, tails, bound = times.early, time_after(network), times.finish_moment
    for limit in by_clock(network, limits):
        capacity = limit.greatest
        halves = {v: 1 for v, need in limit.needs.items() if 2 * need > capacity}
        length = -FAR
        for units, needs in ((capacity, limit.needs), (1, halves)):
            for near, far in ((heads, tails), (tails, heads)):
                nodes = sorted(needs, key=near.__getitem__, reverse=True)
                works = accumulate(needs[v] * durations[v] for v in nodes)
                rests = accumulate(map(far.__getitem__, nodes), min)
                for v, work, rest in zip(nodes, works, rests, strict=True):
                    length = max(length, near[v] - (-work // (units * grain)) * grain + rest)
        bound = max(
            bound, network.clock(next(iter(limit.needs))).moment(length, True) if network.timeline else length
        )
    return bound


@per_network
def time_after(network: Network) -> list[int]:
    """Return for each node a time, on its own clock, that must pass from its finish to the project's end.

    Only links that always hold, and hold on one clock, are counted.
    """
    durations, tasks = network.durations, len(network.tasks)
    after = [0] * tasks + [-FAR] * len(network.junctions)
    overridden = network.first_child_junctions.union(network.forced_starts)
    for a in reversed(range(len(network.tails))):
        tail, head = network.tails[a], network.heads[a]
        if head not in overridden and a not in network.crossings:
            after[tail] = max(
                after[tail], network.weights[a] + durations[head] + after[head] - durations[tail]
            )
    return after


def by_clock(network: Network, limits: Sequence[Limit]) -> Iterator[Limit]:
    """Split each limit by its tasks' calendars.

    A day shift and a night shift could hand a crane back and forth, so no bound may count on their queueing.
    """
    for limit in limits:
        groups: dict[object, dict[int, int]] = {}
        for v, need in limit.needs.items():
            groups.setdefault(network.calendars.own.get(v), {})[v] = need
        yield from (limit._replace(needs=needs) for needs in groups.values())

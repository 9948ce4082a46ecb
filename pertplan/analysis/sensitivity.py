"""How much can each task grow before the finish moves, and how much would shrinking it gain?"""

from collections.abc import Mapping
from dataclasses import dataclass
from heapq import heappop, heappush
from math import inf
from typing import Any

from pertplan.analysis.progress_bar import waiting
from pertplan.analysis.result import Columns, Result
from pertplan.analysis.uncertainty import can_vary, ticks_per_unit
from pertplan.model import Plan
from pertplan.model.allocation import bulk_allocation
from pertplan.model.progress import has_ended
from pertplan.model.record import FrozenDict
from pertplan.model.units import amount_text
from pertplan.network import Times, times_of
from pertplan.network.build import whole_network_of
from pertplan.network.network import FAR, Network
from pertplan.network.passes import latest_before

# For each task its room to grow and the length without it, in ticks; and the tasks that gain only time off.
Found = tuple[list[float], list[float], list[int]]


@dataclass(frozen=True, repr=False)
class Sensitivity(Result):
    """`growth` is how much longer each task may take before the finish moves.

    `drag` is how much the project shortens if the task shrinks to nothing. It is negative where that
    would lengthen the project, as between a finish-to-finish and a start-to-start link.

    Of a started task only the rest can change. Growth is infinite, and blank in the table, where a task
    is done or a date fixes its finish.
    """

    plan: Plan
    growth: Mapping[str, float]
    drag: Mapping[str, float]
    _gaining_time_off: tuple[str, ...] = ()  # they would move the finish, though not the length

    @property
    def headline(self) -> str:
        task = max(worth_shortening(self), key=self.drag.__getitem__, default=None)
        if task is None and self._gaining_time_off:
            label = self.plan[self._gaining_time_off[0]].label
            return (
                f"Shortening {label} would bring the finish forward, but only within the project's time off."
            )
        if task is None and max(self.drag.values()) > 0:
            return "No one task that is left can shorten the project."
        if task is None:
            return "No one task can shorten the project: another path is always as long."
        gain = amount_text(self.drag[task], self.plan.unit)
        return f"Shortening {self.plan[task].label} would gain the most, up to {gain}."

    def _columns(self) -> Columns:
        ids = sorted(self.drag, key=lambda task: (-self.drag[task], self.growth[task]))
        return {
            "id": ids,
            "name": [self.plan[task].name for task in ids],
            "duration": [self.plan[task].expected_duration for task in ids],
            "drag": [self.drag[task] for task in ids],
            "growth": [self.growth[task] if self.growth[task] < inf else None for task in ids],
        }


def worth_shortening(found: Sensitivity) -> list[str]:
    """Return the tasks that have drag. With no status date that includes some that are done, which are left out."""
    return [task for task, drag in found.drag.items() if drag > 0 and not has_ended(found.plan[task])]


@waiting("Trying each task")
@bulk_allocation()
def sensitivity(plan: Plan) -> Sensitivity:
    """Return each task's room to grow and its drag, in O(links log links) on one calendar.

    >>> found = sensitivity(plan)
    >>> found.growth["B"], found.drag["C"]
    (1.0, 1.0)
    """
    times = times_of(plan)
    network = times.network
    has_overrides = (
        network.forced_starts or network.first_child_junctions or network.constraints.earliest_finish
    )
    find = _by_steps if network.crossings or network.calendars.own or has_overrides else _by_sums
    rooms, lengths, gaining = find(plan, times)
    growth = (
        room / ticks_per_unit(network, v) if can_vary(network, v) else inf for v, room in enumerate(rooms)
    )
    drag = ((times.finish - length) / network.scale for length in lengths)
    growths, drags = (FrozenDict(zip(network.ids, column, strict=True)) for column in (growth, drag))
    return Sensitivity(plan, growths, drags, tuple(network.ids[v] for v in gaining))


def _by_steps(plan: Plan, times: Times) -> Found:
    """Across calendars lengths do not simply add, so each task that could matter is shrunk in a run of its own."""
    from pertplan.solve.growth import Growth
    from pertplan.solve.sampling.variants import finishes_with

    network = whole_network_of(plan)
    growth, tasks = Growth(network), range(len(network.tasks))
    rooms = [growth.room(v) if can_vary(network, v) else None for v in tasks]
    driving = growth.driving()
    nodes = [
        v
        for v in tasks
        if network.durations[v]
        and can_vary(network, v)
        and (v in driving or not growth.keeps_finish(v, -growth.durations[v]))
    ]

    def shrink(runs: slice, durations: Any) -> None:
        durations[nodes[runs], range(durations.shape[1])] = 0

    lengths, gaining = [float(times.finish)] * len(tasks), []
    for v, end, length in zip(nodes, *finishes_with(network, len(nodes), shrink), strict=True):
        if plan.start and _becomes_held_milestone(network, v, end):
            alone = times_of(plan.with_duration(network.ids[v], 0))
            finer = network.scale / alone.network.scale
            end, length = round(alone.finish_moment * finer), round(alone.finish * finer)
        lengths[v] = length
        gaining += [v] * (end < times.finish_moment)
    return [inf if room is None else room / growth.parts for room in rooms], lengths, gaining


def _becomes_held_milestone(network: Network, v: int, end: int) -> bool:
    """Shrunk to nothing, a task stands at the very moment of its date, for which the network must be built anew."""
    if v in network.progress.work_done:
        return False
    if v in network.constraints.earliest_finish:
        return True
    return v in network.constraints.held_by and end <= network.clock(v).moment(
        network.earliest_starts[v], False
    )


def _by_sums(plan: Plan, times: Times) -> Found:
    """On one clock, and with nothing to override a link, both follow from the floats."""
    entries, exits = _ways_in(times), _ways_out(times)
    growth = [
        min(
            (
                (late - early) / (part - at_finish)
                for at_finish, early in ins
                for part, late in outs
                if part > at_finish
            ),
            default=FAR,
        )
        for ins, outs in zip(entries, exits, strict=True)
    ]
    return [max(0, room) for room in growth], _lengths_without(times, entries, exits), []


def _ways_in(times: Times) -> list[list[tuple[bool, int]]]:
    """For each task: whether a link holds its finish rather than its start, and the start that this gives."""
    network = times.network
    tasks = range(len(network.tasks))
    entries = [[(False, network.earliest_starts[v])] for v in tasks]
    for a, head in enumerate(network.heads):
        if head in tasks:
            entries[head].append(
                (network.shape(a).to_finish, min(times.early[head], times.early[head] - times.link_slack[a]))
            )
    return [list(dict(sorted(ways)).items()) for ways in entries]


def _ways_out(times: Times) -> list[list[tuple[float, int]]]:
    """For each task: the part of it that a link or the finish waits for, and the latest start that this allows."""
    network = times.network
    exits: list[list[tuple[float, int]]] = [[(1, start)] for start in times.last_starts[: len(network.tasks)]]
    for a, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True)):
        if tail < len(exits):
            shape = network.shape(a)
            exits[tail].append((shape.from_finish + shape.share, latest_before(network, a, times.late[head])))
    return [list(dict(sorted(ways, reverse=True)).items()) for ways in exits]


def _lengths_without(times: Times, entries: list[Any], exits: list[Any]) -> list[float]:
    """With a task shrunk to nothing, the longest path either runs through it or passes it by.

    In topological order, one that passes it by ends before it, starts after it, or has an arc that
    jumps over it. One sweep keeps the least slack of all those.
    """
    network = times.network
    place = {v: number for number, v in enumerate(network.order)}
    tasks, late = len(network.tasks), times.late
    jumps = [(late[v] - network.earliest_starts[v], place[v]) for v in range(tasks)]
    jumps.sort()
    lengths = [0.0] * tasks
    for number, v in enumerate(network.order):
        while jumps and jumps[0][1] <= number:
            heappop(jumps)
        if v < tasks:
            duration = network.durations[v]
            through = min(
                last - first + (part - at_finish) * duration
                for at_finish, first in entries[v]
                for part, last in exits[v]
            )
            lengths[v] = times.finish - min(through, jumps[0][0] if jumps else FAR)
            heappush(jumps, (times.end_slack[v], network.size))
        for a in network.digraph.arcs_out[v]:
            heappush(
                jumps, (late[network.heads[a]] - times.early[v] - network.weights[a], place[network.heads[a]])
            )
    return lengths

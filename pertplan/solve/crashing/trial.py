"""Try durations out with the step."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from math import floor, gcd, lcm

from pertplan.model import Plan
from pertplan.model.lookup import leaves_of
from pertplan.model.units import exact
from pertplan.network import step
from pertplan.network.build import whole_network_of
from pertplan.network.clock import moment_when
from pertplan.network.network import Network
from pertplan.network.tables import finer_tables
from pertplan.solve.crashing.cuttable import Cuts, cuttable_tasks

_STEPS_A_UNIT = 480  # in a plan with no dates: as many as a working day has minutes


class Trial:
    """A plan's network in ticks so fine that a percentage of any duration tried is whole.

    `scale` ticks make the plan's unit, and durations change by whole `grain`s, from `longest` down to
    `shortest`. `work` counts the steps taken, by which searches limit themselves alike on every machine.
    """

    def __init__(self, plan: Plan) -> None:
        self.tasks = cuttable_tasks(plan)
        network, lags = _with_shares_of_started_tasks(plan, whole_network_of(plan))
        self.network, self.work = network, 0
        self.grain = lcm(*map(_denominator, {shape.share for shape in network.shapes.values()}))
        parts = self.grain * (1 if network.timeline else _STEPS_A_UNIT // gcd(_STEPS_A_UNIT, network.scale))
        self.scale, self.tables = network.scale * parts, finer_tables(network, parts)
        for a, lag in lags.items():
            self.tables.lag[a] = round(lag * parts)
        self.longest = [duration * parts for duration in network.durations]
        self._durations, self._starts = self.longest.copy(), list[int]()

    @cached_property
    def shortest(self) -> list[int]:
        return self.durations_after({v: task.most for v, task in self.tasks.items()})

    @cached_property
    def rates(self) -> dict[int, float]:
        """What a tick off each task costs."""
        return {v: float(task.rate / task.stretch) / self.scale for v, task in self.tasks.items()}

    def cost(self, durations: list[int]) -> float:
        return sum(rate * (self.longest[v] - durations[v]) for v, rate in self.rates.items())

    def durations_after(self, cuts: Cuts) -> list[int]:
        durations = self.longest.copy()
        for v, cut in cuts.items():
            task = self.tasks[v]
            grains = round(min(cut, task.most) * task.stretch * self.scale / self.grain)
            durations[v] = max(0, durations[v] - grains * self.grain)
        return durations

    def cuts(self, durations: list[int]) -> Cuts:
        return {
            v: Fraction(self.longest[v] - durations[v], self.scale) / task.stretch
            for v, task in self.tasks.items()
            if durations[v] < self.longest[v]
        }

    def arcs_out(self, v: int) -> Iterator[int]:
        a = self.tables.first_arc_out[v]
        while a != step.NO_ARC:
            yield a
            a = self.tables.next_arc_out[a]

    def starts(self, durations: list[int]) -> list[int]:
        """Return the early starts. Only what follows from a change since the last call is worked out again."""
        tables, starts = self.tables, self._starts
        if not starts:
            starts.extend([0] * len(durations))
            step.forward_pass(tables, starts, durations)
        elif durations != self._durations:
            changed = {v for v in self.tasks if durations[v] != self._durations[v]}
            stale = changed.copy()
            for v in filter(stale.__contains__, tables.order):
                start = step.earliest_start(tables, v, starts, durations)
                # A link can move such a finish within time off, where its working time does not show it.
                may_hide_move = tables.traits[v] & step.FINISH_IS_LINKED or not durations[v]
                if start != starts[v] or v in changed or may_hide_move:
                    starts[v] = start
                    stale.update(self._heads[v])
            self.work += len(stale) + len(starts) // 8
        self._durations = durations.copy()
        return starts

    @cached_property
    def present_length(self) -> Fraction:
        return self.length(step.project_end(self.tables, self.starts(self.longest), self.longest))

    def end(self, durations: list[int]) -> int:
        """Return the moment at which the project ends."""
        starts, (nodes, tables) = self.starts(durations), self._last_tasks
        return step.project_end(tables, [starts[v] for v in nodes], [durations[v] for v in nodes])

    def length(self, end: int) -> Fraction:
        return Fraction(step.project_length(self.tables, end), self.scale)

    def last_moment(self, length: Fraction) -> int:
        """Return the last moment at which the project can end, and be no longer than this."""
        work = floor(length * self.scale)
        if not self.network.timeline:
            return work
        return moment_when(self.tables.clocks, step.PROJECT_CLOCK, work, False)

    @cached_property
    def _last_tasks(self) -> tuple[list[int], step.Tables]:
        """The tasks that can end the project, since no work must follow them, and the tables for those alone."""
        tables = self.tables
        followed = {
            tail
            for tail, head, kind in zip(tables.tail, tables.head, tables.kind, strict=True)
            if kind in (0, step.CROSSES_CLOCKS) and head < tables.tasks and self.longest[head]
            if not tables.traits[head] & step.HAS_FIRM_DATE
            if head not in self.tasks or self.shortest[head]
        }
        nodes = [v for v in range(tables.tasks) if v not in followed]
        return nodes, tables._replace(
            tasks=len(nodes),
            clock=[tables.clock[v] for v in nodes],
            traits=[tables.traits[v] for v in nodes],
            earliest_start=[tables.earliest_start[v] for v in nodes],
        )

    @cached_property
    def _heads(self) -> list[list[int]]:
        return [[self.tables.head[a] for a in self.arcs_out(v)] for v in range(self.network.size)]


def _denominator(share: float) -> int:
    return exact(share).denominator


def _with_shares_of_started_tasks(plan: Plan, network: Network) -> tuple[Network, dict[int, Fraction]]:
    """A network fixes a lag that is a percentage of a started task. Let it follow the work that remains.

    Also return the part of each such lag that no cut changes.
    """
    done = network.progress.work_done
    shares = {
        (tail, network.node_of.get(task.id), link.from_finish, link.to_finish): exact(link.lag_percent) / 100
        for link in (plan.links if done else ())
        if link.lag_percent and (tail := network.node_of.get(link.predecessor, -1)) in done
        for task in leaves_of(plan, link.successor)
    }
    if not shares:
        return network, {}
    arcs: list[int] = []
    shapes, lags = {}, {}
    for a, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True)):
        shape = network.shape(a)
        if share := shares.pop((tail, head, shape.from_finish, shape.to_finish), None):
            lag = share * exact(network.tasks[tail].expected_duration) * network.scale
            if network.timeline and tail in network.calendars.elapsed:
                share /= network.timeline.stretch
            lags[len(arcs)] = lag - share * network.durations[tail] - (not shape.from_finish) * done[tail]
            shapes[len(arcs)] = shape._replace(lag=0, share=float(share))
            if (
                plan.rules.remaining_starts
                and not shape.from_finish
                and tail not in network.progress.finished
            ):
                arcs.append(a)  # a second arc, since such a link also waits for the work to go on
                shapes[len(arcs)] = shape._replace(lag=0)
        arcs.append(a)
    network = network.with_arcs(arcs)
    return replace(network, shapes=network.shapes | shapes), lags

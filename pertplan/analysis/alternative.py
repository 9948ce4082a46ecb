"""One way to run a plan with the crews and resources at hand."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from operator import add
from typing import Any

from pertplan.analysis.misses import misses_of
from pertplan.analysis.result import Columns, Result
from pertplan.analysis.roster import roster, work_of
from pertplan.analysis.sequenced import sequenced_plan
from pertplan.analysis.simulate import simulate
from pertplan.analysis.verdicts import Merits, verdict
from pertplan.model import Plan, PlanError, Problem
from pertplan.model.constraint import finish_text
from pertplan.model.record import FrozenDict
from pertplan.model.units import amount_text
from pertplan.network.dates import dates_from
from pertplan.network.floats import floats_of
from pertplan.solve.levelling.judging import Found, Judge
from pertplan.solve.levelling.limit import Limit
from pertplan.solve.levelling.measures import Use, change_from, unevenness, use_of
from pertplan.solve.levelling.overloads import span_of

_SLIPS = "-10%/+30%"
_LARGEST_SIMULATED = 2_000
_TASKS_SIMULATED = 30_000  # in all the runs of one alternative


@dataclass(frozen=True, repr=False)
class Alternative(Result):
    """One way to run the plan. `differences` says how it departs from the best, and `moved` in how many tasks.

    `starts` and `finishes` count the project's working time. For a started task they are those of the work left.
    """

    plan: Plan
    length: float
    starts: Mapping[str, float]
    order: tuple[str, ...]
    differences: tuple[str, ...]
    moved: int
    _found: Found = field(compare=False)
    _judge: Judge = field(compare=False)
    _by_trade: bool = field(compare=False)
    _field: "list[Alternative]" = field(compare=False)  # those that it is compared with, and itself

    def to_plan(self) -> Plan:
        """Return the plan with this schedule's crew and resource sequence added as links.

        It has the same length, and keeps within the capacities whatever the durations turn out to be.
        Its critical path is the chain that links and resources together make critical.
        """
        return self._as_plan

    @property
    def verdict(self) -> str:
        """What this schedule is best at among those found with it, and what it gives up."""
        return verdict(self._merits, [one._merits for one in self._field], self.plan.unit)

    @property
    def peaks(self) -> Mapping[str, float]:
        """The most of each limited resource, or kind of crew, that is in use at once."""
        return FrozenDict((limit.name, use.peak / limit.scale) for limit, use in self._uses)

    @property
    def idle(self) -> float:
        """The unused time of crews and resources, if each one's peak is kept on from its first task to its last."""
        return self._judge.network.in_units(1) * sum(use.idle / limit.scale for limit, use in self._uses)

    @property
    def moved_from_plan(self) -> int:
        """How many tasks do not start when they do in the plan's own schedule."""
        return change_from(floats_of(self.plan).early, self._found.starts)[0]

    @cached_property
    def safe_length(self) -> float | None:
        """The length kept in 80% of runs in this sequence. A task with no estimate takes 10% less to 30% more.

        It is None above 2,000 tasks, where you may simulate `to_plan()` instead, and where that is refused.
        """
        size = self._judge.network.size
        if len(self.starts) > _LARGEST_SIMULATED or not work_of(self.plan, None):
            return None
        runs = max(30, min(1_000, _TASKS_SIMULATED // size))
        try:
            linked = self.to_plan()
        except PlanError:
            return None
        return round(simulate(linked, runs, spread=_SLIPS, progress=False).percentile(80), 1)

    @cached_property
    def misses(self) -> tuple[Problem, ...]:
        """Each date or capacity that this schedule cannot keep."""
        return misses_of(self.plan, self._judge, self._found)

    @cached_property
    def assignments(self) -> Mapping[str, str]:
        """Map each task that needs a crew to its crew, such as "Crew 2" or "Mason 1", or to its owners."""
        network = self._judge.network
        if owners := [limit for limit in self._judge.limits if limit.is_owner]:
            names: dict[int, list[str]] = {}
            for limit in owners:
                for v in limit.needs:
                    names.setdefault(v, []).append(limit.name)
            return FrozenDict((network.ids[v], ", ".join(own)) for v, own in names.items())
        groups: dict[str, list[int]] = {}
        for v in work_of(self.plan, None):
            groups.setdefault((self._by_trade and network.tasks[v].trade) or "Crew", []).append(v)
        return FrozenDict(
            (network.ids[v], f"{name} {number}")
            for name, nodes in groups.items()
            for number, crew in enumerate(roster(nodes, *self._spans), 1)
            for v in crew
        )

    @cached_property
    def finishes(self) -> Mapping[str, float]:
        network = self._judge.network
        ticks = network.on_project_clock(list(map(add, self._found.starts, network.durations)), True)
        return FrozenDict(zip(self.starts, map(network.in_units, ticks), strict=True))

    @property
    def finish_date(self) -> datetime | None:
        """When the project ends, if it has dates."""
        timeline = self._judge.network.timeline
        return timeline.date(self._found.end) if timeline else None

    @property
    def start_dates(self) -> Mapping[str, datetime]:
        """Each task's start as a date. Empty if the plan has none."""
        return self._dates[0]

    @property
    def finish_dates(self) -> Mapping[str, datetime]:
        return self._dates[1]

    @property
    def headline(self) -> str:
        how = f": {'; '.join(self.differences)}" if self.differences else ""
        day = f" and finishes on {finish_text(self.finish_date)}" if self.finish_date else ""
        return f"This schedule takes {amount_text(self.length, self.plan.unit)}{day}{how}. {self.verdict}".strip()

    @property
    def caveats(self) -> tuple[str, ...]:
        return tuple(problem.message for problem in self.misses)

    @cached_property
    def _as_plan(self) -> Plan:
        return sequenced_plan(self.plan, self._judge, self._found)

    @cached_property
    def _uses(self) -> list[tuple[Limit, Use]]:
        return [(limit, use_of(self._judge, limit, self._found.starts)) for limit in self._judge.limits]

    @cached_property
    def _merits(self) -> Merits:
        uneven = round(unevenness(self._judge, self._found.starts), 9)
        return Merits(
            len(self.misses), self.length, self.moved_from_plan, uneven, round(self.idle, 9), self.safe_length
        )

    @cached_property
    def _spans(self) -> tuple[list[int], list[int]]:
        """The moments from and until which each task holds its crew and resources."""
        spans = [span_of(self._judge.network, v, start) for v, start in enumerate(self._found.starts)]
        return [first for first, _ in spans], [last for _, last in spans]

    @cached_property
    def _dates(self) -> list[Mapping[str, datetime]]:
        network = self._judge.network
        if network.timeline is None:
            return [FrozenDict(), FrozenDict()]
        spans = dates_from(self.plan, network, self._judge.with_junctions(self._found.starts))
        return [FrozenDict(zip(network.ids, map(network.timeline.date, ends), strict=True)) for ends in spans]

    def _facts(self) -> dict[str, Any]:
        return {
            "length": self.length,
            "differences": self.differences,
            "order": self.order,
            "misses": list(self.caveats),
        }

    def _columns(self) -> Columns:
        ids = sorted(self.order, key=self.starts.__getitem__)
        ends: dict[str, Mapping[str, Any]] = {"start": self.starts, "finish": self.finishes}
        if self.finish_date:
            ends |= {"start_date": self.start_dates, "finish_date": self.finish_dates}
        return {
            "id": ids,
            "name": [self.plan[task].name for task in ids],
            **{name: [times[task] for task in ids] for name, times in ends.items()},
            "crew": [self.assignments.get(task) for task in ids],
        }

"""How much of each resource is in use, and when?"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import accumulate, pairwise
from math import inf

from pertplan.analysis.alternative import Alternative
from pertplan.analysis.early_spans import working_spans
from pertplan.analysis.result import Columns, Result, dated
from pertplan.analysis.side_data import RESOURCE_DATA, require_sound
from pertplan.model import Plan
from pertplan.model.problem import listed
from pertplan.model.record import EMPTY
from pertplan.model.units import number_text
from pertplan.network import network_of
from pertplan.network.clock import Clock
from pertplan.network.dates import Spans, dates_of


@dataclass(frozen=True, repr=False)
class Load(Result):
    """`units[resource][i]` are in use from `times[i]` until the next time, at the most.

    `capacities` gives, in the same way, each capacity that changes by date. Where tasks work on days
    that the project does not, times can repeat, and `dates` tells them apart.
    """

    plan: Plan
    times: tuple[float, ...]
    units: Mapping[str, tuple[float, ...]]
    dates: tuple[datetime, ...] = ()
    capacities: Mapping[str, tuple[float | None, ...]] = EMPTY

    def capacity_of(self, resource: str) -> tuple[float | None, ...]:
        """Return a resource's capacity from each time on. None means no limit."""
        return self.capacities.get(resource) or (self.plan.resources.get(resource),) * len(self.times)

    @property
    def headline(self) -> str:
        over = []
        for name, units in self.units.items():
            limits = (inf if limit is None else limit for limit in self.capacity_of(name))
            used, limit = max(zip(units, limits, strict=True), key=lambda pair: pair[0] - pair[1])
            over += [f"{name} ({number_text(used)} of {number_text(limit)})"] if used > limit else []
        if not self.units:
            return "No task needs a resource."
        if all(limit is None for name in self.units for limit in self.capacity_of(name)):
            peaks = (f"{name} ({number_text(max(units))})" for name, units in self.units.items())
            return f"No capacity is set. The most in use at once: {listed(peaks)}."
        return (
            f"This schedule asks for more than there is of {listed(over)}."
            if over
            else "This schedule keeps within every capacity."
        )

    def _columns(self) -> Columns:
        columns: Columns = {"time": self.times, **({"start_date": self.dates} if self.dates else {})}
        limits = {f"{name} capacity": limits for name, limits in self.capacities.items()}
        for name, values in (*self.units.items(), *limits.items()):
            columns[f"{name} " if name in columns else name] = values
        return columns


def resource_load(source: Plan | Alternative) -> Load:
    """Sum the demands over time, in a plan's early schedule or in an alternative.

    >>> resource_load(plan.with_fields("C", demand={"crane": 1})).units
    {'crane': (0.0, 1.0, 0.0)}
    """
    plan = source.plan if isinstance(source, Alternative) else source
    if not isinstance(source, Alternative):
        require_sound(plan, RESOURCE_DATA)
    network = network_of(plan)
    if network.calendars.own or any(one.capacities for one in plan.availability):
        return _by_moments(
            plan, _moments_in(source) if isinstance(source, Alternative) else dates_of(plan)[0]
        )
    if isinstance(source, Alternative):
        starts, finishes = (
            [times[task] for task in network.ids] for times in (source.starts, source.finishes)
        )
    else:
        starts, finishes = (list(map(network.in_units, ticks)) for ticks in working_spans(plan))
    changes: dict[str, dict[float, float]] = {}
    for task, start, finish in zip(network.tasks, starts, finishes, strict=True):
        for name, units in task.demand.items():
            change = changes.setdefault(name, defaultdict(float))
            change[start] += units
            change[finish] -= units
    times = tuple(sorted({0.0}.union(*changes.values())))
    totals = {name: tuple(_running_totals(change, times)) for name, change in changes.items()}
    return Load(plan, times, totals, tuple(dated(plan, start=times).get("start_date", ())))


def _moments_in(alternative: Alternative) -> Spans:
    network = network_of(alternative.plan)
    assert network.timeline
    ticks, starts, finishes = network.timeline.ticks, alternative.start_dates, alternative.finish_dates
    return [ticks(starts[task]) for task in network.ids], [ticks(finishes[task]) for task in network.ids]


def _by_moments(plan: Plan, spans: Spans) -> Load:
    network = network_of(plan)
    timeline = network.timeline
    assert timeline
    changes: dict[str, dict[Clock, dict[float, float]]] = {}
    moments = {network.clock().moment(0, False)}
    for v, (task, start, finish) in enumerate(zip(network.tasks, *spans, strict=True)):
        clock = network.clock(v)
        if v in network.progress.work_done:  # only the work that remains needs anything
            start = clock.moment(clock.work(finish) - network.durations[v], False)
        for name, units in task.demand.items():
            change = changes.setdefault(name, {}).setdefault(clock, defaultdict(float))
            if network.durations[v]:
                change[start] += units
                change[finish] -= units
                moments |= {start, finish}
    steps = {
        one.resource: {timeline.ticks(day): units for day, units in one.capacities.items()}
        for one in plan.availability
        if one.capacities and one.resource in changes
    }
    first, last = min(moments), max(moments)
    times = sorted(moments.union(at for step in steps.values() for at in step if first < at < last))
    totals = {}
    for name, by_clock in changes.items():
        levels = zip(*(_running_totals(change, times) for change in by_clock.values()), strict=True)
        periods = zip(pairwise(times), levels, strict=False)
        totals[name] = (*(_peak(dict(zip(by_clock, at, strict=True)), *span) for span, at in periods), 0.0)
    capacities = {}
    for name, step in steps.items():
        days, limits = list(step), [plan.resources.get(name), *step.values()]
        capacities[name] = tuple(limits[bisect_right(days, at)] for at in times)
    worked = tuple(network.in_units(network.clock().work(at)) for at in times)
    return Load(plan, worked, totals, tuple(map(timeline.date, times)), capacities)


def _running_totals(change: Mapping[float, float], times: Sequence[float]) -> Iterator[float]:
    return (round(total, 9) + 0.0 for total in accumulate(change.get(time, 0.0) for time in times))


def _peak(units: dict[Clock, float], moment: int, end: int) -> float:
    """Return the most in use at once between two moments. A day shift and a night shift do not add up."""
    peak = 0.0
    while moment < end:
        opens = {clock: clock.moment(clock.work(moment), False) for clock in units if units[clock]}
        peak = max(peak, sum(units[clock] for clock, at in opens.items() if at <= moment))
        moment = min((at for at in opens.values() if at > moment), default=end)
    return round(peak, 9)

"""What is the cheapest way to shorten the project?"""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from numbers import Real
from typing import Any, NamedTuple

from pertplan.analysis.result import Columns, Ranked, Result, dated
from pertplan.analysis.schedule import schedule
from pertplan.analysis.targets import length_until
from pertplan.model import Plan
from pertplan.model.constraint import When
from pertplan.model.problem import bad_argument, check_count, counted
from pertplan.model.record import FrozenDict
from pertplan.model.units import amount_text, exact, number_text
from pertplan.network.flat import flat_caveats

_TOLERANCE = 1e-7


@dataclass(frozen=True, repr=False)
class Crash(Result):
    """`plan` is `before` with each task of `cuts` shortened by that much, at an extra `cost`."""

    before: Plan
    plan: Plan
    cuts: Mapping[str, float]
    cost: float
    target: float | None

    @property
    def length(self) -> float:
        return schedule(self.plan).length

    @property
    def reached(self) -> bool:
        """Whether the target, if there was one, is met. If not, `length` is the shortest that can be had."""
        return self.target is None or self.length <= self.target + _TOLERANCE

    @property
    def headline(self) -> str:
        length, now = (
            amount_text(value, self.plan.unit) for value in (self.length, schedule(self.before).length)
        )
        cuts = f"Shortening {counted(len(self.cuts), 'task')} for {number_text(self.cost)}"
        how = (
            f"{cuts} brings the project from {now} to {length}."
            if self.cuts
            else f"The project stays at {now}."
        )
        if self.target is None or self.reached:
            return how
        target = amount_text(self.target, self.plan.unit)
        return f"The target of {target} is out of reach: the shortest is {length}. {how}"

    @property
    def caveats(self) -> tuple[str, ...]:
        return flat_caveats(self.before)

    def _facts(self) -> dict[str, Any]:
        return {"length": self.length, "cost": self.cost, "reached": self.reached, "unit": self.plan.unit}

    def _columns(self) -> Columns:
        tasks = [self.before[task] for task in self.cuts]
        return {
            "id": list(self.cuts),
            "name": [task.name for task in tasks],
            "duration": [task.expected_duration for task in tasks],
            "cut": list(self.cuts.values()),
            "cost": [self.cuts[task.id] * (task.crash_cost_per_unit or 0) for task in tasks],
        }


class CostPoint(NamedTuple):
    length: float
    cost: float


@dataclass(frozen=True, repr=False, eq=False)
class TimeCostCurve(Ranked[CostPoint]):
    """The corners of the curve, longest first; it is straight between them. Unless `complete`, some are left out."""

    plan: Plan
    complete: bool

    @property
    def headline(self) -> str:
        now, shortest = (amount_text(point.length, self.plan.unit) for point in (self[0], self[-1]))
        if len(self) == 1:
            return f"No crashing makes the project shorter than {now}."
        rest = "" if self.complete else " The curve has more corners than these."
        return f"Crashing can bring the project from {now} to {shortest}, for {number_text(self[-1].cost)}.{rest}"

    @property
    def caveats(self) -> tuple[str, ...]:
        return flat_caveats(self.plan)

    def _columns(self) -> Columns:
        lengths = [point.length for point in self]
        rates = [
            (later.cost - point.cost) / (point.length - later.length)
            for point, later in itertools.pairwise(self)
        ]
        return {
            "length": lengths,
            **dated(self.plan, finish=lengths),
            "cost": [point.cost for point in self],
            "cost_per_unit": [None, *rates],
        }


def crash(plan: Plan, *, target: When | str | None = None, budget: float | None = None) -> Crash:
    """Shorten the project to a `target` length or date at least cost, or as far as a `budget` goes.

    With neither, make it as short as it can be. Tasks need a `crash_duration` and a `crash_cost_per_unit`.

    >>> faster = plan.with_fields("C", crash_duration=2, crash_cost_per_unit=100)
    >>> found = crash(faster, target=8)
    >>> found.cuts, found.cost
    ({'C': 1.0}, 100.0)
    """
    from pertplan.analysis.crash_program import Program

    if budget is not None and (target is not None or not isinstance(budget, Real) or not budget >= 0):
        raise bad_argument(
            f"budget is {budget!r}, and target {target!r}.", "Give a target, or else a budget of 0 or more."
        )
    program = Program(plan)
    wanted = None if target is None else length_until(plan, target)
    shortest = program.shortest(inf if budget is None else budget)
    found = program.cheapest(max(shortest, -inf if wanted is None else wanted))
    cuts = {task: exact(cut) for task, cut in found.cuts.items() if cut > _TOLERANCE}
    shorter = plan.with_durations(
        {task: max(0.0, float(exact(plan[task].expected_duration) - cut)) for task, cut in cuts.items()}
    )
    cost = float(sum(cut * exact(plan[task].crash_cost_per_unit or 0) for task, cut in cuts.items()))
    return Crash(plan, shorter, FrozenDict((task, float(cut)) for task, cut in cuts.items()), cost, wanted)


def time_cost_curve(plan: Plan, *, limit: int = 200) -> TimeCostCurve:
    """Return the least extra cost of every length that can be reached, as at most `limit` corners.

    The curve is convex, so between two known points the one farthest below their chord is a corner
    (Eisner and Severance 1976). That takes two linear programs a corner.
    """
    from pertplan.analysis.crash_program import Program

    check_count("limit", limit, 2)
    program = Program(plan)
    now, shortest = schedule(plan).length, program.shortest(inf)
    points = [CostPoint(now, 0.0)]
    if shortest < now - _TOLERANCE:
        points.append(CostPoint(float(exact(shortest)), program.cheapest(shortest).cost))
    chords = [(points[0], points[1])] if points[1:] else []
    while chords and len(points) < limit:
        slow, fast = chords.pop(0)
        rate = (fast.cost - slow.cost) / (slow.length - fast.length)
        found = program.best_at_rate(rate, fast.length, slow.length)
        if found.cost < slow.cost + rate * (slow.length - found.length) - _TOLERANCE * (1 + fast.cost):
            points.append(corner := CostPoint(float(exact(found.length)), found.cost))
            chords += [(slow, corner), (corner, fast)]
    return TimeCostCurve(tuple(sorted(points, reverse=True)), plan, complete=not chords)

"""What is the cheapest way to shorten the project?"""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from math import inf
from numbers import Real
from typing import Any, NamedTuple

from pertplan.analysis.progress_bar import waiting
from pertplan.analysis.result import Columns, Ranked, Result, dated
from pertplan.analysis.schedule import schedule
from pertplan.analysis.side_data import COST_DATA, require_sound
from pertplan.analysis.targets import length_until
from pertplan.model import Plan
from pertplan.model.constraint import Constraint, When, when_text
from pertplan.model.problem import bad_argument, check_count, counted
from pertplan.model.record import FrozenDict
from pertplan.model.units import amount_text, number_text

_SEARCHED = (
    "With this plan's calendars, dates or summaries the cuts come from a search, so cheaper ones may exist."
)


@dataclass(frozen=True, repr=False)
class Crash(Result):
    """`plan` is `before` with each task of `cuts` shortened by that much, at an extra `cost`.

    `target` is a length, and `target_date` the date that it stands for, if one was given. If `optimal`,
    it is proven that no cheaper cuts do as well.
    """

    before: Plan
    plan: Plan
    cuts: Mapping[str, float]
    cost: float
    target: float | None
    target_date: date | None = None
    optimal: bool = True
    _sure_of_reach: bool = True

    @property
    def length(self) -> float:
        return schedule(self.plan).length

    @property
    def reached(self) -> bool:
        """Whether the target, if there was one, is met. If not, `length` is the shortest that can be had."""
        from pertplan.solve.crashing.solver import meets

        return self.target is None or meets(self.plan, self.target, self.target_date)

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
        if self.target_date and (finish := schedule(self.plan).finish_date):
            target, length = when_text(self.target_date), f"{length}, to {when_text(finish)}"
        if not self._sure_of_reach:
            return (
                f"No cuts were found that meet the target of {target}: the shortest found is {length}. {how}"
            )
        return f"The target of {target} is out of reach: the shortest is {length}. {how}"

    @property
    def caveats(self) -> tuple[str, ...]:
        return () if self.optimal else (_SEARCHED,)

    def _facts(self) -> dict[str, Any]:
        facts = {"length": self.length, "cost": self.cost, "reached": self.reached, "unit": self.plan.unit}
        return facts | {"optimal": self.optimal}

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
    """The corners of the curve, longest first; it is straight between them. Unless `complete`, some are left out.

    Unless `optimal`, the points are the lengths that a search priced, and the curve may step between them.
    """

    plan: Plan
    complete: bool
    optimal: bool = True

    @property
    def headline(self) -> str:
        now, shortest = (amount_text(point.length, self.plan.unit) for point in (self[0], self[-1]))
        if len(self) == 1:
            verb = "makes" if self.complete else "was found that makes"
            return f"No crashing {verb} the project shorter than {now}."
        rest = "" if self.complete or not self.optimal else " The curve has more corners than these."
        return f"Crashing can bring the project from {now} to {shortest}, for {number_text(self[-1].cost)}.{rest}"

    @property
    def caveats(self) -> tuple[str, ...]:
        return () if self.optimal else (_SEARCHED,)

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


@waiting("Crashing")
def crash(plan: Plan, *, target: When | str | None = None, budget: float | None = None) -> Crash:
    """Shorten the project to a `target` length or date as cheaply as can be found, or as far as a `budget` goes.

    With neither, make it as short as it can be. Tasks need a `crash_duration` and a `crash_cost_per_unit`.

    >>> faster = plan.with_fields("C", crash_duration=2, crash_cost_per_unit=100)
    >>> found = crash(faster, target=8)
    >>> found.cuts, found.cost
    ({'C': 1.0}, 100.0)
    """
    from pertplan.solve.crashing.solver import Solver

    if budget is not None and (target is not None or not isinstance(budget, Real) or not budget >= 0):
        raise bad_argument(
            f"budget is {budget!r}, and target {target!r}.", "Give a target, or else a budget of 0 or more."
        )
    require_sound(plan, COST_DATA)
    solver, length, day = Solver(plan), None, None
    if target is None:
        found = solver.for_budget(inf if budget is None else budget)
    else:
        length = length_until(plan, target)
        when = None if isinstance(target, Real) else Constraint("finish_on", target).date  # type: ignore[arg-type]
        day = when if isinstance(when, date) else None
        found = solver.to_target(length, day)
    cuts = FrozenDict(found.cuts.items())
    return Crash(plan, found.plan, cuts, found.cost, length, day, found.optimal, found.sure_of_reach)


@waiting("Crashing")
def time_cost_curve(plan: Plan, *, limit: int = 200) -> TimeCostCurve:
    """Return the extra cost of the lengths that can be reached, as at most `limit` points."""
    from pertplan.solve.crashing.solver import Solver

    check_count("limit", limit, 2)
    require_sound(plan, COST_DATA)
    solver = Solver(plan)
    points, complete = solver.curve(limit)
    optimal = complete or solver.program is not None
    return TimeCostCurve(tuple(itertools.starmap(CostPoint, points)), plan, complete, optimal)

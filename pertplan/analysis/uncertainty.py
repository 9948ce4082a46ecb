"""What is uncertain in a plan: estimates, a blanket range, and risk events."""

import re
from dataclasses import replace
from functools import cache
from typing import Annotated, TypeAlias

from pydantic import Field

from pertplan.model import Estimate, Plan, Task
from pertplan.model.problem import bad_argument, listed, quoted
from pertplan.model.record import altered, record
from pertplan.model.task import Duration, Id
from pertplan.network.network import Network

Spread: TypeAlias = str | tuple[float, float] | None

_NUMBER = r"\s*(\d+(?:\.\d+)?)\s*%?\s*"


@record
class Risk:
    """Something that may happen, and would then add `impact` to a task: an amount, or an estimate of one."""

    task: Id
    probability: Annotated[float, Field(ge=0, le=1)]
    impact: Duration | Estimate
    name: str = ""


def spread_factors(spread: Spread) -> tuple[float, float] | None:
    """Read "-10%/+30%", "20%" (both ways) or (-0.1, 0.3) as the factors 0.9 and 1.3."""
    if spread is None:
        return None
    if isinstance(spread, str):
        found = re.fullmatch(rf"\s*[-−±]?{_NUMBER}(?:/\s*\+?{_NUMBER})?", spread)
        shares: tuple[float, ...] = (
            (-float(found[1]) / 100, float(found[2] or found[1]) / 100) if found else ()
        )
    else:
        shares = tuple(spread) if isinstance(spread, tuple | list) else ()
    if len(shares) != 2 or not -1 <= shares[0] <= 0 <= shares[1] <= 1_000:
        raise bad_argument(f"spread is {spread!r}.", 'Write it as "-10%/+30%".')
    return 1 + shares[0], 1 + shares[1]


def three_points(task: Task, factors: tuple[float, float] | None) -> tuple[float, float, float] | None:
    """Return a task's own estimate, or else the blanket range round its duration."""
    if task.estimate:
        return task.estimate.optimistic, task.estimate.likely, task.estimate.pessimistic
    return (
        (task.duration * factors[0], task.duration, task.duration * factors[1])
        if factors and task.duration
        else None
    )


def can_vary(network: Network, v: int) -> bool:
    """Finished work, and a task with both its dates fixed, last as long as they do."""
    return v not in network.progress.finished and v not in network.constraints.fixed_length


def ticks_per_unit(network: Network, v: int) -> float:
    """Return the ticks that each unit of a task's work takes on its own clock."""
    is_elapsed = network.timeline and v in network.calendars.elapsed
    return (
        float(network.scale * network.timeline.stretch) if network.timeline and is_elapsed else network.scale
    )


def at_means(plan: Plan, factors: tuple[float, float] | None) -> Plan:
    """Return the plan in which each uncertain task has an estimate and lasts its mean."""

    estimate_of = cache(Estimate)

    def at_mean(task: Task) -> Task:
        points = three_points(task, factors)
        if points is None or task.duration is None:
            return task
        estimate = task.estimate or estimate_of(*points)
        remaining = task.remaining and task.remaining * estimate.mean / (task.duration or 1)
        return altered(task, duration=None, estimate=estimate, remaining=remaining, crash_duration=None)

    tasks = tuple(map(at_mean, plan.tasks))
    return (
        plan
        if all(new is old for new, old in zip(tasks, plan.tasks, strict=True))
        else replace(plan, tasks=tasks)
    )


def estimate_caveats(plan: Plan) -> tuple[str, ...]:
    """Name the tasks whose duration has been changed without their estimate, which is what counts for risk."""
    outside = [
        quoted(task.label)
        for task in plan.tasks
        if task.estimate
        and task.duration is not None
        and not task.estimate.optimistic - 1e-9 <= task.duration <= task.estimate.pessimistic + 1e-9
    ]
    words = f"The estimate is used, though the duration lies outside it, for {listed(outside, 5)}."
    return (words,) if outside else ()

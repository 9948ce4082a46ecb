"""Crews and resources alike, as capacities that tasks draw on."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from pertplan.analysis.roster import work_of
from pertplan.model import Plan, PlanError, Problem
from pertplan.model.lookup import trade_named, trades_of
from pertplan.model.problem import check_count
from pertplan.network import network_of
from pertplan.network.ticks import common_scale, to_ticks

CrewCounts: TypeAlias = int | Mapping[str, int] | None


class Limit(NamedTuple):
    """A capacity, and what each node that needs it takes, in whole numbers."""

    capacity: int
    needs: dict[int, int]


def limits_of(plan: Plan, crews: CrewCounts) -> list[Limit]:
    """Gather the given crews and the plan's capacities.

    A capacity that bears the name of a trade, and that no task lists as a resource, counts its crews.
    """
    network = network_of(plan)
    demanded = {name for task in network.tasks for name in task.demand}
    counts: dict[str | None, int] = {
        trade: int(plan.resources[trade])
        for trade in trades_of(plan)
        if trade in plan.resources and trade not in demanded
    }
    if isinstance(crews, Mapping):
        counts |= {trade_named(plan, trade): count for trade, count in crews.items()}
    elif crews is not None:
        counts[None] = crews
    limits = [crew_limit(plan, trade, count) for trade, count in counts.items()]
    working = work_of(plan, None)
    for name in filter(demanded.__contains__, plan.resources):
        units = {v: amount for v in working if (amount := network.tasks[v].demand.get(name))}
        scale = common_scale({plan.resources[name], *units.values()})
        limits.append(
            Limit(
                to_ticks(plan.resources[name], scale),
                {v: to_ticks(amount, scale) for v, amount in units.items()},
            )
        )
    if not limits:
        message = "Nothing limits the work, so the early schedule cannot be bettered."
        remedy = "Give a number of crews (crews=3, or --crews 3), one for each trade, or the capacities of resources."
        raise PlanError(Problem("no-limit", message, remedy, plan.origin.place()))
    return limits


def crew_limit(plan: Plan, trade: str | None, count: int) -> Limit:
    check_count("crews" if trade is None else f"The number of {trade} crews", count)
    return Limit(int(count), dict.fromkeys(work_of(plan, trade), 1))

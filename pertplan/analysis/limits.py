"""Crews and resources alike, as capacities that tasks draw on."""

from collections.abc import Mapping
from datetime import date
from typing import TypeAlias

from pertplan.analysis.crew_groups import column_named, group_named, groups_of
from pertplan.analysis.roster import work_of
from pertplan.model import Plan, PlanError, Problem
from pertplan.model.lookup import trade_named, trades_of
from pertplan.model.problem import check_count
from pertplan.network import network_of
from pertplan.network.build import whole_network_of
from pertplan.network.network import FAR
from pertplan.network.ticks import common_scale, to_ticks
from pertplan.solve.levelling.judging import Judge
from pertplan.solve.levelling.limit import Limit

CrewCounts: TypeAlias = int | Mapping[str, int] | None


def limits_of(plan: Plan, crews: CrewCounts, resources: Mapping[str, float] | None = None) -> list[Limit]:
    """Gather the given crews, and the plan's capacities or those given in their place.

    A capacity that bears the name of a trade, and that no task lists as a resource, counts its crews.
    Owners stand in for trades where the plan has none, if `crews` names one or nothing else limits the work.
    A dated capacity goes with the plan's own: it is left aside where another is given.
    """
    network, given = network_of(plan), plan.resources if resources is None else resources
    dated = {
        one.resource: one.capacities
        for one in plan.availability
        if one.capacities
        and (resources is None or (given and given.get(one.resource) == plan.resources.get(one.resource)))
    }
    asked: dict[str | None, int] = {}
    owners = _owner_limits(plan, crews) if isinstance(crews, Mapping) and crews else []
    if isinstance(crews, Mapping) and not owners:
        asked = {trade_named(plan, trade): count for trade, count in crews.items()}
    elif crews is not None and not isinstance(crews, Mapping):
        asked[None] = crews
    limits = [crew_limit(plan, trade, count) for trade, count in asked.items()]
    demanded = {name for task in network.tasks for name in task.demand}
    trades, working = set(trades_of(plan)) - asked.keys(), work_of(plan, None)
    for name in dict.fromkeys([*given, *dated]):
        changes = dated.get(name, {})
        if name in demanded:
            units = {v: amount for v in working if (amount := network.tasks[v].demand.get(name))}
            limits.append(_limit(plan, name, units, given.get(name), changes))
        elif name in trades:
            crew_changes = {day: int(count) for day, count in changes.items()}
            count = int(given[name]) if name in given else None
            check_count(
                f"The number of {name} crews", max([1 if count is None else count, *crew_changes.values()])
            )
            limits.append(
                _limit(
                    plan, f"{name} crews", dict.fromkeys(work_of(plan, name), 1), count, crew_changes
                )._replace(is_crews=True)
            )
    limits = [*owners, *limits] or _owner_limits(plan, {})
    if not limits:
        message = "Nothing limits the work, so the early schedule cannot be bettered."
        remedy = "Give a number of crews (crews=3, or --crews 3), one for each trade, or the capacities of resources."
        raise PlanError(Problem("no-limit", message, remedy, plan.origin.place()))
    return limits


def crew_limit(plan: Plan, trade: str | None, count: int) -> Limit:
    check_count("crews" if trade is None else f"The number of {trade} crews", count)
    return Limit(
        f"{trade} crews" if trade else "crews",
        int(count),
        dict.fromkeys(work_of(plan, trade), 1),
        is_crews=True,
    )


def _owner_limits(plan: Plan, counts: Mapping[str, int]) -> list[Limit]:
    """Each owner does one task at a time, unless `counts` or the plan gives another number."""
    column = column_named(plan, None)
    groups = [group for group in (groups_of(plan, column) if column else []) if group.kind == "owner"]
    given = {group_named(plan, column, name).name: count for name, count in counts.items()} if groups else {}
    limits, working = [], set(work_of(plan, None))
    for group in groups:
        count = given.get(group.name, max(1, (group.capacity or 1) // group.scale))
        check_count(f"The number of tasks that {group.name} does at once", count)
        if needs := {v: 1 for v in group.work if v in working}:
            limits.append(Limit(str(group.name), int(count), needs, is_crews=True, is_owner=True))
    return limits


def judge_of(plan: Plan, limits: list[Limit]) -> Judge:
    network, deadline = whole_network_of(plan), FAR
    if plan.deadline is not None and network.timeline:
        deadline = network.timeline.ticks(plan.deadline, is_finish=True)
    elif isinstance(plan.deadline, float):
        deadline = to_ticks(plan.deadline, network.scale)
    return Judge(network, limits, deadline)


def _limit(
    plan: Plan, name: str, units: Mapping[int, float], capacity: float | None, changes: Mapping[date, float]
) -> Limit:
    scale = common_scale({capacity or 0, *units.values(), *changes.values()})
    needs, timeline = {v: to_ticks(amount, scale) for v, amount in units.items()}, network_of(plan).timeline
    steps = (
        tuple((timeline.ticks(day), to_ticks(then, scale)) for day, then in changes.items())
        if timeline
        else ()
    )
    return Limit(
        name, sum(needs.values()) if capacity is None else to_ticks(capacity, scale), needs, steps, scale
    )

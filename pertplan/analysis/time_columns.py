"""A network's times, spread back over all of a plan's tasks."""

from collections.abc import Callable
from datetime import datetime
from operator import add, itemgetter, sub
from typing import Any

from pertplan.model import Plan
from pertplan.model.plan import per_plan, structure_of
from pertplan.network import Network
from pertplan.network.dates import dates_of
from pertplan.network.floats import floats_of

_ENDS = ("early_start", "early_finish", "late_start", "late_finish")


@per_plan
def number_columns(plan: Plan) -> dict[str, list[Any]]:
    """Return the fields of `TaskTimes` that are not dates, each as a list in the order of `plan.tasks`."""
    floats = floats_of(plan)
    network = floats.network
    tasks = range(len(network.tasks))
    total, free, own = floats.total.copy(), floats.free.copy(), network.durations[: len(tasks)]
    if network.calendars.own or network.progress.work_done:
        work = network.clock().work
        ends = [list(map(work, moments)) for span in dates_of(plan) for moments in span]
    else:
        ends = [
            floats.early,
            list(map(add, floats.early, own)),
            floats.late,
            list(map(add, floats.late, own)),
        ]
    for v, done in network.progress.work_done.items():
        own[v] += done
    for v in network.progress.finished:
        total[v] = free[v] = 0
    for v in network.calendars.elapsed.intersection(tasks):
        total[v], free[v], own[v] = (network.unstretched(v, column[v]) for column in (total, free, own))
    spans = {task: _follower_span(network, floats.early, task) for task in network.followers}
    worked = {task: [network.project_work(*end) for end in span] for task, span in spans.items()}
    columns = _spread_ends(
        plan, ends, {task: (first, max(first, last)) for task, (first, last) in worked.items()}
    )
    lengths = list(map(sub, columns["early_finish"], columns["early_start"]))
    if network.calendars.own:
        lengths = [
            own[network.node_of[task.id]] if task.id in network.node_of else length
            for task, length in zip(plan.tasks, lengths, strict=True)
        ]
    columns = {"duration": lengths, **columns}
    for name, values in (("total_float", total), ("free_float", free)):
        unfinished = (
            [None if v in network.progress.finished else room for v, room in enumerate(values)]
            if network.progress.finished
            else values
        )
        columns[name] = spread(plan, unfinished, {}, min)
    critical = [room is not None and room <= 0 for room in columns["total_float"]]
    scale = network.scale
    in_units = {name: [(ticks or 0) / scale for ticks in column] for name, column in columns.items()}
    return in_units | {
        "critical": critical,
        "limited_by": spread(plan, floats.causes, dict.fromkeys(spans, ""), max)
        if any(floats.causes)
        else [""] * len(critical),
    }


@per_plan
def date_columns(plan: Plan) -> dict[str, list[datetime]]:
    """Return the four dates of `TaskTimes`, or nothing if the plan has no start."""
    floats = floats_of(plan)
    network, timeline = floats.network, floats.network.timeline
    if timeline is None:
        return {}
    spans = {}
    for task in network.followers:
        first, last = (
            network.clock(v).moment(work, is_finish)
            for v, work, is_finish in _follower_span(network, floats.early, task)
        )
        spans[task] = first, max(first, last)
    columns = _spread_ends(plan, [moments for span in dates_of(plan) for moments in span], spans)
    dates = {moment: timeline.date(moment) for moment in set().union(*columns.values())}
    return {f"{name}_date": list(map(dates.__getitem__, moments)) for name, moments in columns.items()}


def spread(
    plan: Plan, by_node: list[Any], by_follower: dict[str, Any], combine: Callable[[Any], Any]
) -> list[Any]:
    """Give each summary the `min` or `max` of its children, leaving aside None and those that drive nothing."""
    nodes, summaries = _layout(plan)
    if not summaries and not nodes:
        return by_node[: len(plan.tasks)]
    values = list(map([*by_node, None].__getitem__, nodes))
    for task, value in by_follower.items():
        values[structure_of(plan).position[task]] = value
    has_gaps = values.count(None) > len(summaries)
    for p, children_of in summaries:
        known = children_of(values)
        if has_gaps:
            known = [value for value in known if value is not None]
        values[p] = combine(known) if known else None
    return values


@per_plan
def _layout(plan: Plan) -> tuple[list[int], list[tuple[int, Any]]]:
    """Return each task's node or -1, and each summary, inner ones first, with a getter of the children that count."""
    network, structure = floats_of(plan).network, structure_of(plan)
    idle = {structure.position[task] for task in network.followers}
    summaries = []
    for p, inside in structure.children.items():
        counting = [child for child in inside if child not in idle]
        # The first is taken twice, since a getter of one place would give no tuple.
        summaries.append((p, itemgetter(*(counting or inside), (counting or inside)[0])))
        idle.update(() if counting else (p,))
    return [network.node_of.get(task.id, -1) for task in plan.tasks] if summaries or idle else [], summaries


def _spread_ends(plan: Plan, ends: list[list[int]], follower_spans: dict[str, Any]) -> dict[str, list[Any]]:
    """A task that drives nothing has no late times of its own, so its early ones stand for both."""
    return {
        name: spread(
            plan, ends[n], {task: span[n % 2] for task, span in follower_spans.items()}, max if n % 2 else min
        )
        for n, name in enumerate(_ENDS)
    }


def _follower_span(network: Network, early: list[int], task_id: str) -> list[tuple[int, int, bool]]:
    """Return the start and the finish of a task that drives nothing, each as (node, working time, is a finish)."""
    first, last = network.followers[task_id]
    start = max(0, early[first])
    return [(first, start, False), (last, max(start, early[last]) + network.durations[last], True)]

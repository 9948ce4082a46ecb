"""A network's times, spread back over all of a plan's tasks."""

from collections.abc import Callable
from operator import add, sub
from typing import Any

from pertplan.model import Plan
from pertplan.model.plan import structure_of
from pertplan.network import times_of


def time_columns(plan: Plan) -> dict[str, list[Any]]:
    """Return the fields of `TaskTimes`, in ticks, each as a list in the order of `plan.tasks`."""
    times = times_of(plan)
    durations, floats = times.network.durations, list(map(sub, times.late, times.early))
    spans = {task: times.follower_span(task) for task in times.network.followers}
    starts, finishes = ({task: span[end] for task, span in spans.items()} for end in (0, 1))
    no_float = dict.fromkeys(spans, 0)
    columns = {
        "early_start": spread(plan, times.spans[0], starts, min),
        "early_finish": spread(plan, times.spans[1], finishes, max),
        "late_start": spread(plan, times.late, starts, min),
        "late_finish": spread(plan, list(map(add, times.late, durations)), finishes, max),
        "total_float": spread(plan, floats, no_float, min),
        "free_float": spread(plan, times.free_float, no_float, min),
        "critical": spread(plan, [value <= 0 for value in floats], dict.fromkeys(spans, False), max),
    }
    return {"duration": list(map(sub, columns["early_finish"], columns["early_start"])), **columns}


def spread(
    plan: Plan, by_node: list[Any], by_follower: dict[str, Any], combine: Callable[[Any], Any]
) -> list[Any]:
    """Give each summary the `min` or `max` of its children, leaving aside those that drive nothing."""
    children = structure_of(plan).children
    if not children and not by_follower:
        return by_node[: len(plan.tasks)]
    nodes = iter(by_node)
    values = [
        None if p in children else by_follower[task.id] if task.id in by_follower else next(nodes)
        for p, task in enumerate(plan.tasks)
    ]
    idle = {p for p, task in enumerate(plan.tasks) if task.id in by_follower}
    for p, inside in children.items():
        counting = [child for child in inside if child not in idle]
        values[p] = combine(values[child] for child in counting or inside)
        idle.update(() if counting else (p,))
    return values

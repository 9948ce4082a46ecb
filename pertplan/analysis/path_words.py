"""Paths as people read them: by name, and only where they differ."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from pertplan.analysis.result import route_text
from pertplan.model import Plan
from pertplan.model.plan import per_plan

_MOST_DETOURS, _MOST_COMPARED = 4, 10
_LONGEST_DETOUR = 6  # tasks, that is spelled out in full


def name_of(plan: Plan, task: str) -> str:
    """Return a task's name, with its id if other tasks have that name too."""
    label = plan[task].label
    return f"{label} ({task})" if label != task and label in _shared_names(plan) else label


def named_route(plan: Plan, tasks: Sequence[str], most: int = 12) -> str:
    return route_text([name_of(plan, task) for task in tasks], most)


def routes_text(plan: Plan, paths: Sequence[Sequence[str]]) -> list[str]:
    """Spell out the first path, and say how each later one differs from it, or from one much more like it."""
    early = [set(tasks) for tasks in paths[:_MOST_COMPARED]]
    texts = [named_route(plan, tasks, 40) for tasks in paths[:1]]
    for number, tasks in enumerate(paths[1:], 1):
        nearest = 0
        if len(early[0].symmetric_difference(tasks)) > _LONGEST_DETOUR:
            distances = [len(other.symmetric_difference(tasks)) for other in early[:number]]
            nearest = distances.index(min(distances)) if 2 * min(distances) < distances[0] else 0
        texts.append(_differences_text(plan, tasks, paths[nearest], nearest + 1))
    return texts


def _differences_text(plan: Plan, tasks: Sequence[str], first: Sequence[str], number: int) -> str:
    """Say how a path differs from the earlier one of that number, or spell it out if they share no task."""
    step_of = {task: step for step, task in enumerate(first)}
    shared = [(step, step_of[task]) for step, task in enumerate(tasks) if task in step_of]
    if not shared:
        return named_route(plan, tasks)
    detours = []
    for (step, was_at), (next_step, is_at) in pairwise([(-1, -1), *shared, (len(tasks), len(first))]):
        if next_step - step == 1 and is_at - was_at == 1:
            continue
        own = named_route(plan, tasks[step + 1 : next_step], _LONGEST_DETOUR)
        if was_at < 0:
            joins = name_of(plan, first[is_at])
            detours.append(f"starts with {own}, and joins at {joins}" if own else f"starts at {joins}")
        elif is_at == len(first):
            leaves = name_of(plan, first[was_at])
            detours.append(f"ends with {own} after {leaves}" if own else f"ends at {leaves}")
        else:
            ends = f"from {name_of(plan, first[was_at])} to {name_of(plan, first[is_at])}"
            detours.append(f"goes {ends} by {own}" if own else f"goes straight {ends}")
    if len(detours) > _MOST_DETOURS + 1:
        detours[_MOST_DETOURS:] = [f"differs in {len(detours) - _MOST_DETOURS:,} more places"]
    return f"As path {number}, but {'; '.join(detours)}"


@per_plan
def _shared_names(plan: Plan) -> set[str]:
    return {label for label, count in Counter(task.label for task in plan.tasks).items() if count > 1}

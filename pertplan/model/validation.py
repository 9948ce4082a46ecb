"""The checks that every plan passes, whichever reader or edit made it."""

from collections.abc import Iterator, Mapping, Sequence

from pertplan.model.limits import MAX_LINKS, MAX_OUTLINE_DEPTH, MAX_TASKS, check_size
from pertplan.model.link import Link
from pertplan.model.loops import loop_problems
from pertplan.model.origin import Origin
from pertplan.model.problem import PlanError, Problem, did_you_mean, listed, quoted
from pertplan.model.structure import Structure
from pertplan.model.task import Task

_SUGGESTIONS = 50  # each one searches all the ids


def validate(
    tasks: Sequence[Task],
    links: Sequence[Link],
    resources: Mapping[str, float],
    origin: Origin,
    problems: list[Problem],
) -> Structure:
    """Return the plan's structure, or raise one `PlanError` that adds every fault to `problems`."""
    check_size(len(tasks), MAX_TASKS, "tasks", origin.place())
    check_size(len(links), MAX_LINKS, "links", origin.place())
    if not tasks:
        raise PlanError(Problem("no-tasks", "The plan has no tasks.", "Add at least one.", origin.place()))
    position = {task.id: p for p, task in enumerate(tasks)}
    if len(position) < len(tasks):
        problems += _duplicates(tasks, origin)
    try:
        tails = [position[link.predecessor] for link in links]
        heads = [position[link.successor] for link in links]
    except KeyError:
        problems += _unknown_ends(links, position, origin)
        links = [link for link in links if link.predecessor in position and link.successor in position]
        tails = [position[link.predecessor] for link in links]
        heads = [position[link.successor] for link in links]
    structure = Structure(len(tasks), position, tails, heads, _outline(tasks, position, origin, problems))
    problems += loop_problems(tasks, structure, origin)
    problems += _percent_lags_on_summaries(links, structure, origin)
    problems += _task_problems(tasks, resources, origin)
    if problems:
        raise PlanError(problems)
    return structure


def unknown_task(
    text: str, known: Mapping[str, object], origin: Origin, role: str = "task", suggest: bool = True
) -> Problem:
    """Describe a reference to a task that does not exist."""
    remedy = "Correct it, or add that task."
    remedy = did_you_mean(text, known, remedy) if suggest else remedy
    return Problem(f"unknown-{role}", f"{quoted(text)} is not a task.", remedy, origin.place(), text)


def _duplicates(tasks: Sequence[Task], origin: Origin) -> Iterator[Problem]:
    rows: dict[str, list[int]] = {}
    in_file = len(origin.rows) == len(tasks)
    for p, task in enumerate(tasks):
        rows.setdefault(task.id, []).append(origin.rows[p] if in_file else p + 1)
    for task_id, found in rows.items():
        if len(found) > 1:
            message = f"{quoted(task_id)} is the id of {'rows' if in_file else 'tasks'} {listed(found)}."
            place = origin.place_in_row(found[1] if in_file else None)
            yield Problem("duplicate-id", message, "Give each task an id of its own.", place, task_id)


def _unknown_ends(links: Sequence[Link], position: dict[str, int], origin: Origin) -> Iterator[Problem]:
    count = 0
    for link in links:
        for role, text in (("predecessor", link.predecessor), ("successor", link.successor)):
            if text not in position:
                count += 1
                problem = unknown_task(text, position, origin, role, suggest=count <= _SUGGESTIONS)
                message = f"{quoted(text)}, in the link {link.predecessor} → {link.successor}, is not a task."
                place = origin.link_place(link.predecessor, link.successor)
                yield Problem(problem.code, message, problem.remedy, place, text)


def _outline(
    tasks: Sequence[Task], position: dict[str, int], origin: Origin, problems: list[Problem]
) -> dict[int, list[int]]:
    """Map each summary to its children, inner summaries first."""
    children: dict[int, list[int]] = {}
    for p, task in enumerate(tasks):
        if task.parent is None:
            continue
        if task.parent in position:
            children.setdefault(position[task.parent], []).append(p)
        else:
            found = unknown_task(task.parent, position, origin, "parent", len(problems) < _SUGGESTIONS)
            problems.append(
                Problem(found.code, found.message, found.remedy, origin.place(task.id, "parent"), found.text)
            )
    level = [p for p in children if tasks[p].parent not in position]
    outer_first: list[int] = []
    depth = 1
    while level:
        depth += 1
        check_size(depth, MAX_OUTLINE_DEPTH, "levels in the outline", origin.place(tasks[level[0]].id))
        outer_first += level
        level = [child for p in level for child in children[p] if child in children]
    if circular := sorted(children.keys() - set(outer_first)):
        names = listed(quoted(tasks[p].label) for p in circular)
        place = origin.place(tasks[circular[0]].id, "parent")
        message = f"The parents of {names} lead round in a circle."
        problems.append(Problem("outline-loop", message, "Clear the parent of the outermost one.", place))
    return {p: children[p] for p in reversed(outer_first)}


def _percent_lags_on_summaries(
    links: Sequence[Link], structure: Structure, origin: Origin
) -> Iterator[Problem]:
    for link, tail in zip(links, structure.tails, strict=True) if structure.children else ():
        if link.lag_percent and tail in structure.children:
            message = f"The lag is a percentage of {quoted(link.predecessor)}, a summary with no duration of its own."
            place = origin.link_place(link.predecessor, link.successor)
            yield Problem("summary-percent-lag", message, "Give the lag as an amount of time.", place)


def _task_problems(
    tasks: Sequence[Task], resources: Mapping[str, float], origin: Origin
) -> Iterator[Problem]:
    for task in tasks:
        if task.crash_duration is not None and task.crash_duration > task.expected_duration:
            yield Problem(
                "crash-longer",
                f"The crash duration of {quoted(task.label)} is longer than its duration.",
                "Make the crash duration the shorter of the two.",
                origin.place(task.id, "crash_duration"),
            )
        for resource, units in task.demand.items() if task.demand else ():
            if units > resources.get(resource, units):
                yield Problem(
                    "over-capacity",
                    f"{quoted(task.label)} needs {units:g} of {quoted(resource)}.",
                    f"Its capacity is {resources[resource]:g}: raise that, or lower the demand.",
                    origin.place(task.id, "demand"),
                    resource,
                )

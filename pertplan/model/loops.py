"""Spell out the loops in a plan, and suggest links to remove."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from pertplan.graph import Digraph, cycles, is_acyclic
from pertplan.graph.feedback import feedback_arcs
from pertplan.model.origin import Origin
from pertplan.model.problem import Place, Problem, listed, quoted
from pertplan.model.structure import Structure
from pertplan.model.task import Task

_LOOPS_SHOWN = 20
_STEPS_SHOWN = 40
_LINKS_SUGGESTED = 10


def loop_problems(tasks: Sequence[Task], structure: Structure, origin: Origin) -> Iterator[Problem]:
    """Yield a problem for each of the first loops, and one that says how to break them all."""
    if structure.plain_order is not None:
        return
    # A summary is two nodes: links enter by its position, pass through its children, and leave by
    # a second node. So a link between a summary and a task inside it shows up as a loop.
    task_at = [*range(len(tasks)), *structure.children]
    exits = {p: len(tasks) + number for number, p in enumerate(structure.children)}
    tails = [exits.get(p, p) for p in structure.tails] if exits else structure.tails
    g = Digraph.numbered(range(len(task_at)), tails, structure.heads)
    for summary, children in structure.children.items():
        for child in children:
            g.tails += (summary, exits.get(child, child))
            g.heads += (child, exits[summary])
            g.weights += (1, 1)
    if is_acyclic(g):
        return
    links = set(zip(tails, structure.heads, strict=True))

    def place_of(tail: int, head: int) -> Place:
        return origin.link_place(tasks[task_at[tail]].id, tasks[task_at[head]].id)

    loops = list(islice(cycles(g), _LOOPS_SHOWN + 1))
    for loop in loops[:_LOOPS_SHOWN]:
        first = loop.index(min(loop))
        nodes = [*loop[first:], *loop[: first + 1]]
        arcs = [arc for arc in pairwise(nodes) if arc in links]
        yield _loop_problem([tasks[task_at[v]] for v in nodes], [place_of(*arc) for arc in arcs])

    def preference(tail: int, head: int) -> float | None:
        """Plans mostly run down the page, so a link that points far up it is the likeliest mistake."""
        return task_at[tail] - task_at[head] if (tail, head) in links else None

    suggested = [
        f"{tasks[task_at[tail]].label} → {tasks[task_at[head]].label}"
        + (f" ({cell})" if (cell := place_of(tail, head).cell) else "")
        for tail, head in feedback_arcs(g, _LINKS_SUGGESTED, preference) or ()
    ]
    message = f"There are more loops than these {_LOOPS_SHOWN}." if len(loops) > _LOOPS_SHOWN else ""
    if suggested:
        remedy = f"Removing {listed(suggested, _LINKS_SUGGESTED)} would leave no loop."
    else:
        remedy = "So many links point backwards that predecessors and successors may be mixed up."
    yield Problem("loop", message, remedy, origin.place())


def _loop_problem(steps: list[Task], places: list[Place]) -> Problem:
    names = [task.label for task in steps]
    if len(names) > _STEPS_SHOWN:
        names[_STEPS_SHOWN - 2 : -2] = [f"({len(names) - _STEPS_SHOWN:,} more)"]
    route = " → ".join(names)
    cells = listed(dict.fromkeys(place.cell for place in places if place.cell), _STEPS_SHOWN)
    if len(steps) == 2:
        message, remedy = f"{quoted(names[0])} waits for itself: {route}.", "Remove that link."
    elif len(places) == 1:
        message = f"A summary is linked to a task inside it, so they wait for each other: {route}."
        remedy = "Remove that link, or move the task out of the summary."
    else:
        message = f"These tasks wait for each other: {route}."
        remedy = f"Remove one link (they are in {cells})." if cells else "Remove one link."
    return Problem("loop", message, remedy, places[-1], route)

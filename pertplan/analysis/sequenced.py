"""An alternative as a plan: its crew and resource sequence become links."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from pertplan.analysis.roster import roster
from pertplan.analysis.same_dates import Wanted, held_in_place, with_dates_giving_way, with_finishes_eased
from pertplan.graph import Digraph
from pertplan.graph.components import strong_component_numbers
from pertplan.model import Link, Plan, PlanError, Problem, Task
from pertplan.model.plan import annotated, structure_of
from pertplan.model.problem import listed, quoted
from pertplan.network import times_of
from pertplan.network.project_start import start_of
from pertplan.solve.levelling.chaining import ARRIVAL, handovers
from pertplan.solve.levelling.judging import Found, Judge
from pertplan.solve.levelling.overloads import span_of


def sequenced_plan(plan: Plan, judge: Judge, found: Found) -> Plan:
    """Return the plan with the schedule's sequence as links, and with its length, or refuse."""
    network, wanted = judge.network, Wanted(judge.network, found.starts)
    spans = [span_of(network, v, start) for v, start in enumerate(found.starts)]
    pairs = dict.fromkeys(_pairs(judge, found, spans))
    plain = {
        (link.predecessor, link.successor)
        for link in plan.links
        if link == Link(link.predecessor, link.successor)
    }
    named = ((network.ids[first], network.ids[second]) for first, second in pairs if first != ARRIVAL)
    added = [Link(*pair) for pair in named if pair not in plain]
    kept, dropped = _without_loops(plan, added, dict(zip(network.ids, spans, strict=True)))
    yielding, freed = with_dates_giving_way(plan, wanted, {second for _, second in pairs})
    linked = replace(
        yielding,
        # A levelling delay would be added to the new links too. A date holds such a task instead.
        tasks=tuple(
            replace(task, levelling_delay=None) if task.levelling_delay else task for task in yielding.tasks
        ),
        links=(*kept, *added),
        start=start_of(plan),
    )
    linked, eased = with_finishes_eased(linked, wanted, added)
    if notes := tuple(_notes(dropped, eased, freed)):
        linked = annotated(linked, notes, linked.origin)
    on_arrival = {second for first, second in pairs if first == ARRIVAL}
    # A date on which work resumes changes the lags from its start, so the others may need holding again.
    for every_task in (False, True, True, True):
        linked, on_arrival = held_in_place(linked, wanted, on_arrival, every_task), set()
        times = times_of(linked)
        if times.finish * network.scale == found.length * times.network.scale:
            return linked
    message = (
        "Links cannot give this alternative's finish, since it sets aside dates or progress that they obey."
    )
    raise PlanError(
        Problem("no-sequence", message, "Mend the dates that it misses, or take another alternative.")
    )


def _pairs(judge: Judge, found: Found, spans: list[tuple[int, int]]) -> Iterable[tuple[int, int]]:
    """Crews follow their printed work lists."""
    for limit in judge.limits:
        crews = roster(limit.needs, *zip(*spans, strict=True)) if limit.is_crews and not limit.changes else []
        if 0 < len(crews) <= limit.capacity < len(limit.needs):
            yield from (pair for crew in crews for pair in pairwise(crew))
        else:
            yield from handovers(judge.network, limit, found.starts)


def _without_loops(
    plan: Plan, added: list[Link], spans: dict[str, tuple[int, int]]
) -> tuple[list[Link], list[Link]]:
    """A lead or an SF link can let a task run before its predecessor. It gives way if it would close a loop."""
    structure, tasks = structure_of(plan), len(plan.tasks)
    links = [*plan.links, *added]
    ends = [
        [list(structure.leaves_under(structure.position[end])) for end in (link.predecessor, link.successor)]
        for link in links
    ]
    arcs = [(p, tasks + k) for k, (firsts, _) in enumerate(ends) for p in firsts]
    arcs += [(tasks + k, p) for k, (_, seconds) in enumerate(ends) for p in seconds]
    digraph = Digraph.numbered(
        range(tasks + len(links)), (tail for tail, _ in arcs), (head for _, head in arcs)
    )
    backwards = set()
    for loop in (set(nodes) for nodes in strong_component_numbers(digraph) if len(nodes) > 1):
        for k in (node - tasks for node in loop if tasks <= node < tasks + len(plan.links)):
            firsts, seconds = ([spans.get(plan.tasks[p].id) for p in side if p in loop] for side in ends[k])
            if None in (*firsts, *seconds) or max(filter(None, firsts))[0] > min(filter(None, seconds))[0]:
                backwards.add(k)
    return (
        [link for k, link in enumerate(plan.links) if k not in backwards],
        [plan.links[k] for k in sorted(backwards)],
    )


def _notes(dropped: list[Link], eased: list[Link], freed: list[Task]) -> Iterable[Problem]:
    if dropped:
        message = (
            f"These links would close a loop with the sequence, so they are left out: {_named(dropped)}."
        )
        yield Problem(
            "sequence-changed", message, "The dates still keep them. Check them if durations change."
        )
    if eased:
        message = (
            f"These links now have shorter lags: {_named(eased)}. Each put a finish after days off, "
            "in which the next task already has the crew or resource."
        )
        yield Problem(
            "sequence-changed", message, "The dates still keep them. Check them if durations change."
        )
    if labels := [quoted(task.label) for task in freed]:
        message = (
            f"The forced dates of {listed(labels)} now give way to links, so a slip shows as negative float."
        )
        yield Problem("sequence-changed", message)


def _named(links: list[Link]) -> str:
    return listed(f"{link.predecessor} {link.kind} {link.successor}" for link in links)

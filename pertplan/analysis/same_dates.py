"""Give a plan, to which an alternative's sequence has been added as links, that alternative's dates.

Links alone fall short where a task waits for something else, and where a date overrides them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from pertplan.model import Constraint, Link, Plan, Task
from pertplan.model.constraint import When
from pertplan.model.plan import structure_of
from pertplan.network import Network, step
from pertplan.network.build import whole_network_of
from pertplan.network.tables import tables_of

_GIVING_WAY = {
    "must_start_on": "start_on",
    "fixed_start": "start_on",
    "must_finish_on": "finish_on",
    "fixed_finish": "finish_on",
}
_EASINGS = (1, 1, 2, 4, 8, 16, 32, 64)  # in days, one after another


class Wanted:
    """An alternative's starts, on the network that it was found on."""

    def __init__(self, network: Network, starts: Sequence[int]) -> None:
        self.network, self.starts = network, starts

    def on(self, network: Network) -> list[int]:
        """Return them in the ticks of another network of the same tasks, with its junctions."""
        tasks, tables = len(network.tasks), tables_of(network)
        starts = [round(Fraction(start * network.scale, self.network.scale)) for start in self.starts[:tasks]]
        starts += network.junctions
        for v in network.order if network.junctions else ():
            if v >= tasks:
                starts[v] = step.earliest_start(tables, v, starts, network.durations)
        return starts


def with_dates_giving_way(plan: Plan, wanted: Wanted, pushed: set[int]) -> tuple[Plan, list[Task]]:
    """A "must" date would override the new links. It becomes one that links can push, unless it overrides the old.

    Return the tasks whose dates now give way, too.
    """
    network, tables = wanted.network, tables_of(wanted.network)
    starts, changed, freed = wanted.on(network), {}, []
    for v, forced in network.forced_starts.items():
        task = network.tasks[v]
        floor = max(tables.earliest_start[v], tables.earliest_finish[v] - network.durations[v])
        if max(step.start_after_links(tables, v, starts, network.durations), floor) > starts[v]:
            if starts[v] > forced or not _has_must_date(task):
                changed[task.id] = _pinned(network, v, starts[v])
            if starts[v] > forced:
                freed.append(task)
        elif v in pushed or starts[v] > forced:
            freed.append(task)
            changed[task.id] = _giving_way(network, v)
    if not freed:
        return plan, []
    tasks = tuple(changed.get(task.id, task) for task in plan.tasks)
    return replace(plan, tasks=tasks, rules=replace(plan.rules, no_later_than_wins=False)), freed


def with_finishes_eased(plan: Plan, wanted: Wanted, added: Sequence[Link]) -> tuple[Plan, list[Link]]:
    """Shorten each FF or SF lag that puts a finish after days off in which the next task already has the resource.

    Return those links as they were, too.
    """
    eased: dict[int, Link] = {}
    day = float(plan.units.convert(Fraction(1), "days"))
    for days in _EASINGS:
        if not (late := set(_finishing_late(plan, wanted, added))):
            break
        structure, links = structure_of(plan), list(plan.links)
        for k, link in enumerate(plan.links):
            if link.to_finish and any(
                plan.tasks[p].id in late for p in structure.leaves_under(structure.heads[k])
            ):
                lag = link.lag + link.lag_percent * plan[link.predecessor].expected_duration / 100
                eased.setdefault(k, link)
                links[k] = replace(link, lag=lag - days * day, lag_percent=0)
        plan = replace(plan, links=tuple(links))
    return plan, list(eased.values())


def held_in_place(plan: Plan, wanted: Wanted, on_arrival: set[int], every_task: bool) -> Plan:
    """Hold each task that waits for something other than a link, such as a capacity that comes later.

    Work under way, and work that is as late as possible, is held only with `every_task`.
    """
    network = whole_network_of(plan)
    tables, goals, starts, held = tables_of(network), wanted.on(network), [0] * network.size, {}
    for v in network.order:
        starts[v] = step.earliest_start(tables, v, starts, network.durations)
        is_started = v in network.progress.work_done
        if v >= len(network.tasks) or v in network.progress.finished:
            continue
        if (is_started or v in network.constraints.as_late_as_possible) and not every_task:
            continue
        if starts[v] < goals[v] or v in on_arrival:
            starts[v], task, when = max(starts[v], goals[v]), network.tasks[v], _when(network, v, goals[v])
            others = [one for one in task.constraints if "earlier" not in one.kind][:1]
            held[task.id] = (
                replace(task, resume=when)  # type: ignore[arg-type]
                if is_started
                else replace(task, constraints=(*others, Constraint("start_no_earlier_than", when)))
            )
    return replace(plan, tasks=tuple(held.get(task.id, task) for task in plan.tasks)) if held else plan


def _finishing_late(plan: Plan, wanted: Wanted, added: Sequence[Link]) -> Iterator[str]:
    network = whole_network_of(plan)
    if not network.crossings:
        return
    tables, starts = tables_of(network), wanted.on(network)
    pairs = {(network.node_of[link.predecessor], network.node_of[link.successor]) for link in added}
    for a in network.crossings:
        tail, head = network.tails[a], network.heads[a]
        if (tail, head) in pairs and a not in network.shapes:
            by_work = step.start_allowed_by(tables, a, starts[tail], network.durations)
            if by_work <= starts[head] < step.start_after_link(tables, a, starts, network.durations):
                yield network.ids[tail]


def _has_must_date(task: Task) -> bool:
    return any(one.kind in _GIVING_WAY for one in task.constraints)


def _giving_way(network: Network, v: int) -> Task:
    task = network.tasks[v]
    constraints = [replace(one, kind=_GIVING_WAY.get(one.kind, one.kind)) for one in task.constraints]  # type: ignore[arg-type]
    if v in network.constraints.fixed_length:
        task = replace(task, duration=network.in_units(network.unstretched(v, network.durations[v])))
    return replace(task, constraints=tuple(constraints))


def _pinned(network: Network, v: int, start: int) -> Task:
    """Keep a task that overrides its links where it is. Its own date stays too, to show by how much it is missed."""
    finish = _when(network, v, start + network.durations[v], is_finish=network.durations[v] > 0)
    task = _giving_way(network, v)
    own = [one for one in task.constraints if "earlier" not in one.kind][:1]
    return replace(task, constraints=(*own, Constraint("must_finish_on", finish)))


def _when(network: Network, v: int, work: int, is_finish: bool = False) -> When:
    if network.timeline is None:
        return network.in_units(work)
    return network.timeline.date(network.clock(v).moment(work, is_finish))

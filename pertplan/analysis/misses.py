"""Which dates and capacities can a schedule not keep?"""

from collections.abc import Iterator

from pertplan.model import Plan, Problem
from pertplan.model.constraint import finish_text, when_text
from pertplan.model.problem import listed, quoted
from pertplan.model.units import amount_text, number_text
from pertplan.network import step
from pertplan.solve.levelling.judging import Found, Judge
from pertplan.solve.levelling.overloads import overloads

_SHORTEN = "Add crews or resources, shorten the work before it, or move the date."


def misses_of(plan: Plan, judge: Judge, found: Found) -> tuple[Problem, ...]:
    starts = judge.with_junctions(found.starts)
    problems = [*_task_dates(plan, judge, starts), *_capacities(plan, judge, starts)]
    if plan.deadline is not None and found.end > judge.layout.deadline:
        ticks = found.length - step.project_length(judge.layout.tables, judge.layout.deadline)
        late = f"{amount_text(judge.network.in_units(ticks), plan.unit)} " if ticks else ""
        message = f"The project finishes {late}after its deadline, {finish_text(plan.deadline)}."
        problems.insert(0, Problem("date-missed", message, _SHORTEN, plan.origin.place()))
    return tuple(problems)


def _task_dates(plan: Plan, judge: Judge, starts: list[int]) -> Iterator[Problem]:
    network, tables = judge.network, judge.layout.tables

    def amount(v: int, ticks: int) -> str:
        return amount_text(network.in_units(network.unstretched(v, ticks)), plan.unit)

    for v in judge.layout.dated_nodes:
        task, start = network.tasks[v], starts[v]
        label, place = quoted(task.label), plan.origin.place(task.id)
        linked = step.start_after_links(tables, v, starts, network.durations)
        forced, due = network.forced_starts.get(v), network.due_starts.get(v)
        if forced is not None and linked > start:
            cause = network.constraints.forced_by[v].cause
            message = (
                f"{label} starts {amount(v, linked - start)} before its links allow, because of {cause}."
            )
            yield Problem("date-missed", message, _SHORTEN, place, task.id)
        if due is not None and start > due:
            message = (
                f"{label} is {amount(v, start - due)} too late for {network.constraints.limited_by[v].cause}."
            )
            yield Problem("date-missed", message, _SHORTEN, place, task.id)
        elif v in network.progress.work_done and start > tables.latest_start[v]:
            message = (
                f"{label} is under way, but the rest of it waits {amount(v, start - tables.latest_start[v])}."
            )
            yield Problem(
                "work-paused", message, "Add crews or resources, or remove the link into it.", place, task.id
            )


def _capacities(plan: Plan, judge: Judge, starts: list[int]) -> Iterator[Problem]:
    network = judge.network
    for limit in judge.limits:
        for moment, nodes, capacity in overloads(network, limit, starts):
            when = when_text(network.timeline.date(moment) if network.timeline else network.in_units(moment))
            needed = number_text(sum(map(limit.needs.__getitem__, nodes)) / limit.scale)
            message = (
                f"From {when}, the need for {limit.name} is {needed} and the capacity is "
                f"{number_text(capacity / limit.scale)}: {listed([quoted(network.tasks[v].label) for v in nodes], 5)}."
            )
            remedy = 'Raise the capacity then. Work under way, or on a "must" date, is never moved.'
            yield Problem(
                "capacity-exceeded", message, remedy, plan.origin.place(network.ids[nodes[0]]), limit.name
            )

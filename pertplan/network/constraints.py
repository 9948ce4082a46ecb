"""Put a plan's calendars, constraints and progress on its network."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from pertplan.model import Constraint, Plan, Task
from pertplan.model.constraint import finish_text, when_text
from pertplan.model.plan import dated_tasks, structure_of
from pertplan.model.progress import is_scheduled_as_started
from pertplan.network.before_start import has_own_date, holds_back, let_links_lead_before_start, lift_floor
from pertplan.network.conditions import Calendars, Constraints, Progress, TypedDate
from pertplan.network.manual import links_from_manual_summaries, manual_summaries
from pertplan.network.network import FAR, Network, Shape
from pertplan.network.progress import record_progress, with_links_after_progress
from pertplan.network.status_date import counts_from_status_date, from_status_date
from pertplan.network.task_calendars import first_days, task_calendars
from pertplan.network.ticks import to_ticks
from pertplan.network.timeline import Timeline

_NO_EARLIER = ("start_no_earlier_than", "finish_no_earlier_than")
_NO_LATER = ("start_no_later_than", "finish_no_later_than")
_GIVING_WAY = ("start_on", "finish_on")


def with_dates(plan: Plan, network: Network, start: datetime | None) -> Network:
    """Return the network with each task on its own clock, held by its dates, and cut down to its remaining work."""
    timeline = Timeline(plan, start, network.scale) if start else None
    dated = replace(
        network,
        durations=network.durations.copy(),
        timeline=timeline,
        calendars=_calendars(plan, network, timeline) if timeline else Calendars(),
        constraints=Constraints(),
        progress=Progress(),
    )
    if timeline:
        for v in dated.calendars.elapsed:
            dated.durations[v] = round(dated.durations[v] * timeline.stretch)
        if plan.status_date and plan.rules.status_moves_work:
            dated.progress.status_moment = max(0, timeline.ticks(plan.status_date))
    for task in dated_tasks(plan):
        if is_scheduled_as_started(plan, task) and task.id in network.node_of:
            record_progress(dated, network.node_of[task.id], task)
        if task.pauses and task.id in network.node_of:
            _add_pauses(dated, network.node_of[task.id], task.pauses)
    has_floor = not (timeline and plan.rules.start_is_default) or bool(dated.progress.status_moment)
    for v, task, constraint in _constraints_by_node(plan, dated):
        if not has_floor and timeline and constraint and constraint.date and holds_back(constraint):
            lift_floor(dated, v, timeline.ticks(constraint.date))
        _apply(plan, dated, v, task, constraint)
    for link, v, moment in links_from_manual_summaries(plan, dated):
        if timeline and v not in dated.progress.work_done:
            if not has_floor and not link.to_finish:
                lift_floor(dated, v, moment)
            cause = f"the typed dates of {plan[link.predecessor].label}"
            hold(dated, v, TypedDate(timeline.date(moment), link.to_finish, cause))
    for task, resource, day in first_days(plan):
        cause = f"the arrival of {resource} on {when_text(day)}"
        hold(dated, network.node_of[task.id], TypedDate(day, False, cause))
    if plan.rules.start_finish_minute:
        dated = _with_start_finish_minute(dated)
    if counts_from_status_date(plan, dated):
        dated = from_status_date(dated, network.durations, plan.rules)
    else:
        dated = with_links_after_progress(dated, network.durations, plan.rules)
    dated = dated.with_late_arcs_apart()
    if not has_floor:
        let_links_lead_before_start(dated)
    for task in dated_tasks(plan):
        if task.levelling_delay and task.id in network.node_of:
            _add_delay(dated, network.node_of[task.id], task.levelling_delay)
    return dated


def _add_pauses(network: Network, v: int, amount: float) -> None:
    if v not in network.progress.finished:
        stretch = network.timeline.stretch if network.timeline and v in network.calendars.elapsed else 1
        network.constraints.pauses[v] = round(to_ticks(amount, network.scale) * stretch)
        network.durations[v] += network.constraints.pauses[v]


def _add_delay(network: Network, v: int, amount: float) -> None:
    """The step adds the delay to what links allow. What dates allow is known, and so is delayed here."""
    constraints, timeline = network.constraints, network.timeline
    if timeline is None or v in network.progress.work_done:
        return
    constraints.delays[v] = delay = round(to_ticks(amount, network.scale) * timeline.stretch)
    clock, duration = network.clock(v), network.durations[v]

    def delayed(start: int) -> int:
        return clock.work(clock.moment(start, False) + delay)

    constraints.earliest_start[v] = delayed(constraints.earliest_start.get(v, network.status_work(v)))
    if v in constraints.earliest_finish:
        constraints.earliest_finish[v] = delayed(constraints.earliest_finish[v] - duration) + duration


def _with_start_finish_minute(network: Network) -> Network:
    minute = network.timeline.ticks_a_minute if network.timeline else 0
    longer = {
        a: shape._replace(lag=minute)
        for a, shape in network.shapes.items()
        if shape == Shape(from_finish=False, to_finish=True)
        and network.heads[a] < len(network.tasks)
        and network.durations[network.heads[a]]
    }
    return replace(network, shapes=network.shapes | longer)


def _calendars(plan: Plan, network: Network, timeline: Timeline) -> Calendars:
    calendars = Calendars(lead_closes_period=plan.rules.lead_closes_period)
    for task in dated_tasks(plan):
        clock = timeline.elapsed if task.elapsed else timeline.clock(task.calendar)
        for v in (
            [network.node_of[task.id]] if task.id in network.node_of else network.followers.get(task.id, ())
        ):
            if clock is not timeline.clock():
                calendars.own[v] = clock
            if task.elapsed:
                calendars.elapsed.add(v)
            elif v < len(network.tasks):
                calendars.for_lags[v] = timeline.clock(task.lag_calendar or task.calendar)
    # Lags keep the clocks that they have by now: nobody's leave makes concrete cure more slowly.
    for task_id, calendar in task_calendars(plan, timeline.start.year).items():
        v = network.node_of[task_id]
        calendars.own[v] = timeline.clock_of(calendar)
        if calendars.own[v] is timeline.clock():
            del calendars.own[v]
    if calendars.own:  # a junction must pass any moment on as it is
        followers = {v for ends in network.followers.values() for v in ends}
        calendars.own |= {v: timeline.elapsed for v in network.junctions if v not in followers}
    return calendars


def _constraints_by_node(plan: Plan, network: Network) -> Iterator[tuple[int, Task, Constraint | None]]:
    """Yield each node with each constraint on it or on a summary above it. None stands for a deadline."""
    structure = structure_of(plan)
    for task in dated_tasks(plan):
        if not task.constraints and task.deadline is None:
            continue
        is_summary = structure.position[task.id] in structure.children
        is_manual = structure.position[task.id] in manual_summaries(plan)
        for constraint in (*task.constraints, *[None] * (task.deadline is not None)):
            for kind in _for_children(constraint) if constraint and is_summary else [constraint]:
                for p in structure.leaves_under(structure.position[task.id]):
                    v = network.node_of.get(plan.tasks[p].id)
                    if is_manual and kind and _has_nearer_date(plan, plan.tasks[p], task):
                        continue
                    if v is not None and v not in network.progress.finished:
                        yield v, task, kind


def _has_nearer_date(plan: Plan, task: Task, summary: Task) -> bool:
    """A manual summary's start only stands in for the project's, so any date further down takes its place."""
    while task.id != summary.id and not has_own_date(task):
        task = plan[task.parent or summary.id]
    return task.id != summary.id


def _apply(plan: Plan, network: Network, v: int, task: Task, constraint: Constraint | None) -> None:
    is_started = v in network.progress.work_done
    if constraint is None:
        assert task.deadline is not None
        cause = f"the deadline of {task.label}, {finish_text(task.deadline)}"
        _limit(network, v, TypedDate(task.deadline, True, cause))
    elif constraint.date is None:
        network.constraints.as_late_as_possible.update(() if is_started else (v,))
    elif constraint.on_finish or not is_started:  # a start that has happened is past holding
        kind = constraint.kind
        typed = TypedDate(constraint.date, constraint.on_finish, f'"{constraint}" on {task.label}')
        if kind == "fixed_finish" and not is_started:
            _fix_length(network, v, task, typed)
        overrides = kind not in (*_NO_EARLIER, *_NO_LATER, *_GIVING_WAY)
        if overrides or (kind in _NO_LATER and plan.rules.no_later_than_wins):
            _force(network, v, typed)
        if kind not in _NO_LATER:
            hold(network, v, typed, overrides)
        if kind not in _NO_EARLIER and not kind.startswith("fixed"):
            _limit(network, v, typed)


def hold(network: Network, v: int, typed: TypedDate, overrides: bool = False) -> None:
    """Let a node start, or finish, no sooner than a date."""
    constraints, work, duration = network.constraints, _work(network, v, typed), network.durations[v]
    start = constraints.earliest_start.get(v, network.status_work(v))
    finish = constraints.earliest_finish.get(v, -FAR)
    if overrides or work - typed.on_finish * duration >= max(start, finish - duration):
        constraints.held_by[v] = typed
    if typed.on_finish:
        constraints.earliest_finish[v] = max(finish, work)
    else:
        constraints.earliest_start[v] = max(start, work)


def _force(network: Network, v: int, typed: TypedDate) -> None:
    constraints = network.constraints
    _tighten(network, v, typed, constraints.forced_start, constraints.forced_finish, constraints.forced_by)


def _limit(network: Network, v: int, typed: TypedDate) -> None:
    constraints = network.constraints
    _tighten(network, v, typed, constraints.latest_start, constraints.latest_finish, constraints.limited_by)


def _tighten(
    network: Network,
    v: int,
    typed: TypedDate,
    starts: dict[int, int],
    finishes: dict[int, int],
    reasons: dict[int, TypedDate],
) -> None:
    work, duration = _work(network, v, typed), network.durations[v]
    if work - typed.on_finish * duration < min(starts.get(v, FAR), finishes.get(v, FAR) - duration):
        reasons[v] = typed
    limits = finishes if typed.on_finish else starts
    limits[v] = min(work, limits.get(v, FAR))


def _fix_length(network: Network, v: int, task: Task, finish: TypedDate) -> None:
    """A task with both its dates typed lasts from the one to the other."""
    for other in task.constraints:
        if other.kind == "fixed_start" and other.date is not None:
            start = _work(network, v, TypedDate(other.date, False, ""))
            network.durations[v] = max(0, _work(network, v, finish) - start)
            network.constraints.fixed_length.add(v)


def _work(network: Network, v: int, typed: TypedDate) -> int:
    if network.timeline is None:
        assert isinstance(typed.date, float)
        return to_ticks(typed.date, network.scale)
    return network.clock(v).work(network.timeline.ticks(typed.date, typed.on_finish))


def _for_children(constraint: Constraint) -> list[Constraint]:
    """No task in a summary may start before it or finish after it. Its other dates say nothing of any one task."""
    if constraint.kind in ("start_no_earlier_than", "start_on", "must_start_on", "fixed_start"):
        return [Constraint("start_no_earlier_than", constraint.date)]
    if constraint.kind in ("finish_no_later_than", "finish_on", "must_finish_on"):
        return [Constraint("finish_no_later_than", constraint.date)]
    return [constraint] if constraint.date is None else []

"""Working time as moments on the calendar.

Friday at five and Monday at eight are the same working time. A start takes the later and a finish the
earlier; a plain milestone takes the very moment of whatever put it there. Where a link asks for a
finish no sooner than some moment in between, the finish takes the later after all, and likewise a
late start the earlier. MS Project and P6 both do so.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from operator import add, call

from pertplan.model import Plan
from pertplan.model.plan import per_plan
from pertplan.network.floats import Floats, floats_of
from pertplan.network.late_rules import days_off_worked, typed_project_end
from pertplan.network.network import FAR, Network
from pertplan.network.passes import times_of

Spans = tuple[list[int], list[int]]


@per_plan
def dates_of(plan: Plan) -> tuple[Spans, Spans]:
    """Return the moments of each task's early start and finish, and of its late ones, in a plan that has dates."""
    floats = floats_of(plan)
    network = floats.network
    early, late = _spans(network, floats.early), _spans(network, floats.late)
    _settle_early(network, floats.early, early)
    last = max(times_of(plan).finish_moment, typed_project_end(plan, network) or -FAR)
    if floats.deadline and plan.deadline is not None:
        last = network.typed_moment(None, plan.deadline, is_finish=True)
    if network.late_arcs:
        floats = replace(floats, network=network.with_late_arcs)
    _settle_late(floats, late, last)
    for v in network.progress.first_moments:
        if floats.late[v] >= floats.early[v]:
            late[0][v] = late[1][v] = max(late[1][v], early[1][v])
    if plan.rules.counts_from_status_date:
        _close_before_late_limits(network, late)
    for v in network.constraints.as_late_as_possible:
        if network.is_plain_milestone(v) and floats.early[v] == floats.late[v]:
            early[0][v] = early[1][v] = late[0][v]
    for v in network.progress.work_done.keys() | network.forced_starts.keys():
        _keep_recorded_dates(plan, network, v, early, late)
    if plan.rules.typed_dates_stand:
        _keep_typed_finishes(network, floats.early, early)
        _settle_typed_late(plan, floats, early, late, last)
    tasks = len(network.tasks)
    return (early[0][:tasks], early[1][:tasks]), (late[0][:tasks], late[1][:tasks])


def dates_from(plan: Plan, network: Network, starts: list[int]) -> Spans:
    """Return the moments of each task's start and finish, as the schedule would show them with these starts."""
    spans = _spans(network, starts)
    _settle_early(network, starts, spans)
    for v in network.progress.work_done.keys() | network.forced_starts.keys():
        _keep_recorded_dates(plan, network, v, spans, spans)
    if plan.rules.typed_dates_stand:
        _keep_typed_finishes(network, starts, spans)
    return spans[0][: len(network.tasks)], spans[1][: len(network.tasks)]


def _spans(network: Network, starts: list[int]) -> Spans:
    moments = [network.clock().moment] * network.size
    for v, clock in network.calendars.own.items():
        moments[v] = clock.moment
    closes = [False] * network.size, [True] * network.size
    for v, duration in enumerate(network.durations[: len(network.tasks)]):
        if not duration:
            closes[0][v] = closes[1][v] = network.closes_period(v, False)
    finishes = map(add, starts, network.durations)
    return list(map(call, moments, starts, closes[0])), list(map(call, moments, finishes, closes[1]))


def _settle_early(network: Network, starts: list[int], early: Spans) -> None:
    assert network.timeline
    finish_bound = {network.heads[a] for a, shape in network.shapes.items() if shape.to_finish}
    for v in (v for v in network.order if not network.durations[v] or v in finish_bound):
        clock, duration = network.clock(v), network.durations[v]
        arcs = [a for a in network.digraph.arcs_in[v] if not duration or network.shape(a).to_finish]
        moments = [
            _after_lag(network, a, early[network.shape(a).from_finish][network.tails[a]], 1) for a in arcs
        ]
        work = starts[v] + duration
        if network.is_plain_milestone(v):
            held = network.constraints.held_by.get(v)
            first = (
                network.typed_moment(v, held.date, held.on_finish)
                if held
                else network.typed_moment(v, network.timeline.date(network.progress.status_moment), False)
            )
            early[0][v] = early[1][v] = _agreeing(network, v, work, [first, *moments], max, early[0][v])
        elif _agreeing(network, v, work, moments, max, -FAR) > early[1][v]:
            early[1][v] = clock.moment(work, False)
            early[0][v] = early[0][v] if duration else early[1][v]
        if v in network.progress.first_moments and not duration:
            early[0][v] = early[1][v] = max(early[1][v], network.progress.first_moments[v])
        if not duration and early[1][v] < 0 <= work and v not in network.progress.work_done:
            early[0][v] = early[1][v] = clock.moment(work, False)  # nothing is due before the project starts


def _close_before_late_limits(network: Network, late: Spans) -> None:
    """A start milestone that is due in time off is due when work closes before that."""
    assert network.timeline
    for v, limit in network.constraints.limited_by.items():
        if network.tasks[v].kind == "start_milestone" and isinstance(limit.date, datetime):
            clock, due = network.clock(v), network.timeline.ticks(limit.date)
            if due < late[0][v] and not network.durations[v] and clock.work(due) == clock.work(late[0][v]):
                late[0][v] = late[1][v] = clock.moment(clock.work(due), True)


def _settle_late(floats: Floats, late: Spans, last: int) -> None:
    network = floats.network
    start_bound = {network.tails[a] for a, shape in network.shapes.items() if not shape.from_finish}
    for v in (v for v in reversed(network.order) if not network.durations[v] or v in start_bound):
        duration, work = network.durations[v], floats.late[v]
        arcs = [a for a in network.digraph.arcs_out[v] if not duration or not network.shape(a).from_finish]
        moments = [
            last,
            *(_after_lag(network, a, late[network.shape(a).to_finish][network.heads[a]], -1) for a in arcs),
        ]
        if network.is_plain_milestone(v):
            if limit := network.constraints.limited_by.get(v):
                moments.append(network.typed_moment(v, limit.date, limit.on_finish))
            late[0][v] = late[1][v] = _agreeing(network, v, work, moments, min, late[0][v])
        elif _agreeing(network, v, work, moments, min, FAR) < late[0][v]:
            late[0][v] = network.clock(v).moment(work, True)
            late[1][v] = late[1][v] if duration else late[0][v]
        if not duration and late[1][v] < 0 <= work and v not in network.progress.work_done:
            late[0][v] = late[1][v] = network.clock(v).moment(work, False)


def _keep_typed_finishes(network: Network, starts: list[int], early: Spans) -> None:
    for v, typed in network.constraints.held_by.items():
        if typed.on_finish and network.durations[v] and v not in network.constraints.fixed_length:
            moment = network.typed_moment(v, typed.date, True)
            early[1][v] = _agreeing(
                network, v, starts[v] + network.durations[v], [early[1][v], moment], max, early[1][v]
            )


def _settle_typed_late(plan: Plan, floats: Floats, early: Spans, late: Spans, last: int) -> None:
    """A manual task may run up to the very moment at which its successor must start."""
    network = floats.network
    for v in network.constraints.fixed_length:
        arcs = [a for a in network.digraph.arcs_out[v] if network.shape(a).from_finish]
        moments = [
            _after_lag(network, a, late[network.shape(a).to_finish][network.heads[a]], -1) for a in arcs
        ]
        if network.durations[v]:
            work = floats.late[v] + network.durations[v]
            late[1][v] = _agreeing(network, v, work, [last, *moments], min, late[1][v])
    for v, ticks in days_off_worked(plan, network).items():
        late[0][v] = network.clock(v).moment(floats.late[v] - ticks, False)
    for v, typed in network.constraints.held_by.items():
        if typed.on_finish and floats.late[v] == floats.early[v]:
            late[1][v] = max(late[1][v], early[1][v])


def _after_lag(network: Network, a: int, moment: int, direction: int) -> int:
    shape = network.shape(a)
    lag = direction * shape.lag_after(network.durations[network.tails[a]])
    if not lag or abs(moment) >= FAR // 4:
        return moment
    clock = network.lag_clock(a)
    closes = lag > 0 or (
        direction > 0 and shape.from_finish and shape.to_finish and network.calendars.lead_closes_period
    )
    return clock.moment(clock.work(moment) + lag, closes)


def _agreeing(
    network: Network, v: int, work: int, candidates: list[int], choose: Callable[..., int], otherwise: int
) -> int:
    clock = network.clock(v)
    agreeing = [moment for moment in candidates if clock.work(moment) == work]
    return choose(agreeing) if agreeing else otherwise


def _keep_recorded_dates(plan: Plan, network: Network, v: int, early: Spans, late: Spans) -> None:
    """Actual dates, and those of a manually scheduled task, stand as they were typed."""
    task = network.tasks[v]
    for constraint in task.constraints:
        if (
            constraint.kind.startswith("fixed")
            and constraint.date is not None
            and v not in network.progress.work_done
        ):
            early[constraint.on_finish][v] = network.typed_moment(v, constraint.date, constraint.on_finish)
    if not network.durations[v] and v not in network.progress.work_done and early[0][v] > early[1][v]:
        is_start_typed = any(one.kind == "fixed_start" for one in task.constraints)
        early[0][v] = early[1][v] = early[not is_start_typed][v]
    if v in network.progress.finished or (
        v in network.progress.work_done and not plan.rules.remaining_starts
    ):
        clock = network.clock(v)
        began = clock.moment(
            (network.earliest_starts[v] if v in network.progress.finished else clock.work(early[0][v]))
            - network.progress.work_done[v],
            False,
        )
        early[0][v] = late[0][v] = (
            network.typed_moment(v, task.actual_start, False) if task.actual_start else began
        )
    if v in network.progress.finished:
        ended = (
            network.typed_moment(v, task.actual_finish, True)
            if task.actual_finish
            else network.clock(v).moment(network.earliest_starts[v], True)
        )
        early[1][v] = late[1][v] = max(ended, early[0][v])

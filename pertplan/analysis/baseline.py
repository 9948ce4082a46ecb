"""When was each task meant to run, and how far from that is it now?"""

from dataclasses import replace
from datetime import date, datetime
from typing import Any, NamedTuple

from pertplan.analysis.matching import earlier_ids
from pertplan.analysis.time_columns import date_columns, number_columns, spread
from pertplan.model import Plan, PlanError, Problem, Task
from pertplan.model.baseline import BASELINE_FIELDS, FREEZERS
from pertplan.model.constraint import When
from pertplan.model.dates import NO_START_REMEDY
from pertplan.model.plan import per_plan, structure_of
from pertplan.model.units import exact
from pertplan.network import Network, network_of
from pertplan.network.ticks import to_ticks

BASELINE_REMEDY = (
    'Add the columns "Baseline start" and "Baseline finish", or freeze a schedule: plan.with_baseline(), '
    "pertplan convert --set-baseline, or status --baseline FILE."
)


class Promise(NamedTuple):
    """A node's baseline start and finish, in its own working time."""

    start: int
    finish: int


def frozen(plan: Plan, source: Plan) -> Plan:
    """Return the plan with the schedule of `source` as its baseline. A task that `source` lacks gets none."""
    numbers, dates, position = number_columns(source), date_columns(source), structure_of(source).position
    if dates and not plan.is_dated:
        raise PlanError(
            Problem("no-start", "The baseline has dates, but the plan has no start.", NO_START_REMEDY)
        )
    starts, finishes = (
        dates.get(f"early_{end}_date") or numbers[f"early_{end}"] for end in ("start", "finish")
    )
    earlier = earlier_ids(source, plan)

    def amount(value: Any) -> Any:
        return value if isinstance(value, date) else float(plan.units.convert(exact(value), source.unit))

    def with_own(task: Task) -> Task:
        if task.id not in earlier:
            return replace(task, **dict.fromkeys(BASELINE_FIELDS))  # type: ignore[arg-type]
        p = position[earlier[task.id]]
        return replace(
            task,
            baseline_start=amount(starts[p]),
            baseline_finish=amount(finishes[p]),
            baseline_duration=amount(max(0, numbers["duration"][p])),
            baseline_cost=source.tasks[p].cost,
        )

    return replace(plan, tasks=tuple(map(with_own, plan.tasks)))


FREEZERS[:] = [frozen]


@per_plan
def promises_of(plan: Plan) -> dict[int, Promise]:
    """Return each node's baseline. Where it has only one end, its baseline duration, or its own, gives the other."""
    network, promises = network_of(plan), {}
    starts = _work_until(network, [task.baseline_start for task in network.tasks], False)
    finishes = _work_until(network, [task.baseline_finish for task in network.tasks], True)
    for v, (task, start, finish) in enumerate(zip(network.tasks, starts, finishes, strict=True)):
        if start is None or finish is None:
            own = task.expected_duration if task.baseline_duration is None else task.baseline_duration
            stretch = network.timeline.stretch if network.timeline and task.elapsed else 1
            length = round(to_ticks(own, network.scale) * stretch)
            if start is not None:
                promises[v] = Promise(start, start + length)
            elif finish is not None:
                promises[v] = Promise(finish - length, finish)
        elif task.baseline_start == task.baseline_finish and not task.expected_duration:
            promises[v] = Promise(finish, finish)
        else:
            promises[v] = Promise(start, max(start, finish))
    return promises


def promised_span(network: Network, v: int, promise: Promise) -> tuple[int, int]:
    """Return a baseline in the project's working time."""
    if v not in network.calendars.own:
        return promise
    moment, work = network.clock(v).moment, network.clock().work
    start, finish = work(moment(promise.start, False)), work(moment(promise.finish, True))
    return start, max(start, finish)


def promised_finish(plan: Plan) -> tuple[float, datetime | None] | None:
    """Return the baseline's length, and its last moment if the plan has dates."""
    network, promises = network_of(plan), promises_of(plan)
    if not promises:
        return None
    if network.timeline is None:
        return network.in_units(max(finish for _, finish in promises.values())), None
    last = max(network.clock(v).moment(finish, True) for v, (_, finish) in promises.items())
    return network.in_units(network.clock().work(last)), network.timeline.date(last)


@per_plan
def variance_columns(plan: Plan) -> dict[str, list[float | None]]:
    """Return how much later than its baseline each task starts and finishes, in the project's working time."""
    network, promises, numbers = network_of(plan), promises_of(plan), number_columns(plan)
    spans: list[tuple[int, int] | None] = list(map(promises.get, range(len(network.tasks))))
    for v in network.calendars.own.keys() & promises.keys():
        spans[v] = promised_span(network, v, promises[v])
    columns, scale = {}, network.scale
    for side, (end, outermost) in enumerate((("start", min), ("finish", max))):
        promised = spread(plan, [span and span[side] for span in spans], {}, outermost)
        columns[f"{end}_variance"] = [
            None if was is None else (gap := now - was / scale) and round(gap, 9)
            for was, now in zip(promised, numbers[f"early_{end}"], strict=True)
        ]
    return columns if promises else {}


def _work_until(network: Network, whens: list[When | None], is_finish: bool) -> list[int | None]:
    """Return each node's working time up to its start, or its finish."""
    if network.timeline is None:
        return [to_ticks(when, network.scale) if isinstance(when, float) else None for when in whens]
    moments = {when: network.timeline.ticks(when, is_finish) for when in set(whens) if when is not None}
    usual = {when: network.clock().work(moment) for when, moment in moments.items()}
    works: list[int | None] = list(map(usual.get, whens))  # type: ignore[arg-type]
    for v, clock in network.calendars.own.items():
        if v < len(whens) and (when := whens[v]) is not None:
            works[v] = clock.work(moments[when])
    return works

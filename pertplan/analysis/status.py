"""How is the project doing this week, and what should each person do next?"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Any, NamedTuple

from pertplan.analysis.baseline import BASELINE_REMEDY, promised_finish, promises_of
from pertplan.analysis.causes import Cause, Causes
from pertplan.analysis.compare import Comparison
from pertplan.analysis.earned_value import EarnedValue, earned_value
from pertplan.analysis.result import Columns, Result, by_column
from pertplan.analysis.schedule import schedule
from pertplan.analysis.side_data import COST_DATA, faults_in
from pertplan.analysis.suggesting.owners import owners_of
from pertplan.model import Plan, PlanError, Problem, Task
from pertplan.model.constraint import finish_day, finish_text, when_text
from pertplan.model.problem import bad_argument, sentence_list
from pertplan.model.progress import has_begun, has_ended, percent_done
from pertplan.model.units import amount_text
from pertplan.network import network_of

_AHEAD = timedelta(weeks=2)
_STATES = {
    "late": "late",
    "should have started": "should have started",
    "due": "due in the next two weeks",
    "to start": "to start in them",
}


class Action(NamedTuple):
    """A task that needs attention. `variance` is how much later than its baseline it will finish."""

    owner: str
    state: str
    id: str
    name: str
    start: date
    finish: date
    variance: float | None
    percent_complete: float
    critical: bool


@dataclass(frozen=True, repr=False)
class Status(Result):
    """A running project at its status date. `updates` are its versions in order, the latest last."""

    updates: tuple[Plan, ...]

    @property
    def plan(self) -> Plan:
        return self.updates[-1]

    @property
    def variance(self) -> float | None:
        """How much later than its baseline the project finishes."""
        promised = promised_finish(self.plan)
        return promised and round(schedule(self.plan).length - promised[0], 9)

    @cached_property
    def causes(self) -> Causes | None:
        """Why the finish is not the baseline's. The changes add up to `variance`."""
        if self.variance is None:
            return None
        since = Comparison(_as_agreed(self.plan), self.plan)
        if not (rest := round(self.variance - since.change, 9)):
            return since.causes
        # A baseline keeps no links, so what they and the dates have done since shows only as the remainder.
        amount = amount_text(abs(rest), self.plan.unit)
        words = (
            f"Changes to tasks, links or dates since the baseline cost {amount}."
            if rest > 0
            else f"The baseline is {amount} longer than today's links and dates require."
        )
        return Causes((Cause("replanning", rest, words), *since.causes))

    @cached_property
    def since_last(self) -> Comparison | None:
        """The change from the update before."""
        return Comparison(*self.updates[-2:]) if len(self.updates) > 1 else None

    @cached_property
    def value(self) -> EarnedValue | None:
        measurable = [plan for plan in self.updates if promises_of(plan) and not faults_in(plan, COST_DATA)]
        return earned_value(measurable) if measurable and measurable[-1] is self.plan else None

    @cached_property
    def actions(self) -> tuple[Action, ...]:
        """What is late, what should have started, and what is due or starts in the next two weeks, by owner."""
        rank = list(_STATES).index
        return tuple(
            sorted(
                _actions(self.plan), key=lambda one: (not one.owner, one.owner, rank(one.state), one.finish)
            )
        )

    @property
    def sentences(self) -> tuple[str, ...]:
        """The finish against the baseline, and why; the last update's effect; progress and cost; what needs doing."""
        plan, finish = self.plan, schedule(self.plan).finish_date
        assert plan.status_date and finish
        first = f"As of {when_text(plan.status_date)} the project finishes on {finish_text(finish)}"
        if (promised := promised_finish(plan)) and promised[1]:
            first += (
                f", {_move_text(self.variance, plan.unit)} the baseline's {finish_text(promised[1])}"
                * bool(self.variance)
            )
            first += ", as its baseline has it" * (not self.variance)
        words = [f"{first}. {self.causes.headline}" if self.causes and self.variance else f"{first}."]
        if since := self.since_last:
            assert since.before.status_date
            words.append(
                f"That is {_move_text(since.change, plan.unit)} at the update of {when_text(since.before.status_date)}."
                + f" {since.causes.headline}" * bool(since.change)
            )
        counts = {
            text: len({one.id for one in self.actions if one.state == state})
            for state, text in _STATES.items()
        }
        todo = sentence_list([f"{count:,} {text}" for text, count in counts.items() if count])
        words += [self.value.headline] if self.value else []
        return (
            *words,
            f"Tasks: {todo}." if todo else "No task is late, and none is due in the next two weeks.",
        )

    @property
    def headline(self) -> str:
        return "\n".join(self.sentences)

    @property
    def caveats(self) -> tuple[str, ...]:
        if self.variance is None:
            return (f"The plan has no baseline, so nothing can be called late. {BASELINE_REMEDY}",)
        return (
            self.value.caveats if self.value else ("A cost could not be read, so there is no earned value.",)
        )

    def _facts(self) -> dict[str, Any]:
        return {
            "status_date": self.plan.status_date,
            "finish_date": schedule(self.plan).finish_date,
            "variance": self.variance,
            "causes": self.causes.to_dict()["rows"] if self.causes else [],
            "earned_value": self.value._facts() if self.value else None,
        }

    def _columns(self) -> Columns:
        return by_column(Action._fields, self.actions)


def status(plan: Plan | Iterable[Plan]) -> Status:
    """Sum up a running project. Given its updates in order, it also says what the last one changed."""
    updates = tuple(plan) if isinstance(plan, Iterable) else (plan,)
    if not updates:
        raise bad_argument("There are no plans.", "Give a plan, or its updates in order.")
    for one in updates:
        if not network_of(one).timeline or one.status_date is None:
            remedy = 'Give one: --status-date today, status_date="today", or a "Status date" cell above the update.'
            raise PlanError(
                Problem("no-status-date", "The plan has no status date.", remedy, one.origin.place())
            )
    return Status(updates)


def _as_agreed(plan: Plan) -> Plan:
    """Return the plan with no progress, and the durations of its baseline."""
    network, promises = network_of(plan), promises_of(plan)

    def unstarted(task: Task) -> Task:
        v = network.node_of.get(task.id, -1)
        length = task.baseline_duration
        if length is None and v in promises and task.expected_duration:
            length = network.in_units(network.unstretched(v, promises[v].finish - promises[v].start))
        if v in promises and length is not None and length != task.expected_duration:
            task = replace(task, duration=length, crash_duration=None)
        if not has_begun(task):
            return task
        return replace(
            task, actual_start=None, actual_finish=None, percent_complete=0, remaining=None, resume=None
        )

    return replace(plan, tasks=tuple(map(unstarted, plan.tasks)), status_date=None)


def _actions(plan: Plan) -> Iterator[Action]:
    network, promises, times = network_of(plan), promises_of(plan), schedule(plan)
    assert plan.status_date and network.timeline
    now, horizon = network.timeline.ticks(plan.status_date), plan.status_date + _AHEAD
    for v, (task, owners) in enumerate(zip(network.tasks, owners_of(network.tasks), strict=True)):
        row, work = times[task.id], network.clock(v).work(now)
        start, finish = row.early_start_date or datetime.max, row.early_finish_date or datetime.max
        states = {
            "late": v in promises and promises[v].finish <= work,
            "should have started": v in promises and promises[v].start < work and not has_begun(task),
            "due": finish <= horizon,
            "to start": start < horizon and not has_begun(task),
        }
        if not has_ended(task) and (state := next((name for name, holds in states.items() if holds), None)):
            days = min(start.date(), finish_day(finish)), finish_day(finish)
            for owner in owners.values() or [""]:
                yield Action(
                    owner,
                    state,
                    task.id,
                    task.name,
                    *days,
                    row.finish_variance,
                    percent_done(task),
                    row.critical,
                )


def _move_text(change: float | None, unit: str) -> str:
    if not change:
        return "the same as"
    return f"{amount_text(abs(change), unit)} {'later' if change > 0 else 'sooner'} than"

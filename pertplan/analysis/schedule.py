"""How long does the project take, and how much can each task slip?"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple

from pertplan.analysis.baseline import variance_columns
from pertplan.analysis.few_links import FEW_LINKS_REMEDY, few_links
from pertplan.analysis.result import Columns, Result
from pertplan.analysis.time_columns import date_columns, number_columns
from pertplan.analysis.work_done import work_done, work_done_text
from pertplan.model import Plan
from pertplan.model.baseline import has_baseline
from pertplan.model.constraint import finish_text, when_text
from pertplan.model.plan import position_of, structure_of
from pertplan.model.problem import counted, listed, quoted
from pertplan.model.task import extra_columns
from pertplan.model.units import amount_text
from pertplan.network import Times, times_of
from pertplan.network.floats import floats_of

_ROUNDING = 0.01  # exports give two decimals


class TaskTimes(NamedTuple):
    """When one task can run, counted from the project start in the plan's unit.

    A summary spans its children, and has the least of their floats. Where the float is negative,
    `limited_by` names the constraint or deadline behind that. A plan with no start has no dates.
    A summary's `percent_complete` is that of its children, weighted by duration. The variances
    say how much later than its baseline the task is.
    """

    id: str
    duration: float
    early_start: float
    early_finish: float
    late_start: float
    late_finish: float
    total_float: float
    free_float: float
    critical: bool
    limited_by: str = ""
    early_start_date: datetime | None = None
    early_finish_date: datetime | None = None
    late_start_date: datetime | None = None
    late_finish_date: datetime | None = None
    percent_complete: float = 0.0
    start_variance: float | None = None
    finish_variance: float | None = None


@dataclass(frozen=True, repr=False)
class Schedule(Result):
    """A plan's early and late times. `schedule["B"]` gives one task's."""

    plan: Plan

    @property
    def length(self) -> float:
        """How long the project takes, in the plan's unit."""
        return self._times.network.in_units(self._times.finish)

    @cached_property
    def critical(self) -> tuple[str, ...]:
        """The ids of the tasks that have no float, in the plan's order and without summaries."""
        floats = floats_of(self.plan)
        tasks, finished = floats.network.tasks, floats.network.progress.finished
        return tuple(tasks[v].id for v, room in enumerate(floats.total) if room <= 0 and v not in finished)

    @property
    def start_date(self) -> datetime | None:
        """When the project starts: as the plan says, or else as late as its deadline allows."""
        timeline = self._times.network.timeline
        return timeline.start if timeline else None

    @property
    def finish_date(self) -> datetime | None:
        """When the project ends, if it has dates."""
        timeline = self._times.network.timeline
        return timeline.date(self._times.finish_moment) if timeline else None

    @property
    def headline(self) -> str:
        return outcome_text(self, with_advice=True)

    @property
    def caveats(self) -> tuple[str, ...]:
        summaries = (self.plan.tasks[p] for p in sorted(structure_of(self.plan).children))
        differing = [
            f"{quoted(task.label)} spans {self[task.id].duration:g}, not {task.expected_duration:g}"
            for task in summaries
            if task.expected_duration and abs(task.expected_duration - self[task.id].duration) > _ROUNDING
        ]
        words = (
            f"A summary lasts as long as the tasks in it, whatever its own duration: {listed(differing, 5)}."
        )
        return (words,) if differing else ()

    def __getitem__(self, task_id: str) -> TaskTimes:
        return self._row(position_of(self.plan, task_id))

    def __iter__(self) -> Iterator[TaskTimes]:
        columns = (
            self._numbers[name] if name in self._numbers else repeat(TaskTimes._field_defaults[name])
            for name in TaskTimes._fields[1:]
        )
        return map(TaskTimes._make, zip([task.id for task in self.plan.tasks], *columns, strict=False))

    def __len__(self) -> int:
        return len(self.plan.tasks)

    def __contains__(self, task_id: object) -> bool:
        return task_id in self.plan

    def _row(self, p: int) -> TaskTimes:
        return TaskTimes(self.plan.tasks[p].id, **{name: column[p] for name, column in self._numbers.items()})

    @property
    def _times(self) -> Times:
        return times_of(self.plan)

    @cached_property
    def _numbers(self) -> dict[str, list[Any]]:
        done = work_done(self.plan)
        progress = {"percent_complete": done.by_task} if done else {}
        variances = variance_columns(self.plan) if has_baseline(self.plan) else {}
        return number_columns(self.plan) | date_columns(self.plan) | progress | variances

    def _facts(self) -> dict[str, Any]:
        done = work_done(self.plan)
        return {
            "length": self.length,
            "unit": self.plan.unit,
            "finish_date": self.finish_date,
            "critical": list(self.critical),
            **({"percent_complete": done.overall} if done else {}),
            **({"start_date": self.start_date} if self.start_date and not self.plan.start else {}),
        }

    def _columns(self) -> Columns:
        tasks, summaries = self.plan.tasks, structure_of(self.plan).children
        columns: Columns = {"id": [task.id for task in tasks], "name": [task.name for task in tasks]}
        columns |= {
            name: values for name, values in self._numbers.items() if name != "limited_by" or any(values)
        }
        if summaries:
            columns["summary"] = [p in summaries for p in range(len(tasks))]
            columns["parent"] = [task.parent for task in tasks]
        if any(task.trade for task in tasks):
            columns["trade"] = [task.trade for task in tasks]
        for name, values in extra_columns(tasks).items():
            columns[f"{name} (plan)" if name in columns else name] = values
        for name in (
            "percent_complete",
            "start_variance",
            "finish_variance",
        ):  # last, so they shift no column
            if name in self._numbers:
                columns[name] = columns.pop(name)
        return columns


def schedule(plan: Plan) -> Schedule:
    """Work out every task's early and late times and floats, in O(tasks + links).

    >>> s = schedule(plan)
    >>> s.length, s.critical, s["B"].total_float
    (9.0, ('A', 'C', 'D'), 1.0)
    """
    floats_of(plan)
    return Schedule(plan)


def outcome_text(found: Schedule, with_advice: bool) -> str:
    """Say when the project ends. The advice names options, which mean nothing to the reader of a report."""
    plan = found.plan
    tasks = counted(len(times_of(plan).network.tasks), "task")
    verb = "is" if len(found.critical) == 1 else "are"
    length = amount_text(found.length, plan.unit)
    ending = f" and finishes on {finish_text(found.finish_date)}" if found.finish_date else ""
    sentences = [f"The project takes {length}{ending}."]
    if found.start_date and not plan.start:
        sentences[0] += f" It must start by {when_text(found.start_date)}."
    if few := few_links(plan):
        sentences += str(few), FEW_LINKS_REMEDY * with_advice
    else:
        sentences.append(f"{len(found.critical):,} of its {tasks} {verb} critical.")
    floats = floats_of(plan)
    if missed := [(room, cause) for room, cause in zip(floats.total, floats.causes, strict=True) if cause]:
        late = amount_text(-floats.network.in_units(min(missed)[0]), plan.unit)
        sentences.insert(1 if few else 2, f"It is {late} too late for {min(missed)[1]}.")
    return " ".join(filter(None, [*sentences, work_done_text(plan, with_advice)]))

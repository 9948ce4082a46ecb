"""How long does the project take, and how much can each task slip?"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from operator import truediv
from typing import Any

from pertplan.analysis.result import Columns, Result
from pertplan.analysis.time_columns import time_columns
from pertplan.model import Plan
from pertplan.model.plan import position_of, structure_of
from pertplan.model.problem import counted
from pertplan.model.task import extra_columns
from pertplan.model.units import amount_text
from pertplan.network import Times, times_of


@dataclass(frozen=True, slots=True)
class TaskTimes:
    """When one task can run, counted from the project start in the plan's unit.

    A summary spans its children, and has the least of their floats.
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
        times = self._times
        starts = zip(times.network.tasks, times.early, times.late, strict=False)
        return tuple(task.id for task, early, late in starts if late <= early)

    @property
    def headline(self) -> str:
        tasks = counted(len(self._times.network.tasks), "task")
        verb = "is" if len(self.critical) == 1 else "are"
        length = amount_text(self.length, self.plan.unit)
        return f"The project takes {length}. {len(self.critical):,} of its {tasks} {verb} critical."

    def __getitem__(self, task_id: str) -> TaskTimes:
        return self._row(position_of(self.plan, task_id))

    def __iter__(self) -> Iterator[TaskTimes]:
        return map(self._row, range(len(self)))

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
        ticks = time_columns(self.plan)
        critical = ticks.pop("critical")
        scale = self._times.network.scale
        return {name: list(map(truediv, column, repeat(scale))) for name, column in ticks.items()} | {
            "critical": critical
        }

    def _facts(self) -> dict[str, Any]:
        return {"length": self.length, "unit": self.plan.unit, "critical": list(self.critical)}

    def _columns(self) -> Columns:
        tasks, summaries = self.plan.tasks, structure_of(self.plan).children
        columns: Columns = {"id": [task.id for task in tasks], "name": [task.name for task in tasks]}
        columns |= self._numbers
        if summaries:
            columns["summary"] = [p in summaries for p in range(len(tasks))]
            columns["parent"] = [task.parent for task in tasks]
        if any(task.trade for task in tasks):
            columns["trade"] = [task.trade for task in tasks]
        for name, values in extra_columns(tasks).items():
            columns[f"{name} (plan)" if name in columns else name] = values
        return columns


def schedule(plan: Plan) -> Schedule:
    """Work out every task's early and late times and floats, in O(tasks + links).

    >>> s = schedule(plan)
    >>> s.length, s.critical, s["B"].total_float
    (9.0, ('A', 'C', 'D'), 1.0)
    """
    times_of(plan)
    return Schedule(plan)

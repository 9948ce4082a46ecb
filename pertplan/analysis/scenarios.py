"""How long does the project take in each of many scenarios?"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import islice, product
from math import prod
from typing import TYPE_CHECKING, Any, TypeAlias

from pertplan.analysis.compare import length_as_in
from pertplan.analysis.progress_bar import waiting
from pertplan.analysis.result import Columns, Result
from pertplan.analysis.schedule import schedule
from pertplan.model import Plan, PlanError, Problem
from pertplan.model.constraint import finish_text
from pertplan.model.limits import MAX_DURATION
from pertplan.model.lookup import leaves_of
from pertplan.model.problem import bad_argument, counted, quoted
from pertplan.model.units import amount_text
from pertplan.network import network_of

if TYPE_CHECKING:
    import pandas as pd

    from pertplan.solve.sampling.draws import Array

Case: TypeAlias = Mapping[str, float] | Plan | Callable[[Plan], Plan]

_LARGEST_GRID = 1_000_000


@dataclass(frozen=True, repr=False)
class Scenarios(Result):
    """A length for each scenario. `scenarios["name"]` gives one."""

    plan: Plan
    names: Sequence[Any]
    lengths: Sequence[float]
    _inputs: Columns
    _finishes: Sequence[Any] = ()  # a moment, or the date of a plan that was scheduled by itself

    @cached_property
    def finish_dates(self) -> tuple[datetime, ...]:
        """When each scenario ends. It is empty if the plan has no dates."""
        timeline = network_of(self.plan).timeline
        if timeline is None:
            return ()
        return tuple(
            timeline.date_of_work(length)
            if end is None
            else end
            if isinstance(end, datetime)
            else timeline.date(end)
            for end, length in zip(self._finishes, self.lengths, strict=True)
        )

    def __getitem__(self, name: Any) -> float:
        if name not in self.names:
            raise bad_argument(f"There is no scenario {quoted(name)}.", "See .names.")
        return self.lengths[self.names.index(name)]

    def __len__(self) -> int:
        return len(self.names)

    @property
    def headline(self) -> str:
        least, most, now = (
            amount_text(length, self.plan.unit)
            for length in (min(self.lengths), max(self.lengths), schedule(self.plan).length)
        )
        span = least if least == most else f"{least} to {most}"
        words = f"In {counted(len(self), 'scenario')} the project takes {span}, against {now} as planned."
        # Work on the project's days off moves the finish, and not the length.
        if least == most == now and set(self.finish_dates) - {schedule(self.plan).finish_date}:
            first, last = (finish_text(choose(self.finish_dates)) for choose in (min, max))
            words += f" It finishes {f'on {first}' if first == last else f'from {first} to {last}'}."
        return words

    def _columns(self) -> Columns:
        now = schedule(self.plan).length
        changes = [round(length - now, 9) for length in self.lengths]
        outcome: Columns = {
            "length": self.lengths,
            "change": changes,
            **({"finish_date": self.finish_dates} if self.finish_dates else {}),
        }
        return {
            "scenario": self.names,
            **{f"{name} " if name in outcome else name: values for name, values in self._inputs.items()},
            **outcome,
        }


@waiting("Trying scenarios")
def scenarios(
    plan: Plan,
    cases: Mapping[Any, Case] | pd.DataFrame | None = None,
    *,
    grid: Mapping[str, Iterable[float]] | None = None,
) -> Scenarios:
    """Schedule many variants of a plan. Those that change only durations share its network, which is far quicker.

    cases:  a DataFrame with a row a scenario and a column a task (a missing value changes nothing); or
            a mapping of names to durations, to edited plans, or to functions that edit the plan.
            If left out, they are the plan's own, from its Scenarios sheet.
    grid:   durations to try for each task, in every combination.

    >>> scenarios(plan, {"slow": {"B": 9}, "unlinked": plan.without_link("C", "D")}).lengths
    (14.0, 8.0)
    >>> scenarios(plan, grid={"B": [1, 5], "C": [2, 6]}).lengths
    (7.0, 11.0, 10.0, 11.0)
    """
    network_of(plan)
    if grid is not None and cases is not None:
        raise bad_argument("Both cases and a grid were given.", "Give one of them.")
    if grid is not None:
        return _from_grid(
            plan, {task: list(islice(values, _LARGEST_GRID + 1)) for task, values in grid.items()}
        )
    cases = plan.scenarios if cases is None else cases
    if not len(cases):
        raise PlanError(
            Problem(
                "no-scenarios",
                "There are no scenarios.",
                'Give some, or add a "Scenarios" sheet to the workbook.',
            )
        )
    if not isinstance(cases, Mapping):
        lengths, finishes = _outcomes(plan, cases.columns.tolist(), cases)
        return Scenarios(plan, tuple(cases.index), lengths, {}, finishes)
    timed = _by_task(plan, {name: case for name, case in cases.items() if isinstance(case, Mapping)})
    tasks = list(dict.fromkeys(task for case in timed.values() for task in case))
    rows = [[case.get(task) for task in tasks] for case in timed.values()]
    found = dict(zip(timed, zip(*_outcomes(plan, tasks, rows), strict=True), strict=True)) if timed else {}
    for name, case in cases.items():
        if not isinstance(case, Mapping):
            edited = case(plan) if callable(case) else case
            counts_back = plan.start is None and edited.start is None and edited.unit == plan.unit
            length = schedule(edited).length if counts_back else length_as_in(plan, edited)
            found[name] = length, schedule(edited).finish_date
    lengths, finishes = zip(*(found[name] for name in cases), strict=True)
    return Scenarios(plan, tuple(cases), lengths, {}, finishes)


def _by_task(plan: Plan, cases: dict[Any, Mapping[str, float]]) -> dict[Any, Mapping[str, float]]:
    """Where a case names both a summary and a task in it, the later one wins, as in `with_durations`."""
    names = dict.fromkeys(name for case in cases.values() for name in case)
    leaves = {name: [task.id for task in leaves_of(plan, name)] for name in names}
    if sum(map(len, leaves.values())) == len({task for tasks in leaves.values() for task in tasks}):
        return cases
    return {
        key: {task: value for name, value in case.items() if value is not None for task in leaves[name]}
        for key, case in cases.items()
    }


def _from_grid(plan: Plan, grid: dict[str, list[float]]) -> Scenarios:
    if not 0 < (size := prod(map(len, grid.values()))) <= _LARGEST_GRID:
        raise bad_argument(
            f"The grid has {'too many' if size else 'no'} combinations.", f"Give from 1 to {_LARGEST_GRID:,}."
        )
    rows = list(product(*grid.values()))
    inputs: Columns = dict(zip(map(str, grid), zip(*rows, strict=True), strict=True))
    lengths, finishes = _outcomes(plan, list(grid), rows)
    return Scenarios(plan, range(1, size + 1), lengths, inputs, finishes)


def _outcomes(plan: Plan, tasks: list[str], table: Any) -> tuple[tuple[float, ...], tuple[Any, ...]]:
    from pertplan.analysis.other_durations import outcomes_with

    return outcomes_with(plan, tasks, _checked(tasks, table))


def _checked(tasks: list[str], table: Any) -> Array:
    import numpy as np

    try:
        values: Array = (
            table.to_numpy(float, na_value=np.nan) if hasattr(table, "to_numpy") else np.array(table, float)
        )
    except (TypeError, ValueError):
        raise bad_argument(
            "A scenario holds something other than a number.", "Give durations in the plan's unit."
        ) from None
    if (is_bad := (values < 0) | (values > MAX_DURATION)).any():
        row, column = np.argwhere(is_bad)[0]
        message = f"In scenario number {row + 1}, {quoted(tasks[column])} lasts {values[row, column]:g}."
        raise PlanError(Problem("bad-duration", message, f"Make it from 0 to {MAX_DURATION:,.0f}."))
    return values

"""What a plan holds, and the checks on it. Look-ups and edits build on this, and `Plan` on them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from functools import wraps
from itertools import compress
from operator import attrgetter
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, Field, InstanceOf

from pertplan.model.allocation import bulk_allocation
from pertplan.model.availability import Availability, availability_problems, greatest_capacities
from pertplan.model.calendar import Calendar, usual_hours, week_from
from pertplan.model.constraint import Moment, Time
from pertplan.model.dates import NO_START_REMEDY, date_problems, dated_positions
from pertplan.model.link import Link
from pertplan.model.origin import Origin
from pertplan.model.problem import PlanError, Problem, quoted
from pertplan.model.record import EMPTY, FrozenDict
from pertplan.model.rules import Rules
from pertplan.model.structure import Structure
from pertplan.model.task import Amounts, Id, Task, resource_names
from pertplan.model.units import Unit, Units
from pertplan.model.validation import unknown_task, validate

T = TypeVar("T")
P = TypeVar("P", bound="PlanContents")

_NOWHERE = Origin()
_USUAL_RULES = Rules()


class _Memory:
    """A slot for what has been worked out from a plan. It is no field, so it is never copied or saved."""

    __slots__ = ("_derived",)
    _derived: dict[Any, Any]


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class PlanContents(_Memory):
    """The fields of `Plan`, which describes them, and what can be read straight from them."""

    tasks: tuple[Task, ...]
    links: tuple[Link, ...] = ()
    _: KW_ONLY
    resources: Amounts = EMPTY
    name: str = ""
    unit: Unit = "days"
    hours_per_day: Annotated[float, Field(gt=0, le=24)] = 8.0
    days_per_week: Annotated[float, Field(gt=0, le=21)] = 5.0
    days_per_month: Annotated[float, Field(gt=0, le=93)] = 20.0
    start: Moment | None = None
    status_date: Moment | None = None
    deadline: Time | None = None
    calendar: Calendar | None = None
    calendars: tuple[Calendar, ...] = ()
    rules: Rules = _USUAL_RULES
    scenarios: Annotated[Mapping[Id, Amounts], AfterValidator(FrozenDict)] = EMPTY
    availability: tuple[Availability, ...] = ()
    notes: tuple[InstanceOf[Problem], ...] = field(default=(), compare=False)
    origin: InstanceOf[Origin] = field(default=_NOWHERE, compare=False)

    def __post_init__(self) -> None:
        summaries = structure_of(self).children
        blank = [
            Problem(
                "blank-duration",
                f"{quoted(task.label)} has no duration, so it is a milestone.",
                "Give it a duration, or 0 to confirm.",
                self.origin.place(task.id, "duration"),
            )
            for p, task in compress(enumerate(self.tasks), [task.duration is None for task in self.tasks])
            if task.estimate is None and p not in summaries
        ]
        kept = [note for note in self.notes if note.code not in ("blank-duration", "needs-start")]
        if not self.is_dated and (
            self.calendar
            or any(task.elapsed for task in dated_tasks(self))
            or any(map(attrgetter("elapsed"), self.links))
        ):
            message = "With no start, calendars play no part, and elapsed time counts as working time."
            kept.append(Problem("needs-start", message, NO_START_REMEDY, self.origin.place()))
        object.__setattr__(self, "notes", (*kept, *blank))
        telling = (one for one in self.availability if one.calendar or one.leave or one.capacities)
        object.__setattr__(self, "availability", tuple(sorted(telling, key=attrgetter("resource"))))

    @property
    def units(self) -> Units:
        return Units(self.unit, self.hours_per_day, self.days_per_week, self.days_per_month)

    @property
    def project_calendar(self) -> Calendar:
        """The plan's calendar, or else one that works its hours a day and days a week, from Monday."""
        days = min(7, max(1, round(self.days_per_week)))
        return self.calendar or Calendar(week=week_from(str(days), usual_hours(self.hours_per_day)))

    @property
    def is_dated(self) -> bool:
        """Whether the plan has dates: it has a start, or is scheduled back from the date of its deadline."""
        return self.start is not None or isinstance(self.deadline, date)

    def __getitem__(self, task_id: str) -> Task:
        return self.tasks[position_of(self, task_id)]

    def __contains__(self, task_id: object) -> bool:
        return task_id in structure_of(self).position

    __iter__ = None  # say `plan.tasks`; without this, Python would try plan[0], plan[1], …

    def is_summary(self, task_id: str) -> bool:
        return position_of(self, task_id) in structure_of(self).children


def per_plan(derive: Callable[[P], T]) -> Callable[[P], T]:
    """Work something out once for each plan, which is safe because plans do not change."""

    @wraps(derive)
    def remembered(plan: P) -> T:
        if not isinstance(plan, PlanContents):
            message = f"A Plan is needed, not {type(plan).__name__}."
            raise PlanError(Problem("bad-argument", message, "Load one with pertplan.read or from_frame."))
        if not hasattr(plan, "_derived"):
            object.__setattr__(plan, "_derived", {})
        if derive not in plan._derived:
            with bulk_allocation():
                plan._derived[derive] = derive(plan)
        return plan._derived[derive]  # type: ignore[no-any-return]

    return remembered


@per_plan
def structure_of(plan: PlanContents) -> Structure:
    names = [(plan.calendar or Calendar()).name, *(calendar.name for calendar in plan.calendars)]
    has_start, progress_needs_start = plan.is_dated, not plan.rules.progress_needs_status_date
    problems = list(date_problems(dated_tasks(plan), has_start, progress_needs_start, names, plan.origin))
    if plan.status_date and not has_start:
        problems.append(
            Problem(
                "no-start",
                "The plan has a status date, but no start.",
                NO_START_REMEDY,
                plan.origin.place(),
            )
        )
    if plan.scenarios:
        ids = dict.fromkeys(task.id for task in plan.tasks)
        problems += [
            unknown_task(task, ids, plan.origin)
            for case in plan.scenarios.values()
            for task in case
            if task not in ids
        ]
    if plan.availability:
        known = resource_names(plan.tasks, plan.resources)
        problems += availability_problems(plan.availability, known, names, has_start, plan.origin)
    capacities = greatest_capacities(plan.resources, plan.availability)
    return validate(plan.tasks, plan.links, capacities, plan.origin, problems)


@per_plan
def dated_tasks(plan: PlanContents) -> list[Task]:
    return [plan.tasks[p] for p in dated_positions(plan.tasks)]


def position_of(plan: PlanContents, task: str) -> int:
    """Find a task by its id, or else by a name that only it has."""
    position = structure_of(plan).position
    text = str(task).strip()
    if text in position:
        return position[text]
    named = [p for p, candidate in enumerate(plan.tasks) if candidate.name.casefold() == text.casefold()]
    if text and len(named) == 1:
        return named[0]
    if text and named:
        ids = ", ".join(plan.tasks[p].id for p in named[:10])
        message = f"{len(named)} tasks are named {quoted(text)}."
        raise PlanError(Problem("ambiguous-task", message, f"Use the id of one: {ids}.", text=text))
    known = position | {candidate.name: 0 for candidate in plan.tasks if candidate.name}
    raise PlanError(unknown_task(text, known, _NOWHERE))

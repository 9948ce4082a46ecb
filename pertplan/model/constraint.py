"""Dates that hold a task, and the types of all dates in a plan."""

from datetime import date, datetime, time, timedelta
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import PlainValidator

from pertplan.model.limits import MAX_DURATION
from pertplan.model.problem import PlanError, Problem
from pertplan.model.record import record
from pertplan.model.units import number_text

ConstraintKind = Literal[
    "start_no_earlier_than",
    "start_no_later_than",
    "finish_no_earlier_than",
    "finish_no_later_than",
    "start_on",
    "finish_on",
    "must_start_on",
    "must_finish_on",
    "fixed_start",
    "fixed_finish",
    "as_late_as_possible",
]
When: TypeAlias = datetime | date | float


def _day_or_moment(value: Any) -> datetime | date:
    if type(value) is datetime and value.year >= 1900 and not (value.tzinfo or value.microsecond):
        return value
    if isinstance(value, str):
        value = date.fromisoformat(value) if len(value) <= 10 else datetime.fromisoformat(value)
    if not isinstance(value, date):
        raise ValueError("It should be a date, such as 2027-03-01")
    if value.year < 1900:
        raise ValueError("It should be a date from 1900 to 9999")
    # Plans run on the clock of the site, so a time zone says nothing.
    return datetime(*value.timetuple()[:6]) if isinstance(value, datetime) else value


def _when(value: Any) -> When:
    if not isinstance(value, date) and isinstance(value, int | float) and abs(value) <= MAX_DURATION:
        return float(value)
    return _day_or_moment(value)


def moment_of(value: Any) -> datetime:
    """Return a date as the first moment of its day."""
    found = _day_or_moment(value)
    return found if isinstance(found, datetime) else datetime.combine(found, time())


Moment = Annotated[datetime, PlainValidator(moment_of)]
Day = Annotated[datetime | date, PlainValidator(_day_or_moment)]
Time = Annotated[When, PlainValidator(_when)]


@record
class Constraint:
    """A date that holds a task. A number in its place counts from the project start, in the plan's unit.

    A date with no time of day is the beginning of that day for a start, and its end for a finish.
    `start_on` and `finish_on` are both "no earlier" and "no later", and give way to links. The `must_`
    kinds override links, and so do the `fixed_` ones, which are the dates of a manually scheduled task.
    """

    kind: ConstraintKind
    date: Time | None = None

    def __post_init__(self) -> None:
        if (self.date is None) != (self.kind == "as_late_as_possible"):
            needs, remedy = ("needs a", "Give one.") if self.date is None else ("takes no", "Leave it out.")
            raise PlanError(
                Problem("bad-constraint", f'"{self.kind.replace("_", " ")}" {needs} date.', remedy)
            )

    @property
    def on_finish(self) -> bool:
        return "finish" in self.kind

    def __str__(self) -> str:
        words = self.kind.replace("_", " ")
        text = finish_text if self.on_finish else when_text
        return words if self.date is None else f"{words} {text(self.date)}"


def when_text(when: When) -> str:
    """Write a date for a person: "14 August 2027"."""
    return f"{when.day} {when:%B %Y}" if isinstance(when, date) else f"time {number_text(when)}"


def finish_day(finish: date) -> date:
    """Return the day of a finish. Work that ends at midnight ends on the day that midnight closes.

    >>> finish_day(datetime(2027, 3, 6))
    datetime.date(2027, 3, 5)
    """
    return (finish - timedelta.resolution).date() if isinstance(finish, datetime) else finish


def finish_text(when: When) -> str:
    """Write the day of a finish for a person."""
    return when_text(finish_day(when) if isinstance(when, date) else when)

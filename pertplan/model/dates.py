"""The checks on a plan's dates, calendars and progress."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time
from itertools import compress, count

from pertplan.model.constraint import moment_of
from pertplan.model.origin import Origin
from pertplan.model.problem import Problem, did_you_mean, quoted
from pertplan.model.task import Task

NO_START_REMEDY = "Give the project's start, with --start or on the Settings sheet."


def dated_positions(tasks: Sequence[Task]) -> list[int]:
    """Return the positions of the tasks that have a calendar, a date or progress of their own."""
    # Python 3.11 speeds up a loop only once it has run to its end a few times, which one that filters seldom does.
    has_own = [
        task.calendar
        or task.lag_calendar
        or task.elapsed
        or task.constraints
        or task.actual_start
        or task.actual_finish
        or task.percent_complete
        or task.resume
        or not (task.deadline is task.remaining is task.levelling_delay is task.pauses is None)
        for task in tasks
    ]
    return list(compress(count(), has_own))


def date_problems(
    tasks: Sequence[Task], has_start: bool, progress_needs_start: bool, calendars: list[str], origin: Origin
) -> Iterator[Problem]:
    if len(set(calendars)) < len(calendars):
        name = max(calendars, key=calendars.count)
        yield Problem(
            "bad-calendar", f"Two calendars are called {quoted(name)}.", "Rename one.", origin.place(), name
        )
    for task in tasks:
        for own in (task.calendar, task.lag_calendar):
            if own and own not in calendars:
                remedy = did_you_mean(own, calendars, "Define it on the Calendar sheet.")
                message = (
                    f"{quoted(task.label)} uses the calendar {quoted(own)}, which the plan does not have."
                )
                yield Problem("unknown-calendar", message, remedy, origin.place(task.id, "calendar"), own)
        if task.levelling_delay and not has_start:
            message = f"{quoted(task.label)} has a levelling delay, which is elapsed time, but the plan has no start."
            yield Problem("no-start", message, NO_START_REMEDY, origin.place(task.id))
        if not has_start and (
            _has_dates(task) or task.calendar or (progress_needs_start and task.is_started)
        ):
            message = f"{quoted(task.label)} has a date, a calendar or progress, but the plan has no start."
            yield Problem("no-start", message, NO_START_REMEDY, origin.place(task.id))
        first, last = task.actual_start, task.actual_finish
        if (
            first
            and last
            and moment_of(first) > (last if isinstance(last, datetime) else datetime.combine(last, time.max))
        ):
            place = origin.place(task.id, "actual_finish")
            yield Problem(
                "bad-progress",
                f"{quoted(task.label)} finished before it started.",
                "Correct its actual dates.",
                place,
            )


def _has_dates(task: Task) -> bool:
    return any(isinstance(when, date) for when in (task.deadline, *(one.date for one in task.constraints)))

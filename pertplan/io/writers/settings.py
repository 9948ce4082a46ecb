"""A plan's settings and calendars as rows."""

from collections.abc import Sequence
from datetime import date, datetime, time
from itertools import groupby
from typing import Any

from pertplan.model import Plan
from pertplan.model.calendar import DAY_NAMES
from pertplan.model.record import differences

_LENGTHS = ("hours_per_day", "days_per_week")


def setting_rows(plan: Plan) -> list[Sequence[Any]]:
    """List the settings that are not the defaults. Beside a calendar the lengths are stated, or it would set them."""
    given = differences(plan) | ({name: getattr(plan, name) for name in _LENGTHS} if plan.calendar else {})
    settings = {name: given[name] for name in ("name", *_LENGTHS, "days_per_month") if name in given}
    for name in ("start", "status_date"):
        if moment := given.get(name):
            settings[name] = moment.date() if moment.time() == time() else moment
    settings |= {"deadline": date_cell(plan.deadline)} if plan.deadline is not None else {}
    settings |= {"calendar": plan.calendar.name} if plan.calendar else {}
    for name, value in differences(plan.rules).items():
        settings[name] = ("yes" if value else "no") if isinstance(value, bool) else value.replace("_", " ")
    return [(name.replace("_", " ").capitalize(), value) for name, value in settings.items()]


def calendar_rows(plan: Plan) -> list[Sequence[Any]]:
    rows: list[Sequence[Any]] = []
    for calendar in filter(None, (plan.calendar, *plan.calendars)):
        for hours, run in groupby(zip(DAY_NAMES, calendar.week, strict=True), lambda day: day[1]):
            first, *rest = (name for name, _ in run)
            rows += [(calendar.name, "-".join([first, *rest[-1:]]), hours)] if hours else []
        rows += [(calendar.name, "Country", calendar.country)] if calendar.country else []
        rows += [
            (calendar.name, day, hours or "off") for day, hours in sorted(calendar.special_days().items())
        ]
    return [("Calendar", "Days", "Hours"), *rows] if rows else []


def date_cell(when: datetime | date | float | None) -> Any:
    """A sheet would make a whole day of midnight, so that moment is written out."""
    return when.isoformat() if isinstance(when, datetime) and when.time() == time() else when

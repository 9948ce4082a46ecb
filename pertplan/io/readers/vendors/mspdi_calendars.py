"""The calendars of MS Project XML."""

import re
from collections.abc import Callable, Iterable, Iterator
from datetime import date, timedelta
from functools import reduce
from operator import and_
from xml.etree.ElementTree import Element

from pertplan.io.readers.vendors.assembly import distinct_names
from pertplan.model import Calendar
from pertplan.model.calendar import OFFICE_HOURS, hours_text, shifts_in

_LONGEST_PERIOD = 200 * 366


class Calendars:
    """Builds a calendar, with all that it inherits, when it is first asked for."""

    def __init__(self, project: Element) -> None:
        self._elements = {one.findtext("UID", ""): one for one in project.iterfind("Calendars/Calendar")}
        self._names = distinct_names({uid: one.findtext("Name", "") for uid, one in self._elements.items()})
        self._made: dict[str, Calendar] = {}

    def __contains__(self, uid: str | None) -> bool:
        return uid in self._elements

    def __getitem__(self, uid: str) -> Calendar:
        if uid not in self._made:
            lineage = [uid]
            while (
                base := self._elements[lineage[-1]].findtext("BaseCalendarUID", "")
            ) in self and base not in lineage:
                lineage.append(base)
            week, special = list(Calendar().week), dict[date, str]()
            for element in (self._elements[one] for one in reversed(lineage)):
                for day, hours in _weekdays(element):
                    week[day] = hours
                special |= _special_days(element)
            self._made[uid] = Calendar(self._names[uid], tuple(week), exceptions=special)
        return self._made[uid]


def combined(calendars: list[Calendar], join: Callable[[int, int], int]) -> Calendar:
    """Return the calendar that works when all of these do (`and_`), or when any does (`or_`)."""

    def hours(each: Iterable[str]) -> str:
        masks = (sum((1 << last) - (1 << first) for first, last in shifts_in(one)) for one in each)
        minutes = f"{reduce(join, masks):b}"[::-1]
        return hours_text(tuple(run.span() for run in re.finditer("1+", minutes)))

    specials = [calendar.special_days() for calendar in calendars]
    exceptions = {
        day: hours(
            special.get(day, calendar.week[day.weekday()])
            for calendar, special in zip(calendars, specials, strict=True)
        )
        for day in set().union(*specials)
    }
    week = tuple(map(hours, zip(*(calendar.week for calendar in calendars), strict=True)))
    name = (" and " if join is and_ else " or ").join(dict.fromkeys(calendar.name for calendar in calendars))
    return Calendar(name, week, exceptions=exceptions)


def _weekdays(element: Element) -> Iterator[tuple[int, str]]:
    """Project counts days from Sunday as 1, and Python from Monday as 0."""
    for day in element.iterfind("WeekDays/WeekDay"):
        if (number := int(day.findtext("DayType", "0"))) > 0:
            yield (number - 2) % 7, _hours(day)


def _special_days(calendar: Element) -> dict[date, str]:
    special: dict[date, str] = {}
    for season in calendar.iterfind("WorkWeeks/WorkWeek"):
        week = dict(_weekdays(season))
        special |= {day: week[day.weekday()] for day in _days(season) if day.weekday() in week}
    # Project 2003 wrote exceptions as week days of type 0, and later versions write both forms.
    old_style = [day for day in calendar.iterfind("WeekDays/WeekDay") if day.findtext("DayType") == "0"]
    for exception in (*old_style, *calendar.iterfind("Exceptions/Exception")):
        first = next(_days(exception), None)
        special |= dict.fromkeys(
            (day for day in _days(exception) if first and _recurs_on(exception, first, day)),
            _hours(exception),
        )
    return special


def _days(element: Element) -> Iterator[date]:
    first, last = (element.findtext(f"TimePeriod/{end}", "")[:10] for end in ("FromDate", "ToDate"))
    if first and last:
        start = date.fromisoformat(first)
        yield from (
            start + timedelta(n)
            for n in range(min(_LONGEST_PERIOD, (date.fromisoformat(last) - start).days + 1))
        )


def _recurs_on(exception: Element, first: date, day: date) -> bool:
    kind, period, month, month_day, item, position, weekdays = (
        int(exception.findtext(name) or default)
        for name, default in (
            ("Type", 1),
            ("Period", 1),
            ("Month", 0),
            ("MonthDay", 1),
            ("MonthItem", 0),
            ("MonthPosition", 0),
            ("DaysOfWeek", 0),
        )
    )
    sunday_first = (day.weekday() + 1) % 7
    if kind == 6:
        weeks = (day - first).days + (first.weekday() + 1) % 7
        return bool(weekdays >> sunday_first & 1) and weeks // 7 % max(1, period) == 0
    if kind not in (2, 3, 4, 5):
        return (day - first).days % max(1, period) == 0
    months = (day.year - first.year) * 12 + day.month - first.month
    in_month = day.month == month + 1 if kind in (2, 3) else months % max(1, period) == 0
    if kind in (2, 4):
        return in_month and day.day == month_day
    is_last = (day + timedelta(7)).month != day.month
    return (
        in_month
        and sunday_first == item - 3
        and (is_last if position == 4 else (day.day - 1) // 7 == position)
    )


def _hours(day: Element) -> str:
    if day.findtext("DayWorking") not in ("1", "true"):
        return ""
    shifts = [
        (one.findtext("FromTime"), one.findtext("ToTime")) for one in day.iterfind("WorkingTimes/WorkingTime")
    ]
    return " ".join(f"{first[:5]}-{last[:5]}" for first, last in shifts if first and last) or OFFICE_HOURS

"""A calendar as MS Project XML."""

from datetime import date, timedelta
from xml.etree.ElementTree import Element, SubElement

from pertplan.io.writers.xml_elements import add, fill
from pertplan.model import Calendar
from pertplan.model.calendar import MINUTES_A_DAY, shifts_in


def fill_calendar(element: Element, calendar: Calendar, years: range) -> None:
    """Project's shifts stop at midnight, so the rest of a night shift goes to the next day."""
    weekdays, exceptions = SubElement(element, "WeekDays"), SubElement(element, "Exceptions")
    for number, weekday in enumerate((6, 0, 1, 2, 3, 4, 5), 1):
        _working(add(weekdays, "WeekDay", DayType=number), calendar.week[weekday - 1], calendar.week[weekday])
    special = calendar.special_days(years)

    def hours(day: date) -> str:
        return special.get(day, calendar.week[day.weekday()])

    has_nights = any(
        last > MINUTES_A_DAY for one in {*calendar.week, *special.values()} for _, last in shifts_in(one)
    )
    for day in sorted({*special, *(day + timedelta(1) for day in special if has_nights)}):
        exception = add(exceptions, "Exception", EnteredByOccurrences=0)
        add(exception, "TimePeriod", FromDate=f"{day}T00:00:00", ToDate=f"{day}T23:59:00")
        fill(exception, Occurrences=1, Type=1)
        _working(exception, hours(day - timedelta(1)), hours(day))


def _working(element: Element, day_before: str, hours: str) -> None:
    shifts = [(0, last - MINUTES_A_DAY) for _, last in shifts_in(day_before) if last > MINUTES_A_DAY]
    shifts += [(first, min(last, MINUTES_A_DAY)) for first, last in shifts_in(hours)]
    fill(element, DayWorking=bool(shifts))
    times = SubElement(element, "WorkingTimes") if shifts else element
    for shift in shifts:
        first, last = (f"{minutes // 60 % 24:02}:{minutes % 60:02}:00" for minutes in shift)
        add(times, "WorkingTime", FromTime=first, ToTime=last)

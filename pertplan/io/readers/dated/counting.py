"""How a sheet counts time: which weekdays are worked, in what unit, and whether Finish is the last day worked.

Each way of counting is tried on the sheet's own rows, and the one that gives back the most of them wins.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import lru_cache
from itertools import pairwise
from math import log

from pertplan.io.readers.choices import Answer, Choices
from pertplan.io.readers.dated.own_dates import OwnDates, day_number
from pertplan.io.readers.dated.working_time import WorkingTime
from pertplan.io.readers.findings import Findings
from pertplan.io.readers.syntax.durations import DurationSyntax, Span
from pertplan.io.readers.table.contents import period_in
from pertplan.io.readers.table.table import Table
from pertplan.io.readers.words import fold, means
from pertplan.model import Calendar, PlanError
from pertplan.model.calendar import hours_text, week_from
from pertplan.model.constraint import When
from pertplan.model.units import Units

# Points, of which a row that is given back earns 5. These are what each guess must overcome.
_WEEKS = {"Mon-Fri": 0.0, "Mon-Sun": 1.0, "Mon-Sat": 1.5, "Sun-Thu": 4.0, "Sat-Thu": 5.0, "Sat-Wed": 5.0}
_UNITS = {"days": 0.0, "weeks": 2.0, "hours": 3.0, "months": 3.5}
_ROW, _DAY_OFF = 5.0, 2.5
_ROWS_SAMPLED = 300
_ROUND_THE_CLOCK = "00:00-24:00"


@dataclass(frozen=True)
class Counting:
    """`unit` is that of a bare number. `agreement` is the share of durations that the dates bear out."""

    calendar: Calendar
    units: Units
    unit: str
    finish_is_worked: bool = True
    agreement: float = 1.0
    points: float = 0.0
    week_name: str = ""

    @property
    def label(self) -> str:
        finish = (
            "Finish is the last day worked"
            if self.finish_is_worked
            else "the next task takes over on the Finish day"
        )
        return ", ".join(filter(None, (self.unit, self.week_name, finish)))


def counting_of(
    table: Table,
    own: OwnDates,
    given: Counting,
    stated_unit: str | None,
    states_week: bool,
    is_ignored: bool,
    choices: Choices,
) -> Counting:
    """`given` is what the settings say, or else the usual."""
    rows = [index for index, row in enumerate(table.rows) if row in own]
    rows = rows[:_ROWS_SAMPLED]
    is_open = not own.are_periods and any(period_in(text) for text in table.texts("duration")[:_ROWS_SAMPLED])
    units = [stated_unit] if stated_unit else list(_UNITS) if is_open else ["days"]
    tried = [
        _scored(table, own, rows, replace(week, unit=unit, finish_is_worked=is_worked))
        for week in ([given] if states_week or own.are_periods else _weeks(table, own, given))
        for unit in units
        for is_worked in (True, False)
    ]
    best = max(tried, key=lambda one: one.points)
    if is_ignored and "duration" in table and (best.agreement < 0.5 or not own.finishes):
        return given
    if best.agreement < 0.5 and "finish" in table:  # the durations are of something else, such as effort
        plain = [
            _scored(table, own, rows, one, with_durations=False) for one in tried if one.unit == units[0]
        ]
        tried = [replace(one, agreement=best.agreement) for one in plain]
    if "duration" in table and "finish" in table and "start" in table:
        timed = sum(bool(table.texts("duration")[index]) for index in rows)
        choices.observe("durations agree with the dates", round(best.agreement * timed), timed, weight=0.7)
    ranked = sorted(tried, key=lambda one: -one.points)
    choices.decide("way of counting", [Answer(one.label, one) for one in ranked[:2]])
    return ranked[0]


def _weeks(table: Table, own: OwnDates, given: Counting) -> Iterator[Counting]:
    hours = _hours_shown(own) or max(filter(None, given.calendar.week), key=given.calendar.week.count)
    for name, doubt in _WEEKS.items():
        calendar = replace(given.calendar, week=week_from(name, hours))
        days = sum(map(bool, calendar.week))
        lengths = replace(
            given.units, days_per_week=days, days_per_month=30 if days == 7 else given.units.days_per_month
        )
        if hours not in given.calendar.week:
            lengths = replace(lengths, hours_per_day=calendar.hours_per_day)
        yield Counting(calendar, lengths, given.unit, points=-doubt, week_name=name)


def _hours_shown(own: OwnDates) -> str | None:
    """Return the working day that the times of day show, if the dates have any."""
    starts, finishes = (
        Counter(when.hour * 60 + when.minute for when in ends.values() if isinstance(when, datetime))
        for ends in (own.starts, own.finishes)
    )
    times = starts + finishes
    if not times:
        return None
    first = min((time for time, count in starts.items() if count >= 0.15 * starts.total()), default=8 * 60)
    last = max(
        (time for time, count in finishes.items() if count >= 0.15 * finishes.total()), default=17 * 60
    )
    if last - first < 7 * 60 or not finishes:
        first, last = min(first, 8 * 60), max(last, 17 * 60)
    if sum(count for time, count in times.items() if not first <= time <= last) > 0.1 * times.total():
        return _ROUND_THE_CLOCK
    has_lunch = (
        last - first == 9 * 60
        and not any(12 * 60 < time < 13 * 60 for time in times)
        and first < 12 * 60 < last - 60
    )
    return hours_text(((first, 12 * 60), (13 * 60, last)) if has_lunch else ((first, last),))


def _scored(
    table: Table, own: OwnDates, rows: list[int], counting: Counting, with_durations: bool = True
) -> Counting:
    time = WorkingTime(counting.calendar, counting.units.hours_per_day, own.years)
    lengths = _days_stated(table, own, rows, counting) if with_durations else [None] * len(rows)
    ends = [(own.starts.get(row), own.finishes.get(row)) for row in map(table.rows.__getitem__, rows)]
    starts = {round(time.until(start), 5) for start, _ in ends if start is not None}
    votes, handovers, agreeing, timed = 0.0, 0, 0, 0
    # After a part of a day, a task may start at any hour, and so end on the day after its last whole one.
    has_parts = any(length and length % 1 for length in lengths) and not own.are_periods
    for (start, finish), length in zip(ends, lengths, strict=True):
        if start is None:
            continue
        if finish is not None and day_number(finish) > day_number(start):
            handovers += round(time.until(finish, counting.finish_is_worked), 5) in starts and (
                counting.finish_is_worked or time.works(finish)
            )
        if length and finish is None:
            votes += round(time.until(start) + length, 5) in starts
        elif length and finish is not None:
            fit = _fit(time, start, finish, length, counting, has_parts)
            votes, agreeing, timed = votes + fit, agreeing + (fit >= 0.5), timed + 1
    days = {day_number(when): when for pair in ends for when in pair if isinstance(when, date)}
    # With no Finish to go by, one task that ends as another starts may be chance.
    points = _ROW * (votes if own.finishes else 0.6 * votes) + 0.5 * handovers
    points -= _UNITS.get(counting.unit, 0) * (1 if own.finishes else 2)
    points -= _WEEKS.get(counting.week_name, 0) + len(days) * log(sum(map(bool, counting.calendar.week)) / 5)
    points -= _DAY_OFF * sum(not time.works(day) for day in days.values())
    if counting.units.days_per_week > 5 and _says_working_days(table):
        points -= _ROW * (counting.units.days_per_week - 5)
    if not counting.finish_is_worked:
        one_day = sum(start is not None and start == finish for start, finish in ends)
        if own.are_periods:  # there are few, so that many a Finish is some row's Start by chance
            handovers = sum(
                finish == start for (_, finish), (start, _) in pairwise(ends) if start is not None
            )
        is_shown = votes > 0 or (handovers >= max(2, len(rows) / 2) and one_day <= len(rows) / 10)
        has_times = any(isinstance(finish, datetime) for _, finish in ends)
        points -= 0.1 if is_shown and not has_times and not has_parts and own.finishes else 1_000
    return replace(counting, points=points, agreement=agreeing / timed if timed else 1.0)


def _says_working_days(table: Table) -> bool:
    heading = table.heading("duration") if "duration" in table else ""
    return any(means(word, "working") for word in fold(heading).split())


def _fit(
    time: WorkingTime, start: When, finish: When, length: float, counting: Counting, has_parts: bool
) -> float:
    """Return 1 if a duration gives a row's dates, and less if it may, with a day off or when it is rounded."""
    span = round(time.until(finish, counting.finish_is_worked) - time.until(start), 5)
    if (
        span == round(length, 5)
        or (length % 1 and abs(span - length) < 1)
        or (has_parts and 0 < span - length < 2)
    ):
        return 1.0
    unit = _days_in(counting.units, counting.unit)
    if unit > 1 and abs(span - length) <= unit / 2:
        return 0.5
    return (
        0.6
        if counting.finish_is_worked
        and 0 < span - length <= min(2, length)
        and counting.units.days_per_week < 7
        else 0.0
    )


@lru_cache(maxsize=100)
def _days_in(units: Units, unit: str) -> float:
    return float(units.seconds_in(unit) / units.seconds_in("days")) if units.unit == "days" else 1


def _days_stated(table: Table, own: OwnDates, rows: list[int], counting: Counting) -> list[float | None]:
    """Return the rows' durations in working days, or in periods."""
    units = replace(counting.units, unit=(own.period_unit or counting.unit) if own.are_periods else "days")
    syntax = DurationSyntax(units, counting.unit, ".", table.languages, Findings("", patient=True))

    def days(cell: object) -> float | None:
        try:
            span = syntax.duration_or_estimate(cell)
        except PlanError:
            return None
        return span.amount if isinstance(span, Span) and not span.elapsed else None

    if "duration" not in table:
        return [None] * len(rows)
    cells = [table.cells("duration")[index] for index in rows]
    return list(map({cell: days(cell) for cell in set(cells)}.__getitem__, cells))

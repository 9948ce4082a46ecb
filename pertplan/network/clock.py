"""A calendar as arithmetic: from a moment to the working time done by then, and back.

A clock is one run of whole numbers, so that many fit in one array: a header, the moment at which each
working period opens, and the work done before each. The periods are listed from a plain week before
the first special day to one after the last. Beyond those the week repeats, so any date costs one
binary search.
"""

from bisect import bisect_right
from datetime import datetime, timedelta
from functools import lru_cache, partial
from itertools import accumulate, repeat
from operator import sub

from pertplan.model.calendar import MINUTES_A_DAY, Calendar, shifts_in
from pertplan.model.countries import holiday_years
from pertplan.network.compilable import Ints, compilable

_YEARS_OF_EXCEPTIONS = 200
_ANSWERS_KEPT = 20_000
_PERIODS, _WEEK, _WEEKLY_WORK, _FIRST_MOMENT, _LAST_MOMENT, _FIRST_WORK, _LAST_WORK, _HEADER = range(8)


@compilable
def work_by(clocks: Ints, at: int, moment: int) -> int:
    """Return the working time from the project start to a moment, on the clock that begins at `at`."""
    weeks = 0
    if not clocks[at + _FIRST_MOMENT] <= moment < clocks[at + _LAST_MOMENT]:
        weeks = _weeks_outside(
            moment, clocks[at + _FIRST_MOMENT], clocks[at + _LAST_MOMENT], clocks[at + _WEEK]
        )
        moment -= weeks * clocks[at + _WEEK]
    periods, opens = clocks[at + _PERIODS], at + _HEADER
    period = bisect_right(clocks, moment, opens, opens + periods) - 1
    work, at_close = clocks[period + periods] + moment - clocks[period], clocks[period + periods + 1]
    return (work if work < at_close else at_close) + weeks * clocks[at + _WEEKLY_WORK]


@compilable
def moment_when(clocks: Ints, at: int, work: int, is_finish: bool) -> int:
    """Return when so much work is done: as the last period closes for a finish, or as the next opens."""
    tick = 1 if is_finish else 0  # a finish is the end of the tick before it
    work -= tick
    weeks = 0
    if not clocks[at + _FIRST_WORK] <= work < clocks[at + _LAST_WORK]:
        weeks = _weeks_outside(
            work, clocks[at + _FIRST_WORK], clocks[at + _LAST_WORK], clocks[at + _WEEKLY_WORK]
        )
        work -= weeks * clocks[at + _WEEKLY_WORK]
    periods = clocks[at + _PERIODS]
    done = at + _HEADER + periods
    period = bisect_right(clocks, work, done, done + periods) - 1
    return clocks[period - periods] + work - clocks[period] + weeks * clocks[at + _WEEK] + tick


@compilable
def _weeks_outside(value: int, low: int, high: int, week: int) -> int:
    """Count the weeks by which to shift a value that lies outside the listed periods, to bring it within them."""
    return (value - high) // week + 1 if value >= high else (value - low) // week


class Clock:
    """Moments and working time are both in ticks from `start`."""

    def __init__(self, calendar: Calendar, start: datetime, ticks_a_minute: int) -> None:
        special = {
            day.toordinal(): hours
            for day, hours in calendar.special_days(holiday_years(start.year)).items()
            if abs(day.year - start.year) <= _YEARS_OF_EXCEPTIONS
        }
        today = start.toordinal()
        first_day, last_day = min([today, *special]) - 16, max([today, *special]) + 16
        now = round((start.hour * 60 + start.minute + start.second / 60) * ticks_a_minute)
        day_ticks = MINUTES_A_DAY * ticks_a_minute
        opens: list[int] = []
        closes: list[int] = []
        shifts = {
            hours: [(first * ticks_a_minute, last * ticks_a_minute) for first, last in shifts_in(hours)]
            for hours in {*calendar.week, *special.values()}
        }
        usual = [shifts[calendar.week[weekday - 1]] for weekday in range(7)]  # day 1 was a Monday
        midnights = range(
            (first_day - today) * day_ticks - now, (last_day - today) * day_ticks - now, day_ticks
        )
        closed = midnights[0] - 1
        for day, midnight in enumerate(midnights, first_day):
            for first, last in shifts[special[day]] if day in special else usual[day % 7]:
                if midnight + first <= closed:
                    closes[-1] = closed = max(closed, midnight + last)
                else:
                    opens.append(midnight + first)
                    closes.append(closed := midnight + last)
        done = list(accumulate(map(sub, closes, opens), initial=0))
        week = 7 * day_ticks
        low, high = ((day - today) * day_ticks - now for day in (first_day + 8, last_day - 1))
        numbers = [len(opens), week, 0, low, high + 1, 0, 0, *opens, *done]
        work = partial(work_by, numbers, 0)
        numbers[-len(done) :] = map(sub, done, repeat(work(0)))
        numbers[_WEEKLY_WORK] = work(low + week) - work(low)
        numbers[_FIRST_WORK], numbers[_LAST_WORK], numbers[_LAST_MOMENT] = work(low), work(high), high
        self.__setstate__(numbers)

    def __getstate__(self) -> list[int]:
        return self.numbers

    def __setstate__(self, numbers: list[int]) -> None:
        """`work(moment)` and `moment(work, is_finish)` remember their answers, since tasks share few dates."""
        self.numbers = numbers
        self.work = lru_cache(_ANSWERS_KEPT, typed=True)(partial(work_by, numbers, 0))
        self.moment = lru_cache(_ANSWERS_KEPT, typed=True)(partial(moment_when, numbers, 0))

    def in_finer_ticks(self, parts: int) -> list[int]:
        """Return the clock's numbers with each tick cut into so many parts."""
        if parts == 1:
            return self.numbers
        return [self.numbers[_PERIODS], *(number * parts for number in self.numbers[_WEEK:])]


def moment_after(start: datetime, ticks: int, ticks_a_minute: int) -> datetime | None:
    """Return a moment as a date and time, to the second, or None if it is past the year 9999."""
    try:
        return start + timedelta(seconds=round(ticks * 60 / ticks_a_minute))
    except OverflowError:
        return None

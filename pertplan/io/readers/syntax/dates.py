"""Dates as people type them: "2027-08-14", "14 Aug 27", "Sat 8/14/2027 5:00 PM", "14.08.2027"."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from pertplan.io.readers.cells.sheet import Cell, text_of
from pertplan.io.readers.syntax.numbers import NUMBER, parse_number, plain_text
from pertplan.io.readers.words import is_none, meaning
from pertplan.model import PlanError, Problem
from pertplan.model.constraint import When
from pertplan.model.problem import quoted

_TIME = re.compile(
    r"(?:T|\s)(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?\s*(?:([ap])\.?m\.?)?(?:Z|[+-]\d\d:\d\d)?", re.IGNORECASE
)
_NUMERIC = re.compile(r"(?<![\d./-])(\d\d?)([/-])(\d\d?)\2(\d{4}|\d\d)(?!\d)")
_RANGE = re.compile(r"\s+(?:to|-|–)\s+|\s*\.\.\s*")
_DAY_ZERO = datetime(1899, 12, 30)
_SERIALS = range(20_000, 80_000)  # Excel's numbers for 1954 to 2119
_LONGEST_RANGE = 3_660


@dataclass(frozen=True)
class DateSyntax:
    """`day_first` settles 03/04/2027, and None refuses it."""

    day_first: bool | None = None

    def informed_by(self, texts: Iterable[str]) -> "DateSyntax":
        """Learn the order from dates such as 25/12/2026, which can be read only one way."""
        found = [
            (int(first), int(second))
            for text in texts
            for first, _, second, _ in _NUMERIC.findall(text[:100])
        ]
        orders = {first > 12 for first, second in found if max(first, second) > 12}
        return DateSyntax(orders.pop()) if self.day_first is None and len(orders) == 1 else self

    def when(self, cell: Cell) -> When | None:
        """Read a date, or a small number as a time from the project start. "NA" is a blank."""
        text = plain_text(cell)
        if text != "0" and (is_none(text) or text == "FALSE"):
            return None
        if re.fullmatch(f"-?{NUMBER}", text) and abs(number := parse_number(text, ".")) < _SERIALS.start:
            return float(number)
        return self.day(cell)

    def day(self, cell: Cell) -> datetime | date:
        """Read a date. Midnight is how spreadsheets hold a whole day, unless ISO's "T" spells it out."""
        text = plain_text(cell)
        try:
            moment = cell if isinstance(cell, date) else self._typed(text)
        except PlanError:
            raise
        except (ValueError, OverflowError):
            moment = None
        if moment is None or not 1900 <= moment.year <= 9000:
            raise PlanError(
                Problem(
                    "bad-date",
                    f"{quoted(text_of(cell))} is not a date.",
                    "Write it as 2027-08-14.",
                    text=text,
                )
            )
        is_whole_day = (
            isinstance(moment, datetime) and moment.time() == time() and not re.search(r"\dT\d", text)
        )
        return moment.date() if is_whole_day and isinstance(moment, datetime) else moment

    def days(self, cell: Cell) -> list[date]:
        """Read a day, or a range such as "2026-12-24 to 2027-01-01"."""
        ends = [
            date(*self.day(part).timetuple()[:3])
            for part in (_RANGE.split(cell.strip()) if isinstance(cell, str) else [cell])
        ]
        if len(ends) > 2 or not 0 <= (ends[-1] - ends[0]).days <= _LONGEST_RANGE:
            raise PlanError(
                Problem(
                    "bad-date",
                    f"{quoted(cell)} is not a range of days.",
                    "Give the first and the last, at most ten years apart.",
                )
            )
        return [ends[0] + timedelta(n) for n in range((ends[-1] - ends[0]).days + 1)]

    def _typed(self, text: str) -> datetime | None:
        if re.fullmatch(r"\d{5}(\.\d+)?", text) and int(text[:5]) in _SERIALS:
            return _DAY_ZERO + timedelta(minutes=round(float(text) * 1440))
        clock = _TIME.search(text[:100])
        rest = text[:100].replace(clock[0], " ") if clock else text[:100]
        numbers = re.findall(r"\d+", rest)
        months = [
            int(named) for word in re.findall(r"[^\W\d_]{3,}", rest) if (named := meaning("months", word))
        ]
        if len(numbers) == 1 and len(numbers[0]) == 8:
            year, month, day = int(numbers[0][:4]), int(numbers[0][4:6]), int(numbers[0][6:])
        elif len(numbers) == 2 and months:  # of two such words the first is a weekday, like the French "mar."
            day, year = map(int, numbers[:: -1 if len(numbers[0]) == 4 else 1])
            month = months[-1]
        elif len(numbers) == 3 and len(numbers[0]) == 4:
            year, month, day = map(int, numbers)
        elif len(numbers) == 3:
            first, second, year = map(int, numbers)
            day, month = (first, second) if self._is_day_first(first, second, rest) else (second, first)
        else:
            return None
        hour, minute, second = (int(part or 0) for part in clock.groups()[:3]) if clock else (0, 0, 0)
        hour = hour % 12 + 12 * (clock[4].lower() == "p") if clock and clock[4] else hour
        return datetime(year + (year < 100) * (2000 if year < 70 else 1900), month, day, hour, minute, second)

    def _is_day_first(self, first: int, second: int, text: str) -> bool:
        if self.day_first is not None:
            return self.day_first
        if max(first, second) > 12 or first == second or re.search(r"\d\. ?\d+\. ?\d", text):
            return second <= 12
        message = f"In {quoted(text.strip())} the day and the month cannot be told apart."
        raise PlanError(
            Problem(
                "ambiguous-date",
                message,
                "Give --day-first or --month-first (day_first= in Python).",
                text=text.strip(),
            )
        )

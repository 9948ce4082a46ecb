"""Amounts of time: "3", "2 wks", "1d 4h", "1 day?", "3ed", and estimates such as "(2, 4, 9)"."""

import re
from dataclasses import dataclass, replace
from datetime import date, time, timedelta
from fractions import Fraction
from math import isfinite
from typing import NamedTuple

from pertplan.io.readers.cells.sheet import Cell, text_of
from pertplan.io.readers.findings import Findings
from pertplan.io.readers.syntax.numbers import NUMBER, parse_number, plain_text, without_spaced_thousands
from pertplan.io.readers.words import fold, is_none, meaning, means, words
from pertplan.model import Estimate, PlanError, Problem
from pertplan.model.limits import MAX_DURATION
from pertplan.model.problem import quoted
from pertplan.model.units import Units, exact

_PART = re.compile(rf"(?:(?:([0-9]{{1,9}}) )?([0-9]{{1,9}})/([1-9][0-9]{{0,8}})|({NUMBER}))\s*([^0-9]*)")
_CLOCK = re.compile(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9]))?")
_ISO = re.compile(r"P(?=[0-9T])([0-9.]+W)?([0-9.]+D)?(?:T([0-9.HMS]+))?")
_THREE_POINT_BREAKS = (r"\s*[;|/]\s*", r"\s*-\s*", r",\s+", r",", r"\s+")
_LONGEST = 200


class Span(NamedTuple):
    """An amount of time in the plan's unit. Elapsed time runs round the clock."""

    amount: float
    elapsed: bool = False


@dataclass
class DurationSyntax:
    """Reads time into the plan's unit. `bare_unit` is that of a number which stands alone."""

    units: Units
    bare_unit: str
    decimal: str | None
    languages: tuple[str, ...]
    findings: Findings

    def duration_or_estimate(self, cell: Cell) -> Span | Estimate | None:
        """Read a cell of the duration column, which may hold all three points of an estimate."""
        if (
            isinstance(cell, str | tuple)
            and len(text := plain_text(cell)) < _LONGEST
            and (points := self._three_points(text))
        ):
            return Estimate(*points)
        return self.duration(cell)

    def is_duration(self, cell: Cell) -> bool:
        """Say whether a cell can be read as a duration or an estimate, and note nothing about it."""
        try:
            return replace(self, findings=Findings("")).duration_or_estimate(cell) is not None
        except PlanError:
            return False

    def duration(self, cell: Cell) -> Span | None:
        """Read a duration. A dash or a word for "none" is a blank."""
        if type(cell) in (int, float) and 0 <= cell <= MAX_DURATION and self.bare_unit == self.units.unit:
            return Span(float(cell))
        text = text_of(cell)
        if isinstance(cell, date):
            remedy = "Excel may have made it of a number such as 1.5. Format the column as a number and type it again."
            raise PlanError(
                Problem("became-date", f"The date {text} stands where a duration should.", remedy, text=text)
            )
        if text != "0" and text.lower() != "nan" and is_none(text) and not any(map(str.isdigit, text)):
            return None
        span = Span(0.0) if means(text, "milestone") else self.signed(cell)
        if span is None:
            remedy = 'Write a number, with a unit if you like: "3", "2 wks", "4h".'
            raise PlanError(Problem("bad-duration", f"{quoted(text)} is not a duration.", remedy, text=text))
        if span.amount < 0:
            remedy = "Make it 0 or more. To overlap tasks, put a lead on their link."
            raise PlanError(
                Problem("negative-duration", f"The duration {quoted(text)} is negative.", remedy, text=text)
            )
        return span

    def signed(self, cell: Cell) -> Span | None:
        """Read an amount of time that may be negative. Return None if the cell is no such thing."""
        if isinstance(cell, time):
            cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
        if isinstance(cell, timedelta):
            self.findings.note("clock-duration", f"The time {cell} is read as working hours and minutes.")
            return self._span([(exact(cell.total_seconds()), "seconds", False)], str(cell))
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            if not isfinite(cell):
                return None
            same = self.bare_unit == self.units.unit and abs(cell) <= MAX_DURATION
            return (
                Span(float(cell))
                if same
                else self._span([(exact(cell), self.bare_unit, False)], text_of(cell))
            )
        text = plain_text(cell).lstrip("~").rstrip("?* ")
        parts = self._parts(text.lstrip("+- ")) if len(text) < _LONGEST else None
        if not parts:
            return None
        span = self._span(parts, text)
        return span._replace(amount=-span.amount + 0.0) if text.startswith("-") else span

    def unit_named(self, word: str) -> tuple[str, bool] | None:
        """Return the unit that a word names, and whether it is elapsed."""
        if word == "M":  # ProjectLibre's month
            return "months", False
        unit = meaning("units", word, self.languages)
        if unit:
            return unit, False
        folded = fold(word).replace(" ", "")
        for mark in words("elapsed"):
            for rest in (folded.removeprefix(mark), folded.removesuffix(mark)):
                if (unit := meaning("units", rest, self.languages)) and (
                    len(mark) > 1 or self._is_spoken(mark)
                ):
                    return unit, True
        return None

    def _is_spoken(self, mark: str) -> bool:
        return any(word.language in ("en", *self.languages) for word in words("elapsed")[mark])

    def _parts(self, text: str) -> list[tuple[Fraction, str, bool]] | None:
        if clock := _CLOCK.fullmatch(text):
            text = f"{clock[1]} hours {clock[2]} minutes {clock[3] or 0} seconds"
        elif iso := _ISO.fullmatch(text):
            text = f"{iso[1] or ''}{iso[2] or ''}{(iso[3] or '').replace('M', 'min').replace('S', 'sec')}"
        all_elapsed = bool(re.match(r"e[0-9]", text))  # Smartsheet's e3d
        text = without_spaced_thousands(text[all_elapsed:])
        parts, position = [], 0
        while position < len(text):
            part = _PART.match(text, position)
            if not part:
                return None
            position, word = part.end(), part[5].strip(" ,")
            alone = part.start() == 0 and position == len(text)
            unit = (
                self.unit_named(word)
                if word[:1].isalpha()
                else (self.bare_unit, False)
                if alone and not word
                else None
            )
            if unit is None:
                return None
            if word in ("m", "M", "s") and alone:
                self.findings.note(
                    "unit-guessed", f'"{word}" is read as {unit[0]}.', "If that is wrong, spell the unit out."
                )
            amount = (
                parse_number(part[4], self.decimal)
                if part[4]
                else int(part[1] or 0) + Fraction(int(part[2]), int(part[3]))
            )
            parts.append((amount, unit[0], unit[1] or all_elapsed))
        return parts

    def _span(self, parts: list[tuple[Fraction, str, bool]], text: str) -> Span:
        elapsed = any(is_elapsed for _, _, is_elapsed in parts)
        total = sum((self.units.convert(amount, unit, elapsed) for amount, unit, _ in parts), Fraction())
        if abs(total) > MAX_DURATION:
            message = (
                f"{quoted(text)} is more than {MAX_DURATION:,.0f} {self.units.unit}, which is the limit."
            )
            raise PlanError(Problem("bad-duration", message, "Check the number and its unit.", text=text))
        return Span(float(total), elapsed)

    def _three_points(self, text: str) -> list[float] | None:
        inner, unit = re.fullmatch(r"[(\[{]?\s*(.*?)\s*[)\]}]?\s*([^\W\d]*)", text, re.DOTALL).groups()  # type: ignore[union-attr]
        for separator in _THREE_POINT_BREAKS:
            points = re.split(separator, inner)
            # "1d 4h 30m" is one duration, and "1,000,000" one number.
            if len(points) != 3 or (
                separator in (",", r"\s+") and not all(re.fullmatch(r"(?!0\d)[\d.]+", p) for p in points)
            ):
                continue
            spans = [self.signed(point + unit if point[-1:].isdigit() else point) for point in points]
            if all(span and span.amount >= 0 for span in spans):
                return [span.amount for span in spans if span]
        return None

"""The columns of calendars, constraints, deadlines and progress."""

from collections.abc import Iterator
from datetime import date
from itertools import chain, compress
from typing import Any

from pertplan.io.readers.building.companions import Companions, filled_rows
from pertplan.io.readers.building.reading import Fields, Reading
from pertplan.io.readers.building.settings import Settings
from pertplan.io.readers.cells.sheet import Cell, text_of
from pertplan.io.readers.options import Options
from pertplan.io.readers.syntax.dates import DateSyntax
from pertplan.io.readers.syntax.numbers import parse_amount
from pertplan.io.readers.table.table import Table
from pertplan.io.readers.words import is_none, meaning
from pertplan.model import Constraint, PlanError, Problem
from pertplan.model.constraint import When
from pertplan.model.dates import NO_START_REMEDY
from pertplan.model.problem import quoted
from pertplan.model.units import exact

_CONSTRAINTS = {"constraint": "constraint_date", "second_constraint": "second_constraint_date"}
# A column may be headed by one kind of constraint, and hold its dates.
_OF_ONE_KIND = {"not_before": "start_no_earlier_than"} | {
    kind: kind
    for kind in (
        "start_no_later_than",
        "finish_no_earlier_than",
        "finish_no_later_than",
        "must_start_on",
        "must_finish_on",
        "fixed_start",
        "fixed_finish",
    )
}
_ACTUALS = ("actual_start", "actual_finish", "resume")
_PROGRESS = (*_ACTUALS, "percent_complete", "remaining")
_DATE_ROLES = (*_CONSTRAINTS.values(), *_OF_ONE_KIND, "deadline", *_ACTUALS)
_NO_START = "the plan has no start."


def date_syntax(table: Table, companions: Companions, options: Options) -> DateSyntax:
    """Return a reader of dates that knows, from any date in the file, whether the day or the month comes first."""
    sheets = [*companions.named("settings"), *companions.named("calendar")]
    columns = [table.column(role) for role in _DATE_ROLES if role in table]
    if not sheets and not columns:
        return DateSyntax(options.day_first)
    in_sheets = (text for sheet in sheets for _, texts in filled_rows(sheet) for text in texts.values())
    in_table = (text for column in (*columns, *table.unused_columns()) for text in set(table.texts(column)))
    return DateSyntax(options.day_first).informed_by(chain(in_sheets, in_table))


def date_fields(reading: Reading, settings: Settings, dates: DateSyntax) -> Fields:
    table, has_start = reading.table, "start" in settings.fields
    fields = _calendars(reading, settings) | _constraints(reading, dates, has_start)
    if "deadline" in table:
        fields["deadline"] = _times(reading, "deadline", dates, has_start)
    # An export's progress means nothing without the day on which it was true.
    if has_start and ("status_date" in settings.fields or settings.is_saved):
        if not settings.is_saved and not any(role in table for role in _PROGRESS):
            message = "There is a status date, but no column of progress, so no task counts as started."
            reading.findings.note(
                "no-progress", message, 'Add "% complete", or "Actual start" and "Actual finish".'
            )
        return fields | _progress(reading, dates)
    if not has_start:
        _note_start_in_title(reading)
    remedy = "Give both, with --start and --status-date or on the Settings sheet."
    reading.set_aside(*_PROGRESS, why="progress needs a start and a status date.", remedy=remedy)
    return fields


def _note_start_in_title(reading: Reading) -> None:
    for row, texts in reading.table.titles():
        for column, text in texts.items():
            label, _, rest = text.partition(":")
            value = rest or next((other for c, other in texts.items() if c > column), "")
            if meaning("settings", label) == "start" and any(map(str.isdigit, value)):
                place = reading.table.sheet.place(row, column)
                reading.findings.note(
                    "setting-unknown",
                    "A date above the table is not taken as the start.",
                    NO_START_REMEDY,
                    place,
                )
                return


def _calendars(reading: Reading, settings: Settings) -> Fields:
    if "calendar" not in reading.table:
        return {}
    known = {name.casefold(): name for name in settings.calendar_names} | {
        name: name for name in settings.calendar_names
    }
    texts = reading.table.texts("calendar")
    names = [
        known.get(text) or known.get(text.casefold()) or (None if is_none(text) else text) for text in texts
    ]
    if any(names) and "start" not in settings.fields:
        reading.set_aside("calendar", why=_NO_START, remedy=NO_START_REMEDY)
    elif "calendars" not in settings.fields and set(names) - {None, *known}:
        reading.set_aside("calendar", why="its calendars are not defined.", remedy="Add a Calendar sheet.")
    return {"calendar": names} if "calendar" in reading.table else {}


def _times(reading: Reading, role: str, dates: DateSyntax, has_start: bool) -> list[When | None]:
    """Read a column of dates, or of times from the project start. Only those can do without a start."""
    times = reading.optional(role, dates.when, lenient=not has_start)
    if not has_start and any(isinstance(time, date) for time in times):
        reading.set_aside(role, why=_NO_START, remedy=NO_START_REMEDY)
        return [None] * len(times)
    convert = reading.units.convert
    return [
        float(convert(exact(time), reading.bare_unit)) if isinstance(time, float) else time for time in times
    ]


def _constraints(reading: Reading, dates: DateSyntax, has_start: bool) -> Fields:
    table = reading.table
    columns = [_constraint_column(reading, role, dates, has_start) for role in _CONSTRAINTS if role in table]
    reading.set_aside(
        *(dated for role, dated in _CONSTRAINTS.items() if role not in table),
        why="no constraint goes with it.",
    )
    # An "Earliest start" for every task is the result of a schedule.
    if (
        "not_before" in table
        and reading.is_guess("not_before")
        and all(compress(table.texts("not_before"), reading.timed_rows()))
    ):
        reading.set_aside("not_before")
    named = {role: table.column(role) for role in _OF_ONE_KIND if role in table}
    for role in named:
        kind: Any = _OF_ONE_KIND[role]
        times = _times(reading, role, dates, has_start)
        columns.append([None if time is None else Constraint(kind, time) for time in times])
    constraints = [tuple(filter(None, row)) for row in zip(*columns, strict=True)]
    for index, row in enumerate(constraints):
        if len(row) > 2:
            place = table.place(index, max(named.values()))
            reading.findings.fault(
                "bad-constraint", "This task has more than two constraints.", "Keep two.", place
            )
            constraints[index] = ()
    return {"constraints": constraints} if columns else {}


def _constraint_column(
    reading: Reading, role: str, dates: DateSyntax, has_start: bool
) -> list[Constraint | None]:
    table, dated = reading.table, _CONSTRAINTS[role]
    had_dates = dated in table
    kinds = reading.optional(role, _constraint_kind, lenient=not had_dates)
    times = _times(reading, dated, dates, has_start)
    if dated not in table and set(kinds) - {None, "none", "as_late_as_possible"}:
        reading.set_aside(
            role, why="its dates are not used." if had_dates else "there is no column of its dates."
        )
        return [None] * len(kinds)
    return list(_paired(reading, role, kinds, times))


def _paired(
    reading: Reading, role: str, kinds: list[str | None], times: list[When | None]
) -> Iterator[Constraint | None]:
    table = reading.table
    for index, (kind, time) in enumerate(zip(kinds, times, strict=True)):
        if kind == "as_late_as_possible":
            yield Constraint("as_late_as_possible")
        elif kind not in (None, "none") and time is not None:
            yield Constraint(kind, time)  # type: ignore[arg-type]
        else:
            cells = table.texts(role)[index], table.texts(_CONSTRAINTS[role])[index]
            if kind != "none" and (kind or time is not None) and any(map(is_none, cells)):
                message = "A constraint needs both its kind and its date."
                reading.findings.fault(
                    "bad-constraint", message, "Give both, or neither.", table.place(index, role)
                )
            yield None


def _constraint_kind(cell: Cell) -> str | None:
    text = text_of(cell)
    if (kind := meaning("constraints", text)) or is_none(text):
        return kind
    remedy = 'Write one such as "Start no earlier than" or "Must finish on".'
    raise PlanError(
        Problem("bad-constraint", f"{quoted(text)} is not a kind of constraint.", remedy, text=text)
    )


def _progress(reading: Reading, dates: DateSyntax) -> Fields:
    def day(cell: Cell) -> date | None:
        return None if is_none(text_of(cell)) or text_of(cell) == "FALSE" else dates.day(cell)

    table = reading.table
    fields: Fields = {role: reading.optional(role, day) for role in _ACTUALS if role in table}
    if "remaining" in table:
        fields["remaining"] = reading.amounts_of_time("remaining")
    if "percent_complete" in table:
        fields["percent_complete"] = _percentages(reading)
    return fields


def _percentages(reading: Reading) -> list[float]:
    """Excel stores 50% as 0.5, so a column whose bare numbers are all at most 1 holds shares."""

    def percentage(cell: Cell) -> float:
        amount = 0.0 if is_none(text_of(cell)) else parse_amount(cell, reading.decimal or ".")
        if not 0 <= amount <= 100:
            raise PlanError(
                Problem("bad-progress", f"{quoted(cell)} is not a percentage.", "Give 0% to 100%.")
            )
        return amount

    table = reading.table
    are_bare = ["%" not in text for text in table.texts("percent_complete")]
    amounts = [amount or 0.0 for amount in reading.optional("percent_complete", percentage)]
    if not 0 < max((amount for amount, bare in zip(amounts, are_bare, strict=True) if bare), default=0) <= 1:
        return amounts
    message, remedy = (
        "No number here is above 1, so 1 is read as 100%.",
        "If that is wrong, write 1% as text.",
    )
    reading.findings.note("percent-guessed", message, remedy, table.header_place("percent_complete"))
    return [
        float(100 * exact(amount)) if bare else amount for amount, bare in zip(amounts, are_bare, strict=True)
    ]

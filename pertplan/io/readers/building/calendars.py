"""The Calendar sheet, on which each row gives some days and their hours."""

import re
from dataclasses import dataclass, field
from datetime import date

from pertplan.io.readers.building.companions import Companions, filled_rows
from pertplan.io.readers.cells.sheet import Broken, Cell, Sheet, text_of
from pertplan.io.readers.findings import Findings
from pertplan.io.readers.syntax.dates import DateSyntax
from pertplan.io.readers.words import meaning, means
from pertplan.model import Calendar, Place, PlanError
from pertplan.model.calendar import hours_text, shifts_in, usual_hours, week_from

_DATE_LIKE = re.compile(r".*(\d{4}|\d[-./ ]\w+[-./ ]\d\d?$)")


@dataclass
class _Draft:
    """`week` has the hours of the weekdays that rows have named, from Monday as 0."""

    place: Place
    week: dict[int, str] = field(default_factory=dict)
    special: dict[date, str] = field(default_factory=dict)
    country: str | None = None


def calendars_in(
    companions: Companions,
    own_name: str,
    usual_week: tuple[str, ...],
    dates: DateSyntax,
    findings: Findings,
    is_saved: bool,
) -> dict[str, Calendar]:
    """Return the calendars by name. A row that names none is for the project's, which is `own_name`."""
    drafts: dict[str, _Draft] = {}
    for sheet in companions.named("calendar"):
        columns, rows = _layout(sheet, findings)
        for row in rows:
            cells = {role: sheet.cell(row, column) for role, column in columns.items()}
            if text_of(cells["days"]):
                place = sheet.place(row, columns["days"])
                draft = drafts.setdefault(text_of(cells.get("calendar", "")) or own_name, _Draft(place))
                with findings.at(place):
                    _add_row(draft, cells, usual_week[0], dates)
    calendars = {}
    for name, draft in drafts.items():
        worked = {day for day, hours in draft.week.items() if hours}
        # Whoever lists only Saturday for the project means to work then as well.
        adds_days = name == own_name and not is_saved and not any(usual_week[day] for day in worked)
        base = usual_week if adds_days or not worked else ("",) * 7
        week = tuple(draft.week.get(day, hours) for day, hours in enumerate(base))
        calendars[name] = Calendar(name)
        with findings.at(draft.place):
            calendars[name] = Calendar(name, week, exceptions=draft.special, country=draft.country)
    return calendars


def _layout(sheet: Sheet, findings: Findings) -> tuple[dict[str, int], list[int]]:
    """Return the columns by role, and the rows under the header. A plain list of dates needs no header."""
    rows = filled_rows(sheet)
    for number, (_, texts) in enumerate(rows[:10]):
        roles = {column: meaning("calendar_columns", text) for column, text in texts.items()}
        dated = [column for column, text in texts.items() if _DATE_LIKE.match(text)]
        if dated:
            return {"days": dated[0]}, [row for row, _ in rows[number:]]
        is_title = len(texts) == 1 and any(
            meaning("calendar_columns", text)
            for _, below in rows[number + 1 : number + 2]
            for text in below.values()
        )
        if "days" in roles.values() and not is_title:
            # Of "Holiday" and "Date", the first holds the names.
            days = max(
                (column for column, role in roles.items() if role == "days"),
                key=lambda column: sum(bool(_DATE_LIKE.match(texts.get(column, ""))) for _, texts in rows),
            )
            columns = {role: column for column, role in reversed(roles.items()) if role}
            return columns | {"days": days}, [row for row, _ in rows[number + 1 :]]
    if rows:
        message, remedy = (
            "This sheet is not read as a calendar.",
            "Head its columns Calendar, Days and Hours.",
        )
        findings.note("column-unused", message, remedy, Place(sheet=sheet.name))
    return {}, []


def _add_row(draft: _Draft, cells: dict[str, Cell], usual: str, dates: DateSyntax) -> None:
    for cell in cells.values():
        if isinstance(cell, Broken):
            raise PlanError(cell.problem())
    days, hours, until = (text_of(cells.get(role, "")) for role in ("days", "hours", "until"))
    if meaning("settings", days) == "holidays":
        draft.country = hours or until
    elif _DATE_LIKE.match(days) and not re.fullmatch(r"\D+\d+-\d+", days):
        named = dates.days(f"{days} to {until}" if until else days)
        draft.special |= dict.fromkeys(named, _hours(hours))
    else:
        given = _hours(hours) if hours else usual
        week = week_from(days, given or usual)
        draft.week |= {day: given and own for day, own in enumerate(week) if own}


def _hours(text: str) -> str:
    """Read shifts, a number of hours, or a word for a day off."""
    if not text.strip("-–") or means(text, "day_off"):
        return ""
    if re.fullmatch(r"\d\d?([.,]\d+)?", text) and 0 < (count := float(text.replace(",", "."))) <= 24:
        return usual_hours(count)
    return hours_text(shifts_in(text))

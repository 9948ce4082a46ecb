"""The two ways in: a file, or a DataFrame."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from pertplan.analysis.progress_bar import waiting
from pertplan.io.evidence.choose import best_plan
from pertplan.io.evidence.stored_dates import refereed
from pertplan.io.formats import plan_in
from pertplan.io.readers.cells.frame import frame_sheet
from pertplan.io.readers.findings import Findings
from pertplan.io.readers.options import Options
from pertplan.io.readers.overrides import with_holidays_listed
from pertplan.io.readers.source import Source, load
from pertplan.model import Plan
from pertplan.model.allocation import bulk_allocation
from pertplan.model.plan import annotated
from pertplan.model.problem import counted, printable
from pertplan.model.units import unit_named

if TYPE_CHECKING:
    import pandas as pd

NOTES_LOGGED = 12
_log = logging.getLogger("pertplan")


@waiting("Reading")
def read(
    source: Source,
    *,
    sheet: str | int | None = None,
    columns: Mapping[str, str | None] | None = None,
    project: str | int | None = None,
    start: date | str | None = None,
    status_date: date | str | None = None,
    workweek: str | None = None,
    holidays: str | Iterable[date | str] | None = None,
    day_first: bool | None = None,
    unit: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    update: Source | list[Source] | None = None,
) -> Plan:
    """Read a plan from a path, an open file, or "-" for standard input. The content decides the format.

    An ordinary file needs no options. Each guess goes into `plan.notes`, and to the "pertplan"
    logger, which prints on standard error unless you set it up otherwise.

    sheet:    a sheet's name, or its position from 0.
    columns:  a heading or column letter for a role, as in {"id": "Code"}; None for "there is none".
    project:  the id or short name of one of several projects in a P6 file.
    start, status_date: dates, which take the place of the file's. The status date may be "today".
    workweek: as in "Mon-Sat" or "Mon-Thu 7-17; Fri 7-12".
    holidays: a country code such as "DE-BY", dates, or both.
    day_first: whether 03/04/2027 is in April, where the file does not show it.
    unit:     the plan's unit, and that of numbers which have none.
    encoding: of a text file, such as "cp1251".
    decimal:  "." or ",", where a number such as 1,250 could be read both ways.
    dates:    "keep" gives back a sheet's Start and Finish even where they break its links throughout.
              "ignore" schedules by links and durations from the earliest Start.
    update:   a sheet of the same workbook, or a file, that gives progress by id or name. Or a list, in order.
    """
    options = Options(
        sheet=sheet,
        columns=columns or {},
        unit=unit and unit_named(unit),
        encoding=encoding,
        decimal=decimal,
        project=project,
        start=start,
        status_date=status_date,
        workweek=workweek,
        holidays=holidays,
        day_first=day_first,
        dates=dates,
    )
    name, data = load(source)
    sources = [name]
    with bulk_allocation():
        plan, own_sheets = plan_in(data, with_holidays_listed(options), findings := Findings(name))
        given = {"start": start, "status date": status_date, "work week": workweek, "holidays": holidays}
        plan = refereed(plan, findings.stored, [what for what in given if given[what]])
        if update is not None:
            from pertplan.io.updates.apply import with_update
            from pertplan.io.updates.source import update_sheets

            for one in update if isinstance(update, list | tuple) else [update]:
                sheets, about_update = update_sheets(one, own_sheets, name, encoding)
                plan = with_update(plan, sheets, options, about_update)
                sources.append(about_update.file)
        paths = tuple(str(Path(one).expanduser().resolve()) for one in sources)
        return _announced(annotated(plan, (), replace(plan.origin, sources=paths)))


@waiting("Reading")
def from_frame(
    frame: pd.DataFrame,
    *,
    columns: Mapping[str, str | None] | None = None,
    start: date | str | None = None,
    status_date: date | str | None = None,
    workweek: str | None = None,
    holidays: str | Iterable[date | str] | None = None,
    day_first: bool | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
) -> Plan:
    """Make a plan from a DataFrame, with the column matching and the cell syntax of `read`.

    A missing value is a blank cell, and a list is a list of ids. Messages name the cells that the
    frame would have in a sheet, with its header in row 1.

    >>> import pandas as pd
    >>> from_frame(pd.DataFrame({"Task": ["Dig", "Pour"], "Days": [2, 1], "After": [None, "Dig"]}))
    <Plan: 2 tasks, 1 link, in days>
    """
    options = Options(
        columns=columns or {},
        unit=unit and unit_named(unit),
        decimal=decimal,
        start=start,
        status_date=status_date,
        workweek=workweek,
        holidays=holidays,
        day_first=day_first,
        dates=dates,
    )
    with bulk_allocation():
        return _announced(
            best_plan([frame_sheet(frame)], "DataFrame", with_holidays_listed(options), Findings(""))
        )


def _announced(plan: Plan) -> Plan:
    for note in plan.notes[:NOTES_LOGGED]:
        _log.warning("Note: %s", printable(str(note)))
    if rest := plan.notes[NOTES_LOGGED:]:
        _log.warning(
            "… and %s: see plan.notes, or pertplan schedule --explain.", counted(len(rest), "more note")
        )
    return plan

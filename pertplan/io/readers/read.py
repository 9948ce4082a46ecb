"""The two ways in: a file, or a DataFrame."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from typing import TYPE_CHECKING

from pertplan.io.readers.build.plan import build_plan
from pertplan.io.readers.cells.encoding import decode
from pertplan.io.readers.cells.frame import frame_sheet
from pertplan.io.readers.cells.text import text_sheets
from pertplan.io.readers.cells.workbook import is_workbook, workbook_sheets
from pertplan.io.readers.findings import Findings
from pertplan.io.readers.options import Options
from pertplan.io.readers.saved import read_saved
from pertplan.io.readers.source import Source, load
from pertplan.model import Plan
from pertplan.model.problem import bad_argument, counted, printable
from pertplan.model.record import bulk_allocation
from pertplan.model.units import unit_named

if TYPE_CHECKING:
    import pandas as pd

NOTES_LOGGED = 12
_log = logging.getLogger("pertplan")


def read(
    source: Source,
    *,
    sheet: str | int | None = None,
    columns: Mapping[str, str | None] | None = None,
    unit: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Plan:
    """Read a plan from a path, an open file, or "-" for standard input. The content decides the format.

    An ordinary file needs no options. Each guess goes into `plan.notes`, and to the "pertplan"
    logger, which prints on standard error unless you set it up otherwise.

    sheet:    a sheet's name, or its position from 0.
    columns:  a heading or column letter for a role, as in {"id": "Code"}; None for "there is none".
    unit:     the plan's unit, and that of numbers which have none.
    encoding: of a text file, such as "cp1251".
    decimal:  "." or ",", where a number such as 1,250 could be read both ways.
    """
    if decimal not in (None, ".", ","):
        raise bad_argument(f"decimal is {decimal!r}.", 'Give "." or ",".')
    options = Options(sheet, columns or {}, unit and unit_named(unit), encoding, decimal)
    name, data = load(source)
    with bulk_allocation():
        return _announced(_read_content(data, options, Findings(name)))


def from_frame(
    frame: pd.DataFrame, *, columns: Mapping[str, str | None] | None = None, unit: str | None = None
) -> Plan:
    """Make a plan from a DataFrame, with the column matching and the cell syntax of `read`.

    A missing value is a blank cell, and a list is a list of ids. Messages name the cells that the
    frame would have in a sheet, with its header in row 1.

    >>> import pandas as pd
    >>> from_frame(pd.DataFrame({"Task": ["Dig", "Pour"], "Days": [2, 1], "After": [None, "Dig"]}))
    <Plan: 2 tasks, 1 link, in days>
    """
    options = Options(columns=columns or {}, unit=unit and unit_named(unit))
    with bulk_allocation():
        return _announced(build_plan([frame_sheet(frame)], "DataFrame", options, Findings("")))


def _read_content(data: bytes, options: Options, findings: Findings) -> Plan:
    if is_workbook(data):
        return build_plan(*workbook_sheets(data, findings), options, findings)
    text = decode(data, options.encoding, findings)
    start = text.lstrip()[:200]
    if not start:
        raise findings.refusal("empty-file", "The file is empty.", "Start from `pertplan template`.")
    if start.startswith("{"):
        return read_saved(text, options, findings)
    return build_plan(text_sheets(text, findings), "text", options, findings)


def _announced(plan: Plan) -> Plan:
    for note in plan.notes[:NOTES_LOGGED]:
        _log.warning("Note: %s", printable(str(note)))
    if rest := plan.notes[NOTES_LOGGED:]:
        _log.warning(
            "… and %s: see plan.notes, or pertplan schedule --explain.", counted(len(rest), "more note")
        )
    return plan

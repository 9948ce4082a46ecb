"""The Gantt sheet: a row for each task, and the timeline's labels."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange

from pertplan.analysis.schedule import Schedule
from pertplan.io.writers.workbook import HEADER, INK, RED, Book, Look
from pertplan.model import Plan
from pertplan.plot.gantt_rows import GanttRow, gantt_rows
from pertplan.report.workbook.gantt_bars import Periods, add_bars, periods_of

# The columns from I to N are hidden. The bars are drawn from them.
_HEADINGS = (
    *("ID", "Name", "Kind", "Start", "Finish", "Duration", "Owner", "% done"),
    *("From", "Until", "Late finish", "Baseline start", "Baseline finish", "Deadline"),
)
_HIDDEN = "IJKLMN"
_AT_RIGHT = ("Start", "Finish", "Duration", "% done")
_INDENTED = ("Kind", "Owner", "% done")


def add_gantt(book: Book, times: Schedule) -> None:
    plan, rows = times.plan, gantt_rows(times)
    periods = periods_of(rows)
    sheet = book.sheet("Gantt", [*_widths(plan, rows), *[periods.width] * len(periods.starts)])
    has_progress = any(row.times.percent_complete for row in rows)
    for letter in _HIDDEN + "G" * (not any(row.owner for row in rows)) + "H" * (not has_progress):
        sheet.column_dimensions[letter].hidden = True
    sheet.freeze_panes, sheet.print_title_rows, sheet.sheet_view.showGridLines = "C2", "1:1", False
    sheet.sheet_view.zoomScale = 80  # so that most of the timeline fits a screen
    _add_header(book, sheet, plan, periods)
    for number, row in enumerate(rows, 2):
        values = (
            *(row.task.id, row.task.label, row.kind.lower(), *row.days, row.times.duration, row.owner),
            round(row.times.percent_complete) or None,
            *(row.start, row.finish, row.late_finish, *(row.baseline or (None, None)), row.deadline),
        )
        sheet.row_dimensions[number].outlineLevel = depth = min(7, row.depth)
        sheet.append([book.cell(sheet, *cell) for cell in zip(values, _looks(row.kind, depth), strict=True)])
    sheet.oddHeader.left.text = key = _key(plan, rows, has_progress)
    sheet.append([])
    book.append(sheet, [key], Look(size=9))
    sheet.print_area = f"A1:{get_column_letter(len(_HEADINGS) + len(periods.starts))}{len(rows) + 1}"
    add_bars(sheet, times, rows, periods, len(_HEADINGS) + 1)


def _widths(plan: Plan, rows: Sequence[GanttRow]) -> list[float]:
    ids, names, owners = (
        min(most, max(map(len, texts)) + 3)
        for most, texts in (
            (18, [row.task.id for row in rows]),
            (48, ["  " * row.depth + row.task.label for row in rows]),
            (18, ["Owner", *(row.owner for row in rows)]),
        )
    )
    return [ids, names, 11, *[11.5 if plan.is_dated else 7] * 2, 9, owners, 9, *[9] * len(_HIDDEN)]


def _add_header(book: Book, sheet: Any, plan: Plan, periods: Periods) -> None:
    cells = [
        book.cell(sheet, name, replace(HEADER, right=name in _AT_RIGHT, indent=int(name in _INDENTED)))
        for name in _HEADINGS
    ]
    form = "d mmm yy" if plan.is_dated else "General"
    label = Look(colour="FFFFFF", fill=INK, size=9, left=True, number_format=form)
    for start in periods.starts[:: periods.to_a_label]:
        sheet.merged_cells.add(CellRange(None, len(cells) + 1, 1, len(cells) + periods.to_a_label, 1))
        cells += [book.cell(sheet, value, label) for value in (start, *[None] * (periods.to_a_label - 1))]
    sheet.append(cells)


@cache
def _looks(kind: str, depth: int) -> list[Look]:
    look = Look(bold=kind == "Summary", colour=RED if kind == "Critical" else None)
    return [
        replace(look, indent=depth if name == "Name" else int(name in _INDENTED), right=name == "% done")
        for name in _HEADINGS
    ]


def _key(plan: Plan, rows: Sequence[GanttRow], has_progress: bool) -> str:
    applies = {
        "Red: critical. Blue: has float, shown in grey.": True,
        f"Dark: phase or milestone{', or work done' * has_progress}.": True,
        "Gold line: baseline.": any(row.baseline for row in rows),
        "Red line: deadline.": plan.deadline is not None or any(row.deadline is not None for row in rows),
        "Black line: status date.": plan.status_date is not None,
        f"Durations are in {plan.unit}.": True,
    }
    return " ".join(filter(applies.get, applies))

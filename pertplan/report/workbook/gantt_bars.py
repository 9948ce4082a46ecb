"""The timeline of the Gantt sheet. Its bars are conditional formats, which cost nothing a cell."""

from collections.abc import Iterable, Sequence
from datetime import datetime, time, timedelta
from itertools import product
from math import ceil
from typing import Any, NamedTuple

from openpyxl.formatting.rule import Rule
from openpyxl.styles import Border, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import get_column_letter

from pertplan.analysis.schedule import Schedule
from pertplan.io.writers.workbook import INK, RED
from pertplan.plot.gantt_rows import GanttRow, days_off, due_time

_MOST_PERIODS = 200
_STEPS = (0.25, 0.5, 1, 2, 5, 10, 20, 50, 100)
_DAY_STEPS = (1, 7, 14, 28, 91, 364)
_WHOLE_WIDTH, _LABEL_WIDTH = 130, 9


class Periods(NamedTuple):
    """When each column of the timeline begins, how wide it is, and how many columns share one label."""

    starts: list[Any]
    step: float
    width: float
    to_a_label: int


def periods_of(rows: Sequence[GanttRow]) -> Periods:
    """Cut the time that the bars cover into few enough columns for one page. With dates they begin on a Monday."""
    ends: list[Any] = [end for row in rows for end in (row.start, row.finish, *(row.baseline or ()))]
    start, finish = min(ends), max(ends)
    monday = (
        datetime.combine(start, time()) - timedelta(start.weekday()) if isinstance(start, datetime) else None
    )
    length = (finish - monday).days + 2 if monday else max(0, finish)
    step = next(
        (step for step in (_DAY_STEPS if monday else _STEPS) if length / step < _MOST_PERIODS),
        ceil(length / _MOST_PERIODS),
    )
    count = int(length / step) + 1
    width, together = (
        min(4, round(_WHOLE_WIDTH / count, 1)),
        7 if monday and step == 1 else 4 if monday else 5,
    )
    to_a_label = together * ceil(_LABEL_WIDTH / (together * width))
    offsets = [n * step for n in range(to_a_label * ceil(count / to_a_label))]
    return Periods(
        [monday + timedelta(days) for days in offsets] if monday else offsets, step, width, to_a_label
    )


def add_bars(
    sheet: Any, times: Schedule, rows: Sequence[GanttRow], periods: Periods, first_column: int
) -> None:
    """The formulas read each row's kind from column C, its progress from H, and its times from I to N."""
    letters = [get_column_letter(first_column + n) for n in range(len(periods.starts))]
    opens = f"(${letters[0]}$1+{periods.step}*(COLUMN()-{first_column}))"
    closes = f"{opens}+{periods.step}"
    runs = f"$I2<{closes},OR($J2>{opens},$I2>={opens})"
    fills = {
        INK: f'OR($C2="summary",$C2="milestone",AND($H2>0,$I2+($J2-$I2)*$H2/100>{opens})),{runs}',
        RED: f'$C2="critical",{runs}',
        "7FA3CC": runs,
        "D5DAE0": f'$C2<>"summary",$J2<={opens},$K2>{opens}',
        "": "TRUE",
    }
    baselines = [(f',$L2<>"",$L2<{closes},$M2>{opens}', {"bottom": "E0A526"})] * any(
        row.baseline for row in rows
    )
    deadlines = [(f',$N2<>"",$N2>{opens},$N2<={closes}', {"right": RED})]
    deadlines *= any(row.deadline is not None for row in rows)
    # LibreOffice applies only the first rule that holds, so each mix of fill and lines has its own.
    mixes = product(fills.items(), [*baselines, ("", {})], [*deadlines, ("", {})])
    for (fill, test), (is_promised, under), (is_due, edge) in mixes:
        if fill or under or edge:
            gap = {"top": "FFFFFF"} if fill and not baselines else {}
            cells = f"{letters[0]}2:{letters[-1]}{len(rows) + 1}"
            _add_rule(sheet, [cells], f"AND({test}{is_promised}{is_due})", fill, **gap, **under, **edge)

    step = timedelta(periods.step) if times.plan.is_dated else periods.step
    columns = {f"{c}2:{c}{len(rows) + 1}": since for c, since in zip(letters, periods.starts, strict=True)}
    for colour, at in ((INK, times.plan.status_date), (RED, due_time(times.plan, times.plan.deadline))):
        holding = (cells for cells, since in columns.items() if at is not None and since <= at < since + step)
        _add_rule(sheet, holding, "TRUE", left=colour)
    breaks = days_off(times)
    wholly_off = (
        cells
        for cells, since in columns.items()
        if any(first <= since.date() and (since + step).date() <= until for first, until in breaks)
    )
    _add_rule(sheet, wholly_off, "TRUE", "F1F3F6")


def _add_rule(sheet: Any, ranges: Iterable[str], formula: str, fill: str = "", **lines: str) -> None:
    sides: dict[str, Any] = {side: Side("thin", color=colour) for side, colour in lines.items()}
    style = DifferentialStyle(
        fill=PatternFill("solid", fgColor=fill, bgColor=fill) if fill else None,
        border=Border(**sides) if sides else None,
    )
    if cells := " ".join(ranges):
        sheet.conditional_formatting.add(cells, Rule("expression", formula=[formula], dxf=style))

"""Rows as worksheets that are ready to read and to print."""

import re
from collections.abc import Container, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cache
from io import BytesIO
from math import ceil
from typing import IO, Any, Self

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import Outline, PageSetupProperties

from pertplan.io.writers.layout import plan_sheets
from pertplan.model import Plan, PlanError, Problem
from pertplan.model.outline import depths

INK, RED = "1F3A5F", "B3261E"
LONGEST_CELL = 32_767

_MOST_ROWS = 1_048_576
_A4, _WIDTH_OF_A_PAGE = 9, 220  # any more would print too small to read
_WIDEST, _DATE_WIDTH, _ROWS_MEASURED = 70, 15, 2_000
# XML cannot hold control characters, so Excel spells them _x0001_, and escapes that spelling too.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


@dataclass(frozen=True)
class Look:
    """How a cell is set."""

    bold: bool = False
    colour: str | None = None
    fill: str | None = None
    size: int = 11
    indent: int = 0
    wrap: bool = False
    left: bool = False
    right: bool = False
    top: bool = False
    number_format: str = "General"
    font: str = "Calibri"


PLAIN = Look()
HEADER = Look(bold=True, colour="FFFFFF", fill=INK, wrap=True)


@dataclass
class Book:
    """A workbook that is written a row at a time, in little memory. Text is always stored as text."""

    workbook: Workbook = field(default_factory=lambda: Workbook(write_only=True))
    _styles: dict[Look, Any] = field(default_factory=dict)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        """Shut half-written sheets now, or each would print a traceback of its own as Python exits."""
        for sheet in self.workbook.worksheets if failure else ():
            writer = getattr(sheet, "_writer", None)
            for part in (getattr(sheet, "_rows", None), getattr(writer, "xf", None)):
                with suppress(Exception):
                    part.close()  # type: ignore[union-attr]

    def sheet(self, name: str, widths: Iterable[float]) -> Any:
        """Start a sheet that prints one page wide."""
        sheet = self.workbook.create_sheet(name)
        for number, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(number)].width = width
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.sheet_properties.outlinePr = Outline(summaryBelow=False)
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.page_setup.paperSize = _A4
        sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.6, bottom=0.6, header=0.3, footer=0.3)
        sheet.oddFooter.center.text = "&A, page &P of &N"
        return sheet

    def table(
        self,
        name: str,
        rows: Sequence[Sequence[Any]],
        looks: Sequence[Look] = (),
        levels: Sequence[int] = (),
        days_only: Container[int] = (),
    ) -> Any:
        """Add a sheet with a frozen, filtered header. `looks` and `levels` are for the rows below it.

        A row's level groups it under the summary above, and indents its second cell.
        The columns whose numbers are in `days_only` show their dates without the time of day.
        """
        if len(rows) > _MOST_ROWS:
            message = f"The sheet {name} needs {len(rows):,} rows, and Excel has {_MOST_ROWS:,}."
            raise PlanError(Problem("too-large", message, "Write CSV or JSON instead."))
        sample = list(zip(*rows[:_ROWS_MEASURED], strict=True))
        widths = [_DATE_WIDTH if c in days_only else _width(column) for c, column in enumerate(sample)]
        if levels:
            widths[1] += 1.5 * min(max(levels), 7)
        sheet = self.sheet(name, widths)
        sheet.freeze_panes, sheet.print_title_rows = "B2", "1:1"
        if (pages := ceil(sum(widths) / _WIDTH_OF_A_PAGE)) > 1:
            sheet.page_setup.fitToWidth, sheet.print_title_cols = pages, "A:B"
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(widths))}{len(rows)}"
        sheet.row_dimensions[1].height = 32
        numeric = [any(isinstance(value, int | float | date) for value in column[1:]) for column in sample]
        # Text that follows a number would touch it, and a number's heading must clear its filter button.
        indents = [
            int(follows and not is_number)
            for follows, is_number in zip([False, *numeric], numeric, strict=False)
        ]
        sheet.append(
            [
                self.cell(sheet, name, replace(HEADER, right=right, indent=indent + 2 * right))
                for name, right, indent in zip(rows[0], numeric, indents, strict=True)
            ]
        )
        formats = ["yyyy-mm-dd" if c in days_only else "" for c in range(len(widths))]
        indented = cache(
            lambda look, indent, form: replace(look, indent=indent, number_format=form or look.number_format)
        )
        for index, row in enumerate(rows[1:]):
            look, level = looks[index] if looks else PLAIN, min(levels[index], 7) if levels else 0
            if look.wrap:  # Excel does not fit a row to text that it has not seen typed
                lines = max(
                    len(str(value)) // (width - 2) + 1 for value, width in zip(row, widths, strict=True)
                )
                sheet.row_dimensions[index + 2].height = min(409, 15 * lines + 3)
            cells = [
                self.cell(sheet, value, indented(look, level if c == 1 and level else indents[c], formats[c]))
                for c, value in enumerate(row)
            ]
            if level:
                sheet.row_dimensions[index + 2].outlineLevel = level
            sheet.append(cells)
        return sheet

    def append(self, sheet: Any, row: Iterable[Any], look: Look = PLAIN) -> None:
        sheet.append([self.cell(sheet, value, look) for value in row])

    def cell(self, sheet: Any, value: Any, look: Look = PLAIN) -> Any:
        if value is None or value == "":
            value = None
            if look.fill is None:
                return None
        if isinstance(value, date) and look.number_format == "General":
            look = replace(
                look, number_format="yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
            )
        elif isinstance(value, float) and look.number_format == "General" and value != round(value, 2):
            look = replace(look, number_format="0.00" if abs(value) >= 0.1 else "0.000")
        if isinstance(value, str):
            cell = WriteOnlyCell(sheet, _escaped(value))
            cell.data_type = "s"
        elif isinstance(value, float) and float(f"{value:.16g}") != value:
            # openpyxl would drop the seventeenth digit.
            cell = WriteOnlyCell(sheet, repr(value))
            cell.data_type = "n"
        elif look == PLAIN:
            return value
        else:
            cell = WriteOnlyCell(sheet, value)
        if look != PLAIN:
            cell._style = self._style(sheet, look)  # type: ignore[attr-defined]
        return cell

    def add_plan(self, plan: Plan) -> None:
        """Add the sheets from which the plan can be read again."""
        for name, rows in plan_sheets(plan, versioned=True).items():
            if any(
                isinstance(value, str) and len(_escaped(value)) > LONGEST_CELL
                for row in rows
                for value in row
            ):
                message = (
                    f"A text in the plan is longer than the {LONGEST_CELL:,} characters that a cell holds."
                )
                raise PlanError(Problem("too-large", message, "Shorten it, or write CSV or JSON instead."))
            if name == "Plan":
                looks = [Look(bold=plan.is_summary(task.id)) for task in plan.tasks]
                self.table(name, rows, looks, depths(plan))
            else:
                self.table(name, rows)

    def save(self, stream: IO[bytes]) -> None:
        self.workbook.properties.creator = "pertplan"
        self.workbook.save(
            whole := BytesIO()
        )  # an archive that fails on a disk complains again as Python exits
        stream.write(whole.getbuffer())

    def _style(self, sheet: Any, look: Look) -> Any:
        """Looking a style up costs openpyxl more than writing the cell, so each is looked up once."""
        if look not in self._styles:
            model = WriteOnlyCell(sheet)
            model.font = Font(name=look.font, bold=look.bold, color=look.colour, size=look.size)
            align = "right" if look.right else "left" if look.left or look.indent else None
            model.alignment = Alignment(
                horizontal=align,
                vertical="top" if look.top or look.wrap else None,
                wrap_text=look.wrap,
                indent=look.indent,
            )
            model.number_format = look.number_format
            if look.fill:
                model.fill = PatternFill("solid", fgColor=look.fill)
            self._styles[look] = model._style  # type: ignore[attr-defined]
        return self._styles[look]


def _escaped(text: str) -> str:
    return _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def _width(column: Sequence[Any]) -> float:
    """Fit the longest value. The heading may wrap to two lines, and leaves room for its filter button."""
    heading, *values = column
    texts = [
        f"{value:.6g}" if isinstance(value, float) else str(value)[: 16 if isinstance(value, date) else None]
        for value in values
        if value is not None
    ]
    words = str(heading).split() or [""]
    return min(
        _WIDEST, max(max(map(len, words)) + 6, len(str(heading)) / 2 + 6, max(map(len, texts), default=0) + 3)
    )

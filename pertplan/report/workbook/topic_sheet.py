"""Several tables and charts down one sheet, so that a topic needs only one.

The sheet is a grid of equal columns, one page wide. A number takes one column, and text as many as it needs.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from math import ceil
from textwrap import wrap
from typing import Any

from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.pagebreak import Break

from pertplan.io.writers.workbook import HEADER, INK, LONGEST_CELL, Book, Look
from pertplan.model.origin import letter_of
from pertplan.report.tables import Column, ReportTable, row_count

_COLUMNS, _WIDTH = 14, 12.5
_LETTERS = 14  # of running text in a column
_LINE, _TALLEST_ROW, _PAGE = 15, 409, 620  # points
_CHART_LINES, _CHART_COLUMNS = 17, 6
_CENTIMETRES_A_COLUMN, _CENTIMETRES_A_LINE = 2.38, 0.52
_MOST_ROWS = 50_000


@dataclass(frozen=True)
class Placed:
    """Where a block's table stands, for its chart to refer to."""

    sheet: Any
    table: ReportTable
    header_row: int
    first_columns: dict[str, int]


@dataclass(frozen=True)
class Block:
    """A title, a sentence and a table. The chart stands beside the table if both fit, and else above it."""

    title: str
    words: str
    table: ReportTable
    chart: Callable[[Placed], Any] | None = None
    printed_rows: int | None = None  # for the last table of a sheet


def add_topic(book: Book, name: str, blocks: Sequence[Block]) -> None:
    sheet = _TopicSheet(book, name, max(_COLUMNS, *(len(block.table) for block in blocks)))
    for block in blocks:
        sheet.add(block, is_last=block is blocks[-1])


class _TopicSheet:
    def __init__(self, book: Book, name: str, columns: int) -> None:
        self.book, self.columns, self.sheet = book, columns, book.sheet(name, [_WIDTH] * columns)
        self.sheet.sheet_view.showGridLines, self.sheet.freeze_panes = False, "A2"
        self.rows, self.page_used = 0, 0.0
        self._append([book.cell(self.sheet, name, Look(bold=True, colour=INK, size=16))], 26)

    def add(self, block: Block, is_last: bool) -> None:
        columns = list(block.table.values())
        wanted, room = list(map(_wanted, columns)), self.columns - _CHART_COLUMNS
        is_beside = bool(block.chart) and sum(min(3, span) for span in wanted) <= room
        spans = _spans(wanted, room - 1 if is_beside else self.columns)
        firsts = list(accumulate(spans, initial=1))
        rows = list(zip(*(column.values[:_MOST_ROWS] for column in columns), strict=True))
        heights = [_height(row, spans) for row in rows]
        headings = [
            wrap(column.heading, int(span * _WIDTH) - 1, break_long_words=False)
            for column, span in zip(columns, spans, strict=True)
        ]
        header = min(_TALLEST_ROW, _LINE * max(map(len, headings)) + 3)
        words = _height([block.words], [self.columns]) + 5 if block.words else 0
        table, chart = header + sum(heights), _CHART_LINES * _LINE * bool(block.chart)
        self._keep_together(2 * _LINE + 5 + words + (max(table, chart) if is_beside else table + chart))

        self._append([])
        self._append([self.book.cell(self.sheet, block.title, Look(bold=True, colour=INK, size=13))], 20)
        if block.words:
            self._merge(1, self.columns)
            self._append([self.book.cell(self.sheet, block.words[:2_000], Look(wrap=True))], words)
        if block.chart:
            header_row = self.rows + 1 + _CHART_LINES * (not is_beside)
            placed = Placed(self.sheet, block.table, header_row, dict(zip(block.table, firsts, strict=False)))
            self._add_chart(block.chart(placed), firsts[-1] if is_beside else 0)
        if is_last and self.page_used + table > _PAGE:
            self.sheet.print_title_rows = f"{self.rows + 1}:{self.rows + 1}"
        self._add_header(columns, spans, header)
        if is_last and block.printed_rows and len(rows) > block.printed_rows:
            self.sheet.print_area = f"A1:{letter_of(self.columns - 1)}{self.rows + block.printed_rows}"
        self._add_rows(columns, spans, rows, heights)
        if (more := row_count(block.table) - len(rows)) > 0:
            self._append([f"… and {more:,} more"])
        for _ in range(ceil((chart - table) / _LINE) * is_beside):
            self._append([])

    def _keep_together(self, height: float) -> None:
        """Begin a new page for a block that would not fit on this one, unless it fills pages of its own anyway."""
        left = _PAGE - self.page_used
        if self.rows > 1 and height > left and (height <= _PAGE or left < _PAGE * 0.6):
            self.sheet.row_breaks.append(Break(id=self.rows))
            self.page_used = 0

    def _add_chart(self, chart: Any, after_table: int) -> None:
        first = min(after_table + 1, self.columns - _CHART_COLUMNS + 1)
        chart.width = min(9, self.columns - first + 1) * _CENTIMETRES_A_COLUMN
        chart.height = (_CHART_LINES - 0.5) * _CENTIMETRES_A_LINE
        self.sheet.add_chart(chart, f"{letter_of(first - 1)}{self.rows + 1}")
        for _ in range(0 if after_table else _CHART_LINES):
            self._append([])

    def _add_header(self, columns: Sequence[Column], spans: Sequence[int], height: float) -> None:
        cells: list[Any] = []
        for number, (column, span) in enumerate(zip(columns, spans, strict=True)):
            look = replace(HEADER, right=column.is_right_aligned, indent=_indent(column, number))
            self._merge(len(cells) + 1, span)
            cells += [
                self.book.cell(self.sheet, text, look) for text in (column.heading, *[None] * (span - 1))
            ]
        self._append(cells, height)

    def _add_rows(
        self, columns: Sequence[Column], spans: Sequence[int], rows: Sequence[Any], heights: Sequence[float]
    ) -> None:
        """Text that fits runs on into the empty cells beside it. Only text that must wrap needs them merged."""
        looks = [
            Look(
                top=True, right=one.is_right_aligned, indent=_indent(one, number), number_format=_format(one)
            )
            for number, one in enumerate(columns)
        ]
        wrapping = [replace(look, wrap=True) for look in looks]
        for row, height in zip(rows, heights, strict=True):
            cells: list[Any] = []
            for value, span, look, wrapped in zip(row, spans, looks, wrapping, strict=True):
                if isinstance(value, str) and _lines(value, span) > 1:
                    self._merge(len(cells) + 1, span)
                    value, look = clipped(value), wrapped
                cells += [self.book.cell(self.sheet, value, look), *[None] * (span - 1)]
            self._append(cells, height)

    def _merge(self, first: int, span: int) -> None:
        if span > 1:  # added to the set itself, since `add` would compare the range with every earlier one
            row = self.rows + 1
            self.sheet.merged_cells.ranges.add(CellRange(None, first, row, first + span - 1, row))

    def _append(self, cells: Sequence[Any], height: float = _LINE) -> None:
        self.rows += 1
        self.sheet.row_dimensions[self.rows].height = height
        self.page_used = height if self.page_used + height > _PAGE else self.page_used + height
        self.sheet.append(cells)


def clipped(text: str) -> str:
    return f"{text[: LONGEST_CELL - 1]}…" if len(text) > LONGEST_CELL else text


def _wanted(column: Column) -> int:
    """Return how many of the grid's columns would hold each value on one line."""
    longest = max(_breadth(column.text(value)) for value in column.values[:2_000])
    return 1 if column.is_right_aligned and longest <= _WIDTH else ceil((longest + 2) / _LETTERS)


def _spans(wanted: Sequence[int], room: int) -> list[int]:
    """Share out the grid's columns, each to the text that is the most cramped."""
    spans = [1] * len(wanted)
    for _ in range(room - len(wanted)):
        if not (cramped := [n for n, span in enumerate(spans) if span < wanted[n]]):
            break
        spans[max(cramped, key=lambda n: min(wanted[n], 12) / spans[n] ** 2)] += 1
    return spans


def _lines(text: str, span: int) -> int:
    """Allow for the indent, and for the ragged ends of wrapped lines."""
    width = span * _LETTERS
    breadth = _breadth(text)
    return 1 if breadth + 2 <= width else ceil(breadth / max(width - 4, 0.8 * width))


def _breadth(text: str) -> float:
    """Return a text's width in ordinary letters. Capitals are wider."""
    return len(text) + 0.4 * sum(map(str.isupper, text))


def _height(row: Sequence[Any], spans: Sequence[int]) -> float:
    texts = ((value, span) for value, span in zip(row, spans, strict=True) if isinstance(value, str))
    lines = max((_lines(text, span) for text, span in texts), default=1)
    return min(_TALLEST_ROW, _LINE * lines + 2 * (lines > 1))


def _indent(column: Column, number: int) -> int:
    return int(number > 0 or column.is_right_aligned)


def _format(column: Column) -> str:
    if column.decimals is None:
        return "General"
    return f"#,##0{'.' * bool(column.decimals)}{'0' * column.decimals}{'%' * column.is_share}"

"""A table within a sheet."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import TypeVar

from pertplan.io.readers.cells.sheet import Broken, Cell, Sheet, letter_of, text_of, texts_of
from pertplan.io.readers.findings import Findings
from pertplan.model import Place, PlanError

T = TypeVar("T")

_TITLE_ROWS = 20


@dataclass
class Table:
    """`rows` are the sheet's rows that make the body, and `roles` maps a role to its columns.

    `headings` has every column of the table, named or not. `languages` are those of the headings.
    """

    sheet: Sheet
    header_row: int | None
    headings: dict[int, str]
    roles: dict[str, list[int]]
    languages: tuple[str, ...] = ()
    rows: Sequence[int] = ()
    first_row: int = 0  # of a table that has no header
    _cells: dict[int, list[Cell]] = field(default_factory=dict)
    _texts: dict[int, list[str]] = field(default_factory=dict)

    def __contains__(self, role: str) -> bool:
        return role in self.roles

    def column(self, role: str | int) -> int:
        return role if isinstance(role, int) else self.roles[role][0]

    def heading(self, role: str | int) -> str:
        column = self.column(role)
        return self.headings.get(column) or f"Column {letter_of(column)}"

    def cells(self, role: str | int) -> list[Cell]:
        """Return the body of a column, given by role or by number."""
        column = self.column(role)
        if column not in self._cells:
            rows = list(map(self.sheet.rows.__getitem__, self.rows))
            try:
                self._cells[column] = list(map(itemgetter(column), rows))
            except IndexError:
                self._cells[column] = [row[column] if column < len(row) else "" for row in rows]
            self._fill_merged(column)
        return self._cells[column]

    def _fill_merged(self, column: int) -> None:
        """A cell merged down over several tasks, such as a trade or a predecessor, holds for each of them."""
        if any(self.roles.get(role) == [column] for role in ("id", "name", "wbs")):
            return
        keys = [self.column(role) for role in ("id", "name") if role in self.roles]
        for top, left, bottom, _ in self.sheet.merged:
            if left == column and (self.header_row is None or top > self.header_row):
                for index in range(bisect_right(self.rows, top), bisect_right(self.rows, bottom)):
                    if any(self.sheet.cell(self.rows[index], key) != "" for key in keys):
                        self._cells[column][index] = self.sheet.cell(top, left)

    def texts(self, role: str | int) -> list[str]:
        """Return a column as text. A role that the table lacks is blank all the way down."""
        if isinstance(role, str) and role not in self.roles:
            return [""] * len(self.rows)
        column = self.column(role)
        if column not in self._texts:
            self._texts[column] = texts_of(self.cells(column))
        return self._texts[column]

    def rewrite(self, role: str, cells: list[Cell]) -> None:
        """Have a column read as if it held these cells."""
        self._cells[self.column(role)] = cells
        self._texts.pop(self.column(role), None)

    def titles(self) -> list[tuple[int, dict[int, str]]]:
        """Return the filled rows just above the header, each with its texts by column."""
        rows = range(self.header_row or 0)[-_TITLE_ROWS:]
        return [(row, texts) for row in rows if (texts := self.sheet.texts(row))]

    def place(self, index: int, role: str | int) -> Place:
        return self.sheet.place(self.rows[index], self.column(role))

    def header_place(self, role: str | int) -> Place:
        return self.sheet.place(
            self.rows[0] if self.header_row is None else self.header_row, self.column(role)
        )

    def keep(self, indexes: Sequence[int]) -> None:
        """Narrow the body to these of its rows."""
        if len(indexes) < len(self.rows):
            self.rows = [self.rows[index] for index in indexes]
            self._cells = {c: [cells[index] for index in indexes] for c, cells in self._cells.items()}
            self._texts = {c: [texts[index] for index in indexes] for c, texts in self._texts.items()}

    def unused_columns(self) -> list[int]:
        used = {column for columns in self.roles.values() for column in columns}
        return [column for column in self.headings if column not in used]

    def parse(self, role: str | int, parser: Callable[[Cell], T], findings: Findings) -> list[T | None]:
        """Parse a column, each distinct cell once. A blank or faulty cell gives None."""
        if isinstance(role, str) and role not in self.roles:
            return [None] * len(self.rows)
        known: dict[Cell, T | None] = {"": None}
        values: list[T | None] = []
        for index, cell in enumerate(self.cells(role)):
            # True equals 1, so it must not find the number's answer.
            if cell in known and cell is not True and cell is not False:
                values.append(known[cell])
                continue
            notes = len(findings.notes)
            try:
                if isinstance(cell, Broken):
                    raise PlanError(cell.problem())
                known[cell] = parser(cell) if text_of(cell) else None
                values.append(known[cell])
            except PlanError as error:
                findings.faults(error.problems, self.place(index, role))
                values.append(None)
            if len(findings.notes) > notes:
                findings.place_notes(notes, self.place(index, role))
        return values

"""A grid of raw cells, whatever format it came from."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, time
from typing import Any, TypeAlias

from pertplan.model import Place, Problem
from pertplan.model.origin import letter_of as letter_of

# Text (blank is ""), a number, a truth value, a date or time, a tuple of ids, or `Broken`.
Cell: TypeAlias = Any

MOST_COLUMNS = 1_000  # those beyond are not looked at
MOST_MERGED_ROWS = 10_000  # a taller merge is decoration

# By the codes that the binary formats have for them.
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}

_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"


@dataclass(frozen=True)
class Broken:
    """A cell that has no value to read: an error such as #REF!, or a formula that was never worked out."""

    text: str

    def __str__(self) -> str:
        return self.text

    def problem(self) -> Problem:
        if self.text.startswith("="):
            message = f"The formula {self.text[:80]} has no saved value."
            return Problem(
                "unsaved-formula", message, "Open the file in Excel and save it again.", text=self.text
            )
        return Problem(
            "cell-error", f"The cell holds the error {self.text}.", "Mend its formula.", text=self.text
        )


@dataclass
class Sheet:
    """Rows and columns count from 0, and a row may stop short.

    `merged` holds ranges as (top, left, bottom, right), and `levels` the depth of grouped rows.
    `delimiter` is set for a text file.
    """

    name: str
    rows: Sequence[Sequence[Cell]]
    file: str = ""
    hidden: bool = False
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    levels: dict[int, int] = field(default_factory=dict)
    delimiter: str = ""
    find_formulas: Callable[[int], dict[int, str]] | None = field(default=None, repr=False, compare=False)

    def formulas(self, column: int) -> dict[int, str]:
        """Return a column's formulas by row, in A1 style and without "=". Each call looks for them anew."""
        return self.find_formulas(column) if self.find_formulas else {}

    def cell(self, row: int, column: int) -> Cell:
        return self.rows[row][column] if row < len(self.rows) and column < len(self.rows[row]) else ""

    def texts(self, row: int) -> dict[int, str]:
        """Return the filled cells of a row, by column."""
        cells = self.rows[row][:MOST_COLUMNS] if 0 <= row < len(self.rows) else ()
        return {column: text for column, cell in enumerate(cells) if cell != "" and (text := text_of(cell))}

    def place(self, row: int, column: int) -> Place:
        return Place(self.file, self.name, f"{letter_of(column)}{row + 1}")


def text_of(cell: Cell) -> str:
    """Return a cell as it would be typed. The number 1.0 is "1", so that it is the same id as "1"."""
    if isinstance(cell, str):
        return cell.strip() if cell.isascii() else cell.strip().strip(_INVISIBLE).strip()
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e16 else f"{cell:.15g}"
    if isinstance(cell, datetime):
        return str(cell.date() if cell.time() == time() else cell).removesuffix(":00")
    if isinstance(cell, tuple):
        return ", ".join(map(text_of, cell))
    return str(cell)


def texts_of(cells: list[Cell]) -> list[str]:
    """`text_of` for a whole column, which is mostly of one type."""
    with suppress(TypeError):
        if all(map(str.isascii, cells)):
            return list(map(str.strip, cells))
    if set(map(type, cells)) <= {str, int, float} and len(distinct := set(cells)) * 2 < len(cells):
        return list(map({cell: text_of(cell) for cell in distinct}.__getitem__, cells))
    return list(map(text_of, cells))


def column_of(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - 64
    return number - 1

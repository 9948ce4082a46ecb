"""Where in a file each part of a plan was read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from pertplan.model.problem import Place


def letter_of(column: int) -> str:
    """Return a column's letters: 0 is A, 26 is AA."""
    letters = ""
    while column >= 0:
        column, last = divmod(column, 26)
        letters, column = chr(65 + last) + letters, column - 1
    return letters


@dataclass(frozen=True)
class Origin:
    """The file, sheet, header row and columns that a plan came from.

    `columns` maps a role, such as "duration", to its column's letter and heading. The task `ids[i]`
    stands in row `rows[i]`. `link_places` holds the links that are not in a predecessors cell.
    `unused` has the headings, by letter, of the columns that are only kept as text. Where the tasks run
    across the sheet, rows and columns change places. `reasons` say why the sheet was read as it was.
    `agreement` says how many of the dates that a vendor's file holds are the schedule's too.
    """

    file: str = ""
    sheet: str = ""
    form: str = ""
    header_row: int | None = None
    columns: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    ids: Sequence[str] = field(default=(), repr=False)
    rows: Sequence[int] = field(default=(), repr=False)
    link_places: Mapping[tuple[str, str], tuple[str, str]] = field(default_factory=dict, repr=False)
    unused: Mapping[str, str] = field(default_factory=dict)
    is_across: bool = False
    reasons: Sequence[str] = field(default=(), repr=False)
    agreement: str = field(default="", repr=False)
    # Every file that was read, by its full path, which a change of directory does not alter.
    sources: tuple[str, ...] = field(default=(), repr=False)

    def place(self, task_id: str | None = None, role: str = "id") -> Place:
        """Return the cell of a task that plays `role`, or else its first cell, or else the file."""
        return self.place_in_row(self._row_of.get(task_id) if task_id else None, role)

    def place_in_row(self, row: int | None, role: str = "id") -> Place:
        if row is None:
            return Place(self.file)
        if not self.columns:
            return Place(self.file, self.sheet, f"line {row}")
        letter, _ = self.columns.get(role) or self.columns.get("id") or next(iter(self.columns.values()))
        return Place(
            self.file, self.sheet, f"{letter_of(row - 1)}{letter}" if self.is_across else f"{letter}{row}"
        )

    def link_place(self, predecessor: str, successor: str) -> Place:
        if elsewhere := self.link_places.get((predecessor, successor)):
            return Place(self.file, *elsewhere)
        return self.place(successor, "predecessors")

    @cached_property
    def _row_of(self) -> dict[str, int]:
        return dict(zip(self.ids, self.rows, strict=True))

    def __str__(self) -> str:
        header = f"row {self.header_row}" if self.header_row else "none" if self.columns else ""
        header = f"column {letter_of(self.header_row - 1)}" if self.is_across and self.header_row else header
        facts = {"File": self.file, "Format": self.form, "Sheet": self.sheet, "Header": header}
        lines = [f"{name}: {value}" for name, value in facts.items() if value]
        columns = [*self.columns.items(), *(("(not used)", column) for column in self.unused.items())]
        width = max((len(role) for role, _ in columns), default=0)
        way = "row" if self.is_across else "column"
        for role, (letter, heading) in columns:
            lines.append(f"  {role:{width}}  {way} {letter}  {' '.join(heading.split())}".rstrip())
        return "\n".join([*lines, *self.reasons, *filter(None, [self.agreement])])

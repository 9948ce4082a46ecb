"""The sheets and tables that go with a table of tasks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from pertplan.io.readers.cells.sheet import Sheet
from pertplan.io.readers.findings import Findings
from pertplan.io.readers.table.body import find_body
from pertplan.io.readers.table.header import ROWS_SEARCHED, has_durations, has_links, headers_in
from pertplan.io.readers.table.table import Table
from pertplan.io.readers.words import meaning

_HEADERS_TRIED = 3


@dataclass
class Companions:
    """`row_below` is where another table starts under the tasks, if one does."""

    sheets: list[Sheet]
    tasks: Table
    row_below: int | None

    def named(self, kind: str) -> list[Sheet]:
        """Return the other sheets whose names say that they hold this kind of thing, such as "settings"."""
        return [sheet for sheet in self._others() if meaning("sheets", sheet.name) == kind]

    def tables(self, kind: str, anywhere: bool) -> Iterator[Table]:
        """Yield tables, as yet without a body, that may be of this kind: the likeliest first."""
        named = self.named(kind)
        starts = [(sheet, 0) for sheet in named]
        if self.row_below is not None:
            starts.append((self.tasks.sheet, self.row_below))
        if anywhere:
            starts += [(sheet, 0) for sheet in self._beside()]
            starts += [(sheet, 0) for sheet in self._others() if not meaning("sheets", sheet.name)]
        for sheet, start in starts:
            yield from islice(headers_in(sheet, {}, start), _HEADERS_TRIED)

    def link_table(self, findings: Findings) -> Table | None:
        """Return a table that has a link a row, with its ends in the roles "from" and "to"."""
        for table in self.tables("links", anywhere=not has_links(self.tasks)):
            key = next((role for role in ("id", "name") if role in table), "")
            tail = next((role for role in ("from", "predecessors") if role in table), key)
            head = next((role for role in ("to", "successors") if role in table), key)
            if tail and head and tail != head and not has_durations(table):
                rest = {
                    role: table.roles[role]
                    for role in ("link_kind", "lag", "lead", "deleted")
                    if role in table
                }
                if key in (tail, head):  # a list of tasks, of which some may have no link
                    rest["id"] = table.roles[key]
                if "kind" in table:
                    rest.setdefault("link_kind", table.roles["kind"])
                table.roles = {"from": table.roles[tail][:1], "to": table.roles[head][:1], **rest}
                find_body(table, findings)
                return table
        return None

    def _others(self) -> list[Sheet]:
        return [sheet for sheet in self.sheets if sheet is not self.tasks.sheet]

    def _beside(self) -> Iterator[Sheet]:
        """Yield the tasks' sheet with only what stands to their right, and then to their left."""
        sheet, first, end = self.tasks.sheet, min(self.tasks.headings), max(self.tasks.headings) + 1
        if any(any(row[end:]) for row in sheet.rows[:ROWS_SEARCHED]):
            yield replace(
                sheet, rows=[[*[""] * end, *row[end:]] if any(row[end:]) else () for row in sheet.rows]
            )
        if first > 1:
            yield replace(sheet, rows=[row[:first] for row in sheet.rows])


def filled_rows(sheet: Sheet) -> list[tuple[int, dict[int, str]]]:
    """Return each row of a small sheet that holds anything, with its texts by column."""
    return [(r, texts) for r, row in enumerate(sheet.rows) if any(row) and (texts := sheet.texts(r))]

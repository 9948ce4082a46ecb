"""Find the rows that belong to a table, among the blank rows, notes and other tables below its header."""

import re
from itertools import filterfalse, groupby

from pertplan.io.readers.cells.sheet import text_of
from pertplan.io.readers.findings import Findings
from pertplan.io.readers.table.headings import ESTIMATE_ROLES, KEY_ROLES, LINK_ROLES, matches
from pertplan.io.readers.table.table import Table
from pertplan.io.readers.words import is_none, squeeze, words
from pertplan.model.problem import counted

_TELLING_ROLES = (
    *KEY_ROLES,
    "duration",
    *ESTIMATE_ROLES,
    *LINK_ROLES,
    "from",
    "to",
    "capacity",
    "start",
    "finish",
    "work",
)
_LIST_BREAK = re.compile(r"\s*[,;\n]\s*")
_WORD = re.compile(r"[\w.]+?(?=(?:[FS][FS])?(?![\w.]))")
_SENTENCE = re.compile(r"(?:[a-z]+ ){3}[a-z]", re.IGNORECASE)  # no date has four words in a row
_ROWS_WEIGHED = 200
_MANY_ROWS = 200_000
_TEMPLATE_LENGTH = 2_000


def find_body(table: Table, findings: Findings) -> int | None:
    """Set the table's rows. Return the row at which another table starts below it, if one does."""
    first = table.first_row if table.header_row is None else table.header_row + 1
    table.rows = range(first, len(table.sheet.rows))
    if len(table.rows) > _MANY_ROWS:
        # Keep one blank row of each gap, so that a stray cell far below costs nothing.
        rows = table.sheet.rows
        if not all(map(any, rows)):
            table.rows = [r for r in table.rows if any(rows[r]) or any(rows[r - 1])]
    columns = [c for role in _TELLING_ROLES for c in table.roles.get(role, ())]
    columns = (
        columns
        if any(role in table for role in KEY_ROLES) or "from" in table
        else [c for c in table.headings if c not in table.grid]
    )
    _stop_at_template_rows(table, findings)
    filled = list(map(any, zip(*map(table.texts, columns), strict=True)))
    blocks = [list(run) for is_filled, run in groupby(range(len(filled)), filled.__getitem__) if is_filled]
    repeats = _repeated_headers(table, columns)
    kept = list(filterfalse(repeats.__contains__, blocks[0])) if blocks else []
    judge = _Judge(table, columns, kept) if len(blocks) > 1 else None
    next_table = None
    for block in blocks[1:]:
        assert judge
        block = [index for index in block if index not in repeats]
        if (start := judge.start_of_another_table(block, repeats)) is not None:
            next_table = table.rows[start]
            message = f"Another table starts here, so the plan ends at row {table.rows[kept[-1]] + 1}."
            findings.note(
                "table-below", message, "", table.sheet.place(next_table, min(table.sheet.texts(next_table)))
            )
            break
        if block and judge.is_remark(block):
            message = f"What stands here looks like a remark, and is left out ({counted(len(block), 'row')})."
            place = table.sheet.place(table.rows[block[0]], min(table.sheet.texts(table.rows[block[0]])))
            findings.note("rows-skipped", message, "If they are tasks, close the gap above them.", place)
        else:
            kept += block
            judge.accept(block)
    table.keep(kept)
    return next_table


def _stop_at_template_rows(table: Table, findings: Findings) -> None:
    """A template ends in a line such as "Insert new rows above this one", with samples under it."""
    for index, row in enumerate(table.rows[:_TEMPLATE_LENGTH] if table.is_dated else ()):
        opening = next((text for cell in table.sheet.rows[row][:4] if (text := text_of(cell))), "")
        if index and len(opening) > 11 and squeeze(opening[:60]).startswith(tuple(words("template_ends"))):
            if any(char.isdigit() for role in ("start", "finish") for char in table.texts(role)[index]):
                continue  # a task has been typed over it
            if any(any(table.texts(role)[index + 1 :]) for role in ("start", "finish")):
                message = "The rows from here on are the template's own, and are left out."
                findings.note(
                    "rows-skipped", message, "", table.sheet.place(row, min(table.sheet.texts(row)))
                )
            table.keep(range(index))
            return


def _repeated_headers(table: Table, columns: list[int]) -> set[int]:
    """Printed plans repeat the header on each page, or over each phase."""
    if table.header_row is None:
        return set()
    if "start" in table and (
        finish := next((role for role in ("finish", "deadline") if role in table), None)
    ):
        columns = [table.column("start"), table.column(finish)]  # its first cell may name the phase
    repeats: set[int] = set()
    for row in (table.header_row, table.header_row - 1):  # a header may have two rows
        header = [text_of(table.sheet.cell(row, column)) for column in columns] if row >= 0 else [""]
        alike = (
            (index for index, text in enumerate(table.texts(columns[0])) if text == header[0])
            if all(header) or row == table.header_row
            else ()
        )
        repeats.update(
            index for index in alike if [table.texts(column)[index] for column in columns] == header
        )
    return repeats


class _Judge:
    """Decides whether a block of rows, after a blank one, goes on with the plan."""

    def __init__(self, table: Table, columns: list[int], first_block: list[int]) -> None:
        self.table, self.columns = table, columns
        self.keys = [table.texts(role) for role in KEY_ROLES if role in table] or [table.texts(min(columns))]
        self.links = [
            table.texts(column)
            for role in (*LINK_ROLES, "from", "to")
            for column in table.roles.get(role, ())
        ]
        self.durations = table.texts("duration" if "duration" in table else "likely")
        self.names = table.texts("name")
        self.dates = [table.texts(role) for role in ("start", "finish") if role in table]
        self.all_named = "name" in table
        self.any_dated = False
        self.starts: set[tuple[str, str]] = set()
        self.seen: set[str] = set()
        self.mentioned: set[str] = set()
        self.shapes: set[str] = set()
        self.has_tasks = False
        self.accept(first_block)

    def accept(self, block: list[int]) -> None:
        self.seen |= self._keys_in(block)
        self.mentioned |= self._mentions_in(block)
        self.shapes |= {_shape(self.keys[0][index]) for index in block if self._is_full(index)}
        self.all_named = self.all_named and all(self.names[index] for index in block)
        self.starts.update(
            (self.keys[-1][index], column[index]) for column in self.dates[:1] for index in block
        )
        self.any_dated = self.any_dated or any(map(self._is_dated, block))
        self.has_tasks = (
            self.has_tasks
            or self.any_dated
            or any(self.durations[index] or self._mentions_in([index]) for index in block)
        )

    def start_of_another_table(self, block: list[int], repeats: set[int]) -> int | None:
        top = next(
            (index for index in block if len(self.table.sheet.texts(self.table.rows[index])) > 1), None
        )
        if top is None or not self.has_tasks:
            return None
        if top - 1 in repeats:
            # The phases of a tracker may each number their tasks from 1, and share some names.
            keys = [self.keys[-1][index] for index in block] if self.any_dated else [self.keys[0][top]]
            starts = (
                {(self.keys[-1][index], self.dates[0][index]) for index in block} if self.any_dated else set()
            )
            return top - 1 if self.seen.issuperset(keys) and starts <= self.starts else None
        keys = [self.keys[0][index] for index in block if index > top]
        if (
            len(keys) > 1
            and self.keys[0][top] not in self.seen
            and not self.dates
            and sum(key in self.seen for key in keys) > 0.7 * len(keys)
        ):
            return top  # the same tasks again, under other headings
        texts = self.table.sheet.texts(self.table.rows[top])
        texts = {column: text for column, text in texts.items() if column in self.table.headings}
        has_figures = any(text[0].isdigit() for text in texts.values())
        roles = (
            {match.role for match in matches(text, False)} - {*ESTIMATE_ROLES, "other"}
            for text in texts.values()
        )
        named = set() if has_figures else set(map(min, filter(None, roles)))
        return top if len(named) > 1 and not self._mentions_in([top]) & self.seen else None

    def is_remark(self, block: list[int]) -> bool:
        """A block is a remark if nothing ties it to the plan: no link, and no id like the others."""
        full = [index for index in block[:_ROWS_WEIGHED] if self._is_full(index)]
        if not self.has_tasks or "from" in self.table:
            return False
        keys, mentions = self._keys_in(block), self._mentions_in(block)
        if self.any_dated and not (mentions & self.seen or keys & self.mentioned):
            is_ahead = any(map(self._is_dated, range(block[0], min(block[-1] + 6, len(self.names)))))
            has_ids = "id" in self.table and any(
                self.keys[0][index] and _shape(self.keys[0][index]) and self.names[index] for index in full
            )
            is_named = any(self.names[index] for index in block) or not self.all_named
            return not (
                is_ahead
                or has_ids
                or (is_named and any(self.durations[index][:1].isdigit() for index in full))
            )
        # Of lone cells, headings among the ids are dealt with later, and words among the links are a remark.
        if not full:
            return (
                not keys and not mentions & self.seen and all(" " in text for text in self._cells_in(block))
            )
        if mentions & self.seen or mentions & keys or keys & self.mentioned:
            return False
        if self.all_named and not any(self.names[index] for index in block):
            return True
        if "id" in self.table and not any(self.keys[0][index] or self.durations[index] for index in block):
            return True
        timed = [bool(re.match(r"\W?\d(?!\d{3}-\d\d-)", self.durations[index])) for index in full]
        if "" not in self.shapes:  # the ids are codes
            like_ids = any(_shape(self.keys[0][index]) for index in full) or not self.keys[0][full[0]]
            return not (like_ids or self._mentioned_later(keys, block[-1]))
        is_headed = bool(self.durations[full[0]]) and not timed[0] and len(full) > 1
        untimed = not any(timed) and not mentions
        return (is_headed or untimed) and not self._mentioned_later(keys, block[-1])

    def _is_dated(self, index: int) -> bool:
        texts = (column[index] for column in self.dates)
        return any(any(map(str.isdigit, text)) and not _SENTENCE.search(text) for text in texts)

    def _cells_in(self, block: list[int]) -> list[str]:
        return [
            text for column in self.columns for index in block if (text := self.table.texts(column)[index])
        ]

    def _is_full(self, index: int) -> bool:
        return sum(bool(self.table.texts(column)[index]) for column in self.columns) > 1

    def _mentioned_later(self, keys: set[str], after: int) -> bool:
        return bool(keys & self._mentions_in(list(range(after + 1, min(after + 5_000, len(self.durations))))))

    def _keys_in(self, block: list[int]) -> set[str]:
        return {column[index] for column in self.keys for index in block} - {""}

    def _mentions_in(self, block: list[int]) -> set[str]:
        cells = {text for column in self.links for index in block if not is_none(text := column[index])}
        return cells.union(*map(_LIST_BREAK.split, cells), *map(_WORD.findall, cells))


def _shape(key: str) -> str:
    """Return "code" for an id such as 12, B or T-1.3, and "" for words."""
    return "code" if len(key) <= 3 or (" " not in key and any(map(str.isdigit, key))) else ""

"""Cells that a text file has split, because a list or a remark in them was not put in quotes."""

import re

from pertplan.io.readers.cells.sheet import MOST_COLUMNS, text_of
from pertplan.io.readers.findings import Findings
from pertplan.io.readers.table.headings import ESTIMATE_ROLES, KEY_ROLES
from pertplan.io.readers.table.table import Table
from pertplan.io.readers.words import is_none


def rejoin_split_lists(table: Table, findings: Findings) -> set[int]:
    """An id that stands in a duration's place, just after the links, is one more of them. Return such rows."""
    links = table.column("predecessors") if "predecessors" in table else None
    is_before_times = any(
        table.roles.get(role) == [(links or 0) + 1] for role in ("duration", *ESTIMATE_ROLES)
    )
    if not table.sheet.delimiter or links is None or not is_before_times:
        return set()
    ids = {text for text in table.texts("id" if "id" in table else "name") if text[:1].isalpha()}
    shifted = [
        index
        for index, text in enumerate(table.texts(links + 1))
        if text in ids and table.texts(links)[index]
    ]
    columns = (
        {column: list(table.cells(column)) for column in table.headings if column >= links} if shifted else {}
    )
    for index in shifted:
        row = [*map(text_of, table.sheet.rows[table.rows[index]]), ""]
        end = next(column for column in range(links + 1, len(row)) if row[column] not in ids)
        row[links:end] = [", ".join(row[links:end])]
        for column, cells in columns.items():
            cells[index] = row[column] if column < len(row) else ""
    for column, cells in columns.items():
        table.rewrite(column, cells)
    if shifted:
        message = "This list of links is not in quotes, so it has shifted its row. It is read as one cell."
        findings.note("list-rejoined", message, "Put such lists in quotes.", table.place(shifted[0], links))
    return {table.rows[index] for index in shifted}


def add_spilled_links(table: Table) -> None:
    """Take the columns without headings that follow the links."""
    role = "predecessors" if "predecessors" in table else "successors"
    if role not in table:
        return
    column = max(table.roles[role]) + 1
    width = min(MOST_COLUMNS, max(map(len, table.sheet.rows)))
    while column < width and not table.headings.get(column):
        texts = [text for text in filter(None, table.texts(column)) if not is_none(text)]
        ids = _keys(table) if texts else set()
        if not texts or 2 * sum(
            bool({text, re.sub(r" ?[FS][FS].*", "", text)} & ids) for text in texts
        ) < len(texts):
            break
        table.roles[role].append(column)
        table.headings[column] = ""
        column += 1


def check_long_rows(table: Table, rejoined: set[int], findings: Findings) -> None:
    """A row that is longer than the header, and than the other rows, has a cell that was split."""
    if not table.sheet.delimiter or table.header_row is None:
        return
    rows = table.sheet.rows
    lengths = list(map(len, map(rows.__getitem__, table.rows)))
    width = max(len(rows[table.header_row]), min(lengths) if len(lengths) > 2 else 0)
    for index in (
        index for index, length in enumerate(lengths) if length > width and table.rows[index] not in rejoined
    ):
        extra = [c for c in table.sheet.texts(table.rows[index]) if c >= width and c not in table.headings]
        if extra and _runs_on(table, index, width - 1):
            cells = list(table.cells(width - 1))
            cells[index] = table.sheet.delimiter.join(rows[table.rows[index]][width - 1 : max(extra) + 1])
            table.rewrite(width - 1, cells)
        elif extra:
            message = "This row has more cells than the header, so the delimiter may have split one."
            remedy = "Put that cell in quotes, or give the column a heading."
            findings.fault("too-many-cells", message, remedy, table.place(index, extra[0]))


def _runs_on(table: Table, index: int, last: int) -> bool:
    """Say whether the cells too many are only the rest of a remark in the last column."""
    row, unused = table.rows[index], table.unused_columns()
    text = text_of(table.sheet.cell(row, last))
    if last not in unused or " " not in text or not text[:1].isalpha():
        return False
    passive = (*unused, *table.roles.get("owner", ()), *table.roles.get("phase", ()))
    return _keys(table).isdisjoint(text_of(table.sheet.cell(row, column)) for column in passive)


def _keys(table: Table) -> set[str]:
    return {text for key in KEY_ROLES if key in table for text in table.texts(key)} - {""}

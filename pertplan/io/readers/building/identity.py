"""Which column holds the ids: the one that the links refer to."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import islice

from pertplan.io.readers.building.reading import Reading
from pertplan.io.readers.cells.sheet import Broken
from pertplan.io.readers.syntax.links import LinkSyntax
from pertplan.io.readers.table.by_content import trial_syntax
from pertplan.io.readers.table.header import KEPT_PREFIX, KEY_ROLES, has_links
from pertplan.io.readers.table.headings import LINK_ROLES, matches, roles_named
from pertplan.io.readers.table.table import Table
from pertplan.io.readers.words import fold, is_none, means
from pertplan.model.problem import quoted

_ROW_NUMBERS, _SHEET_ROWS = -1, -2  # in place of a column: counted from the header, or as Excel shows them
_CELLS_SAMPLED = 200
_WHOLE_FLOAT = re.compile(r"\d+\.0")


def identify(reading: Reading, link_texts: Iterable[str]) -> int | None:
    """Give the role "id" to a column, or to none if row numbers serve.

    Where the links refer to something other than a plainly headed id column, return that.
    """
    table = reading.table
    headed = table.column("id") if "id" in table else None
    sample = list(islice((text for text in link_texts if not is_none(text)), _CELLS_SAMPLED))
    referred = (
        None if "id" in reading.options.columns and headed is not None else _referred_to(reading, sample)
    )
    if headed is not None and referred in (None, headed):
        return None
    is_id_sure = headed is not None and not reading.is_guess("id")
    if is_id_sure and referred is not None and referred not in table.unused_columns():
        message = f"The links are read as referring to {_called(table, referred)}."
        _note(reading, "link-by-name", message, referred)
        return referred
    column = next(_unique_columns(reading), _ROW_NUMBERS) if referred is None else referred
    is_plain = headed is None and any(table.roles.get(role) == [column] for role in KEY_ROLES)
    if not is_plain:
        reason = "" if referred is None else ", since the links refer to them"
        _note(reading, "id-column", f"The ids are taken from {_called(table, column)}{reason}.", column)
    _take_as_id(table, column)
    return None


def ids_of(reading: Reading) -> list[str]:
    """Return the id of each row. One whose id is blank goes by its name, which may be blank too."""
    table = reading.table
    if "id" not in table:
        return keys_in(table, _SHEET_ROWS if _links_name_rows(table) else _ROW_NUMBERS)
    _refuse_spoilt(reading)
    _refuse_lost_zeros(reading)
    ids = table.texts("id")
    # A program that holds numbers as floats saves 1 as 1.0. Beside a parent column, that is an id as it stands.
    if "parent" not in table and all(map(_WHOLE_FLOAT.fullmatch, filter(None, ids))):
        ids = [text[:-2] for text in ids]
    return [key or name for key, name in zip(ids, table.texts("name"), strict=True)] if "" in ids else ids


def keys_in(table: Table, column: int) -> list[str]:
    if column >= 0:
        return table.texts(column)
    if column == _SHEET_ROWS:
        return [str(row + 1) for row in table.rows]
    # Smartsheet counts from the row under the header, blank rows included.
    above = table.first_row - 1 if table.header_row is None else table.header_row
    return [str(row - above) for row in table.rows]


def _referred_to(reading: Reading, sample: list[str]) -> int | None:
    """Return the first column by which most of the link cells can be read, and else the nearest to that."""
    table, scores = reading.table, dict[int, int]()
    for column in _candidates(reading) if sample else ():
        known = {key: key for key in keys_in(table, column) if key}
        syntax = LinkSyntax(known, trial_syntax(table))
        scores[column] = sum(text in known or syntax.can_read(text) for text in sample)
        is_sure = column == table.roles.get("id", [None])[0] and not reading.is_guess("id")
        if scores[column] * 2 > len(sample) or (is_sure and scores[column]):
            return column
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best is not None and scores[best] and "id" not in table else None


def _candidates(reading: Reading) -> Iterator[int]:
    table = reading.table
    keys = [table.column(role) for role in ("id", "wbs", "name") if role in table]
    yield from _named_by_links(table)
    yield from keys
    yield from (column for column in _unique_columns(reading) if column not in keys)
    # Beside numbered ids, a number that is no id is a mistake, and not a row.
    if "id" not in table or not any(map(str.isdigit, table.texts("id"))):
        yield _ROW_NUMBERS


def _named_by_links(table: Table) -> Iterator[int]:
    """Yield what a heading such as "Unique ID Predecessors" or "Predecessor row" says that its links refer to."""
    words = _link_heading(table)
    inside = [
        c
        for c, heading in table.headings.items()
        if f" {fold(heading)} " in words and roles_named([heading]).intersection(KEY_ROLES)
    ]
    yield from sorted(inside, key=lambda column: -len(table.heading(column)))
    if _links_name_rows(table):
        yield _SHEET_ROWS


def _link_heading(table: Table) -> str:
    return next((f" {fold(table.heading(role))} " for role in LINK_ROLES if role in table), "")


def _links_name_rows(table: Table) -> bool:
    """Rows so named are Excel's, unless one of them would be the header or above it."""
    if table.header_row is None or not any(means(word, "row") for word in _link_heading(table).split()):
        return False
    numbers = re.findall(
        r"(?<![\d+.-])[1-9]\d{0,6}", " ".join(text for role in LINK_ROLES for text in table.texts(role))
    )
    return all(int(number) > table.header_row + 1 for number in numbers)


def _unique_columns(reading: Reading) -> Iterator[int]:
    """Yield the columns that could tell the tasks apart."""
    table, timed = reading.table, reading.timed_rows()
    unknown = [
        column
        for column in table.unused_columns()
        if not table.heading(column).startswith(KEPT_PREFIX)
        and all(match.role in KEY_ROLES for match in matches(table.heading(column)))
    ]
    for column in (*(table.column(role) for role in ("wbs", "name") if role in table), *unknown):
        keys = [key for key, time in zip(table.texts(column), timed, strict=True) if time]
        filled = list(filter(None, keys))
        if len(set(filled)) == len(filled) > 0.6 * len(keys):
            yield column


def _take_as_id(table: Table, column: int) -> None:
    table.roles.pop("id", None)
    if column >= 0:
        table.roles["id"] = [column]
    if table.roles.get("name") == [column]:
        del table.roles["name"]
        described = (
            c for c in table.unused_columns() if any(m.role == "name" for m in matches(table.heading(c)))
        )
        if (name := next(described, None)) is not None:
            table.roles["name"] = [name]


def _refuse_spoilt(reading: Reading) -> None:
    table = reading.table
    if set(map(type, table.cells("id"))) <= {str, int, float}:
        return
    for index, cell in enumerate(table.cells("id")):
        if isinstance(cell, Broken):
            reading.findings.faults([cell.problem()], table.place(index, "id"))
        elif isinstance(cell, date) and not has_links(table):
            message = f"Excel has turned an id such as {cell.month}-{cell.day} into a date."
            remedy = "Format the column as text, and type the ids again."
            reading.findings.fault("became-date", message, remedy, table.place(index, "id"))


def _refuse_lost_zeros(reading: Reading) -> None:
    """After 1.9, a second 1.1 was typed as 1.10. Its links are as doubtful, so reading stops here."""
    table, seen = reading.table, set[float]()
    for index, cell in enumerate(table.cells("id")) if float in set(map(type, table.cells("id"))) else ():
        if isinstance(cell, float) and cell % 1:
            if cell in seen and round(cell // 1 + 0.9, 1) in seen:
                message = f"The id {cell} comes twice: Excel has stored {cell}0 as a number."
                remedy = "Format the columns of ids and links as text, and type those cells again."
                raise reading.findings.refusal("became-number", message, remedy, table.place(index, "id"))
            seen.add(cell)


def _called(table: Table, column: int) -> str:
    rows = {_ROW_NUMBERS: "the row numbers under the header", _SHEET_ROWS: "the sheet's own row numbers"}
    return rows.get(column) or quoted(table.heading(column))


def _note(reading: Reading, code: str, message: str, column: int) -> None:
    place = reading.table.header_place(max(column, min(reading.table.headings)))
    reading.findings.note(code, message, "If that is wrong, give --column id=HEADING.", place)

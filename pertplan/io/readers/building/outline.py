"""Which summary holds each task."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import TypeAlias

from pertplan.io.readers.building.link_list import LinkList
from pertplan.io.readers.building.reading import Fields, Reading
from pertplan.io.readers.cells.sheet import Cell, text_of
from pertplan.io.readers.table.table import Table
from pertplan.io.readers.words import is_none, meaning
from pertplan.model import PlanError, Problem
from pertplan.model.limits import MAX_OUTLINE_DEPTH
from pertplan.model.problem import listed, quoted

Parents: TypeAlias = list[int | None]  # for each row, the row of its summary

_LEVEL = re.compile(r"(\d{1,6})(?:[.,]0+)?(?:[eE]\+?0+)?")
_LEAST_INDENT = 2


def parents_of(reading: Reading, fields: Fields, links: LinkList) -> list[str | None]:
    """Return the id of each row's summary, from the first source that shows an outline."""
    table, ids = reading.table, fields["id"]
    if any(table.texts("parent")):
        return _named(reading, ids)
    rows = _by_level(reading)
    if rows and reading.is_guess("outline_level"):
        rows = _plausible(reading, rows, fields, links, quoted(table.heading("outline_level")))
    elif not rows and any(table.texts("wbs")):
        rows = _plausible(reading, _by_code(table, table.texts("wbs"), fields), fields, links, "")
    elif not rows and "parent" not in table and "parent" not in reading.options.columns:
        guess, source = _guessed(table, fields)
        rows = _plausible(reading, guess, fields, links, source)
    return [None if row is None else ids[row] or None for row in rows] if rows else [None] * len(ids)


def _named(reading: Reading, ids: list[str]) -> list[str | None]:
    table = reading.table
    known = {f"{task}.0": task for task in ids if task.isdigit()}
    for keys in (table.texts("name"), table.texts("wbs")):
        counts = Counter(keys)
        known |= {key: task for key, task in zip(keys, ids, strict=True) if counts[key] == 1}
    known |= zip(ids, ids, strict=True)

    def parent(cell: Cell) -> str | None:
        text = text_of(cell)
        return known.get(text) or (None if is_none(text) else text)

    return table.parse("parent", parent, reading.findings)


def _by_level(reading: Reading) -> Parents:
    table = reading.table
    texts = [text for text in table.texts("outline_level") if text]
    if "wbs" not in table and any(re.fullmatch(r"\d+(\.\d+)*\.[1-9]\d*", text) for text in texts):
        table.roles["wbs"] = table.roles.pop("outline_level")
    elif not any(map(_LEVEL.fullmatch, texts)):
        is_sure = "outline_level" in table and not reading.is_guess("outline_level")
        reading.set_aside("outline_level", why="it holds no whole numbers." if is_sure else "")
    levels = reading.optional("outline_level", _level)
    given = [level for level in levels if level is not None]
    if not given:
        return []
    # A column of indents leaves the outermost rows blank.
    outermost = min(given) if levels[0] is not None else min(0, *given)
    return _nested([outermost if level is None else level for level in levels])


def _level(cell: Cell) -> int:
    text = text_of(cell)
    if found := _LEVEL.fullmatch(text):
        return int(found[1])
    message = f"{quoted(text)} is not an outline level."
    raise PlanError(
        Problem("bad-outline-level", message, "Give 1 for the top, 2 below it, and so on.", text=text)
    )


def _nested(levels: Sequence[int]) -> Parents:
    """A row belongs to the nearest one above it that is less deep."""
    parents: Parents = []
    open_rows: list[int] = []
    for row, level in enumerate(levels):
        while open_rows and levels[open_rows[-1]] >= level:
            open_rows.pop()
        parents.append(open_rows[-1] if open_rows else None)
        open_rows.append(row)
    return parents


def _by_code(table: Table, codes: list[str], fields: Fields) -> Parents:
    """1.2.3 belongs to 1.2, or failing that to 1, which may be written 1.0."""
    if "." not in "".join(codes):
        return []
    codes = [re.sub(r"(?:\.0)*\.?$", "", code) if code.endswith((".0", ".")) else code for code in codes]
    # In P6 the code is that of a folder, which several activities share and none of them is.
    are_folders = len(set(codes) - {""}) < len(codes) - codes.count("")
    kinds = table.texts("kind")
    row_of = {
        code: row
        for row, code in enumerate(codes)
        if not (kinds[row] and meaning("kinds", kinds[row])) and not (are_folders and fields["duration"][row])
    }
    parents: Parents = []
    for code in codes:
        while (code := code[:1_000].rpartition(".")[0]) and code not in row_of:
            pass
        parents.append(row_of[code] if code else None)
    return parents


def _guessed(table: Table, fields: Fields) -> tuple[Parents, str]:
    if _has_outline(rows := _by_code(table, fields["id"], fields)):
        return rows, "the dots in the ids"
    if table.sheet.levels and _has_outline(
        rows := _nested([table.sheet.levels.get(r, 0) for r in table.rows])
    ):
        return rows, "the row groups"
    for role in ("name", "id"):
        if role not in table or table.cells(role) == table.texts(role):
            continue
        # A number or a blank shows no indent, even where its whole column has one.
        indents = [
            len(cell) - len(cell.lstrip()) if isinstance(cell, str) and cell.strip() else None
            for cell in table.cells(role)
        ]
        least = min((indent for indent in indents if indent is not None), default=0)
        levels = [0 if indent is None else (indent - least) // _LEAST_INDENT for indent in indents]
        if sum(map(bool, levels)) > 1:  # one alone is a slip of the space bar
            return _nested(levels), f"the indents of the {role}s"
    return [], ""


def _has_outline(parents: Parents) -> bool:
    return parents.count(None) < len(parents)


def _plausible(
    reading: Reading, parents: Parents, fields: Fields, links: LinkList, guessed_from: str
) -> Parents:
    """A summary's own duration does not count, so a row that has one must be a likely summary to be taken for one.

    It is not if it is linked to a row inside it. In a guessed outline, nor is it if it is shorter than such a row.
    """
    ids = fields["id"]
    lengths = (
        [
            duration or (estimate.mean if estimate else 0)
            for duration, estimate in zip(fields["duration"], fields["estimate"], strict=True)
        ]
        if parents
        else []
    )
    timed = {row for row in parents if row is not None and lengths[row]}
    if not timed:
        return parents
    row_of = {task: row for row, task in enumerate(ids)}
    tasks = set()
    for pair in zip(map(row_of.__getitem__, links.tails), map(row_of.__getitem__, links.heads), strict=True):
        for outer, inner in (pair, pair[::-1]):
            if outer in timed and outer in _ancestors(parents, inner):
                tasks.add(outer)
    if guessed_from:
        tasks |= {p for row, p in enumerate(parents) if p is not None and 0 < lengths[p] < lengths[row]}
    for rows, verdict in (
        (tasks, "are read as tasks of their own, since their links or durations are not those of summaries"),
        (
            timed - tasks if guessed_from else set(),
            f"are read as summaries, from {guessed_from}, so their own durations do not count",
        ),
    ):
        if rows:
            message = f"These rows {verdict}: {listed((quoted(ids[row]) for row in sorted(rows)), 5)}."
            place = reading.table.place(min(rows), "duration" if "duration" in reading.table else "likely")
            reading.findings.note(
                "outline-guessed",
                message,
                'To be sure, add a "Parent" column; or give --column parent= for no outline.',
                place,
            )
    return [
        next((p for p in _ancestors(parents, row) if p not in tasks), None) for row in range(len(parents))
    ]


def _ancestors(parents: Parents, row: int) -> list[int]:
    found: list[int] = []
    while (parent := parents[row]) is not None and len(found) <= MAX_OUTLINE_DEPTH:
        found.append(row := parent)
    return found

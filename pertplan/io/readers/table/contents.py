"""What a column holds, whatever its heading says."""

import re
from collections.abc import Callable
from datetime import date
from functools import lru_cache
from itertools import groupby, islice

from pertplan.io.readers.cells.sheet import Broken, Cell, text_of
from pertplan.io.readers.findings import Findings
from pertplan.io.readers.syntax.dates import DateSyntax
from pertplan.io.readers.syntax.day_ranges import ends_of
from pertplan.io.readers.syntax.durations import DurationSyntax
from pertplan.io.readers.syntax.links import LinkSyntax, in_brackets
from pertplan.io.readers.syntax.numbers import plain_text
from pertplan.io.readers.table.named_periods import days_of_period
from pertplan.io.readers.table.table import Table
from pertplan.io.readers.words import fold, is_none, meaning
from pertplan.model import PlanError
from pertplan.model.units import Units

CELLS_SAMPLED = 200

_PERIOD = re.compile(r"(?:([^\W\d_]+)\.? ?)?(\d{1,4}(?:[.,]\d+)?)")
_PERIODS = re.compile(r"([^\W\d_]+)\.? ?(\d{1,4}) ?[-~] ?(?:[^\W\d_]+\.? ?)?(\d{1,4})")
_SHORTEST_GRID = 4
_ANY_LEAP_YEAR = 2000


def trial_syntax(table: Table) -> DurationSyntax:
    """Return a reader of durations whose notes and faults go nowhere."""
    return DurationSyntax(Units(), "days", ".", table.languages, Findings("", patient=True))


def sample_of(table: Table, column: int) -> list[Cell]:
    """Return some of a column's cells, from all the way down. Blanks and dashes are left out, but not 0."""
    cells = table.cells(column)
    spread = [cell for cell in cells[:: 1 + len(cells) // CELLS_SAMPLED] if cell != ""]
    if len(spread) < CELLS_SAMPLED / 4:
        spread = list(islice((cell for cell in cells if cell != ""), CELLS_SAMPLED))
    return [cell for cell in spread if (text := text_of(cell)) == "0" or not is_none(text)]


def share_of(table: Table, column: int, fits: Callable[[Cell], object]) -> float:
    """Return the share of a column's values that fit. An error cell is no value."""
    cells = [cell for cell in sample_of(table, column) if not isinstance(cell, Broken)]
    return sum(bool(fits(cell)) for cell in cells) / len(cells) if cells else 0.0


def filled_share(table: Table, column: int) -> float:
    cells = table.cells(column)
    return 1 - cells.count("") / len(cells) if cells else 0.0


def holds_durations(table: Table, column: int) -> bool:
    return share_of(table, column, trial_syntax(table).is_duration) > 0.6


def holds_dates(table: Table, column: int, is_headed: bool = True) -> bool:
    """Only a heading makes dates of Excel's serial numbers, or of text such as 3/8 that has no year."""
    return share_of(table, column, lambda cell: is_date(cell, is_headed)) >= (0.5 if is_headed else 0.8)


def is_date(cell: Cell, is_headed: bool = False) -> bool:
    if isinstance(cell, date):
        return cell.year > 1900
    text = text_of(cell)
    if is_headed and days_of_period(text):
        return True
    return (is_headed or not re.fullmatch(r"[\d.]{,7}", text)) and _is_date(text, is_headed)


def holds_ranges(table: Table, column: int) -> bool:
    """Say whether a column gives both ends in one cell, as in "1 - 5 March" or "Week 3-4"."""
    return share_of(table, column, lambda cell: len(ends_in(cell)) > 1) > 0.5


def ends_in(cell: Cell) -> list[Cell]:
    if not isinstance(cell, str) or not any(map(str.isdigit, cell)):
        return [cell]
    if (found := _PERIODS.fullmatch(text := plain_text(cell))) and meaning("units", found[1]):
        return [f"{found[1]} {found[2]}", f"{found[1]} {found[3]}"]
    return (
        [*ends_of(text)]
        if len(re.findall(r"\d+", text)) > 1 and not re.fullmatch(r"\d+ ?- ?\d+( \D{1,2}| ?[dw]\w+)?", text)
        else [cell]
    )


def cells_of_end(table: Table, role: str) -> list[Cell]:
    """Return the Start or the Finish of each row, from a column of its own or from one of ranges."""
    cells, end = table.cells(role), -(role == "finish")
    if table.roles.get("start") == table.roles.get("finish"):
        cells = [ends_in(cell)[end] for cell in cells]
    named = {
        cell: days[end] for cell in set(cells) if isinstance(cell, str) and (days := days_of_period(cell))
    }
    return [named.get(cell, cell) for cell in cells] if named else cells


def period_in(cell: Cell) -> tuple[float, str | None] | None:
    """Read "3" or "Week 3" as the number of a period, with its unit if it has one."""
    found = None if isinstance(cell, bool) else _PERIOD.fullmatch(text_of(cell))
    unit = meaning("units", found[1]) if found and found[1] else None
    return (float(found[2].replace(",", ".")), unit) if found and (unit or not found[1]) else None


def holds_periods(table: Table, column: int) -> bool:
    return share_of(table, column, lambda cell: period_in(ends_in(cell)[0])) > 0.8


def counts_rows(table: Table, column: int) -> bool:
    """Say whether a column only numbers the rows, as the index of a DataFrame does."""
    numbers = [period_in(cell) for cell in table.cells(column)[:CELLS_SAMPLED]]
    return (
        len(numbers) > 2
        and len({one and one[0] - index for index, one in enumerate(numbers)} - {None}) == 1
        and all(numbers)
    )


def holds_words(table: Table, column: int) -> bool:
    def is_words(cell: Cell) -> bool:
        return isinstance(cell, str) and sum(map(str.isalpha, cell)) > 1 and not _is_date(cell, False)

    return share_of(table, column, is_words) > 0.7


def resolving_share(texts: list[str], keys: list[str], table: Table) -> float:
    """Return the share of some cells of links that can be read if these are the tasks' ids."""
    named = {part for text in texts for part in text.replace(", ", ",").split(",")}
    if texts and "" not in named and "," not in "".join(keys) and len(named.intersection(keys)) == len(named):
        return 1.0  # plain lists of ids, which a long plan should not have to index all its tasks for
    known = dict(zip(keys, keys, strict=True))
    known.pop("", None)
    syntax = LinkSyntax(in_brackets(known) | known, trial_syntax(table), column=texts)
    return sum(text in known or syntax.can_read(text) for text in texts) / len(texts) if texts else 0.0


def grid_columns(headings: dict[int, str]) -> set[int]:
    """Return the columns of a Gantt chart's days, weeks or months: a run of headings that each name one."""
    runs = (list(run) for is_day, run in groupby(headings, lambda c: _names_a_day(headings[c])) if is_day)
    first = next(
        (run[0] for run in runs if sum(bool(headings[c]) for c in run) >= _SHORTEST_GRID and run[0] > 1), None
    )
    if first is None:
        return set()
    first = next(column for column in headings if column >= first and headings[column])
    last = max(column for column, heading in headings.items() if heading and _names_a_day(heading))
    return {column for column in headings if first <= column <= last and _names_a_day(headings[column])}


def _names_a_day(heading: str) -> bool:
    word = fold(heading).partition(" ")[0]
    return (
        heading in ("", *"MTWRFSLJVDXQ")
        or bool(period_in(heading) or meaning("months", word) or meaning("weekdays", word))
        or _is_date(heading, True)
    )


@lru_cache(maxsize=2_000)
def _is_date(text: str, may_lack_year: bool) -> bool:
    if len(text) > 60 or not any(map(str.isdigit, text)) or re.fullmatch(r"\d{1,4}([.,]\d)?", text):
        return False
    for day_first in (True, False):
        try:
            DateSyntax(day_first, year=_ANY_LEAP_YEAR if may_lack_year else None).day(text)
        except PlanError:
            continue
        return True
    return False

"""Results as text: a table for people, or CSV or JSON for programs."""

import json
import os
import re
import shutil
import sys
from collections.abc import Collection, Sequence
from datetime import datetime
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

from pertplan.analysis.progress_bar import write_result
from pertplan.analysis.result import Columns, Result, cell_text, columns_of
from pertplan.io.writers.text import csv_text
from pertplan.model.constraint import finish_day
from pertplan.model.problem import printable
from pertplan.report.headings import heading_text

if TYPE_CHECKING:
    from pertplan.report.fitting import Column

_NARROWEST = 20
_MOMENTS_A_DAY = 3
_FINISHES = re.compile(r"finish|(^|_)(end|until|to|deadline)(_|$)|^date$")


def result_csv(result: Result) -> str:
    columns = columns_of(result)
    text = csv_text([list(columns), *zip(*columns.values(), strict=True)])
    return printable(text) if sys.stdout.isatty() else text


def result_json(result: Result) -> str:
    """Anything but ASCII is escaped, which keeps control characters away from the terminal too."""
    return json.dumps(result.to_dict(), indent=2, default=lambda value: value.isoformat()) + "\n"


def terminal_width() -> int:
    """A pipe or a file has no edge, so nothing is wrapped for it unless COLUMNS asks."""
    asked = os.environ.get("COLUMNS", "")
    if sys.stdout.isatty() or (asked.isdecimal() and int(asked)):
        return max(_NARROWEST, shutil.get_terminal_size().columns)
    return sys.maxsize


def print_text(text: str, style: str = "") -> None:
    """Print sentences, wrapped to the terminal."""
    from pertplan.report.fitting import wrapped

    room = terminal_width()
    lines = [
        part for line in printable(text).expandtabs().split("\n") for part in wrapped(line, room, hang=2)
    ]
    write_result(_styled("\n".join(lines), style) + "\n")


def print_table(columns: Columns, styles: Sequence[str] = (), drawings: Collection[str] = ()) -> None:
    """Print a table that fits the terminal, with a rich style for each row.

    As room runs out, dates lose their time of day, text wraps, prose goes under its row, and the last
    columns go into further blocks. It is laid out here because a rich table takes a millisecond a row.
    """
    from pertplan.report.fitting import GAP, Column, arranged

    def as_text(name: str, values: Sequence[Any]) -> Column:
        cells = [printable(cell_text(value)).replace("\n", " ").replace("\t", " ") for value in values]
        numeric = _is_numeric(values)
        heading = printable(" ".join(heading_text(name).split()))
        return Column(heading, cells, numeric, elastic=not numeric and name not in drawings)

    texts, room = [as_text(name, values) for name, values in columns.items()], terminal_width()
    if not texts or not texts[0].cells:
        return
    if sum(column.width + GAP for column in texts) - GAP > room:
        texts = [
            as_text(name, days) if (days := _as_days(name, values)) else column
            for column, (name, values) in zip(texts, columns.items(), strict=True)
        ]
    blocks, under = arranged(texts, room)
    if len(blocks) > 1:  # a drawing only repeats the figures, so it is not worth a block
        named = zip(columns, texts, strict=True)
        blocks, under = arranged([text for name, text in named if name not in drawings], room)
    for block in blocks:
        _print_block(block, under if block is blocks[0] else [], styles, room)


def _print_block(block: "list[Column]", under: "list[Column]", styles: Sequence[str], room: int) -> None:
    from rich.cells import cell_len

    from pertplan.report.fitting import GAP, widths_of, wrapped

    widths, numeric = widths_of(block, room), [column.numeric for column in block]

    def lines(cells: Sequence[str]) -> str:
        rows = zip_longest(*map(wrapped, cells, widths), fillvalue="")
        return "\n".join((" " * GAP).join(map(padded, row, widths, numeric)).rstrip() for row in rows)

    def padded(cell: str, width: int, to_right: bool) -> str:
        padding = " " * (width - cell_len(cell))
        return padding + cell if to_right else cell + padding

    headings = _styled(lines([column.heading for column in block]), "bold")
    out = ["", headings, lines(["─" * width for width in widths])]
    for n, row in enumerate(zip(*(column.cells for column in block), strict=True)):
        out.append(_styled(lines(row), styles[n] if styles else ""))
        for column in under:
            if column.cells[n]:
                out += wrapped(f"    {column.heading}: {column.cells[n]}", room, hang=2)
    write_result("\n".join([*out, ""]))


def _as_days(name: str, values: Sequence[Any]) -> list[Any]:
    """Return a column of moments as days, or nothing if it has none or only the hours tell them apart."""
    moments = {value for value in values if isinstance(value, datetime)}
    if not moments or len(moments) > _MOMENTS_A_DAY * len({moment.date() for moment in moments}):
        return []
    day = finish_day if _FINISHES.search(name) else datetime.date
    return [day(value) if isinstance(value, datetime) else value for value in values]


def _is_numeric(values: Sequence[Any]) -> bool:
    return all(
        value is None or (isinstance(value, int | float) and not isinstance(value, bool)) for value in values
    )


def _styled(text: str, style: str) -> str:
    if not style or not sys.stdout.isatty() or os.environ.get("NO_COLOR"):
        return text
    from rich.style import Style

    return Style.parse(style).render(text)

"""Results as text: a table for people, or CSV or JSON for programs."""

import json
import os
import shutil
import sys
import textwrap
from collections.abc import Collection, Sequence
from typing import Any

from pertplan.analysis.result import Columns, Result, cell_text, columns_of
from pertplan.io.writers.text import csv_text
from pertplan.model.problem import printable
from pertplan.report.headings import heading_text

_GAP = 2
_NARROWEST = 16


def result_csv(result: Result) -> str:
    columns = columns_of(result)
    text = csv_text([list(columns), *zip(*columns.values(), strict=True)])
    return printable(text) if sys.stdout.isatty() else text


def result_json(result: Result) -> str:
    """Anything but ASCII is escaped, which keeps control characters away from the terminal too."""
    return json.dumps(result.to_dict(), indent=2, default=lambda value: value.isoformat()) + "\n"


def terminal_width() -> int:
    """A pipe or a file has no edge, so nothing is wrapped for it."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize


def print_text(text: str, style: str = "") -> None:
    """Print sentences, wrapped to the terminal."""
    lines = [
        textwrap.fill(line, terminal_width(), subsequent_indent="  ") for line in printable(text).split("\n")
    ]
    sys.stdout.write(_styled("\n".join(lines), style) + "\n")


def print_table(columns: Columns, styles: Sequence[str] = (), unwrapped: Collection[str] = ()) -> None:
    """Print a table, with a rich style for each row. Long text wraps, so that the table fits the terminal.

    It is laid out here because a rich table takes a millisecond a row.
    """
    from rich.cells import cell_len

    texts = [
        [printable(cell_text(value)).replace("\n", " ").replace("\t", " ") for value in values]
        for values in columns.values()
    ]
    if not texts or not texts[0]:
        return
    numeric = [_is_numeric(values) for values in columns.values()]
    headings = [printable(" ".join(heading_text(name).split())) for name in columns]
    widths = [
        max(map(cell_len, [*cells, *heading.split()])) for cells, heading in zip(texts, headings, strict=True)
    ]
    elastic = [c for c, name in enumerate(columns) if not numeric[c] and name not in unwrapped]
    while (excess := sum(widths) + _GAP * (len(widths) - 1) - terminal_width()) > 0 and elastic:
        widest = max(elastic, key=widths.__getitem__)
        if widths[widest] <= _NARROWEST:
            break
        widths[widest] -= max(1, min(excess, (widths[widest] - _NARROWEST) // 4))

    def lines(cells: Sequence[str]) -> str:
        pieces = [
            [cell] if cell_len(cell) <= width else _wrapped(cell, width, cell_len(cell))
            for cell, width in zip(cells, widths, strict=True)
        ]
        rows = (
            [piece[n] if n < len(piece) else "" for piece in pieces] for n in range(max(map(len, pieces)))
        )
        return "\n".join((" " * _GAP).join(map(padded, row, widths, numeric)).rstrip() for row in rows)

    def padded(cell: str, width: int, to_right: bool) -> str:
        padding = " " * (width - cell_len(cell))
        return padding + cell if to_right else cell + padding

    body = [
        _styled(lines(row), styles[n] if styles else "") for n, row in enumerate(zip(*texts, strict=True))
    ]
    sys.stdout.write(
        "\n".join(["", _styled(lines(headings), "bold"), lines(["─" * width for width in widths]), *body, ""])
    )


def _wrapped(cell: str, width: int, shown_width: int) -> list[str]:
    indent = " " * (len(cell) - len(cell.lstrip()))
    return textwrap.wrap(
        cell, max(len(indent) + 1, width * len(cell) // shown_width), subsequent_indent=indent
    ) or [""]


def _is_numeric(values: Sequence[Any]) -> bool:
    return all(
        value is None or (isinstance(value, int | float) and not isinstance(value, bool)) for value in values
    )


def _styled(text: str, style: str) -> str:
    if not style or not sys.stdout.isatty() or os.environ.get("NO_COLOR"):
        return text
    from rich.style import Style

    return Style.parse(style).render(text)

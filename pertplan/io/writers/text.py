"""Rows as CSV."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from pertplan.io.readers.cells.sheet import text_of
from pertplan.io.readers.cells.text import FORMULA_LIKE
from pertplan.io.writers.link_cells import number_cell
from pertplan.model import Plan


def plan_csv(plan: Plan) -> bytes:
    """Write the plan's sheets one under another. The byte-order mark tells Excel that it is UTF-8."""
    from pertplan.io.writers.layout import plan_sheets

    sheets = plan_sheets(plan, versioned=False)
    rows = sheets.pop("Plan")
    for name, more in sheets.items():
        rows += [(), (f"[pertplan: {name}]",), *more]
    return csv_text(rows, "\r\n").encode("utf-8-sig", "replace")


def csv_text(rows: Iterable[Sequence[Any]], line_end: str = "\n") -> str:
    """Join rows as CSV in which no text can run as a formula."""
    stream = io.StringIO()
    csv.writer(stream, lineterminator=line_end).writerows([_cell(value) for value in row] for row in rows)
    return stream.getvalue()


def _cell(value: Any) -> str:
    if isinstance(value, float):
        # 1.125 could be taken for thousands, and 1.1250 cannot.
        return re.sub(r"^(-?[1-9]\d{0,2}\.\d{3})$", r"\g<1>0", number_cell(value))
    if isinstance(value, tuple):
        value = " → ".join(value)
    if isinstance(value, str):
        return f"'{value}" if value != "-" and FORMULA_LIKE.match(value) else value
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds" if value.second else "minutes")
    return "" if value is None else text_of(value)

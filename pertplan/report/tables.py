"""Results as the tables of a report: headings with their units, and numbers set alike down a column."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

from pertplan.analysis.result import Columns, Result, cell_text, columns_of
from pertplan.model.constraint import finish_day
from pertplan.report.headings import heading_text

_IN_TIME = frozenset(
    {
        *("length", "slack", "duration", "drag", "idle", "variance", "change", "gap_before"),
        *("length_with_slips", "sampling_error", "classic_pert", "start_moved", "finish_moved"),
        *("float_before", "float_after"),
    }
)
_SHARES = ("criticality", "share_of_runs")
_AMOUNTS_IN_WORDS = (
    "keep_the_date",
    "which_costs",
    "one_at_a_time_costs",
    "one_fewer_costs",
    "one_more_gains",
)
_HEADINGS = {"percent": "Chance (%)", "percent_complete": "Done (%)", "criticality": "Critical in"}


class Column(NamedTuple):
    """`decimals` is None unless the column holds numbers. A share is shown as a percentage."""

    heading: str
    values: Sequence[Any]
    is_right_aligned: bool
    decimals: int | None
    is_share: bool

    def text(self, value: Any) -> str:
        if self.decimals is not None and isinstance(value, int | float):
            return f"{value:,.{self.decimals}{'%' if self.is_share else 'f'}}"
        return cell_text(value)


ReportTable = dict[str, Column]


def table_of(
    source: Result | Columns, unit: str, most: int | None = None, only: Sequence[str] = ()
) -> ReportTable:
    """Take the first `most` rows, of the columns named in `only` or else of all. Empty columns are left out."""
    columns = columns_of(source) if isinstance(source, Result) else source
    shown = {name: columns[name][:most] for name in only or columns if name in columns}
    return {
        name: _column(name, values, unit)
        for name, values in shown.items()
        if any(value not in ("", None) for value in values)
    }


def row_count(table: ReportTable) -> int:
    return max((len(column.values) for column in table.values()), default=0)


def _column(name: str, values: Sequence[Any], unit: str) -> Column:
    heading = _HEADINGS.get(name) or heading_text(name.replace("per_unit", f"per {unit.removesuffix('s')}"))
    if unit not in ("hours", "minutes"):
        day_of = finish_day if "finish" in name else datetime.date
        values = [day_of(value) if isinstance(value, datetime) else value for value in values]
    numbers = [value for value in values if isinstance(value, int | float) and not isinstance(value, bool)]
    if not numbers:
        cells = [cell_text(value) if isinstance(value, tuple | bool) else value for value in values]
        is_right = name in _AMOUNTS_IN_WORDS or any(isinstance(value, date) for value in values)
        return Column(heading, cells, is_right, None, False)
    is_share = name in _SHARES
    decimals = 1 if is_share else _decimals(numbers)
    return Column(f"{heading} ({unit})" if name in _IN_TIME else heading, values, True, decimals, is_share)


def _decimals(numbers: Sequence[float]) -> int:
    """Return as few as show every number, and fewer where the numbers are large."""
    largest = max(map(abs, numbers))
    most = 0 if largest >= 1_000 else 1 if largest >= 30 else 2
    return next((n for n in range(most) if all(round(value, n) == value for value in numbers)), most)

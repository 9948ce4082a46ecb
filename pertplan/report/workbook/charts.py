"""Excel's own charts, beside the table that they draw."""

from math import ceil, floor
from typing import Any

from openpyxl.chart import BarChart, Reference, ScatterChart, Series
from openpyxl.utils import get_column_letter

from pertplan.analysis.result import Columns
from pertplan.report.headings import heading_text

_COLOURS = ("4C78A8", "C23B30", "3B8A5A", "B7791F", "1F2933", "9AA3AE", "7B5EA7", "2C9AA0")
_DASHES = ("solid", "dash", "sysDot", "dashDot")


def add_curve(
    sheet: Any, columns: Columns, across: str, lines: list[str], title: str, markers: bool = True
) -> None:
    chart: Any = ScatterChart()
    for number, name in enumerate(lines):
        series = Series(
            _cells(sheet, columns, name, first=1), _cells(sheet, columns, across), title_from_data=True
        )
        series.smooth, series.marker.symbol = False, "circle" if markers else "none"
        line = series.graphicalProperties.line
        line.solidFill, line.dashStyle, line.width = _COLOURS[number], _DASHES[number % len(_DASHES)], 19_000
        chart.series.append(series)
    chart.x_axis.title = heading_text(across)
    chart.x_axis.scaling.min, chart.x_axis.scaling.max = (
        floor(min(columns[across])),
        max(ceil(max(columns[across])), floor(min(columns[across])) + 1),
    )
    chart.y_axis.title = heading_text(lines[0]) if markers else None
    _place(sheet, chart, columns, title, has_legend=not markers)


def add_bars(
    sheet: Any, columns: Columns, labels: str, values: str, title: str, top: int | None = None
) -> None:
    """Draw upright bars of a whole table, or lying bars of its `top` rows."""
    chart: Any = BarChart(barDir="bar" if top else "col", gapWidth=30)
    chart.add_data(_cells(sheet, columns, values, first=1, most=top), titles_from_data=True)
    chart.set_categories(_cells(sheet, columns, labels, most=top))
    chart.series[0].graphicalProperties.solidFill = _COLOURS[0]
    chart.x_axis.scaling.orientation = "maxMin" if top else "minMax"
    _place(sheet, chart, columns, title, has_legend=False)


def _cells(sheet: Any, columns: Columns, name: str, first: int = 2, most: int | None = None) -> Reference:
    return Reference(
        sheet, min_col=list(columns).index(name) + 1, min_row=first, max_row=len(columns[name][:most]) + 1
    )


def _place(sheet: Any, chart: Any, columns: Columns, title: str, has_legend: bool) -> None:
    chart.title, chart.width, chart.height = title, 18, 10
    chart.title.overlay = False
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete = False  # openpyxl hides both unless told
        if axis.title:
            axis.title.overlay = False
    if not has_legend:
        chart.legend = None
    sheet.add_chart(chart, f"{get_column_letter(len(columns) + 2)}2")

"""Excel's own charts, each of a table on its sheet. `titles` are those of the chart and its two axes."""

from collections.abc import Sequence
from datetime import date
from math import ceil, floor
from typing import Any

from openpyxl.chart import BarChart, Reference, ScatterChart, Series
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties
from openpyxl.utils.datetime import to_excel

from pertplan.report.tables import row_count
from pertplan.report.workbook.topic_sheet import Placed

Titles = tuple[str, str, str]

# Each differs from the others in lightness or in shape too, for a printer with no colour.
_LOOKS = (("4C78A8", "circle"), ("F0B955", "diamond"), ("B3261E", "square"))
_MOST_BARS = 10


def curve_chart(placed: Placed, across: str, up: Sequence[str], titles: Titles) -> Any:
    """Draw the first column of `up` as a curve, and the others as marks."""
    chart: Any = ScatterChart()
    for name, (colour, symbol) in zip(up, _LOOKS, strict=False):
        series = _series(placed, name, Series(_cells(placed, name), _cells(placed, across)))
        series.smooth, series.marker.symbol, series.marker.size = False, symbol, 10 if chart.series else 5
        series.marker.graphicalProperties = GraphicalProperties(solidFill=colour)
        series.graphicalProperties.line.solidFill, series.graphicalProperties.line.width = colour, 19_000
        chart.series.append(series)
    values = placed.table[across].values
    if isinstance(values[0], date):
        values, chart.x_axis.number_format = list(map(to_excel, values)), "d mmm yy"
    low, high = floor(min(values)), ceil(max(values))
    chart.x_axis.majorUnit = step = max(1, ceil((high - low) / 5))
    chart.x_axis.scaling.min, chart.x_axis.scaling.max = low, low + step * max(1, ceil((high - low) / step))
    return _finished(chart, titles)


def bar_chart(placed: Placed, labels: str, lengths: Sequence[str], titles: Titles) -> Any:
    """Draw the table's first rows, with a bar for each column of `lengths`."""
    chart: Any = BarChart(barDir="bar", gapWidth=40)
    for name, (colour, _) in zip(lengths, _LOOKS, strict=False):
        chart.series.append(series := _series(placed, name, Series(_cells(placed, name, _MOST_BARS))))
        series.graphicalProperties.solidFill, series.invertIfNegative = colour, False
    chart.set_categories(_cells(placed, labels, _MOST_BARS))
    chart.x_axis.scaling.orientation, chart.y_axis.crosses = "maxMin", "max"
    chart.x_axis.tickLblPos, chart.x_axis.tickLblSkip = "low", 1
    values = [value or 0 for name in lengths for value in placed.table[name].values[:_MOST_BARS]]
    chart.y_axis.scaling.min = 0 if min(values) >= 0 else None
    if max(values) <= 10 and all(placed.table[name].decimals == 0 for name in lengths):
        chart.y_axis.majorUnit = 1
    return _finished(chart, titles)


def _cells(placed: Placed, name: str, most: int | None = None) -> Reference:
    rows, top = row_count(placed.table), placed.header_row
    return Reference(
        placed.sheet,
        min_col=placed.first_columns[name],
        min_row=top + 1,
        max_row=top + min(rows, most or rows),
    )


def _series(placed: Placed, name: str, series: Any) -> Any:
    series.tx = SeriesLabel(v=placed.table[name].heading)
    return series


def _finished(chart: Any, titles: Titles) -> Any:
    chart.title, chart.x_axis.title, chart.y_axis.title = (title or None for title in titles)
    for part, size in ((chart, 1_200), (chart.x_axis, 1_000), (chart.y_axis, 1_000)):
        if part.title:
            part.title.overlay = False
            part.title.tx.rich.p[0].r[0].rPr = CharacterProperties(sz=size, b=part is chart)
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete = False  # openpyxl hides both unless told
        if axis.majorGridlines:
            axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="DDE1E6"))
    chart.legend.position, chart.roundedCorners, chart.varyColors = "b", False, False
    if len(chart.series) == 1:
        chart.legend = None
    return chart

"""Planned value, earned value and actual cost over time."""

from pertplan.analysis.earned_value import EarnedValue
from pertplan.analysis.result import columns_of
from pertplan.plot.style import BLUE, GREY, RED, Figure, figure


def earned_value(found: EarnedValue) -> Figure:
    """Draw the baseline's S-curve, and on it what was earned and spent at each update."""
    planned, history = columns_of(found.planned_curve), columns_of(found.history)
    line = {
        "name": "Planned",
        "x": planned["date"],
        "y": planned["planned"],
        "line": {"color": GREY, "width": 3},
    }
    traces = [line | {"type": "scatter", "mode": "lines"}]
    for name, column, colour, symbol in (
        ("Earned", "earned", BLUE, "circle"),
        ("Spent", "actual", RED, "square"),
    ):
        if column == "earned" or found.cpi:
            traces.append(
                {
                    "type": "scatter",
                    "mode": "lines+markers",
                    "name": name,
                    "x": [planned["date"][0], *history["status_date"]],
                    "y": [0, *history[column]],
                    "line": {"color": colour, "dash": "solid" if column == "earned" else "dash"},
                    "marker": {"symbol": symbol, "size": 8},
                }
            )
    unit = "cost" if found.weighed_by == "cost" else f"{found.plan.unit} of work"
    return figure(
        "Work planned, earned and paid for" if found.cpi else "Work planned and earned",
        traces,
        xaxis={"type": "date", "title": {"text": "Date"}},
        yaxis={"title": {"text": f"Value so far ({unit})"}},
    )

"""Resource load over time."""

from typing import Any

from pertplan.analysis.load import Load
from pertplan.plot.style import BLUE, RED, Figure, TimeAxis, figure, label

_MOST_RESOURCES = 8


def resource_load(found: Load) -> Figure:
    """Draw a strip for each of the eight resources that are most overloaded, with its capacity as a dashed line."""
    capacities, axis = found.plan.resources, TimeAxis(found.plan)
    names = sorted(
        found.units, key=lambda name: -max(found.units[name]) / (capacities.get(name) or float("inf"))
    )[:_MOST_RESOURCES]
    times = list(found.dates or found.times)
    traces, layout = [], dict[str, Any]()
    for number, name in enumerate(names):
        strip = {"type": "scatter", "mode": "lines", "yaxis": f"y{number + 1}", "showlegend": not number}
        line = {"shape": "hv", "color": BLUE, "width": 1}
        traces.append(
            strip | {"name": "In use", "x": times, "y": found.units[name], "fill": "tozeroy", "line": line}
        )
        if any(found.capacity_of(name)):
            traces.append(
                strip
                | {
                    "name": "Capacity",
                    "x": times,
                    "y": found.capacity_of(name),
                    "line": {"shape": "hv", "color": RED, "dash": "dash"},
                }
            )
        top = 1 - number / len(names)
        layout[f"yaxis{number + 1}"] = {
            "domain": [max(0, top - 1 / len(names)), top - 0.28 / len(names)],
            "rangemode": "tozero",
            "nticks": 4,
        }
        title = {
            "text": label(name),
            "xref": "paper",
            "yref": "paper",
            "x": 0,
            "y": top - 0.28 / len(names),
            "yanchor": "bottom",
            "showarrow": False,
        }
        layout.setdefault("annotations", []).append(title)
    return figure(
        "Units of each resource in use" + ", against its capacity" * (len(traces) > len(names)),
        traces,
        100 + 100 * len(names),
        xaxis=axis.layout | {"anchor": f"y{max(1, len(names))}"},
        **layout,
    )

"""The network diagram."""

import textwrap
from itertools import pairwise
from typing import Any

from pertplan import graph
from pertplan.analysis.paths import longest_paths
from pertplan.analysis.schedule import schedule
from pertplan.model import Plan
from pertplan.model.problem import check_count
from pertplan.model.units import number_text
from pertplan.network import network_of, times_of
from pertplan.network.precedence import link_digraph
from pertplan.plot.layers import layered
from pertplan.plot.style import BLUE, GREY, PALE, RED, Figure, Trace, figure, label

_HALF_WIDTH, _HALF_HEIGHT = 0.46, 0.33
_NODE_WIDTH, _LAYER_HEIGHT = 150, 74
_MOST_ARCS_A_TASK = 4


def network(plan: Plan, *, limit: int = 150) -> Figure:
    """Draw the tasks in layers from top to bottom. Critical tasks and links are red and bold.

    A plan of more than `limit` tasks is cut down to that many from its longest paths, as the title says.
    """
    check_count("limit", limit)
    g, times = _shown(plan, limit), schedule(plan)
    points, routes = layered(g)
    arcs = network_of(plan)
    driving = {
        (arcs.ids[t], arcs.ids[h])
        for t, h, slack in zip(arcs.tails, arcs.heads, times_of(plan).link_slack, strict=True)
        if not slack and max(t, h) < len(arcs.ids)
    }
    critical = {arc for arc in routes if arc in driving and all(times[task].critical for task in arc)}
    boxes = [
        {
            "type": "rect",
            "layer": "below",
            "x0": x - _HALF_WIDTH,
            "x1": x + _HALF_WIDTH,
            "y0": y - _HALF_HEIGHT,
            "y1": y + _HALF_HEIGHT,
        }
        | (
            {"fillcolor": "#FBE9E7", "line": {"color": RED, "width": 2.5}}
            if times[task].critical
            else {"fillcolor": PALE, "line": {"color": BLUE, "width": 1}}
        )
        for task, (x, y) in points.items()
    ]
    texts = []
    for task in points:
        lines = textwrap.wrap(plan[task].label, 22, max_lines=2, placeholder="…")
        texts.append(
            "<br>".join(
                [
                    *map(label, lines),
                    f"<i>lasts {number_text(times[task].duration)}, float {number_text(times[task].total_float)}</i>",
                ]
            )
        )
    names = {
        "type": "scatter",
        "mode": "text",
        "x": [x for x, _ in points.values()],
        "y": [y for _, y in points.values()],
        "text": texts,
        "textfont": {"size": 10},
    }
    traces = [
        _arrows([route for arc, route in routes.items() if arc not in critical], GREY, 1),
        _arrows([routes[arc] for arc in routes if arc in critical], RED, 2.5),
    ]
    reach = (
        max(abs(x) for x, _ in (*points.values(), *(point for route in routes.values() for point in route)))
        + 0.5
    )
    depth = max(y for _, y in points.values()) + 1
    title = f"{len(g)} tasks of the longest paths, out of {len(arcs.ids):,}" if len(g) < len(arcs.ids) else ""
    return figure(
        [
            *traces,
            names | {"hovertext": [label(plan[task].label, 200) for task in points], "hoverinfo": "text"},
        ],
        40 + _LAYER_HEIGHT * depth,
        width=round(30 + max(2.5, 2 * reach) * _NODE_WIDTH),
        shapes=boxes,
        showlegend=False,
        title={"text": title, "font": {"size": 12}},
        xaxis={"visible": False, "range": [-max(1.25, reach), max(1.25, reach)]},
        yaxis={"visible": False, "range": [depth - 0.5, -0.5]},
    )


def _shown(plan: Plan, limit: int) -> graph.Digraph:
    if len(network_of(plan).tasks) <= limit:
        g = link_digraph(network_of(plan))
        return g if len(g.tails) <= _MOST_ARCS_A_TASK * limit else graph.transitive_reduction(g)
    paths = longest_paths(plan, 50)
    tasks = dict.fromkeys(list(dict.fromkeys(task for path in paths for task in path.tasks))[:limit])
    steps = dict.fromkeys(
        step for path in paths for step in pairwise(path.tasks) if step[0] in tasks and step[1] in tasks
    )
    return graph.Digraph(steps, nodes=tasks)


def _arrows(routes: list[list[tuple[float, int]]], colour: str, width: float) -> Trace:
    """An arc leaves the foot of a box and enters the top of one, and runs straight down past the boxes between."""
    points: list[tuple[Any, Any, int]] = []
    for (x0, y0), *bends, (x1, y1) in routes:
        points += [
            (x0, y0 + _HALF_HEIGHT, 0),
            *((x, y + side * _HALF_HEIGHT, 0) for x, y in bends for side in (-1, 1)),
        ]
        points += [(x1, y1 - _HALF_HEIGHT, 8), (None, None, 0)]
    xs, ys, sizes = ([point[n] for point in points] for n in range(3))
    marker = {
        "symbol": "arrow",
        "angleref": "previous",
        "size": sizes,
        "color": colour,
        "opacity": 1,
        "line": {"width": 0},
    }
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "x": xs,
        "y": ys,
        "line": {"color": colour, "width": width},
        "marker": marker,
        "hoverinfo": "skip",
    }

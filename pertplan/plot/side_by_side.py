"""Alternatives side by side."""

from pertplan.analysis.alternatives_compared import Alternatives, start_spreads
from pertplan.model.units import amount_text
from pertplan.plot.style import BLUE, GREY, INK, RED, Figure, TimeAxis, figure, row_axis

_MOST_TASKS = 14
_LOOKS = ((INK, ""), (BLUE, "/"), (RED, "\\"), ("#3B8A5A", "x"), ("#B7791F", "."), (GREY, "|"))


def alternatives(found: Alternatives) -> Figure:
    """Draw the 14 tasks whose starts differ most, with a thin bar for each of the first six alternatives."""
    shown, plan = found[: len(_LOOKS)], found[0].plan
    axis, best = TimeAxis(plan), shown[0]
    spread = {
        task: gap for task, gap in start_spreads(shown).items() if best.finishes[task] > best.starts[task]
    }
    tasks = sorted(spread, key=spread.__getitem__, reverse=True)[:_MOST_TASKS]
    tasks = sorted([task for task in tasks if spread[task]] or tasks, key=best.starts.__getitem__)
    step = 0.8 / len(shown)
    traces = [
        axis.bars(
            f"{rank + 1}: {amount_text(one.length, plan.unit)}",
            [
                (
                    row - 0.4 + (rank + 0.5) * step,
                    one.starts[task],
                    one.finishes[task],
                    f"{rank + 1}: {plan[task].label}",
                )
                for row, task in enumerate(tasks)
            ],
            *_LOOKS[rank],
            width=step,
        )
        for rank, one in enumerate(shown)
    ]
    height = 110 + len(tasks) * (8 + 7 * len(shown))
    return figure(
        "Where the alternatives differ most",
        traces,
        height,
        barmode="overlay",
        xaxis=axis.layout,
        yaxis=row_axis([plan[task].label for task in tasks]),
    )

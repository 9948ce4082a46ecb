"""Crews as lanes."""

from pertplan.analysis.crews import Crews
from pertplan.analysis.schedule import schedule
from pertplan.plot.style import BLUE, RED, ROW_HEIGHT, Figure, TimeAxis, figure, label, row_axis

_MOST_LANES = 30
_MOST_LABELS = 300


def crews(found: Crews, *, roster: bool = False) -> Figure:
    """Draw each crew's chain on the early schedule, or with `roster` the fewer crews of that. At most 30 show."""
    plan, times, axis = found.plan, schedule(found.plan), TimeAxis(found.plan)
    chains = found.roster if roster else found.chains
    lanes = sorted(chains, key=len, reverse=True)[:_MOST_LANES] if len(chains) > _MOST_LANES else chains
    rows = [(lane, times[task]) for lane, chain in enumerate(lanes) for task in chain]
    traces = []
    for name, is_critical, colour, pattern in (("Critical", True, RED, "/"), ("Task", False, BLUE, "")):
        spans = [
            (lane, row.early_start, row.early_finish, plan[row.id].label)
            for lane, row in rows
            if row.critical == is_critical
        ]
        texts = [label(text, 24) for *_, text in spans] if len(rows) <= _MOST_LABELS else None
        traces.append(
            axis.bars(
                name,
                spans,
                colour,
                pattern,
                text=texts,
                textposition="inside",
                textangle=0,
                insidetextanchor="middle",
                textfont={"color": "white"},
            )
        )
    names = [f"{found.trade or 'Crew'} {number}" for number in range(1, len(lanes) + 1)]
    title = (
        {"title": {"text": f"The busiest {len(lanes)} of {len(chains):,} crews"}}
        if len(lanes) < len(chains)
        else {}
    )
    height = 110 + (ROW_HEIGHT + 8 * (len(lanes) < 15)) * len(lanes)
    return figure(
        traces,
        height,
        barmode="overlay",
        uniformtext={"minsize": 9, "mode": "hide"},
        xaxis=axis.layout,
        yaxis=row_axis(names) | title,
    )

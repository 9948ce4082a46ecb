"""What the page's Gantt chart draws, as plain values."""

from datetime import date, datetime
from typing import Any

from pertplan.analysis.schedule import schedule
from pertplan.analysis.work_done import whole_percent, work_done
from pertplan.model import Plan
from pertplan.model.constraint import moment_of
from pertplan.model.units import amount_text, number_text
from pertplan.network import times_of
from pertplan.plot.diagram_text import terms_text
from pertplan.plot.gantt_rows import days_off, due_time, gantt_rows
from pertplan.report.contents import Contents

_DAY_ZERO = datetime(1970, 1, 1)
_MOST_PAIRS = 2_500  # of two linked summaries; beyond that only the driving ones are listed


def gantt_data(contents: Contents) -> dict[str, Any]:
    """Rows come in outline order, and links and paths refer to them by number. Dates are days from 1970."""
    plan, shown = contents.plan, gantt_rows(schedule(contents.measured))
    row_of = {one.task.id: number for number, one in enumerate(shown)}
    rows = []
    for one in shown:
        task, row = one.task, one.times
        note = (
            "done"
            if row.percent_complete == 100
            else task.kind.replace("_", " ")
            if task.kind in ("inactive", "level_of_effort")
            else row.limited_by and f"too late for {row.limited_by}"
        )
        rows.append(
            [
                task.id,
                task.label,
                one.depth,
                one.kind.lower().replace("critical", "task"),
                row.critical,
                *map(_number, (one.start, one.finish, one.late_finish)),
                number_text(row.duration),
                number_text(row.total_float),
                note,
                whole_percent(row.percent_complete),
                one.owner,
                list(map(_number, one.days)),
                one.baseline and list(map(_number, one.baseline)),
                _number(one.deadline),
            ]
        )
    return {
        "dated": plan.is_dated,
        "hasProgress": work_done(plan) is not None,
        "unit": plan.unit,
        "rows": rows,
        "daysOff": [list(map(_number, run)) for run in days_off(contents.schedule)],
        "lines": {
            "Status date": _number(plan.status_date),
            "Deadline": _number(due_time(plan, plan.deadline)),
        },
        "hasBaseline": any(one.baseline for one in shown),
        "hasDeadlines": any(one.deadline is not None for one in shown),
        "links": [
            [row_of[link.predecessor], row_of[link.successor], link.kind, terms_text(link)]
            for link in plan.links
        ],
        "slacks": [
            [row_of[first], row_of[second], amount_text(slack, plan.unit) if slack > 0 else ""]
            for (first, second), slack in _slacks(plan).items()
        ],
        "paths": [[row_of[task] for task in path.tasks] for path in contents.paths],
    }


def _number(time: date | float | None) -> float | None:
    return (
        round((moment_of(time) - _DAY_ZERO).total_seconds() / 86_400, 4) if isinstance(time, date) else time
    )


def _slacks(plan: Plan) -> dict[tuple[str, str], float]:
    """Return the slack between each pair of linked tasks, those linked through summaries too, most first."""
    times = times_of(plan)
    network, slack = times.network, times.link_slack
    pairs = list(zip(network.tails, network.heads, slack, strict=True))
    for v in network.junctions:
        ins, outs = network.digraph.arcs_in[v], network.digraph.arcs_out[v]
        if len(ins) * len(outs) > _MOST_PAIRS:
            ins = [a for a in ins if not slack[a]][:5]
        pairs += [(network.tails[a], network.heads[b], slack[a] + slack[b]) for a in ins for b in outs]
    pairs.sort(key=lambda pair: -pair[2])
    return {
        (network.ids[tail], network.ids[head]): network.in_units(ticks)
        for tail, head, ticks in pairs
        if max(tail, head) < len(network.ids)
    }

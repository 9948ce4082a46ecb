"""The Gantt chart."""

from pertplan.analysis.schedule import Schedule, TaskTimes, schedule
from pertplan.model import Plan
from pertplan.model.outline import outline_order
from pertplan.model.units import number_text
from pertplan.plot.style import BLUE, GREY, INK, RED, ROW_HEIGHT, Figure, TimeAxis, figure, label, row_axis


def gantt(source: Schedule | Plan) -> Figure:
    """Draw a bar for each task, with its float. Critical ones are red and hatched."""
    times = source if isinstance(source, Schedule) else schedule(source)
    plan, axis = times.plan, TimeAxis(times.plan)
    tasks = [plan.tasks[p] for p in outline_order(plan)]
    kinds: dict[str, list[tuple[float, float, float, str]]] = {
        kind: [] for kind in ("Summary", "Critical", "Task", "Milestone", "Float")
    }
    for number, task in enumerate(tasks):
        row = times[task.id]
        kind = bar_kind(plan, row)
        text = f"{task.label}: lasts {number_text(row.duration)}, float {number_text(row.total_float)}"
        kinds[kind].append((number, row.early_start, row.early_finish, text))
        if kind != "Summary" and row.late_finish > row.early_finish:
            kinds["Float"].append((number, row.early_finish, row.late_finish, text))
    milestones = {
        "type": "scatter",
        "mode": "markers",
        "name": "Milestone",
        "x": [axis.at(finish) for _, _, finish, _ in kinds["Milestone"]],
        "y": [number for number, *_ in kinds["Milestone"]],
        "hovertext": [label(text, 120) for *_, text in kinds["Milestone"]],
        "hoverinfo": "text",
        "marker": {"symbol": "diamond", "size": 11, "color": INK},
    }
    traces = [
        axis.bars("Critical", kinds["Critical"], RED, "/"),
        axis.bars("Task", kinds["Task"], BLUE),
        axis.bars("Summary", kinds["Summary"], INK, width=0.3),
        axis.bars("Float", kinds["Float"], GREY, width=0.15),
        milestones,
    ]
    return figure(
        traces,
        110 + ROW_HEIGHT * len(tasks),
        barmode="overlay",
        xaxis=axis.layout,
        yaxis=row_axis([task.label for task in tasks]),
    )


def bar_kind(plan: Plan, row: TaskTimes) -> str:
    """Say which kind of bar stands for a task."""
    if plan.is_summary(row.id):
        return "Summary"
    if not row.duration:
        return "Milestone"
    return "Critical" if row.critical else "Task"

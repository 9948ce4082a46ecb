"""How the schedule looks in a terminal."""

from pertplan.analysis.few_links import few_links
from pertplan.analysis.paths import first_critical_path
from pertplan.analysis.result import Columns, columns_of, route_text
from pertplan.analysis.schedule import Schedule
from pertplan.analysis.work_done import whole_percent
from pertplan.model.constraint import finish_day
from pertplan.model.outline import depths, outline_order
from pertplan.plot.gantt_rows import bar_kind
from pertplan.report.terminal import print_table, print_text, terminal_width

_WIDE, _BAR_WIDTH = 140, 24
_MARKS = {"Summary": "━", "Milestone": "◆", "Critical": "█", "Task": "▒"}


def print_schedule(result: Schedule) -> None:
    """Print the headline, the critical path, and a row with a bar for each task."""
    print_text(result.headline, "bold")
    plan, full = result.plan, columns_of(result)
    if not few_links(plan):
        print_text(
            f"Critical path: {route_text([plan[task].label for task in first_critical_path(plan).tasks])}"
        )
    columns: Columns = {"id": full["id"], "name": full["name"]}
    if not any(full["name"]):
        del columns["name"]
    label = list(columns)[-1]
    columns[label] = ["  " * depth + text for depth, text in zip(depths(plan), columns[label], strict=True)]
    if plan.is_dated:
        columns["duration"] = full["duration"]
        # A milestone closes the day before its midnight, unless it opens the project.
        ends = [finish > 0 for finish in full["early_finish"]]
        instants = [end and not duration for end, duration in zip(ends, full["duration"], strict=True)]
        columns |= {
            name: [
                finish_day(moment) if closes else moment.date()
                for moment, closes in zip(
                    full[f"{name}_date"], instants if name == "early_start" else ends, strict=True
                )
            ]
            for name in ("early_start", "early_finish", "late_finish")
        }
    else:
        columns |= {
            name: full[name]
            for name in ("duration", "early_start", "early_finish", "late_start", "late_finish")
        }
    columns |= {name: full[name] for name in ("total_float", "free_float", "critical")}
    if "percent_complete" in full:
        columns["percent_complete"] = list(map(whole_percent, full["percent_complete"]))
    if "finish_variance" in full:
        columns["finish_variance"] = full["finish_variance"]
    if terminal_width() < _WIDE:
        columns = {
            name: values
            for name, values in columns.items()
            if name not in ("late_start", "late_finish", "free_float", "critical")
        }
    columns["timeline"] = _bars(result, _BAR_WIDTH if terminal_width() >= 100 else _BAR_WIDTH // 2)
    order = outline_order(plan)
    styles = [
        "bold" if plan.is_summary(full["id"][p]) else "red" if full["critical"][p] else "" for p in order
    ]
    print_table(
        {name: [values[p] for p in order] for name, values in columns.items()}, styles, drawings=["timeline"]
    )


def _bars(result: Schedule, width: int) -> list[str]:
    """Draw each task in a few characters: solid if critical, shaded if not, and then dots for its float."""

    def column(time: float) -> int:
        return max(0, min(width, round(time * width / (result.length or 1))))

    bars = []
    for row in result:
        first = min(width - 1, column(row.early_start))
        mark = _MARKS[bar_kind(result.plan, row)]
        bar = " " * first + mark * max(1, column(row.early_finish) - first)
        bars.append(bar if mark == "━" else bar.ljust(column(row.late_finish), "·"))
    return bars

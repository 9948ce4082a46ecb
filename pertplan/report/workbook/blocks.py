"""What each topic of the workbook holds. A topic's longest table comes last, where its header repeats in print."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from pertplan.analysis.alternatives_compared import Alternatives, start_spreads
from pertplan.analysis.crews import CrewsByTrade
from pertplan.analysis.earned_value import EarnedValue
from pertplan.analysis.result import Columns, Result, by_column, columns_of
from pertplan.report.contents import DRAG_WORDS, Contents
from pertplan.report.tables import row_count, table_of
from pertplan.report.workbook.charts import bar_chart, curve_chart
from pertplan.report.workbook.topic_sheet import Block

_TASKS_SHOWN = 10
_POINTS_APART = 5  # of the planned curve
_MOST_MOVED_TASKS, _FINDINGS_PRINTED = 30, 100


def topics_of(contents: Contents) -> dict[str, list[Block]]:
    """Return the topics that have something to say, the most pressing first."""
    makers = {"Status": _status, "Paths": _paths, "Crews": _crews, "Risk": _risk, "Health": _health}
    topics = {name: [block for block in make(contents) if block.table] for name, make in makers.items()}
    return {name: blocks for name, blocks in topics.items() if blocks}


def _block(title: str, result: Result, unit: str) -> Block:
    return Block(title, result.headline.replace("\n", " "), table_of(result, unit))


def _curve(title: str, result: Result, unit: str, across: str, up: str, *titles: str) -> Block:
    table = table_of(result, unit)
    chart = partial(curve_chart, across=across, up=[up], titles=(titles[0], table[across].heading, titles[1]))
    return Block(title, result.headline, table, chart)


def _status(contents: Contents) -> Iterator[Block]:
    unit = contents.plan.unit
    if now := contents.status:
        yield from [_earned_value(now.value)] if now.value else ()
        yield Block(
            "What is late, or due soon", f"{now.sentences[0]} {now.sentences[-1]}", table_of(now, unit)
        )
    if change := contents.comparison:
        yield _block("Why the finish moved", change.causes, unit)
        yield _block("Before and after", change, unit)
    if now and now.value:
        figures = ("id", "name", "budget", "planned", "earned", "actual", "spi", "cpi")
        yield Block("Earned value, part by part", "", table_of(now.value, unit, only=figures))


def _earned_value(value: EarnedValue) -> Block:
    *points, last = zip(*columns_of(value.planned_curve).values(), strict=True)
    rows: list[tuple[Any, ...]] = [
        (day, planned, None, None) for day, planned in (*points[::_POINTS_APART], last)
    ]
    rows.append((value.plan.status_date, value.planned, value.earned, value.actual if value.cpi else None))
    rows.sort(key=lambda row: row[0])
    table = table_of(by_column(("date", "planned", "earned", "spent"), rows), value.plan.unit)
    measure = "cost" if value.weighed_by == "cost" else f"{value.plan.unit} of work"
    titles = "The work done, against the baseline", "Date", f"Value so far ({measure})"
    chart = partial(curve_chart, across="date", up=list(table)[1:], titles=titles)
    return Block("Progress against the baseline", " ".join((value.headline, *value.caveats)), table, chart)


def _paths(contents: Contents) -> Iterator[Block]:
    unit = contents.plan.unit
    yield _block("The longest paths that each add tasks", contents.paths.in_words, unit)
    words = f"{contents.sensitivity.headline} {DRAG_WORDS}"
    yield Block(
        "What would shorten the project", words, table_of(contents.worth_shortening, unit, _TASKS_SHOWN)
    )
    if (curve := contents.time_cost) and len(columns_of(curve)["length"]) > 1:
        titles = "The extra cost of each length", "Extra cost"
        yield _curve("The cost of finishing sooner", curve, unit, "length", "cost", *titles)
    if contents.scenarios:
        yield _block("Scenarios", contents.scenarios, unit)
    if contents.longest:
        yield _block(
            "The longest paths, with every combination of the detours", contents.longest.in_words, unit
        )


def _crews(contents: Contents) -> Iterator[Block]:
    unit = contents.plan.unit
    if contents.alternatives:
        yield from _alternatives(contents.alternatives, unit)
    if contents.trades:
        yield from _trades(contents.trades, unit)
    if (staffing := contents.staffing) and len(staffing.lengths) > 2:
        titles = "The length with each number of crews", f"Project length ({unit})"
        yield _curve("Fewer crews", staffing, unit, "crews", "length", *titles)
    if load := contents.load:
        peaks: Columns = {"resource": list(load.units), "peak": list(map(max, load.units.values()))}
        peaks["capacity"] = [load.capacity_of(name)[0] for name in load.units]
        yield Block("Resources in the early schedule", load.headline, table_of(peaks, unit))
    if contents.crews:
        yield _block("Work lists", contents.crews.work_lists.in_words, unit)


def _alternatives(found: Alternatives, unit: str) -> Iterator[Block]:
    columns = columns_of(found.side_by_side)
    brief = table_of(columns, unit, only=("rank", "length", "length_with_slips", "finish_date", "verdict"))
    lengths = [name for name in brief if name.startswith("length")]
    titles = "How long each alternative takes", "Rank", f"Project length ({unit})"
    chart = partial(bar_chart, labels="rank", lengths=lengths, titles=titles) if len(found) > 1 else None
    yield Block("Alternatives within the limits", " ".join((found.headline, *found.caveats)), brief, chart)
    rest = ["rank", *(name for name in columns if name not in brief)]
    yield Block("The alternatives side by side", "", table_of(columns, unit, only=rest))
    spreads = start_spreads(found)
    moving = sorted(filter(spreads.get, spreads), key=spreads.__getitem__, reverse=True)[:_MOST_MOVED_TASKS]
    moving.sort(key=found[0].starts.__getitem__)
    starts: Columns = {"id": moving, "name": [found[0].plan[task].name for task in moving]}
    for rank, one in enumerate(found, 1):
        starts[f"start in {rank}"] = list(map((one.start_dates or one.starts).__getitem__, moving))
    yield Block("The tasks on which the alternatives differ most", "", table_of(starts, unit))


def _trades(trades: CrewsByTrade, unit: str) -> Iterator[Block]:
    needs = sorted(
        (one.need for one in trades if one.need.group.needs),
        key=lambda need: (-need.keep_date, -need.never_waited_for),
    )
    if not needs:
        return
    group, rows = (
        needs[0].group.column,
        [(one.group.name, one.keep_date, one.never_waited_for) for one in needs],
    )
    counts = table_of(by_column((group, "enough_for_the_date", "never_waited_for"), rows), unit)
    titles = f"How many each {group.lower()} needs", "", "Crews or units"
    chart = partial(bar_chart, labels=group, lengths=list(counts)[1:], titles=titles)
    yield Block(f"Crews for each {group.lower()}", trades.headline, counts, chart)
    columns = columns_of(trades.in_words)
    margins = [
        name for name in columns if name not in (group, "tasks_left", "never_waited_for", "keep_the_date")
    ]
    kept = [n for n in range(len(needs)) if any(columns[name][n] for name in margins)]
    shown: Columns = {name: [columns[name][n] for n in kept] for name in (group, "keep_the_date", *margins)}
    yield Block("What a crew more or fewer changes", "", table_of(shown, unit))


def _risk(contents: Contents) -> Iterator[Block]:
    if not (found := contents.simulation):
        return
    unit, titles = contents.plan.unit, ("The chance of finishing within each length", "Chance (%)")
    yield _curve("When it may finish", found, unit, "length", "percent", *titles)
    if found.hidden_delays:
        yield _block('Risk that a "must" date hides', found.must_dates, unit)
    tasks = table_of(found.tasks, unit, _TASKS_SHOWN)
    chart = partial(
        bar_chart,
        labels="name" if "name" in tasks and all(tasks["name"].values) else "id",
        lengths=["correlation"],
        titles=("The tasks whose durations the finish follows", "", "Correlation with the finish"),
    )
    yield Block(
        "What the finish follows", found.tasks.headline, tasks, chart if "correlation" in tasks else None
    )
    numbered = {"path": range(1, len(found.paths) + 1), **columns_of(found.critical_paths)}
    routes = table_of(numbered, unit, 5, ("path", "share_of_runs", "route"))
    yield Block("The paths that are most often critical", "", routes)


def _health(contents: Contents) -> Iterator[Block]:
    health, unit = contents.health, contents.plan.unit
    failed = [(finding.message, finding.remedy, health.examples(finding)) for finding in health]
    yield Block(
        "What to mend", health.headline, table_of(by_column(("finding", "what_to_do", "where"), failed), unit)
    )
    yield Block("The other checks", "" if failed else health.headline, table_of(health.others, unit))
    details = table_of(health.details, unit, only=("check", "id", "task_or_link", "cell"))
    words = f"Only the first {_FINDINGS_PRINTED} are set to print." * (row_count(details) > _FINDINGS_PRINTED)
    yield Block(
        "Each task and link that a failed check names", words, details, printed_rows=_FINDINGS_PRINTED
    )

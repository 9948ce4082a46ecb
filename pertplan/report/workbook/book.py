"""The workbook's sheets, in the order that a reader wants them."""

from datetime import time
from typing import IO, Any

from pertplan.analysis.result import cell_text, columns_of
from pertplan.analysis.schedule import schedule
from pertplan.io.readers.own_results import TO_EDIT
from pertplan.io.writers.layout import plan_sheets
from pertplan.io.writers.workbook import INK, PLAIN, RED, Book, Look
from pertplan.model.outline import depths, outline_order
from pertplan.report.contents import Contents
from pertplan.report.headings import heading_text
from pertplan.report.opening import opening
from pertplan.report.workbook.blocks import topics_of
from pertplan.report.workbook.gantt import add_gantt
from pertplan.report.workbook.topic_sheet import add_topic, clipped

_SUMMARY_WIDTH = 110
_SHOWN_OTHERWISE = (
    "summary",
    "parent",
    "early_start_date",
    "early_finish_date",
    "late_start_date",
    "late_finish_date",
)
_MOST_NOTES, _MOST_SHEETS, _LONGEST_SHEET_NAME = 30, 10, 31


def write_workbook(contents: Contents, stream: IO[bytes]) -> None:
    with Book() as book:
        _fill(book, contents)
        book.save(stream)


def _fill(book: Book, contents: Contents) -> None:
    _add_summary(book, contents)
    _add_schedule(book, contents)
    add_gantt(book, schedule(contents.measured))
    topics = list(topics_of(contents).items())
    room = max(
        1, _MOST_SHEETS - len(book.workbook.sheetnames) - len(plan_sheets(contents.plan, versioned=True))
    )
    if len(topics) > room:
        name = ", ".join(name for name, _ in topics[room - 1 :])
        name = name if len(name) <= _LONGEST_SHEET_NAME else "Analyses"
        topics[room - 1 :] = [(name, [block for _, blocks in topics[room - 1 :] for block in blocks])]
    for name, blocks in topics:
        add_topic(book, name, blocks)
    book.add_plan(contents.plan)


def _add_summary(book: Book, contents: Contents) -> None:
    answers = list(opening(contents).items())
    caveats = dict.fromkeys(
        caveat
        for result in (contents.alternatives, contents.simulation, contents.time_cost)
        if result
        for caveat in result.caveats
    )
    answers += [
        ("" if number else "Notes", note)
        for number, note in enumerate([*caveats, *contents.notes][:_MOST_NOTES])
    ]
    answers.append(
        (
            TO_EDIT,
            'Change the sheet "Plan" and those after it, and run pertplan on this file. The others are results.',
        )
    )
    sheet = book.sheet("Summary", (16, _SUMMARY_WIDTH))
    sheet.sheet_view.showGridLines = False
    sheet.row_dimensions[1].height = 34
    book.append(sheet, [contents.title], Look(bold=True, colour=INK, size=18, top=True))
    for row, (heading, answer) in enumerate(answers, 2):
        sheet.row_dimensions[row].height = 15 * (len(answer) // _SUMMARY_WIDTH + 1) + 9
        sheet.append(
            [
                book.cell(sheet, heading, Look(bold=True, colour=INK, top=True)),
                book.cell(sheet, answer, Look(wrap=True, bold=row == 2)),
            ]
        )


def _add_schedule(book: Book, contents: Contents) -> None:
    plan, columns, order = contents.plan, columns_of(contents.schedule), outline_order(contents.plan)
    own = {name for task in plan.tasks for name in task.extra}
    if (
        "percent_complete" in columns
    ):  # beside the results, where it is printed, and not after the user's columns
        names = [name for name in columns if name != "percent_complete"]
        names.insert(names.index("critical") + 1, "percent_complete")
        columns = {name: columns[name] for name in names}
    # Where there are dates they take the place of the times. The outline shows in the grouping.
    columns = {
        name: columns.get(f"{name}_date", values)
        for name, values in columns.items()
        if name not in _SHOWN_OTHERWISE
    }
    looks = [
        Look(bold=True)
        if plan.is_summary(columns["id"][p])
        else Look(colour=RED)
        if columns["critical"][p]
        else PLAIN
        for p in order
    ]
    headings = [name if name in own else heading_text(name) for name in columns]
    rows = [headings, *([_cell(values[p]) for values in columns.values()] for p in order)]
    # A finish at midnight would read as the day after, without its time.
    by_days = plan.unit not in ("hours", "minutes") and plan.is_dated
    by_days = by_days and not any(finish and finish.time() == time() for finish in columns["early_finish"])
    days_only = [c for c, name in enumerate(columns) if by_days and f"{name}_date" in _SHOWN_OTHERWISE]
    levels = depths(plan)
    sheet = book.table("Schedule", rows, looks, [levels[p] for p in order], days_only)
    optional = sum(name in columns for name in ("percent_complete", "limited_by", "trade"))
    sheet.page_setup.fitToWidth = 1
    sheet.print_area = f"A1:{'JKLM'[optional]}{len(rows)}"


def _cell(value: Any) -> Any:
    value = cell_text(value) if isinstance(value, tuple | bool) else value
    return clipped(value) if isinstance(value, str) else value

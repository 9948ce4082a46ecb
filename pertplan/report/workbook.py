"""The report as a workbook."""

from typing import IO, Any

from pertplan.analysis.result import Result, cell_text, columns_of
from pertplan.io.writers.workbook import INK, RED, Book, Look
from pertplan.model.outline import depths
from pertplan.report.contents import Contents


def write_workbook(contents: Contents, stream: IO[bytes]) -> None:
    book, plan = Book(), contents.plan
    sheet = book.sheet("Summary", (18, 110))
    book.append(sheet, [contents.title], Look(bold=True, colour=INK, size=16))
    for row, (heading, answer) in enumerate(contents.answers().items(), 2):
        sheet.row_dimensions[row].height = 15 * (len(answer) // 110 + 1) + 6
        sheet.append([book.cell(sheet, heading, Look(bold=True)), book.cell(sheet, answer, Look(wrap=True))])
    looks = [
        Look(bold=plan.is_summary(row.id), colour=RED if row.critical else None) for row in contents.schedule
    ]
    book.table("Schedule", _rows(contents.schedule), looks, depths(plan))
    book.table("Paths", _rows(contents.paths), [Look(wrap=True)] * len(contents.paths))
    for name, result in (
        ("Crew chains", contents.crews),
        ("Trades", contents.trades),
        ("Alternatives", contents.alternatives),
    ):
        if result:
            book.table(name, _rows(result))
    book.add_plan(plan)
    book.save(stream)


def _rows(result: Result) -> list[Any]:
    columns = columns_of(result)
    rows = zip(*columns.values(), strict=True)
    headings = [name.replace("_", " ").capitalize() for name in columns]
    return [
        headings,
        *([cell_text(value) if isinstance(value, tuple | bool) else value for value in row] for row in rows),
    ]

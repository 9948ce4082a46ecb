"""A workbook as sheets.

Calamine reads the values. It gives an error or an unsaved formula as a blank, and sets aside memory
for the whole rectangle out to the farthest cell, so each format is first surveyed for those.
"""

import io
import zipfile
from typing import Any

from pertplan.io.readers.cells.sheet import MOST_COLUMNS, MOST_MERGED_ROWS, Cell, Sheet
from pertplan.io.readers.cells.survey import Survey
from pertplan.io.readers.cells.survey_xlsx import survey_xlsx
from pertplan.io.readers.findings import Findings
from pertplan.model import Place, PlanError
from pertplan.model.limits import MAX_BYTES, check_size

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def workbook_sheets(data: bytes, findings: Findings) -> tuple[list[Sheet], str]:
    """Return the raw cells of each worksheet, and the name of the format."""
    if data.startswith(_COMPOUND_FILE) and "EncryptedPackage".encode("utf-16-le") in data:
        raise findings.refusal(
            "protected-file", "The workbook is protected by a password.", "Save a copy without one."
        )
    try:
        form, data, surveys = _survey(data, findings)
        return _sheets(data, form, surveys, findings), form
    except (PlanError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # damage shows as anything, even as a Rust panic, which is no Exception
        message = f"The workbook is damaged or cut off ({str(error)[:100] or type(error).__name__})."
        raise findings.refusal("damaged-file", message, "Open it in Excel and save it again.") from None


def _survey(data: bytes, findings: Findings) -> tuple[str, bytes, dict[str, Survey]]:
    if data.startswith(_COMPOUND_FILE):
        from pertplan.io.readers.cells.survey_xls import survey_xls

        return "xls", data, survey_xls(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(
            sum(part.file_size for part in archive.infolist()),
            MAX_BYTES,
            "bytes when unpacked",
            Place(findings.file),
        )
        names = set(archive.namelist())
        if "xl/workbook.xml" in names:
            return "xlsx", data, survey_xlsx(archive)
        if "xl/workbook.bin" in names:
            from pertplan.io.readers.cells.survey_xlsb import survey_xlsb

            return "xlsb", data, survey_xlsb(archive)
        if "content.xml" in names:
            from pertplan.io.readers.cells.survey_ods import survey_ods

            return "ods", *survey_ods(archive)
    raise findings.refusal(
        "foreign-file", "This is a zip archive, but not a workbook.", "Save the plan as xlsx or CSV."
    )


def _sheets(data: bytes, form: str, surveys: dict[str, Survey], findings: Findings) -> list[Sheet]:
    import python_calamine as calamine

    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for about in book.sheets_metadata:
        if about.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        survey = surveys.get(about.name, Survey())
        if survey.is_sparse and form != "xlsx":
            message = "A cell lies so far from the rest that the sheet would not fit in memory."
            place = Sheet(about.name, []).place(survey.height - 1, survey.width - 1)
            raise findings.refusal("too-large", message, "Delete it, or save the workbook as xlsx.", place)
        rows: list[list[Cell]] = (
            _ragged_rows(data, about.name)
            if survey.is_sparse
            else book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
        )
        for (row, column), style in survey.styles.items():
            if row < len(rows) and column < len(rows[row]):
                rows[row][column] = style.shown(rows[row][column])
        for (row, column), cell in survey.broken.items():
            rows += [[]] * (row + 1 - len(rows))
            rows[row] = [
                *rows[row][:column],
                *[""] * (column - len(rows[row])),
                cell,
                *rows[row][column + 1 :],
            ]
        hidden = about.visible != calamine.SheetVisibleEnum.Visible
        merged = [area for area in survey.merged if area[2] - area[0] < MOST_MERGED_ROWS]
        sheets.append(
            Sheet(
                about.name, rows, findings.file, hidden, merged, survey.levels, find_formulas=survey.formulas
            )
        )
    return sheets


def _ragged_rows(data: bytes, name: str) -> list[list[Cell]]:
    """Read a sheet the slow way, in which an empty cell costs nothing."""
    import openpyxl

    sheet: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)[name]
    sheet.reset_dimensions()
    blank: list[Cell] = []
    rows = sheet.iter_rows(values_only=True)
    return [["" if cell is None else cell for cell in row[:MOST_COLUMNS]] if row else blank for row in rows]

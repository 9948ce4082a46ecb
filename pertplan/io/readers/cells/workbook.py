"""A workbook as sheets."""

import io

from pertplan.io.readers.cells.sheet import Sheet
from pertplan.io.readers.findings import Findings


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def workbook_sheets(data: bytes, findings: Findings) -> list[Sheet]:
    """Return the raw cells of each worksheet."""
    import python_calamine as calamine

    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            Sheet(
                about.name, book.get_sheet_by_name(about.name).to_python(skip_empty_area=False), findings.file
            )
            for about in book.sheets_metadata
            if about.typ == calamine.SheetTypeEnum.WorkSheet
        ]
    except calamine.CalamineError as error:
        raise findings.refusal(
            "damaged-file", f"The workbook is damaged ({error}).", "Open it in Excel and save it again."
        ) from None

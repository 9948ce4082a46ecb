"""Find the sheets that `update=` names: one in the plan's own workbook, or another file's."""

import os
from collections.abc import Sequence
from pathlib import Path

from pertplan.io.readers.cells.encoding import decode
from pertplan.io.readers.cells.markup import markup_sheets
from pertplan.io.readers.cells.sheet import Sheet
from pertplan.io.readers.cells.text import text_sheets
from pertplan.io.readers.cells.workbook import is_workbook, workbook_sheets
from pertplan.io.readers.findings import Findings
from pertplan.io.readers.source import Source, load
from pertplan.model.problem import listed, quoted


def _sheets_in(data: bytes, encoding: str | None, findings: Findings) -> list[Sheet]:
    if is_workbook(data):
        return workbook_sheets(data, findings)[0]
    text = decode(data, encoding, findings)
    marked_up = markup_sheets(text, findings)
    return marked_up[0] if marked_up else text_sheets(text, findings)


def update_sheets(
    update: Source, own: Sequence[Sheet], file: str, encoding: str | None
) -> tuple[list[Sheet], Findings]:
    """A sheet may be named by the last word of its name, as "TP1" for "Project Control - TP1"."""
    if isinstance(update, str):
        wanted = update.strip().casefold()
        named = [sheet for sheet in own if sheet.name.strip().casefold() == wanted]
        named = named or [sheet for sheet in own if sheet.name.casefold().endswith(f" {wanted}")]
        if len(named) == 1:
            return named, Findings(file)
        if len(own) > 1 and not Path(update).suffix and os.sep not in update and not Path(update).exists():
            remedy = f"The sheets are {listed((quoted(sheet.name) for sheet in own), 20)}."
            raise Findings(file).refusal("no-sheet", f"There is no sheet or file {quoted(update)}.", remedy)
    name, data = load(update)
    findings = Findings(name)
    return _sheets_in(data, encoding, findings), findings

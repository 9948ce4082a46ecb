"""From a file's content to its reader. A vendor's reader loads only when one of its files comes."""

import re

from pertplan.io.evidence.choose import best_plan
from pertplan.io.readers.agenda import with_agenda
from pertplan.io.readers.cells.encoding import decode
from pertplan.io.readers.cells.markup import markup_sheets
from pertplan.io.readers.cells.sheet import Sheet
from pertplan.io.readers.cells.text import text_sheets
from pertplan.io.readers.cells.workbook import is_workbook, workbook_sheets
from pertplan.io.readers.findings import Findings
from pertplan.io.readers.options import Options
from pertplan.io.readers.overrides import with_options
from pertplan.io.readers.own_results import without_results
from pertplan.io.readers.table.saved_files import marked_if_saved
from pertplan.io.readers.vendors import signatures
from pertplan.io.readers.vendors.xer_tables import without_signs_and_notebooks
from pertplan.model import Plan


def plan_in(data: bytes, options: Options, findings: Findings) -> tuple[Plan, list[Sheet]]:
    """Return the plan, and the file's sheets if it is a spreadsheet."""
    if plan := _binary_plan(data, findings):
        return with_options(plan, options), []
    if is_workbook(data):
        every_sheet, form = workbook_sheets(data, findings)
        sheets = without_results(every_sheet)
        return with_agenda(best_plan(sheets, form, options, findings), sheets), every_sheet
    text = decode(without_signs_and_notebooks(data), options.encoding, findings)
    if plan := _marked_plan(text, data, options, findings):
        return with_options(plan, options), []
    if marked_up := markup_sheets(text, findings):
        return best_plan(*marked_up, options, findings), marked_up[0]
    if signatures.is_xml(text):
        from pertplan.io.readers.vendors.mspdi import read_mspdi

        return with_options(read_mspdi(text.lstrip(), findings), options), []
    sheets = marked_if_saved(text_sheets(text, findings), data)
    return with_agenda(best_plan(sheets, "text", options, findings), ()), sheets


def _binary_plan(data: bytes, findings: Findings) -> Plan | None:
    if form := signatures.mpxj_format(data, findings.file):
        from pertplan.io.readers.vendors.mpp import read_with_mpxj

        return read_with_mpxj(data, form, findings)
    if signatures.is_pod(data):
        from pertplan.io.readers.vendors.pod import read_pod

        return read_pod(data, findings)
    return None


def _marked_plan(text: str, data: bytes, options: Options, findings: Findings) -> Plan | None:
    """Read text whose opening names the program that wrote it."""
    opening = text.lstrip()[:200]
    if not opening:
        raise findings.refusal("empty-file", "The file is empty.", "Start from `pertplan template`.")
    if opening.startswith("{") or re.search(r'"format":\s*"pertplan"', opening):
        from pertplan.io.readers.saved import read_saved

        return read_saved(text, findings)
    if opening.startswith("ERMHDR"):
        from pertplan.io.readers.vendors.xer import read_xer

        return read_xer(text, options.project, findings)
    if signatures.is_p6_xml(text):
        from pertplan.io.readers.vendors.p6_xml import P6XmlTables
        from pertplan.io.readers.vendors.xer import read_tables

        return read_tables(P6XmlTables(text, findings), options.project, findings)
    if signatures.is_gantt_project(text):
        from pertplan.io.readers.vendors.gan import read_gan

        return read_gan(text, findings)
    if form := signatures.mpxj_xml_format(text):
        from pertplan.io.readers.vendors.mpp import read_with_mpxj

        return read_with_mpxj(data, form, findings)
    return None

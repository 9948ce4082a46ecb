"""Survey xlsx and ods. Their sheets are searched rather than parsed, which would take longer than the reading."""

import io
import posixpath
import re
import zipfile
from html import unescape

from pertplan.io.readers.cells.sheet import Broken, column_of
from pertplan.io.readers.cells.styles import Style, telling_styles
from pertplan.io.readers.cells.survey import Survey

_ERROR_CELL = re.compile(rb'<c ([^>]*t="e"[^>]*)(?<!/)>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?(?:<v>([^<]*))?')
_FORMULA_CELL = re.compile(rb"<c ([^>]*)>\s*<f[^>]*?(?:/>|>([^<]*)</f>)\s*(?:<v[^>/]*>([^<]*))?")
_GROUPED_ROW = re.compile(rb'<row r="(\d+)"[^>]*outlineLevel="(\d)"')
_MERGE = re.compile(rb'<mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"')
_REFERENCE = re.compile(rb'\br="([A-Z]{1,3})(\d+)"')
_WIDE_COLUMN = re.compile(rb' r="([A-Z]{2,3})\d')
_ODS_PART = re.compile(rb"<(/?)table:(table|table-row|table-row-group|(?:covered-)?table-cell)((?: [^>]*)?)>")
_LONG_REPEAT = re.compile(rb'(number-(?:rows|columns)-repeated=")\d{3,}"')


def sheet_parts(archive: zipfile.ZipFile, book: str) -> dict[str, str]:
    """Map each relationship id of a workbook to the name of its part in the archive."""
    from defusedxml.ElementTree import fromstring

    names = {name.lower(): name for name in archive.namelist()}
    relations = fromstring(archive.read(f"xl/_rels/{book}.rels"))
    paths = {
        one.get("Id", ""): posixpath.normpath(posixpath.join("/xl", one.get("Target", "")))[1:].lower()
        for one in relations
    }
    parts = {relation: names[path] for relation, path in paths.items() if path in names}
    for part in parts.values():
        if "sharedstrings" in part.lower():
            archive.read(part)  # fails if it unpacks to more than it declares
    return parts


def survey_xlsx(archive: zipfile.ZipFile) -> dict[str, Survey]:
    from defusedxml.ElementTree import fromstring

    book, parts = archive.read("xl/workbook.xml"), sheet_parts(archive, "workbook.xml")
    surveys, styles = {}, telling_styles(archive)
    for sheet in fromstring(book).findall(".//{*}sheet"):
        relation = next(value for name, value in sheet.attrib.items() if name.endswith("}id"))
        if relation in parts:
            surveys[sheet.get("name", "")] = _survey_sheet(
                archive.read(parts[relation]), b"fullCalcOnLoad" in book, styles
            )
    return surveys


def _survey_sheet(xml: bytes, wants_calculating: bool, styles: dict[int, Style]) -> Survey:
    if prefixed := re.search(rb"<(\w+:)worksheet", xml[:2_000]):
        xml = xml.replace(b"<" + prefixed[1], b"<").replace(b"</" + prefixed[1], b"</")
    survey = Survey(cells=xml.count(b"<c "))
    last_row = re.search(rb' r="(\d+)"', xml[(start := xml.rfind(b"<row ")) : start + 500])
    survey.height = int(last_row[1]) if last_row else 0
    survey.width = max(
        (column_of(letters.decode()) + 1 for letters in set(_WIDE_COLUMN.findall(xml))), default=26
    )
    broken = [(cell, error or b"#N/A") for cell, error in _ERROR_CELL.findall(xml)] if b't="e"' in xml else []
    formulas = _FORMULA_CELL.findall(xml) if b"<f" in xml else []
    # XlsxWriter saves 0 for every formula, and asks Excel to work them out on opening.
    all_zero = wants_calculating and all(value == b"0" for _, _, value in formulas)
    broken += [
        (cell, b"=" + text)
        for cell, text, value in formulas
        if all_zero or not (value or b't="str"' in cell or b't="e"' in cell)
    ]
    for cell, text in broken:
        if where := _REFERENCE.search(cell):
            survey.broken[int(where[2]) - 1, column_of(where[1].decode())] = Broken(
                unescape(text.decode(errors="replace"))
            )
    if styles:
        numbers = "|".join(map(str, styles)).encode()
        for column, row, number in re.findall(rb'<c r="([A-Z]+)(\d+)" s="(%s)"[^>]*(?<!/)>' % numbers, xml):
            survey.styles[int(row) - 1, column_of(column.decode())] = styles[int(number)]
    if b"outlineLevel=" in xml:
        survey.levels = {int(row) - 1: int(level) for row, level in _GROUPED_ROW.findall(xml)}
    for left, top, right, bottom in _MERGE.findall(xml, max(0, xml.rfind(b"</sheetData>"))):
        survey.merged.append(
            (int(top) - 1, column_of(left.decode()), int(bottom) - 1, column_of(right.decode()))
        )
    return survey


def survey_ods(archive: zipfile.ZipFile) -> tuple[bytes, dict[str, Survey]]:
    """Return the workbook with every long run of blank rows or columns cut to 99, and its surveys."""
    xml = _LONG_REPEAT.sub(rb'\g<1>99"', archive.read("content.xml"))
    surveys: dict[str, Survey] = {}
    survey, row, column, level = Survey(), 0, 0, 0
    height = 1
    for part in _ODS_PART.finditer(xml):
        closes, tag, attributes = part.groups()
        if tag == b"table-row-group":
            level += -1 if closes else 1
        elif closes:
            row += height if tag == b"table-row" else 0
        elif tag == b"table":
            name = re.search(rb'table:name="([^"]*)"', attributes)
            survey, row = surveys.setdefault(unescape(name[1].decode()) if name else "", Survey()), 0
        elif tag == b"table-row":
            column, height = 0, _count(attributes, b"rows-repeated")
            survey.levels |= {row: level} if level else {}
        else:
            if b'value-type="error"' in attributes:
                shown = re.match(rb"\s*<text:p>([^<]*)", xml[part.end() : part.end() + 100])
                survey.broken[row, column] = Broken(shown[1].decode() if shown else "#N/A")
            if b"-spanned" in attributes:
                bottom, right = (
                    row + _count(attributes, b"rows-spanned"),
                    column + _count(attributes, b"columns-spanned"),
                )
                survey.merged.append((row, column, bottom - 1, right - 1))
            column += _count(attributes, b"columns-repeated")
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as copy:
        for part_name in ("mimetype", "META-INF/manifest.xml"):
            copy.writestr(part_name, archive.read(part_name))
        copy.writestr("content.xml", xml)
    return stream.getvalue(), surveys


def _count(attributes: bytes, name: bytes) -> int:
    found = re.search(name + rb'="(\d+)"', attributes) if name in attributes else None
    return int(found[1]) if found else 1

"""The formats of xlsx cells that carry meaning: an indent, a percentage, or a unit after the number."""

import re
import zipfile
from typing import NamedTuple

from pertplan.io.readers.cells.sheet import Cell, text_of
from pertplan.io.readers.words import meaning

_BUILT_IN = {"9": "0%", "10": "0.00%"}
# Digits, and then "%" or a word. A comma after the digits would stand for thousands.
_WITH_SUFFIX = re.compile(r"(?:\[[^]]*\])*(?:General|[#0?,.]*[#0?])\s*(%|[^\W\d_]+(?: [^\W\d_]+)?)\.?\s*")


class Style(NamedTuple):
    indent: int
    suffix: str

    def shown(self, cell: Cell) -> Cell:
        """Return a cell as it would be typed to look the same without its format."""
        if type(cell) in (int, float) and self.suffix:
            return f"{text_of(cell * 100.0)}%" if self.suffix == "%" else f"{text_of(cell)} {self.suffix}"
        return "  " * self.indent + cell if cell and isinstance(cell, str) else cell


def telling_styles(archive: zipfile.ZipFile) -> dict[int, Style]:
    """Return those of a workbook's styles that carry meaning, by their numbers."""
    from defusedxml.ElementTree import fromstring

    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = fromstring(archive.read("xl/styles.xml"))
    codes = _BUILT_IN | {
        one.get("numFmtId", ""): one.get("formatCode", "") for one in root.iterfind("{*}numFmts/{*}numFmt")
    }
    styles = {}
    for number, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
        indent = max((int(one.get("indent", 0)) for one in style.iterfind("{*}alignment")), default=0)
        suffix = _suffix(codes.get(style.get("numFmtId", ""), ""))
        if indent or suffix:
            styles[number] = Style(min(indent, 250), suffix)
    return styles


def _suffix(code: str) -> str:
    first = code.partition(";")[0]
    found = _WITH_SUFFIX.fullmatch(re.sub(r'["\\]|_.', "", first))
    if not found:
        return ""
    if found[1] == "%":  # in quotes, the sign does not multiply by 100
        return "" if re.search(r'["\\] ?%', first) else "%"
    return found[1] if meaning("units", found[1].split()[-1]) else ""

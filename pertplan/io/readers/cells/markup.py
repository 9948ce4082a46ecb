"""Web pages and Excel 2003 XML, which many programs save under the name of .xls."""

import binascii
import quopri
import re
from email.parser import HeaderParser

from pertplan.io.readers.cells.encoding import decode
from pertplan.io.readers.cells.sheet import Sheet
from pertplan.io.readers.findings import Findings

_FIRST_ELEMENT = re.compile(r"<(?:\w+:)?([A-Za-z]\w*)")
_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_WEB_PAGE = re.compile(r"<(?:!doctype\s+html|html|t[dh])[\s>]", re.IGNORECASE)
_ARCHIVE = re.compile(r"(?:[\w-]+:.*\n(?:[ \t].*\n)*)*?content-type:\s*multipart/related", re.IGNORECASE)
_OPENING = 10_000


def markup_sheets(text: str, findings: Findings) -> tuple[list[Sheet], str] | None:
    """Return the sheets and the name of the format, or None for any other text, such as MS Project's XML."""
    opening = text[:_OPENING].lstrip()
    is_archive = _ARCHIVE.match(opening)
    if not (is_archive or opening.startswith("<")):
        return None
    from pertplan.io.readers.cells.web_page import web_page_sheets
    from pertplan.io.readers.cells.xml_2003 import xml_2003_sheets

    if is_archive:
        return web_page_sheets(_archived_pages(text.lstrip(), findings), findings), "web archive"
    root = _FIRST_ELEMENT.search(_COMMENT.sub("", opening))
    if not root or root[1] == "Project":
        return None
    if root[1] == "Workbook":
        return xml_2003_sheets(text.lstrip(), findings), "Excel 2003 XML"
    return (web_page_sheets(text, findings), "web page") if _WEB_PAGE.search(text) else None


def _archived_pages(text: str, findings: Findings) -> str:
    """Join the pages of a "single file web page", which is laid out like an email."""
    boundary = HeaderParser().parsestr(text[:_OPENING]).get_boundary()
    pages = []
    for part in text.split(f"\n--{boundary}")[1:]:
        head, *body = re.split(r"\r?\n\r?\n", part.lstrip(), maxsplit=1)
        about = HeaderParser().parsestr(head)
        # Excel draws the tabs of the sheets as one more table.
        if about.get_content_type() != "text/html" or "tabstrip" in about.get("Content-Location", ""):
            continue
        page, packing = "".join(body), about.get("Content-Transfer-Encoding", "").strip().lower()
        if packing in ("quoted-printable", "base64"):
            unpack = binascii.a2b_base64 if packing == "base64" else quopri.decodestring
            try:
                data = unpack(page.encode())
            except binascii.Error:
                raise findings.refusal(
                    "damaged-file", "The web page is damaged or cut off.", "Save it again."
                ) from None
            # The charset of the part counts as one that the page declares.
            charset = about.get_content_charset()
            page = decode((f"<meta charset={charset}>".encode() if charset else b"") + data, None, findings)
        pages.append(page)
    return "\n".join(pages)

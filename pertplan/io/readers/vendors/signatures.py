"""Tell which program wrote a file from its content."""

import io
import re

MPP, MPX = "MS Project", "MS Project MPX"

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_OPENING = 4_000
# How the other formats that MPXJ reads begin. Each says enough that no table would begin so.
_BEGINNINGS = {
    MPX: rb"(?:\xef\xbb\xbf)?MPX([^\w\r\n])[^\r\n]*\1 ?\d[.,]\d",
    "Asta Powerproject": rb"\x00\x00000000",
    "Asta, P6 or Merlin database": rb"SQLite format 3\x00",
    "MS Project or Asta database": rb"\x00\x01\x00\x00Standard Jet DB",
    "Phoenix": rb"PPX!!!!",
    "FastTrack": rb"\x1c\x00\x00\x00",
    "Synchro": rb"\xb6\x17",
    "SDEF": rb"VOLM +\d+\s+PROJ ",
    "Sage 100 Contractor": rb"\*\*\*\* Schedule Grid",
    "Project Commander": rb"[\x00\x02]\x80\x01\x00",
    "TurboProject": rb"(?s)(?=.{0,512}\x00).{0,512}dWBSTAB",
    "Primavera P3 or SureTrak": rb"(?s)MZ.{0,62}\x00",  # their backups unpack themselves
}
_ROOT_TAGS = {
    "Planner": r"project\s.*mrproject-version",
    "Phoenix": r'project\s.*(?:update_mode=|application="Phoenix)',
    "ConceptDraw": r'.*Application="CDProject"',
    "Gantt Designer": r"Gantt Version=",
    "Edraw Project": r"Document\s.*DocGuid=",
}
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_TAG = re.compile(r"<(([A-Za-z][\w:.-]*)[^<>]*)>")


def mpxj_format(data: bytes, file: str) -> str | None:
    """Name the format, if it is one that takes MPXJ to read and is not XML."""
    if data.startswith(_COMPOUND_FILE):
        return _compound_format(data, file)
    return next((form for form, mark in _BEGINNINGS.items() if re.match(mark, data[:_OPENING])), None)


def mpxj_xml_format(text: str) -> str | None:
    """Name the format, if it is XML that takes MPXJ to read."""
    root = _root_tag(text)
    return next((form for form, mark in _ROOT_TAGS.items() if re.match(mark, root, re.DOTALL)), None)


def is_pod(data: bytes) -> bool:
    return data.startswith(b"\xac\xed\x00\x05")


def is_p6_xml(text: str) -> bool:
    opening = text[:2_000].lstrip()
    return opening.startswith("<") and bool(re.search(r"<(?:\w+:)?(?:API)?BusinessObjects[\s>]", opening))


def is_gantt_project(text: str) -> bool:
    marks = r"project\s(?:.*\s)?(?:webLink|view-date|gantt-divider-location)="
    return bool(re.match(marks, _root_tag(text), re.DOTALL))


def is_xml(text: str) -> bool:
    """Tell XML, even if it is cut off, from a table whose first cell begins with "<".

    >>> is_xml("<Project><Tasks>"), is_xml("<Project>,Days")
    (True, False)
    """
    opening = _COMMENT.sub("", text[:_OPENING]).lstrip()
    if re.match(r"<\?xml\s|<!DOCTYPE\s|<!--", opening):
        return True
    if not (root := _TAG.match(opening)):
        return False
    end = f"</{root[2]}>"
    if "xmlns" in root[1] or (text[-_OPENING:].rstrip().endswith(end) and text.count(end) == 1):
        return True
    return bool(re.match(r"<Project>(?:[\r\n]\s*)?<\w+>(?![,;|\t])", opening))


def _root_tag(text: str) -> str:
    opening = text[:_OPENING].lstrip()
    found = _TAG.search(_COMMENT.sub("", opening)) if opening.startswith("<") else None
    return found[1] if found else ""


def _compound_format(data: bytes, file: str) -> str | None:
    """Excel and Project both keep streams in such a file, and each can embed a document of the other's.

    So only the streams at the top count. A stream lies in pieces, which a search of the bytes would miss.
    """
    from xlrd.compdoc import CompDoc

    try:
        document = CompDoc(data, logfile=io.StringIO())
        names = {document.dirlist[child].name for child in document.dirlist[0].children}
        if names & {"Workbook", "Book"}:
            return None
        if "SourceInfo" in names:
            return "Open Plan"
        if names & {"Props9", "Props12", "Props14"}:
            return MPP
        return MPP if b"MSProject." in (document.get_named_stream("\x01CompObj") or b"") else None
    except Exception:  # damage shows as anything, and leaves only the name to go by
        return MPP if file.lower().endswith((".mpp", ".mpt")) else None

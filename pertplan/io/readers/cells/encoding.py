"""Bytes as text."""

import codecs

from pertplan.io.readers.findings import Findings
from pertplan.model.problem import bad_argument, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, encoding: str | None, findings: Findings) -> str:
    """Decode by the caller's word, a byte-order mark, or as UTF-8; failing those, guess and say so."""
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise bad_argument(f"{quoted(encoding)} is not an encoding.", 'Try "cp1252" or "utf-16".') from None
    except UnicodeError:
        if encoding:
            message = f"The file is not {encoding} text, or is cut off."
            raise findings.refusal("damaged-file", message, "Check the encoding, or save it again.") from None
        text = data.decode("cp1252", "replace")
        findings.note(
            "encoding",
            "The file is not UTF-8, and was read as cp1252.",
            "If names look wrong, give --encoding.",
        )
    if "\0" in text[:1000]:
        raise findings.refusal(
            "foreign-file", "This is neither a workbook nor text.", "Save the plan as xlsx or CSV."
        )
    return text.lstrip("\ufeff").rstrip("\x1a\0")

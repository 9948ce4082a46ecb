"""Build XML whose leaves are named values."""

import re
from datetime import datetime
from typing import Any
from xml.etree.ElementTree import Element, SubElement

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def add(parent: Element, tag: str, **fields: Any) -> Element:
    fill(element := SubElement(parent, tag), **fields)
    return element


def fill(element: Element, **fields: Any) -> None:
    for tag, value in fields.items():
        if value is not None and value != "":
            text = (
                value.isoformat()
                if isinstance(value, datetime)
                else str(int(value) if isinstance(value, bool) else value)
            )
            SubElement(element, tag).text = _NOT_XML.sub("\ufffd", text)

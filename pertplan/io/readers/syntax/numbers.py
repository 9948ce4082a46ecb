"""Numbers, however their decimals and thousands are marked."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from math import isfinite

from pertplan.io.readers.cells.sheet import Cell, text_of
from pertplan.model import PlanError, Problem
from pertplan.model.problem import quoted

NUMBER = r"(?:[0-9]{1,18}(?:[.,'][0-9]{1,25}){0,5}\.?|[.,][0-9]{1,25})(?:[eE][+-]?[0-9]{1,2}(?![0-9]))?"

_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:([.,])[0-9]{3})(?:\1[0-9]{3})*")
_TELLING = re.compile(r"\D*[0-9.,' ]*?([.,])(?:[0-9]{1,2}|[0-9]{4,})(?![0-9.,])\D*")
_SPACED_THOUSANDS = re.compile(r"(?<=[0-9]) (?=[0-9]{3}(?![0-9]))")
_MONEY = re.compile(
    rf"(-?)\s*(?:[^\w\s.,-]|[^\W\d]{{1,3}}[$.]?)?\s*(-?)({NUMBER})\s*(?:[^\w\s.,]|[^\W\d]{{1,4}}\.?)?"
)


def plain_text(cell: Cell) -> str:
    """Return a cell's text with full-width digits, hard spaces and typographic minus signs made plain."""
    text = text_of(cell)
    if not text.isascii():
        text = re.sub(r"(?<=\d)(?=[¼-¾⅓⅔])", " ", text)
        text = unicodedata.normalize("NFKC", text).translate(
            {0x2212: "-", 0x2013: "-", 0x2044: "/", 0x2019: "'"}
        )
    return text


def decimal_mark(texts: Iterable[str]) -> str | None:
    """Return the mark that the cells show to be the decimal one, if they agree on one."""
    marks = {found[1] for text in set(texts) if len(text) < 40 and (found := _TELLING.fullmatch(text))}
    return marks.pop() if len(marks) == 1 else None


def parse_number(text: str, decimal: str | None) -> Fraction:
    """Read digits that match `NUMBER`. `decimal` settles 1,250 and 1.250, and None refuses the first."""
    digits = text.replace("'", "").rstrip(".")
    marks = [char for char in digits if char in ".,"]
    if len(set(marks)) == 2:
        whole, _, part = digits.rpartition(marks[-1])
        digits = f"{whole.replace(marks[0], '')}.{part}" if _GROUPED.fullmatch(whole) else "?"
    elif _GROUPED.fullmatch(digits) and (len(marks) > 1 or marks[0] != (decimal or ".")):
        if len(marks) == 1 and decimal is None:
            message = f"{quoted(text)} could have a decimal comma or a thousands comma."
            raise PlanError(
                Problem(
                    "ambiguous-number",
                    message,
                    "Say which mark is the decimal one with --decimal.",
                    text=text,
                )
            )
        digits = digits.replace(marks[0], "")
    try:
        return Fraction(digits.replace(",", "."))
    except ValueError:
        raise not_a_number(text) from None


def parse_amount(cell: Cell, decimal: str | None) -> float:
    """Read a cost, a count or a percentage. A currency sign, a short code or "%" may stand beside it."""
    if isinstance(cell, int | float) and not isinstance(cell, bool) and isfinite(cell):
        return float(cell)
    found = _MONEY.fullmatch(without_spaced_thousands(plain_text(cell)))
    if not found:
        raise not_a_number(text_of(cell))
    return float(parse_number(found[3], decimal)) * (-1 if found[1] or found[2] else 1)


def without_spaced_thousands(text: str) -> str:
    return _SPACED_THOUSANDS.sub("", text)


def not_a_number(text: str) -> PlanError:
    return PlanError(
        Problem("bad-number", f"{quoted(text)} is not a number.", "Write it in digits.", text=text)
    )

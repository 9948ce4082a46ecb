"""A long table of a P6 file, a column at a time, which is several times as fast as a row at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import TypeVar

from pertplan.io.readers.findings import Findings
from pertplan.io.readers.vendors.assembly import each_record

T = TypeVar("T")


@dataclass(frozen=True)
class Columns:
    """`places` says where each row is in the file. A field that the table lacks is blank in every row."""

    places: Sequence[str]
    by_field: Mapping[str, Sequence[str]]

    def require(self, findings: Findings, *fields: str) -> None:
        """Report the first of these fields that the table lacks, at its first row."""
        each_record(
            [(place, self.by_field) for place in self.places[:1]],
            lambda columns: [columns[field] for field in fields],
            findings,
        )

    def texts(self, field: str, otherwise: str = "") -> Sequence[str]:
        """Return a column, with its blanks filled from another."""
        texts = self.by_field.get(field) or [""] * len(self.places)
        if otherwise and not all(texts):
            return [text or other for text, other in zip(texts, self.texts(otherwise), strict=True)]
        return texts

    def parsed(self, texts: Sequence[str], parse: Callable[[str], T], findings: Findings) -> list[T]:
        """Parse each distinct text of a column once. A faulty one is reported at each place, and counts as blank."""
        known = {}
        for text in dict.fromkeys(texts):
            try:
                known[text] = parse(text)
            except (ValueError, ArithmeticError):
                faulty = (cell for cell in zip(self.places, texts, strict=True) if cell[1] == text)
                each_record(faulty, parse, findings)
                known[text] = parse("")
        return list(map(known.__getitem__, texts))

    def where(self, wanted: Sequence[object]) -> Columns:
        """Keep the rows for which `wanted` is true."""
        if all(wanted):
            return self
        kept = {field: list(compress(texts, wanted)) for field, texts in self.by_field.items()}
        return Columns(list(compress(self.places, wanted)), kept)

    def row(self, number: int) -> dict[str, str]:
        return {field: texts[number] for field, texts in self.by_field.items()}

    def filled(self, *fields: str) -> Iterator[int]:
        """Yield the number of each row that has any of these fields."""
        return compress(range(len(self.places)), map(any, zip(*map(self.texts, fields), strict=True)))

"""The tables of a P6 file."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from functools import lru_cache
from operator import itemgetter

from pertplan.io.readers.findings import Findings
from pertplan.io.readers.vendors.xer_columns import Columns

Row = dict[str, str]
_NOT_ASCII = re.compile(rb"[\x80-\xff]")
_MISLEADING = (b"CURRTYPE", b"TASKMEMO", b"WBSMEMO")


class P6Tables(ABC):
    """Tables and fields go by their names in XER, whichever `form` the file has."""

    form: str

    @abstractmethod
    def rows(self, name: str, *wanted: str) -> Iterator[tuple[str, Row]]:
        """Yield each row of a table after its place in the file. If some fields are `wanted`, it may lack the rest."""

    def columns(self, name: str, *wanted: str) -> Columns:
        """Return those of the wanted fields that a table has."""
        found = list(self.rows(name, *wanted))
        present = [field for field in wanted if any(field in row for _, row in found)]
        return Columns(
            [place for place, _ in found],
            {field: [row.get(field, "") for _, row in found] for field in present},
        )

    def by_key(self, name: str, key: str, *wanted: str) -> dict[str, Row]:
        return {row.get(key, ""): row for _, row in self.rows(name, *wanted and (key, *wanted))}


class XerTables(P6Tables):
    """A table is split into its fields only when it is asked for: most of a large file is never needed."""

    form = "P6 XER"

    def __init__(self, text: str, findings: Findings) -> None:
        if not text.rstrip().endswith("%E"):
            raise findings.refusal(
                "damaged-file", "The XER file is cut off: it lacks its closing %E.", "Export it again."
            )
        self._tables: dict[str, tuple[int, str]] = {}
        head, *blocks = (text if "\n" in text else text.replace("\r", "\n")).split("\n%T\t")
        line = head.count("\n") + 2
        for block in blocks:
            self._tables[block[:60].split()[0] if block.strip() else ""] = line, block
            line += block.count("\n") + 1

    def rows(self, name: str, *wanted: str) -> Iterator[tuple[str, Row]]:
        first, block = self._tables.get(name, (0, ""))
        fields, width = list[str](), 0
        pick: Callable[[list[str]], Iterable[str]] = iter
        for number, line in enumerate(block.split("\n"), first):
            values = line.rstrip("\r").split("\t")
            if values[0] == "%R":
                if len(values) < width:
                    values += [""] * (width - len(values))
                yield f"line {number}", dict(zip(fields, pick(values), strict=False))
            elif values[0] == "%F":
                places = {field: n for n, field in enumerate(values) if field in wanted or not wanted}
                # With fewer than two places, itemgetter would give no tuple.
                fields, pick, width = list(places), itemgetter(*places.values(), 0, 0), len(values)

    def columns(self, name: str, *wanted: str) -> Columns:
        """Where every row has every field, as P6 writes them, one split of the whole table gives the columns."""
        first, block = self._tables.get(name, (0, ""))
        lines = block.rstrip("\r\n").removesuffix("\n%E").split("\n")
        fields, lines = "".join(lines[1:2]).rstrip("\r").split("\t"), lines[2:]
        cells = "\t".join(lines).split("\t")
        if (
            fields[0] != "%F"
            or len(cells) != len(lines) * len(fields)
            or set(cells[:: len(fields)]) != {"%R"}
        ):
            return super().columns(name, *wanted)
        found = {field: cells[n :: len(fields)] for n, field in enumerate(fields) if field in wanted}
        if fields[-1] in found:
            found[fields[-1]] = [text.rstrip("\r") for text in found[fields[-1]]]
        return Columns([f"line {number}" for number in range(first + 2, first + 2 + len(lines))], found)


def without_signs_and_notebooks(data: bytes) -> bytes:
    """Blank what is not ASCII in the tables of an XER file that are never read and mislead a guess at its code page."""
    if not data.startswith(b"ERMHDR") or data.isascii():
        return data
    head, *blocks = data.split(b"\n%T\t")
    plain = (_NOT_ASCII.sub(b"?", block) if block.startswith(_MISLEADING) else block for block in blocks)
    return b"\n%T\t".join([_NOT_ASCII.sub(b"?", head), *plain])


@lru_cache(maxsize=10_000)
def number_in(text: str) -> float:
    return float(text.replace(",", ".") or 0)


@lru_cache(maxsize=10_000)
def date_in(text: str) -> datetime | None:
    return datetime.fromisoformat(text.strip()) if text.strip() else None

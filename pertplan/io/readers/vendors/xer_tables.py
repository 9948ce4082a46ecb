"""The tables of an XER file, and P6's own notation for a calendar."""

import re
from collections.abc import Iterator
from datetime import date, timedelta

from pertplan.io.readers.findings import Findings
from pertplan.model import Calendar

Row = dict[str, str]

_DAY = re.compile(r"\(\d+\|\|([1-7])\(\)\(((?:\(\d+\|\|\d+\([^()]*\)\(\)\))*)\)\)")
_EXCEPTION = re.compile(r"\(d\|(\d{1,6})\)\(((?:\(\d+\|\|\d+\([^()]*\)\(\)\))*)\)")
_SHIFT = re.compile(r"\(([sf])\|([\d:]+)\|[sf]\|([\d:]+)\)")
_DAY_ZERO = date(1899, 12, 30)


class XerTables:
    """A table is split into its fields only when it is asked for: most of a large file is never needed."""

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

    def rows(self, name: str) -> Iterator[tuple[str, Row]]:
        first, block = self._tables.get(name, (0, ""))
        fields, blank = list[str](), Row()
        for number, line in enumerate(block.split("\n"), first):
            values = line.rstrip("\r").split("\t")
            if values[0] == "%F":
                fields, blank = values, dict.fromkeys(values, "")
            elif values[0] == "%R":
                row = blank.copy()
                row.update(zip(fields, values, strict=False))
                yield f"line {number}", row

    def by_key(self, name: str, key: str) -> dict[str, Row]:
        return {row.get(key, ""): row for _, row in self.rows(name)}


def xer_calendar(name: str, row: Row, base: Row | None) -> Calendar:
    """A calendar has a whole week of its own, and inherits only the exceptions of its base."""
    exceptions: dict[date, str] = {}
    week: dict[str, str] = {}
    for source in filter(None, (base, row)):
        days, _, special = re.sub(r"[\s\x7f]", "", source["clndr_data"]).partition("Exceptions")
        week = {day: _hours(shifts) for day, shifts in _DAY.findall(days)} or week
        exceptions |= {
            _DAY_ZERO + timedelta(int(day)): _hours(shifts) for day, shifts in _EXCEPTION.findall(special)
        }
    if not week:  # P6 leaves the data blank for its default week
        return Calendar(name, exceptions=exceptions)
    return Calendar(name, tuple(week.get(day, "") for day in "2345671"), exceptions=exceptions)


def _hours(shifts: str) -> str:
    return " ".join(f"{a}-{b}" if first == "s" else f"{b}-{a}" for first, a, b in _SHIFT.findall(shifts))

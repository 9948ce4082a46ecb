"""Links as they are gathered, a list for each of their parts."""

from __future__ import annotations

from dataclasses import dataclass, field

from pertplan.io.readers.findings import Findings
from pertplan.io.readers.syntax.link_terms import PLAIN, Terms
from pertplan.model import Link, Place
from pertplan.model.problem import counted, listed
from pertplan.model.record import from_columns


@dataclass
class LinkList:
    """`places` has the sheet and cell of each pair that is not in its successor's first cell of predecessors."""

    tails: list[str] = field(default_factory=list)
    heads: list[str] = field(default_factory=list)
    terms: list[Terms] = field(default_factory=list)
    places: dict[tuple[str, str], tuple[str, str]] = field(default_factory=dict)

    def add(self, tail: str, head: str, terms: Terms = PLAIN, place: Place | None = None) -> None:
        self.tails.append(tail)
        self.heads.append(head)
        self.terms.append(terms)
        if place:
            self.places[tail, head] = place.sheet, place.cell

    def joined(self, other: LinkList, findings: Findings) -> LinkList:
        """Add the links of a second source. A bare id there only repeats a link whose terms are given here."""
        if not self.tails or not other.tails:
            return self if self.tails else other
        known = set(zip(self.tails, self.heads, self.terms, strict=True))
        pairs = set(zip(self.tails, self.heads, strict=True))
        added = [
            (tail, head, terms)
            for tail, head, terms in zip(other.tails, other.heads, other.terms, strict=True)
            if (tail, head, terms) not in known and not (terms == PLAIN and (tail, head) in pairs)
        ]
        for tail, head, terms in added:
            self.add(tail, head, terms, Place("", *other.places[tail, head]))
        if added:
            shown = listed((f"{tail} → {head}" for tail, head, _ in added), 5)
            message = (
                f"The predecessors lack {counted(len(added), 'link')} given elsewhere: {shown}. All hold."
            )
            findings.note(
                "links-differ", message, "Make the two agree.", Place("", *self.places[added[0][:2]])
            )
        return self

    def remove(self, numbers: list[int]) -> None:
        if gone := set(numbers):
            kept = [number for number in range(len(self.tails)) if number not in gone]
            self.tails, self.heads = ([ends[number] for number in kept] for ends in (self.tails, self.heads))
            self.terms = [self.terms[number] for number in kept]

    def records(self) -> list[Link]:
        columns = {"predecessor": self.tails, "successor": self.heads}
        if self.terms.count(PLAIN) < len(self.terms):
            columns |= dict(zip(Terms._fields, map(list, zip(*self.terms, strict=True)), strict=True))
        return from_columns(Link, columns, trusted=("predecessor", "successor"))

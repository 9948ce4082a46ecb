"""What every step knows about the table of tasks."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from pertplan.io.readers.building.settings import Settings
from pertplan.io.readers.building.units import TIME_ROLES, unit_in_title
from pertplan.io.readers.cells.sheet import Cell
from pertplan.io.readers.findings import Findings
from pertplan.io.readers.options import Options
from pertplan.io.readers.syntax.durations import DurationSyntax
from pertplan.io.readers.syntax.numbers import decimal_mark
from pertplan.io.readers.table.headings import WEAK, matches, unit_in
from pertplan.io.readers.table.table import Table
from pertplan.model.problem import quoted
from pertplan.model.units import UNIT_NAMES, Units

T = TypeVar("T")
# For a field of `Task`, its value in each row of the table.
Fields: TypeAlias = dict[str, list[Any]]


_NUMBER_ROLES = (*TIME_ROLES, "crash_duration", "cost", "crash_cost", "crash_cost_per_unit")


@dataclass
class Reading:
    """`bare_unit` is that of a number whose own heading states none, and `decimal` the mark, if it is known."""

    table: Table
    options: Options
    findings: Findings
    units: Units
    bare_unit: str
    decimal: str | None

    @classmethod
    def of(cls, table: Table, settings: Settings, options: Options, findings: Findings) -> Reading:
        headed = (unit_in(table.heading(role), table.languages) for role in TIME_ROLES if role in table)
        stated = settings.fields.get("unit")
        bare_unit = (
            next(filter(None, headed), None)
            or stated
            or options.unit
            or unit_in_title(table, findings)
            or "days"
        )
        unit = options.unit or stated or (bare_unit if bare_unit in UNIT_NAMES else "minutes")
        # A stored number shows nothing of how the text beside it was typed.
        typed = (
            cell
            for role in _NUMBER_ROLES
            if role in table
            for cell in set(table.cells(role))
            if isinstance(cell, str)
        )
        decimal = options.decimal or decimal_mark(typed)
        return cls(table, options, findings, settings.units(unit), bare_unit, decimal)

    def time_syntax(self, heading: str = "") -> DurationSyntax:
        """Return the reader of the amounts of time that stand under a heading."""
        languages = self.table.languages
        unit = unit_in(heading, languages) or self.bare_unit
        return DurationSyntax(self.units, unit, self.decimal, languages, self.findings)

    def amounts_of_time(self, role: str) -> list[float | None]:
        """Parse a column of durations that a plan can do without."""
        syntax = self.time_syntax(self.table.heading(role) if role in self.table else "")
        return [span and span.amount for span in self.optional(role, syntax.duration)]

    def timed_rows(self) -> list[bool]:
        """Say of each row whether anything stands where its duration or estimate would."""
        columns = [self.table.texts(role) for role in TIME_ROLES if role in self.table]
        return list(map(any, zip(*columns, strict=True)))

    def is_guess(self, role: str) -> bool:
        """Say whether a column has its role only by a word such as "Level" or "Due", which has other uses."""
        scores = [match.score for match in matches(self.table.heading(role)) if match.role == role]
        return role not in self.options.columns and max(scores, default=None) == WEAK

    def optional(self, role: str, parser: Callable[[Cell], T], lenient: bool = False) -> list[T | None]:
        """Parse a column. If its role is a guess, or `lenient` is set, a fault only sets it aside."""
        if role not in self.table or not (lenient or self.is_guess(role)):
            return self.table.parse(role, parser, self.findings)
        trial = Findings(self.findings.file, patient=True)
        trial.notes = self.findings.notes
        values = self.table.parse(role, parser, trial)
        if not trial.problems:
            return values
        first = trial.problems[0]
        self.set_aside(role, why=f"{first.place.cell} cannot be read. {first.message}", remedy=first.remedy)
        return [None] * len(values)

    def set_aside(self, *roles: str, why: str = "", remedy: str = "") -> None:
        """Take columns' roles away, so that they are kept as text. With a reason, note it."""
        for role in filter(self.table.__contains__, roles):
            if why and any(self.table.texts(role)):
                message = f"{quoted(self.table.heading(role))} is kept but not used, since {why}"
                self.findings.note("column-unused", message, remedy, self.table.header_place(role))
            del self.table.roles[role]

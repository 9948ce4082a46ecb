"""The activities of a P6 project, as tasks."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cache, partial
from itertools import chain
from typing import Any

from pertplan.io.readers.findings import Findings
from pertplan.io.readers.vendors.assembly import each_record, same_hours
from pertplan.io.readers.vendors.stored import STORED_IN_P6
from pertplan.io.readers.vendors.xer_calendars import XerCalendars
from pertplan.io.readers.vendors.xer_columns import Columns
from pertplan.io.readers.vendors.xer_resources import XerResources
from pertplan.io.readers.vendors.xer_tables import Row, date_in, number_in
from pertplan.model import Calendar, Constraint, PlanError, Task
from pertplan.model.record import from_columns

_KINDS = {
    "TT_Mile": "start_milestone",
    "TT_FinMile": "finish_milestone",
    "TT_LOE": "level_of_effort",
    "TT_WBS": "level_of_effort",
}
_CONSTRAINTS = {
    "CS_MSOA": "start_no_earlier_than",
    "CS_MSOB": "start_no_later_than",
    "CS_MEOA": "finish_no_earlier_than",
    "CS_MEOB": "finish_no_later_than",
    "CS_MSO": "start_on",
    "CS_MEO": "finish_on",
    "CS_MANDSTART": "must_start_on",
    "CS_MANDFIN": "must_finish_on",
    "CS_ALAP": "as_late_as_possible",
}
_CONSTRAINT_FIELDS = (("cstr_type", "cstr_date"), ("cstr_type2", "cstr_date2"))
# Where the other project is not in the file, P6 keeps the dates that its links gave.
_EXTERNAL_DATES = {
    "external_early_start_date": "start_no_earlier_than",
    "external_late_end_date": "finish_no_later_than",
}
ACTIVITY_FIELDS = (
    *("task_id", "proj_id", "wbs_id", "clndr_id", "task_code", "task_name", "task_type"),
    *("target_drtn_hr_cnt", "remain_drtn_hr_cnt", "target_start_date", "target_end_date"),
    *("act_start_date", "act_end_date", "resume_date", "expect_end_date"),
    *chain(*_CONSTRAINT_FIELDS, _EXTERNAL_DATES, STORED_IN_P6),
)


@dataclass
class XerActivities:
    """`options` are the project's for scheduling. `left_out` counts, by its reason, whatever is not applied."""

    table: Columns
    options: Row
    calendars: XerCalendars
    own_calendar: str
    hours_per_day: float
    resources: XerResources
    left_out: Counter[str]
    findings: Findings

    def tasks(self, summary_ids: Mapping[str, str], baseline: dict[str, list[Any]]) -> list[Task | None]:
        """Return a task for each row, or None where it is faulty."""
        table, findings = self.table, self.findings
        keys = table.texts("task_id")
        # P6 schedules the remaining duration, even of an activity that has not started.
        remaining = table.texts("remain_drtn_hr_cnt", "target_drtn_hr_cnt")
        needs = each_record(
            zip(table.places, keys, strict=True) if self.resources.assignments else (),
            self.resources.needs_of,
            findings,
        )
        columns: dict[str, list[Any]] = baseline | {
            "id": list(map(str.strip, table.texts("task_code"))),
            "name": [name.replace('""', '"') for name in table.texts("task_name")],
            "parent": list(map(summary_ids.get, table.texts("wbs_id"))),
            "kind": [_KINDS.get(kind, "task") for kind in table.texts("task_type")],
            "duration": table.parsed(remaining, self._days, findings),
            "calendar": self._calendar_names(),
        }
        if len(needs) == len(keys):
            columns["cost"], columns["demand"] = map(list, zip(*needs, strict=True))
        for read, fields in (
            (self._progress, ("act_start_date", "act_end_date")),
            (self._constraints, ("cstr_type", "cstr_type2", *_EXTERNAL_DATES)),
        ):
            for n in table.filled(*fields):
                for found in each_record([(table.places[n], table.row(n))], read, findings):
                    _put(columns, n, found)
        self._count_expected_finishes()
        try:
            return list(from_columns(Task, columns))
        except PlanError:  # only one at a time gives each fault its place
            made = partial(each_record, convert=lambda fields: Task(**fields), findings=findings)
            rows = (dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True))
            return [next(iter(made([one])), None) for one in zip(table.places, rows, strict=True)]

    def _days(self, hours: str) -> float:
        return number_in(hours) / self.hours_per_day

    def _progress(self, row: Row) -> dict[str, Any]:
        fields = {
            "actual_start": date_in(row["act_start_date"] or row["act_end_date"]),
            "actual_finish": date_in(row["act_end_date"]),
            "duration": self._days(row["target_drtn_hr_cnt"]),
            "resume": date_in(row.get("resume_date", "")),
        }
        if not row["act_end_date"]:
            fields["remaining"] = self._days(row.get("remain_drtn_hr_cnt") or row["target_drtn_hr_cnt"])
        return fields

    def _constraints(self, row: Row) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        named: list[tuple[Any, datetime | None]] = [
            (_CONSTRAINTS[row[kind]], date_in(row[day])) for kind, day in _CONSTRAINT_FIELDS if row.get(kind)
        ]
        if self.options.get("sched_outer_depend_type") != "SD_None":
            named += [(kind, date_in(row[name])) for name, kind in _EXTERNAL_DATES.items() if row.get(name)]
        if named[2:] and row.get("external_late_end_date"):
            fields["deadline"] = named.pop()[1]
        if named[2:]:
            self.left_out["Beside two constraints, dates from other projects are not applied"] += 1
        fields["constraints"] = [
            Constraint(kind, None if kind == "as_late_as_possible" else when) for kind, when in named[:2]
        ]
        return fields

    def _count_expected_finishes(self) -> None:
        if self.options.get("sched_use_expect_end_flag") != "N":
            ended = self.table.texts("act_end_date")
            count = sum(not ended[n] for n in self.table.filled("expect_end_date"))
            self.left_out["Expected finish dates are not applied; the remaining durations stand"] += count

    def _calendar_names(self) -> list[str | None]:
        @cache
        def calendar(key: str) -> Calendar:
            return self.calendars[key if key in self.calendars.rows else self.own_calendar]

        usual, table = calendar(self.own_calendar), self.table
        calendars = list(map(calendar, table.texts("clndr_id")))
        for n, kind in enumerate(table.texts("task_type")):
            if kind == "TT_Rsrc":
                calendars[n] = self._calendar_of_resources(table.texts("task_id")[n]) or calendars[n]
        return [None if one is usual else one.name for one in calendars]

    def _calendar_of_resources(self, activity: str) -> Calendar | None:
        """A resource-dependent activity works when its resources do."""
        if theirs := self.resources.calendars_of(activity):
            first, *others = theirs
            if all(same_hours(first, other) for other in others):
                return first
            self.left_out["Where its resources keep different calendars, an activity keeps its own"] += 1
        elif activity in self.resources.assignments:
            self.left_out["Where the file lacks its resources' calendars, an activity keeps its own"] += 1
        return None


def _put(columns: dict[str, list[Any]], row: int, fields: Mapping[str, Any]) -> None:
    for name, value in fields.items():
        if name not in columns:
            columns[name] = [() if name == "constraints" else None] * len(columns["id"])
        columns[name][row] = value

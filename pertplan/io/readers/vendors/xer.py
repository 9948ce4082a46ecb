"""Primavera P6's XER export."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime
from itertools import chain
from typing import Any

from pertplan.io.readers.findings import Findings
from pertplan.io.readers.vendors.assembly import (
    each_record,
    note_left_out,
    same_hours,
)
from pertplan.io.readers.vendors.stored import STORED_IN_P6, stored_in_p6
from pertplan.io.readers.vendors.xer_baseline import XerBaseline
from pertplan.io.readers.vendors.xer_calendars import XerCalendars
from pertplan.io.readers.vendors.xer_resources import XerResources
from pertplan.io.readers.vendors.xer_tables import P6Tables, Row, XerTables, date_in, number_in
from pertplan.model import Constraint, Link, Plan, PlanError, Rules, Task
from pertplan.model.origin import Origin
from pertplan.model.problem import counted, listed, quoted
from pertplan.model.record import from_columns, from_rows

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
_HOLDING_FIELDS = ("cstr_type", "cstr_type2", *_EXTERNAL_DATES)
_LAG_CALENDARS = {"rcal_Successor": "successor", "rcal_24Hour": "24h", "rcal_ProjDefault": "project"}
# The fields that are read. A table has several times as many, and to keep them all would double the time.
_ACTIVITY_FIELDS = (
    *("task_id", "proj_id", "wbs_id", "clndr_id", "task_code", "task_name", "task_type"),
    *("target_drtn_hr_cnt", "remain_drtn_hr_cnt", "target_start_date", "target_end_date"),
    *("act_start_date", "act_end_date", "resume_date", "expect_end_date"),
    *chain(*_CONSTRAINT_FIELDS, _EXTERNAL_DATES, STORED_IN_P6),
)
_NODE_FIELDS = ("proj_id", "parent_wbs_id", "proj_node_flag", "wbs_short_name", "wbs_name", "seq_num")
_LINK_FIELDS = ("pred_task_id", "task_id", "pred_type", "lag_hr_cnt")


def read_xer(text: str, project: str | int | None, findings: Findings) -> Plan:
    return read_tables(XerTables(text, findings), project, findings)


def read_tables(tables: P6Tables, project: str | int | None, findings: Findings) -> Plan:
    """Read one project, with its WBS as summaries. Ids are the activity codes."""
    activities = list(tables.rows("TASK", *_ACTIVITY_FIELDS))
    about = _chosen_project(
        tables, Counter(row.get("proj_id", "") for _, row in activities), project, findings
    )
    activities = [(place, row) for place, row in activities if row.get("proj_id") == about["proj_id"]]
    findings.stored = stored_in_p6(activities)
    plans = each_record(
        [("", about)], lambda _: _Project(tables, about, activities, findings).plan(), findings
    )
    if not plans:
        raise PlanError(findings.problems)
    return findings.finish(**plans[0])


def _chosen_project(
    tables: P6Tables, sizes: Counter[str], wanted: str | int | None, findings: Findings
) -> Row:
    projects = [row for key, row in tables.by_key("PROJECT", "proj_id").items() if sizes[key]]
    if not projects:
        raise findings.refusal(
            "no-tasks",
            "No project in this file has activities.",
            "Export a project, not resources or roles.",
        )
    names = {row["proj_id"]: row.get("proj_short_name", "") for row in projects}
    text = str(wanted).strip().casefold()
    chosen = [row for row in projects if row["proj_id"] == text] or [
        row for row in projects if wanted is None or names[row["proj_id"]].casefold() == text
    ]
    if wanted is None:  # P6 adds a stub of each project that the exported ones are linked to
        baselines = {
            row.get("sum_base_proj_id") for row in projects if row.get("sum_base_proj_id") != row["proj_id"]
        }
        chosen = [
            row for row in chosen if row.get("export_flag") != "N" and row["proj_id"] not in baselines
        ] or chosen
    if len(chosen) == 1:
        return chosen[0]
    choices = listed(
        (f"{key} {quoted(name)} ({counted(sizes[key], 'task')})" for key, name in names.items()), 50
    )
    message = (
        "The file holds several projects"
        if chosen
        else f"There is no project {quoted(wanted)}. The file holds"
    )
    raise findings.refusal(
        "which-project", f"{message}: {choices}.", "Choose one with --project, by its id or short name."
    )


class _Project:
    def __init__(
        self, tables: P6Tables, about: Row, activities: list[tuple[str, Row]], findings: Findings
    ) -> None:
        self.tables, self.about, self.activities, self.findings = tables, about, activities, findings
        self.options = tables.by_key("SCHEDOPTIONS", "proj_id").get(about["proj_id"], {})
        self.codes = {row["task_id"]: row["task_code"].strip() for _, row in activities}
        self.calendars = XerCalendars(tables, findings)
        self.own_calendar = (
            about["clndr_id"]
            if about.get("clndr_id") in self.calendars.rows
            else activities[0][1].get("clndr_id", "")
        )
        self.hours = (
            number_in(self.calendars.rows.get(self.own_calendar, {}).get("day_hr_cnt", ""))
            or self.calendars[self.own_calendar].hours_per_day
        )
        self.resources = XerResources(tables, self.calendars)
        self.baseline = XerBaseline(tables, about, chain(*self.resources.assignments.values()), self.hours)
        self.summary_ids: dict[str, str] = {}
        self.left_out: Counter[str] = Counter()

    def plan(self) -> dict[str, Any]:
        about, findings = self.about, self.findings
        calendar, tasks = self.calendars[self.own_calendar], self._tasks()
        found = each_record(self.tables.rows("TASKPRED", *_LINK_FIELDS), self._link, findings)
        links = from_columns(
            Link,
            {
                name: [link[n] for link in found]
                for n, name in enumerate(("predecessor", "successor", "kind", "lag"))
            },
            trusted=("predecessor", "successor"),
        )
        note_left_out(
            self.left_out.pop("external", 0),
            "link",
            "Links to other projects are left out",
            findings,
            "external-link",
        )
        for why, count in self.left_out.items():
            note_left_out(count, "task", why, findings)
        capacities, availability = self.resources.supply(tasks, findings)
        lines = {
            row["task_code"].strip(): int(place[5:])
            for place, row in self.activities
            if place.startswith("line ")
        }
        status = date_in(about.get("last_recalc_date", ""))
        used = {one.calendar for one in availability} | {task.calendar for task in tasks}
        return {
            "tasks": tasks,
            "links": links,
            "resources": capacities,
            "availability": availability,
            "name": about.get("proj_short_name", ""),
            "hours_per_day": self.hours,
            "days_per_week": sum(map(bool, calendar.week)),
            "start": date_in(about["plan_start_date"]) or status,
            "status_date": status,
            "deadline": date_in(about.get("plan_end_date", "")),
            "calendar": calendar,
            "calendars": [
                other
                for other in self.calendars.read.values()
                if other.name in used and other is not calendar
            ],
            "rules": self._rules(),
            "origin": Origin(
                findings.file, form=self.tables.form, ids=list(lines), rows=list(lines.values())
            ),
        }

    def _rules(self) -> Rules:
        options = self.options
        overrides = options.get("sched_progress_override") == "Y"
        by_actual_dates = not overrides and options.get("sched_retained_logic") == "N"
        if by_actual_dates and any(row.get("act_start_date") for _, row in self.activities):
            message = (
                'The negative float that P6\'s option "Actual dates" gives to overtaken work is not applied.'
            )
            self.findings.note("not-honoured", message)
        return Rules(
            lag_calendar=_LAG_CALENDARS.get(
                options.get("sched_calendar_on_relationship_lag", ""), "predecessor"
            ),  # type: ignore[arg-type]
            float_to_deadline=True,
            retained_logic=not overrides,
            remaining_starts=True,
            counts_from_status_date=not by_actual_dates,
            start_lag_from_actual=options.get("sched_lag_early_start_flag") == "N",
            open_ends_critical=options.get("sched_open_critical_flag") == "Y",
            must_dates_stop_float=True,
            start_finish_minute=True,
            # A resource-dependent activity is given its resources' calendar instead.
            resources_move_work=False,
        )

    def _tasks(self) -> list[Task]:
        """List each WBS node that holds work, then its activities, then the nodes inside it."""
        nodes = {
            key: row
            for key, row in self.tables.by_key("PROJWBS", "wbs_id", *_NODE_FIELDS).items()
            if row.get("proj_id") == self.about["proj_id"]
        }
        filed: dict[str, list[tuple[str, Row]]] = {}
        for place, row in self.activities:
            filed.setdefault(row.get("wbs_id", ""), []).append((place, row))
        inside: dict[str, list[str]] = {}
        for key in filed:
            while key in nodes and key not in inside.setdefault(above := nodes[key]["parent_wbs_id"], []):
                inside[above].append(key)
                key = above
        listing: list[tuple[str, dict[str, Any]]] = []
        taken = set(self.codes.values())
        todo = [key for above, keys in inside.items() if above not in nodes for key in keys]
        while todo:
            node = nodes[key := todo.pop()]
            if node.get("proj_node_flag") != "Y":
                parent = self.summary_ids.get(node["parent_wbs_id"])
                code = f"{parent or 'WBS'}.{node['wbs_short_name'].strip()}"
                self.summary_ids[key] = code = f"{code} ({key})" if code in taken else code
                taken.add(code)
                listing.append(("", {"id": code, "name": node["wbs_name"], "parent": parent}))
            listing += self._activities(filed.pop(key, ()))
            todo += sorted(
                inside.get(key, ()),
                key=lambda child: number_in(nodes[child].get("seq_num", "")),
                reverse=True,
            )
        listing += self._activities(chain(*filed.values()))
        try:
            return from_rows(Task, [fields for _, fields in listing])
        except PlanError:  # only one at a time gives each fault its place
            return each_record(listing, lambda fields: Task(**fields), self.findings)

    def _activities(self, records: Iterable[tuple[str, Row]]) -> list[tuple[str, dict[str, Any]]]:
        placed = ((place, (place, row)) for place, row in records)
        return each_record(placed, lambda one: (one[0], self._task(one[1])), self.findings)

    def _task(self, row: Row) -> dict[str, Any]:
        # P6 schedules the remaining duration, even of an activity that has not started.
        remaining = number_in(row.get("remain_drtn_hr_cnt") or row["target_drtn_hr_cnt"]) / self.hours
        fields: dict[str, Any] = {
            "id": row["task_code"].strip(),
            "name": row.get("task_name", "").replace('""', '"'),
            "parent": self.summary_ids.get(row.get("wbs_id", "")),
            "kind": _KINDS.get(row.get("task_type", ""), "task"),
            "calendar": self._calendar_of(row),
            "duration": remaining,
        }
        if row.get("act_start_date") or row.get("act_end_date"):
            fields |= {
                "actual_start": date_in(row["act_start_date"] or row["act_end_date"]),
                "actual_finish": date_in(row["act_end_date"]),
            }
            fields |= {
                "duration": number_in(row["target_drtn_hr_cnt"]) / self.hours,
                "resume": date_in(row.get("resume_date", "")),
            }
            fields |= {} if row["act_end_date"] else {"remaining": remaining}
        if any(map(row.get, _HOLDING_FIELDS)):
            fields |= self._constraints(row)
        if (
            row.get("expect_end_date")
            and not row.get("act_end_date")
            and self.options.get("sched_use_expect_end_flag") != "N"
        ):
            self.left_out["Expected finish dates are not applied; the remaining durations stand"] += 1
        fields |= self.resources.needs_of(row["task_id"])
        fields |= self.baseline.fields_of(row)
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

    def _calendar_of(self, row: Row) -> str | None:
        key = row.get("clndr_id", "")
        calendar = self.calendars[key if key in self.calendars.rows else self.own_calendar]
        # A resource-dependent activity works when its resources do.
        if row.get("task_type") == "TT_Rsrc" and (theirs := self.resources.calendars_of(row["task_id"])):
            first, *others = theirs
            if all(same_hours(first, other) for other in others):
                calendar = first
            else:
                self.left_out["Where its resources keep different calendars, an activity keeps its own"] += 1
        elif row.get("task_type") == "TT_Rsrc" and row["task_id"] in self.resources.assignments:
            self.left_out["Where the file lacks its resources' calendars, an activity keeps its own"] += 1
        return None if calendar is self.calendars[self.own_calendar] else calendar.name

    def _link(self, row: Row) -> tuple[str, str, str, float] | None:
        first, second = self.codes.get(row["pred_task_id"]), self.codes.get(row["task_id"])
        if not first or not second:
            self.left_out["external"] += bool(first or second)
            return None
        return first, second, row["pred_type"][3:5], number_in(row.get("lag_hr_cnt", "")) / self.hours

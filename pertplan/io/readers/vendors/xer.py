"""Primavera P6's XER export."""

from collections import Counter
from itertools import chain, compress
from typing import Any

from pertplan.io.readers.findings import Findings
from pertplan.io.readers.vendors.assembly import (
    each_record,
    note_left_out,
)
from pertplan.io.readers.vendors.stored import stored_in_p6
from pertplan.io.readers.vendors.xer_activities import ACTIVITY_FIELDS, XerActivities
from pertplan.io.readers.vendors.xer_baseline import baseline_columns, costs_by_activity
from pertplan.io.readers.vendors.xer_calendars import XerCalendars
from pertplan.io.readers.vendors.xer_columns import Columns
from pertplan.io.readers.vendors.xer_resources import XerResources
from pertplan.io.readers.vendors.xer_tables import P6Tables, Row, XerTables, date_in, number_in
from pertplan.model import Link, Plan, PlanError, Rules, Task
from pertplan.model.origin import Origin
from pertplan.model.problem import counted, listed, quoted
from pertplan.model.record import from_columns

_LAG_CALENDARS = {"rcal_Successor": "successor", "rcal_24Hour": "24h", "rcal_ProjDefault": "project"}
_NODE_FIELDS = ("proj_id", "parent_wbs_id", "proj_node_flag", "wbs_short_name", "wbs_name", "seq_num")
_LINK_FIELDS = ("pred_task_id", "task_id", "pred_type", "lag_hr_cnt")


def read_xer(text: str, project: str | int | None, findings: Findings) -> Plan:
    return read_tables(XerTables(text, findings), project, findings)


def read_tables(tables: P6Tables, project: str | int | None, findings: Findings) -> Plan:
    """Read one project, with its WBS as summaries. Ids are the activity codes."""
    every = tables.columns("TASK", *ACTIVITY_FIELDS)
    about = _chosen_project(tables, Counter(every.texts("proj_id")), project, findings)
    every.require(findings, "task_id", "task_code")
    if "remain_drtn_hr_cnt" not in every.by_field:
        every.require(findings, "target_drtn_hr_cnt")
    plans = each_record(
        [] if findings.problems else [("", about)],
        lambda _: _Project(tables, about, every, findings).plan(),
        findings,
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
    def __init__(self, tables: P6Tables, about: Row, every: Columns, findings: Findings) -> None:
        self.tables, self.about, self.every, self.findings = tables, about, every, findings
        self.activities = activities = every.where(
            [key == about["proj_id"] for key in every.texts("proj_id")]
        )
        findings.stored = stored_in_p6(activities)
        self.options = tables.by_key("SCHEDOPTIONS", "proj_id").get(about["proj_id"], {})
        self.codes = list(map(str.strip, activities.texts("task_code")))
        self.calendars = XerCalendars(tables, findings)
        self.own_calendar = (
            about["clndr_id"]
            if about.get("clndr_id") in self.calendars.rows
            else activities.texts("clndr_id")[0]
        )
        self.hours = (
            number_in(self.calendars.rows.get(self.own_calendar, {}).get("day_hr_cnt", ""))
            or self.calendars[self.own_calendar].hours_per_day
        )
        self.resources = XerResources(tables, self.calendars)
        self.left_out: Counter[str] = Counter()

    def plan(self) -> dict[str, Any]:
        about, findings = self.about, self.findings
        calendar, tasks = self.calendars[self.own_calendar], self._tasks()
        links = self._links()
        for why, count in self.left_out.items():
            note_left_out(count, "task", why, findings)
        capacities, availability = self.resources.supply(tasks, findings)
        places = zip(self.codes, self.activities.places, strict=True)
        lines = {code: int(place[5:]) for code, place in places if place.startswith("line ")}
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
        if by_actual_dates and any(self.activities.texts("act_start_date")):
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
        order, summaries = self._outline()
        about, activities = self.about, self.activities
        other = about.get("sum_base_proj_id")
        is_there = bool(other) and other in self.tables.by_key("PROJECT", "proj_id")
        agreed = (
            self.every.where([key == other for key in self.every.texts("proj_id")])
            if is_there
            else Columns((), {})
        )
        costs = costs_by_activity(self.tables, chain(*self.resources.assignments.values()))
        reader = XerActivities(
            activities,
            self.options,
            self.calendars,
            self.own_calendar,
            self.hours,
            self.resources,
            self.left_out,
            self.findings,
        )
        tasks = reader.tasks(
            {key: task.id for key, task in summaries.items()},
            baseline_columns(activities, agreed, costs, self.hours, self.findings),
        )
        return list(filter(None, (summaries[one] if isinstance(one, str) else tasks[one] for one in order)))

    def _outline(self) -> tuple[list[str | int], dict[str, Task]]:
        """List the key of each WBS node that holds work, then its activities' rows, then the nodes inside it.

        Return the summary for each key too.
        """
        nodes = {
            key: row
            for key, row in self.tables.by_key("PROJWBS", "wbs_id", *_NODE_FIELDS).items()
            if row.get("proj_id") == self.about["proj_id"]
        }
        filed: dict[str, list[int]] = {}
        for n, key in enumerate(self.activities.texts("wbs_id")):
            filed.setdefault(key, []).append(n)
        inside: dict[str, list[str]] = {}
        for key in filed:
            while key in nodes and key not in inside.setdefault(above := nodes[key]["parent_wbs_id"], []):
                inside[above].append(key)
                key = above
        order: list[str | int] = []
        codes, taken = dict[str, str](), set(self.codes)
        todo = [key for above, keys in inside.items() if above not in nodes for key in keys]
        while todo:
            node = nodes[key := todo.pop()]
            if node.get("proj_node_flag") != "Y":
                code = f"{codes.get(node['parent_wbs_id'], 'WBS')}.{node['wbs_short_name'].strip()}"
                codes[key] = f"{code} ({key})" if code in taken else code
                taken.add(codes[key])
                order.append(key)
            order += filed.pop(key, ())
            todo += sorted(
                inside.get(key, ()),
                key=lambda child: number_in(nodes[child].get("seq_num", "")),
                reverse=True,
            )
        columns: dict[str, list[Any]] = {
            "id": list(codes.values()),
            "name": [nodes[key]["wbs_name"] for key in codes],
            "parent": [codes.get(nodes[key]["parent_wbs_id"]) for key in codes],
        }
        return [*order, *chain(*filed.values())], dict(zip(codes, from_columns(Task, columns), strict=True))

    def _links(self) -> list[Link]:
        table, findings = self.tables.columns("TASKPRED", *_LINK_FIELDS), self.findings
        table.require(findings, "pred_task_id", "task_id", "pred_type")
        codes = dict(zip(self.activities.texts("task_id"), self.codes, strict=True))
        ends = [list(map(codes.get, table.texts(field))) for field in ("pred_task_id", "task_id")]
        is_inside = list(map(all, zip(*ends, strict=True)))
        external = sum(map(any, zip(*ends, strict=True))) - sum(is_inside)
        note_left_out(external, "link", "Links to other projects are left out", findings, "external-link")
        table = table.where(is_inside)
        columns: dict[str, list[Any]] = {
            "predecessor": list(compress(ends[0], is_inside)),
            "successor": list(compress(ends[1], is_inside)),
            "kind": [kind[3:5] for kind in table.texts("pred_type")],
            "lag": table.parsed(
                table.texts("lag_hr_cnt"), lambda hours: number_in(hours) / self.hours, findings
            ),
        }
        return from_columns(Link, columns, trusted=("predecessor", "successor"))

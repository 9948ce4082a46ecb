"""The resources of a P6 file: what each activity needs, and how much there is from each date on."""

from collections.abc import Mapping, Sequence
from datetime import date

from pertplan.io.readers.findings import Findings
from pertplan.io.readers.vendors.assembly import distinct_names, fitting_capacities
from pertplan.io.readers.vendors.xer_baseline import COST_FIELDS
from pertplan.io.readers.vendors.xer_calendars import XerCalendars
from pertplan.io.readers.vendors.xer_tables import P6Tables, Row, date_in, number_in
from pertplan.model import Availability, Calendar, PlanError, Task
from pertplan.model.record import EMPTY

_ASSIGNMENT_FIELDS = ("task_id", "rsrc_id", "rsrc_type", "target_qty_per_hr", *COST_FIELDS)


class XerResources:
    def __init__(self, tables: P6Tables, calendars: XerCalendars) -> None:
        self.tables, self.calendars = tables, calendars
        self.rows = tables.by_key("RSRC", "rsrc_id")
        self.names = distinct_names({key: row.get("rsrc_name", "") for key, row in self.rows.items()})
        self.assignments: dict[str, list[Row]] = {}
        for _, row in tables.rows("TASKRSRC", *_ASSIGNMENT_FIELDS):
            self.assignments.setdefault(row["task_id"], []).append(row)

    def needs_of(self, activity: str) -> tuple[float | None, Mapping[str, float]]:
        """Return an activity's cost and demand. A resource that is assigned twice counts twice."""
        if activity not in self.assignments:
            return None, EMPTY
        demand: dict[str, float] = {}
        for one in self._working(activity):
            if (units := number_in(one.get("target_qty_per_hr", ""))) > 0:
                name = self.names[one["rsrc_id"]]
                demand[name] = demand.get(name, 0) + units
        cost = sum(number_in(one.get("target_cost", "")) for one in self.assignments[activity])
        return cost or None, demand

    def calendars_of(self, activity: str) -> list[Calendar]:
        keys = (self.rows[one["rsrc_id"]].get("clndr_id", "") for one in self._working(activity))
        return [self.calendars[key] for key in keys if key in self.calendars.rows]

    def supply(
        self, tasks: Sequence[Task], findings: Findings
    ) -> tuple[dict[str, float], list[Availability]]:
        """Return the first capacity of each resource that the tasks need, and its calendar and later capacities."""
        steps = self._capacities()
        peaks: dict[str, float] = {}
        for task in tasks:
            for name, units in task.demand.items():
                peaks[name] = max(units, peaks.get(name, 0))
        least = {name: min(filter(None, dated.values())) for name, dated in steps.items()}
        first, availability = fitting_capacities(tasks, least, findings), []
        for key, name in self.names.items():
            if name not in peaks:
                continue
            changes: dict[date, float] = {}
            for n, (day, units) in enumerate(steps.get(name, {}).items()):
                units = units and max(units, peaks[name])
                if n == 0:
                    first[name] = units
                elif units != [first[name], *changes.values()][-1]:
                    changes[day] = units
            calendar = self._calendar_name(key, findings)
            if calendar or changes:
                availability.append(Availability(name, calendar, capacities=changes))
        return first, availability

    def _working(self, activity: str) -> list[Row]:
        return [
            one
            for one in self.assignments.get(activity, ())
            if one.get("rsrc_type") != "RT_Mat" and one.get("rsrc_id") in self.rows
        ]

    def _capacities(self) -> dict[str, dict[date, float]]:
        """A resource whose every rate gives no units has had no limit set."""
        steps: dict[str, dict[date, float]] = {}
        for _, row in sorted(self.tables.rows("RSRCRATE"), key=lambda pair: pair[1].get("start_date", "")):
            since = date_in(row.get("start_date", ""))
            dated = steps.setdefault(self.names.get(row["rsrc_id"], ""), {})
            dated[since.date() if since else date.min] = number_in(row.get("max_qty_per_hr", ""))
        return {name: dated for name, dated in steps.items() if any(dated.values())}

    def _calendar_name(self, resource: str, findings: Findings) -> str | None:
        key = self.rows[resource].get("clndr_id", "")
        try:
            return self.calendars[key].name if key in self.calendars.rows else None
        except PlanError:  # no date depends on it
            findings.note("not-honoured", f"Calendar {key}, of a resource, cannot be read and is left out.")
            return None

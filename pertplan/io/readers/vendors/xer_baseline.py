"""The baseline and the actual costs of a P6 project."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

from pertplan.io.readers.vendors.xer_tables import P6Tables, Row, date_in, number_in

_ACTUAL_COSTS = ("act_reg_cost", "act_ot_cost", "act_cost")
COST_FIELDS = ("target_cost", *_ACTUAL_COSTS)


class XerBaseline:
    """The project named as the baseline, if the file holds it. Otherwise, as in P6, the planned dates."""

    def __init__(
        self, tables: P6Tables, about: Row, assignments: Iterable[Row], hours_per_day: float
    ) -> None:
        self.hours = hours_per_day
        other = about.get("sum_base_proj_id")
        is_there = bool(other) and other in tables.by_key("PROJECT", "proj_id")
        rows = (row for _, row in tables.rows("TASK")) if is_there else ()
        self.agreed = {row.get("task_code"): row for row in rows if row.get("proj_id") == other}
        self.budgets: dict[str, float] = {}
        self.spent: dict[str, float] = {}
        for row in chain(assignments, (row for _, row in tables.rows("PROJCOST"))):
            key = row.get("task_id", "")
            self.budgets[key] = self.budgets.get(key, 0) + number_in(row.get("target_cost", ""))
            self.spent[key] = self.spent.get(key, 0) + sum(
                map(number_in, filter(None, map(row.get, _ACTUAL_COSTS)))
            )

    def fields_of(self, activity: Row) -> dict[str, Any]:
        fields: dict[str, Any] = {"actual_cost": self.spent.get(activity["task_id"]) or None}
        row = self.agreed.get(activity["task_code"]) if self.agreed else activity
        if row and row.get("target_start_date") and row.get("target_end_date"):
            fields["baseline_start"] = date_in(row["target_start_date"])
            fields["baseline_finish"] = date_in(row["target_end_date"])
            fields["baseline_duration"] = number_in(row.get("target_drtn_hr_cnt", "")) / self.hours
            fields["baseline_cost"] = self.budgets.get(row["task_id"]) or None
        return fields

"""The baseline and the actual costs of a P6 project."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

from pertplan.io.readers.findings import Findings
from pertplan.io.readers.vendors.xer_columns import Columns
from pertplan.io.readers.vendors.xer_tables import P6Tables, Row, date_in, number_in

_ACTUAL_COSTS = ("act_reg_cost", "act_ot_cost", "act_cost")
COST_FIELDS = ("target_cost", *_ACTUAL_COSTS)


def costs_by_activity(
    tables: P6Tables, assignments: Iterable[Row]
) -> tuple[dict[str, float], dict[str, float]]:
    """Return what was budgeted for each activity, and what has been spent on it."""
    budgets, spent = dict[str, float](), dict[str, float]()
    for row in chain(assignments, (row for _, row in tables.rows("PROJCOST"))):
        key = row.get("task_id", "")
        budgets[key] = budgets.get(key, 0) + number_in(row.get("target_cost", ""))
        spent[key] = spent.get(key, 0) + sum(map(number_in, filter(None, map(row.get, _ACTUAL_COSTS))))
    return budgets, spent


def baseline_columns(
    activities: Columns,
    agreed: Columns,
    costs: tuple[dict[str, float], dict[str, float]],
    hours_per_day: float,
    findings: Findings,
) -> dict[str, list[Any]]:
    """`agreed` is the project named as the baseline. Where the file lacks one, as in P6, the planned dates stand."""
    budgets, spent = costs
    source = agreed if agreed.places else activities
    source = source.where(
        list(map(all, zip(source.texts("target_start_date"), source.texts("target_end_date"), strict=True)))
    )
    columns: dict[str, list[Any]] = {
        "baseline_start": source.parsed(source.texts("target_start_date"), date_in, findings),
        "baseline_finish": source.parsed(source.texts("target_end_date"), date_in, findings),
        "baseline_duration": source.parsed(
            source.texts("target_drtn_hr_cnt"), lambda hours: number_in(hours) / hours_per_day, findings
        ),
        "baseline_cost": [cost or None for cost in map(budgets.get, source.texts("task_id"))],
    }
    if source is not activities:
        row_of = {code: n for n, code in enumerate(source.texts("task_code"))}
        rows = list(map(row_of.get, activities.texts("task_code")))
        columns = {name: [None if n is None else values[n] for n in rows] for name, values in columns.items()}
    return columns | {"actual_cost": [cost or None for cost in map(spent.get, activities.texts("task_id"))]}

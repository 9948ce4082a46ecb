"""The plan as it was agreed, kept on its tasks."""

from collections.abc import Callable
from typing import Any

from pertplan.model.contents import PlanContents, per_plan

BASELINE_FIELDS = ("baseline_start", "baseline_finish", "baseline_duration", "baseline_cost")

# To freeze a schedule it must be worked out, which is above the model. `analysis.baseline` puts its function here.
FREEZERS: list[Callable[[Any, Any], Any]] = []


@per_plan
def has_baseline(plan: PlanContents) -> bool:
    """Say whether any task has a baseline start or finish."""
    return any(task.baseline_start is not None or task.baseline_finish is not None for task in plan.tasks)

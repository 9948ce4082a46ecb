"""Plans and their parts: immutable, and validated by pydantic."""

from pertplan.model.link import Link
from pertplan.model.plan import Plan
from pertplan.model.problem import Place, PlanError, Problem
from pertplan.model.task import Estimate, Task

__all__ = ["Estimate", "Link", "Place", "Plan", "PlanError", "Problem", "Task"]

"""PERT/CPM project scheduling for plans kept in Excel."""

from pertplan import graph
from pertplan.analysis.paths import (
    Paths,
    TaskPath,
    count_paths,
    critical_paths,
    longest_paths,
    near_critical_paths,
    shortest_paths,
)
from pertplan.analysis.schedule import Schedule, TaskTimes, schedule
from pertplan.io import from_frame, read, write
from pertplan.model import Estimate, Link, Place, Plan, PlanError, Problem, Task
from pertplan.report import write_report

__version__ = "0.1.0"

__all__ = [
    "Estimate",
    "Link",
    "Paths",
    "Place",
    "Plan",
    "PlanError",
    "Problem",
    "Schedule",
    "Task",
    "TaskPath",
    "TaskTimes",
    "count_paths",
    "critical_paths",
    "from_frame",
    "graph",
    "longest_paths",
    "near_critical_paths",
    "read",
    "schedule",
    "shortest_paths",
    "write",
    "write_report",
]

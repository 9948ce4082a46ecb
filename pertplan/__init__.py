"""PERT/CPM project scheduling for plans kept in Excel."""

from pertplan import graph
from pertplan.analysis.alternatives import Alternative, Alternatives, alternatives
from pertplan.analysis.crew_covers import CrewCover, CrewCovers, crew_covers
from pertplan.analysis.crews import Crews, CrewsByTrade, crews, crews_by_trade
from pertplan.analysis.orders import count_orders, estimate_orders, orders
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
from pertplan.analysis.staffing import Staffing, staffing
from pertplan.io import from_frame, read, write
from pertplan.model import Calendar, Constraint, Estimate, Link, Place, Plan, PlanError, Problem, Rules, Task
from pertplan.report import write_report

__version__ = "0.1.0"

__all__ = [
    "Alternative",
    "Alternatives",
    "Calendar",
    "Constraint",
    "CrewCover",
    "CrewCovers",
    "Crews",
    "CrewsByTrade",
    "Estimate",
    "Link",
    "Paths",
    "Place",
    "Plan",
    "PlanError",
    "Problem",
    "Rules",
    "Schedule",
    "Staffing",
    "Task",
    "TaskPath",
    "TaskTimes",
    "alternatives",
    "count_orders",
    "count_paths",
    "crew_covers",
    "crews",
    "crews_by_trade",
    "critical_paths",
    "estimate_orders",
    "from_frame",
    "graph",
    "longest_paths",
    "near_critical_paths",
    "orders",
    "read",
    "schedule",
    "shortest_paths",
    "staffing",
    "write",
    "write_report",
]

"""Is the schedule well made?"""

from dataclasses import dataclass
from typing import Any

from pertplan.analysis.few_links import FEW_LINKS_REMEDY, FewLinks, few_links
from pertplan.analysis.health.availability import availability_points
from pertplan.analysis.health.dcma import dcma_points
from pertplan.analysis.health.point import Finding, Thresholds, not_assessed
from pertplan.analysis.health.structure import structure_points
from pertplan.analysis.progress_bar import waiting
from pertplan.analysis.result import Columns, Ranked, Table, by_column
from pertplan.model import Plan
from pertplan.model.allocation import bulk_allocation
from pertplan.model.problem import listed

# What makes the dates wrong comes before what only makes the plan hard to read.
_WORST_FIRST = (
    "negative-float",
    "resource-gone",
    "critical-path-test",
    "invalid-dates",
    "cpli",
    "logic",
    "disconnected",
    "missed-tasks",
    "bei",
    "dangling-finishes",
    "dangling-starts",
    "hard-constraints",
    "leads",
)
# Where dates stand in for links these would name nearly every task, for the one cause that "logic" gives.
_NEED_LINKS = ("high-float", "critical-path-test", "disconnected")


@dataclass(frozen=True, repr=False, eq=False)
class Check(Ranked[Finding]):
    """The points that failed, worst first. `points` has every point, DCMA's fourteen first."""

    plan: Plan
    points: tuple[Finding, ...]

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.items

    @property
    def headline(self) -> str:
        assessed = sum(point.status != "not assessed" for point in self.points)
        rest = (
            f" {len(self.points) - assessed} more cannot be assessed, for want of data."
            if assessed < len(self.points)
            else ""
        )
        return f"The schedule passes {assessed - len(self)} of {assessed} checks.{rest}"

    @property
    def details(self) -> Table:
        """A row for each task or link of each finding."""
        rows = [
            (one.code, task, self._name(one, n), str(one.places[n]), one.remedy)
            for one in self
            for n, task in enumerate(one.tasks)
        ]
        names = ("check", "id", "task_or_link", "cell", "what_to_do")
        return Table("Each task and link that a failed check names.", by_column(names, rows))

    @property
    def others(self) -> Table:
        """The points that passed, or were not assessed."""
        rows = [
            (point.code, point.status, point.message) for point in self.points if point.status != "failed"
        ]
        return Table("The other checks.", by_column(("check", "status", "finding"), rows))

    def examples(self, finding: Finding, most: int = 5) -> str:
        """Name the first tasks or links of a finding, with their cells."""
        named = [
            f"{self._name(finding, n)} ({place.cell})" if place.cell else self._name(finding, n)
            for n, place in enumerate(finding.places[:most])
        ]
        return listed([*named, *finding.tasks[most:]], most)

    def _name(self, finding: Finding, n: int) -> str:
        before = f"{self.plan[finding.links[n].predecessor].label} → " if finding.links else ""
        return before + self.plan[finding.tasks[n]].label

    def _facts(self) -> dict[str, Any]:
        return {"failed": len(self), "details": self.details.to_dict()["rows"]}

    def _columns(self) -> Columns:
        return {
            "check": [point.code for point in self.points],
            "status": [point.status for point in self.points],
            "finding": [point.message for point in self.points],
            "where": [self.examples(point) if point.status == "failed" else "" for point in self.points],
            "what_to_do": [point.remedy if point.status == "failed" else "" for point in self.points],
        }


@waiting("Checking")
def check(plan: Plan, *, thresholds: Thresholds | None = None, baseline: Plan | None = None) -> Check:
    """Run the DCMA 14 points, and look for redundant links, dangling tasks, islands and links on summaries.

    `baseline` is the plan as it was agreed, which three of the points measure against. By default
    they use the plan's own.

    >>> [finding.code for finding in check(plan.with_link("A", "D"))]
    ['redundant-links']
    """
    with bulk_allocation():
        points = (
            *dcma_points(plan, thresholds or Thresholds(), baseline),
            *structure_points(plan),
            *availability_points(plan),
        )
    if few := few_links(plan):
        points = tuple(_with_few_links(point, few) for point in points)
    failed = [point for point in points if point.status == "failed"]
    failed.sort(key=lambda point: (*_WORST_FIRST, point.code).index(point.code))
    return Check(tuple(failed), plan, points)


def _with_few_links(point: Finding, few: FewLinks) -> Finding:
    if point.code in _NEED_LINKS:
        return not_assessed(point.code, "links between most tasks")
    if point.code == "logic" and point.status == "failed":
        return Finding(
            "logic", "failed", str(few), f'{FEW_LINKS_REMEDY} "pertplan check --suggest-links" lists them.'
        )
    return point

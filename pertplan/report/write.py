"""Write a report in the format that its name asks for."""

from pertplan.analysis.levelling.limits import CrewCounts
from pertplan.io.writers.target import Target, refuse_overwriting, replacing, suffix_of
from pertplan.model import Plan
from pertplan.report.contents import Contents


def write_report(
    plan: Plan, target: Target, *, k: int = 10, crews: CrewCounts = None, before: Plan | None = None
) -> None:
    """Write the answer, the schedule and the k longest paths to an .xlsx workbook."""
    suffix_of(target, (".xlsx",))
    contents = Contents(plan, k, crews)
    refuse_overwriting(plan.origin.file, target)
    with replacing(target) as stream:
        from pertplan.report.workbook import write_workbook

        write_workbook(contents, stream)

"""Write a report in the format that its name asks for."""

from collections.abc import Sequence
from itertools import product

from pertplan import plot
from pertplan.analysis.limits import CrewCounts
from pertplan.analysis.progress_bar import waiting
from pertplan.analysis.uncertainty import Spread
from pertplan.io.writers.target import Target, refuse_overwriting, replacing, suffix_of
from pertplan.model import Plan
from pertplan.model.allocation import bulk_allocation
from pertplan.model.plan import structure_of
from pertplan.report.contents import Contents


def write_report(
    plan: Plan,
    target: Target,
    *,
    k: int = 10,
    crews: CrewCounts = None,
    spread: Spread = None,
    seed: int = 0,
    before: Plan | None = None,
) -> None:
    """Write a workbook (.xlsx), a web page that works offline (.html), or the network alone (.dot, .mmd).

    It holds every analysis for which the plan has data. `k` is the number of paths; `crews` and
    `spread` are those of `alternatives` and `simulate`; `before` adds a comparison with that plan.
    """
    structure_of(plan)
    write_reports(Contents(plan, k, crews, spread, seed, before), [target])


def write_reports(contents: Contents, targets: Sequence[Target]) -> None:
    """Write several formats of one report. No target is touched until all their names are known to be good."""
    suffixes = [suffix_of(target, (".xlsx", ".html", ".htm", ".dot", ".mmd")) for target in targets]
    for source, target in product(filter(None, (contents.plan, contents.before)), targets):
        refuse_overwriting(source.origin, target)
    with waiting("Writing the report"), bulk_allocation():
        for target, suffix in zip(targets, suffixes, strict=True):
            _write(contents, target, suffix)


def _write(contents: Contents, target: Target, suffix: str) -> None:
    with replacing(target) as stream:
        if suffix == ".xlsx":
            from pertplan.report.workbook.book import write_workbook

            write_workbook(contents, stream)
        elif suffix in (".html", ".htm"):
            from pertplan.report.page.page import page_html

            stream.write(page_html(contents).encode("utf-8", "replace"))
        else:
            stream.write(
                (plot.dot if suffix == ".dot" else plot.mermaid)(contents.plan).encode("utf-8", "replace")
            )

"""Links as the text of predecessor cells."""

from decimal import Decimal

from pertplan.io.readers.findings import Findings
from pertplan.io.readers.syntax.durations import DurationSyntax
from pertplan.io.readers.syntax.link_terms import Terms
from pertplan.io.readers.syntax.links import LinkSyntax, Reference
from pertplan.model import Link, Plan, PlanError

_UNIT_CODES = {"minutes": "min", "hours": "h", "days": "d", "weeks": "w", "months": "mo", "years": "yr"}
_LONGEST_CELL = 32_000  # Excel holds no more


def predecessor_cells(plan: Plan) -> list[str] | None:
    """Write each task's predecessors as MS Project does.

    Return None if some cell would not read back as it was meant, as when ids hold commas. The
    links then need a sheet of their own.
    """
    incoming: dict[str, list[Link]] = {task.id: [] for task in plan.tasks}
    for link in plan.links:
        incoming[link.successor].append(link)
    durations = DurationSyntax(plan.units, plan.unit, None, (), Findings(""))
    syntax = LinkSyntax({task: task for task in incoming}, durations)
    plain_ids = not any("," in task or ";" in task for task in incoming)
    cells = []
    for links in incoming.values():
        written = [_link_text(link, plan) for link in links]
        cells.append(", ".join(written))
        is_plain = plain_ids and written == [link.predecessor for link in links]
        if len(cells[-1]) > _LONGEST_CELL or not (is_plain or _reads_back(cells[-1], links, syntax)):
            return None
    return cells


def lag_text(link: Link, plan: Plan) -> str:
    if link.lag_percent:
        return f"{number_cell(link.lag_percent)}{'e' * link.elapsed}%"
    return (
        f"{number_cell(link.lag)}{'e' * link.elapsed}{_UNIT_CODES[plan.unit]}"
        if link.lag or link.elapsed
        else ""
    )


def number_cell(value: float) -> str:
    """Write a number with every digit that it needs, and no exponent."""
    return format(Decimal(repr(value)), "f").removesuffix(".0")


def _link_text(link: Link, plan: Plan) -> str:
    lag = lag_text(link, plan)
    if link.kind == "FS" and not lag:
        return link.predecessor
    gap = " " * link.predecessor[-1].isalpha()
    return f"{link.predecessor}{gap}{link.kind}{'+' * (lag[:1].isdigit())}{lag}"


def _reads_back(text: str, links: list[Link], syntax: LinkSyntax) -> bool:
    meant = [
        Reference(link.predecessor, Terms(link.kind, link.lag, link.lag_percent, link.elapsed))
        for link in links
    ]
    try:
        return syntax.references(text) == meant and not syntax.findings.notes
    except PlanError:
        return False

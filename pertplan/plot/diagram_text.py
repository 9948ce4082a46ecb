"""The network as text for Graphviz and for Mermaid. Nodes go by number, so that no id can be taken for syntax."""

import re
from collections.abc import Iterator

from pertplan.analysis.schedule import schedule
from pertplan.model import Link, Plan
from pertplan.model.plan import structure_of
from pertplan.model.problem import printable
from pertplan.model.units import amount_text, number_text
from pertplan.plot.style import RED


def dot(plan: Plan) -> str:
    """Return the network in Graphviz's DOT language, with critical tasks red and bold."""
    lines = ["digraph plan {", "  rankdir=LR;", "  node [shape=box];"]
    for p, name, length, is_critical in _nodes(plan):
        text = name.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
        look = f', color="{RED}", penwidth=2' if is_critical else ""
        lines.append(f'  n{p} [label="{text}\\n{length}"{look}];')
    lines += [
        f"  n{tail} -> n{head}" + (f' [label="{terms}"];' if terms else ";")
        for tail, head, terms in _arcs(plan)
    ]
    return "\n".join([*lines, "}", ""])


def mermaid(plan: Plan) -> str:
    """Return the network as a Mermaid flowchart, with critical tasks red and bold."""
    lines = ["flowchart LR", f"  classDef critical stroke:{RED},stroke-width:3px"]
    for p, name, length, is_critical in _nodes(plan):
        text = re.sub(r"[^\w ,.-]|_", lambda found: f"#{ord(found[0])};", name)
        lines.append(f'  n{p}["{text}<br>{length}"]{":::critical" * is_critical}')
    lines += [
        f"  n{tail} -->" + (f'|"{terms}"|' if terms else "") + f" n{head}"
        for tail, head, terms in _arcs(plan)
    ]
    return "\n".join([*lines, ""])


def terms_text(link: Link) -> str:
    """Write a link's kind and lag, or nothing for plain finish-to-start."""
    lag = link.lag or link.lag_percent
    amount = (
        f"{'+' * (lag > 0)}{number_text(lag)}{'%' * bool(link.lag_percent)}{' elapsed' * link.elapsed}"
        if lag
        else ""
    )
    return link.kind + amount if amount or link.kind != "FS" else ""


def _nodes(plan: Plan) -> Iterator[tuple[int, str, str, bool]]:
    """A summary is a node only if a link touches it."""
    structure = structure_of(plan)
    hidden = structure.children.keys() - {*structure.tails, *structure.heads}
    for p, (task, row) in enumerate(zip(plan.tasks, schedule(plan), strict=True)):
        if p not in hidden:
            yield (
                p,
                printable(" ".join(task.label.split())),
                amount_text(row.duration, plan.unit),
                row.critical,
            )


def _arcs(plan: Plan) -> Iterator[tuple[int, int, str]]:
    structure = structure_of(plan)
    return zip(structure.tails, structure.heads, map(terms_text, plan.links), strict=True)

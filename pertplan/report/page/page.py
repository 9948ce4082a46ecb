"""The page's sections, filled into its template."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from pertplan import plot
from pertplan.analysis.path_words import named_route
from pertplan.analysis.paths import Paths
from pertplan.analysis.result import Columns, Result, columns_of
from pertplan.model.units import amount_text
from pertplan.network import network_of
from pertplan.plot.style import Figure
from pertplan.report.contents import DRAG_WORDS, Contents
from pertplan.report.opening import opening
from pertplan.report.page.gantt_data import gantt_data
from pertplan.report.tables import row_count, table_of

_MOST_NOTES = 30
_WHOLE_NETWORK_UP_TO, _NETWORK_EXCERPT = 150, 60  # tasks


@dataclass
class Section:
    """A heading, the sentences of its results, and then figures and tables."""

    title: str
    results: list[Result | None]
    figures: list[Figure] = field(default_factory=list)
    tables: list[dict[str, Any]] = field(default_factory=list)
    words: str = ""
    findings: list[tuple[str, str, str]] = field(default_factory=list)

    @property
    def text(self) -> str:
        sentences = (
            sentence
            for result in self.results
            if result is not None
            for sentence in (result.headline, *result.caveats)
        )
        return " ".join(filter(None, (*dict.fromkeys(sentences), self.words)))


def page_html(contents: Contents) -> str:
    """Return a page that needs nothing from outside: its styles, scripts and data are all in it."""
    answers, sections = opening(contents), list(_sections(contents))
    environment = Environment(
        loader=PackageLoader(__package__, "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "default": _plain}
    return environment.get_template("page.html").render(
        title=contents.title,
        answers=answers,
        paths=_path_rows(contents.paths),
        longest=_path_rows(contents.longest) if contents.longest else [],
        sections=sections,
        notes=contents.notes[:_MOST_NOTES],
        gantt=gantt_data(contents),
        figures=[figure.to_plotly_json() for section in sections for figure in section.figures],
    )


def _path_rows(paths: Paths) -> list[dict[str, str]]:
    return [
        {
            "length": amount_text(path.length, paths.plan.unit),
            "slack": amount_text(path.slack, paths.plan.unit),
            "versus": words,
            "route": named_route(paths.plan, path.tasks, 60),
        }
        for path, words in zip(paths, paths.in_words.columns["route"], strict=True)
    ]


def _sections(contents: Contents) -> Iterator[Section]:
    plan, table = contents.plan, partial(_table, unit=contents.plan.unit)
    if now := contents.status:
        yield Section("Status", [now], [plot.earned_value(now.value)] if now.value else [], [table(now)])
    if change := contents.comparison:
        yield Section(
            "Before and after",
            [change, change.causes],
            [plot.comparison(change)] if change.moved or change.added else [],
            [table(change)],
        )
    worth = contents.worth_shortening
    yield Section(
        "What would shorten it", [contents.sensitivity], [], [table(worth, most=8)], DRAG_WORDS * bool(worth)
    )
    if curve := contents.time_cost:
        yield Section("The cost of speed", [curve], [plot.time_cost(curve)])
    if risk := contents.simulation:
        figures = [plot.histogram(risk), plot.s_curve(risk), plot.tornado(risk)]
        tables = [table(risk), *([table(risk.must_dates)] if risk.hidden_delays else [])]
        yield Section("Risk", [risk], figures, tables, f"This comes from {risk.runs:,} random runs.")
    if contents.scenarios:
        yield Section("Scenarios", [contents.scenarios], [], [table(contents.scenarios)])
    if crews := contents.crews:
        yield Section(
            "Crews",
            [],
            [plot.crews(crews.work_lists)],
            [table(contents.trades.in_words)] if contents.trades else [],
            crews.headline,
        )
    if contents.staffing and len(contents.staffing.lengths) > 1:
        is_curve = len(contents.staffing.lengths) > 2
        yield Section(
            "Fewer crews", [contents.staffing], [plot.staffing(contents.staffing)] if is_curve else []
        )
    if contents.load:
        yield Section("Resources", [contents.load], [plot.resource_load(contents.load)])
    if found := contents.alternatives:
        columns = dict(columns_of(found.side_by_side))
        words: Columns = {name: columns.pop(name) for name in ("verdict", "versus_first") if name in columns}
        tables = [table(columns), *([table({"rank": columns["rank"], **words})] if words else [])]
        yield Section("Alternatives", [found], [plot.alternatives(found)], tables)
    is_whole = len(network_of(plan).tasks) <= _WHOLE_NETWORK_UP_TO
    yield Section(
        "Network",
        [],
        [plot.network(plan, limit=_WHOLE_NETWORK_UP_TO if is_whole else _NETWORK_EXCERPT)],
        words="Each task stands to the right of those that it waits for, and each band goes on in the one below. "
        f"Critical tasks have a bold red edge. Times are in {plan.unit}.",
    )
    health = contents.health
    findings = [(finding.message, health.examples(finding), finding.remedy) for finding in health]
    yield Section("Health", [health], [], [table(health.others)], findings=findings)


def _table(source: Result | Columns, unit: str, most: int = 50) -> dict[str, Any]:
    table = table_of(source, unit)
    columns = list(table.values())
    return {
        "headings": [(column.heading, column.is_right_aligned) for column in columns],
        "rows": [
            [(column.text(column.values[row]), column.is_right_aligned) for column in columns]
            for row in range(min(most, row_count(table)))
        ],
        "more": max(0, row_count(table) - most),
    }


def _plain(value: Any) -> Any:
    return value.isoformat() if isinstance(value, datetime) else value.tolist()

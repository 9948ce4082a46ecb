"""The steps from sheets to a plan, in their order."""

from collections.abc import Sequence
from typing import Any

from pertplan.io.readers.building.arrows import arrows_in
from pertplan.io.readers.building.companions import Companions
from pertplan.io.readers.building.costs import cost_fields
from pertplan.io.readers.building.dates import date_fields, date_syntax
from pertplan.io.readers.building.durations import duration_fields
from pertplan.io.readers.building.identity import identify, ids_of
from pertplan.io.readers.building.kinds import kind_fields
from pertplan.io.readers.building.link_list import LinkList
from pertplan.io.readers.building.links import link_texts, links_of, take_id_lists
from pertplan.io.readers.building.outline import parents_of
from pertplan.io.readers.building.reading import Fields, Reading
from pertplan.io.readers.building.resources import capacities_in, resource_fields
from pertplan.io.readers.building.rows import drop_deleted, drop_unnamed_totals, task_rows
from pertplan.io.readers.building.scenarios import scenarios_in
from pertplan.io.readers.building.settings import settings_in
from pertplan.io.readers.building.units import attach_units
from pertplan.io.readers.cells.sheet import Sheet, letter_of
from pertplan.io.readers.findings import Findings
from pertplan.io.readers.options import Options
from pertplan.io.readers.table.body import find_body
from pertplan.io.readers.table.by_content import add_spilled_links, find_link_column, note_unused_links
from pertplan.io.readers.table.header import KEPT_PREFIX, has_links
from pertplan.io.readers.table.headings import LINK_ROLES
from pertplan.io.readers.table.locate import locate, require_durations
from pertplan.io.readers.table.table import Table
from pertplan.model import Place, Plan, Task
from pertplan.model.limits import MAX_TASKS, check_size
from pertplan.model.origin import Origin
from pertplan.model.record import from_columns


def build_plan(sheets: list[Sheet], form: str, options: Options, findings: Findings) -> Plan:
    """Make a plan of the sheets of a file in this format, or raise every problem in them."""
    table = locate(sheets, options, findings)
    companions = Companions(sheets, table, find_body(table, findings))
    require_durations(table, findings)
    drop_deleted(table)
    _check_row_count(table, findings)
    dates = date_syntax(table, companions, options)
    settings = settings_in(companions, dates, options, findings)
    reading = Reading.of(table, settings, options, findings)

    ids, links = _ids_and_links(reading, companions)
    attach_units(table, options.columns, findings)
    fields = duration_fields(reading)
    fields |= {"id": ids, "name": table.texts("name")}
    fields["parent"] = parents_of(reading, fields, links)
    kept = task_rows(reading, fields, links)
    if len(kept) < len(ids):
        table.keep(kept)
        fields = {name: [values[index] for index in kept] for name, values in fields.items()}

    capacities = capacities_in(companions, reading)
    fields |= kind_fields(reading)
    fields |= resource_fields(reading, capacities)
    fields |= cost_fields(reading, fields)
    fields |= date_fields(reading, settings, dates)
    fields |= _extra_fields(table)
    tasks = from_columns(Task, fields)
    return findings.finish(
        tasks=tasks,
        links=links.records(),
        resources=capacities,
        scenarios=scenarios_in(companions, tasks, reading),
        origin=_origin(table, form, fields["id"], links),
        **settings.fields | {"unit": reading.units.unit},
    )


def _check_row_count(table: Table, findings: Findings) -> None:
    if not table.rows:
        place = table.sheet.place(table.header_row or 0, min(table.headings))
        raise findings.refusal(
            "no-tasks", "There are no tasks under this header.", "Add at least one.", place
        )
    if len(table.rows) > MAX_TASKS:
        timed = table.texts("duration" if "duration" in table else "likely")
        check_size(len(timed) - timed.count(""), MAX_TASKS, "tasks", Place(findings.file))


def _ids_and_links(reading: Reading, companions: Companions) -> tuple[list[str], LinkList]:
    """The two are settled together, since the links show which column holds the ids."""
    table, findings = reading.table, reading.findings
    link_table = companions.link_table(findings)
    if link_table is None and (arrows := arrows_in(reading)):
        return arrows
    take_id_lists(table)
    reading.set_aside("from", "to")
    if link_table is None and not has_links(table) and reading.options.columns.keys().isdisjoint(LINK_ROLES):
        find_link_column(table, findings)
    add_spilled_links(table, findings)
    spellings = identify(reading, link_texts(table, link_table))
    drop_unnamed_totals(reading)
    ids = ids_of(reading)
    links = links_of(reading, ids, spellings, link_table)
    if links.tails:
        note_unused_links(table, findings)
    return ids, links


def _extra_fields(table: Table) -> Fields:
    """Keep as text the columns that no field of a task holds."""
    columns = table.unused_columns()
    if "wbs" in table and table.roles["wbs"] != table.roles.get("id"):
        columns.insert(0, table.column("wbs"))
    extras: dict[str, list[str]] = {}
    for column in columns:
        if any(table.texts(column)):
            name = table.heading(column).removeprefix(KEPT_PREFIX)
            extras[f"{name} ({letter_of(column)})" if name in extras else name] = table.texts(column)
    rows: Any = zip(*extras.values(), strict=True)
    return {"extra": [dict(zip(extras, row, strict=True)) for row in rows]} if extras else {}


def _origin(table: Table, form: str, ids: Sequence[str], links: LinkList) -> Origin:
    return Origin(
        table.sheet.file,
        table.sheet.name,
        form,
        None if table.header_row is None else table.header_row + 1,
        {
            role: (letter_of(columns[0]), table.headings.get(columns[0], ""))
            for role, columns in sorted(table.roles.items(), key=lambda item: item[1])
        },
        ids,
        [row + 1 for row in table.rows],
        links.places,
        {
            letter_of(column): table.headings[column]
            for column in table.unused_columns()
            if any(table.texts(column))
        },
    )

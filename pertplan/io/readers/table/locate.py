"""Choose the sheet and the header row that hold the plan."""

from pertplan.io.readers.cells.sheet import Sheet, text_of
from pertplan.io.readers.findings import Findings
from pertplan.io.readers.options import Options
from pertplan.io.readers.table.by_content import table_by_content
from pertplan.io.readers.table.header import KEY_ROLES, all_roles, has_durations, has_links, headers_in
from pertplan.io.readers.table.headings import ESTIMATE_ROLES, matches
from pertplan.io.readers.table.table import Table
from pertplan.io.readers.words import meaning
from pertplan.model import Place
from pertplan.model.problem import bad_argument, did_you_mean, listed, quoted

_COMPLETE = 4


def locate(sheets: list[Sheet], options: Options, findings: Findings) -> Table:
    """Return the first table that has durations and links, or failing that the nearest to it."""
    for role in options.columns:
        if role not in all_roles():
            remedy = did_you_mean(role, all_roles(), f"The roles are {listed(all_roles(), 40)}.")
            raise bad_argument(f"{quoted(role)} is not a role that a column can have.", remedy)
    searched = _sheets_to_search(sheets, options.sheet, findings)
    tables = [table for sheet in searched if (table := best_header(sheet, options))]
    best = max(tables, key=_completeness, default=None)
    if best is None or all(len(heading) < 2 for heading in best.headings.values()) or not has_durations(best):
        _refuse_transposed(searched, findings)
    if best is None or not (has_durations(best) or len(best.roles) > 1 or options.columns):
        best = _without_header(searched, findings)
    others = [
        quoted(table.sheet.name)
        for table in tables
        if table is not best and _completeness(table) == _COMPLETE
    ]
    if others:
        message = f"There are also plans on {listed(others)}. This is the first."
        findings.note("several-plans", message, "Choose another with --sheet.", Place(sheet=best.sheet.name))
    for role, heading in options.columns.items():
        if heading is not None and role not in best:
            remedy = did_you_mean(heading, list(best.headings.values()), f"There are {_headings(best)}.")
            raise findings.refusal(
                "no-column",
                f"No column is headed {quoted(heading)}.",
                remedy,
                best.header_place(min(best.headings)),
            )
    return best


def _refuse_transposed(sheets: list[Sheet], findings: Findings) -> None:
    for sheet in sheets:
        first_column = [text_of(sheet.cell(row, 0)) for row in range(min(len(sheet.rows), 10))]
        named = {match.role for text in first_column if len(text) > 1 for match in matches(text, False)}
        if named.issuperset(ESTIMATE_ROLES) or named >= {"duration", "predecessors"}:
            remedy = "Give each task a row: copy the table, and use Paste Special, Transpose."
            raise findings.refusal(
                "transposed", "The tasks run across the columns.", remedy, sheet.place(0, 0)
            )


def _without_header(sheets: list[Sheet], findings: Findings) -> Table:
    for sheet in sheets:
        if table := table_by_content(sheet, findings):
            return table
    remedy = 'It needs a header row with columns such as "ID", "Duration" and "Predecessors".'
    place = Place(sheet=sheets[0].name if len(sheets) == 1 else "")
    raise findings.refusal("no-table", "No table of tasks was found.", remedy, place)


def best_header(sheet: Sheet, options: Options) -> Table | None:
    best = None
    for table in headers_in(sheet, options.columns):
        if _completeness(table) == _COMPLETE:
            return table
        if _completeness(table) > (_completeness(best) if best else 0):
            best = table
    return best


def require_durations(table: Table, findings: Findings) -> None:
    if not has_durations(table):
        message = f"No column holds durations. The headings are {_headings(table)}."
        if not any(table.headings.values()):
            message = "There is no header, and it is not clear which column holds the durations."
        remedy = 'Add a "Duration" column or a three-point estimate, or give --column duration=HEADING.'
        raise findings.refusal("no-duration-column", message, remedy, table.header_place(min(table.headings)))


def _completeness(table: Table) -> int:
    keyed = any(role in table for role in KEY_ROLES)
    if has_durations(table):
        return _COMPLETE if has_links(table) or ("from" in table and "to" in table) else 3 if keyed else 1
    return 2 if has_links(table) else int(keyed and len(table.roles) > 1)


def _sheets_to_search(sheets: list[Sheet], wanted: str | int | None, findings: Findings) -> list[Sheet]:
    if wanted is None:
        # A report's other sheets repeat the user's own columns, so they can look like a plan too.
        own = "Plan" if any(map(_holds_format_version, sheets)) else None
        return sorted(
            sheets,
            key=lambda sheet: (
                sheet.name != own,
                sheet.hidden,
                meaning("sheets", sheet.name) in ("calendar", "scenarios"),
            ),
        )
    named = [sheet for sheet in sheets if sheet.name.strip().casefold() == str(wanted).strip().casefold()]
    if named and isinstance(wanted, str):
        return named[:1]
    if str(wanted).isdecimal() and int(wanted) < len(sheets):
        return [sheets[int(wanted)]]
    names = listed(quoted(sheet.name) for sheet in sheets if sheet.name)
    remedy = f"The sheets are {names}." if names else "A text file has no sheets; leave the option out."
    raise findings.refusal("no-sheet", f"There is no sheet {quoted(wanted)}.", remedy)


def _holds_format_version(sheet: Sheet) -> bool:
    labels = (
        (text_of(row[0]) for row in sheet.rows if row) if meaning("sheets", sheet.name) == "settings" else ()
    )
    return any(meaning("settings", label) == "version" for label in labels)


def _headings(table: Table) -> str:
    return listed((quoted(heading) for heading in table.headings.values() if heading), 15)

"""Links from columns of predecessors and successors, and from a table of their own."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain, compress, repeat

from pertplan.io.readers.building.identity import keys_in
from pertplan.io.readers.building.link_list import LinkList
from pertplan.io.readers.building.reading import Reading
from pertplan.io.readers.building.rows import drop_deleted
from pertplan.io.readers.building.term_columns import (
    TERM_ROLES,
    TermColumns,
    find_term_columns,
    merged,
    terms_in_heading,
)
from pertplan.io.readers.cells.sheet import Cell, text_of
from pertplan.io.readers.syntax.link_terms import PLAIN, Terms
from pertplan.io.readers.syntax.links import LinkSyntax, Reference, in_brackets
from pertplan.io.readers.table.headings import LINK_ROLES
from pertplan.io.readers.table.table import Table
from pertplan.model import Place, PlanError, Problem
from pertplan.model.limits import MAX_LINKS, check_size
from pertplan.model.problem import quoted

_CELLS_AT_A_STROKE = 500  # whose parts then stay in the processor's cache


def link_texts(table: Table, link_table: Table | None) -> Iterator[str]:
    """Yield every cell that refers to tasks."""
    for role in LINK_ROLES:
        for column in table.roles.get(role, ()):
            yield from table.texts(column)
    if link_table:
        yield from chain(link_table.texts("from"), link_table.texts("to"))


def links_of(reading: Reading, ids: list[str], referred: int | None, link_table: Table | None) -> LinkList:
    """Read all the links. `referred` is a column other than the ids by which they name tasks."""
    table, findings = reading.table, reading.findings
    _refuse_too_many(table, link_table)
    known = dict(zip(ids, ids, strict=True))
    if "id" in table and table.texts("id") is not ids:
        known = dict(zip(table.texts("id"), ids, strict=True)) | known
    if referred is not None:
        known |= _spellings(keys_in(table, referred), ids)
    if parts := in_brackets(known):
        known = parts | known
    known.pop("", None)
    # Where every task has its own dates, a link that cannot be read changes no date.
    is_spare = table.is_dated and len(reading.own.starts) >= 0.8 * sum(reading.timed_rows())

    def aliases() -> dict[str, str]:
        # A name that several tasks share maps to "". A format such as 000 shows the id 7 as 007.
        padded = {
            task.zfill(width): task for task in ids if task.isdigit() for width in range(len(task) + 1, 5)
        }
        has_brackets = any("(" in text for text in link_texts(table, link_table))
        both = {
            spelling: task
            for name, task in (zip(table.texts("name"), ids, strict=True) if has_brackets else ())
            for spelling in (f"{name} ({task})", f"{task} ({name})")
            if name and task
        }
        return (
            padded
            | both
            | dict.fromkeys(table.texts("name"), "")
            | (_spellings(table.texts("name"), ids) | _spellings(table.texts("wbs"), ids))
        )

    def syntax(role: str) -> LinkSyntax:
        cells = (text for column in table.roles.get(role, ()) for text in table.texts(column))
        return LinkSyntax(known, reading.time_syntax(), role.removesuffix("s"), aliases, is_spare, cells)

    owners = _owners(reading, ids) if "" in ids else ids
    links, roles = LinkList(), [role for role in LINK_ROLES if role in table]
    if roles:
        find_term_columns(reading, table)
    else:
        reading.set_aside(*TERM_ROLES, "lead")
    for role in roles:
        has_terms = role == roles[0] and any(name in table for name in TERM_ROLES)
        usual = {column: terms_in_heading(reading, column) for column in table.roles[role]}
        given = TermColumns(reading, table, list(usual), known) if has_terms else None
        found = None if given or {*usual.values()} != {PLAIN} else _plain_lists(table, role, owners, known)
        links = links.joined(found or _in_cells(table, role, owners, syntax(role), usual, given), findings)
    if link_table:
        links = links.joined(
            _in_rows(reading, link_table, syntax("predecessors"), syntax("successors")), findings
        )
    unread = [note for note in findings.notes if note.code == "link-unread"]
    findings.notes[:] = [note for note in findings.notes if note.code != "link-unread"]
    findings.note_problems("link-unread", unread, most=3)
    return links


def _owners(reading: Reading, ids: list[str]) -> list[str]:
    """A row that has neither an id nor a duration goes on with the list of the row above."""
    owners = [""]
    for own, is_timed in zip(ids, reading.timed_rows(), strict=True):
        owners.append(own if own or is_timed else owners[-1])
    return owners[1:]


def _refuse_too_many(table: Table, link_table: Table | None) -> None:
    counts = [len(link_table.rows) if link_table else 0]
    for role in LINK_ROLES:
        texts = list(filter(None, chain.from_iterable(map(table.texts, table.roles.get(role, ())))))
        joined = "".join(texts)
        counts.append(len(texts) + (joined.count(";") or joined.count(",")))
    check_size(max(counts), MAX_LINKS, "links", Place(table.sheet.file))


def _spellings(keys: list[str], ids: list[str]) -> dict[str, str]:
    counts = Counter(keys)
    return {key: task for key, task in zip(keys, ids, strict=True) if key and task and counts[key] == 1}


def _plain_lists(table: Table, role: str, owners: list[str], known: Mapping[str, str]) -> LinkList | None:
    """Read at one stroke a column of predecessors that holds nothing but ids and commas, as large plans do."""
    if role != "predecessors" or len(table.roles[role]) > 1 or "" in owners or "," in "".join(known):
        return None
    texts = table.texts(role)
    filled = list(filter(None, texts))
    tails: list[str] = []
    try:
        for first in range(0, len(filled), _CELLS_AT_A_STROKE):
            joined = ",".join(filled[first : first + _CELLS_AT_A_STROKE])
            tails += map(known.__getitem__, joined.replace(", ", ",").split(","))
    except KeyError:
        return None
    counts = [commas + 1 for commas in map(str.count, filled, repeat(","))]
    heads = list(chain.from_iterable(map(repeat, compress(owners, texts), counts)))
    return LinkList(tails, heads, [PLAIN] * len(tails))


def _in_cells(
    table: Table,
    role: str,
    owners: list[str],
    syntax: LinkSyntax,
    usual: dict[int, Terms],
    apart: TermColumns | None,
) -> LinkList:
    """`usual` has the terms that the heading of each column of links gives."""
    links, columns = LinkList(), list(usual)
    parsed = [_references(table, column, syntax) for column in columns]
    for index, (owner, *cells) in enumerate(zip(owners, *parsed, strict=True)):
        found = [(column, one) for column, cell in zip(columns, cells, strict=True) for one in cell or ()]
        if not owner:
            continue
        given = apart.given(index, [column for column, _ in found]) if apart and found else None
        for number, (column, (task, terms)) in enumerate(found):
            terms = merged(terms, given[number]) if given else terms
            terms = terms if usual[column] is PLAIN else merged(terms, usual[column])
            if role == "successors":
                links.add(owner, task, terms, table.place(index, column))
            else:
                links.add(task, owner, terms, table.place(index, column) if column != columns[0] else None)
    return links


def _in_rows(reading: Reading, table: Table, before: LinkSyntax, after: LinkSyntax) -> LinkList:
    drop_deleted(table)
    find_term_columns(reading, table)
    links, apart = LinkList(), TermColumns(reading, table, table.roles["from"], before.known)
    ends = zip(_references(table, "from", before), _references(table, "to", after), strict=True)
    for index, (tails, heads) in enumerate(ends):
        if tails and heads:
            place = table.place(index, "from")
            for tail, given in zip(tails, apart.given(index, table.roles["from"] * len(tails)), strict=True):
                for head in heads:
                    links.add(tail.task, head.task, merged(tail.terms, merged(head.terms, given)), place)
        elif "id" not in table and bool(table.texts("from")[index]) != bool(table.texts("to")[index]):
            place = table.place(index, "to" if table.texts("from")[index] else "from")
            reading.findings.fault("bad-link", "This link has only one end.", "Give both.", place)
    return links


def _references(table: Table, column: str | int, syntax: LinkSyntax) -> list[list[Reference] | None]:
    known = syntax.known
    can_split = "," not in "".join(known)

    def parse(cell: Cell) -> list[Reference]:
        tasks = [known.get(part.strip(), "") for part in text_of(cell).split(",")] if can_split else [""]
        if all(tasks):
            return list(map(Reference, tasks))
        try:
            found = syntax.references(cell)
        except PlanError as error:
            raise PlanError([_with_readings(problem, known) for problem in error.problems]) from None
        # Where no comma parts them, as in "Dig [1]", a name and an id stand for one link.
        return found if re.search("[,;]", text_of(cell)) else list(dict.fromkeys(found))

    return table.parse(column, parse, syntax.findings)


def _with_readings(problem: Problem, known: Mapping[str, str]) -> Problem:
    """Spell out what "1-3" may mean, where that is why it is refused."""
    found = re.fullmatch(r"(\d+) ?- ?(\d+)", problem.text)
    if problem.code != "bad-link" or not found or found[2] not in known:
        return problem
    first, last = found.groups()
    message = (
        f"{quoted(problem.text)} may be the tasks {first} to {last}, or task {first} with a lead of {last}."
    )
    return replace(
        problem, message=message, remedy=f'List the tasks with commas, or write "{first}FS-{last}".'
    )

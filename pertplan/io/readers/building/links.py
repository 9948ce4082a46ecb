"""Links from columns of predecessors and successors, and from a table of their own."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import chain, compress, repeat

from pertplan.io.readers.building.identity import keys_in
from pertplan.io.readers.building.link_list import LinkList
from pertplan.io.readers.building.reading import Reading
from pertplan.io.readers.building.rows import drop_deleted
from pertplan.io.readers.cells.sheet import Cell, text_of
from pertplan.io.readers.syntax.link_terms import PLAIN, Terms, TermsSyntax
from pertplan.io.readers.syntax.links import LinkSyntax, Reference
from pertplan.io.readers.table.headings import LINK_ROLES
from pertplan.io.readers.table.table import Table
from pertplan.io.readers.words import is_none
from pertplan.model import Place, PlanError
from pertplan.model.limits import MAX_LINKS, check_size

_TERM_ROLES = ("link_kind", "lag")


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
    known = _spellings(keys_in(table, referred), ids) if referred is not None else {}
    if "id" in table and table.texts("id") is not ids:
        known |= zip(table.texts("id"), ids, strict=True)
    known |= zip(ids, ids, strict=True)
    known.pop("", None)

    def aliases() -> dict[str, str]:
        # A name that several tasks share maps to "".
        return dict.fromkeys(table.texts("name"), "") | (
            _spellings(table.texts("name"), ids) | _spellings(table.texts("wbs"), ids)
        )

    def syntax(role: str) -> LinkSyntax:
        return LinkSyntax(known, reading.time_syntax(), role.removesuffix("s"), aliases)

    owners = _owners(reading, ids) if "" in ids else ids
    links, roles = LinkList(), [role for role in LINK_ROLES if role in table]
    if not roles:
        reading.set_aside(*_TERM_ROLES)
    for role in roles:
        has_terms = role == roles[0] and any(name in table for name in _TERM_ROLES)
        found = None if has_terms else _plain_lists(table, role, owners, known)
        links = links.joined(found or _in_cells(reading, role, owners, syntax(role), has_terms), findings)
    if link_table:
        links = links.joined(
            _in_rows(reading, link_table, syntax("predecessors"), syntax("successors")), findings
        )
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
        texts = [text for column in table.roles.get(role, ()) for text in table.texts(column) if text]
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
    try:
        tails = list(map(known.__getitem__, ",".join(filled).replace(", ", ",").split(",")))
    except KeyError:
        return None
    counts = [text.count(",") + 1 for text in filled]
    heads = list(chain.from_iterable(map(repeat, compress(owners, texts), counts)))
    return LinkList(tails, heads, [PLAIN] * len(tails))


def _in_cells(
    reading: Reading, role: str, owners: list[str], syntax: LinkSyntax, has_terms: bool
) -> LinkList:
    table, links, columns = reading.table, LinkList(), reading.table.roles[role]
    parsed = [_references(table, column, syntax) for column in columns]
    terms_syntax = _terms_syntax(reading, table, syntax)
    for index, (owner, *cells) in enumerate(zip(owners, *parsed, strict=True)):
        found = [(column, one) for column, cell in zip(columns, cells, strict=True) for one in cell or ()]
        if not owner:
            continue
        given = _given_terms(table, index, len(found), terms_syntax) if has_terms and found else None
        for number, (column, (task, terms)) in enumerate(found):
            terms = _merged(terms, given[number]) if given else terms
            if role == "successors":
                links.add(owner, task, terms, table.place(index, column))
            else:
                links.add(task, owner, terms, table.place(index, column) if column != columns[0] else None)
    return links


def _in_rows(reading: Reading, table: Table, before: LinkSyntax, after: LinkSyntax) -> LinkList:
    drop_deleted(table)
    links, terms_syntax = LinkList(), _terms_syntax(reading, table, before)
    ends = zip(_references(table, "from", before), _references(table, "to", after), strict=True)
    for index, (tails, heads) in enumerate(ends):
        if tails and heads:
            place = table.place(index, "from")
            for tail, given in zip(tails, _given_terms(table, index, len(tails), terms_syntax), strict=True):
                for head in heads:
                    links.add(tail.task, head.task, _merged(tail.terms, _merged(head.terms, given)), place)
        elif "id" not in table and bool(table.texts("from")[index]) != bool(table.texts("to")[index]):
            place = table.place(index, "to" if table.texts("from")[index] else "from")
            reading.findings.fault("bad-link", "This link has only one end.", "Give both.", place)
    return links


def _references(table: Table, column: str | int, syntax: LinkSyntax) -> list[list[Reference] | None]:
    known = syntax.known
    can_split = "," not in "".join(known)

    def parse(cell: Cell) -> list[Reference]:
        tasks = [known.get(part.strip(), "") for part in text_of(cell).split(",")] if can_split else [""]
        return list(map(Reference, tasks)) if all(tasks) else syntax.references(cell)

    return table.parse(column, parse, syntax.findings)


def _terms_syntax(reading: Reading, table: Table, syntax: LinkSyntax) -> TermsSyntax:
    return TermsSyntax(reading.time_syntax(table.heading("lag") if "lag" in table else ""), syntax.known)


def _given_terms(table: Table, index: int, count: int, syntax: TermsSyntax) -> list[Terms]:
    """Read the cells that a row has for the kinds and lags of its links."""
    kinds, lags = (table.texts(role)[index] if role in table else "" for role in _TERM_ROLES)
    if kinds in ("", "FS") and is_none(lags):
        return [PLAIN] * count
    try:
        return syntax.in_columns(kinds, lags, count)
    except PlanError as error:
        role = "link_kind" if error.problems[0].code == "bad-link" else "lag"
        syntax.durations.findings.faults(error.problems, table.place(index, role))
        return [PLAIN] * count


def _merged(written: Terms, given: Terms) -> Terms:
    """What is written beside an id wins over a column."""
    lagged = written if written.lag or written.lag_percent or given == PLAIN else given
    return lagged._replace(kind=given.kind if written.kind == "FS" else written.kind)

"""Tell the tasks from the totals and headings that stand among them."""

from collections.abc import Sequence
from itertools import compress, filterfalse
from operator import not_, or_

from pertplan.io.readers.building.link_list import LinkList
from pertplan.io.readers.building.reading import Fields, Reading
from pertplan.io.readers.building.units import TIME_ROLES
from pertplan.io.readers.table.headings import LINK_ROLES
from pertplan.io.readers.table.table import Table
from pertplan.io.readers.words import is_none, may_be_total, means
from pertplan.model.problem import listed, quoted


def drop_deleted(table: Table) -> None:
    """P6's sheets mark a row for deletion with "d"."""
    if "deleted" in table:
        marks = table.texts("deleted")
        table.keep([index for index, mark in enumerate(marks) if is_none(mark) or means(mark, "no")])


def repeated_rows(table: Table) -> set[int]:
    """Return the sheet's rows that only repeat a task, to give it one more link."""
    keyed = [table.column(role) for role in ("id", "name") if role in table]
    links = next((table.texts(role) for role in LINK_ROLES if role in table), None)
    if not keyed or links is None or len(set(table.texts(keyed[0]))) == len(table.rows):
        return set()
    named = set(links) - {""}
    referred = max((*keyed, *table.unused_columns()), key=lambda c: len(named.intersection(table.texts(c))))
    if named.isdisjoint(table.texts(referred)) and "id" not in table:
        return set()  # the links count rows, and two tasks may share a name
    same = [table.texts(role) for role in ("id", "name", *TIME_ROLES, "start", "finish") if role in table]
    first, repeats = dict[str, int](), set[int]()
    for index, task in enumerate(table.texts(referred)):
        own = first.setdefault(task, index)
        adds_link = links[index] != links[own] and not is_none(links[index]) and not is_none(links[own])
        if task and adds_link and all(column[index] in ("", column[own]) for column in same):
            repeats.add(table.rows[index])
    return repeats


def drop_unnamed_totals(reading: Reading) -> None:
    """Leave out the rows that have no id or name, and sum up others. Their label may stand in any column."""
    table = reading.table
    roles = [role for role in ("id", "name") if role in table]
    if not roles or all(table.texts(roles[0])):
        return
    totals = {}
    for index, keys in enumerate(zip(*map(table.texts, roles), strict=True)):
        if not any(keys):
            texts = table.sheet.texts(table.rows[index])
            has_link = any(
                c in texts for role in ("predecessors", "successors") for c in table.roles.get(role, ())
            )
            label = next(filter(may_be_total, texts.values()), None)
            if label or (index == len(table.rows) - 1 and not has_link):
                totals[index] = label or next(iter(texts.values()), "")
    _note_skipped(reading, totals, "a total", "If it is a task, give it an id.")
    table.keep([index for index in range(len(table.rows)) if index not in totals])


def task_rows(reading: Reading, fields: Fields, links: LinkList) -> Sequence[int]:
    """Return the rows that are tasks. One that a link or the outline ties to the plan always is."""
    table, ids = reading.table, fields["id"]
    keys, names = table.texts("id") if "id" in table else ids, table.texts("name")
    is_timed = reading.timed_rows()
    loose = set(filterfalse(set(links.heads).__contains__, ids)).difference(links.tails, fields["parent"])
    is_bare = reading.bare_rows() if table.is_dated else []
    headings, totals, nameless = {}, {}, set()
    for index in compress(range(len(ids)), map(or_, map(loose.__contains__, ids), map(not_, keys))):
        key, name = keys[index] if "id" in table else "", names[index]
        if not ids[index]:
            nameless.add(index)
            if is_timed[index] or index == 0:
                remedy = "Give it one, or delete the row."
                reading.findings.fault("no-id", "This row has no id.", remedy, table.place(index, "id"))
        elif (
            ids[index] in loose
            and not is_timed[index]
            and (is_bare[index] if table.is_dated else not (key and name))
        ):
            headings[index] = name or key
        elif ids[index] in loose and _is_total(table, index, key, name):
            totals[index] = name or key
        elif not keys[index] and not table.is_dated:
            message = f"{quoted(name)} has no id, so it goes by its name."
            reading.findings.note("no-id", message, "", table.place(index, "id"))
    if headings and table.is_dated:
        headings |= _emptied_summaries(reading, fields, links, set(headings))
    _note_skipped(
        reading,
        dict(sorted(headings.items())),
        "a heading",
        f"If it is a task, give it {'dates' if table.is_dated else 'a duration'}.",
    )
    _note_skipped(reading, totals, "a total", "If it is a task, link it.")
    dropped = {*nameless, *headings, *totals}
    return [index for index in range(len(ids)) if index not in dropped] if dropped else range(len(ids))


def _emptied_summaries(reading: Reading, fields: Fields, links: LinkList, gone: set[int]) -> dict[int, str]:
    """Return the undated headings that have nothing left under them once these rows are gone."""
    needed, is_timed, emptied = {*links.tails, *links.heads}, reading.timed_rows(), {}
    needed.update(fields["parent"][index] for index, timed in enumerate(is_timed) if timed)
    summaries = set(fields["parent"])
    for index, task in reversed(list(enumerate(fields["id"]))):
        if task in summaries and task not in needed and not is_timed[index]:
            emptied[index] = fields["name"][index] or task
        elif index not in gone:
            needed.add(fields["parent"][index])
    return {index: label for index, label in emptied.items() if fields["id"][index] not in needed}


def _is_total(table: Table, index: int, key: str, name: str) -> bool:
    """ "Total station survey" is a task if it has an id of its own, or stands among the others."""
    if "kind" in table and table.texts("kind")[index]:
        return False
    is_last, label = index == len(table.rows) - 1, key if may_be_total(key) else name
    if key and label != key:
        return is_last and means(label, "total")
    lacks_id = "id" in table and not key
    return (
        means(label.rpartition(" ")[2], "total")
        or means(label, "total")
        or ((is_last or lacks_id) and may_be_total(label))
    )


def _note_skipped(reading: Reading, labels: dict[int, str], what: str, remedy: str) -> None:
    if labels:
        table = reading.table
        row = table.rows[min(labels)]
        each = "is" if len(labels) == 1 else "are each"
        message = f"{listed(map(quoted, labels.values()), 5)} {each} taken for {what}, and left out."
        place = table.sheet.place(row, min(table.sheet.texts(row), default=0))
        reading.findings.note("rows-skipped", message, remedy, place)

"""The dates that a vendor's program worked out and saved. They are compared with ours, and never scheduled from."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import lru_cache
from xml.etree.ElementTree import Element

from pertplan.io.readers.findings import StoredDates
from pertplan.io.readers.vendors.xer_columns import Columns

STORED_IN_P6 = (
    *("early_start_date", "early_end_date", "late_start_date", "late_end_date"),
    *("restart_date", "reend_date", "rem_late_start_date", "rem_late_end_date"),
)
_AS_LATE_AS_POSSIBLE = "1"


def stored_in_mspdi(tasks: Iterable[Element], ids: Mapping[str, str]) -> StoredDates:
    """Other programs save only Start and Finish, which are the early dates unless the task is put late."""
    stored: StoredDates = {}
    for task in tasks:
        text = task.findtext
        start, finish = _moment(text("EarlyStart")), _moment(text("EarlyFinish"))
        if not (start or finish) and text("ConstraintType") != _AS_LATE_AS_POSSIBLE:
            start, finish = _moment(text("Start")), _moment(text("Finish"))
        if (uid := text("UID", "")) in ids:
            stored[ids[uid]] = start, finish, _moment(text("LateStart")), _moment(text("LateFinish"))
    return stored


def stored_in_p6(activities: Columns) -> StoredDates:
    """Some exports hold only the dates of the remaining work, which are the same for unfinished activities."""
    fields = zip(STORED_IN_P6[:4], STORED_IN_P6[4:], strict=True)
    dates = zip(*(map(_moment, activities.texts(*pair)) for pair in fields), strict=True)
    return dict(zip(map(str.strip, activities.texts("task_code")), dates, strict=True))


@lru_cache(maxsize=10_000)
def _moment(text: str | None) -> datetime | None:
    """A result that cannot be read changes no answer, so it counts as missing."""
    try:
        return datetime.fromisoformat(text.strip()[:16]) if text else None
    except ValueError:
        return None

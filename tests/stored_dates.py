"""The early and late dates that MS Project and P6 saved in their files, read without pertplan."""

from datetime import datetime
from xml.etree import ElementTree

FIELDS = ("early_start_date", "early_finish_date", "late_start_date", "late_finish_date")


def stored_dates(path, project):
    """Map each unfinished task, summaries aside, to its four dates."""
    if path.suffix == ".xml":
        rows = [
            {field.tag.rpartition("}")[2]: field.text for field in task}
            for task in ElementTree.parse(path).iterfind("{*}Tasks/{*}Task")
        ]
        rows = [
            row
            for row in rows
            if row.get("Summary") != "1"
            and row.get("IsNull") != "1"
            and row["UID"] != "0"
            and "ActualFinish" not in row
        ]
        names, key = ("EarlyStart", "EarlyFinish", "LateStart", "LateFinish"), "ID"
    else:
        header, *lines = path.read_text("latin-1").split("%T\tTASK\n")[1].split("\n%T")[0].split("\n")
        rows = [dict(zip(header.split("\t"), line.split("\t"), strict=False)) for line in lines]
        rows = [row for row in rows if row.get("proj_id") == project and not row["act_end_date"]]
        names, key = ("early_start_date", "early_end_date", "late_start_date", "late_end_date"), "task_code"
    return {row[key]: tuple(datetime.fromisoformat(row[name]) for name in names) for row in rows}


def computed_dates(times, task):
    return tuple(getattr(times[task], field) for field in FIELDS)

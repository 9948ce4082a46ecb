"""A plan as pertplan's own JSON."""

import json
from dataclasses import is_dataclass
from datetime import date, time
from typing import Any

from pertplan.io.readers.saved import FORMAT, FORMAT_VERSION
from pertplan.model import Plan
from pertplan.model.record import differences


def plan_json(plan: Plan) -> bytes:
    """Write the fields that differ from their defaults, a task or link to a line, so that diffs read well."""
    fields = differences(plan)
    lists = {name: fields.pop(name, ()) for name in ("tasks", "links")}
    head = {"format": FORMAT, "version": FORMAT_VERSION, "unit": plan.unit, **fields}
    entries = [f'"{name}": {_dumps(value)}' for name, value in head.items()]
    for name, items in lists.items():
        lines = ",".join(f"\n    {_dumps(item)}" for item in items)
        entries.append(f'"{name}": [{lines}\n  ]')
    return ("{\n  " + ",\n  ".join(entries) + "\n}\n").encode("utf-8", "replace")


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return {
            name: {str(key): item for key, item in field.items()} if isinstance(field, dict) else field
            for name, field in differences(value).items()
        }
    if isinstance(value, date | time):
        return value.isoformat()
    raise TypeError(type(value))


_dumps = json.JSONEncoder(ensure_ascii=False, default=_plain).encode

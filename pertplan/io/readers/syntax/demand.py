"""Lists of resources: "crane; mason[2]", "Labourers[50%]", "2 x mason"."""

import re

from pertplan.io.readers.cells.sheet import Cell, text_of
from pertplan.io.readers.syntax.numbers import NUMBER, parse_number
from pertplan.io.readers.words import is_none
from pertplan.model import PlanError, Problem
from pertplan.model.problem import quoted

_OUTSIDE_BRACKETS = r"(?![^\[(]{0,40}[\])])"
# After the number may come "%", a material's unit, or ProTrack's "#8", which repeats the capacity.
_FORMS = (
    re.compile(rf"(?P<name>.+?) ?\[ *\D?(?P<units>{NUMBER}) *(?P<percent>%?)[^\[\]]*\]", re.DOTALL),
    re.compile(rf"(?P<name>.+?) ?(?:\(|[:=×*] ?| x ?)(?P<units>{NUMBER}) ?(?P<percent>%?)\)?", re.DOTALL),
    re.compile(rf"(?P<units>{NUMBER})(?P<percent>) ?(?:[×*]|x )\s*(?P<name>.+)", re.DOTALL),
)
_LONGEST = 500


def parse_demand(cell: Cell, decimal: str | None) -> dict[str, float]:
    """Read the units of each resource that a task holds. A name alone means one unit."""
    text = text_of(cell)
    separator = "[;\n]" if re.search("[;\n]", text) else ","
    demand: dict[str, float] = {}
    for part in map(str.strip, re.split(separator + _OUTSIDE_BRACKETS, text)):
        if is_none(part):
            continue
        found = next(
            (found for form in _FORMS if len(part) < _LONGEST and (found := form.fullmatch(part))), None
        )
        if not found and ("[" in part or not any(map(str.isalpha, part))):
            remedy = 'Write resources as "crane; mason[2]".'
            raise PlanError(
                Problem("bad-demand", f"{quoted(part)} is not a resource with its units.", remedy, text=part)
            )
        name = found["name"].strip() if found else part
        units = (
            parse_number(found["units"], decimal or ".") / (100 if found["percent"] else 1) if found else 1
        )
        demand[name] = demand.get(name, 0) + float(units)
    return demand

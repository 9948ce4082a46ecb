"""The steps that the readers of MS Project and P6 share."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from pertplan.io.readers.findings import Findings
from pertplan.model import Calendar, Place, PlanError, Task
from pertplan.model.problem import counted, listed, quoted

T = TypeVar("T")


def each_record(
    records: Iterable[tuple[str, Any]], convert: Callable[[Any], T | None], findings: Findings
) -> list[T]:
    """Convert records, and report each one that has a missing or malformed field at its place."""
    made = []
    for place, record in records:
        try:
            if (item := convert(record)) is not None:
                made.append(item)
        except PlanError as error:
            findings.faults(error.problems, Place(cell=place))
        except (KeyError, ValueError, ArithmeticError) as error:
            detail = f"it lacks {error}" if isinstance(error, KeyError) else str(error)[:100]
            findings.fault(
                "damaged-file",
                f"This record cannot be read: {detail}.",
                "Export the file again.",
                Place(cell=place),
            )
    return made


def fitting_capacities(
    tasks: Iterable[Task], capacities: Mapping[str, float], findings: Findings
) -> dict[str, float]:
    """Both programs let one task ask for more than a resource has, which no schedule could grant."""
    peaks: dict[str, float] = {}
    for task in tasks:
        for name, units in task.demand.items():
            peaks[name] = max(units, peaks.get(name, 0))
    if raised := [quoted(name) for name, peak in peaks.items() if peak > capacities.get(name, peak)]:
        findings.note(
            "capacity-raised",
            f"One task alone needs more of {listed(raised)} than there is, so the capacity is raised to fit.",
        )
    return {name: max(peak, capacities[name]) for name, peak in peaks.items() if name in capacities}


def distinct_names(names: Mapping[str, str]) -> dict[str, str]:
    """Map each key to its name, and add the key to a name that is blank or taken."""
    taken: set[str] = set()
    found = {}
    for key, name in names.items():
        found[key] = name.strip() if name.strip() and name.strip() not in taken else f"{name} ({key})".strip()
        taken.add(found[key])
    return found


def same_hours(first: Calendar, second: Calendar) -> bool:
    return replace(first, name=second.name) == second


def note_left_out(count: int, thing: str, why: str, findings: Findings, code: str = "not-honoured") -> None:
    if count:
        findings.note(code, f"{why} ({counted(count, thing)}).")

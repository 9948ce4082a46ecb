"""One point of the health check, and the limits that it is held to."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from pertplan.model import Link, Place, Plan, Task
from pertplan.model.record import record

Share = Annotated[float, Field(ge=0, le=1)]


@record
class Thresholds:
    """The largest share of tasks or links that each point lets pass, by default DCMA's.

    `float_days` and `duration_days` say what is high, in working days. `cpli` and `bei` are least values.
    """

    logic: Share = 0.05
    leads: Share = 0.0
    lags: Share = 0.05
    link_types: Share = 0.10
    hard_constraints: Share = 0.05
    high_float: Share = 0.05
    negative_float: Share = 0.0
    high_duration: Share = 0.05
    invalid_dates: Share = 0.0
    resources: Share = 0.0
    missed_tasks: Share = 0.05
    cpli: Annotated[float, Field(ge=0)] = 0.95
    bei: Annotated[float, Field(ge=0)] = 0.95
    float_days: Annotated[float, Field(ge=0)] = 44.0
    duration_days: Annotated[float, Field(ge=0)] = 44.0


@dataclass(frozen=True)
class Finding:
    """The outcome of one point. `tasks` and `places` go in pairs; for a link, the task is its successor."""

    code: str
    status: Literal["passed", "failed", "not assessed"]
    message: str
    remedy: str = ""
    tasks: tuple[str, ...] = ()
    places: tuple[Place, ...] = ()
    links: tuple[Link, ...] = ()

    def __str__(self) -> str:
        return f"{self.message} {self.remedy}".strip()


def not_assessed(code: str, needs: str) -> Finding:
    return Finding(code, "not assessed", f"It needs {needs}.")


def measured(
    plan: Plan,
    code: str,
    found: Sequence[Task] | Sequence[Link],
    among: int,
    allowed: float,
    what: str,
    remedy: str,
    role: str = "id",
) -> Finding:
    """Hold the share of some tasks or links to a limit. `what` goes on from their count."""
    share = len(found) / among if among else 0
    links = tuple(one for one in found if isinstance(one, Link))
    ids = tuple(one.successor if isinstance(one, Link) else one.id for one in found)
    places = [plan.origin.link_place(link.predecessor, link.successor) for link in links] or [
        plan.origin.place(task, role) for task in ids
    ]
    limit = f" ({share:.0%}, where {allowed:.0%} is allowed)" if found and allowed else ""
    message = f"{what}: {len(found):,} of {among:,}{limit}." if found else f"{what}: none."
    return Finding(
        code,
        "failed" if share > allowed else "passed",
        message,
        remedy if found else "",
        ids,
        tuple(places),
        links,
    )

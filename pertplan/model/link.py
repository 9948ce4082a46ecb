"""A precedence between two tasks."""

from typing import Annotated, Literal

from pydantic import Field

from pertplan.model.limits import MAX_DURATION
from pertplan.model.problem import PlanError, Problem
from pertplan.model.record import record
from pertplan.model.task import Id

LinkKind = Literal["FS", "SS", "FF", "SF"]
Lag = Annotated[float, Field(ge=-MAX_DURATION, le=MAX_DURATION)]


@record
class Link:
    """The successor's start or finish waits for the predecessor's, and then for a lag.

    The lag is either `lag`, in the plan's unit, or `lag_percent` of the predecessor's duration.
    A negative lag is a lead. An `elapsed` lag runs round the clock.
    """

    predecessor: Id
    successor: Id
    kind: LinkKind = "FS"
    lag: Lag = 0.0
    lag_percent: Lag = 0.0
    elapsed: bool = False

    def __post_init__(self) -> None:
        if self.lag and self.lag_percent:
            message = f"The link {self.predecessor} → {self.successor} has both a lag and a percentage lag."
            raise PlanError(Problem("bad-lag", message, "Keep one."))

    @property
    def from_finish(self) -> bool:
        return self.kind[0] == "F"

    @property
    def to_finish(self) -> bool:
        return self.kind[1] == "F"

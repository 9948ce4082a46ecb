"""What the graph library raises. Every error names the nodes concerned."""

from collections.abc import Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

_NODES_SHOWN = 30


class GraphError(ValueError):
    """A digraph, or an argument about one, that the function cannot accept."""


class CycleError(GraphError):
    """A cycle where none is allowed. `cycle` holds its nodes, each once."""

    _what = "a cycle"

    def __init__(self, cycle: Sequence[Any]) -> None:
        super().__init__(tuple(cycle))
        self.cycle = tuple(cycle)

    def __str__(self) -> str:
        steps = [repr(node) for node in self.cycle[:_NODES_SHOWN]]
        if len(self.cycle) > _NODES_SHOWN:
            steps.append(f"({len(self.cycle) - _NODES_SHOWN} more)")
        return f"The digraph has {self._what}: {' → '.join(steps)} → {self.cycle[0]!r}."


class NegativeCycleError(CycleError):
    """A cycle of negative weight, round which a walk could grow shorter without end."""

    _what = "a cycle of negative weight"


def check_limit(limit: float) -> None:
    if not isinstance(limit, Real | Decimal) or limit != limit:
        raise GraphError(f"The limit must be a number, not {limit!r}.")


def check_count(name: str, value: int, least: int = 0) -> None:
    """Refuse a `k`, a limit or a size that is not a whole number of at least `least`."""
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < least:
        raise GraphError(f"{name} must be a whole number of at least {least}, not {value!r}.")

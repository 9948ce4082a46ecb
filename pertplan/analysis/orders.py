"""In which orders could one worker do the tasks?"""

from dataclasses import dataclass

from pertplan import graph
from pertplan.analysis.progress_bar import waiting
from pertplan.analysis.result import Columns, Lazy, Ranked
from pertplan.graph.order_count import DEFAULT_BUDGET
from pertplan.model import Plan, PlanError, Problem
from pertplan.model.limits import MAX_RUNS
from pertplan.model.problem import check_count, counted
from pertplan.network import network_of
from pertplan.network.precedence import link_digraph


@dataclass(frozen=True, repr=False, eq=False)
class Orders(Ranked[tuple[str, ...]]):
    """Some orders of a plan. `more` says whether there are others."""

    more: bool

    @property
    def headline(self) -> str:
        return f"{counted(len(self), 'order')}. There are {'more' if self.more else 'no others'}."

    def _columns(self) -> Columns:
        return {"number": range(1, len(self) + 1), "tasks": self.items}


def orders(plan: Plan) -> Lazy[tuple[str, ...]]:
    """Yield every order in which each task comes after its predecessors (Knuth and Szwarcfiter 1974).

    >>> sorted(orders(plan))
    [('A', 'B', 'C', 'D'), ('A', 'C', 'B', 'D')]
    """
    return Lazy(graph.topological_orders(link_digraph(network_of(plan))), Orders)


@waiting("Counting orders")
def count_orders(plan: Plan, *, budget: int = DEFAULT_BUDGET) -> int:
    """Count the orders exactly. Past `budget` steps, a second or two by default, the error gives an estimate.

    >>> count_orders(plan)
    2
    """
    check_count("budget", budget)
    g = link_digraph(network_of(plan))
    try:
        return graph.count_orders(g, budget)
    except graph.BudgetError:
        about = graph.estimate_orders(g).log10
        message = f"There are too many orders to count exactly: roughly 10^{about:.0f}."
        raise PlanError(
            Problem("too-many-orders", message, "Raise the budget, or use estimate_orders.")
        ) from None


def estimate_orders(plan: Plan, *, samples: int | None = None, seed: int = 0) -> graph.OrderEstimate:
    """Estimate the number of orders, as its `log10`, by sampling."""
    if samples is not None:
        check_count("samples", samples, 2, MAX_RUNS)
    return graph.estimate_orders(link_digraph(network_of(plan)), samples, seed)

"""Go through every order, where they are few."""

from collections.abc import Callable, Sequence
from heapq import nsmallest

from pertplan import graph
from pertplan.analysis.levelling.decoder import Decoder
from pertplan.analysis.levelling.limits import Limit
from pertplan.analysis.levelling.search import Found
from pertplan.network import Network

_WORK = 500_000  # orders times nodes: all 40,320 orders of eight unlinked tasks fit
_COUNTING_STEPS = 5_000


def orders_if_few(network: Network, effort: int) -> int | None:
    """Return the number of orders, if going through them all is within reach."""
    most = max(effort, _WORK // network.size)
    try:
        count = graph.count_orders(network.digraph, _COUNTING_STEPS) if network.size <= 5_000 else most + 1
    except graph.BudgetError:
        return None
    return count if count <= most else None


def best_of_all_orders(
    network: Network, limits: Sequence[Limit], k: int, advance: Callable[[int], None]
) -> list[Found]:
    decoder = Decoder(network, limits)
    found: dict[tuple[int, ...], Found] = {}
    for order in graph.topological_orders(network.digraph):
        starts = decoder.decode(order)
        if (own := tuple(starts[: decoder.tasks])) not in found:
            found[own] = Found(decoder.length(starts), sum(own), own, list(order))
        advance(1)
    return nsmallest(k, found.values())

"""Pick schedules that differ in earnest, and say how they differ."""

from heapq import nlargest, nsmallest
from operator import ne

from pertplan.analysis.levelling.limits import Limit
from pertplan.analysis.levelling.search import Found
from pertplan.model.units import amount_text
from pertplan.network import Network

_TASKS_COMPARED = 40
_CHANGES_NAMED = 3


def varied(found: list[Found], k: int) -> list[Found]:
    """Take the best schedules that each move a tenth of the tasks from all the others, as far as there are any."""
    chosen = found[:1]
    for fewest_moved in (len(found[0].starts) // 10, 1):
        for candidate in found:
            if len(chosen) < k and all(
                sum(map(ne, candidate.starts, other.starts)) >= max(1, fewest_moved) for other in chosen
            ):
                chosen.append(candidate)
    return sorted(chosen)


def changes(network: Network, limits: list[Limit], best: Found, other: Found, unit: str) -> tuple[str, ...]:
    """Name the tasks that swap places in a queue, the earliest first, since the later swaps follow from them."""
    shift = {
        v: new - old for v, (old, new) in enumerate(zip(best.starts, other.starts, strict=True)) if new != old
    }
    sooner = nsmallest(_TASKS_COMPARED, (v for v in shift if shift[v] < 0), key=other.starts.__getitem__)
    later = nsmallest(_TASKS_COMPARED, (v for v in shift if shift[v] > 0), key=best.starts.__getitem__)
    labels = {v: network.tasks[v].label for v in shift}
    words = []
    for v in sooner:
        for w in later:
            swapped = best.starts[w] < best.starts[v] and other.starts[v] < other.starts[w]
            if swapped and any(v in needs and w in needs for _, needs in limits):
                words.append(f"{labels[v]} before {labels[w]}")
                later.remove(w)
                break
    if not words:
        for v in nlargest(_CHANGES_NAMED, shift, key=lambda v: abs(shift[v])):
            amount = amount_text(network.in_units(abs(shift[v])), unit)
            words.append(f"{labels[v]} {amount} {'later' if shift[v] > 0 else 'sooner'}")
    return tuple(words[:_CHANGES_NAMED])

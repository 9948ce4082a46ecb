"""Pick schedules that differ in earnest, and say how they differ."""

from collections.abc import Callable, Sequence
from heapq import nlargest, nsmallest
from operator import ne

from pertplan.model.units import amount_text
from pertplan.network import Network
from pertplan.solve.levelling.judging import Found
from pertplan.solve.levelling.limit import Limit
from pertplan.solve.levelling.overloads import span_of

_TASKS_COMPARED = 40
_CHANGES_NAMED = 3


def varied(found: list[Found], k: int, rivals: Sequence[Found] = ()) -> list[Found]:
    """Take the first, its rivals, and then the best that each move a tenth of the tasks from all those taken."""
    chosen = list({one.starts: one for one in (found[0], *rivals)}.values())[:k]
    as_timely = [one for one in found if one.missed == found[0].missed]
    tenth = len(found[0].starts) // 10
    for candidates, fewest_moved in ((as_timely, tenth), (as_timely, 1), (found, tenth), (found, 1)):
        for candidate in candidates:
            if len(chosen) < k and all(
                sum(map(ne, candidate.starts, other.starts)) >= max(1, fewest_moved) for other in chosen
            ):
                chosen.append(candidate)
    return chosen


def shortest(found: list[Found], k: int, rivals: Sequence[Found]) -> list[Found]:
    """Take the k best. Of those that tie for the last places, a rival goes before one that only differs."""
    favoured = {one.starts for one in (found[0], *rivals)}
    return sorted(found, key=lambda one: (one[:3], one.starts not in favoured))[:k]


def changes(
    network: Network,
    limits: Sequence[Limit],
    best: Found,
    other: Found,
    unit: str,
    name_of: Callable[[str], str],
) -> tuple[str, ...]:
    """Name the tasks that swap places in a queue, the earliest first, since the later swaps follow from them."""
    shift = {
        v: new - old for v, (old, new) in enumerate(zip(best.starts, other.starts, strict=True)) if new != old
    }
    sooner = nsmallest(_TASKS_COMPARED, (v for v in shift if shift[v] < 0), key=other.starts.__getitem__)
    later = nsmallest(_TASKS_COMPARED, (v for v in shift if shift[v] > 0), key=best.starts.__getitem__)
    labels = {v: name_of(network.ids[v]) for v in shift}

    def is_before(found: Found, v: int, w: int) -> bool:
        return span_of(network, v, found.starts[v])[0] < span_of(network, w, found.starts[w])[0]

    words = []
    for v in sooner:
        for w in later:
            swapped = is_before(best, w, v) and is_before(other, v, w)
            if swapped and any(v in needs and w in needs for needs in (limit.needs for limit in limits)):
                words.append(f"{labels[v]} before {labels[w]}")
                later.remove(w)
                break
    if not words:
        for v in nlargest(_CHANGES_NAMED, shift, key=lambda v: abs(shift[v])):
            amount = amount_text(network.in_units(network.unstretched(v, abs(shift[v]))), unit)
            words.append(f"{labels[v]} {amount} {'later' if shift[v] > 0 else 'sooner'}")
    return tuple(words[:_CHANGES_NAMED])

"""A few arcs whose removal leaves a digraph acyclic."""

from collections import Counter
from collections.abc import Callable
from itertools import islice

from pertplan.graph.components import strong_component_numbers
from pertplan.graph.digraph import Digraph, Node
from pertplan.graph.elementary_cycles import cycles
from pertplan.graph.sorting import is_acyclic

_CYCLES_SAMPLED = 30


def feedback_arcs(
    g: Digraph, limit: int, preference: Callable[[Node, Node], float | None]
) -> list[tuple[Node, Node]] | None:
    """Return at most `limit` arcs that break every cycle, or None if that few were not found.

    The fewest is NP-hard, so this is greedy: it takes the arc that lies on most of a sample of the
    cycles, and of equals the one with the highest `preference`. An arc whose preference is None
    stays. No arc in the answer can be spared.
    """
    tangle = _cyclic_part(g)
    rest = tangle
    chosen: list[tuple[Node, Node]] = []
    while not is_acyclic(rest):
        if len(chosen) == limit:
            return None
        uses = Counter(
            arc
            for cycle in islice(cycles(rest), _CYCLES_SAMPLED)
            for arc in zip(cycle, cycle[1:] + cycle[:1], strict=True)
        )
        scores = {
            arc: (count, liked) for arc, count in uses.items() if (liked := preference(*arc)) is not None
        }
        if not scores:
            return None
        chosen.append(max(scores, key=scores.__getitem__))
        rest = _cyclic_part(_without(rest, chosen))
    for arc in chosen[:-1]:
        others = [other for other in chosen if other != arc]
        if is_acyclic(_without(tangle, others)):
            chosen = others
    return chosen


def _cyclic_part(g: Digraph) -> Digraph:
    looped = {v for v, w in zip(g.tails, g.heads, strict=True) if v == w}
    return g.with_nodes(
        sorted(looped.union(*(part for part in strong_component_numbers(g) if len(part) > 1)))
    )


def _without(g: Digraph, arcs: list[tuple[Node, Node]]) -> Digraph:
    gone = {(g.number(tail), g.number(head)) for tail, head in arcs if tail in g and head in g}
    return g.with_arcs([a for a, ends in enumerate(zip(g.tails, g.heads, strict=True)) if ends not in gone])

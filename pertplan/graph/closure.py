"""Which nodes reach which: the transitive closure and reduction."""

from collections.abc import Iterator

from pertplan.graph.components import strong_component_numbers
from pertplan.graph.digraph import Digraph
from pertplan.graph.sorting import sorted_numbers

_BLOCK = 4_096


def transitive_closure(g: Digraph) -> Digraph:
    """Return the digraph with an arc of weight 1 wherever this one has a path of one arc or more.

    >>> transitive_closure(Digraph([(1, 2), (2, 3)])).successors(1)
    (2, 3)
    """
    pairs = [(v, w) for v, mask in enumerate(reach_masks(g)) for w in members(mask)]
    return Digraph.numbered(g.labels, (v for v, _ in pairs), (w for _, w in pairs))


def transitive_reduction(g: Digraph) -> Digraph:
    """Return an acyclic digraph without the arcs that a longer path repeats. Weights play no part.

    O(nm / w) time on words of w bits, and O(n + m) space: reach is worked out for a block of heads at
    a time, and only from as far back as their arcs come.

    >>> transitive_reduction(Digraph([(1, 2), (2, 3), (1, 3)])).successors(1)
    (2,)
    """
    return g.with_arcs(essential_arcs(g))


def essential_arcs(g: Digraph) -> list[int]:
    """`transitive_reduction`, as arc numbers. Of parallel arcs, the first is kept."""
    order = sorted_numbers(g)
    place = {v: number for number, v in enumerate(order)}
    kept: dict[tuple[int, int], int] = {}
    for start in range(0, len(g), _BLOCK):
        block = order[start : start + _BLOCK]
        earliest = min((place[g.tails[a]] for w in block for a in g.arcs_in[w]), default=start)
        reach: dict[int, int] = {}
        for v in reversed(order[earliest : start + _BLOCK]):
            indirect = direct = 0
            for a in g.arcs_out[v]:
                indirect |= reach.get(g.heads[a], 0)
            for a in g.arcs_out[v]:
                if 0 <= (bit := place[g.heads[a]] - start) < _BLOCK and not indirect >> bit & 1:
                    kept.setdefault((v, g.heads[a]), a)
                    direct |= 1 << bit
            reach[v] = indirect | direct
    return sorted(kept.values())


def reach_masks(g: Digraph) -> list[int]:
    """Return for each node a bit mask of those that it reaches by one arc or more.

    This is Warshall's answer, but the nodes of a strong component share a row and each row is made
    once, so it takes O(nm / w) in place of O(n³).
    """
    masks = [0] * len(g)
    for component in reversed(strong_component_numbers(g)):
        mask = 0
        for v in component:
            for a in g.arcs_out[v]:
                mask |= masks[g.heads[a]] | 1 << g.heads[a]
        for v in component:
            masks[v] = mask
    return masks


def members(mask: int) -> Iterator[int]:
    """Yield the positions of a mask's bits, lowest first."""
    return (position for position, bit in enumerate(reversed(f"{mask:b}")) if bit == "1")

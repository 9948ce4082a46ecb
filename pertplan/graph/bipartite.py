"""All, cheap enough, and best bipartite matchings (Gabow 1978).

Arcs run from one side of the digraph to the other. `size` is "perfect", "maximum", or a number of
arcs. Each function splits the matchings into those with and those without an arc, again and again.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import Literal, TypeAlias

from pertplan.graph.alternating import Alternating, Matching
from pertplan.graph.components import strong_component_numbers
from pertplan.graph.digraph import Digraph, rounding
from pertplan.graph.errors import check_count, check_limit
from pertplan.graph.search import fewest_arcs

Size: TypeAlias = int | Literal["perfect", "maximum"]
# The last choice (an arc, and whether it is left out) and the choices before it.
_Choices: TypeAlias = "tuple[int, bool, _Choices] | None"


def matchings(g: Digraph, size: Size = "maximum") -> Iterator[Matching]:
    """Yield every matching of a size, in O(n + m) time each after the first, and O(n + m) space.

    >>> len(list(matchings(Digraph((a, b) for a in "abc" for b in "xyz"), "perfect")))
    6
    """
    state, first = Alternating(g), _some_matching(g, size)
    for a in first or ():
        state.use(a)
    return iter(()) if first is None else _all(state)


def matchings_within(g: Digraph, limit: float, size: Size = "maximum") -> Iterator[Matching]:
    """Yield every matching that costs at most `limit`, in O(nm log n) time each, and O(n + m) space."""
    check_limit(limit)
    state = _cheapest(g, size)
    return _within(state, limit) if state else iter(())


def ranked_matchings(g: Digraph, size: Size = "maximum") -> Iterator[Matching]:
    """Yield the matchings, cheapest first, in O(k + n + m) space for the first k.

    Each takes n + d shortest-path searches, where d counts the arcs left out on the way to it.

    >>> g = Digraph([("a", "x", 1), ("a", "y", 2), ("b", "x", 2), ("b", "y", 9)])
    >>> [matching.cost for matching in ranked_matchings(g)]
    [4, 10]
    """
    state = _cheapest(g, size)
    return _ranked(state) if state else iter(())


def _some_matching(g: Digraph, size: Size) -> list[int] | None:
    """Return the arcs of any matching of that size, by scipy's Hopcroft and Karp."""
    import numpy as np
    from scipy.sparse import csgraph, csr_array

    if size not in ("perfect", "maximum"):
        check_count('size, unless it is "perfect" or "maximum",', size)
    arc_between = {ends: a for a, ends in enumerate(zip(g.tails, g.heads, strict=True))}
    ends = np.array(g.tails, np.int32), np.array(g.heads, np.int32)
    matrix = csr_array((np.ones(len(g.tails)), ends), shape=(len(g), len(g)))
    partners = csgraph.maximum_bipartite_matching(matrix, "column").tolist() if g.tails else []
    arcs = [arc_between[pair] for pair in enumerate(partners) if pair[1] >= 0]
    if isinstance(size, str):
        return arcs if size == "maximum" or 2 * len(arcs) == len(g) else None
    return arcs[:size] if size <= len(arcs) else None


def _cheapest(g: Digraph, size: Size) -> Alternating | None:
    state, some = Alternating(g), _some_matching(g, size)
    for _ in some or ():
        state.grow()
    return None if some is None else state


def _all(state: Alternating) -> Iterator[Matching]:
    trail: list[tuple[int, bool]] = []
    while True:
        while (a := _arc_on_a_cycle(state)) is not None:
            state.locked[a] = True
            trail.append((a, False))
        yield state.matching()
        while trail and trail[-1][1]:
            state.locked[trail.pop()[0]] = False
        if not trail:
            return
        a, _ = trail.pop()
        residual, numbers = _residual(state)
        start, end = state.ends(a)
        state.flip([a, *(numbers[b] for b in fewest_arcs(residual, end, start) or ())])
        trail.append((a, True))


def _residual(state: Alternating) -> tuple[Digraph, list[int]]:
    numbers = [a for a, locked in enumerate(state.locked) if not locked]
    ends = list(map(state.ends, numbers))
    return Digraph.numbered(range(len(state.height)), (v for v, _ in ends), (w for _, w in ends)), numbers


def _arc_on_a_cycle(state: Alternating) -> int | None:
    part_of = {v: n for n, part in enumerate(strong_component_numbers(_residual(state)[0])) for v in part}
    return next((a for a in state.free_arcs() if part_of[state.tails[a]] == part_of[state.heads[a]]), None)


def _within(state: Alternating, limit: float) -> Iterator[Matching]:
    """The state is always a cheapest matching under its locks, so no branch is a dead end."""
    loose = limit + rounding(state.weights)
    trail: list[int] = []
    while state.cost <= loose:
        for a in state.free_arcs():
            state.locked[a] = True
            trail.append(a)
        if (found := state.matching()).cost <= limit:
            yield found
        while trail:
            a = trail[-1]
            route = state.way_round(a) if state.used[a] else None
            if route and state.cost + state.reduced(a) + route.reduced <= loose:
                state.exchange(a, route)
                break
            state.release(trail.pop())
        else:
            return


def _ranked(first: Alternating) -> Iterator[Matching]:
    """A candidate is stored as its choices alone, and its matching is worked out again when its turn comes."""
    candidates: list[tuple[float, int, int, _Choices]] = []
    arrivals = count()

    def offer(state: Alternating, choices: _Choices) -> None:
        added, best = inf, None
        for a in state.free_arcs():
            if added > 0 and (route := state.way_round(a, added)):
                added, best = state.reduced(a) + route.reduced, a
        if best is not None:
            heappush(candidates, (state.cost + added, next(arrivals), best, choices))

    yield first.matching()
    offer(first, None)
    while candidates:
        _, _, a, choices = heappop(candidates)
        keeping = _replayed(first, choices)
        without = keeping.copy()
        _choose(keeping, a, leave_out=False)
        _choose(without, a, leave_out=True)
        yield without.matching()
        offer(keeping, (a, False, choices))
        offer(without, (a, True, choices))


def _replayed(first: Alternating, choices: _Choices) -> Alternating:
    steps = []
    while choices:
        a, leave_out, choices = choices
        steps.append((a, leave_out))
    state = first.copy()
    for step in reversed(steps):
        _choose(state, *step)
    return state


def _choose(state: Alternating, a: int, leave_out: bool) -> None:
    if leave_out and (route := state.way_round(a)):
        state.exchange(a, route)
    state.locked[a] = True

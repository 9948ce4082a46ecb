"""Search among orders for short schedules."""

import random
from collections.abc import Callable, Sequence
from heapq import nsmallest
from operator import add, sub
from typing import NamedTuple

from pertplan.analysis.levelling.decoder import Decoder
from pertplan.analysis.levelling.limits import Limit
from pertplan.network import Times

_KEPT = 400
# These were tuned on PSPLIB, where results vary little round them.
_MOVES = 5
_WORK = 500_000  # tasks placed in a search of default effort


class Found(NamedTuple):
    """A schedule and the order that gives it. Of two as long, the one that starts its tasks sooner is the better."""

    length: int
    total_start: int
    starts: tuple[int, ...]
    order: list[int]


class _Member(NamedTuple):
    """A schedule of one direction, held as an order for the other."""

    length: int
    order: list[int]


def default_effort(nodes: int) -> int:
    return max(6, min(15_000, _WORK // nodes))


class Search:
    """A seeded population whose generations run forwards and backwards in turn.

    Reading a schedule from its far end and packing it the other way never makes it longer, so each
    child gets this forward-backward improvement for the cost of one schedule (after Debels and
    Vanhoucke 2007). The first members come from priority rules.
    """

    def __init__(
        self, times: Times, limits: Sequence[Limit], seed: int, advance: Callable[[int], None]
    ) -> None:
        self.times, self.advance = times, advance
        self.decoders = Decoder(times.network, limits), Decoder(times.network, limits, backwards=True)
        self.rng = random.Random(seed)
        self.found: dict[tuple[int, ...], Found] = {}
        self.spent = 0
        self._negated = [-duration for duration in times.network.durations]

    def run(self, effort: int, good_enough: int, wanted: int, hints: Sequence[list[int]] = ()) -> list[Found]:
        """Make `effort` schedules, or stop once `wanted` are as short as `good_enough`. Return the best first."""
        size = max(2, round(effort**0.5 * 0.7))
        members = [self._member(order, backwards=False) for order in [*hints, *self._first_orders(size)]]
        backwards = True
        # Only forward schedules are answers, so the last generation must be one of those.
        while not backwards or (self.spent + 2 <= effort and self._count_within(good_enough) < wanted):
            brood = min(2 * size, max(1, (effort - self.spent) // (1 + backwards)))
            members = self._next_generation(members, size, brood, backwards)
            backwards = not backwards
            if len(self.found) > 2 * max(_KEPT, wanted):
                self.found = {
                    found.starts: found for found in nsmallest(max(_KEPT, wanted), self.found.values())
                }
        return sorted(self.found.values())

    def _count_within(self, length: int) -> int:
        return sum(found.length <= length for found in self.found.values())

    def _first_orders(self, count: int) -> list[list[int]]:
        """Latest finish, latest start and earliest start first; then latest start, shaken more and more."""
        late, durations = self.times.late, self.times.network.durations
        rules: list[Sequence[float]] = [list(map(add, late, durations)), late, self.times.early]
        for number in range(count - len(rules)):
            shake = self.times.finish * (0.1 + 0.5 * number / count)
            rules.append([start + shake * self.rng.random() for start in late])
        return list(map(self.decoders[0].by_priority, rules))

    def _next_generation(
        self, parents: list[_Member], size: int, brood: int, backwards: bool
    ) -> list[_Member]:
        distinct = {tuple(member.order): member for member in parents}
        parents = nsmallest(size, distinct.values(), key=lambda member: member.length)
        elite = max(1, min(brood, size) // 8)
        orders = [parent.order for parent in parents[:elite]]
        orders += [self._child(parents, backwards) for _ in range(brood - len(orders))]
        return [self._member(order, backwards) for order in reversed(orders)]

    def _child(self, parents: list[_Member], backwards: bool) -> list[int]:
        """Take the two ends from one parent and the middle from another, then move a few tasks."""
        draw, size = self.rng.random, len(parents[0].order)
        mother, father = (parents[int(min(draw(), draw()) * len(parents))].order for _ in range(2))
        first, last = sorted((int(draw() * size), int(draw() * size)))
        child = mother[:first]
        taken = set(child)
        child += [v for v in father if v not in taken][: last - first]
        taken.update(child)
        child += [v for v in mother if v not in taken]
        decoder = self.decoders[backwards]
        for _ in range(_MOVES):
            v = child.pop(place := int(draw() * size))
            earlier, later = {tail for tail, _ in decoder.before[v]}, set(decoder.after[v])
            lowest = highest = place
            while lowest > 0 and child[lowest - 1] not in earlier:
                lowest -= 1
            while highest < size - 1 and child[highest] not in later:
                highest += 1
            child.insert(lowest + int(draw() * (highest - lowest + 1)), v)
        return child

    def _member(self, order: list[int], backwards: bool) -> _Member:
        decoder = self.decoders[backwards]
        starts = decoder.decode(order)
        length = decoder.length(starts)
        self.spent += 1
        self.advance(1)
        if not backwards:
            own = tuple(starts[: decoder.tasks])
            self.found.setdefault(own, Found(length, sum(own), own, order))
        mirrored = list(map(sub, self._negated, starts))
        return _Member(length, self.decoders[not backwards].by_time(order[::-1], mirrored))

"""Search among orders for good schedules."""

import random
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from pertplan.network import step
from pertplan.network.network import Network, per_network
from pertplan.network.passes import forward
from pertplan.solve.engine import INTERPRETED_WORK, Engine
from pertplan.solve.levelling.breeding import breed
from pertplan.solve.levelling.finishing import with_priorities
from pertplan.solve.levelling.improving import weighed
from pertplan.solve.levelling.judging import Found, Judge
from pertplan.solve.levelling.layout import largest_number, scratch_for
from pertplan.solve.levelling.records import WITHOUT_ROOM, Population

# How many times as long a task takes to place off the grid.
SLOWER_OFF_GRID = 4

_PASSES = 3
_DWINDLING = 0.85  # the share of the population that has gone by the end
_LARGEST_BRIEF = 20  # nodes
_LONG_WORK = 44_000_000  # tasks placed on the grid in about two seconds, by two cores
_PRIORITY_TRIALS = 200


def brief_effort(judge: Judge) -> int:
    """Return the most schedules that plain Python makes in about a second."""
    return max(6, min(15_000, INTERPRETED_WORK // _work_a_schedule(judge)))


def default_effort(judge: Judge) -> int:
    """It depends on nothing but the plan and its limits, so a seed means the same on every machine."""
    size = judge.network.size
    if size <= _LARGEST_BRIEF:
        return brief_effort(judge)
    # In a large plan each task has a longer queue to pass, and on several calendars each time must be converted.
    slower = (1 + size // 500) * (3 if judge.network.calendars.own else 1)
    return max(6, min(300 * size * size, _LONG_WORK // (_work_a_schedule(judge) * slower)))


def _work_a_schedule(judge: Judge) -> int:
    return judge.network.size * (1 if judge.layout.grid.grain else SLOWER_OFF_GRID)


@per_network
def _times_without_limits(network: Network) -> tuple[list[int], list[int], list[int]]:
    """Return the latest starts, the latest finishes and the earliest starts, on the project's clock."""
    judge, early = Judge(network, ()), forward(network)
    tables, durations = judge.layout.tables, network.durations
    end, late = step.project_end(tables, early, durations), early.copy()
    for v in reversed(tables.order):
        due = min(step.due_start(tables, v, durations), step.forced_start(tables, v, durations))
        late[v] = min(due, step.latest_start(tables, v, late, durations, end))
    return judge.on_one_clock(late, False), judge.on_one_clock(late, True), judge.on_one_clock(early, False)


class Search:
    """A genetic search (Hartmann 1998), in which each child is improved forwards and backwards.

    The first members come from priority rules. The best distinct schedules of parents and children
    go on, and of two that are as good the child, so that the search drifts across level ground.
    Fewer go on each time, so it ranges widely at first and narrows as the effort runs out.
    """

    def __init__(self, judge: Judge, effort: int, seed: int, advance: Callable[[int], None]) -> None:
        self.judge, self.effort, self.advance = judge, effort, advance
        self.engine = engine = Engine(breed, effort * _work_a_schedule(judge), largest_number(judge.layout))
        self.layout = engine.data(judge.layout)
        self.scratches = [scratch_for(judge.layout, engine) for _ in range(engine.workers)]
        self.rng = random.Random(seed)
        self.spent = 0
        self._in_scratch: list[int] = []  # the order whose schedule the first scratch still holds

    def run(self, ideal: Found, wanted: int, hints: Sequence[list[int]] = ()) -> list[Found]:
        """Spend the effort, or stop once `wanted` schedules are as good as `ideal`. Return the best first."""
        at_first = max(2, round(self.effort**0.5))
        slots = self._make_room(max(at_first, min(wanted, self.effort)) + at_first + 2 * len(hints) + 4)
        living = self._fittest(self._founders(at_first, hints), max(at_first, wanted))
        good_enough = self._score_of(ideal)
        while (brood := min(at_first, (self.effort - self.spent) // _PASSES)) > 0:
            if len(living) >= wanted and self.population.scores[living[wanted - 1]] <= good_enough:
                break
            children = sorted(set(slots).difference(living))[:brood]
            parents = max(2, round(at_first * (1 - _DWINDLING * self.spent / self.effort)))
            self._breed(living[:parents], children, _PASSES)
            living = self._fittest(children + living, max(parents, wanted))
        size = self.judge.network.size
        makers = (
            self.population.makers[slot * size : (slot + 1) * size]
            for slot in living[: max(min(20, self.effort // 20), wanted)]
        )
        found = sorted(map(self._schedule, [self.engine.listed(order) for order in makers]))
        if len(self.judge.by_priority) > 1:
            trials = min(_PRIORITY_TRIALS, brief_effort(self.judge))
            found.append(with_priorities(self.judge, found[0], self._schedule, trials))
        return sorted({one.starts: one for one in found}.values())

    def _make_room(self, slots: int) -> range:
        ints, numbers = self.engine.ints, slots * self.judge.network.size
        self.population = Population(ints(numbers), ints(numbers), self.engine.reals(slots), ints(slots))
        return range(slots)

    def _founders(self, count: int, hints: Sequence[list[int]]) -> list[int]:
        """The first orders are also kept as they are, since on calendars improving one can spoil it."""
        orders = [*hints, *islice(self._orders_by_rule(), count)]
        as_given = orders[: len(hints) + max(1, min(4, self.effort // 4))]
        improved = orders[: max(0, self.effort - len(as_given)) // _PASSES]
        for slot, order in enumerate([*as_given, *improved]):
            self._put(slot, order)
        slots = list(range(len(as_given) + len(improved)))
        self._breed([], slots[: len(as_given)], 1)
        self._breed([], slots[len(as_given) :], _PASSES)
        return slots

    def _orders_by_rule(self) -> Iterator[list[int]]:
        """Latest start, latest finish, earliest start and the user's priority first; then latest start, shaken."""
        judge = self.judge
        starts, finishes, early = _times_without_limits(judge.network)
        yield from map(judge.in_order_of, (starts, finishes, early))
        length = max(1, max(finishes) - min(starts))
        urgency = [0] * len(starts)
        for rank, nodes in enumerate(judge.by_priority):
            for v in nodes:
                urgency[v] = rank * length
        if len(judge.by_priority) > 1:
            yield judge.in_order_of([start + later for start, later in zip(starts, urgency, strict=True)])
        while True:
            shake = length * self.rng.uniform(0.1, 0.7)
            yield judge.in_order_of([start + shake * self.rng.random() for start in starts])

    def _breed(self, parents: list[int], slots: list[int], passes: int) -> None:
        self._fill(parents, slots, passes, self.rng.getrandbits(30))
        self.spent += passes * len(slots)
        self.advance(passes * len(slots))

    def _fill(self, parents: list[int], slots: list[int], passes: int, seed: int) -> None:
        engine, workers = self.engine, max(1, min(len(slots), len(self.scratches)))
        chosen = engine.data(parents)
        jobs = [
            (self.layout, scratch, self.population, chosen, engine.data(slots[first::workers]), seed, passes)
            for first, scratch in enumerate(self.scratches[:workers])
        ]
        if slots:
            engine.side_by_side(engine.function(breed), jobs)
            size, last = self.judge.network.size, slots[::workers][-1]
            self._in_scratch = engine.listed(self.population.makers[last * size : (last + 1) * size])

    def _fittest(self, slots: list[int], count: int) -> list[int]:
        scores = self.engine.listed(self.population.scores)
        fingerprints = self.engine.listed(self.population.fingerprints)
        distinct = {fingerprints[slot]: slot for slot in slots}
        return sorted(distinct.values(), key=scores.__getitem__)[:count]

    def _score_of(self, found: Found) -> float:
        network, layout = self.judge.network, self.judge.layout
        if layout.grid.grain:
            return found.length / layout.grid.grain
        is_one_clock = network.timeline and not network.calendars.own
        end = network.clock().moment(found.length, False) if is_one_clock else found.end
        return weighed(found.missed, float(found.lateness), end, layout.horizon)

    def _schedule(self, order: Sequence[int]) -> Found:
        if list(order) != self._in_scratch:
            self._put(0, order)
            self._fill([], [0], 1, 0)
        scratch = self.scratches[0]
        return self.judge.placed(
            self.engine.listed(scratch.starts), list(order), int(scratch.counters[WITHOUT_ROOM])
        )

    def _put(self, slot: int, order: Sequence[int]) -> None:
        self.population.orders[slot * len(order) : (slot + 1) * len(order)] = order

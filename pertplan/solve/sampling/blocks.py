"""Cut many runs into blocks, choose how to take them, and spread them over the cores."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

import numpy as np

from pertplan.network.network import FAR, Network
from pertplan.network.step import Tables
from pertplan.solve.engine import Engine

T = TypeVar("T")
Job = tuple[Any, ...]

_CELLS_A_BLOCK, _FEWEST_RUNS_A_BLOCK = 1 << 19, 48
_BLOCKS_A_ROUND = 12  # for each core: Ctrl-C waits for no more than a round
_BLOCKS_IN_FLIGHT = 32
_LARGEST_FOR_NUMPY = 1 << 58
# What numpy takes, in steps of plain Python: it does so many runs of a node in one, after a cost for each block.
_NUMPY_RUNS_A_STEP, _NUMPY_STEPS_A_NODE = 16, 25


class Blocks:
    """How some runs of a network are taken. `longest` is the most ticks that a run's durations can add up to.

    A loop that keeps little for each run may take blocks that are so many times `wider`.
    """

    def __init__(
        self,
        loop: Callable[..., None],
        network: Network,
        tables: Tables,
        runs: int,
        longest: int,
        wider: int = 1,
    ) -> None:
        # The size depends on nothing but the network, so that a seed means the same everywhere.
        size = max(_FEWEST_RUNS_A_BLOCK, min(4_096, wider * _CELLS_A_BLOCK // network.size))
        self.spans = range(0, runs, size)
        largest = _largest_time(network, tables, longest)
        self.fits_numpy = largest < _LARGEST_FOR_NUMPY
        has_shortcut = self.fits_numpy and not (network.crossings or network.calendars.own)
        has_shortcut &= os.environ.get("PERTPLAN_COMPILE") != "never"
        by_numpy = runs // _NUMPY_RUNS_A_STEP + _NUMPY_STEPS_A_NODE * len(self.spans)
        self.engine = Engine(loop, network.size * (min(runs, by_numpy) if has_shortcut else runs), largest)
        self.takes_shortcut = has_shortcut and by_numpy < runs and not self.engine.is_compiled

    def __iter__(self) -> Iterator[range]:
        """Yield the numbers of each block's runs."""
        return (range(first, min(first + self.spans.step, self.spans.stop)) for first in self.spans)

    def laid_out(self, tables: Tables) -> Tables:
        """Return the tables in the form that the engine takes, and in which compiled code is quickest."""
        if not self.engine.is_compiled:
            return tables
        # Nodes that have as many arcs come together, so that the processor guesses each loop's end.
        level = [0] * len(tables.order)
        for tail, head in zip(tables.tail, tables.head, strict=True):
            if level[tail] >= level[head]:
                level[head] = level[tail] + 1
        arrays = self.engine.data(tables)
        order = np.lexsort((np.subtract(arrays.end_of_arcs_in, arrays.first_arc_in), np.array(level)))
        # An index that has no sign is not checked for counting from the end.
        names = "first_arc_in", "end_of_arcs_in", "tail", "head"
        indexes: dict[str, Any] = {"order": order} | {name: getattr(arrays, name) for name in names}
        narrow = {name: column.astype(np.uint32) for name, column in indexes.items()}
        narrow |= {name: getattr(arrays, name).astype(np.int8) for name in ("kind", "traits")}
        return arrays._replace(**narrow)

    def results(
        self, function: Callable[..., T], jobs: Iterable[Job], executor: Executor | None = None
    ) -> Iterator[T]:
        """Yield the jobs' results in order, so that they always add up the same way."""
        jobs = iter(jobs)
        if executor is not None:
            yield from _by_executor(function, jobs, executor)
            return
        # The first job may compile, and Ctrl-C reaches only this thread.
        for job in islice(jobs, int(self.engine.may_compile) if self.engine.workers > 1 else None):
            yield function(*job)
        while waiting := deque(enumerate(islice(jobs, _BLOCKS_A_ROUND * self.engine.workers))):
            done: dict[int, T] = {}
            try:
                self.engine.side_by_side(_work_through, [(function, waiting, done)] * self.engine.workers)
            finally:
                waiting.clear()
            yield from (done.pop(number) for number in range(len(done)))

    @contextmanager
    def results_meanwhile(self, function: Callable[..., T], jobs: Iterable[Job]) -> Iterator[Iterator[T]]:
        """Set the other cores going on the jobs, and leave this one free until their results are asked for."""
        if self.engine.workers == 1:
            yield self.results(function, jobs)
            return
        first, *rest = jobs
        results = [function(*first)]
        others = ThreadPoolExecutor(self.engine.workers - 1)
        futures = [others.submit(function, *job) for job in rest]

        def gathered() -> Iterator[T]:
            own = []
            while futures and futures[-1].cancel():
                futures.pop()
                own.append(function(*rest.pop()))
            yield from (*results, *(future.result() for future in futures), *reversed(own))

        try:
            yield gathered()
        finally:
            others.shutdown(cancel_futures=True)


def _work_through(function: Callable[..., T], waiting: deque[tuple[int, Job]], done: dict[int, T]) -> None:
    while True:
        try:
            number, job = waiting.popleft()
        except IndexError:
            return
        done[number] = function(*job)


def _by_executor(function: Callable[..., T], jobs: Iterator[Job], executor: Executor) -> Iterator[T]:
    waiting: deque[Future[T]] = deque()
    try:
        for job in jobs:
            waiting.append(executor.submit(function, *job))
            if len(waiting) == _BLOCKS_IN_FLIGHT:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        for future in waiting:
            future.cancel()


def _largest_time(network: Network, tables: Tables, longest: int) -> int:
    """No run outlasts all its work and lags end to end, after its furthest date, on its sparsest calendar."""
    columns = tables.earliest_start, tables.earliest_finish, tables.forced_start, tables.forced_finish
    dates = max((abs(time) for column in columns for time in set(column) if abs(time) < FAR // 4), default=0)
    lagged = sum(abs(tables.lag[a]) for a in network.shapes) + sum(tables.delay)
    share = max((abs(shape.share) for shape in network.shapes.values()), default=0)
    work = dates + lagged + longest * (2 + int(share))
    if not network.timeline:
        return work
    far_off = 1 << 60  # where the week repeats, and special days count for nothing
    clocks = {network.clock(), *network.calendars.own.values(), *network.crossings.values()}
    sparsest = max(clock.moment(far_off, False) // far_off + 1 for clock in clocks)
    return work * sparsest + max(map(abs, tables.clocks))

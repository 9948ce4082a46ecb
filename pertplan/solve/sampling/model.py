"""One block of random runs."""

from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from pertplan.network.network import Network
from pertplan.network.tables import finer_tables
from pertplan.solve.sampling import one_clock
from pertplan.solve.sampling.abreast import ABREAST, random_runs_abreast
from pertplan.solve.sampling.blocks import Blocks
from pertplan.solve.sampling.draws import STEPS, Array, Draws, correlated_slices, uniform_slices
from pertplan.solve.sampling.runs import DOES_NOT_HAPPEN, Ranges, Records, Scratch, only_of, random_runs
from pertplan.solve.sampling.tally import Tally
from pertplan.solve.sampling.trace import trail_of


class Uncertainty(NamedTuple):
    """What varies, in the network's ticks, each of which is cut into `parts` for the runs."""

    points: Array  # three for each task, and then for each risk's impact
    distribution: str
    groups: list[tuple[list[int], float]]  # tasks, and the rank correlation among them
    at_risk: list[int]
    chances: list[float]
    parts: int


class Model:
    """All that a block needs, and no plan: it is sent to the workers."""

    def __init__(self, network: Network, usual_length: int, uncertainty: Uncertainty, runs: int) -> None:
        self.parts = parts = uncertainty.parts
        self.tasks = len(network.tasks)
        tables, usual = finer_tables(network, parts), [duration * parts for duration in network.durations]
        self.groups, self.chances = uncertainty.groups, np.array(uncertainty.chances)
        self.draws = draws = Draws(uncertainty.points, uncertainty.distribution)
        base, width = draws.base * parts, draws.step * parts
        longest = sum(usual) + int(base.sum() + STEPS * width.sum())
        base[: self.tasks] = (
            draws.base[: self.tasks] - np.array(network.durations[: self.tasks], float)
        ) * parts
        self.forced = sorted(network.forced_starts)
        self.blocks = Blocks(random_runs_abreast, network, tables, runs, longest)
        ranges = Ranges(
            usual,
            usual_length * parts,
            base.tolist(),
            width.tolist(),
            [],
            [],
            uncertainty.at_risk,
            self.forced,
        )
        data = self.blocks.engine.data
        trail, self.tables = trail_of(network, tables), self.blocks.laid_out(tables)
        self.last, self.trail, self.ranges = data(only_of(tables, trail.endings)), data(trail), data(ranges)

    def tallies(self, seed: int, executor: Executor | None) -> Iterator[Tally]:
        return self.blocks.results(run_block, self._jobs(seed), executor)

    def tallies_meanwhile(self, seed: int) -> AbstractContextManager[Iterator[Tally]]:
        return self.blocks.results_meanwhile(run_block, self._jobs(seed))

    def _jobs(self, seed: int) -> Iterator[tuple["Model", int, int, int]]:
        return ((self, seed, number, len(runs)) for number, runs in enumerate(self.blocks))


def run_block(model: Model, seed: int, number: int, runs: int) -> Tally:
    """Each block has a random stream of its own, so it does not matter where or when it runs."""
    slices = _slices(model, np.random.default_rng([seed, number]), runs)
    times = np.zeros((2, runs), np.int64 if model.blocks.fits_numpy else object)
    path_ends, paths = np.zeros(runs, np.int64), np.empty(runs * model.tasks, np.int32)
    sums, pushes = np.zeros((4, model.tasks)), np.zeros((3, len(model.forced)))
    _fill(model, slices, [*times, path_ends, paths, *sums, *pushes])
    data = paths[: path_ends[-1]].tobytes()
    edges = [0, *(paths.itemsize * path_ends).tolist()]
    counts = Counter([data[first:last] for first, last in pairwise(edges)])
    slips = (times[1] - model.ranges.usual_length).astype(float)
    return Tally(
        runs, float(slips.sum()), float((slips * slips).sum()), sums, pushes, counts, [times.astype(float)]
    )


def _slices(model: Model, rng: np.random.Generator, runs: int) -> Array:
    slices = uniform_slices(rng, runs, model.tasks + len(model.chances))
    for nodes, correlation in model.groups:
        slices[:, nodes] = correlated_slices(rng, runs, len(nodes), correlation)
    if len(model.chances):
        slices[:, model.tasks :][rng.random((runs, len(model.chances))) >= model.chances] = DOES_NOT_HAPPEN
    return slices


def _fill(model: Model, slices: Array, records: list[Any]) -> None:
    engine, size = model.blocks.engine, len(model.ranges.usual)

    def view(array: Array) -> Any:
        """Plain Python reads its own numbers from a memoryview, where an array would give numpy's."""
        return array if engine.is_compiled or array.dtype == object else array.data

    ranges = model.ranges._replace(table_at=view(model.draws.table_at), quantiles=view(model.draws.quantiles))
    if model.blocks.takes_shortcut:
        one_clock.random_runs(model.tables, model.trail, ranges, slices, Records(*records))
        return
    trail = model.trail._replace(reached_in=model.trail.reached_in.copy(), reached=engine.ints(size))  # type: ignore[attr-defined]
    spare, views = [engine.ints(size) for _ in range(3)], Records(*map(view, records))
    if engine.is_compiled:
        usual: Any = np.repeat(ranges.usual, ABREAST).reshape(size, ABREAST)
        scratch = Scratch(np.zeros_like(usual), usual, *spare)
        engine.function(random_runs_abreast)(
            model.tables, model.last, trail, ranges, np.ascontiguousarray(slices), scratch, views
        )
    else:
        scratch = Scratch(engine.ints(size), list(ranges.usual), *spare)
        random_runs(model.tables, model.last, trail, ranges, view(slices.ravel()), scratch, views)

"""When will the project really finish, given how uncertain its tasks are?"""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from math import ceil, sqrt
from typing import TYPE_CHECKING, Any

from pertplan.analysis.hidden_delays import HiddenDelay, hidden_delay_caveats, hidden_delays
from pertplan.analysis.path_words import routes_text
from pertplan.analysis.pert import PERCENTS, Pert, pert
from pertplan.analysis.progress_bar import progress_bar
from pertplan.analysis.result import Columns, Result, Table, by_column
from pertplan.analysis.targets import is_length, length_until, moment_until
from pertplan.analysis.uncertainty import Risk, Spread, estimate_caveats, spread_factors
from pertplan.model import Plan
from pertplan.model.allocation import bulk_allocation
from pertplan.model.constraint import When, finish_text
from pertplan.model.limits import MAX_RUNS
from pertplan.model.problem import bad_argument, check_count, counted
from pertplan.model.record import FrozenDict
from pertplan.model.units import amount_text
from pertplan.network import network_of, times_of
from pertplan.network.build import whole_network_of

if TYPE_CHECKING:  # numpy loads only for a simulation
    from pertplan.solve.sampling.model import Model
    from pertplan.solve.sampling.tally import Tally

_PATHS_SHOWN = 10


@dataclass(frozen=True, repr=False)
class Simulation(Result):
    """The outcome of many random runs.

    `criticality` gives the share of runs in which each task was critical, `correlation` how closely
    the finish follows its duration, and `paths` the share for the paths that were most often critical.
    `lengths` is sorted, and holds at most 100,000. `hidden_delays` has the risk that each "must" date
    keeps out of the finish.
    """

    plan: Plan
    runs: int
    mean: float
    sd: float
    lengths: Sequence[float]
    criticality: Mapping[str, float]
    correlation: Mapping[str, float]
    paths: Mapping[tuple[str, ...], float]
    _spread: Spread = field(compare=False)
    _moments: Sequence[float] = ()  # at which the runs of `lengths` ended
    hidden_delays: tuple[HiddenDelay, ...] = ()

    def percentile(self, percent: float) -> float:
        """Return the length within which this percentage of the runs finished."""
        below, part = divmod(self._rank(percent), 1)
        low, high = self.lengths[int(below)], self.lengths[int(below) + (part > 0)]
        return low + part * (high - low)

    def percentile_date(self, percent: float) -> datetime | None:
        """Return the instant by which this percentage of the runs finished, if the plan has dates."""
        timeline, moment = network_of(self.plan).timeline, self._moments[ceil(self._rank(percent))]
        return timeline.date(moment) if timeline else None  # type: ignore[arg-type]

    def _rank(self, percent: float) -> float:
        if not 0 <= percent <= 100:
            raise bad_argument(f"percent is {percent!r}.", "Give a number from 0 to 100.")
        return percent / 100 * (len(self.lengths) - 1)

    def percentile_error(self, percent: float) -> float:
        """Return the standard error of `percentile`, from the runs on either side of it."""
        reach = 1.96 * sqrt(max(0, percent * (100 - percent)) / self.runs)
        return (self.percentile(min(100, percent + reach)) - self.percentile(max(0, percent - reach))) / (
            2 * 1.96
        )

    @property
    def mean_error(self) -> float:
        return self.sd / sqrt(self.runs)

    def probability(self, by: When | str) -> float:
        """Return the share of the runs that finished within a length, or by a date."""
        if is_length(by):
            return _share(self.lengths, length_until(self.plan, by))
        return _share(self._moments, moment_until(network_of(self.plan), by))

    @cached_property
    def pert(self) -> Pert:
        return pert(self.plan, spread=self._spread)

    @property
    def pert_optimism(self) -> float:
        """How much shorter the classic PERT mean is than the simulated one."""
        return self.mean - self.pert.mean

    @property
    def headline(self) -> str:
        def finish(percent: int) -> str:
            day = self.percentile_date(percent)
            return (
                f"by {finish_text(day)}"
                if day
                else f"within {amount_text(round(self.percentile(percent), 1), self.plan.unit)}"
            )

        plan = self.plan
        planned = network_of(plan).in_units(times_of(plan).finish)
        words = f"There is an even chance of finishing {finish(50)}, and an 80% chance {finish(80)}. "
        on_time = _share(self._moments, times_of(plan).finish_moment)
        words += f"The chance of keeping to {amount_text(planned, plan.unit)} is {on_time:.0%}"
        if plan.deadline is not None:
            chance = self.probability(plan.deadline)
            words += f", and of meeting the deadline, {finish_text(plan.deadline)}, {chance:.0%}"
        if self.pert_optimism > max(0.05, 2 * self.mean_error):
            words += f". Classic PERT is {amount_text(round(self.pert_optimism, 1), plan.unit)} too hopeful"
        return f"{words}."

    @property
    def caveats(self) -> tuple[str, ...]:
        return (*estimate_caveats(self.plan), *hidden_delay_caveats(self.hidden_delays, self.plan.unit))

    @property
    def tasks(self) -> Table:
        """Each task's criticality and correlation, those that matter most first."""
        ids = sorted(
            self.criticality, key=lambda task: (-abs(self.correlation[task]), -self.criticality[task])
        )
        columns: Columns = {"id": ids, "name": [self.plan[task].name for task in ids]}
        columns |= {
            "criticality": [self.criticality[task] for task in ids],
            "correlation": [self.correlation[task] for task in ids],
        }
        return Table(f"How much each task matters to the finish, over {counted(self.runs, 'run')}.", columns)

    @property
    def critical_paths(self) -> Table:
        """`paths` as a table."""
        return Table(
            "The paths that are most often critical.",
            {
                "share_of_runs": list(self.paths.values()),
                "tasks": list(self.paths),
                "route": routes_text(self.plan, list(self.paths)),
            },
        )

    @property
    def must_dates(self) -> Table:
        """`hidden_delays` as a table."""
        return Table(
            "How often, and by how much, each date that overrides links could not have been kept.",
            by_column(HiddenDelay._fields, self.hidden_delays),
        )

    def _facts(self) -> dict[str, Any]:
        figures = {
            name: getattr(self, name) for name in ("runs", "mean", "mean_error", "sd", "pert_optimism")
        }
        return figures | {
            "unit": self.plan.unit,
            "tasks": self.tasks.to_dict()["rows"],
            "paths": self.critical_paths.to_dict()["rows"],
            "hidden_delays": self.must_dates.to_dict()["rows"],
        }

    def _columns(self) -> Columns:
        lengths = list(map(self.percentile, PERCENTS))
        errors, classic = (
            list(map(self.percentile_error, PERCENTS)),
            list(map(self.pert.percentile, PERCENTS)),
        )
        dates = list(map(self.percentile_date, PERCENTS))
        return {
            "percent": PERCENTS,
            "length": lengths,
            **({"finish_date": dates} if dates[0] else {}),
            "sampling_error": errors,
            "classic_pert": classic,
        }


def simulate(
    plan: Plan,
    runs: int = 10_000,
    *,
    seed: int = 0,
    distribution: str = "pert",
    spread: Spread = None,
    correlations: Mapping[Any, float] | None = None,
    risks: Iterable[Risk] = (),
    executor: Executor | None = None,
    progress: bool | None = None,
) -> Simulation:
    """Schedule the plan again and again with random durations (Monte Carlo).

    distribution:  "pert" (beta), "triangular", "uniform" or "lognormal", on each task's estimate.
    spread:        a blanket range, such as "-10%/+30%", for the tasks that have no estimate.
    correlations:  maps a trade, a summary or a tuple of ids to the rank correlation within it.
    risks:         events that may add to a task.
    executor:      any `concurrent.futures` executor. The same seed gives the same answer on all.

    >>> simulate(plan, spread="-10%/+10%").criticality["C"]
    1.0
    """
    check_count("runs", runs, most=MAX_RUNS)
    check_count("seed", seed, 0)
    with progress_bar("Simulating", runs, progress) as advance:
        model = _model(plan, runs, spread, distribution, correlations or {}, risks)
        return _summed_up(plan, spread, model, model.tallies(seed, executor), advance)


@contextmanager
def simulating(plan: Plan, runs: int, seed: int, spread: Spread) -> Iterator[Callable[[], Simulation]]:
    """Let the other cores simulate while this one does something else. Give a function that awaits the answer."""
    check_count("seed", seed, 0)
    model = _model(plan, runs, spread, "pert", {}, ())
    with model.tallies_meanwhile(seed) as blocks:
        yield lambda: _summed_up(plan, spread, model, blocks, lambda _: None)


@bulk_allocation()
def _model(
    plan: Plan,
    runs: int,
    spread: Spread,
    distribution: str,
    correlations: Mapping[Any, float],
    risks: Iterable[Risk],
) -> Model:
    from pertplan.analysis.ranges import uncertainty_of
    from pertplan.solve.sampling.model import Model

    uncertainty = uncertainty_of(plan, distribution, spread_factors(spread), correlations, risks)
    return Model(whole_network_of(plan), times_of(plan).finish, uncertainty, runs)


def _summed_up(
    plan: Plan, spread: Spread, model: Model, blocks: Iterator[Tally], advance: Callable[[int], None]
) -> Simulation:
    tally = next(blocks)
    advance(tally.runs)
    for block in blocks:
        tally.add(block)
        advance(block.runs)
    network, usual, parts, runs = whole_network_of(plan), times_of(plan).finish, model.parts, tally.runs
    slip, scale, (moments, lengths) = tally.slip / runs, network.scale * parts, tally.finishes()
    paths: dict[Any, float] = {
        tuple(network.ids[v] for v in reversed(array("i", nodes))): count / runs
        for nodes, count in tally.paths.most_common(_PATHS_SHOWN)
    }
    return Simulation(
        plan,
        runs,
        network.in_units(usual) + slip / scale,
        sqrt(max(0, tally.slip_squared - runs * slip**2) / max(1, runs - 1)) / scale,
        tuple((lengths / scale).tolist()),
        FrozenDict(zip(network.ids, (tally.sums[0] / runs).tolist(), strict=True)),
        FrozenDict(zip(network.ids, tally.correlations().tolist(), strict=True)),
        FrozenDict(paths),  # type: ignore[arg-type]
        spread,
        tuple((moments / parts).tolist()),
        hidden_delays(network, model.forced, tally.pushes.T.tolist(), runs, parts),
    )


def _share(finishes: Sequence[float], limit: float) -> float:
    return bisect_right(finishes, limit + abs(limit) * 1e-12) / len(finishes)

"""By the classic PERT sum, how likely is the project to finish in time?"""

from dataclasses import dataclass, field
from datetime import datetime
from math import sqrt
from statistics import NormalDist
from typing import Any

from pertplan.analysis.result import Columns, Result
from pertplan.analysis.targets import is_length, length_until, moment_until
from pertplan.analysis.uncertainty import (
    Spread,
    at_means,
    can_vary,
    estimate_caveats,
    spread_factors,
    ticks_per_unit,
)
from pertplan.model import Plan
from pertplan.model.allocation import bulk_allocation
from pertplan.model.constraint import When
from pertplan.model.problem import bad_argument
from pertplan.model.units import amount_text
from pertplan.network import Times, times_of

PERCENTS = (5, 10, 20, 50, 80, 90, 95)


@dataclass(frozen=True, repr=False)
class Pert(Result):
    """The project's length as a normal distribution, summed along the one critical `path`."""

    plan: Plan
    mean: float
    sd: float
    path: tuple[str, ...]
    _times: Times | None = field(default=None, compare=False)  # of the plan at its means
    _last: int | None = field(default=None, compare=False)  # the node that ends it

    def probability(self, by: When | str) -> float:
        """Return the chance of finishing within a length, or by a date."""
        if is_length(by) or self._times is None:
            spare = length_until(self.plan, by) - self.mean
        else:
            network, end = self._times.network, self._times.finish_moment
            moment, clock = moment_until(network, by), network.clock(self._last)
            spare = (clock.work(moment) - clock.work(end)) / self._rate
            if not self.sd:
                return float(moment >= end)
        return NormalDist(0, self.sd).cdf(spare) if self.sd else float(spare >= 0)

    def percentile(self, percent: float) -> float:
        """Return the length within which the project finishes with this chance, in percent."""
        if not 0 < percent < 100:
            raise bad_argument(f"percent is {percent!r}.", "Give a number between 0 and 100.")
        return self.mean + self.sd * NormalDist().inv_cdf(percent / 100)

    def percentile_date(self, percent: float) -> datetime | None:
        """Return `percentile` as an instant on the calendar of the path's last task, if the plan has dates."""
        beyond = self.percentile(percent) - self.mean
        if self._times is None or (timeline := self._times.network.timeline) is None:
            return None
        clock, end = self._times.network.clock(self._last), self._times.finish_moment
        ticks = round(beyond * self._rate)
        return timeline.date(clock.moment(clock.work(end) + ticks, True) if ticks else end)

    @property
    def _rate(self) -> float:
        assert self._times is not None and self._last is not None
        return ticks_per_unit(self._times.network, self._last)

    @property
    def headline(self) -> str:
        mean, sd = (amount_text(value, self.plan.unit) for value in (self.mean, self.sd))
        return f"By classic PERT the project takes {mean}, with a standard deviation of {sd}."

    @property
    def caveats(self) -> tuple[str, ...]:
        has_calendars = times_of(self.plan).network.calendars.own
        summed = ("Deviations on different calendars are summed as if on one.",) if has_calendars else ()
        return (*estimate_caveats(self.plan), *summed)

    def _facts(self) -> dict[str, Any]:
        return {"mean": self.mean, "sd": self.sd, "unit": self.plan.unit, "path": self.path}

    def _columns(self) -> Columns:
        lengths = list(map(self.percentile, PERCENTS))
        dates = list(map(self.percentile_date, PERCENTS))
        return {"percent": PERCENTS, "length": lengths, **({"finish_date": dates} if dates[0] else {})}


@bulk_allocation()
def pert(plan: Plan, *, spread: Spread = None) -> Pert:
    """Schedule the means of the estimates, and sum their variances along the critical path.

    Of tied critical paths it takes the most variable. Parallel paths are left aside, which makes it
    too hopeful; `simulate` says by how much. `spread`, such as "-10%/+30%", is for tasks with no estimate.

    >>> round(pert(plan, spread="-50%/+50%").sd, 3)
    0.898
    """
    times = times_of(at_means(plan, spread_factors(spread)))
    variance, nodes = _most_variable_path(times)
    network = times.network
    return Pert(
        plan,
        network.in_units(times.finish),
        sqrt(variance),
        tuple(network.ids[v] for v in nodes if v < len(network.tasks)),
        times,
        nodes[-1],
    )


def _most_variable_path(times: Times) -> tuple[float, list[int]]:
    """A task counts only as far as the path runs through it: not at all from its start to its start."""
    network = times.network
    sds = [0.0] * network.size
    for v, task in enumerate(network.tasks):
        if task.estimate and task.estimate.mean and can_vary(network, v):
            sds[v] = (
                task.estimate.sd
                * network.in_units(network.unstretched(v, network.durations[v]))
                / task.estimate.mean
            )
    # For each node, and whether a path enters it by its finish: the most variance so far, and the step before.
    best: dict[tuple[int, bool], tuple[float, tuple[int, bool] | None]] = {}
    for v in range(len(network.tasks)):
        if times.early[v] in (network.earliest_starts[v], network.forced_starts.get(v)):
            best[v, network.constraints.held_by.get(v, (None, False))[1]] = 0.0, None

    def leaving(v: int, part: float) -> list[tuple[float, tuple[int, bool]]]:
        return [
            (best[v, entry][0] + ((part - entry) * sds[v]) ** 2, (v, entry))
            for entry in (False, True)
            if (v, entry) in best
        ]

    for a in (a for a, slack in enumerate(times.link_slack) if slack == 0):
        shape = network.shape(a)
        for variance, step in leaving(network.tails[a], shape.from_finish + shape.share):
            if variance >= best.get(key := (network.heads[a], shape.to_finish), (0,))[0]:
                best[key] = variance, step
    place = {v: number for number, v in enumerate(network.order)}
    endings = (ending for v, slack in enumerate(times.end_slack) if slack == 0 for ending in leaving(v, 1))
    variance, last = max(endings, key=lambda ending: (ending[0], place[ending[1][0]]))
    steps = [last]
    while before := best[steps[-1]][1]:
        steps.append(before)
    return variance, [v for v, _ in reversed(steps)]

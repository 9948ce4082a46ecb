"""Alternatives side by side: what the limits cost, and what each schedule is good for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pertplan.analysis.alternative import Alternative
from pertplan.analysis.binding import (
    best_under,
    binding_text,
    ending_text,
    gains_without,
    limits_text,
)
from pertplan.analysis.result import Columns, Ranked, Table
from pertplan.model.constraint import finish_day
from pertplan.model.problem import listed, quoted
from pertplan.model.record import FrozenDict
from pertplan.model.units import amount_text
from pertplan.network import times_of
from pertplan.solve.levelling.judging import Found
from pertplan.solve.levelling.limit import Limit
from pertplan.solve.levelling.methods import meets

_MISSES_SHOWN = 3
_PEAKS_SHOWN = 4
_PLAINER = {"moved_from_plan": "tasks_moved", "safe_length": "length_with_slips"}
_OBJECTIVE_WORDS = {"load": "the most even load", "change": "the least change"}


@dataclass(frozen=True, repr=False, eq=False)
class Alternatives(Ranked[Alternative]):
    """Schedules, the best first: those that keep the plan's dates, and of those the shortest.

    No workable schedule is shorter than `lower_bound`, and if `optimal` none is better than the first.
    If `exhaustive`, every order was tried. `schedules` counts those made.
    """

    lower_bound: float
    optimal: bool
    exhaustive: bool
    schedules: int
    objective: str = "finish"
    placeholders: tuple[str, ...] = ()
    _shortest: Found | None = None

    @cached_property
    def binding(self) -> Mapping[str, float]:
        """Each limit that delays the finish, with the time that lifting it alone was found to gain, the most first."""
        judge = self[0]._judge
        if self._under_real_limits.length <= times_of(self[0].plan).finish:
            return FrozenDict()
        gains = gains_without(judge, self._real_limits, self._under_real_limits)
        return FrozenDict((name, judge.network.in_units(ticks)) for name, ticks in gains.items())

    @property
    def _real_limits(self) -> list[Limit]:
        return [limit for limit in self[0]._judge.limits if limit.name not in self.placeholders]

    @cached_property
    def _under_real_limits(self) -> Found:
        judge, shortest = self[0]._judge, self._shortest or self[0]._found
        return best_under(judge, self._real_limits, shortest) if self.placeholders else shortest

    @property
    def caveats(self) -> tuple[str, ...]:
        missed = self[0].caveats
        rest = len(missed) - _MISSES_SHOWN
        return (
            *missed[:_MISSES_SHOWN],
            *([f"The best schedule has {rest:,} more such misses."] * (rest > 0)),
        )

    @property
    def headline(self) -> str:
        plan, judge = self[0].plan, self[0]._judge
        sentences, first = [self._what_limits_cost()], ending_text(plan, judge, self[0]._found)
        if self.placeholders:
            names = listed(map(quoted, self.placeholders), 3)
            sentences.append(
                f"The capacities of {names} are only the program's placeholders. The schedules below keep them all "
                f"the same, and the first finishes {first}. Give real ones with --resource, or resources=."
            )
        elif self.objective != "finish":
            sentences.append(f"The schedule with {_OBJECTIVE_WORDS[self.objective]} finishes {first}.")
        elif self[0]._found.length > times_of(plan).finish:
            least = amount_text(self.lower_bound, plan.unit)
            sentences.append(
                "No schedule can do better: it is proven optimal."
                if self.optimal
                else f"It takes {amount_text(self[0].length, plan.unit)}, and none can take less than {least}."
            )
        return " ".join(sentences)

    def _what_limits_cost(self) -> str:
        plan, judge, best = self[0].plan, self[0]._judge, self._under_real_limits
        limits, ending = self._real_limits, ending_text(plan, judge, best)
        if not limits:
            return f"With no limits the project finishes {ending}."
        named, times = limits_text(limits), times_of(plan)
        if any(miss.code == "capacity-exceeded" for miss in self[0].misses) and not self.placeholders:
            return f"The work that cannot move does not fit within {named}. At best the project finishes {ending}."
        if meets(judge, best, times.finish_moment):
            is_one = len(limits) == 1 and limits[0].greatest == limits[0].scale
            is_one = is_one or all(limit.is_owner for limit in limits)
            return f"{named[0].upper()}{named[1:]} {'is' if is_one else 'are'} enough to finish {ending}."
        delay = judge.network.in_units(best.length - times.finish)
        later = f"{amount_text(delay, plan.unit)} later" if delay else "later"
        cause = binding_text(self.binding, plan.unit) if len(limits) > 1 and delay else ""
        return f"With {named} the project finishes {ending}, {later} than with no limit. {cause}".strip()

    def _facts(self) -> dict[str, Any]:
        facts = {"lower_bound": self.lower_bound, "optimal": self.optimal, "exhaustive": self.exhaustive}
        return facts | {
            "alternatives": [alternative.to_dict() for alternative in self],
            "objective": self.objective,
            "binding": dict(self.binding),
        }

    def _columns(self) -> Columns:
        return {
            "rank": range(1, len(self) + 1),
            "length": [alternative.length for alternative in self],
            **({"finish_date": [one.finish_date for one in self]} if self[0].finish_date else {}),
            "tasks_moved": [alternative.moved for alternative in self],
            "versus_best": ["; ".join(alternative.differences) for alternative in self],
            "misses": [len(one.misses) for one in self],
            "moved_from_plan": [one.moved_from_plan for one in self],
            **{f"peak {name}": [one.peaks[name] for one in self] for name in self[0].peaks},
            "idle": [one.idle for one in self],
            "safe_length": [one.safe_length for one in self],
            "verdict": [one.verdict for one in self],
        }

    @property
    def side_by_side(self) -> Table:
        """The table for a person: with plainer headings, and only the peaks that differ most."""
        columns = self._columns()
        peaks = [name for name in columns if name.startswith("peak ")]
        peaks.sort(key=lambda name: len(set(columns[name])), reverse=True)
        owners = [f"peak {one.name}" for one in self[0]._judge.limits if one.is_owner and one.capacity == 1]
        peaks = [name for name in peaks if name not in owners]
        hidden = {*owners, "tasks_moved", "versus_best", *peaks[_PEAKS_SHOWN:]}
        hidden |= {name for name in ("misses", "safe_length", "verdict") if not any(columns[name])}
        shown = {
            _PLAINER.get(name, name.replace("peak ", "Peak ", 1)): values
            for name, values in columns.items()
            if name not in hidden
        }
        if "finish_date" in shown:
            shown["finish_date"] = list(map(finish_day, shown["finish_date"]))
        return Table(
            self.headline, shown | ({"versus_first": columns["versus_best"]} if len(self) > 1 else {})
        )


def start_spreads(schedules: Sequence[Alternative]) -> dict[str, float]:
    """Return for each task the furthest that any of the schedules starts it from where the first does."""
    return {
        task: max(abs(one.starts[task] - start) for one in schedules)
        for task, start in schedules[0].starts.items()
    }

"""What a report says, whatever its format. An analysis for which the plan has no data is None."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from pertplan.analysis.alternatives import alternatives
from pertplan.analysis.alternatives_compared import Alternatives
from pertplan.analysis.binding import placeholders_in
from pertplan.analysis.check import Check, check
from pertplan.analysis.compare import Comparison
from pertplan.analysis.crash import TimeCostCurve, time_cost_curve
from pertplan.analysis.crews import Crews, CrewsByTrade, crews
from pertplan.analysis.distinct_paths import DistinctPaths, distinct_paths
from pertplan.analysis.few_links import FEW_LINKS_REMEDY, few_links
from pertplan.analysis.limits import CrewCounts
from pertplan.analysis.load import Load, resource_load
from pertplan.analysis.paths import Paths, longest_paths
from pertplan.analysis.result import Columns, by_column
from pertplan.analysis.scenarios import Scenarios, scenarios
from pertplan.analysis.schedule import Schedule, schedule
from pertplan.analysis.sensitivity import Sensitivity, sensitivity, worth_shortening
from pertplan.analysis.side_data import COST_DATA, RESOURCE_DATA, faults_in
from pertplan.analysis.simulate import Simulation, simulating
from pertplan.analysis.staffing import Staffing, staffing
from pertplan.analysis.status import Status, status
from pertplan.analysis.uncertainty import Spread
from pertplan.analysis.work_done import work_done, work_done_text
from pertplan.model import Plan, PlanError
from pertplan.model.baseline import has_baseline
from pertplan.model.problem import listed, quoted
from pertplan.model.progress import progress_is_only_shown
from pertplan.network import network_of
from pertplan.solve.engine import INTERPRETED_WORK
from pertplan.solve.levelling.search import SLOWER_OFF_GRID

T = TypeVar("T")

DRAG_WORDS = "Drag is what the project gains if a task shrinks to nothing."

_WANT_OF_DATA = ("no-limit", "no-estimates", "no-crash-data", "no-scenarios", RESOURCE_DATA, COST_DATA)
_NEEDED_BY = {
    RESOURCE_DATA: (
        "Alternative schedules, the staffing curve and the resource load",
        "a capacity or demand",
    ),
    COST_DATA: ("The time-cost curve", "a cost or crash cell"),
}
_TASKS_DRAWN = 50_000_000  # in all the runs of the simulation
_LARGEST_SEARCHED = 5_000  # tasks, for the analyses that search or solve without being asked
_LARGEST_CRASHED_BY_SEARCH = 150  # tasks, where several calendars put the linear program out of use


@dataclass
class Contents:
    """The analyses of one plan."""

    plan: Plan
    k: int = 10
    crew_counts: CrewCounts = None
    spread: Spread = None
    seed: int = 0
    before: Plan | None = None
    _left_out: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        file = Path(self.plan.origin.file)
        return self.plan.name or (
            file.stem[:1].upper() + file.stem[1:].replace("_", " ") if file.suffix else "Project plan"
        )

    @cached_property
    def schedule(self) -> Schedule:
        return schedule(self.plan)

    @cached_property
    def measured(self) -> Plan:
        """A running project is measured against its own baseline, or else against the plan before."""
        plan = self.plan
        return (
            plan.with_baseline(self.before)
            if self.before and plan.status_date and not has_baseline(plan)
            else plan
        )

    @cached_property
    def paths(self) -> DistinctPaths:
        return distinct_paths(self.plan, self.k)

    @cached_property
    def longest(self) -> Paths | None:
        """The true k longest, unless they are the distinct ones over again."""
        found = longest_paths(self.plan, self.k)
        return found if [path.tasks for path in found] != [path.tasks for path in self.paths] else None

    @cached_property
    def crews(self) -> Crews | None:
        found = crews(self.plan, seed=self.seed)
        return found if found.chains else None

    @cached_property
    def trades(self) -> CrewsByTrade | None:
        return (self.crews.groups or None) if self.crews else None

    @cached_property
    def alternatives(self) -> Alternatives | None:
        capacities = {
            name: units for name, units in self.plan.resources.items() if name not in self._placeholders
        }
        is_booked_twice = any(
            one.need.group.kind == "owner" and one.need.clashes for one in self.trades or ()
        )
        if self.crew_counts is None and not (
            (capacities or is_booked_twice) and self._is_small("Alternative schedules", "alternatives")
        ):
            return None
        given = capacities if self._placeholders else None
        return _if_data(
            lambda: alternatives(
                self.plan, crews=self.crew_counts, resources=given, seed=self.seed, effort=self._effort
            )
        )

    @cached_property
    def _placeholders(self) -> tuple[str, ...]:
        return placeholders_in(self.plan, None)

    @property
    def _effort(self) -> int:
        """A report makes only as many schedules as need no compiling."""
        return max(30, INTERPRETED_WORK // (SLOWER_OFF_GRID * network_of(self.plan).size))

    @cached_property
    def staffing(self) -> Staffing | None:
        """The curve of the trade that needs most crews, unless one number of crews was given for all the work."""
        trades = [
            one for one in self.trades or () if one.by == "trade" and not isinstance(self.crew_counts, int)
        ]
        trade = max(trades, key=lambda one: one.need.keep_date).trade if trades else None
        wanted = (trade or self.crew_counts) and self._is_small("The staffing curve", "crews --staffing")
        return (
            _if_data(
                lambda: staffing(self.plan, effort=max(3, self._effort // 10), trade=trade, seed=self.seed)
            )
            if wanted
            else None
        )

    @cached_property
    def load(self) -> Load | None:
        found = _if_data(lambda: resource_load(self.plan))
        if not (found and found.units):
            return None
        unlimited = dict.fromkeys(self._placeholders, (None,) * len(found.times))
        return replace(found, capacities={**found.capacities, **unlimited})

    @cached_property
    def simulation(self) -> Simulation | None:
        """The runs take the longest, so the other analyses are worked out while they go on."""
        if not (self.spread or any(task.estimate for task in self.plan.tasks)):
            return None
        runs = max(500, min(10_000, _TASKS_DRAWN // network_of(self.plan).size))

        def simulated() -> Simulation:
            with simulating(self.plan, runs, self.seed, self.spread) as awaited:
                self._work_out_the_rest()
                return awaited()

        return _if_data(simulated)

    def _work_out_the_rest(self) -> None:
        for part in ("worth_shortening", "paths", "longest", "health", "load", "alternatives", "time_cost"):
            getattr(self, part)
        for part in ("work_lists", "in_words") if self.crews else ():
            getattr(self.crews, part)

    @cached_property
    def sensitivity(self) -> Sensitivity:
        return sensitivity(self.plan)

    @cached_property
    def worth_shortening(self) -> Columns:
        """The tasks that have drag, the most first."""
        drag = self.sensitivity.drag
        ids = sorted(worth_shortening(self.sensitivity), key=drag.__getitem__, reverse=True)
        rows = [(task, self.plan[task].name, self.schedule[task].duration, drag[task]) for task in ids]
        return by_column(("id", "name", "duration", "drag"), rows) if rows else {}

    @cached_property
    def time_cost(self) -> TimeCostCurve | None:
        wanted = any(task.crash_duration is not None for task in self.plan.tasks) and self._is_small(
            "The time-cost curve", "crash"
        )
        network = network_of(self.plan)
        if wanted and (network.calendars.own or network.crossings):
            wanted = self._is_small("The time-cost curve", "crash", _LARGEST_CRASHED_BY_SEARCH)
        return _if_data(lambda: time_cost_curve(self.plan, limit=40)) if wanted else None

    @cached_property
    def scenarios(self) -> Scenarios | None:
        return scenarios(self.plan) if self.plan.scenarios else None

    @cached_property
    def comparison(self) -> Comparison | None:
        return Comparison(self.before, self.plan) if self.before else None

    @cached_property
    def status(self) -> Status | None:
        plan = self.measured
        return status(plan) if plan.status_date and has_baseline(plan) and work_done(plan) else None

    @cached_property
    def health(self) -> Check:
        return check(self.plan, baseline=self.before)

    @property
    def notes(self) -> list[str]:
        """What the reader guessed, and what the report leaves out."""
        guesses = [
            " ".join(filter(None, (note.place.cell and f"{note.place}:", note.message)))
            for note in self.plan.notes
        ]
        return [*self.schedule.caveats, *self._advice(), *self._left_out, *self._unread_data(), *guesses]

    def _advice(self) -> Iterator[str]:
        """Say which options would give more."""
        if few_links(self.plan):
            yield FEW_LINKS_REMEDY
        if work_done(self.plan) and progress_is_only_shown(self.plan):
            yield work_done_text(self.plan)
        if names := listed(map(quoted, self._placeholders), 3):
            yield (
                f"The capacities of {names} are only the program's placeholders, and are left aside. "
                'To level by real ones, see "pertplan alternatives --resource".'
            )
        yield from self.crews.caveats if self.crews else ()

    def _unread_data(self) -> Iterator[str]:
        for data, (sections, what) in _NEEDED_BY.items():
            if faults := faults_in(self.plan, data):
                cells = listed(dict.fromkeys(str(one.place) for one in faults if one.place.cell), 5)
                yield f"{sections}: left out, since {what} could not be read{cells and f' ({cells})'}."

    def _is_small(self, what: str, command: str, most: int = _LARGEST_SEARCHED) -> bool:
        if len(network_of(self.plan).tasks) > most:
            self._left_out.append(
                f'{what}: left out of a report of over {most:,} tasks. See "pertplan {command}".'
            )
            return False
        return True


def _if_data(analyse: Callable[[], T]) -> T | None:
    try:
        return analyse()
    except PlanError as error:
        if error.problems[0].code in _WANT_OF_DATA:
            return None
        raise

"""Make a plan give back its sheet's Start and Finish, and still move when a predecessor pushes a task.

A Start that the links do not explain holds its task. A link that the dates break gets the lead that they show.
"""

from dataclasses import dataclass, field, replace
from datetime import date, datetime, time
from functools import cache, partial

from pertplan.io.readers.dated.placing import Placing
from pertplan.model import Constraint, Link, Plan, Task
from pertplan.model.constraint import When
from pertplan.model.plan import structure_of
from pertplan.model.record import altered
from pertplan.network import network_of
from pertplan.network.given_starts import Window, fitted_starts


@dataclass
class Fit:
    """`start` is the earliest of the tasks' own. Of the links, `overlapping` got a lead, and `broken` a long one."""

    tasks: list[Task]
    links: list[Link]
    start: datetime
    overlapping: list[Link] = field(default_factory=list)
    broken: list[Link] = field(default_factory=list)
    followers: int = 0  # the dated tasks that have a predecessor
    explained: int = 0  # those of them whose links give their Start


def fit_of(plan: Plan, placings: dict[str, Placing], stated_start: datetime | None) -> Fit:
    """`plan` has some start, and no progress that moves work."""
    fitter = _Fitter(plan, placings)
    network, starts, allowed = fitter.network, fitter.starts, fitter.allowed
    first = min(fitter.windows, key=lambda v: fitter.moment(v, False))
    fit = Fit(list(plan.tasks), list(plan.links), fitter.start_of(first))
    is_stated = stated_start is not None and stated_start.date() != fit.start.date()
    opening = fitter.timeline.ticks(stated_start if is_stated and stated_start else fit.start)
    held_until = cache(partial(Constraint, "start_no_earlier_than"))
    for v in fitter.windows:
        position, placing = structure_of(plan).position[network.ids[v]], placings[network.ids[v]]
        task, is_linked = plan.tasks[position], bool(network.digraph.arcs_in[v])
        fit.followers += is_linked
        fit.explained += is_linked and starts[v] == allowed[v]
        is_first = (
            starts[v] == network.clock(v).work(opening) if isinstance(placing.day, date) else not starts[v]
        )
        if starts[v] > allowed[v] and not is_first and len(task.constraints) < 2:
            task = altered(task, constraints=(*task.constraints, held_until(fitter.hold(v))))
        elif is_linked and not network.durations[v] and task.kind == "task" and fitter.opens_its_day(v):
            task = replace(task, kind="start_milestone")
        if not network.durations[v] and task.kind == "task" and fitter.closes_its_day(v):
            task = replace(task, kind="finish_milestone")
        fit.tasks[position] = task
    fitter.add_leads(fit)
    return fit


class _Fitter:
    def __init__(self, plan: Plan, placings: dict[str, Placing]) -> None:
        self.plan, self.network = plan, network_of(plan)
        assert self.network.timeline
        self.timeline = self.network.timeline
        self.placings = {
            v: placing
            for task, placing in placings.items()
            if (v := self.network.node_of.get(task)) is not None
        }
        self.anchors = {v: self._work(v, placing.day) for v, placing in self.placings.items()}
        self.windows = {v: self._window(v, placing) for v, placing in self.placings.items()}
        self.starts, self.allowed = fitted_starts(self.network, self.windows)

    def _work(self, v: int, when: When) -> int:
        return int(self.network.clock(v).work(self.timeline.ticks(when)))

    def _window(self, v: int, placing: Placing) -> Window:
        scale, anchor = self.network.scale, self.anchors[v]
        if v in self.network.calendars.elapsed and not isinstance(placing.day, datetime):
            # Elapsed time runs on from whenever in its first day the task before it ends.
            day = round(self.timeline.ticks_a_minute * 24 * 60)
            opening = self.network.clock().moment(self.network.clock().work(anchor), False)
            return Window(anchor, opening if opening < anchor + day else anchor, anchor + day - 1)
        earliest = (
            anchor
            + round(placing.earliest * scale)
            + (placing.earliest > 0 and placing.earliest < placing.preferred)
        )
        latest = (
            anchor + int(placing.latest * scale + 1e-6)
            if placing.latest > 0
            else anchor + round(placing.latest * scale)
        )
        return Window(earliest, anchor + round(placing.preferred * scale), max(earliest, latest))

    def moment(self, v: int, is_finish: bool) -> int:
        network, duration = self.network, self.network.durations[v]
        closes = is_finish if duration else self.starts[v] > self.anchors.get(v, self.starts[v] - is_finish)
        return int(network.clock(v).moment(self.starts[v] + is_finish * duration, closes))

    def start_of(self, v: int) -> datetime:
        when = self.hold(v)
        if isinstance(when, date):
            return when if isinstance(when, datetime) else datetime.combine(when, time())
        return self.timeline.start

    def hold(self, v: int) -> When:
        day = self.placings[v].day
        if not isinstance(day, date):
            return self.network.in_units(self.starts[v])
        return day if self.starts[v] == self.anchors[v] else self.timeline.date(self.moment(v, False))

    def closes_its_day(self, v: int) -> bool:
        """Say whether a date holds a milestone at the end of its day, where a late finish must not pass it."""
        placing = self.placings[v]
        is_due = isinstance(placing.day, date) and 0 < placing.preferred == placing.latest
        return is_due and self.starts[v] > max(self.allowed[v], self.anchors[v])

    def opens_its_day(self, v: int) -> bool:
        """Say whether a milestone is dated the morning after the work before it ends."""
        day, clock = self.placings[v].day, self.network.clock(v)
        return (
            isinstance(day, date)
            and self.starts[v] == self.anchors[v]
            and self.timeline.ticks(day) > clock.moment(self.starts[v], True)
        )

    def add_leads(self, fit: Fit) -> None:
        plan, network, structure = self.plan, self.network, structure_of(self.plan)
        early = {v for v in self.windows if self.starts[v] < self.allowed[v]}
        a_day = float(plan.units.convert(1, "days")) if plan.unit in ("minutes", "hours", "days") else 1.0  # type: ignore[arg-type]

        def nodes(position: int) -> list[int]:
            ids = (plan.tasks[leaf].id for leaf in structure.leaves_under(position))
            return [network.node_of[task] for task in ids if task in network.node_of]

        for number, link in enumerate(plan.links if early else ()):
            heads = [v for v in nodes(structure.heads[number]) if v in early]
            tails = nodes(structure.tails[number]) if heads else []
            if not tails:
                continue
            event = (max if link.from_finish else min)(self.moment(v, link.from_finish) for v in tails)
            room = min(
                self.starts[v] + link.to_finish * network.durations[v] - network.clock(v).work(event)
                for v in heads
            )
            lag = link.lag + link.lag_percent / 100 * plan.tasks[structure.tails[number]].expected_duration
            if (lead := network.in_units(room)) < lag - 1e-9:
                fit.links[number] = replace(link, lag=lead, lag_percent=0, elapsed=False)
                fit.overlapping.append(link)
                # Many planners start a task on the day that the one before it ends, which is not stale.
                is_ahead = min(self.moment(v, False) for v in heads) <= min(
                    self.moment(v, False) for v in tails
                )
                if lag - lead > a_day + 1e-9 or (
                    is_ahead and link.kind == "FS" and all(network.durations[v] for v in heads)
                ):
                    fit.broken.append(link)

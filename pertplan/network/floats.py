"""The early and late starts that a schedule shows, once deadlines and "as late as possible" have had their say."""

from dataclasses import dataclass
from functools import cached_property
from operator import sub

from pertplan.model import Plan
from pertplan.model.constraint import finish_text
from pertplan.model.plan import per_plan
from pertplan.network import step
from pertplan.network.late_rules import late_by_rules, typed_project_end
from pertplan.network.network import Network
from pertplan.network.passes import (
    backward,
    forward,
    free_starts,
    latest_before,
    starts_to_finish_by,
    times_of,
)
from pertplan.network.tables import tables_of
from pertplan.network.ticks import to_ticks


@dataclass(frozen=True)
class Floats:
    """Starts are in each node's own working time. Late starts count back from `limits`.

    `deadline` describes the plan's deadline, if that is what they count back from.
    """

    network: Network
    early: list[int]
    late: list[int]
    limits: list[int]
    last_starts: list[int]
    deadline: str

    @cached_property
    def total(self) -> list[int]:
        return list(map(sub, self.late[: len(self.network.tasks)], self.early))

    @cached_property
    def free(self) -> list[int]:
        latest = free_starts(self.network, self.early, self.last_starts)
        return [room if room > 0 else 0 for room in map(sub, latest[: len(self.network.tasks)], self.early)]

    @cached_property
    def causes(self) -> list[str]:
        """For each task with negative float, the constraint or deadline that its late start comes from."""
        network, late = self.network, self.late
        causes = [self.deadline] * network.size
        if min(self.total) < 0:
            for v, typed in network.constraints.limited_by.items():
                causes[v] = typed.cause if late[v] == network.due_starts[v] else causes[v]
            for a in reversed(range(len(network.tails))):
                tail, head = network.tails[a], network.heads[a]
                if late[tail] < self.limits[tail] and latest_before(network, a, late[head]) == late[tail]:
                    causes[tail] = causes[head]
        return [
            cause if room < 0 and v not in network.progress.finished else ""
            for v, (cause, room) in enumerate(zip(causes, self.total, strict=False))
        ]


@per_plan
def floats_of(plan: Plan) -> Floats:
    times = times_of(plan)
    network = times.network
    limits, deadline = times.last_starts, ""
    end, typed_end = times.finish, typed_project_end(plan, network)
    if typed_end is not None and typed_end > times.finish_moment:
        end, own = _on_each_clock(network, typed_end)
        limits = starts_to_finish_by(network, end, own)
    if plan.deadline is not None:
        finish, own = _deadline_ticks(plan, network)
        if plan.rules.float_to_deadline or finish < end:
            limits, deadline = (
                starts_to_finish_by(network, finish, own),
                f"the project's deadline, {finish_text(plan.deadline)}",
            )
    if network.due_starts:
        limits = limits.copy()
        for v, limit in network.due_starts.items():
            limits[v] = min(limits[v], limit)
    if plan.rules.open_ends_critical:
        limits = _with_open_ends_critical(network, limits, times.early)
    binding = _without_links_from_must_dates(network) if plan.rules.must_dates_stop_float else network
    late = late_by_rules(plan, binding, limits, times.early) or (
        times.late if limits is times.last_starts else backward(binding, limits, times.early)
    )
    early = times.early
    if moving := network.constraints.as_late_as_possible:
        if plan.rules.as_late_as_possible == "free_float":
            latest = free_starts(network, early, list(map(min, limits, times.last_starts)), moving)
        else:
            latest = list(map(min, late, times.late))
        early = forward(network, {v: latest[v] for v in moving})
        if plan.rules.late_keeps_early_dates:
            tables = tables_of(network)
            unmoved = {v: step.earliest_start(tables, v, early, network.durations) for v in moving}
            early = [unmoved.get(v, start) for v, start in enumerate(early)]
    return Floats(network, early, late, limits, times.last_starts, deadline)


def _with_open_ends_critical(network: Network, limits: list[int], early: list[int]) -> list[int]:
    followers = {v for ends in network.followers.values() for v in ends}
    linked = {tail for tail, head in zip(network.tails, network.heads, strict=True) if head not in followers}
    open_ends = set(range(len(network.tasks))) - linked - network.progress.finished
    return [min(limit, early[v]) if v in open_ends else limit for v, limit in enumerate(limits)]


def _without_links_from_must_dates(network: Network) -> Network:
    fixed = network.forced_starts.keys() & network.due_starts.keys()
    if not fixed:
        return network
    return network.with_arcs([a for a, tail in enumerate(network.tails) if tail not in fixed])


def _deadline_ticks(plan: Plan, network: Network) -> tuple[int, dict[int, int]]:
    assert plan.deadline is not None
    if network.timeline is None:
        assert isinstance(plan.deadline, float)
        return to_ticks(plan.deadline, network.scale), {}
    return _on_each_clock(network, network.timeline.ticks(plan.deadline, is_finish=True))


def _on_each_clock(network: Network, moment: int) -> tuple[int, dict[int, int]]:
    return network.clock().work(moment), {v: clock.work(moment) for v, clock in network.calendars.own.items()}

"""The early and late starts that a schedule shows, once deadlines and "as late as possible" have had their say."""

from dataclasses import dataclass
from functools import cached_property
from operator import sub

from pertplan.model import Plan
from pertplan.model.constraint import when_text
from pertplan.model.plan import per_plan
from pertplan.network.network import Network
from pertplan.network.passes import backward, forward, free_starts, starts_to_finish_by, times_of
from pertplan.network.ticks import to_ticks


@dataclass(frozen=True)
class Floats:
    """Starts are in each node's own working time. Late starts count back from `ceilings`.

    `deadline` describes the plan's deadline, if that is what they count back from.
    """

    network: Network
    early: list[int]
    late: list[int]
    ceilings: list[int]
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
        network, late, dating = self.network, self.late, self.network.dating
        causes = [self.deadline] * network.size
        if min(self.total) < 0:
            for v, cause in dating.causes.items():
                causes[v] = cause if late[v] == dating.ceilings[v] else causes[v]
            for a in reversed(range(len(network.tails))):
                tail, head = network.tails[a], network.heads[a]
                if late[tail] < self.ceilings[tail] and network.latest_before(a, late[head]) == late[tail]:
                    causes[tail] = causes[head]
        return [
            cause if room < 0 and v not in dating.finished else ""
            for v, (cause, room) in enumerate(zip(causes, self.total, strict=False))
        ]


@per_plan
def floats_of(plan: Plan) -> Floats:
    times = times_of(plan)
    network, dating = times.network, times.network.dating
    ceilings, deadline = times.last_starts, ""
    if plan.deadline is not None:
        finish, own = _deadline_ticks(plan, network)
        if plan.rules.float_to_deadline or finish < times.finish:
            ceilings, deadline = (
                starts_to_finish_by(network, finish, own),
                f"the project's deadline, {when_text(plan.deadline)}",
            )
    if dating.ceilings:
        ceilings = ceilings.copy()
        for v, ceiling in dating.ceilings.items():
            ceilings[v] = min(ceilings[v], ceiling)
    late = times.late if ceilings is times.last_starts else backward(network, ceilings, times.early)
    early = times.early
    if moving := dating.as_late_as_possible:
        latest = list(map(min, late, times.late))
        if plan.rules.as_late_as_possible == "free_float":
            latest = free_starts(network, early, list(map(min, ceilings, times.last_starts)), moving)
        early = forward(
            network, [max(start, latest[v]) if v in moving else start for v, start in enumerate(early)]
        )
    return Floats(network, early, late, ceilings, times.last_starts, deadline)


def _deadline_ticks(plan: Plan, network: Network) -> tuple[int, dict[int, int]]:
    dating = network.dating
    assert plan.deadline is not None
    if dating.timeline is None:
        assert isinstance(plan.deadline, float)
        return to_ticks(plan.deadline, network.scale), {}
    moment = dating.timeline.ticks(plan.deadline, is_finish=True)
    return dating.clock(None).work(moment), {v: clock.work(moment) for v, clock in dating.clocks.items()}

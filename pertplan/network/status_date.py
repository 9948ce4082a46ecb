"""Progress under the rule `counts_from_status_date`: the past is over, and only what is left of it binds."""

from dataclasses import replace

from pertplan.model import Plan, Rules
from pertplan.network.network import Network, Shape


def counts_from_status_date(plan: Plan, network: Network) -> bool:
    """A plan whose work is all done ends when that did, and not at its status date."""
    return bool(
        plan.rules.counts_from_status_date
        and plan.rules.status_moves_work
        and plan.status_date
        and network.timeline
        and len(network.progress.finished) < len(network.tasks)
    )


def from_status_date(network: Network, whole_durations: list[int], rules: Rules) -> Network:
    """Bring started tasks to the status date, in a network that is still being built, and cut their lags down."""
    started = network.progress.work_done
    _move_to_status_date(network)
    shapes = network.shapes.copy()
    for a, shape in network.shapes.items():
        tail = network.tails[a]
        if shape.elapsed and network.timeline:
            shape = shape._replace(lag=round(shape.lag * network.timeline.stretch))
        if tail in started:
            shape = shape._replace(lag=shape.lag_after(whole_durations[tail]), share=0.0)
            if not shape.from_finish or tail in network.progress.finished:
                shape = shape._replace(lag=_lag_left(network, a, shape))
        shapes[a] = shape
    network = replace(network, shapes=shapes)
    if rules.retained_logic and not rules.start_lag_from_actual:
        return network
    arcs = [a for a in range(len(network.heads)) if rules.retained_logic or not _is_overtaken(network, a)]
    if rules.start_lag_from_actual:
        arcs = _without_waits_for_the_rest(network, arcs)
    return network.with_arcs(arcs)


def _move_to_status_date(network: Network) -> None:
    progress, constraints = network.progress, network.constraints
    for v in progress.work_done:
        task = network.tasks[v]
        # Where an actual date is lacking, the node's place is all that tells when the task was worked.
        if task.actual_start and (task.actual_finish or not (task.resume or v in progress.finished)):
            constraints.earliest_start[v] = network.status_work(v)
    for v in constraints.forced_start.keys() & range(len(network.tasks)):
        constraints.forced_start[v] = max(constraints.forced_start[v], network.status_work(v))
    for v in constraints.forced_finish.keys() & range(len(network.tasks)):
        soonest = network.status_work(v) + network.durations[v]
        constraints.forced_finish[v] = max(constraints.forced_finish[v], soonest)
    for v, task in enumerate(network.tasks):
        if task.kind == "finish_milestone" and not network.durations[v] and v not in progress.finished:
            clock, now = network.clock(v), network.status_work(v)
            if clock.moment(now, True) < progress.status_moment:
                progress.first_moments[v] = clock.moment(now, False)


def _lag_left(network: Network, a: int, shape: Shape) -> int:
    """Return the part of a lag, from a start or finish that has happened, which time has not used up."""
    assert network.timeline
    tail, progress = network.tails[a], network.progress
    task, clock, lag_clock = network.tasks[tail], network.clock(tail), network.lag_clock(a)
    actual = task.actual_finish if shape.from_finish else task.actual_start
    if actual is None:
        return max(0, shape.lag - (not shape.from_finish) * progress.work_done[tail])
    # What is left counts from the node, and a finished one stands at the close of its last working period.
    now = progress.status_moment
    if tail in progress.finished:
        now = clock.moment(network.constraints.earliest_start[tail], True)
    used = lag_clock.work(now) - lag_clock.work(network.timeline.ticks(actual, shape.from_finish))
    return max(0, shape.lag - max(0, used))


def _is_overtaken(network: Network, a: int) -> bool:
    """Say whether the end of the successor that an arc leads to has happened."""
    progress = network.progress
    return network.heads[a] in (progress.finished if network.shape(a).to_finish else progress.work_done)


def _without_waits_for_the_rest(network: Network, arcs: list[int]) -> list[int]:
    """Where links can put off the rest of a started task, hold its SS successors by the status date alone."""
    progress, earliest = network.progress, network.constraints.earliest_start
    can_move: set[int] = set()
    kept = []
    for a in arcs:
        tail, head, shape = network.tails[a], network.heads[a], network.shape(a)
        is_start_to_start = not (shape.from_finish or shape.to_finish) and head < len(network.tasks)
        if is_start_to_start and tail in progress.work_done and tail in can_move:
            clock = network.lag_clock(a)
            moment = clock.moment(clock.work(progress.status_moment) + shape.lag, True)
            held = max(network.clock(head).work(moment), network.status_work(head))
            earliest[head] = max(held, earliest.get(head, held))
        else:
            kept.append(a)
            if tail in can_move or tail not in progress.finished:
                can_move.add(head)
    return kept

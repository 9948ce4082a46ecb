"""A dated plan on one clock, for the analyses that move tasks about by plain sums."""

from dataclasses import replace

from pertplan.model import Plan
from pertplan.model.plan import per_plan
from pertplan.network.network import FAR, PLAIN, Dating, Shape
from pertplan.network.passes import Times, forward, times_of


@per_plan
def flat_times_of(plan: Plan) -> Times:
    """Measure each task and link in the project's working time, as it falls in the early schedule.

    That gives the same early schedule. A task on another calendar that is then moved keeps this
    length, though on its own calendar it might span more or less.
    """
    times = times_of(plan)
    network, dating = times.network, times.network.dating
    if not network.crossings and not dating.clocks and not dating.caps:
        return times
    starts = network.on_project_clock(times.early, False)
    durations = [finish - start for start, finish in zip(*times.spans, strict=True)] + network.durations[
        len(network.tasks) :
    ]
    shapes: dict[int, Shape] = {}
    for a, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True)):
        shape = network.shape(a)._replace(elapsed=False)
        if abs(times.early[tail]) < FAR // 4:
            bound = min(network.earliest_after(a, times.early[tail]), times.early[head])
            weight = network.project_work(head, bound, False) - starts[tail]
            shape = shape._replace(lag=shape.lag + weight - shape.weight(durations[tail], durations[head]))
        shapes |= {a: shape} if shape != PLAIN else {}
    floors = dict(enumerate(network.on_project_clock(network.floors[: len(network.tasks)], False)))
    flat = replace(
        network,
        durations=durations,
        shapes=shapes,
        dating=Dating(dating.timeline, floors=floors, finished=dating.finished),
    )
    return Times(flat, forward(flat, flat.floors))


def flat_caveats(plan: Plan) -> tuple[str, ...]:
    """Say what an analysis on `flat_times_of` does not honour in this plan."""
    network = times_of(plan).network
    dating = network.dating
    caveats = {
        "Tasks and lags on other calendars keep their present length in project time.": dating.clocks
        or network.crossings,
        'Deadlines and "no later than" or "must" dates are not enforced.': dating.ceilings
        or dating.caps
        or plan.deadline is not None,
        '"As late as possible" tasks start as soon as they can.': dating.as_late_as_possible,
    }
    return (*(words for words, applies in caveats.items() if applies), *summary_caveats(plan))


def summary_caveats(plan: Plan) -> tuple[str, ...]:
    """Say what any analysis that changes durations, but keeps the network, does not honour."""
    follows = times_of(plan).network.first_child_junctions
    return ("A link from a summary's start follows the task that now starts it.",) if follows else ()

"""Lay a network out as the flat sequences that the step works on."""

from pertplan.network import step
from pertplan.network.clock import Clock
from pertplan.network.network import FAR, Network, per_network
from pertplan.network.step import Tables


@per_network
def tables_of(network: Network) -> Tables:
    """Return a network's tables, in its own ticks."""
    return finer_tables(network, 1)


def finer_tables(network: Network, parts: int) -> Tables:
    """Return the tables with each tick cut into parts, for durations that lie between the plan's own."""
    size, arcs, constraints = network.size, len(network.tails), network.constraints
    clocks: list[int] = []
    places: dict[Clock, int] = {}

    def place_of(clock: Clock) -> int:
        if clock not in places:
            places[clock] = len(clocks)
            clocks.extend(clock.in_finer_ticks(parts))
        return places[clock]

    def by_node(times: dict[int, int], otherwise: int) -> list[int]:
        return _filled(size, otherwise, {v: time * parts for v, time in times.items()})

    if network.timeline:
        place_of(network.clock())
    earliest = by_node(
        {v: network.status_work(v) for v in network.calendars.own} | constraints.earliest_start,
        network.status_work() * parts,
    )
    earliest[len(network.tasks) :] = [-FAR] * len(network.junctions)
    kinds = _filled(arcs, 0, dict.fromkeys(network.crossings, step.CROSSES_CLOCKS))
    for a, shape in network.shapes.items():
        kinds[a] |= (
            step.FROM_START * (not shape.from_finish)
            | step.TO_FINISH * shape.to_finish
            | step.HAS_LAG * bool(shape.lag or shape.share)
        )
    first_in, end_in, first_out, next_out = _adjacency(network)
    held = _held_milestones(network)
    shares = [0.0] * arcs
    for a, shape in network.shapes.items():
        shares[a] = shape.share
    return Tables(
        tasks=len(network.tasks),
        far=FAR,
        earliest_end=max(
            (moment * parts for moment in (*held.values(), *network.progress.first_moments.values())),
            default=-FAR,
        ),
        clocks=clocks,
        order=list(network.order),
        clock=_filled(
            size, step.PROJECT_CLOCK, {v: place_of(one) for v, one in network.calendars.own.items()}
        ),
        traits=_traits(network, set(held)),
        earliest_start=earliest,
        earliest_finish=by_node(constraints.earliest_finish, -FAR),
        forced_start=by_node(constraints.forced_start, FAR),
        forced_finish=by_node(constraints.forced_finish, FAR),
        latest_start=by_node(constraints.latest_start, FAR),
        latest_finish=by_node(constraints.latest_finish, FAR),
        delay=by_node(constraints.delays, 0),
        first_arc_in=first_in,
        end_of_arcs_in=end_in,
        first_arc_out=first_out,
        next_arc_out=next_out,
        tail=network.tails,
        head=network.heads,
        kind=kinds,
        lag=_filled(arcs, 0, {a: shape.lag * parts for a, shape in network.shapes.items()}),
        lag_share=shares,
        lag_clock=_filled(arcs, 0, {a: place_of(one) for a, one in network.crossings.items()}),
    )


def _filled(size: int, otherwise: int, values: dict[int, int]) -> list[int]:
    column = [otherwise] * size
    for place, value in values.items():
        column[place] = value
    return column


def _adjacency(network: Network) -> tuple[list[int], list[int], list[int], list[int]]:
    """A node's arcs in are side by side. Its arcs out are a chain, each naming the next."""
    first_in, end_in, first_out = [0] * network.size, [0] * network.size, [step.NO_ARC] * network.size
    next_out = []
    for a, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True)):
        if not end_in[head]:
            first_in[head] = a
        end_in[head] = a + 1
        next_out.append(first_out[tail])
        first_out[tail] = a
    return first_in, end_in, first_out, next_out


def _traits(network: Network, held_milestones: set[int]) -> list[int]:
    constraints, traits = network.constraints, [0] * network.size
    closing = network.closing_as_milestones if network.timeline else set()
    for trait, nodes in (
        (step.WAITS_FOR_FIRST, network.first_child_junctions),
        (step.CLOSES_PERIOD, closing),
        (step.HELD_MILESTONE, held_milestones),
        (
            step.PLAIN_MILESTONE,
            (v for v in closing - network.progress.finished if network.tasks[v].kind == "task"),
        ),
        (step.FINISH_IS_LINKED, (network.heads[a] for a, shape in network.shapes.items() if shape.to_finish)),
        (step.HAS_FIRM_DATE, {*constraints.earliest_finish, *network.forced_starts}),
    ):
        for v in nodes:
            traits[v] |= trait
    return traits


def _held_milestones(network: Network) -> dict[int, int]:
    """Return the moment before which each milestone that a date holds cannot be."""
    moments = {
        v: network.typed_moment(v, typed.date, typed.on_finish)
        for v, typed in network.constraints.held_by.items()
        if network.timeline and network.is_plain_milestone(v)
    }
    return {v: at for v, at in moments.items() if network.clock(v).work(at) <= network.earliest_starts[v]}

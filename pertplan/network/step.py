"""The one rule for time: given the tasks before it and its duration, when can a task start? And the mirror.

The schedule, each simulated run, each scenario and each alternative all take this step. A node's start
and duration count the working time of its own clock; links carry a time from clock to clock as a moment.
"""

from typing import NamedTuple

from pertplan.network.clock import moment_when, work_by
from pertplan.network.compilable import Ints, Reals, compilable

# The bits of an arc's kind. An arc of kind 0 is finish-to-start, with no lag, on one clock.
FROM_START, TO_FINISH, HAS_LAG, CROSSES_CLOCKS = 1, 2, 4, 8
# The bits of a node's traits.
WAITS_FOR_FIRST = 1  # of its arcs, as the start of a summary does
HAS_FIRM_DATE = 2  # a forced date, or an earliest finish
FINISH_IS_LINKED = 4  # an FF or SF link leads into it
# These matter only while its duration is 0.
CLOSES_PERIOD, PLAIN_MILESTONE, HELD_MILESTONE = 8, 16, 32
NO_ARC = -1
PROJECT_CLOCK = 0


class Tables(NamedTuple):
    """A network as flat sequences. A limit that a node lacks is `far` away. `tables_of` makes one."""

    tasks: int  # the nodes past these are junctions
    far: int
    earliest_end: int  # a milestone that a date holds on Monday ends the project then, and not on Friday
    clocks: Ints  # empty in a plan with no dates
    order: Ints
    # For each node:
    clock: Ints  # where its clock begins in `clocks`
    traits: Ints
    earliest_start: Ints
    earliest_finish: Ints
    forced_start: Ints  # no later, whatever its links say
    forced_finish: Ints
    latest_start: Ints  # deadlines, which move nothing forwards
    latest_finish: Ints
    delay: Ints  # elapsed time after its links. Every arc into a node that has one crosses clocks.
    first_arc_in: Ints
    end_of_arcs_in: Ints
    first_arc_out: Ints
    # For each arc:
    next_arc_out: Ints
    tail: Ints
    head: Ints
    kind: Ints
    lag: Ints
    lag_share: Reals
    lag_clock: Ints


@compilable
def earliest_start(tables: Tables, v: int, starts: Ints, durations: Ints) -> int:
    """Return when a node can start, given the starts of the nodes before it."""
    start = max(start_after_links(tables, v, starts, durations), tables.earliest_start[v])
    if tables.traits[v] & HAS_FIRM_DATE:
        start = min(max(start, tables.earliest_finish[v] - durations[v]), forced_start(tables, v, durations))
    return start


@compilable
def latest_start(tables: Tables, v: int, starts: Ints, durations: Ints, end: int) -> int:
    """Return when a node must start, given the starts of the nodes after it and the moment of the project's end.

    A summary starts with whichever child is first, so a link from its start limits none of them.
    """
    start = work_at(tables, v, end) - durations[v] if v < tables.tasks else tables.far
    a = tables.first_arc_out[v]
    while a != NO_ARC:
        head = tables.head[a]
        if not tables.traits[head] & WAITS_FOR_FIRST:
            start = min(start, start_needed_by(tables, a, starts[head], durations))
        a = tables.next_arc_out[a]
    return start


@compilable
def start_after_links(tables: Tables, v: int, starts: Ints, durations: Ints) -> int:
    """Return the start that a node's links alone allow."""
    first, end = tables.first_arc_in[v], tables.end_of_arcs_in[v]
    waits_for_first = tables.traits[v] & WAITS_FOR_FIRST
    start = tables.far if waits_for_first and first < end else -tables.far
    for a in range(first, end):
        tail = tables.tail[a]
        allowed = (
            start_after_link(tables, a, starts, durations)
            if tables.kind[a]
            else starts[tail] + durations[tail]
        )
        start = min(start, allowed) if waits_for_first else max(start, allowed)
    return start


@compilable
def start_after_link(tables: Tables, a: int, starts: Ints, durations: Ints) -> int:
    """Return the earliest start that one arc allows its head, in a schedule.

    A link can put a milestone, or a finish, in its own calendar's time off, as after a Saturday's work.
    What follows it on another calendar must wait for that too.
    """
    kind, tail, head = tables.kind[a], tables.tail[a], tables.head[a]
    if (
        not (kind & CROSSES_CLOCKS and _may_end_in_time_off(tables, a, durations))
        or starts[tail] < -tables.far // 2
    ):
        return start_allowed_by(tables, a, starts[tail], durations)
    moment = _after_lag(
        tables, a, _finish_moment(tables, tail, starts, durations), _lag(tables, a, durations[tail]), True
    )
    start = work_at(tables, head, moment) - (durations[head] if kind & TO_FINISH else 0)
    return _delayed(tables, head, start, 1)


@compilable
def forced_start(tables: Tables, v: int, durations: Ints) -> int:
    """Return the start past which no link can push a node."""
    return min(tables.forced_start[v], tables.forced_finish[v] - durations[v])


@compilable
def due_start(tables: Tables, v: int, durations: Ints) -> int:
    """Return the last start that keeps a node's own deadlines."""
    return min(tables.latest_start[v], tables.latest_finish[v] - durations[v])


@compilable
def start_allowed_by(tables: Tables, a: int, tail_start: int, durations: Ints) -> int:
    """Return the earliest start that one arc allows its head."""
    kind, tail, head = tables.kind[a], tables.tail[a], tables.head[a]
    event = tail_start if kind & FROM_START else tail_start + durations[tail]
    lag = _lag(tables, a, durations[tail])
    if kind & CROSSES_CLOCKS and tail_start > -tables.far // 2:
        closes = _closes_period(tables, tail, not kind & FROM_START, durations)
        event = work_at(
            tables, head, _after_lag(tables, a, moment_at(tables, tail, event, closes), lag, closes)
        )
        return _delayed(tables, head, event - durations[head] if kind & TO_FINISH else event, 1)
    event += lag
    return event - durations[head] if kind & TO_FINISH else event


@compilable
def start_needed_by(tables: Tables, a: int, head_start: int, durations: Ints) -> int:
    """Return the latest start that one arc allows its tail."""
    kind, tail, head = tables.kind[a], tables.tail[a], tables.head[a]
    if kind & CROSSES_CLOCKS and head_start < tables.far // 2:
        head_start = _delayed(tables, head, head_start, -1)
    event = head_start + durations[head] if kind & TO_FINISH else head_start
    lag = _lag(tables, a, durations[tail])
    if kind & CROSSES_CLOCKS and head_start < tables.far // 2:
        closes = _closes_period(tables, head, kind & TO_FINISH != 0, durations)
        event = work_at(
            tables, tail, _after_lag(tables, a, moment_at(tables, head, event, closes), -lag, closes)
        )
    else:
        event -= lag
    return event if kind & FROM_START else event - durations[tail]


@compilable
def forward_pass(tables: Tables, starts: Ints, durations: Ints) -> None:
    """Fill in every node's earliest start."""
    for v in tables.order:
        starts[v] = earliest_start(tables, v, starts, durations)


@compilable
def project_end(tables: Tables, starts: Ints, durations: Ints) -> int:
    """Return the moment at which the last task ends. With no dates, that is the project's length."""
    end, last_work, closes_last = tables.earliest_end, -tables.far, True
    other_clock, other_work = PROJECT_CLOCK, -tables.far  # the last finish that was turned into a moment
    for v in range(tables.tasks):
        finish, clock = starts[v] + durations[v], tables.clock[v]
        if (finish < last_work and clock == PROJECT_CLOCK) or (finish < other_work and clock == other_clock):
            continue
        closes = _closes_period(tables, v, True, durations) or (
            tables.traits[v] & HELD_MILESTONE != 0 and starts[v] <= tables.earliest_start[v]
        )
        if clock != PROJECT_CLOCK:
            end, other_clock, other_work = max(end, moment_at(tables, v, finish, closes)), clock, finish
        elif finish > last_work or not closes:
            last_work, closes_last = finish, closes
    if last_work > -tables.far and len(tables.clocks):
        last_work = moment_when(tables.clocks, PROJECT_CLOCK, last_work, closes_last)
    return max(end, last_work)


@compilable
def project_length(tables: Tables, end: int) -> int:
    """Return the project's own working time up to a moment."""
    return work_by(tables.clocks, PROJECT_CLOCK, end) if len(tables.clocks) else end


@compilable
def moment_at(tables: Tables, v: int, work: int, is_finish: bool) -> int:
    """Turn a node's working time into a moment. With no dates the two are the same."""
    return moment_when(tables.clocks, tables.clock[v], work, is_finish) if len(tables.clocks) else work


@compilable
def work_at(tables: Tables, v: int, moment: int) -> int:
    """Turn a moment into a node's working time."""
    return work_by(tables.clocks, tables.clock[v], moment) if len(tables.clocks) else moment


@compilable
def _delayed(tables: Tables, v: int, start: int, direction: int) -> int:
    if not tables.delay[v]:
        return start
    return work_at(tables, v, moment_at(tables, v, start, False) + direction * tables.delay[v])


@compilable
def _lag(tables: Tables, a: int, tail_duration: int) -> int:
    share = tables.lag_share[a]
    return tables.lag[a] + round(share * tail_duration) if share else tables.lag[a]


@compilable
def _closes_period(tables: Tables, v: int, is_finish: bool, durations: Ints) -> bool:
    """Say whether a node's start or finish, if it falls between two working periods, closes the first."""
    if durations[v] or v >= tables.tasks:
        return is_finish
    return tables.traits[v] & CLOSES_PERIOD != 0


@compilable
def _after_lag(tables: Tables, a: int, moment: int, lag: int, closes: bool) -> int:
    if not lag:
        return moment
    by = tables.lag_clock[a] if tables.kind[a] & CROSSES_CLOCKS else tables.clock[tables.tail[a]]
    return moment_when(tables.clocks, by, work_by(tables.clocks, by, moment) + lag, closes)


@compilable
def _may_end_in_time_off(tables: Tables, a: int, durations: Ints) -> bool:
    """Say whether an arc leaves a finish that links, and not work, may have put where it is."""
    tail = tables.tail[a]
    if durations[tail]:
        return tables.traits[tail] & FINISH_IS_LINKED != 0 and not tables.kind[a] & FROM_START
    return tables.traits[tail] & CLOSES_PERIOD != 0


@compilable
def _finish_moment(tables: Tables, v: int, starts: Ints, durations: Ints) -> int:
    """Return when a node ends, as the schedule shows it.

    A plain milestone takes the very moment of whatever put it there. Any other finish that a link puts
    in time off is when work opens again.
    """
    work, is_plain = starts[v] + durations[v], tables.traits[v] & PLAIN_MILESTONE and not durations[v]
    closing, opening = moment_at(tables, v, work, True), moment_at(tables, v, work, False)
    if is_plain and work <= tables.earliest_start[v]:
        return opening
    moment = closing
    while v >= 0 and moment < opening:  # go back through the finishes that coincide
        first, end, takes_time, v = tables.first_arc_in[v], tables.end_of_arcs_in[v], durations[v] > 0, -1
        for a in range(first, end):
            tail, from_finish = tables.tail[a], not tables.kind[a] & FROM_START
            if starts[tail] < -tables.far // 2 or (takes_time and not tables.kind[a] & TO_FINISH):
                continue
            event, lag = (
                starts[tail] + (durations[tail] if from_finish else 0),
                _lag(tables, a, durations[tail]),
            )
            left = moment_at(tables, tail, event, _closes_period(tables, tail, from_finish, durations))
            arrival = _after_lag(tables, a, left, lag, lag > 0)
            if arrival <= opening:
                moment = max(moment, arrival)
                if (
                    not lag
                    and _may_end_in_time_off(tables, a, durations)
                    and moment_at(tables, tail, event, False) > moment
                ):
                    v = tail
    return moment if is_plain or moment == closing else opening

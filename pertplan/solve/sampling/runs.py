"""The loops over runs: draw, step and tally. Their parts run as plain Python, or compiled."""

from typing import Any, NamedTuple

from pertplan.network import step
from pertplan.network.compilable import Ints, Reals, compilable
from pertplan.network.step import Tables
from pertplan.solve.sampling.draws import SLICES
from pertplan.solve.sampling.trace import NO_NODE, Trail, trace

DOES_NOT_HAPPEN = SLICES  # in place of a risk's slice


class Ranges(NamedTuple):
    """A row for each task and then one for each risk. A row's value is added to the usual duration."""

    usual: Ints
    usual_length: int
    base: Reals
    width: Reals
    table_at: Ints
    quantiles: Ints
    at_risk: Ints  # each risk's node
    forced: Ints  # the nodes that have a date which overrides their links


class Records(NamedTuple):
    """What a block of runs fills in."""

    # For each run:
    ends: Ints
    lengths: Ints
    path_ends: Ints  # where its critical path ends in `paths`, which lists each one from its last task
    paths: Ints
    # For each task, summed over the runs:
    critical: Reals
    change: Reals
    change_squared: Reals
    change_by_slip: Reals
    # For each forced node: the runs in which only its date held it, the sum of the delays, and the longest.
    pushed: Reals
    push: Reals
    longest_push: Reals


class Scratch(NamedTuple):
    starts: Ints
    durations: Ints
    drivers: Ints
    last_starts: Ints  # of the tasks that may end the project
    last_durations: Ints


def only_of(tables: Tables, tasks: Ints) -> Tables:
    """Return tables from which the step can tell the end of just these tasks."""
    fields: dict[str, Any] = {
        name: [] for name, field in tables._asdict().items() if not isinstance(field, int)
    }
    for name in ("clock", "traits", "earliest_start"):
        fields[name] = list(map(getattr(tables, name).__getitem__, tasks))
    fields.update(tasks=len(tasks), clocks=tables.clocks)
    return tables._replace(**fields)


def random_runs(
    tables: Tables,
    last: Tables,
    trail: Trail,
    ranges: Ranges,
    slices: Ints,
    scratch: Scratch,
    records: Records,
) -> None:
    """Schedule a run for each row of slices. `last` has only the tasks of `trail.endings`."""
    starts, durations, rows, filled = scratch.starts, scratch.durations, len(ranges.base), 0
    for run in range(len(records.ends)):
        own = slices[run * rows : (run + 1) * rows]
        for v in range(tables.tasks):
            durations[v] = max(0, ranges.usual[v] + drawn(ranges, v, own[v]))
        add_risks(ranges, tables.tasks, own, durations)
        step.forward_pass(tables, starts, durations)
        filled = record_run(tables, last, trail, ranges, starts, durations, scratch, records, run, filled)
        _add_changes(ranges.usual, durations, float(records.lengths[run] - ranges.usual_length), records)


@compilable
def record_run(
    tables: Tables,
    last: Tables,
    trail: Trail,
    ranges: Ranges,
    starts: Ints,
    durations: Ints,
    scratch: Scratch,
    records: Records,
    run: int,
    filled: int,
) -> int:
    """Record a run's end and its critical tasks. `filled` is how much of `records.paths` was in use before."""
    _, _, drivers, last_starts, last_durations = scratch
    for row in range(last.tasks):
        last_starts[row], last_durations[row] = starts[trail.endings[row]], durations[trail.endings[row]]
    records.ends[run] = end = step.project_end(last, last_starts, last_durations)
    records.lengths[run] = step.project_length(tables, end)
    count, v = trace(tables, trail, starts, durations, end, run, drivers)
    for number in range(count):
        if trail.is_work_left[trail.reached[number]]:
            records.critical[trail.reached[number]] += 1
    while v != NO_NODE:
        if trail.is_work_left[v]:
            records.paths[filled] = v
            filled += 1
        v = drivers[v]
    records.path_ends[run] = filled
    _add_pushes(tables, ranges.forced, starts, durations, records)
    return filled


@compilable
def given_runs(tables: Tables, all_durations: Ints, starts: Ints, ends: Ints, lengths: Ints) -> None:
    """Schedule a run for each row of durations."""
    size = len(starts)
    for run in range(len(ends)):
        durations = all_durations[run * size : (run + 1) * size]
        step.forward_pass(tables, starts, durations)
        ends[run] = step.project_end(tables, starts, durations)
        lengths[run] = step.project_length(tables, ends[run])


@compilable
def add_risks(ranges: Ranges, tasks: int, slices: Ints, durations: Ints) -> None:
    for risk in range(len(ranges.at_risk)):
        if slices[tasks + risk] != DOES_NOT_HAPPEN:
            durations[ranges.at_risk[risk]] += max(0, drawn(ranges, tasks + risk, slices[tasks + risk]))


@compilable
def drawn(ranges: Ranges, row: int, own_slice: int) -> int:
    return round(ranges.base[row] + ranges.width[row] * ranges.quantiles[ranges.table_at[row] + own_slice])


def _add_changes(usual: Ints, durations: Ints, slip: float, records: Records) -> None:
    """Summed about the usual values, they lose no digits."""
    for v in range(len(records.change)):
        change = float(durations[v] - usual[v])
        records.change[v] += change
        records.change_squared[v] += change * change
        records.change_by_slip[v] += change * slip


@compilable
def _add_pushes(tables: Tables, forced: Ints, starts: Ints, durations: Ints, records: Records) -> None:
    for row in range(len(forced)):
        v = forced[row]
        push = float(
            max(step.start_after_links(tables, v, starts, durations), tables.earliest_start[v]) - starts[v]
        )
        if push > 0:
            records.pushed[row] += 1
            records.push[row] += push
            records.longest_push[row] = max(records.longest_push[row], push)

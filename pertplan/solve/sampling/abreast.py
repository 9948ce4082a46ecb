"""Random runs taken several abreast, which is how compiled code does them fastest.

A node's times in all those runs lie side by side, so its links are looked up once for them all.
The answers are those of `runs.random_runs`, to the last digit.
"""

from typing import Any

from pertplan.network import step
from pertplan.network.compilable import Ints, compilable
from pertplan.network.step import Tables
from pertplan.solve.sampling.runs import Ranges, Records, Scratch, add_risks, drawn, record_run
from pertplan.solve.sampling.trace import Trail

ABREAST = 16


@compilable
def random_runs_abreast(
    tables: Tables,
    last: Tables,
    trail: Trail,
    ranges: Ranges,
    slices: Any,
    scratch: Scratch,
    records: Records,
) -> None:
    """The starts and durations of `scratch` have a row of `ABREAST` for each node, and `slices` one for each run."""
    starts: Any = scratch.starts
    durations: Any = scratch.durations
    filled = 0
    for first in range(0, len(records.ends), ABREAST):
        count = min(ABREAST, len(records.ends) - first)
        for v in range(tables.tasks):
            own, column = durations[v], slices[first:, v]
            for lane in range(count):
                own[lane] = max(0, ranges.usual[v] + drawn(ranges, v, column[lane]))
        for lane in range(count):
            add_risks(ranges, tables.tasks, slices[first + lane], durations[:, lane])
        _forward_pass(tables, starts, durations, count)
        for lane in range(count):
            one_run = starts[:, lane], durations[:, lane]
            filled = record_run(tables, last, trail, ranges, *one_run, scratch, records, first + lane, filled)
        _add_changes(ranges, durations, records.lengths[first : first + count], records)


@compilable
def _forward_pass(tables: Tables, starts: Any, durations: Any, count: int) -> None:
    """For a node that has only plain links and no firm date, the step comes down to a sum for each arc."""
    for v in tables.order:
        own, arcs = starts[v], range(tables.first_arc_in[v], tables.end_of_arcs_in[v])
        is_plain = not tables.traits[v] & (step.WAITS_FOR_FIRST | step.HAS_FIRM_DATE)
        for a in arcs:
            is_plain &= not tables.kind[a]
        if not is_plain:
            for lane in range(count):
                own[lane] = step.earliest_start(tables, v, starts[:, lane], durations[:, lane])
            continue
        floor = tables.earliest_start[v]
        for lane in range(ABREAST):
            own[lane] = floor
        for a in arcs:
            began, lasts = starts[tables.tail[a]], durations[tables.tail[a]]
            for lane in range(len(own)):
                own[lane] = max(own[lane], began[lane] + lasts[lane])


@compilable
def _add_changes(ranges: Ranges, durations: Any, lengths: Ints, records: Records) -> None:
    for v in range(len(records.change)):
        own, usual = durations[v], ranges.usual[v]
        total, squared, by_slip = records.change[v], records.change_squared[v], records.change_by_slip[v]
        for lane in range(len(lengths)):
            change = float(own[lane] - usual)
            total += change
            squared += change * change
            by_slip += change * float(lengths[lane] - ranges.usual_length)
        records.change[v], records.change_squared[v], records.change_by_slip[v] = total, squared, by_slip

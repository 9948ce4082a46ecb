"""Say what crews are needed, in sentences and in tables."""

from collections.abc import Sequence
from datetime import date

from pertplan.analysis.crew_groups import Group, all_work
from pertplan.analysis.crew_need import CrewNeed
from pertplan.analysis.result import Columns
from pertplan.analysis.schedule import schedule
from pertplan.model.constraint import when_text
from pertplan.model.problem import counted, listed, quoted
from pertplan.model.units import amount_text, number_text

_MOST_SENTENCES = 3


def crews_text(group: Group, count: int) -> str:
    if group.kind == "resource":
        return f"{counted(count, 'unit')} of {group.name}"
    if group.kind == "owner" or group.column not in ("trade", "crew"):
        return f"{counted(count, 'crew')} for {group.name}"
    return counted(count, f"{group.name} crew" if group.name else "crew")


def need_text(need: CrewNeed) -> str:
    """Answer for one group."""
    group, safe, keep = need.group, need.never_waited_for, need.keep_date
    if not group.needs:
        return f"No work is left for {group.name}." if group.name else "No work is left that needs a crew."
    if group.kind == "owner" and need.capacity == 1:
        return _owner_text(need)
    never = f"{crews_text(group, safe)} {'is' if safe == 1 else 'are'} never waited for"
    most = "" if need.is_proven else "at most "
    if keep == safe and need.is_proven:
        return f"{never}{', and no fewer keep the date' * (safe > 1)}.{_margin_text(need)}"
    return f"{never}; {most}{keep:,} {'keeps' if keep == 1 else 'keep'} the date.{_margin_text(need)}"


def needs_text(needs: Sequence[CrewNeed], is_brief: bool = False) -> str:
    """Answer for the groups that matter most, and count the rest. In brief, one group is answered for."""
    working = [need for need in needs if need.group.needs]
    if not working:
        return f"No work is left under {quoted(needs[0].group.column)}."
    is_owners = working[0].group.kind == "owner"
    several = [need for need in working if (need.peak if is_owners else need.never_waited_for) > 1]
    several.sort(
        key=lambda need: (-(need.delay or 0), not need.is_levelled, -need.keep_date, -need.never_waited_for)
    )
    if is_brief and len(several) > 1:
        first = max(several, key=lambda need: (need.delay or 0, need.one_fewer_costs or 0))
        names = listed((need.group.name for need in several if need is not first), 4)
        also = "Also booked twice at once" if is_owners else "Others that may need more than one"
        return f"{need_text(first)} {also}: {names}."
    sentences = [need_text(need) for need in several[:_MOST_SENTENCES]]
    if more := several[_MOST_SENTENCES:]:
        names = listed((need.group.name for need in more), 4)
        sentences.append(
            f"Also booked twice at once: {names}." if is_owners else f"See the table for {names}."
        )
    if single := [need.group.name for need in working if need not in several]:
        if is_owners:
            sentences.append(f"Nobody{' else' * bool(several)} is booked twice at once.")
        else:
            sentences.append(f"One is enough for {'each of ' * (len(single) > 1)}{listed(single, 4)}.")
    group = working[0].group
    left = all_work(working[0].plan).needs.keys() - {v for need in working for v in need.group.needs}
    if left and group.kind != "resource":
        sentences.append(f"Not counted: {counted(len(left), 'task')} with no {quoted(group.column)}.")
    return " ".join(sentences)


def caveats_of(needs: Sequence[CrewNeed], is_whole: bool) -> tuple[str, ...]:
    if not needs:
        return ()
    plan, caveats = needs[0].plan, []
    if unlevelled := [
        need.group.name or "the crews" for need in needs if not (need.is_levelled or need.is_proven)
    ]:
        remedy = " Ask for one alone with --trade NAME." if is_whole else ""
        caveats.append(
            f"The plan is large, so no task was moved for {listed(unlevelled, 3)}: fewer may do.{remedy}"
        )
    dated = {one.resource for one in plan.availability if one.capacities}
    if changing := [need.group.name for need in needs if need.group.name in dated]:
        caveats.append(
            f"Capacities that change by date are left aside ({listed(changing, 3)}): see alternatives."
        )
    return tuple(caveats)


def need_columns(needs: Sequence[CrewNeed]) -> Columns:
    names = (
        "never_waited_for",
        "keep_date",
        "is_proven",
        "capacity",
        "delay",
        "one_fewer_costs",
        "one_more_gains",
    )
    return {name: [getattr(need, name) for need in needs] for name in names}


def table_for_people(needs: Sequence[CrewNeed]) -> Columns:
    needs = [need for need in needs if need.group.needs]
    if not needs:
        return {}

    def time(amount: float | None) -> str:
        return "" if amount is None else amount_text(amount, needs[0].plan.unit)

    columns: Columns = {
        needs[0].group.column: [need.group.name for need in needs],
        "tasks_left": [len(need.group.needs) for need in needs],
        "never_waited_for": [need.never_waited_for for need in needs],
        "keep_the_date": [f"{'' if need.is_proven else 'at most '}{need.keep_date:,}" for need in needs],
        "plan_has": [need.capacity for need in needs],
        "which_costs": [time(need.delay or None) for need in needs],
        "one_fewer_costs": [time(need.one_fewer_costs) for need in needs],
        "one_more_gains": [time(need.one_more_gains or None) for need in needs],
    }
    if needs[0].group.kind == "owner":
        del columns["plan_has"]
        columns = {
            name.replace("which_costs", "one_at_a_time_costs"): cells for name, cells in columns.items()
        }
        columns["booked_twice"] = [_clash_text(need) for need in needs]
    return {name: cells for name, cells in columns.items() if any(cell not in ("", None) for cell in cells)}


def _margin_text(need: CrewNeed) -> str:
    unit, parts = need.plan.unit, []
    fewer, more = need.one_fewer_costs, need.one_more_gains
    if fewer is not None:
        parts.append(f"one fewer costs {amount_text(fewer, unit) if fewer else 'no working time'}")
    if more is not None and (parts or more):
        parts.append(f"one more gains {amount_text(more, unit) if more else 'nothing'}")
    margin = " and ".join(parts)
    if need.capacity is None or need.delay is None:
        return f" {margin.capitalize()}." if margin else ""
    cost = f", which costs {amount_text(need.delay, unit)}" if need.delay else ""
    if not (cost or margin):
        return ""
    return f" The plan has {number_text(need.capacity)}{cost}{margin and f'; {margin}'}."


def _owner_text(need: CrewNeed) -> str:
    if not need.clashes:
        return f"{need.group.name} is never booked twice at once."
    booked = f"{need.group.name} is booked twice at once: {_clash_text(need)}."
    if need.delay is None:
        return booked
    cost = f"costs {amount_text(need.delay, need.plan.unit)}" if need.delay else "keeps the date"
    return f"{booked} One task at a time {cost}."


def _clash_text(need: CrewNeed) -> str:
    if not need.clashes:
        return ""
    plan, (first, second), others = need.plan, need.clashes[0], len(need.clashes) - 1
    row = schedule(plan)[second]
    when = row.early_start_date.date() if row.early_start_date else number_text(row.early_start)
    since = when_text(when) if isinstance(when, date) else f"time {when}"
    more = f", and {counted(others, 'more time')}" if others else ""
    return f"{quoted(plan[first].label)} and {quoted(plan[second].label)} from {since}{more}"

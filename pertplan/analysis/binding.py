"""Which of the limits delay the project, and by how much? In the words of a headline."""

import re
from collections.abc import Mapping, Sequence

from pertplan.model import Plan
from pertplan.model.constraint import finish_text
from pertplan.model.problem import listed, sentence_list
from pertplan.model.units import amount_text, number_text
from pertplan.network.passes import forward
from pertplan.solve.levelling.judging import Found, Judge
from pertplan.solve.levelling.limit import Limit
from pertplan.solve.levelling.measures import use_of
from pertplan.solve.levelling.methods import by_search
from pertplan.solve.levelling.overloads import overloads
from pertplan.solve.levelling.search import brief_effort

_LIMITS_TRIED = 6
_LIMITS_NAMED = 5
_VENDORS = ("MS Project", "P6")
_COUNTABLE = re.compile(r"[a-z ]*[^\Ws\d]")


def placeholders_in(plan: Plan, given: Mapping[str, float] | None) -> tuple[str, ...]:
    """Return the capacities that nobody chose. The programs give each resource 1, and reading raises that to fit."""
    if not any(vendor in plan.origin.form for vendor in _VENDORS):
        return ()
    greatest: dict[str, float] = {}
    for task in plan.tasks if any(note.code == "capacity-raised" for note in plan.notes) else ():
        greatest |= {name: max(units, greatest.get(name, 0)) for name, units in task.demand.items()}
    raised = [name for name, units in plan.resources.items() if units == greatest.get(name) != 1]
    ones_are_unchosen = bool(raised) or set(plan.resources.values()) == {1}
    unchosen = {
        name for name, units in plan.resources.items() if name in raised or (ones_are_unchosen and units == 1)
    }
    if 2 * len(unchosen) > len(plan.resources):  # then nobody has levelled by the rest either
        unchosen = set(plan.resources)
    dated = {one.resource for one in plan.availability if one.capacities}
    return tuple(
        name
        for name in plan.resources
        if name in unchosen
        and name not in dated
        and (given is None or given.get(name) == plan.resources[name])
    )


def best_under(judge: Judge, limits: Sequence[Limit], known: Found) -> Found:
    """Return a good schedule under fewer limits, starting from one that keeps them all."""
    relaxed = Judge(judge.network, limits, judge.layout.deadline)
    effort = max(6, brief_effort(relaxed) // 20)
    return by_search(relaxed, effort, 1, 0, lambda _: None, [known.order]).found[0]


def gains_without(judge: Judge, limits: Sequence[Limit], best: Found) -> dict[str, int]:
    """Return the limits that it was found to gain time to lift alone, with the ticks gained, the most first."""
    early = forward(judge.network)
    exceeded = [limit for limit in limits if any(overloads(judge.network, limit, early))]
    exceeded.sort(key=lambda limit: -use_of(judge, limit, early).squares / max(1, limit.greatest) ** 2)
    gains = {
        limit.name: best.length - best_under(judge, [one for one in limits if one is not limit], best).length
        for limit in exceeded[:_LIMITS_TRIED]
    }
    return {
        name: gains[name] for name in sorted(gains, key=gains.__getitem__, reverse=True) if gains[name] > 0
    }


def limits_text(limits: Sequence[Limit]) -> str:
    """Name limits as "1 excavator and 4 labourers"."""
    others = [limit for limit in limits if not limit.is_owner]
    names = (
        [f"the {len(others):,} capacities"] if len(others) > _LIMITS_NAMED else list(map(_limit_text, others))
    )
    if len(others) < len(limits):
        more = [f"{one.capacity:,} for {one.name}" for one in limits if one.is_owner and one.capacity > 1]
        names.insert(0, "one task at a time for each owner" + (f" ({listed(more, 3)})" if more else ""))
    return sentence_list(names)


def ending_text(plan: Plan, judge: Judge, found: Found) -> str:
    """Complete "finish …" with a date, or with a length."""
    network = judge.network
    if network.timeline:
        return f"on {finish_text(network.timeline.date(found.end))}"
    return f"in {amount_text(network.in_units(found.length), plan.unit)}"


def binding_text(gains: Mapping[str, float], unit: str) -> str:
    if not gains:
        return "No one of them is the cause: lifting any alone gains nothing."
    first, *others = gains
    words = f"What binds is the limit on {first}: lifting it gains {amount_text(gains[first], unit)}"
    rest = "".join(f"; lifting that on {name} gains {number_text(gains[name])}" for name in others[:2])
    return f"{words}{rest}."


def _limit_text(limit: Limit) -> str:
    units, name = limit.greatest / limit.scale, limit.name
    if limit.is_crews:
        name = name.removesuffix("s") if units == 1 else name
    elif units != 1:
        name = (
            f"{name}s"
            if _COUNTABLE.fullmatch(name) and not name.endswith(("x", "sh", "ch", "y", "man"))
            else f"of {name}"
        )
    return f"{'up to ' if limit.changes else ''}{number_text(units)} {name}"

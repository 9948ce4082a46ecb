"""What are the best different ways to run the plan with the crews and resources at hand?"""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from operator import ne

from pertplan.analysis.alternative import Alternative
from pertplan.analysis.alternatives_compared import Alternatives
from pertplan.analysis.binding import placeholders_in
from pertplan.analysis.limits import CrewCounts, judge_of, limits_of
from pertplan.analysis.path_words import name_of
from pertplan.analysis.progress_bar import progress_bar
from pertplan.analysis.side_data import RESOURCE_DATA, require_sound
from pertplan.model import Plan
from pertplan.model.limits import MAX_ALTERNATIVE_STARTS, MAX_ALTERNATIVES, MAX_EFFORT
from pertplan.model.problem import bad_argument, check_count
from pertplan.model.record import FrozenDict
from pertplan.network import step
from pertplan.network.floats import floats_of
from pertplan.solve.levelling.exact import cp_model
from pertplan.solve.levelling.exhaustive import orders_if_few
from pertplan.solve.levelling.finishing import with_late_tasks_late
from pertplan.solve.levelling.judging import Found, Judge
from pertplan.solve.levelling.methods import by_all_orders, by_search, is_workable, made_exact, meets
from pertplan.solve.levelling.objectives import Objective, Objectives
from pertplan.solve.levelling.search import default_effort
from pertplan.solve.levelling.variety import changes, shortest, varied

_CANDIDATES_FOR_EACH = 20
_OBJECTIVES: dict[str, Objective] = {
    "finish": "finish",
    **dict.fromkeys(("load", "even", "even load"), "load"),
    **dict.fromkeys(("change", "least change"), "change"),
}


def alternatives(
    plan: Plan,
    k: int = 5,
    *,
    crews: CrewCounts = None,
    resources: Mapping[str, float] | None = None,
    seed: int = 0,
    effort: int | None = None,
    exact: bool = False,
    time_limit: float = 30,
    progress: bool | None = None,
    objective: str = "finish",
) -> Alternatives:
    """Return the k best distinct schedules under a number of crews, the plan's capacities, or both.

    crews:      one number for all the work, or a number for each trade, or for some owners.
    resources:  capacities to use in place of the plan's; {} for none.
    objective:  what ranks first, after the dates missed: "finish", an even "load", or the least "change".
    effort:     how many schedules the search makes. With the seed, it fixes the answer on every machine.
    exact:      better or prove the first among all schedules, for at most `time_limit` seconds (extra `exact`).

    >>> found = alternatives(plan, k=2, crews=1)
    >>> [alternative.length for alternative in found], found[1].differences
    ([12.0, 12.0], ('C before B',))
    """
    check_count("k", k)
    check_count("seed", seed, 0)
    aim = _OBJECTIVES.get(re.sub("[-_]", " ", str(objective).lower()))
    if aim is None:
        raise bad_argument(f"objective is {objective!r}.", 'Use "finish", "load" or "change".')
    placeholders = placeholders_in(plan, resources)
    if resources is None:
        require_sound(plan, RESOURCE_DATA)
    else:
        resources = replace(plan, resources=resources).resources  # which checks them
    if effort is not None:
        check_count("effort", effort, most=MAX_EFFORT)
    if exact and cp_model() and not time_limit > 0:
        raise bad_argument(f"time_limit is {time_limit!r}.", "Give a number of seconds above 0.")
    judge = judge_of(plan, limits_of(plan, crews, resources))
    few = orders_if_few(judge.network)
    if not few:  # where the orders are few, a huge k is a fair way to ask for them all
        check_count("k", k, most=max(10, min(MAX_ALTERNATIVES, MAX_ALTERNATIVE_STARTS // judge.network.size)))
        few = orders_if_few(judge.network, min(effort or 0, MAX_ALTERNATIVE_STARTS // judge.network.size))
    effort = effort or max(default_effort(judge), 6 * k)
    with progress_bar("Trying orders", few or effort, progress) as advance:
        if few:
            levelled = by_all_orders(judge, few, advance)
        else:
            levelled = by_search(
                judge, effort, 1 if k == 1 and aim == "finish" else _CANDIDATES_FOR_EACH * k, seed, advance
            )
    with progress_bar("Choosing", None, False if progress is False else None):
        if exact and not meets(judge, levelled.found[0], levelled.bound):
            levelled = made_exact(judge, levelled, time_limit, seed)
        objectives = Objectives(judge, floats_of(plan).early, seed, effort)
        chosen = _chosen(objectives, levelled.found, k, aim, bool(few))
    found = list({one.starts: one for one in (with_late_tasks_late(judge, one) for one in chosen)}.values())
    items: list[Alternative] = []
    items += [_alternative(plan, judge, one, found[0], crews, items) for one in found]
    return Alternatives(
        tuple(items),
        judge.network.in_units(step.project_length(judge.layout.tables, levelled.bound)),
        levelled.dates_are_best and meets(judge, found[0], levelled.bound) and is_workable(judge, found[0]),
        bool(few),
        levelled.schedules,
        aim,
        tuple(limit.name for limit in judge.limits if limit.name in placeholders),
        levelled.found[0],
    )


def _chosen(objectives: Objectives, found: list[Found], k: int, aim: Objective, has_all: bool) -> list[Found]:
    if aim != "finish":
        ranked = objectives.best_at(aim, found, k)
        return sorted(varied(ranked, k, [found[0]]), key=objectives.ranking(aim))
    if k == 1:
        return found[:1]
    if has_all:
        contenders = [one for one in found if one[:3] <= found[:k][-1][:3]]
        return sorted(
            shortest(contenders, k, objectives.rivals(contenders, may_search=False)),
            key=objectives.finish_then_change,
        )
    return sorted(
        varied(found, k, objectives.rivals(found, may_search=True)), key=objectives.finish_then_change
    )


def _alternative(
    plan: Plan, judge: Judge, found: Found, best: Found, crews: CrewCounts, field: list[Alternative]
) -> Alternative:
    network = judge.network
    starts = map(network.in_units, network.on_project_clock(list(found.starts), False))
    return Alternative(
        plan,
        network.in_units(found.length),
        FrozenDict(zip(network.ids, starts, strict=True)),
        tuple(network.ids[v] for v in found.order if v < len(network.tasks)),
        changes(network, judge.limits, best, found, plan.unit, partial(name_of, plan)),
        sum(map(ne, found.starts, best.starts)),
        found,
        judge,
        crews is None or isinstance(crews, Mapping),
        field,
    )

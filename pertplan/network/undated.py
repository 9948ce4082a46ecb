"""A plan's tasks and links as a network, before any date is put on it."""

from collections.abc import Sequence
from itertools import compress, count, islice
from operator import le

from pertplan.graph import Digraph
from pertplan.graph.sorting import sorted_numbers
from pertplan.model import Link, Plan, PlanError, Problem, Task
from pertplan.model.plan import dated_tasks, per_plan, structure_of
from pertplan.model.task import FOLLOWER_KINDS
from pertplan.model.units import exact
from pertplan.network.arcs import Arcs, between_leaves
from pertplan.network.network import Network, Shape
from pertplan.network.ticks import common_scale, to_ticks


@per_plan
def undated_network_of(plan: Plan) -> Network:
    """Return the plan's network, in O(tasks + links), with a link on a summary counted once a child."""
    structure = structure_of(plan)
    tasks: Sequence[Task] = plan.tasks
    node_of = structure.position
    has_followers = any(task.kind in FOLLOWER_KINDS for task in tasks)
    if structure.children or has_followers:
        tasks = [
            task
            for p, task in enumerate(tasks)
            if p not in structure.children and task.kind not in FOLLOWER_KINDS
        ]
        node_of = {task.id: v for v, task in enumerate(tasks)}
    if not tasks:
        message = "Every task is inactive or level of effort."
        raise PlanError(
            Problem("no-tasks", message, "Make at least one an ordinary task.", plan.origin.place())
        )
    lengths = [task.duration or task.expected_duration for task in tasks]
    has_terms = [link.kind != "FS" or link.lag or link.lag_percent for link in plan.links]
    shaped = {k: plan.links[k] for k in compress(count(), has_terms)}
    amounts = {*lengths, *(_lag_in_units(plan, link) for link in shaped.values())}
    followers = (
        {task.expected_duration for task in plan.tasks if task.kind == "inactive"} if has_followers else set()
    )
    # On a calendar, a minute must be a whole number of ticks too.
    minutes = (plan.units.seconds_in(plan.unit) / 60).numerator if plan.is_dated else 1
    scale = common_scale(amounts | followers | _numbers_in_dates(plan), minutes)
    ticks = {amount: to_ticks(amount, scale) for amount in amounts}
    lags = {lag: to_ticks(lag, scale) for lag in {link.lag for link in shaped.values()}}
    shapes = {
        k: Shape(link.from_finish, link.to_finish, lags[link.lag], link.lag_percent / 100, link.elapsed)
        for k, link in shaped.items()
    }
    arcs = Arcs(len(tasks), structure.tails, structure.heads, shapes)
    durations = list(map(ticks.__getitem__, lengths))
    order = structure.plain_order
    if order is None or has_followers:
        arcs = between_leaves(plan, node_of, shapes, scale)
        durations += [arcs.durations.get(v, 0) for v in range(len(tasks), arcs.size)]
        order = sorted_numbers(Digraph.numbered(range(arcs.size), arcs.tails, arcs.heads))
    elif structure.children:  # no link is on a summary, so only the numbers change
        node_at = [node_of.get(task.id, -1) for task in plan.tasks].__getitem__
        arcs = Arcs(len(tasks), list(map(node_at, arcs.tails)), list(map(node_at, arcs.heads)), shapes)
        order = range(len(tasks)) if isinstance(order, range) else [v for v in map(node_at, order) if v >= 0]
    return _in_sweep_order(
        Network(
            tasks,
            node_of,
            scale,
            durations,
            order,
            arcs.tails,
            arcs.heads,
            arcs.shapes,
            plan.rules.lag_calendar,
            first_child_junctions=frozenset(arcs.first_starts),
            followers=arcs.followers,
        )
    )


def _numbers_in_dates(plan: Plan) -> set[float]:
    whens = [
        plan.deadline,
        *(
            when
            for task in dated_tasks(plan)
            for when in (task.deadline, *(one.date for one in task.constraints))
        ),
    ]
    whens += [amount for task in dated_tasks(plan) for amount in (task.pauses, task.levelling_delay)]
    return {when for when in whens if isinstance(when, float)}


def _lag_in_units(plan: Plan, link: Link) -> float:
    if not link.lag_percent:
        return link.lag
    return float(exact(link.lag_percent) * exact(plan[link.predecessor].expected_duration) / 100)


def _in_sweep_order(network: Network) -> Network:
    keys = network.heads
    if not isinstance(network.order, range):
        rank = [0] * network.size
        for place, v in enumerate(network.order):
            rank[v] = place
        keys = list(map(rank.__getitem__, keys))
    if all(map(le, keys, islice(keys, 1, None))):
        return network
    return network.with_arcs(sorted(range(len(keys)), key=keys.__getitem__))

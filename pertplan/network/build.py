"""Turn a plan into its network."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from operator import le

from pertplan.graph import Digraph
from pertplan.graph.sorting import sorted_numbers
from pertplan.model import Link, Plan, Task
from pertplan.model.plan import per_plan, structure_of
from pertplan.model.units import exact
from pertplan.network.network import FAR, PLAIN, Network, Shape
from pertplan.network.ticks import common_scale, to_ticks


@dataclass
class _Arcs:
    """Arcs in the making. `first_starts` are the junctions that wait for only their earliest tail."""

    size: int
    tails: list[int] = field(default_factory=list)
    heads: list[int] = field(default_factory=list)
    shapes: dict[int, Shape] = field(default_factory=dict)
    first_starts: set[int] = field(default_factory=set)

    def join(self, tails: Sequence[int], heads: Sequence[int], shape: Shape) -> None:
        """Link every task of one group to every task of another."""
        if len(tails) > 1 and (len(heads) > 1 or not shape.from_finish):
            junction = self.size
            self.size += 1
            if not shape.from_finish:
                self.first_starts.add(junction)
            self._add(tails, [junction], Shape(from_finish=shape.from_finish))
            tails = [junction]
        self._add(tails, heads, shape)

    def _add(self, tails: Sequence[int], heads: Sequence[int], shape: Shape) -> None:
        for tail in tails:
            for head in heads:
                if shape != PLAIN:
                    self.shapes[len(self.tails)] = shape
                self.tails.append(tail)
                self.heads.append(head)


@per_plan
def network_of(plan: Plan) -> Network:
    """Return the plan's network, in O(tasks + links), with a link on a summary counted once a child."""
    structure = structure_of(plan)
    tasks: Sequence[Task] = plan.tasks
    node_of = structure.position
    if structure.children:
        tasks = [task for p, task in enumerate(plan.tasks) if p not in structure.children]
        node_of = {task.id: v for v, task in enumerate(tasks)}
    lengths = [task.duration or task.expected_duration for task in tasks]
    shaped = {
        k: link for k, link in enumerate(plan.links) if link.kind != "FS" or link.lag or link.lag_percent
    }
    amounts = {*lengths, *(_lag_in_units(plan, link) for link in shaped.values())}
    scale = common_scale(amounts | {link.lag for link in shaped.values()})
    ticks = {amount: to_ticks(amount, scale) for amount in amounts}
    shapes = {
        k: Shape(link.from_finish, link.to_finish, to_ticks(link.lag, scale), link.lag_percent / 100)
        for k, link in shaped.items()
    }
    arcs = _Arcs(len(tasks), structure.tails, structure.heads, shapes)
    if structure.children:
        arcs = _between_leaves(plan, node_of, shapes)
    durations = [*map(ticks.__getitem__, lengths), *[0] * (arcs.size - len(tasks))]
    order = sorted_numbers(Digraph.numbered(range(arcs.size), arcs.tails, arcs.heads))
    network = _in_sweep_order(
        Network(tasks, node_of, scale, durations, order, arcs.tails, arcs.heads, arcs.shapes)
    )
    return _follow_first_children(network, arcs.first_starts) if arcs.first_starts else network


def _lag_in_units(plan: Plan, link: Link) -> float:
    if not link.lag_percent:
        return link.lag
    return float(exact(link.lag_percent) * exact(plan[link.predecessor].expected_duration) / 100)


def _between_leaves(plan: Plan, node_of: dict[str, int], shapes: dict[int, Shape]) -> _Arcs:
    """Hand each link on a summary down to the tasks inside it."""
    structure = structure_of(plan)
    groups = {p: [node_of[task.id]] for p, task in enumerate(plan.tasks) if task.id in node_of}
    for p in structure.children.keys() & {*structure.tails, *structure.heads}:
        groups[p] = [groups[leaf][0] for leaf in structure.leaves_under(p)]
    arcs = _Arcs(len(node_of))
    for k, (tail, head) in enumerate(zip(structure.tails, structure.heads, strict=True)):
        arcs.join(groups[tail], groups[head], shapes.get(k, PLAIN))
    return arcs


def _in_sweep_order(network: Network) -> Network:
    keys = network.heads
    if not isinstance(network.order, range):
        rank = [0] * network.size
        for place, v in enumerate(network.order):
            rank[v] = place
        keys = list(map(rank.__getitem__, keys))
    if all(map(le, keys, islice(keys, 1, None))):
        return network
    return _with_arcs(network, sorted(range(len(keys)), key=keys.__getitem__))


def _with_arcs(network: Network, arcs: list[int]) -> Network:
    shapes = network.shapes
    return replace(
        network,
        tails=list(map(network.tails.__getitem__, arcs)),
        heads=list(map(network.heads.__getitem__, arcs)),
        shapes={new: shapes[old] for new, old in enumerate(arcs) if old in shapes} if shapes else {},
    )


def _follow_first_children(network: Network, first_starts: set[int]) -> Network:
    """A summary starts when its first child does, so a link from its start keeps only that child's arc."""
    starts = [FAR if v in first_starts else floor for v, floor in enumerate(network.floors)]
    first_arc = {}
    for a, (tail, head, weight) in enumerate(zip(network.tails, network.heads, network.weights, strict=True)):
        bound = starts[tail] + weight
        if head not in first_starts:
            starts[head] = max(starts[head], bound)
        elif bound < starts[head]:
            starts[head], first_arc[head] = bound, a
    kept = [a for a, head in enumerate(network.heads) if first_arc.get(head, a) == a]
    return replace(_with_arcs(network, kept), first_child_junctions=frozenset(first_starts))

"""Arcs for the links that do not simply join two ordinary tasks."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from pertplan.model import Plan
from pertplan.model.plan import structure_of
from pertplan.network.manual import manual_summaries
from pertplan.network.network import PLAIN, Shape
from pertplan.network.ticks import to_ticks


@dataclass
class Arcs:
    """Arcs in the making. `first_starts` are the junctions that wait for only their earliest tail."""

    size: int
    tails: list[int] = field(default_factory=list)
    heads: list[int] = field(default_factory=list)
    shapes: dict[int, Shape] = field(default_factory=dict)
    first_starts: set[int] = field(default_factory=set)
    followers: dict[str, tuple[int, int]] = field(default_factory=dict)
    durations: dict[int, int] = field(default_factory=dict)

    def junction(self) -> int:
        self.size += 1
        return self.size - 1

    def join(self, tails: Sequence[int], heads: Sequence[int], shape: Shape) -> None:
        """Link every task of one group to every task of another."""
        if heads and len(tails) > 1 and (len(heads) > 1 or not shape.from_finish):
            junction = self.junction()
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


def between_leaves(plan: Plan, node_of: dict[str, int], shapes: dict[int, Shape], scale: int) -> Arcs:
    """Hand each link on a summary down to the tasks inside it, and let no link lead out of a follower."""
    structure, arcs = structure_of(plan), Arcs(len(node_of))
    leaves = {p: task for p, task in enumerate(plan.tasks) if p not in structure.children}
    drivers = {p: [node_of[task.id]] if task.id in node_of else [] for p, task in leaves.items()}
    driven = drivers.copy()
    spanning = {}
    for p, task in leaves.items():
        if task.kind == "inactive":
            driven[p] = [v := arcs.junction()]
            arcs.followers[task.id], arcs.durations[v] = (v, v), to_ticks(task.expected_duration, scale)
        elif task.kind == "level_of_effort":
            spanning[p] = arcs.followers[task.id] = arcs.junction(), arcs.junction()
            arcs.first_starts.add(spanning[p][0])
    for p in structure.children.keys() & {*structure.tails, *structure.heads}:
        inside = list(structure.leaves_under(p))
        drivers[p], driven[p] = ([v for leaf in inside for v in nodes[leaf]] for nodes in (drivers, driven))
    for p, task in leaves.items() if plan.rules.inactive_passes_links else ():
        if task.kind == "inactive":
            drivers[p] = [arcs.junction()]
            driven[p] = [*driven[p], *drivers[p]]
    manual, ordinary = manual_summaries(plan), {p for p, task in leaves.items() if task.id in node_of}
    for k, (tail, head) in enumerate(zip(structure.tails, structure.heads, strict=True)):
        shape = shapes.get(k, PLAIN)
        if shape is PLAIN and tail in ordinary and head in ordinary:
            arcs.tails += drivers[tail]
            arcs.heads += driven[head]
            continue
        if tail in manual or head in manual:  # going forwards, typed dates stand in for such a link
            if not shape.from_finish and tail in structure.children:
                continue
            shape = shape._replace(late_only=True)
        # A level of effort runs from the first of the events that it is tied to, to the last.
        if head in spanning:
            arcs.join(drivers[tail], [spanning[head][shape.to_finish]], shape)
        elif tail in spanning:
            arcs.join(
                drivers[head],
                [spanning[tail][shape.from_finish]],
                Shape(shape.to_finish, shape.from_finish, -shape.lag),
            )
        else:
            arcs.join(drivers[tail], driven[head], shape)
    return arcs

"""A plan's tasks and links by position, as validation found them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from pertplan.graph import CycleError, Digraph
from pertplan.graph.sorting import sorted_numbers


@dataclass(frozen=True)
class Structure:
    """`position` maps an id to its place in `plan.tasks`; link `k` runs from `tails[k]` to `heads[k]`.

    `children` has an entry for each summary, with inner summaries before the ones that hold them.
    """

    size: int
    position: dict[str, int]
    tails: list[int]
    heads: list[int]
    children: dict[int, list[int]]

    @cached_property
    def plain_order(self) -> Sequence[int] | None:
        """The positions, each after its predecessors. None if there is a loop, or a link on a summary."""
        if self.children and not self.children.keys().isdisjoint(chain(self.tails, self.heads)):
            return None
        try:
            return sorted_numbers(Digraph.numbered(range(self.size), self.tails, self.heads))
        except CycleError:
            return None

    def leaves_under(self, position: int) -> Iterator[int]:
        """Yield the tasks that a summary holds at any depth, or the task itself if it is no summary."""
        todo = [position]
        while todo:
            current = todo.pop()
            if current in self.children:
                todo += reversed(self.children[current])
            else:
                yield current

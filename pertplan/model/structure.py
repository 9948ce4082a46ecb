"""A plan's tasks and links by position, as validation found them."""

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Structure:
    """`position` maps an id to its place in `plan.tasks`; link `k` runs from `tails[k]` to `heads[k]`.

    `children` has an entry for each summary, with inner summaries before the ones that hold them.
    """

    position: dict[str, int]
    tails: list[int]
    heads: list[int]
    children: dict[int, list[int]]

    def leaves_under(self, position: int) -> Iterator[int]:
        """Yield the tasks that a summary holds at any depth, or the task itself if it is no summary."""
        todo = [position]
        while todo:
            current = todo.pop()
            if current in self.children:
                todo += reversed(self.children[current])
            else:
                yield current

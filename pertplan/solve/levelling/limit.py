"""A crew count or a resource's capacity, as the search sees it."""

from typing import NamedTuple


class Limit(NamedTuple):
    """A capacity, and what each node that needs it takes, in whole numbers: `scale` of them make one unit.

    `changes` gives each moment from which another capacity holds, in order.
    """

    name: str
    capacity: int
    needs: dict[int, int]
    changes: tuple[tuple[int, int], ...] = ()
    scale: int = 1
    is_crews: bool = False
    is_owner: bool = False  # it counts the tasks that one person or team does at once

    @property
    def greatest(self) -> int:
        return max([self.capacity, *(capacity for _, capacity in self.changes)])

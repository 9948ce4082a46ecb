"""Every topological order."""

from collections import deque
from collections.abc import Iterator

from pertplan.graph.digraph import Digraph, Node
from pertplan.graph.sorting import sorted_numbers

_ENDING = 6
_ENDINGS_KEPT = 100_000


def topological_orders(g: Digraph) -> Iterator[tuple[Node, ...]]:
    """Yield each order of the nodes in which every arc points forward.

    The method of Knuth and Szwarcfiter (1974): O(n + m) time an order, and O(n + m) space. Most of
    its work is in the last few places, where the same nodes are left again and again, so a bounded
    number of those endings is kept.

    >>> sorted(topological_orders(Digraph([("a", "b"), ("a", "c")])))
    [('a', 'b', 'c'), ('a', 'c', 'b')]
    """
    sorted_numbers(g)
    state = _Placing(g)

    def generate() -> Iterator[tuple[Node, ...]]:
        ending = min(_ENDING, len(state.waiting))
        endings: dict[frozenset[int], list[tuple[Node, ...]]] = {}
        kept = 0
        for beginning in state.arrangements(len(state.waiting) - ending):
            # The nodes that are ready say which are left: they, and all that come after them.
            left = frozenset(state.ready)
            if left not in endings:
                if kept > _ENDINGS_KEPT:
                    endings, kept = {}, 0
                endings[left] = list(state.arrangements(ending))
                kept += len(endings[left])
            yield from map(beginning.__add__, endings[left])

    return generate()


class _Placing:
    """The nodes that are ready to be placed, and how many arcs each other node still waits for."""

    def __init__(self, g: Digraph) -> None:
        self.labels = g.labels
        self.after = [[g.heads[a] for a in arcs] for arcs in g.arcs_out]
        self.waiting = list(map(len, g.arcs_in))
        self.ready = deque(v for v in reversed(range(len(g))) if not self.waiting[v])

    def arrangements(self, length: int) -> Iterator[tuple[Node, ...]]:
        """Yield each way to place `length` more nodes, and leave the state as it was found.

        Each place takes a node from the right of the deque and gives it back on the left, so one
        full turn tries every ready node and restores their order.
        """
        labels, after, waiting, ready = self.labels, self.after, self.waiting, self.ready
        placed: list[Node] = []
        trail: list[tuple[int, int]] = []
        untried = len(ready)
        while True:
            if len(placed) == length:
                yield tuple(placed)
            elif untried:
                v = ready.pop()
                for w in after[v]:
                    waiting[w] -= 1
                    if not waiting[w]:
                        ready.append(w)
                placed.append(labels[v])
                trail.append((v, untried - 1))
                untried = len(ready)
                continue
            if not trail:
                return
            v, untried = trail.pop()
            placed.pop()
            for w in after[v]:
                if not waiting[w]:
                    ready.pop()
                waiting[w] += 1
            ready.appendleft(v)

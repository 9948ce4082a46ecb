"""Which links do the dates imply?"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pertplan.analysis.progress_bar import waiting
from pertplan.analysis.result import Columns, Ranked
from pertplan.analysis.suggesting.finishes import Finishes
from pertplan.analysis.suggesting.fit import Fit
from pertplan.analysis.suggesting.owners import owners_of
from pertplan.model import Link, Plan
from pertplan.model.allocation import bulk_allocation
from pertplan.model.problem import counted, quoted
from pertplan.model.units import amount_text

_MOST_INTO_A_MILESTONE = 3


@dataclass(frozen=True)
class Suggestion:
    """A link that the dates imply, and a sentence that says why."""

    link: Link
    reason: str

    @property
    def predecessor(self) -> str:
        return self.link.predecessor

    @property
    def successor(self) -> str:
        return self.link.successor


@dataclass(frozen=True, repr=False, eq=False)
class Suggestions(Ranked[Suggestion]):
    """Links for `plan.with_links`, the best founded first. Any choice of them can be taken."""

    @property
    def headline(self) -> str:
        if not self.items:
            return "The dates imply no links that the plan lacks."
        return f"The dates imply {counted(len(self), 'link')} that the plan lacks. No date would move."

    def _columns(self) -> Columns:
        return {
            "predecessor": [one.predecessor for one in self],
            "successor": [one.successor for one in self],
            "lag": [one.link.lag for one in self],
            "reason": [one.reason for one in self],
        }


@waiting("Looking for links")
def suggest_links(plan: Plan) -> Suggestions:
    """Offer each task that a date holds a link from the task that finishes just before it, in O(n log n).

    Of several, one with the same owner or in the same summary is preferred, and then the nearest row
    above. A short wait between two such tasks becomes a lag. The links move no early date.

    >>> dated = plan.without_link("A", "C").with_hold("C", 2)
    >>> [one.reason for one in suggest_links(dated)]
    ['"C" starts as soon as "A" finishes.']
    """
    with bulk_allocation():
        search = _Search(plan)
        chosen = [one for v in search.fit.successors() for one in search.best_into(v)]
        chosen.sort(key=lambda one: (one.lag > 0, -one.shared, one.successor))
        return Suggestions(tuple(map(search.suggestion, chosen)))


class _Candidate(NamedTuple):
    """A possible link between two nodes, which are numbered in the order of their rows."""

    predecessor: int
    successor: int
    lag: int
    summary: str | None  # that both are in
    owner: str | None  # that both have

    @property
    def shared(self) -> int:
        return bool(self.summary) + bool(self.owner)

    @property
    def is_row_above(self) -> bool:
        return self.predecessor + 1 == self.successor

    @property
    def preference(self) -> tuple[int, ...]:
        """Least is best. Plans mostly run down the page."""
        rows = self.successor - self.predecessor
        return self.lag > 0, -self.shared, self.lag, rows < 0, abs(rows), self.predecessor


class _Search:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.fit = plan, Fit(plan)
        self.network, self.tasks = self.fit.network, self.fit.network.tasks
        self.owners = owners_of(self.tasks)
        self.finishes = Finishes(
            (group, self.fit.finishes[u], u) for u in self.fit.predecessors() for group in self._groups(u)
        )

    def best_into(self, v: int) -> list[_Candidate]:
        """Choose one predecessor, or for a milestone the tasks of its summary that finish together."""
        found = sorted(self._candidates(v), key=lambda one: one.preference)
        durations, finishes = self.network.durations, self.fit.finishes
        if not found or durations[v]:
            return found[:1]
        # Tasks that take time and finish together cannot follow each other, so no link implies another.
        together = [
            one
            for one in found
            if one.summary
            and durations[one.predecessor]
            and finishes[one.predecessor] == finishes[found[0].predecessor]
        ]
        return together[:_MOST_INTO_A_MILESTONE] if found[0] in together else found[:1]

    def suggestion(self, one: _Candidate) -> Suggestion:
        first, second = self.tasks[one.predecessor], self.tasks[one.successor]
        lag = self.network.in_units(one.lag)
        when = f"{amount_text(lag, self.plan.unit)} after" if lag else "as soon as"
        grounds = [
            one.summary and f"both are in {quoted(self.plan[one.summary].label)}",
            one.owner and f"both are assigned to {quoted(one.owner)}",
            one.is_row_above and "it is the next task in the list",
        ]
        why = "".join(f"; {words}" for words in grounds if words)
        reason = f"{quoted(second.label)} starts {when} {quoted(first.label)} finishes{why}."
        return Suggestion(Link(first.id, second.id, lag=lag), reason)

    def _groups(self, v: int) -> set[Hashable]:
        """None stands for any summary, or any owner."""
        return {
            (summary, owner) for summary in (self.tasks[v].parent, None) for owner in (*self.owners[v], None)
        }

    def _candidates(self, v: int) -> Iterator[_Candidate]:
        span = self.fit.earliest_finish_before(v), self.fit.starts[v]
        for u in {u for group in self._groups(v) for u in self.finishes.nearest(group, *span, v)}:
            if (lag := self.fit.lag(u, v)) is None:
                continue
            summary = self.tasks[v].parent if self.tasks[u].parent == self.tasks[v].parent else None
            owner = next((name for key, name in self.owners[v].items() if key in self.owners[u]), None)
            one = _Candidate(u, v, lag, summary, owner)
            if not lag or one.shared or one.is_row_above:  # a wait between strangers is chance
                yield one

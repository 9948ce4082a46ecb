"""How many crews does the plan need?"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pertplan import graph
from pertplan.analysis.crew_groups import all_work, column_named, group_named, groups_of
from pertplan.analysis.crew_need import CrewNeed, needs_of
from pertplan.analysis.crew_words import caveats_of, need_columns, need_text, needs_text, table_for_people
from pertplan.analysis.early_spans import comparable_spans, working_spans
from pertplan.analysis.progress_bar import waiting
from pertplan.analysis.result import Columns, Ranked, Result, Table
from pertplan.analysis.roster import roster, sequence_of
from pertplan.analysis.work_lists import WorkLists, work_lists
from pertplan.model import Plan
from pertplan.model.allocation import bulk_allocation
from pertplan.model.problem import check_count
from pertplan.network import network_of

Chains = tuple[tuple[str, ...], ...]


@dataclass(frozen=True, repr=False)
class Crews(Result):
    """The fewest crews that can never hold the project up, each with its chain of tasks.

    `proof` holds as many tasks that could all run at once, so no fewer will do. `roster` is the
    smaller set of crews that is enough if every task keeps to its early start. Where the plan has
    trades, owners or resources, the headline answers for each of those, and `groups` holds them.
    """

    plan: Plan
    trade: str | None
    chains: Chains
    proof: tuple[str, ...]
    need: CrewNeed = field(compare=False)
    by: str | None = None

    @cached_property
    def roster(self) -> Chains:
        return chain_ids(self.plan, roster(self.need.group.work, *comparable_spans(self.plan)))

    @cached_property
    def groups(self) -> "CrewsByTrade":
        """The answer for each trade, owner or resource. It is empty if this is the answer for one of them."""
        return CrewsByTrade(()) if self.trade else crews_by_trade(self.plan, by=self.by, seed=self.need.seed)

    @cached_property
    def work_lists(self) -> WorkLists:
        """What each crew does and when, with the crews that keep the date."""
        return self.groups.work_lists if self.groups else work_lists([self.need])

    @property
    def in_words(self) -> Table:
        """The table for a person: a row for each group, or else each crew's tasks by name."""
        return self.groups.in_words if self.groups else self.work_lists.in_words

    @property
    def caveats(self) -> tuple[str, ...]:
        return self.groups.caveats if self.groups else caveats_of([self.need], is_whole=False)

    @property
    def headline(self) -> str:
        return self.groups.headline if self.groups else need_text(self.need)

    def _facts(self) -> dict[str, Any]:
        return {
            "trade": self.trade,
            "crews": len(self.chains),
            "crews_if_on_time": len(self.roster),
            "proof": self.proof,
            "by": self.by,
            "groups": self.groups.to_dict()["rows"],
        }

    def _columns(self) -> Columns:
        """A crew is idle in the gaps between its tasks in the early schedule."""
        crews = [*self.chains, *self.roster]
        times = [busy_and_idle(self.plan, chain) for chain in crews]
        return {
            "basis": ["any durations"] * len(self.chains) + ["early schedule"] * len(self.roster),
            "crew": [*range(1, len(self.chains) + 1), *range(1, len(self.roster) + 1)],
            "busy": [busy for busy, _ in times],
            "idle": [idle for _, idle in times],
            "tasks": crews,
        }


@dataclass(frozen=True, repr=False, eq=False)
class CrewsByTrade(Ranked[Crews]):
    """The `Crews` of each trade, owner, resource or other value of a column."""

    @cached_property
    def work_lists(self) -> WorkLists:
        """What each crew does and when, in one schedule that keeps the date."""
        return work_lists(self._needs) if self.items else WorkLists((), self.headline)

    @property
    def in_words(self) -> Table:
        """The table for a person."""
        return Table(self.headline, table_for_people(self._needs))

    @property
    def caveats(self) -> tuple[str, ...]:
        return caveats_of(self._needs, is_whole=True)

    @property
    def _needs(self) -> list[CrewNeed]:
        return [one.need for one in self]

    @property
    def headline(self) -> str:
        if not self.items:
            return 'No task has a trade, an owner or a resource. Add a "Trade" column to the plan.'
        return needs_text(self._needs)

    def _columns(self) -> Columns:
        return {
            "trade": [one.trade for one in self],
            "tasks": [sum(map(len, one.chains)) for one in self],
            "crews": [len(one.chains) for one in self],
            "crews_if_on_time": [len(one.roster) for one in self],
            "could_run_at_once": [", ".join(one.proof) for one in self],
            **need_columns(self._needs),
        }


@waiting("Counting crews")
def crews(plan: Plan, *, trade: str | None = None, by: str | None = None, seed: int = 0) -> Crews:
    """Cover the work, or one trade's, with the fewest crew chains (Dilworth 1950).

    In a chain no task can start before the one before it has finished, whatever the durations.
    `by` names the column in which `trade` is looked up, as in `crews_by_trade`.

    >>> found = crews(plan)
    >>> len(found.chains), found.proof
    (2, ('B', 'C'))
    """
    check_count("seed", seed, 0)
    column = column_named(plan, by)
    group = all_work(plan) if trade is None else group_named(plan, column, trade)
    return _covered(CrewNeed(plan, group, seed), column)


@waiting("Counting crews")
def crews_by_trade(plan: Plan, *, by: str | None = None, seed: int = 0) -> CrewsByTrade:
    """Return `crews` for every value of a column. Precedence through the other groups' tasks counts.

    `by` is "trade", "resource", "phase" or any heading in `Task.extra`. Without it the trades are
    taken, or else the owners, or else the resources.
    """
    check_count("seed", seed, 0)
    column = column_named(plan, by)
    needs = needs_of(plan, groups_of(plan, column) if column else [], seed)
    return CrewsByTrade(tuple(_covered(need, column) for need in needs))


def _covered(need: CrewNeed, column: str | None) -> Crews:
    plan = need.plan
    with bulk_allocation():
        cover = graph.chain_cover(sequence_of(plan), need.group.work)
        [proof] = chain_ids(plan, [cover.antichain])
        return Crews(plan, need.group.name, chain_ids(plan, cover.chains), proof, need, column)


def chain_ids(plan: Plan, chains: Iterable[Sequence[int]]) -> Chains:
    ids = network_of(plan).ids
    return tuple(tuple(map(ids.__getitem__, chain)) for chain in chains)


def busy_and_idle(plan: Plan, chain: Sequence[str]) -> tuple[float, float]:
    network, (starts, finishes) = network_of(plan), working_spans(plan)
    nodes = [network.node_of[task] for task in chain]
    busy = sum(finishes[v] - starts[v] for v in nodes)
    return network.in_units(busy), network.in_units(finishes[nodes[-1]] - starts[nodes[0]] - busy)

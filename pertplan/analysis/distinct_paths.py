"""Which other work comes closest to deciding the finish?"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, takewhile
from math import inf

from pertplan.analysis.path_words import name_of, named_route
from pertplan.analysis.paths import Paths, PathSearch, TaskPath
from pertplan.analysis.progress_bar import waiting
from pertplan.analysis.result import Columns
from pertplan.graph.distinct import Branch, branches
from pertplan.model import Plan
from pertplan.model.allocation import bulk_allocation
from pertplan.model.lookup import Tasks
from pertplan.model.problem import check_count


@dataclass(frozen=True, repr=False)
class DistinctPath(TaskPath):
    """A path with one stretch, `new`, of tasks that are on no earlier path.

    Up to the task `leaves` it is the path whose rank is `leaves_path`, and from the task `rejoins` on it is
    the one whose rank is `rejoins_path`. Ranks count from 1. They are None where it starts or ends apart.
    """

    new: tuple[str, ...] = ()
    leaves: str | None = None
    leaves_path: int | None = None
    rejoins: str | None = None
    rejoins_path: int | None = None


@dataclass(frozen=True, repr=False, eq=False)
class DistinctPaths(Paths):
    """Paths that each bring tasks of their own, longest first."""

    items: tuple[DistinctPath, ...]

    def __iter__(self) -> Iterator[DistinctPath]:
        return iter(self.items)

    def _routes(self) -> list[str]:
        return list(map(self._route, self.items))

    def _route(self, path: DistinctPath) -> str:
        places = []
        if path.leaves is not None:
            places.append(f"Leaves path {path.leaves_path} after {name_of(self.plan, path.leaves)}")
        if path.rejoins is not None:
            verb = "Joins" if not places else "rejoins" if path.rejoins_path == path.leaves_path else "joins"
            which = "it" if verb == "rejoins" else f"path {path.rejoins_path}"
            places.append(f"{verb} {which} at {name_of(self.plan, path.rejoins)}")
        if path is self[0]:
            return named_route(self.plan, path.new, 40)
        if not places:
            places.append("Shares no task with an earlier path")
        elif path.rejoins is None:
            places.append("does not rejoin")
        return f"{named_route(self.plan, path.new)}. {', and '.join(places)}."

    def _columns(self) -> Columns:
        own = ("new", "leaves", "leaves_path", "rejoins", "rejoins_path")
        return super()._columns() | {name: [getattr(path, name) for path in self] for name in own}


@waiting("Ranking paths")
def distinct_paths(
    plan: Plan, k: int = 10, *, to: str | None = None, through: Tasks = (), within: float = inf
) -> DistinctPaths:
    """Return k paths, longest first, each the longest through some task that lies on none before it.

    So no two are the same detours in another combination. The arguments are those of `longest_paths`.

    >>> [(path.new, path.slack, path.leaves, path.rejoins) for path in distinct_paths(plan)]
    [(('A', 'C', 'D'), 0.0, None, None), (('B',), 1.0, 'A', 'D')]
    """
    check_count("k", k)
    search = PathSearch(plan, to, through)
    limit, ids = search.slack_limit(within), search.network.ids
    no_tasks = range(len(ids), search.network.size + 2)

    def distinct(branch: Branch) -> DistinctPath:
        path, nodes = search.task_path(branch.path), branch.path.nodes
        return DistinctPath(
            path.tasks,
            path.length,
            path.slack,
            plan,
            tuple(ids[v] for v in nodes[branch.first : branch.end] if v not in no_tasks),
            *((None, None) if branch.leaves is None else (ids[nodes[branch.first - 1]], branch.leaves + 1)),
            *((None, None) if branch.rejoins is None else (ids[nodes[branch.end]], branch.rejoins + 1)),
        )

    with bulk_allocation():
        ranked = branches(search.digraph, search.source, search.target, no_tasks)
        found = list(islice(takewhile(lambda branch: branch.path.length <= limit, ranked), k + 1))
        return DistinctPaths(tuple(map(distinct, found[:k])), plan, "distinct", more=len(found) > k)

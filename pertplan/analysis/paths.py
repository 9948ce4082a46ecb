"""Which sequences of tasks decide the finish, and which come next?"""

import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise, takewhile
from math import floor, inf, isfinite
from numbers import Real
from typing import Any

from pertplan import graph
from pertplan.analysis.few_links import FEW_LINKS_REMEDY, few_links
from pertplan.analysis.path_words import routes_text
from pertplan.analysis.progress_bar import waiting
from pertplan.analysis.result import Columns, Lazy, Ranked, Result, Table, route_text
from pertplan.graph.path_tree import passing_through
from pertplan.model import Plan
from pertplan.model.allocation import bulk_allocation
from pertplan.model.limits import MAX_PATH_STEPS, MAX_PATHS
from pertplan.model.lookup import Tasks, each
from pertplan.model.plan import per_plan
from pertplan.model.problem import bad_argument, check_count, counted, printable, quoted
from pertplan.model.units import amount_text, exact
from pertplan.network import network_of, times_of
from pertplan.network.slack_graph import slack_graph_of


@dataclass(frozen=True, repr=False)
class TaskPath(Result):
    """A sequence of linked tasks. It can grow by `slack` before the finish moves."""

    tasks: tuple[str, ...]
    length: float
    slack: float
    _plan: Plan | None = field(default=None, compare=False)

    @property
    def names(self) -> tuple[str, ...]:
        """Each task's name, or else its id."""
        return tuple(self._plan[task].label for task in self.tasks) if self._plan else self.tasks

    @property
    def headline(self) -> str:
        return f"{route_text(self.names)}: length {self.length:g}, slack {self.slack:g}"

    def _columns(self) -> Columns:
        columns: Columns = {"step": range(1, len(self.tasks) + 1), "id": self.tasks}
        return columns if self.names == self.tasks else columns | {"name": self.names}

    def __repr__(self) -> str:
        if self.names != self.tasks:
            return printable(f"<TaskPath {self.headline}>")
        return f"TaskPath(tasks={self.tasks!r}, length={self.length!r}, slack={self.slack!r})"


@dataclass(frozen=True, repr=False, eq=False)
class Paths(Ranked[TaskPath]):
    """Some paths of a plan. `more` says whether others of the same `kind` were left out."""

    plan: Plan
    kind: str
    more: bool

    @property
    def headline(self) -> str:
        if not self.items:
            return "No path meets those conditions."
        lengths = [path.length for path in self.items]
        span = amount_text(max(lengths), self.plan.unit)
        if min(lengths) < max(lengths):
            span = f"{amount_text(min(lengths), self.plan.unit)} to {span}"
        rest = "There are more." if self.more else "There are no others."
        if few := few_links(self.plan):
            found = f"{counted(len(self), 'path')}, of {span} from the project start"
            return f"{few} {FEW_LINKS_REMEDY} Here {'is' if len(self) == 1 else 'are'} {found}. {rest}"
        return f"{counted(len(self), f'{self.kind} path')}, of {span}. {rest}"

    def _facts(self) -> dict[str, Any]:
        return {"unit": self.plan.unit, "more": self.more}

    def _columns(self) -> Columns:
        return {
            "rank": range(1, len(self) + 1),
            "length": [path.length for path in self],
            "slack": [path.slack for path in self],
            "tasks": [path.tasks for path in self],
            "versus_critical": [detours_text(self.plan, path) for path in self],
            "route": self.in_words.columns["route"],
        }

    @property
    def in_words(self) -> Table:
        """The table for people: the first path by name, and of each later one only what differs."""
        columns: Columns = {
            "path": range(1, len(self) + 1),
            "length": [path.length for path in self],
            "slack": [path.slack for path in self],
            "route": self._routes(),
        }
        return Table(self.headline, columns)

    def _routes(self) -> list[str]:
        return routes_text(self.plan, [path.tasks for path in self])

    def _preview(self) -> tuple[list[list[str]], str]:
        # The route is the answer, so it is not clipped as other cells are.
        words = self.in_words
        rows, rest = words._preview()
        for row, route in zip(rows[1:], words.columns["route"], strict=False):
            row[-1] = " ".join(route.splitlines())
        return rows, rest


def critical_paths(plan: Plan, *, to: str | None = None, through: Tasks = ()) -> Lazy[TaskPath]:
    """Yield every path that has no slack.

    >>> [path.tasks for path in critical_paths(plan)]
    [('A', 'C', 'D')]
    """
    search = PathSearch(plan, to, through).without_slack()
    found = map(search.task_path, graph.ranked_paths(search.digraph, search.source, search.target))
    return Lazy(found, lambda paths, more: Paths(paths, plan, "critical", more))


@waiting("Ranking paths")
def longest_paths(
    plan: Plan, k: int = 10, *, to: str | None = None, through: Tasks = (), within: float = inf
) -> Paths:
    """Return the k longest paths, longest first, without listing the rest (Sedeño-Noda).

    `through` keeps the paths that visit all of those tasks. `to` ends the paths at that task, and
    measures their length and slack against its early finish in place of the project's. `within`
    leaves out the paths that have more slack than that.

    >>> [(path.tasks, path.length) for path in longest_paths(plan, k=2)]
    [(('A', 'C', 'D'), 9.0), (('A', 'B', 'D'), 8.0)]
    """
    return PathSearch(plan, to, through).best(k, "longest", within)


@waiting("Ranking paths")
def shortest_paths(plan: Plan, k: int = 10, *, to: str | None = None, through: Tasks = ()) -> Paths:
    """Return the k shortest paths, shortest first. The arguments are those of `longest_paths`."""
    return PathSearch(plan, to, through).best(k, "shortest")


def near_critical_paths(
    plan: Plan, within: float, *, to: str | None = None, through: Tasks = ()
) -> Lazy[TaskPath]:
    """Yield every path that is at most `within` short of the project length.

    Paths come in no set order, which keeps memory at O(tasks + links)
    however many there are (Gabow 1978). For a ranking, use `longest_paths`.

    >>> sorted(path.tasks for path in near_critical_paths(plan, within=1))
    [('A', 'B', 'D'), ('A', 'C', 'D')]
    """
    search = PathSearch(plan, to, through)
    limit = search.slack_limit(within)
    found = map(search.task_path, graph.paths_within(search.digraph, search.source, search.target, limit))
    return Lazy(found, lambda paths, more: Paths(paths, plan, "near-critical", more))


def count_paths(plan: Plan, *, critical: bool = False, to: str | None = None, through: Tasks = ()) -> int:
    """Count the paths, or only the critical ones, exactly and without listing them.

    >>> count_paths(plan), count_paths(plan, critical=True)
    (2, 1)
    """
    search = PathSearch(plan, to, through)
    search = search.without_slack() if critical else search
    return graph.count_paths(search.digraph, search.source, search.target)


@per_plan
def first_critical_path(plan: Plan) -> TaskPath:
    """Return the path that reports call "the critical path", where several tie."""
    return longest_paths(plan, 1)[0]


def detours_text(plan: Plan, path: TaskPath) -> str:
    """Say where a path leaves the critical path and where it rejoins it. Where there is none, describe the path."""
    if few_links(plan):
        size = "stands alone" if len(path.tasks) == 1 else f"runs through {counted(len(path.tasks), 'task')}"
        return f"{size}, and ends with the project" if path.slack == 0 else size
    critical = first_critical_path(plan).tasks
    step_of = _critical_steps(plan)
    shared = [(step, step_of[task]) for step, task in enumerate(path.tasks) if task in step_of]
    if not shared:
        return "shares no task with the critical path"
    stops = [(-1, -1), *shared, (len(path.tasks), len(critical))]
    detours = []
    for (step, was_at), (next_step, is_at) in pairwise(stops):
        if next_step - step > 1 or is_at - was_at > 1:
            leaves = f"leaves after {plan[critical[was_at]].label}" if was_at >= 0 else "starts apart"
            joins = f"rejoins at {plan[critical[is_at]].label}" if is_at < len(critical) else "ends apart"
            own = route_text([plan[task].label for task in path.tasks[step + 1 : next_step]], most=2)
            detours.append(
                f"{leaves}, {f'runs {own}, ' if own else ''}{joins if was_at >= 0 else joins.removeprefix('re')}"
            )
    return "; ".join(detours) or "is the critical path"


@per_plan
def _critical_steps(plan: Plan) -> dict[str, int]:
    return {task: step for step, task in enumerate(first_critical_path(plan).tasks)}


class PathSearch:
    """The slack graph, narrowed to the paths that were asked for."""

    def __init__(self, plan: Plan, to: str | None, through: Tasks) -> None:
        self.plan, self.network = plan, network_of(plan)
        whole, times = slack_graph_of(plan), times_of(plan)
        self.source, self.target, self.finish = whole.source, whole.sink, times.finish
        if to is not None:
            self.target = self._node(to)
            self.finish = times.spans[1][self.target]
        stops = map(self._node, each(through))
        self.digraph = passing_through(whole.digraph, self.source, self.target, stops)

    def without_slack(self) -> "PathSearch":
        self.digraph = self.digraph.with_arcs(
            [a for a, slack in enumerate(self.digraph.weights) if not slack]
        )
        return self

    def slack_limit(self, within: float) -> float:
        if not isinstance(within, Real) or not within >= 0:
            raise bad_argument(f"within is {within!r}.", "Give a number, 0 or more, in the plan's unit.")
        return floor(exact(within) * self.network.scale) if isfinite(within) else inf

    def best(self, k: int, kind: str, within: float = inf) -> Paths:
        check_count("k", k)
        if k > MAX_PATHS:  # a huge k is a fair way to ask for all of a few
            is_few = (
                isfinite(within) or graph.count_paths(self.digraph, self.source, self.target) <= MAX_PATHS
            )
            check_count("k", k, most=None if is_few else MAX_PATHS)
        limit = self.slack_limit(within)
        with bulk_allocation():
            ranked = graph.ranked_paths(self.digraph, self.source, self.target, longest=kind == "shortest")
            near = takewhile(lambda path: path.length <= limit, ranked)
            found = tuple(map(self.task_path, _within_memory(islice(near, min(k, sys.maxsize - 1) + 1))))
        return Paths(found[:k], self.plan, kind, more=len(found) > k)

    def task_path(self, path: graph.Path) -> TaskPath:
        ids, in_units, slack = self.network.ids, self.network.in_units, int(path.length)
        tasks = len(ids)
        return TaskPath(
            tuple([ids[v] for v in path.nodes if v < tasks]),
            in_units(self.finish - slack),
            in_units(slack),
            self.plan,
        )

    def _node(self, task: str) -> int:
        task_id = self.plan[task].id
        if task_id not in self.network.node_of:
            raise bad_argument(
                f"{quoted(task)} is a summary or drives nothing, so it is on no path.",
                "Name an ordinary task.",
            )
        return self.network.node_of[task_id]


def _within_memory(paths: Iterable[graph.Path]) -> Iterator[graph.Path]:
    steps = 0
    for count, path in enumerate(paths):
        steps += len(path.nodes)
        if steps > MAX_PATH_STEPS or count > MAX_PATHS:
            remedy = "Ask for fewer, or take them one at a time from near_critical_paths."
            raise bad_argument(f"Only {count:,} of these paths can be listed at once.", remedy)
        yield path

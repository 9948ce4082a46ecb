"""Share tasks that have fixed times among the fewest crews."""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush

from pertplan.model import Plan
from pertplan.model.problem import PlanError, Problem, did_you_mean, listed, quoted
from pertplan.network import network_of
from pertplan.network.flat import flat_times_of


def roster(nodes: Iterable[int], starts: Sequence[int], finishes: Sequence[int]) -> list[list[int]]:
    """Give each task, in order of start, to the free crew with the lowest number. O(n log n)."""
    crews: list[list[int]] = []
    free: list[int] = []
    working: list[tuple[int, int]] = []
    for v in sorted(nodes, key=starts.__getitem__):
        while working and working[0][0] <= starts[v]:
            heappush(free, heappop(working)[1])
        if not free:
            free.append(len(crews))
            crews.append([])
        crew = heappop(free)
        crews[crew].append(v)
        heappush(working, (finishes[v], crew))
    return crews


def work_of(plan: Plan, trade: str | None) -> list[int]:
    """Return the nodes that need a crew, of one trade or of any. Milestones need none."""
    network = flat_times_of(plan).network
    trade = None if trade is None else trade_named(plan, trade)
    tasks = zip(network.tasks, network.durations, strict=False)
    return [
        v for v, (task, duration) in enumerate(tasks) if duration and (trade is None or task.trade == trade)
    ]


def trades_of(plan: Plan) -> list[str]:
    return list(dict.fromkeys(task.trade for task in network_of(plan).tasks if task.trade))


def trade_named(plan: Plan, name: str) -> str:
    """Return a trade as the plan spells it."""
    trades = trades_of(plan)
    alike = [trade for trade in trades if trade.casefold() == str(name).strip().casefold()]
    if name in trades or alike:
        return name if name in trades else alike[0]
    known = f"The trades are {listed(trades)}." if trades else 'Add a "Trade" column to the plan.'
    message = f"No task has the trade {quoted(name)}."
    raise PlanError(Problem("unknown-trade", message, did_you_mean(str(name), trades, known), text=str(name)))

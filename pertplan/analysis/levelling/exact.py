"""The shortest schedule, by OR-Tools' CP-SAT."""

from collections.abc import Sequence
from importlib import import_module
from math import ceil
from typing import Any

from pertplan.analysis.levelling.limits import Limit
from pertplan.analysis.levelling.search import Found
from pertplan.model import PlanError, Problem
from pertplan.network import Times


def cp_model() -> Any:
    """Load the solver, or say how to get it."""
    try:
        return import_module("ortools.sat.python.cp_model")
    except ImportError:
        message, remedy = "Exact solving needs OR-Tools.", 'Install it with: pip install "pertplan[exact]"'
        raise PlanError(Problem("missing-extra", message, remedy)) from None


def solve(
    times: Times, limits: Sequence[Limit], best: Found, bound: int, seconds: float, seed: int
) -> tuple[list[int] | None, int]:
    """Return the starts of a schedule shorter than `best`, if one is found in time, and a lower bound."""
    sat, network = cp_model(), times.network
    model, durations = sat.CpModel(), network.durations
    length = model.new_int_var(bound, best.length, "length")
    starts = [model.new_int_var(early, max(early, best.length), "") for early in times.early]
    for v, start in enumerate(best.starts):
        model.add(starts[v] + durations[v] <= length)
        model.add_hint(starts[v], start)
    for tail, head, weight in zip(network.tails, network.heads, network.weights, strict=True):
        model.add(starts[head] >= starts[tail] + weight)
    spans = [
        model.new_fixed_size_interval_var(start, duration, "")
        for start, duration in zip(starts, durations, strict=True)
    ]
    for capacity, needs in limits:
        model.add_cumulative([spans[v] for v in needs], list(needs.values()), capacity)
    model.minimize(length)
    solver = sat.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.random_seed = seed % 2**31
    solver.parameters.num_workers = 8  # its portfolio of searches pays even on fewer cores
    status = solver.solve(model)
    if status == sat.MODEL_INVALID:
        message = "The durations are too finely divided for the exact solver."
        raise PlanError(Problem("too-large", message, "Round them, or leave out exact."))
    if status not in (sat.OPTIMAL, sat.FEASIBLE):
        return None, bound
    bound = (
        solver.value(length)
        if status == sat.OPTIMAL
        else max(bound, ceil(solver.best_objective_bound - 1e-6))
    )
    return (list(map(solver.value, starts)) if solver.value(length) < best.length else None), bound

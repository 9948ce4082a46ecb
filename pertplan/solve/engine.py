"""Run compilable functions: as plain Python for small work, and compiled, on every core, for large."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, TypeVar, cast

from pertplan.network.compilable import F, Ints, Reals
from pertplan.network.network import FAR

T = TypeVar("T")

# In steps of one task. Plain Python takes about as long over this many as numba does to load.
INTERPRETED_WORK = 500_000
_FAR_IN_64_BITS = 1 << 61
_LARGEST_IN_64_BITS = 1 << 58

_loaded: dict[Any, Any] = {}


class Engine:
    """Gives a function, and data in the form that it takes. The answers are the same either way.

    `work` counts the steps to come, and `largest` is the largest number that they can meet: past 64 bits
    the work stays interpreted. The variable PERTPLAN_COMPILE, set to "always" or "never", settles the rest.
    """

    def __init__(self, main_function: Callable[..., Any], work: int, largest: int) -> None:
        wish = os.environ.get("PERTPLAN_COMPILE")
        pays = work > INTERPRETED_WORK or main_function in _loaded
        self.is_compiled = largest < _LARGEST_IN_64_BITS and wish != "never" and (pays or wish == "always")
        self.workers = _cores() if self.is_compiled else 1
        self.may_compile = not getattr(_loaded.get(main_function), "signatures", ())

    @classmethod
    def interpreted(cls) -> "Engine":
        return cls(print, 0, FAR)

    def function(self, function: F) -> F:
        if not self.is_compiled:
            return function
        if function not in _loaded:
            from pertplan.solve.compiler import compiled

            _loaded[function] = compiled(function)
        return cast(F, _loaded[function])

    def ints(self, size: int) -> Ints:
        return cast(Ints, self._zeros(size, int))

    def reals(self, size: int) -> Reals:
        return cast(Reals, self._zeros(size, float))

    def data(self, value: T) -> T:
        """Convert a number, a list, or a named tuple of those. A list of floats must hold nothing else.

        An empty list counts as one of whole numbers, but for the field `lag_share`.
        """
        return cast(T, _as_arrays(value, False)) if self.is_compiled else value

    def listed(self, values: Sequence[T]) -> list[T]:
        """Return numbers that a function filled in, as Python's own."""
        return cast(Any, values).tolist() if self.is_compiled else list(values)

    def side_by_side(self, function: Callable[..., T], jobs: Sequence[tuple[Any, ...]]) -> list[T]:
        """Call a function with each tuple of arguments. Keep the calls short: Ctrl-C waits for them."""
        if self.workers == 1 or len(jobs) == 1:
            return [function(*job) for job in jobs]
        others = [_threads(os.getpid()).submit(function, *job) for job in jobs[1:]]
        return [function(*jobs[0]), *(other.result() for other in others)]

    def _zeros(self, size: int, kind: type) -> Any:
        if not self.is_compiled:
            return [kind()] * size
        import numpy as np

        return np.zeros(size, np.int64 if kind is int else np.float64)


def _as_arrays(value: Any, is_real: bool) -> Any:
    import numpy as np

    if isinstance(value, tuple):
        fields = value._asdict()  # type: ignore[attr-defined]
        return type(value)(*(_as_arrays(field, name == "lag_share") for name, field in fields.items()))
    if isinstance(value, int):
        return _within_64_bits(value)
    if not isinstance(value, list):
        return value
    if is_real or (value and isinstance(value[0], float)):
        return np.array(value, np.float64)
    try:
        return np.array(value, np.int64)
    except OverflowError:
        near = {number: _within_64_bits(number) for number in set(value)}
        return np.array(list(map(near.__getitem__, value)), np.int64)


def _within_64_bits(number: int) -> int:
    return number if -FAR // 4 < number < FAR // 4 else _FAR_IN_64_BITS if number > 0 else -_FAR_IN_64_BITS


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _threads(process: int) -> ThreadPoolExecutor:
    """One pool for each process, since threads do not survive a fork."""
    return ThreadPoolExecutor(max(1, _cores() - 1), thread_name_prefix=f"pertplan-{process}")

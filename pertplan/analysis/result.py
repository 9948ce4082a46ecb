"""What every result can do: become a frame, print readably, and show in a notebook."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from html import escape
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar, overload

from pertplan.model import Plan
from pertplan.model.limits import MAX_PATHS
from pertplan.model.problem import check_count, printable
from pertplan.model.units import number_text
from pertplan.network import network_of

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")
Columns: TypeAlias = dict[str, Sequence[Any]]

_ROWS_SHOWN = 60
_CELL_WIDTH = 70


class Result(ABC):
    """An answer in a sentence or two, with the table behind it."""

    @property
    @abstractmethod
    def headline(self) -> str:
        """The answer, in plain words."""

    @property
    def caveats(self) -> tuple[str, ...]:
        """Each feature of the plan that this analysis could not honour, in a sentence."""
        return ()

    @abstractmethod
    def _columns(self) -> Columns:
        """The table, a list a column."""

    def _facts(self) -> dict[str, Any]:
        """The headline's figures, for programs."""
        return {}

    def to_frame(self) -> pd.DataFrame:
        """Return the table as a pandas DataFrame."""
        import pandas as pd

        return pd.DataFrame({name: list(values) for name, values in self._columns().items()})

    def to_dict(self) -> dict[str, Any]:
        """Return the figures of the headline, and under "rows" the table, as plain Python values."""
        columns = self._columns()
        rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        return {"headline": self.headline, "caveats": list(self.caveats), **self._facts(), "rows": rows}

    def _preview(self) -> tuple[list[list[str]], str]:
        columns = self._columns()
        rows = zip(*columns.values(), strict=True)
        shown = [[_clipped(cell_text(value)) for value in row] for row in islice(rows, _ROWS_SHOWN)]
        rest = len(next(iter(columns.values()), ())) - len(shown)
        return [
            list(columns),
            *shown,
        ] if shown else [], f"… {rest:,} more rows in .to_frame()" if rest else ""

    def __repr__(self) -> str:
        rows, rest = self._preview()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return printable("\n".join(filter(None, [self.headline, *self.caveats, *lines, rest])))

    def _repr_html_(self) -> str:
        rows, rest = self._preview()
        tags = ["th", *["td"] * len(rows)]
        body = "".join(
            f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in row)}</tr>"
            for tag, row in zip(tags, rows, strict=False)
        )
        return f"<p>{escape(' '.join([self.headline, *self.caveats]))}</p><table>{body}</table><p>{rest}</p>"


@dataclass(frozen=True, repr=False)
class Table(Result):
    """A further table of some result."""

    title: str
    columns: Columns

    @property
    def headline(self) -> str:
        return self.title

    def _columns(self) -> Columns:
        return self.columns


@dataclass(frozen=True, repr=False, eq=False)
class Ranked(Result, Sequence[T]):
    """A result that is a sequence, best first."""

    items: tuple[T, ...]

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[T, ...]: ...
    def __getitem__(self, index: int | slice) -> T | tuple[T, ...]:
        return self.items[index]

    def __len__(self) -> int:
        return len(self.items)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self.items == tuple(other)

    def __hash__(self) -> int:
        return hash(self.items)


class Lazy(Iterator[T], Generic[T]):
    """An iterator over what may be too many to list. Showing it uses none of it up."""

    def __init__(self, items: Iterator[T], collect: Callable[[tuple[T, ...], bool], Result]) -> None:
        self._items = items
        self._collect = collect
        self._ahead: deque[T] = deque()

    def __next__(self) -> T:
        return self._ahead.popleft() if self._ahead else next(self._items)

    def head(self, limit: int = 10) -> Result:
        """Return the next `limit` as a result, whose headline says whether there are more."""
        check_count("limit", limit)
        wanted = min(limit, MAX_PATHS)
        self._ahead.extend(islice(self._items, max(0, wanted + 1 - len(self._ahead))))
        check_count("limit", limit, most=MAX_PATHS if len(self._ahead) > wanted else None)
        limit = wanted
        return self._collect(tuple(islice(self._ahead, limit)), len(self._ahead) > limit)

    def to_frame(self, limit: int = 1_000) -> pd.DataFrame:
        """Return the next `limit` as a DataFrame; its `attrs["more"]` says whether there are more."""
        frame = self.head(limit).to_frame()
        frame.attrs["more"] = len(self._ahead) > limit
        return frame

    def __repr__(self) -> str:
        return repr(self.head())

    def _repr_html_(self) -> str:
        return self.head()._repr_html_()


def columns_of(result: Result) -> Columns:
    """Return a result's table without loading pandas."""
    return result._columns()


def by_column(names: Sequence[str], rows: Sequence[Sequence[Any]]) -> Columns:
    return {name: [row[number] for row in rows] for number, name in enumerate(names)}


def dated(plan: Plan, **columns: Sequence[float]) -> Columns:
    """Return a column of dates for each column of times, if the plan has a start. Only "start" is not a finish."""
    timeline = network_of(plan).timeline
    if timeline is None:
        return {}
    return {
        f"{name}_date": [timeline.date_of_work(time, name != "start") for time in times]
        for name, times in columns.items()
    }


def cell_text(value: Any) -> str:
    """Write one value of a table for a person."""
    if isinstance(value, bool):
        return "yes" if value else ""
    if isinstance(value, int | float):
        return number_text(value) if isinstance(value, float) else f"{value:,}"
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    if isinstance(value, tuple):
        return " → ".join(map(cell_text, value))
    return "" if value is None else str(value)


def route_text(names: Sequence[str], most: int = 12) -> str:
    """Join a sequence of tasks with arrows, and leave out the middle of a long one."""
    if len(names) > most + 1:
        names = [*names[: most // 2], f"({len(names) - most // 2 * 2:,} more)", *names[-(most // 2) :]]
    return " → ".join(names)


def _clipped(text: str) -> str:
    line = " ".join(text.splitlines())
    return line if len(line) <= _CELL_WIDTH else f"{line[: _CELL_WIDTH - 1]}…"

"""A DataFrame as a sheet."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pertplan.io.readers.cells.sheet import Cell, Sheet, text_of
from pertplan.model import Place
from pertplan.model.limits import MAX_ROWS, check_size
from pertplan.model.problem import bad_argument

if TYPE_CHECKING:
    import pandas as pd


def frame_sheet(frame: pd.DataFrame) -> Sheet:
    """Lay a frame out under its column names. An index that is named, or holds text, is a column too."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise bad_argument(
            f"A DataFrame is needed, not {type(frame).__name__}.", "For a file, use pertplan.read."
        )
    check_size(len(frame), MAX_ROWS, "rows", Place())
    series: list[tuple[Any, pd.Series[Any]]] = [
        (name, frame.iloc[:, number]) for number, name in enumerate(frame.columns)
    ]
    for level, name in enumerate(frame.index.names):
        index = frame.index.get_level_values(level)
        if name not in frame.columns and (name is not None or not pd.api.types.is_numeric_dtype(index)):
            series.append(("Index" if name is None else name, index.to_series()))
    header = ["" if str(name).startswith("Unnamed: ") else text_of(name) for name, _ in series]
    return Sheet("", [header, *zip(*(_cells(column) for _, column in series), strict=True)])


def _cells(column: pd.Series[Any]) -> list[Cell]:
    filled = column.notna()
    cells: list[Cell] = (
        (column if filled.all() else column.astype(object).where(filled, "")).to_numpy(object).tolist()
    )
    is_plain = column.dtype.name in ("int64", "float64", "str") or set(map(type, cells)) <= {str, int, float}
    return cells if is_plain else list(map(_plain, cells))


def _plain(value: Any) -> Cell:
    for convert in ("to_pydatetime", "to_pytimedelta", "tolist"):
        if hasattr(value, convert):
            value = getattr(value, convert)()
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, list | tuple):
        return tuple(map(text_of, value)) or ""
    if isinstance(value, dict):
        return "; ".join(f"{name}[{units}]" for name, units in value.items())
    return value

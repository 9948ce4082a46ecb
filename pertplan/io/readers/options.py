"""What the caller has settled, so that the reader need not guess."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `pertplan.read`, which documents them."""

    sheet: str | int | None = None
    columns: Mapping[str, str | None] = field(default_factory=dict)
    unit: str | None = None
    encoding: str | None = None
    decimal: str | None = None

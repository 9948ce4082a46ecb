"""Time as whole numbers, so that ties are exact."""

from collections.abc import Iterable
from math import lcm

from pertplan.model.units import exact

# Where durations share no modest denominator they are rounded to this grid. It still holds six
# decimals, thirds, sevenths, and the minutes of a working day exactly.
_FINEST = 2**7 * 3**3 * 5**6 * 7 * 11 * 13


def common_scale(values: Iterable[float], multiple_of: int = 1) -> int:
    """Return the fewest ticks to the unit that make every value a whole number of ticks."""
    scale = multiple_of
    for value in values:
        if value != int(value):
            scale = lcm(scale, exact(value).denominator)
            if scale > _FINEST:
                return lcm(_FINEST, multiple_of)
    return scale


def to_ticks(value: float, scale: int) -> int:
    whole = int(value)
    return whole * scale + round((value - whole) * scale)

"""Draw durations from tables of their inverse distributions.

A distribution is cut into 1,024 equally likely slices, each drawn as the value at its middle, and the
place of its mode is rounded to 1/512 of its range. That moves a mean by under 0.1% of the range, and a
deviation by under 0.3% of itself; a lognormal loses the tail beyond 3.3 deviations of its logarithm.
"""

from functools import cache, lru_cache
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

DISTRIBUTIONS = ("pert", "triangular", "uniform", "lognormal")
SLICES, STEPS = 1_024, 65_535

_SHAPES, _BETAS, _TABLES_AT_ONCE = 512, 32, 16
_MIDDLES = (np.arange(SLICES) + 0.5) / SLICES


class Draws:
    """For rows that each have three points, a slice is worth `base + step * quantiles[table_at + slice]`."""

    def __init__(self, points: Array, distribution: str) -> None:
        low, likely, high = points.T
        if distribution == "lognormal":  # with the mean and deviation of classic PERT
            base, width = likely + (low + high - 2 * likely) / 6, (high - low) / 6
            shapes = np.sqrt(np.log1p((width / np.where(base, base, 1)) ** 2))
        else:
            base, width = low, high - low
            shapes = (distribution != "uniform") * (likely - low) / np.where(high > low, high - low, 1)
        least, most = _reach(distribution)
        self.base, self.step = base + least * width, (most - least) * width / STEPS
        distinct, row_of = np.unique(np.rint(_SHAPES * shapes).astype(int), return_inverse=True)
        self.table_at = (row_of * SLICES).astype(np.uint32)
        self._distribution, self._shapes = distribution, tuple(distinct.tolist())

    @property
    def quantiles(self) -> Array:
        """They are made where they are used, so that only their few parameters travel to another process."""
        return _tables(self._distribution, self._shapes)


def uniform_slices(rng: np.random.Generator, runs: int, rows: int) -> Array:
    """Each random word of 64 bits gives four slices."""
    words = rng.bit_generator.random_raw(-(-rows * runs // 4)).view(np.uint16)
    words &= SLICES - 1
    return words[: rows * runs].reshape(runs, rows)


def correlated_slices(rng: np.random.Generator, runs: int, rows: int, correlation: float) -> Array:
    """Draw slices of which every two in a run have this rank correlation, through a normal copula."""
    from scipy.special import ndtr

    shared = min(1.0, 2 * np.sin(np.pi * correlation / 6))
    common, own = rng.standard_normal((runs, 1)), rng.standard_normal((runs, rows))
    normal = np.sqrt(shared) * common + np.sqrt(1 - shared) * own
    slices: Array = np.minimum(ndtr(normal) * SLICES, SLICES - 1).astype(np.uint16)
    return slices


@lru_cache(maxsize=4)
def _tables(distribution: str, shapes: tuple[int, ...]) -> Array:
    """Counted in steps, they fit 16 bits, and so stay in the processor's cache."""
    tables, (least, most) = np.empty((len(shapes), SLICES), np.uint16), _reach(distribution)
    for first in range(0, len(shapes), _TABLES_AT_ONCE):
        column = np.array(shapes[first : first + _TABLES_AT_ONCE])[:, None] / _SHAPES
        tables[first : first + len(column)] = (_inverse(distribution, column) - least) * (
            STEPS / (most - least)
        ) + 0.5
    return tables.ravel()


def _reach(distribution: str) -> tuple[float, float]:
    """Return bounds on `_inverse`."""
    return (-4, 16) if distribution == "lognormal" else (0, 1)


def _inverse(distribution: str, shape: Array) -> Array:
    """`shape` is a column of the places of the mode, or for a lognormal of the deviations of its logarithm."""
    if distribution == "uniform":
        return _MIDDLES
    if distribution == "lognormal":  # in deviations from its mean
        shape = np.maximum(shape, 1e-9)
        return np.asarray(np.expm1(shape * _normal_inverse() - shape**2 / 2) / np.sqrt(np.expm1(shape**2)))
    if distribution == "triangular":
        rising, falling = np.sqrt(_MIDDLES * shape), 1 - np.sqrt((1 - _MIDDLES) * (1 - shape))
        return np.asarray(np.where(shape > _MIDDLES, rising, falling))
    # Beta's quantiles change smoothly with the mode, so a few of them are worked out and the rest lie between.
    places = shape * _BETAS
    below = np.minimum(places.astype(int), _BETAS - 1)
    lower, upper = (
        np.array([_beta_inverse(number + side) for number in below[:, 0].tolist()]) for side in (0, 1)
    )
    return np.asarray(lower + (upper - lower) * (places - below))


@cache
def _normal_inverse() -> Array:
    return np.array(list(map(NormalDist().inv_cdf, _MIDDLES)))


@cache
def _beta_inverse(number: int) -> Array:
    mode = number / _BETAS
    below = np.concatenate([[0], np.cumsum(_MIDDLES ** (4 * mode) * (1 - _MIDDLES) ** (4 - 4 * mode))])
    return np.asarray(np.interp(_MIDDLES * below[-1], below, np.linspace(0, 1, SLICES + 1)))

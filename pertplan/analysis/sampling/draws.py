"""Draw durations from tables of their inverse distributions.

A distribution is cut into 1,024 equally likely slices, each drawn as the value at its middle, and the
place of its mode is rounded to 1/512 of its range. That moves a mean by under 0.1% of the range, and a
deviation by under 0.3% of itself; a lognormal loses the tail beyond 3.3 deviations of its logarithm.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from statistics import NormalDist
from typing import Any

import numpy as np

from pertplan.network.batch import Array

DISTRIBUTIONS = ("pert", "triangular", "uniform", "lognormal")
SLICES = 1_024

_MODES, _BETAS = 512, 32
_CACHED_CELLS = 1 << 17
_MIDDLES = (np.arange(SLICES) + 0.5) / SLICES


class Draws:
    """Turns slice numbers into values, for rows that each have three points."""

    def __init__(self, points: Sequence[Sequence[float]], distribution: str) -> None:
        low, likely, high = np.array(points, float).reshape(-1, 3).T
        self.is_lognormal = distribution == "lognormal"
        if self.is_lognormal:  # with the mean and deviation of classic PERT
            mean = (low + 4 * likely + high) / 6
            self.width = np.sqrt(np.log1p(((high - low) / 6 / np.where(mean, mean, 1)) ** 2))
            self.low = mean * np.exp(-(self.width**2) / 2)
        else:
            self.low, self.width = low, high - low
        has_mode = distribution in ("pert", "triangular")
        modes = np.rint(has_mode * _MODES * (likely - low) / np.where(high > low, high - low, 1)).astype(int)
        distinct, row_of = np.unique(modes, return_inverse=True)
        self.distribution, self.modes, self.offsets = distribution, tuple(distinct.tolist()), row_of * SLICES

    def values(self, slices: Array, dtype: Any = float) -> Array:
        tables, values = _tables(self.distribution, self.modes, dtype), np.empty(slices.shape, dtype)
        low, width = self.low.astype(dtype)[:, None], self.width.astype(dtype)[:, None]
        for rows in cached_rows(slices):
            places = slices[rows].astype(np.intp)
            places += self.offsets[rows, None]
            part = tables.take(places, out=values[rows], mode="wrap")
            part *= width[rows]
            if self.is_lognormal:
                np.multiply(np.exp(part), low[rows], out=part)
            else:
                part += low[rows]
        return values


def cached_rows(array: Array) -> Iterator[slice]:
    """Yield a few rows at a time, so that several steps on them run within the processor's cache."""
    step = max(1, _CACHED_CELLS // array.shape[1])
    return (slice(first, first + step) for first in range(0, len(array), step))


def uniform_slices(rng: np.random.Generator, rows: int, runs: int) -> Array:
    """Each random word of 64 bits gives four slices."""
    words = rng.bit_generator.random_raw(-(-rows * runs // 4)).view(np.uint16)
    words &= SLICES - 1
    return words[: rows * runs].reshape(rows, runs)


def correlated_slices(rng: np.random.Generator, rows: int, runs: int, correlation: float) -> Array:
    """Draw rows of which every two have this rank correlation, through a normal copula."""
    from scipy.special import ndtr

    shared = min(1.0, 2 * np.sin(np.pi * correlation / 6))
    normal = np.sqrt(shared) * rng.standard_normal(runs) + np.sqrt(1 - shared) * rng.standard_normal(
        (rows, runs)
    )
    slices: Array = np.minimum(ndtr(normal) * SLICES, SLICES - 1).astype(np.uint16)
    return slices


@lru_cache(maxsize=4)
def _tables(distribution: str, modes: tuple[int, ...], dtype: type[Any]) -> Array:
    """They are made where they are used, so that only their few parameters travel to another process."""
    return np.concatenate(
        [np.empty(0), *(_inverse(distribution, mode / _MODES) for mode in modes)], dtype=dtype
    )


def _inverse(distribution: str, mode: float) -> Array:
    if distribution == "uniform":
        return _MIDDLES
    if distribution == "lognormal":
        return np.array(list(map(NormalDist().inv_cdf, _MIDDLES)))
    if distribution == "triangular":
        return np.where(mode > _MIDDLES, np.sqrt(_MIDDLES * mode), 1 - np.sqrt((1 - _MIDDLES) * (1 - mode)))
    # Beta's quantiles change smoothly with the mode, so a few of them are worked out and the rest lie between.
    below, part = divmod(mode * _BETAS, 1)
    return _beta_inverse(int(below)) * (1 - part) + _beta_inverse(int(below) + (part > 0)) * part


@cache
def _beta_inverse(number: int) -> Array:
    mode = number / _BETAS
    below = np.concatenate([[0], np.cumsum(_MIDDLES ** (4 * mode) * (1 - _MIDDLES) ** (4 - 4 * mode))])
    return np.asarray(np.interp(_MIDDLES * below[-1], below, np.linspace(0, 1, SLICES + 1)))

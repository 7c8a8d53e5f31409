"""Medians and percentiles of a whole array. A page asks for dozens, and numpy's own take ten times as long for each."""

import math

import numpy as np
from numpy.typing import ArrayLike


def percentile_of(values: ArrayLike, percent: float) -> float:
    """Interpolated as by numpy; NaN for no values."""
    flat = np.ravel(values)
    if not len(flat):
        return math.nan
    place = (len(flat) - 1) * percent / 100
    ranks = math.floor(place), math.ceil(place)
    low, high = np.partition(flat, ranks).take(ranks).tolist()
    return low + (high - low) * (place - ranks[0])


def median_of(values: ArrayLike) -> float:
    return percentile_of(values, 50)

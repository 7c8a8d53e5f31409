"""Glyphs as the judges of bars see them."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from inftysvm.symbols import Symbol, shape_of, twins_of

KINDS = ("dash", "letter", "upright", "operator", "bracket", "large", "radical", "speck", "stop")
DASH, LETTER, UPRIGHT, OPERATOR, BRACKET, LARGE, RADICAL, SPECK, STOP = range(len(KINDS))
_THICKEST = 0.45
FLAT, FLAT_ACCENT = 9, 14
"""Width over height, beyond which a glyph is a bar however it was read. A wide hat or tilde is nearly as flat."""
_WINDOWS_AT_ONCE = 32
_FAR = 1e4


class Scene(NamedTuple):
    boxes: np.ndarray
    """Level, and in x-heights."""
    kinds: np.ndarray
    """A column for each of `KINDS`, then the height and depth of the symbol at full size."""

    @property
    def flat(self) -> np.ndarray:
        """Which glyphs may be bars, or pieces of one. A long one slopes, and may have been read as anything."""
        width, height = (self.boxes[:, 2:] - self.boxes[:, :2]).T
        dash = (self.kinds[:, DASH] > 0) & (width > 1.5 * height)
        flatness = np.where(self.kinds[:, SPECK] > 0, FLAT_ACCENT, FLAT)
        return (dash | (width > flatness * height)) & (height < _THICKEST + 0.02 * width)

    @property
    def xs(self) -> np.ndarray:
        return (self.boxes[:, 0] + self.boxes[:, 2]) / 2

    @property
    def ys(self) -> np.ndarray:
        return (self.boxes[:, 1] + self.boxes[:, 3]) / 2


def kinds_of(symbols: Iterable[Symbol]) -> np.ndarray:
    return np.array([_kinds(symbol) for symbol in symbols], np.float32).reshape(-1, len(KINDS) + 2)


@cache
def _kinds(symbol: Symbol) -> tuple[float, ...]:
    """Those of its shape, since a page's glyphs have no more than that when their bars are judged."""
    shape = shape_of(symbol)
    kinds = {twin.kind for twin in twins_of(shape)}
    return (
        shape.char == "−",
        shape.kind in ("letter", "digit") or "letterlike" in shape.traits,
        shape.kind == "letter" and shape.style != "italic" and shape.char.isascii(),
        shape.kind in ("binary", "relation") and shape.char != "−",
        shape.kind in ("open", "close", "fence"),
        "large" in kinds,
        shape.char in "√✓",
        shape.kind == "accent" or "speck" in shape.traits,
        "stop" in shape.traits,
        max(shape.top - shape.bottom, 0.1),
        -shape.bottom,
    )


def near(boxes: np.ndarray, windows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each window and box that overlap, by window."""
    if not len(windows):
        return np.zeros(0, int), np.zeros(0, int)
    order = np.argsort(windows[:, 1], kind="stable")
    sides, bounds, pairs = boxes.T.copy(), windows[order].T.copy()[..., None], [np.zeros(0, int)]
    for start in range(0, len(order), _WINDOWS_AT_ONCE):
        left, top, right, bottom = bounds[:, start : start + _WINDOWS_AT_ONCE]
        level = np.flatnonzero((sides[3] > top[0]) & (sides[1] < bottom.max()))
        own = sides.take(level, axis=1)
        meet = (own[2] > left) & (own[3] > top) & (own[0] < right) & (own[1] < bottom)
        window, box = np.divmod(np.flatnonzero(meet), len(level))
        pairs.append(order[start + window] * len(boxes) + level[box])
    return np.divmod(np.sort(np.concatenate(pairs)), len(boxes))


def least(values: np.ndarray, groups: np.ndarray, count: int, default: float) -> np.ndarray:
    """The least value in each of `count` groups, or `default` if that is less."""
    result = np.full(count, default, float)
    np.minimum.at(result, groups, values.astype(float))
    return result


def most(values: np.ndarray, groups: np.ndarray, count: int, default: float) -> np.ndarray:
    return -least(-values, groups, count, -default)


def greatest_before(values: np.ndarray, groups: np.ndarray, default: float) -> np.ndarray:
    """For each value, the greatest of the earlier ones in its group, or `default` if that is more. Groups ascend."""
    running = np.maximum.accumulate(values + _FAR * groups)
    return np.maximum(np.append(-_FAR, running[:-1]) - _FAR * groups, default)[: len(groups)]


def first_of(values: np.ndarray, groups: np.ndarray, count: int) -> np.ndarray:
    """Where the least value of each group is, or -1."""
    result, order = np.full(count, -1), np.argsort(-values, kind="stable")
    result[groups[order]] = order
    return result


def squashed(lengths: np.ndarray) -> np.ndarray:
    """Small differences matter among short lengths, and hardly among long ones."""
    return np.arcsinh(2 * lengths)

"""How well a glyph's size and place on the line suit each symbol: what parts o from O, and a comma from a quote."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from inftysvm.document import Script
from inftysvm.imaging.runs import members_of
from inftysvm.rows.layout import Layout
from inftysvm.segment.shapes import AXIS, Shapes
from inftysvm.symbols import Symbol, twins_of


class Level(NamedTuple):
    """A place for type relative to its row, in x-heights, with how much it varies and how common it is."""

    script: Script
    size: float
    rise: float
    size_spread: float
    rise_spread: float
    share: float


LEVELS = (
    Level("base", 1.0, 0.0, 0.04, 0.03, 0.8),
    Level("base", 0.75, 0.0, 0.06, 0.03, 0.03),  # small capitals
    Level("sub", 0.71, -0.42, 0.06, 0.13, 0.08),
    Level("super", 0.71, 0.88, 0.06, 0.16, 0.05),
    Level("sub", 0.53, -0.68, 0.05, 0.17, 0.01),  # a subscript's subscript
    Level("super", 0.53, 0.08, 0.05, 0.17, 0.001),  # a subscript's superscript
    Level("sub", 0.53, 0.66, 0.05, 0.2, 0.005),  # a superscript's subscript
    Level("super", 0.53, 1.45, 0.05, 0.22, 0.003),  # a superscript's superscript
    Level("super", 0.68, 2.2, 0.1, 0.6, 0.002),  # at the top of something tall
    Level("sub", 0.68, -1.6, 0.1, 0.6, 0.002),  # at its foot
)
SMALL_CAPITALS, UNDER_SUPERSCRIPT = 1, 6
WORST_FIT = -9.0
_SIZE, _RISE, _SIZE_SPREAD, _RISE_SPREAD, _SHARE = np.array([level[1:] for level in LEVELS], np.float32).T[:, :, None]
_TWIN_COST = {"•": 3.0, "⋄": 2.0, "_": 6.0, "°": 1.0, "„": 1.0, "’": 1.5, "⋅": 1.0}
"""How much rarer than the first of their shape class."""


class _Twins(NamedTuple):
    """Every symbol of every class, in class order."""

    symbols: list[Symbol]
    starts: np.ndarray
    counts: np.ndarray
    measures: np.ndarray
    """Height, middle, spread and cost."""
    roles: np.ndarray
    """Whether an accent, stretchy, found in small capitals, never in a script, and upright (seldom in one)."""


@lru_cache(maxsize=4)
def _twins(shapes: Shapes) -> _Twins:
    groups = [
        [twin for twin in twins_of(shape) if twin is shape or (twin.kind != "letter" and "dash" not in twin.traits)]
        or [shape]
        for shape in (twins_of(symbol)[0] for symbol in shapes.symbols)
    ]
    symbols, counts = [twin for group in groups for twin in group], np.array([len(group) for group in groups])
    measures = [(s.top - s.bottom, (s.top + s.bottom) / 2, s.spread, _TWIN_COST.get(s.char, 0)) for s in symbols]
    roles = [
        (
            s.kind == "accent",
            s.kind in ("open", "close", "fence", "large", "radical") or "stretchy" in s.traits,
            s.kind == "letter" and s.char.isupper() and s.char < "Γ" and s.style == "roman",
            "unscripted" in s.traits or s.name == ("ı", "roman"),
            s.kind == "letter" and s.char.isascii() and s.style == "roman",
        )
        for s in symbols
    ]
    return _Twins(symbols, np.cumsum(counts) - counts, counts, np.array(measures, np.float32), np.array(roles))


class Fits:
    """The fit of glyph `glyphs[i]` as class `classes[i]`, for each of the class's symbols at each level."""

    def __init__(self, layout: Layout, shapes: Shapes, glyphs: np.ndarray, classes: np.ndarray) -> None:
        self._twins = twins = _twins(shapes)
        self._counts = counts = twins.counts[classes]
        self._starts = np.cumsum(counts) - counts
        self._owners, self._symbols = members_of(twins.starts[classes], twins.starts[classes] + counts)
        self._fits = _fits(layout, glyphs[self._owners], twins.measures[self._symbols], twins.roles[self._symbols])

    def best(self) -> np.ndarray:
        """The log-likelihood of the best symbol and level, from `WORST_FIT` to about 0."""
        return np.maximum(self.by_level().max(axis=1), WORST_FIT)

    def by_level(self) -> np.ndarray:
        """(glyphs, levels)."""
        best = self._fits.take(self._starts, axis=1)
        for rank in range(1, self._counts.max(initial=0)):
            rows = np.flatnonzero(self._counts > rank)
            best[:, rows] = np.maximum(best[:, rows], self._fits[:, self._starts[rows] + rank])
        return best.T

    def symbols_at(self, levels: np.ndarray) -> list[Symbol]:
        fits = self._fits[levels[self._owners], np.arange(len(self._owners))]
        return [
            self._twins.symbols[index]
            for index in self._symbols[np.lexsort((-fits, self._owners))[self._starts]].tolist()
        ]


def _fits(layout: Layout, glyphs: np.ndarray, measures: np.ndarray, roles: np.ndarray) -> np.ndarray:
    """(levels, glyphs), as numpy is slow along short rows."""
    tops, bottoms = (side[glyphs].astype(np.float32) for side in (layout.tops, layout.bottoms))
    height, middle, spread, cost = measures.T.copy()
    accent, stretchy, capital, unscripted, upright = roles.T.copy()
    noise = (0.035**2 + (0.7 / layout.sizes[glyphs]) ** 2).astype(np.float32) + (spread * _SIZE) ** 2
    excess = tops - bottoms - height * _SIZE
    # Brackets and large operators grow about the axis, at any level.
    level, own = grown = np.divmod(np.flatnonzero(stretchy & (excess > 0)), len(glyphs))
    size_error = excess**2 / (2 * noise + (height * _SIZE_SPREAD) ** 2)
    size_error[grown] = np.minimum(excess[grown] ** 2 / noise[grown], 3)
    rise, rise_variance = (tops + bottoms) / 2 - _RISE - middle * _SIZE, noise + _RISE_SPREAD**2
    rise[grown] += (middle[own] - AXIS) * _SIZE[level, 0]
    rise_variance[grown] += (0.1 * excess[grown]) ** 2
    # Student's tails, as typefaces have their oddities.
    fits = -4 * np.log(1 + (size_error + rise**2 / rise_variance) / 6) - 0.5 * np.log(rise_variance / 0.006)
    fits += np.log(_SHARE) - (cost + np.float32(7) * accent)
    fits[SMALL_CAPITALS] -= np.float32(6) * ~capital
    fits[1:] -= np.float32(5) * unscripted
    fits[2:] -= np.float32(1.5) * upright
    hosted = np.flatnonzero(layout.hosts[glyphs] >= 0)
    fits[:, hosted] = np.where(accent[hosted], -cost[hosted], WORST_FIT + 2)
    return fits

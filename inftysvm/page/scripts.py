"""Chooses each glyph's level (base, subscript, superscript…), and with it the symbol within its shape class."""

import numpy as np

from inftysvm.document import Script
from inftysvm.page.geometry import LEVELS, SMALL_CAPITALS, Fits
from inftysvm.page.layout import Layout
from inftysvm.page.shapes import Shapes
from inftysvm.symbols import Symbol

_IS_SCRIPT = np.array([level.script != "base" for level in LEVELS])


def _transitions() -> np.ndarray:
    """The gain for each level after each, between neighbours: scripts run on, and second levels follow first ones."""
    gains = np.zeros((len(LEVELS), len(LEVELS)))
    gains[:, 4:8] = -3
    gains[np.ix_([2, 4, 5], [2, 4, 5])] = gains[np.ix_([3, 6, 7], [3, 6, 7])] = 1.5
    gains[np.ix_([2, 4, 5], [6, 7])] = gains[np.ix_([3, 6, 7], [4, 5])] = -1
    gains[8, 8] = gains[9, 9] = gains[SMALL_CAPITALS, SMALL_CAPITALS] = 3
    return gains


_AFTER = _transitions()
_AFTER_SPACE = np.where(_IS_SCRIPT, -3.0, 0.0)


def place(
    layout: Layout, boxes: np.ndarray, classes: np.ndarray, shapes: Shapes
) -> tuple[list[Symbol], list[Script], np.ndarray]:
    """Each glyph's symbol and script, and the log-likelihood of its standing there."""
    fits = Fits(layout, shapes, np.arange(len(classes)), classes)
    by_level = fits.by_level()
    levels = by_level.argmax(axis=1)
    settled = by_level[:, 0] > by_level[:, 1:].max(axis=1) + 4
    for line in layout.lines:
        order = np.array(line)
        order = order[layout.hosts[order] < 0]
        for row in np.unique(layout.rows[order[~settled[order]]]):
            own = order[layout.rows[order] == row]
            spaced = boxes[own[1:], 0] - np.maximum.accumulate(boxes[own, 2])[:-1] > 0.6 * layout.sizes[own[0]]
            _follow(own, np.append(True, spaced), by_level, settled, levels)
    symbols = fits.symbols_at(levels)
    scripts: list[Script] = [LEVELS[level].script for level in levels.tolist()]
    for glyph, symbol in enumerate(symbols):
        if symbol.char == "′":
            scripts[glyph] = "super"
    for accent in np.flatnonzero(layout.hosts >= 0).tolist():
        scripts[accent] = scripts[layout.hosts[accent]]
    return symbols, scripts, by_level.max(axis=1)


def _follow(row: np.ndarray, spaced: np.ndarray, by_level: np.ndarray, settled: np.ndarray, levels: np.ndarray) -> None:
    """Viterbi over each stretch of a row that is not plainly on the baseline."""
    open_places = np.flatnonzero(~settled[row])
    for stretch in np.split(open_places, np.flatnonzero(np.diff(open_places) > 1) + 1):
        totals = np.where(np.arange(len(LEVELS)) == 0, 0.0, -np.inf)
        history = []
        for position in stretch.tolist():
            paths = totals[:, None] + (_AFTER_SPACE if spaced[position] else _AFTER)
            history.append(paths.argmax(axis=0))
            totals = paths.max(axis=0) + by_level[row[position]]
        level = totals.argmax()
        for position, came_from in zip(stretch[::-1].tolist(), history[::-1], strict=True):
            levels[row[position]], level = level, came_from[level]

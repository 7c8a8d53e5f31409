"""The level (base, subscript, superscript…) that suits each glyph best, and with it the symbol of its shape class."""

from collections.abc import Iterator

import numpy as np

from inftysvm.document import Script
from inftysvm.rows.geometry import LEVELS, UNDER_SUPERSCRIPT, Fits
from inftysvm.rows.layout import Layout
from inftysvm.segment.shapes import Shapes
from inftysvm.symbols import Symbol


def best_levels(layout: Layout, classes: np.ndarray, shapes: Shapes) -> tuple[list[Symbol], list[Script], np.ndarray]:
    """Each glyph's symbol and level, and the log-likelihood of its standing there."""
    fits = Fits(layout, shapes, np.arange(len(classes)), classes)
    by_level = fits.by_level()
    best = by_level.argmax(axis=1)
    symbols = fits.symbols_at(best)
    levels: list[Script] = [
        "super" if symbol.char == "′" else LEVELS[level].script
        for symbol, level in zip(symbols, best.tolist(), strict=True)
    ]
    for glyph in _superior_figures(layout, set(np.flatnonzero(best == UNDER_SUPERSCRIPT).tolist()), levels):
        levels[glyph] = "super"
    for mark in np.flatnonzero(layout.hosts >= 0).tolist():
        levels[mark] = levels[layout.hosts[mark]]
    return symbols, levels, by_level.max(axis=1)


def _superior_figures(layout: Layout, high: set[int], levels: list[Script]) -> Iterator[int]:
    """Those that stand as a superscript's subscript would, but follow no superscript. A typeface's own are so small."""
    for line in (line for line in layout.lines if high and not high.isdisjoint(line)):
        is_first = True
        for glyph in line:
            if glyph not in high:
                is_first = levels[glyph] == "base"
            elif is_first:
                yield glyph

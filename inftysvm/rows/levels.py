"""The level (base, subscript, superscript…) that suits each glyph best, and with it the symbol of its shape class."""

import numpy as np

from inftysvm.document import Script
from inftysvm.rows.geometry import LEVELS, Fits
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
    for mark in np.flatnonzero(layout.hosts >= 0).tolist():
        levels[mark] = levels[layout.hosts[mark]]
    return symbols, levels, by_level.max(axis=1)

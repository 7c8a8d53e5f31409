"""Blackboard capitals made from plain ones. Few fonts have that alphabet, and most make it by opening their stems."""

from string import ascii_uppercase

import cv2
import numpy as np

from inftysvm.datasets import GlyphSet
from inftysvm.learn.degrade import worn_glyph
from inftysvm.learn.font_glyphs import X_HEIGHT
from inftysvm.learn.fonts import Face
from inftysvm.symbols import find_symbol

_COPIES = 2
_ZOOM = 3
WIDE, NARROW = (0.08, 0.2), (0.01, 0.12)
"""By how much a stem is widened, in x-heights. The second leaves only a slit."""
_LEAST_HOLLOW = 0.06


def open_capital(
    face: Face, char: str, rng: np.random.Generator, widenings: tuple[float, float] = WIDE
) -> np.ndarray | None:
    """Thick strokes are widened and hollowed, and hairlines stay. None if the face doesn't lend itself to that."""
    plain = find_symbol(char)
    if face.style != "roman" or face.bold or not plain or not (found := face.glyphs(plain)):
        return None
    size = _ZOOM * X_HEIGHT
    coverage = face.draw(found[0], size / face.x_height).coverage
    wall, widening = round(size * rng.uniform(0.045, 0.075)), round(size * rng.uniform(*widenings))
    pen = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (2 * wall + 1, 2 * wall + 1))
    coverage = np.pad(coverage, widening)
    stems = cv2.morphologyEx(coverage, cv2.MORPH_OPEN, pen)
    wide = np.maximum(coverage, cv2.dilate(stems, np.ones((1, widening), np.uint8)))
    if (core := cv2.erode(wide, pen)).sum() < _LEAST_HOLLOW * wide.sum():
        return None
    hollow = cv2.subtract(wide, core)[widening:-widening]
    return cv2.resize(hollow, None, fx=1 / _ZOOM, fy=1 / _ZOOM, interpolation=cv2.INTER_AREA)


def with_open_capitals(glyphs: GlyphSet, face: Face, seed: int) -> GlyphSet:
    rng, bitmaps, symbols = np.random.default_rng(seed), list(glyphs.bitmaps), list(glyphs.symbols)
    for char in ascii_uppercase * _COPIES:
        double, drawn = find_symbol(char, "blackboard"), open_capital(face, char, rng)
        if double and drawn is not None and (bitmap := worn_glyph(drawn, X_HEIGHT, rng)) is not None:
            bitmaps.append(bitmap)
            symbols.append(double)
    bold = [*(glyphs.bold or ()), *[False] * (len(bitmaps) - len(glyphs))]
    return GlyphSet(bitmaps, symbols, np.zeros(len(bitmaps), int), bold=bold, source=glyphs.source)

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


def opened(coverage: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Thick strokes are widened and hollowed, and hairlines stay. The drawing is `_ZOOM` times the usual size."""
    size = _ZOOM * X_HEIGHT
    wall, widening = round(size * rng.uniform(0.045, 0.075)), round(size * rng.uniform(0.08, 0.2))
    pen = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (2 * wall + 1, 2 * wall + 1))
    coverage = np.pad(coverage, widening)
    stems = cv2.morphologyEx(coverage, cv2.MORPH_OPEN, pen)
    wide = np.maximum(coverage, cv2.dilate(stems, np.ones((1, widening), np.uint8)))
    hollow = cv2.subtract(wide, cv2.erode(wide, pen))[widening:-widening]
    return cv2.resize(hollow, None, fx=1 / _ZOOM, fy=1 / _ZOOM, interpolation=cv2.INTER_AREA)


def with_open_capitals(glyphs: GlyphSet, face: Face, seed: int) -> GlyphSet:
    if face.style != "roman" or face.bold:
        return glyphs
    rng, bitmaps, symbols = np.random.default_rng(seed), list(glyphs.bitmaps), list(glyphs.symbols)
    for char in ascii_uppercase * _COPIES:
        plain, double = find_symbol(char), find_symbol(char, "blackboard")
        if plain and double and (found := face.glyphs(plain)):
            drawn = face.draw(found[0], _ZOOM * X_HEIGHT / face.x_height).coverage
            if (bitmap := worn_glyph(opened(drawn, rng), X_HEIGHT, rng)) is not None:
                bitmaps.append(bitmap)
                symbols.append(double)
    bold = [*(glyphs.bold or ()), *[False] * (len(bitmaps) - len(glyphs))]
    return GlyphSet(bitmaps, symbols, np.zeros(len(bitmaps), int), bold=bold, source=glyphs.source)

"""Parts the storeys of fractions where they pass for one glyph."""

import numpy as np

from inftysvm.bars.scene import Scene, near
from inftysvm.classify.recognizer import Recognizer
from inftysvm.imaging.blobs import Blob, boxes_of, trimmed
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import shapes_of

# In x-heights.
_LOWEST, _HIGHEST = 1.6, 3.4
_SHORTEST_BAR, _LONGEST_BAR, _CLEARANCE = 0.6, 9, 0.9
_CUTS = np.linspace(0.34, 0.66, 13)
"""As shares of the height."""
_LEGIBLE, _CUT_ALLOWANCE = -0.7, 0.5
"""Log-probabilities."""
_MOST = 60
_UNDER_LINE, _OVER_BAR, _MARGIN = 0.45, 1.2, 0.2
"""In x-heights."""


def with_storeys_apart(pieces: Candidates, recognizer: Recognizer, x_height: float) -> Candidates:
    """In a matrix a denominator may touch the numerator under it. They pass for a β or a ⅔, but for their bars."""
    shapes = shapes_of(recognizer)
    for row in _between_bars(Scene(pieces.boxes / x_height, shapes.kinds[pieces.classes]))[:_MOST][::-1].tolist():
        halves = Candidates.judged(_halves(pieces.blobs[row]), recognizer)
        fits = np.where(shapes.anchor[halves.classes], _fits(halves), -np.inf).reshape(-1, 2)
        # One half may be several glyphs, which are cut later.
        best = int(fits.clip(-5).sum(axis=1).argmax())
        is_junk = pieces.junk[row] > 0.5 or shapes.fraction[pieces.classes[row]]
        if fits[best].max() > _LEGIBLE if is_junk else fits[best].sum() > _fits(pieces)[row] - _CUT_ALLOWANCE:
            pieces = pieces.replacing([row], halves, [2 * best, 2 * best + 1])
    return pieces


def with_bars_apart(glyphs: Candidates, recognizer: Recognizer, x_height: float, stated: int) -> Candidates:
    """A fraction's bar and the line over its denominator pass for an equals sign. The first glyphs are `stated`."""
    shapes, boxes = shapes_of(recognizer), glyphs.boxes / x_height
    signs = stated + np.flatnonzero(shapes.chars("=")[glyphs.classes[stated:]])
    letters = boxes[shapes.anchor[glyphs.classes] & (glyphs.junk < 0.5)]
    place, letter = near(letters, boxes[signs] + np.array([0, -_OVER_BAR, 0, _UNDER_LINE]))
    own, rows = letters[letter], signs[place]
    is_centred = np.abs((own - boxes[rows])[:, ::2].mean(axis=1)) < 2 * _MARGIN
    is_under, is_over = is_centred & (own[:, 1] >= boxes[rows, 3]), is_centred & (own[:, 3] <= boxes[rows, 1])
    for row in np.intersect1d(rows[is_under], rows[is_over])[::-1].tolist():
        left, top, bitmap = glyphs.blobs[row]
        cut = int(bitmap.any(axis=1).argmin()) or len(bitmap) // 2
        bars = list(filter(None, (trimmed(left, top, bitmap[:cut]), trimmed(left, top + cut, bitmap[cut:]))))
        # A label under a true sign is narrower than that.
        misfits = np.abs(own[is_under & (rows == row)] - boxes_of(bars[-1:]) / x_height)[:, ::2].max(axis=1)
        if len(bars) == 2 and misfits.min() < _MARGIN:
            glyphs = glyphs.replacing([row], Candidates.judged(bars, recognizer), [0, 1])
    return glyphs


def _between_bars(scene: Scene) -> np.ndarray:
    """The tall pieces that have a short bar close over them, and another close under them."""
    boxes = scene.boxes
    width, height = (boxes[:, 2:] - boxes[:, :2]).T
    bars = boxes[scene.flat & (width > _SHORTEST_BAR) & (width < _LONGEST_BAR)]
    tall = np.flatnonzero((height > _LOWEST) & (height < _HIGHEST))
    if len(bars) < 2 or not len(tall):
        return tall[:0]
    bar, piece = near(boxes[tall], bars + np.array([0, -_CLEARANCE, 0, _CLEARANCE]))
    own, bars, piece = boxes[tall[piece]], bars[bar], tall[piece]
    covers = (scene.xs[piece] > bars[:, 0] - 0.15) & (scene.xs[piece] < bars[:, 2] + 0.15)
    return np.intersect1d(piece[covers & (bars[:, 3] <= own[:, 1])], piece[covers & (bars[:, 1] >= own[:, 3])])


def _halves(blob: Blob) -> list[Blob]:
    """The upper and the lower one for each cut."""
    left, top, bitmap = blob
    cuts = np.unique(np.rint(_CUTS * len(bitmap)).astype(int).clip(1, len(bitmap) - 1)).tolist()
    pairs = ((trimmed(left, top, bitmap[:cut]), trimmed(left, top + cut, bitmap[cut:])) for cut in cuts)
    return [half for upper, lower in pairs if upper and lower for half in (upper, lower)]


def _fits(glyphs: Candidates) -> np.ndarray:
    """The log-probability that each is a glyph, and the one that it is read as."""
    return glyphs.sureness - np.logaddexp(0, glyphs.trait("junk"))

"""Makes one glyph of a bar or a brace that is in pieces."""

from itertools import pairwise

import cv2
import numpy as np

from inftysvm.bars.breaks import find_broken_bars
from inftysvm.bars.scene import Scene
from inftysvm.classify.recognizer import Recognizer
from inftysvm.imaging.blobs import Blob, join
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import shapes_of
from inftysvm.segment.units import Units

_LONGEST_STROKE = 3.0
"""In x-heights: no symbol has a longer bar as one of its pieces."""
_DEEPEST = 1.45
"""Of a brace, in x-heights."""


def without_rules(pieces: Candidates, recognizer: Recognizer, x_height: float) -> tuple[list[int], Candidates]:
    """The rows of the long bars and braces, which are neither joined to a neighbour nor cut; and the other pieces."""
    scene = Scene(pieces.boxes / x_height, shapes_of(recognizer).kinds[pieces.classes])
    braces = shapes_of(recognizer).having("brace")[pieces.classes] & (pieces.junk < 0.3)
    rules = np.flatnonzero((scene.flat | braces) & (scene.boxes[:, 2] - scene.boxes[:, 0] > _LONGEST_STROKE)).tolist()
    return (rules, pieces.replacing(rules, pieces, [])) if len(rules) < len(pieces) else ([], pieces)


def with_whole_bars(glyphs: Candidates, recognizer: Recognizer, x_height: float, slope: float) -> Candidates:
    shapes = shapes_of(recognizer)
    level = Units.of(glyphs.boxes, glyphs.classes, glyphs.junk, shapes, slope).ink
    groups = find_broken_bars(Scene(level / x_height, shapes.kinds[glyphs.classes]))
    whole = [_bridged([glyphs.blobs[row] for row in group]) for group in groups]
    if not groups:
        return glyphs
    bars = Candidates.judged(whole, recognizer)
    return glyphs.replacing([row for group in groups for row in group], bars, range(len(bars)))


def with_whole_braces(pieces: Candidates, recognizer: Recognizer, x_height: float) -> Candidates:
    """A long one is set from curls and rules, which may not quite meet. Apart, they are read as anything."""
    boxes, is_brace = pieces.boxes / x_height, shapes_of(recognizer).having("brace")
    width, height = (boxes[:, 2:] - boxes[:, :2]).T
    groups: list[list[int]] = []
    is_long = (width > 1.8) & (width > 3 * height) & (height > 0.35) & (height < _DEEPEST)
    for seed in np.flatnonzero(is_long).tolist():
        if len(group := _abutting(boxes, seed, [row for own in groups for row in own])) > 1:
            groups.append(group)
    if not groups:
        return pieces
    whole = Candidates.judged([join([pieces.blobs[row] for row in group]) for group in groups], recognizer)
    braces = np.flatnonzero(is_brace[whole.classes] & (whole.junk < 0.5)).tolist()
    return pieces.replacing([row for brace in braces for row in groups[brace]], whole, braces)


def _abutting(boxes: np.ndarray, seed: int, taken: list[int]) -> list[int]:
    """The low pieces that go on from both its ends, and itself."""
    left, top, right, bottom = boxes[seed]
    is_level = (
        (boxes[:, 1] < bottom)
        & (boxes[:, 3] > top)
        & (boxes[:, 1] > bottom - _DEEPEST)
        & (boxes[:, 3] < top + _DEEPEST)
    )
    level = np.setdiff1d(np.flatnonzero(is_level), taken)
    group = [seed] if seed in level else []
    while group and len(found := level[(boxes[level, 0] < right + 0.2) & (boxes[level, 2] > left - 0.2)]) > len(group):
        group, left, right = found.tolist(), boxes[found, 0].min(), boxes[found, 2].max()
    return group


def _bridged(pieces: list[Blob]) -> Blob:
    """With its gaps inked, so that it looks like any other bar."""
    whole = join(pieces)
    ink = whole.bitmap.view(np.uint8)
    for one, other in pairwise(pieces):
        ends = [
            (b.left - whole.left + b.bitmap.shape[1] // 2, b.top - whole.top + len(b.bitmap) // 2) for b in (one, other)
        ]
        cv2.line(ink, ends[0], ends[1], [1], max(1, round(one.bitmap.sum(axis=0).mean()) - 1))
    return whole

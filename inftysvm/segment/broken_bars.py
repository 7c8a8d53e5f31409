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
    for brace in np.flatnonzero(shapes.having("brace")[glyphs.classes] & (glyphs.junk < 0.3)).tolist():
        if len(group := _brace_pieces(level / x_height, brace, [row for own in groups for row in own])) > 1:
            groups.append(group)
            whole.append(join([glyphs.blobs[row] for row in group]))
    if not groups:
        return glyphs
    bars = Candidates.judged(whole, recognizer)
    return glyphs.replacing([row for group in groups for row in group], bars, range(len(bars)))


def _brace_pieces(boxes: np.ndarray, brace: int, taken: list[int]) -> list[int]:
    """A long brace is set from curls and rules, which may not quite meet."""
    left, top, right, bottom = boxes[brace]
    level = np.setdiff1d(np.flatnonzero((boxes[:, 1] > top - 0.15) & (boxes[:, 3] < bottom + 0.15)), taken)
    group = [brace] if brace in level and right - left > _LONGEST_STROKE else []
    while group and len(abutting := level[(boxes[level, 0] < right + 0.2) & (boxes[level, 2] > left - 0.2)]) > len(
        group
    ):
        group, left, right = abutting.tolist(), boxes[abutting, 0].min(), boxes[abutting, 2].max()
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

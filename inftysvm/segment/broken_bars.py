"""Makes one glyph of a bar that is in pieces."""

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
    """The rows of the long bars, which are neither joined to a neighbour nor cut; and the other pieces."""
    scene = Scene(pieces.boxes / x_height, shapes_of(recognizer).kinds[pieces.classes])
    rules = np.flatnonzero(scene.flat & (scene.boxes[:, 2] - scene.boxes[:, 0] > _LONGEST_STROKE)).tolist()
    return (rules, pieces.replacing(rules, pieces, [])) if len(rules) < len(pieces) else ([], pieces)


def with_whole_bars(glyphs: Candidates, recognizer: Recognizer, x_height: float, slope: float) -> Candidates:
    shapes = shapes_of(recognizer)
    level = Units.of(glyphs.boxes, glyphs.classes, glyphs.junk, shapes, slope).ink
    groups = find_broken_bars(Scene(level / x_height, shapes.kinds[glyphs.classes]))
    if not groups:
        return glyphs
    bars = Candidates.judged([_bridged([glyphs.blobs[row] for row in group]) for group in groups], recognizer)
    return glyphs.replacing([row for group in groups for row in group], bars, range(len(bars)))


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

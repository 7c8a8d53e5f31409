"""Which way a page's lines run. Their geometry gives the tilt, and the recognizer which of four sides is up."""

from collections.abc import Sequence
from itertools import pairwise

import cv2
import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.document import EngineReading
from inftysvm.imaging.blobs import Blob, Components, part_of
from inftysvm.imaging.measure import MOST_SKEW
from inftysvm.imaging.prepare import Prepared
from inftysvm.ranks import median_of, percentile_of
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import shapes_of

_ASKED, _FIRST_ASKED = 160, 20
_FEWEST_LETTERS, _MANY_LETTERS = 5, 60
_CENTRES, _NEAREST, _FARTHEST = 120, 2.5, 12
"""How many letters look for others on their line, and between what distances, in their own sizes."""
_CLEAR_PEAK = 1.5
# A letter's legibility is a probability.
_LEAST_LEGIBILITY, _PLAIN_LEAD = 0.38, 0.1
_LEAST_GAIN, _STANDARD_ERRORS = 0.05, 2.8
_SURE_WORD, _LEVEL = 0.8, 0.1
"""A confidence, and a slope within `MOST_SKEW`."""


def angle_of(prepared: Prepared, recognizer: Recognizer, reading: EngineReading | None = None) -> float:
    """The degrees by which the input's lines are turned anticlockwise; 0 if `prepare` can cope, or in doubt."""
    components = prepared.components
    letters = letters_among(components)
    if len(letters) < _FEWEST_LETTERS:
        return 0
    if reading and _letters_read_upright(reading) > max(len(letters) / 2, _MANY_LETTERS):
        return 0
    undone = float(np.degrees(np.arctan(prepared.slope))) - prepared.skew
    tilt, clearness = _tilt(components.boxes[letters], -undone)
    if abs(tilt + undone) < MOST_SKEW - 0.5:
        tilt = 0
    if not tilt:
        bitmaps = [blob.bitmap for blob in components.blobs(_spread(letters, _FIRST_ASKED))]
        upright, upside_down = legibility(bitmaps, (0, 180), recognizer).mean(axis=1)
        if upright > max(upside_down, _LEAST_LEGIBILITY) + _PLAIN_LEAD:
            return 0
    bitmaps = [blob.bitmap for blob in components.blobs(_spread(letters, _ASKED))]
    usual = tilt if len(letters) >= _MANY_LETTERS and clearness > _CLEAR_PEAK else 0
    angles = [tilt + quarter for quarter in (0, 90, 180, 270)]
    tried = list({usual, *angles})
    scores = dict(zip(tried, legibility(bitmaps, tried, recognizer), strict=True))
    best = max(angles, key=lambda angle: scores[angle].mean())
    angle = best if _is_better(scores[best], scores[usual]) else usual
    return angle + undone if angle % 90 else angle


def _letters_read_upright(reading: EngineReading) -> int:
    """Those of the sure words that stand to the right of the one before them in their line, and level with it."""
    return sum(
        len(word.text)
        for (before, its_setting), (word, setting) in pairwise(reading.pairs())
        if len(word.text) > 1 and (word.confidence or 0) > _SURE_WORD and its_setting.line == setting.line >= 0
        if abs(word.box.bottom - before.box.bottom) < _LEVEL * (word.box.right - before.box.right)
    )


def letters_among(components: Components) -> np.ndarray:
    """The components that could be letters of the page's main size, whichever way they lie."""
    sizes = components.boxes[:, 2:] - components.boxes[:, :2]
    long, density = sizes.max(axis=1), components.areas / sizes.prod(axis=1)
    rows = np.flatnonzero((density > 0.1) & (density < 0.7) & (long >= 8) & (long < 4 * sizes.min(axis=1)))
    if not len(rows):
        return rows
    ordered = np.sort(long[rows])
    weight = np.cumsum(np.minimum(ordered, 3 * percentile_of(ordered, 75)))
    usual = ordered[np.searchsorted(weight, weight[-1] / 2)]
    return rows[(long[rows] > 0.55 * usual) & (long[rows] < 1.8 * usual)]


def legibility(bitmaps: Sequence[np.ndarray], angles: Sequence[float], recognizer: Recognizer) -> np.ndarray:
    """For each angle, the probability that each bitmap, turned clockwise, is the letter or digit that it seems."""
    judged = Candidates.judged([Blob(0, 0, _turned(own, angle)) for angle in angles for own in bitmaps], recognizer)
    shapes = shapes_of(recognizer)
    usual = shapes.latin | shapes.digit
    # Signs look much the same from any side, and a turned letter often passes for a rare one.
    worth = np.where(usual & ~shapes.accented, 1, np.where(shapes.anchor, 0.6, 0.4))
    return (np.exp(judged.sureness / 2) * (1 - judged.junk) * worth[judged.classes]).reshape(len(angles), -1)


def _is_better(one: np.ndarray, other: np.ndarray) -> bool:
    """Whether letters are more legible one way than another, beyond chance."""
    gains = one - other
    error = max(float(gains.std()), 0.3) / np.sqrt(len(gains))
    return bool(one.mean() > _LEAST_LEGIBILITY and gains.mean() > max(_LEAST_GAIN, _STANDARD_ERRORS * error))


def _spread(things: np.ndarray, count: int) -> np.ndarray:
    return things[:: 1 + len(things) // (count + 1)]


def _tilt(boxes: np.ndarray, level: float) -> tuple[float, float]:
    """The direction, to within quarter turns, in which letters have most neighbours; and its lead over `level`."""
    centres = (boxes[:, :2] + boxes[:, 2:]).astype(np.float32) @ np.array([0.5, -0.5j], np.complex64)
    size = median_of((boxes[:, 2:] - boxes[:, :2]).max(axis=1))
    steps = (_spread(centres, _CENTRES)[:, None] - centres[:20_000]).ravel()
    lengths = np.abs(steps)
    steps = steps[(lengths > _NEAREST * size) & (lengths < _FARTHEST * size)]
    counts = np.bincount(np.rint(np.angle(steps, deg=True)).astype(int) % 90, minlength=90)
    counts = np.convolve(np.tile(counts, 3), [1, 2, 3, 2, 1], "same")[90:180]
    best = int(counts.argmax())
    return (best + 45) % 90 - 45, counts[best] / max(counts[round(level) % 90], 1)


def _turned(bitmap: np.ndarray, angle: float) -> np.ndarray:
    quarters = round(angle / 90)
    bitmap = np.ascontiguousarray((bitmap, bitmap[::-1].T, bitmap[::-1, ::-1], bitmap.T[::-1])[quarters % 4])
    if angle == 90 * quarters:
        return bitmap
    padded = np.pad(bitmap, max(bitmap.shape) // 2).astype(np.uint8) * 255
    turn = cv2.getRotationMatrix2D((padded.shape[1] / 2, len(padded) / 2), 90 * quarters - angle, 1)
    ink = cv2.warpAffine(padded, turn, padded.shape[::-1]) > 127
    return (part_of(Blob(0, 0, ink), ink) or Blob(0, 0, bitmap)).bitmap

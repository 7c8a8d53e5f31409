"""The straight lines of a page, whether they stand alone or are joined into frames and grids."""

from typing import NamedTuple

import cv2
import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.imaging.blobs import Blob, near_pairs, part_of
from inftysvm.imaging.prepare import Prepared
from inftysvm.regions.boxes import NO_BOXES, around, centred_in, centres, extents, grown, merged, runs, within
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import shapes_of

# In x-heights.
_SHORTEST_ACROSS, _SHORTEST_DOWN, _THICKEST = 2.8, 2.45, 0.5
_MOST_OUTLINES, _MOST_STUCK = 60, 200
_FEWEST_TICKS, _MANY_TICKS = 4, 15


class Rules(NamedTuple):
    """Level boxes."""

    across: np.ndarray
    down: np.ndarray
    frames: np.ndarray
    """Pieces of ink that are several rules and next to nothing else."""
    axes: np.ndarray
    """Pieces of ink with a row of ticks."""

    @property
    def strokes(self) -> np.ndarray:
        return np.vstack([self.across, self.down, self.frames])


def find_rules(prepared: Prepared, x_height: float, initials: np.ndarray) -> tuple[Rules, list[Blob]]:
    """The rules, and the ink that sticks to frames, such as an exponent that touches the line over its cell.

    The stems of `initials` are as long and straight as any.
    """
    components = prepared.components
    boxes, areas = components.boxes.astype(float), components.areas / x_height**2
    width, height = extents(boxes) / x_height
    flat = (width > _SHORTEST_ACROSS) & (height < _THICKEST + 0.015 * width) & (areas < _THICKEST * width)
    upright = (height > _SHORTEST_DOWN) & (width < 0.22 + 0.02 * height) & (areas < _THICKEST * height)
    across, down, frames, axes = [boxes[flat]], [boxes[upright]], [NO_BOXES], [NO_BOXES]
    stuck: list[Blob] = []
    # A long axis is nearly as flat as a rule, ticks and all.
    is_open = (np.minimum(width, height) > _THICKEST) | ~(flat | upright)
    for initial in initials:
        is_open &= ~within(boxes, grown(initial, x_height, x_height))
    outlines = np.flatnonzero(is_open & (np.maximum(width, height) > 7) & (areas < 0.35 * width * height))
    outlines = outlines[np.argsort(-(width * height)[outlines], kind="stable")][:_MOST_OUTLINES]
    for index in outlines.tolist():
        (blob,) = components.blobs(np.array([index]))
        own_across, own_down, rest, straightness = _straight_parts(blob.bitmap, x_height)
        if _has_ticks(rest, x_height) or _has_ticks(rest[:, [1, 0, 3, 2]], x_height):
            axes.append(boxes[[index]])
        elif _is_square_bracket(blob.bitmap, x_height):
            continue
        if straightness > 0.8 and not (flat[index] or upright[index]):
            sides = extents(rest) / x_height
            at_edges = np.abs(rest - [0, 0, *blob.bitmap.shape[::-1]]) < _THICKEST * x_height
            is_rounded_corner = at_edges[:, ::2].any(axis=1) & at_edges[:, 1::2].any(axis=1)
            rest = grown(rest[((sides > 0.4) & (sides < 2.5)).all(axis=0) & ~is_rounded_corner], *[_step(x_height)] * 2)
            corner = np.tile(boxes[index, :2], 2)
            across.append(own_across + corner)
            down.append(own_down + corner)
            frames.append(boxes[[index]])
            stuck += filter(None, (_cut_free(blob, box, x_height) for box in rest[:_MOST_STUCK].tolist()))
    level = [levelled(np.vstack(own), prepared.slope) for own in (across, down, frames, axes)]
    return Rules(_joined(level[0], 0, x_height), _joined(level[1], 1, x_height), *level[2:]), stuck


def _is_square_bracket(bitmap: np.ndarray, x_height: float) -> bool:
    arm = max(1, round(_THICKEST * x_height / 2))
    return bitmap.shape[1] < 1.5 * x_height and all(end.any(axis=0).all() for end in (bitmap[:arm], bitmap[-arm:]))


def levelled(boxes: np.ndarray, slope: float) -> np.ndarray:
    boxes = boxes.astype(float).reshape(-1, 4)
    boxes[:, 1::2] -= slope * centres(boxes)[:, :1]
    return boxes


def _straight_parts(bitmap: np.ndarray, x_height: float) -> tuple[np.ndarray, np.ndarray, np.ndarray, float]:
    """The level and the upright lines in a piece of ink, the boxes of its other parts, and the lines' share."""
    step = _step(x_height)
    padded = np.pad(bitmap, [(0, -side % step) for side in bitmap.shape]).view(np.uint8) * np.uint8(255)
    small = (cv2.resize(padded, None, fx=1 / step, fy=1 / step, interpolation=cv2.INTER_AREA) > 0).view(np.uint8)
    length = max(3, int(2 * x_height / step)) | 1
    found, straight = [], np.zeros_like(small)
    for axis, shape in enumerate([(1, length), (length, 1)]):
        lines = cv2.morphologyEx(small, cv2.MORPH_OPEN, np.ones(shape, np.uint8), borderValue=[0])
        stats = cv2.connectedComponentsWithStats(lines)[2][1:]
        thin = stats[:, 4] / stats[:, 2 + axis] * step < _THICKEST * x_height + 2 * step
        found.append(np.hstack([stats[thin, :2], stats[thin, :2] + stats[thin, 2:4]]).astype(float) * step)
        straight[lines > 0] = 1
    rest = cv2.connectedComponentsWithStats((small > straight).view(np.uint8))[2][1:, :4] * step
    rest = np.hstack([rest[:, :2], rest[:, :2] + rest[:, 2:]])
    return found[0], found[1], rest, cv2.countNonZero(straight) / max(1, cv2.countNonZero(small))


def _step(x_height: float) -> int:
    return max(1, int(x_height / 6))


def _has_ticks(parts: np.ndarray, x_height: float) -> bool:
    """Whether short upright strokes stand in a row, at equal distances or, as on a logarithmic scale, in numbers."""
    width, height = extents(parts)
    ticks = parts[(width <= 2 * _step(x_height) + 1) & (height >= 0.3 * x_height) & (height >= width)]
    for row in runs(ticks[:, 1], ticks[:, 3]) if len(ticks) >= _FEWEST_TICKS else ():
        gaps = np.diff(np.sort(ticks[row, 0]))
        even = (np.abs(np.diff(gaps)) < 0.4 * x_height) & (gaps[1:] > x_height)
        is_level = extents(around(ticks[row]))[1] < 2 * x_height
        if is_level and (even.sum() > max(_FEWEST_TICKS - 3, len(even) / 2) or len(row) >= _MANY_TICKS):
            return True
    return False


def _cut_free(frame: Blob, box: list[int], x_height: float) -> Blob | None:
    left, top, right, bottom = (max(edge, 0) for edge in box)
    ink, beyond = frame.bitmap[top:bottom, left:right], round(x_height / 2)
    rows = frame.bitmap[top:bottom, max(left - beyond, 0) : right + beyond].mean(axis=1) < 0.8
    columns = frame.bitmap[max(top - beyond, 0) : bottom + beyond, left:right].mean(axis=0) < 0.8
    return part_of(Blob(frame.left + left, frame.top + top, ink), rows[:, None] & columns)


def with_stuck(glyphs: Candidates, stuck: list[Blob], recognizer: Recognizer) -> Candidates:
    """With those of the blobs that are clear letters or digits, and aren't among the glyphs yet."""
    if not stuck:
        return glyphs
    freed = Candidates.judged(stuck, recognizer)
    clear = np.flatnonzero((freed.junk < 0.7) & shapes_of(recognizer).anchor[freed.classes]).tolist()
    return glyphs.replacing([], freed, [row for row in clear if not centred_in(glyphs.boxes, freed.boxes[row]).any()])


def _joined(rules: np.ndarray, axis: int, x_height: float) -> np.ndarray:
    """The pieces of a broken rule become one, and so do the two of a double one."""
    if not len(rules):
        return rules
    reach = (0.55 * x_height, 0.25 * x_height) if axis == 0 else (0.7 * x_height, 0.5 * x_height)
    return merged(rules, *near_pairs(rules, *reach))[0]

"""Sets aside the ink that is not text: specks, pictures, diagrams, frames and scanner edges."""

import cv2
import numpy as np

from inftysvm.bars.scene import near
from inftysvm.classify.recognizer import Recognizer
from inftysvm.document import Box
from inftysvm.errors import LimitError
from inftysvm.imaging.blobs import Components
from inftysvm.imaging.prepare import Prepared
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.extensible import find_extensible, with_known_signs
from inftysvm.segment.initials import find_initials
from inftysvm.segment.shapes import shapes_of
from inftysvm.segment.touching_bars import split_off_bars
from inftysvm.segment.touching_marks import with_marks_freed
from inftysvm.segment.units import Units

MOST_GLYPHS = 100_000
_SPECK, _FINEST_DOT = 0.1, 0.06
"""In x-heights, the side of the largest square of ink that is less than the dot of a subscript i, and of any i."""
_FAR_SMALLER, _LONE_FORMULA = 0.65, 100
_CELL, _CROWDED = 4, 45
"""Text has up to about 25 pieces in a square of 4 x-heights; a halftone has many more."""


def text_pieces(
    components: Components, recognizer: Recognizer, x_height: float
) -> tuple[Candidates, np.ndarray, float]:
    """The components that may be text, judged; the boxes of the figures; and a better x-height."""
    boxes, areas = components.boxes, components.areas
    width, height = (boxes[:, 2:] - boxes[:, :2]).T / x_height
    wanted = areas > (_SPECK * x_height) ** 2
    wanted[_finest_dots(components, wanted, x_height)] = True
    solid = (np.minimum(width, height) > 10) & (areas > 0.3 * width * height * x_height**2)
    pictures = np.vstack([_halftones(boxes[wanted], x_height, components.shape), _outermost(boxes[solid])])
    for left, top, right, bottom in pictures:
        wanted &= (boxes[:, 0] < left) | (boxes[:, 1] < top) | (boxes[:, 2] > right) | (boxes[:, 3] > bottom)
    signs, sprawling = find_extensible(components, x_height), wanted & (np.minimum(width, height) > 12)
    sprawling[list(signs)] = False
    indices = np.flatnonzero(wanted & ~sprawling)
    if _is_noise(components, indices, recognizer):
        return (
            Candidates.judged([], recognizer),
            np.array([[*boxes[:, :2].min(axis=0), *boxes[:, 2:].max(axis=0)]]),
            x_height,
        )
    if len(indices) > MOST_GLYPHS:
        raise LimitError(f"the page has {len(indices):,} pieces of text; the limit is {MOST_GLYPHS:,}")
    pieces = Candidates.of_page(components, indices, x_height, recognizer)
    rough, x_height = x_height, _x_height_of(pieces, recognizer, x_height)
    # Beside the big operators of a lone formula, its dots and thin bars have passed for specks.
    if x_height < _FAR_SMALLER * rough and len(indices) < _LONE_FORMULA:
        return text_pieces(components, recognizer, x_height)
    signs = {int(indices.searchsorted(index)): char for index, char in signs.items() if wanted[index]}
    pieces = _freed_from_bars(with_known_signs(pieces, signs, recognizer), recognizer, x_height)
    pieces = with_marks_freed(pieces, recognizer, x_height)
    pieces = pieces.replacing(_hooks(pieces, x_height), pieces, [])
    drawn = _is_drawing(pieces, recognizer, x_height)
    drawn[list(find_initials(pieces, shapes_of(recognizer), x_height))] = False
    figures = np.vstack([pictures, boxes[sprawling], pieces.boxes[drawn]])
    return pieces.replacing(np.flatnonzero(drawn).tolist(), pieces, []), figures, x_height


def _finest_dots(components: Components, wanted: np.ndarray, x_height: float) -> np.ndarray:
    """The specks that stand just over a small, narrow stem, as that of the i or j in a script's script does."""
    specks = np.flatnonzero(~wanted & (components.areas > (_FINEST_DOT * x_height) ** 2))
    width, height = (components.boxes[:, 2:] - components.boxes[:, :2]).T / x_height
    stems = components.boxes[wanted & (height > 0.35) & (height < 0.9) & (width < 0.9 * height)]
    over = np.column_stack([stems[:, 0], stems[:, 1] - 0.3 * x_height, stems[:, 2] + 0.05 * x_height, stems[:, 1] - 1])
    return specks[near(components.boxes[specks], over)[1]]


def find_frames(prepared: Prepared) -> list[Box]:
    """Plain rectangles that may be drawn around a formula, in level pixels. They are figures too."""
    components, x_height = prepared.components, max(prepared.x_height, 1)
    width, height = (components.boxes[:, 2:] - components.boxes[:, :2]).T
    hollow = (components.areas < 0.6 * x_height * (width + height)) & (np.minimum(width, height) > 2 * x_height)
    frames = []
    for left, top, ink in components.blobs(
        np.flatnonzero(hollow & (height < 20 * x_height) & (components.areas > 2 * (width + height) - 8))
    ):
        rim = round(0.3 * x_height + abs(prepared.slope) * ink.shape[1]) + 1
        sides = (
            side.any(axis=0).mean() for own in (ink, ink.T) for side in (own[:rim, rim:-rim], own[-rim:, rim:-rim])
        )
        if min(ink.shape) > 2 * rim and not ink[rim:-rim, rim:-rim].any() and min(sides) > 0.95:
            drop = round(prepared.slope * (left + ink.shape[1] / 2))
            frames.append(Box(left, top - drop, left + ink.shape[1], top + len(ink) - drop))
    return frames


def _x_height_of(pieces: Candidates, recognizer: Recognizer, rough: float) -> float:
    """Knowing the letters matters where there are few, or where all are capitals."""
    clear = (pieces.junk < 0.1) & (pieces.sureness > -0.5)
    units = Units.of(pieces.boxes[clear], pieces.classes[clear], pieces.junk[clear], shapes_of(recognizer))
    return float(np.clip(units.body_size(rough), rough / 2, rough * 2)) if units.telling.any() else rough


def _freed_from_bars(pieces: Candidates, recognizer: Recognizer, x_height: float) -> Candidates:
    width, height = (pieces.boxes[:, 2:] - pieces.boxes[:, :2]).T / x_height
    shapes = shapes_of(recognizer)
    radical = shapes.chars("√")[pieces.classes]
    doubtful = (pieces.junk > 0.3) | ~shapes.long[pieces.classes] | radical
    wide = (width > 1.3 * height) | (pieces.junk > 0.5)
    split = {}
    for row in np.flatnonzero((width > 2.6) & (height > 0.6) & (height < 9) & wide & doubtful).tolist():
        bars, rest = split_off_bars(pieces.blobs[row], x_height)
        # A radical that touches nothing stays whole.
        if len(bars) + len(rest) > 2 * (radical[row] and pieces.junk[row] < 0.5):
            split[row] = bars + rest
    if not split:
        return pieces
    freed = Candidates.judged([blob for blobs in split.values() for blob in blobs], recognizer)
    return pieces.replacing(list(split), freed, range(len(freed)))


def _outermost(boxes: np.ndarray) -> np.ndarray:
    sizes = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
    return boxes[np.argsort(-sizes)[:200]]


def _halftones(boxes: np.ndarray, x_height: float, shape: tuple[int, ...]) -> np.ndarray:
    cell = max(8, round(_CELL * x_height))
    counts = np.zeros((shape[0] // cell + 1, shape[1] // cell + 1), np.int32)
    np.add.at(counts, (boxes[:, 1] // cell, boxes[:, 0] // cell), 1)
    crowded = cv2.morphologyEx((counts > _CROWDED).astype(np.uint8), cv2.MORPH_CLOSE, np.ones((5, 5), np.uint8))
    regions = cv2.connectedComponentsWithStats(crowded)[2][1:]
    regions = regions[regions[:, 4] >= 4]
    corners = np.hstack([regions[:, :2] - 0.7, regions[:, :2] + regions[:, 2:4] + 0.7])
    return _outermost((corners * cell).astype(int))


def _is_noise(components: Components, indices: np.ndarray, recognizer: Recognizer) -> bool:
    """Whether a crowded page has next to no clear letters, judging by a sample."""
    if len(indices) < 5000:
        return False
    sample = Candidates.judged(components.blobs(indices[:: len(indices) // 400]), recognizer)
    clear = (sample.junk < 0.05) & (sample.sureness > -0.7)
    return bool((clear & shapes_of(recognizer).anchor[sample.classes]).mean() < 0.03)


def _is_drawing(pieces: Candidates, recognizer: Recognizer, x_height: float) -> np.ndarray:
    """Outsize pieces that are none of the things that text has in any size."""
    shapes, classes = shapes_of(recognizer), pieces.classes
    clear = (pieces.junk < 0.5) & (pieces.sureness > -1)
    width, height = (pieces.boxes[:, 2:] - pieces.boxes[:, :2]).T / x_height
    outsize, (density, signs) = (height > 3.6) | (width > 4), np.zeros((2, len(pieces)))
    density[outsize] = [pieces.blobs[row].bitmap.mean() for row in np.flatnonzero(outsize)]
    stretched = shapes.stretchy[classes] & (pieces.junk < 0.9) & ((width < 0.6 * height) | (clear & (height < 7)))
    stretched |= shapes.chars("√")[classes] & clear
    # Old integrals and radicals are as wide as they are high, and often lack a piece. Size aside, ∫ is an f.
    signs[outsize] = np.exp(pieces.opinion_of(np.flatnonzero(outsize)).evidence[:, shapes.chars("∫∮√✓/fJ")]).sum(axis=1)
    stretched |= (signs > 0.3) & (height < 8) & (width < 1.3 * height)
    headline = (density > 0.18) & (height < 12) & (width < 6 * height) & ~(shapes.dot | shapes.chars("■"))[classes]
    flat = (height < 2.7) & ((density > 0.2) | (clear & shapes.long[classes]))
    flat |= shapes.chars("∼ˆ")[classes] & (height < 0.9) & (width < 8)  # The widest accents pass for junk.
    return outsize & ~(stretched | headline | flat)


def _hooks(pieces: Candidates, x_height: float) -> list[int]:
    """The lines along the blocks of pseudo-code end in a longer foot than a ⌊ has. An L has a letter just after it."""
    width, height = (pieces.boxes[:, 2:] - pieces.boxes[:, :2]).T / x_height
    found, stroke = (height > 2.3) & (width > 0.95) & (width < 1.8) & (height > 1.9 * width), round(0.25 * x_height)
    for row in np.flatnonzero(found).tolist():
        ink, reach = pieces.blobs[row].bitmap, pieces.boxes[[row]] + np.array([0, 0, 0.5 * x_height, 0])
        is_hook = not ink[:-stroke, stroke:].any() and ink[-stroke:].any(axis=0).all()
        found[row] = is_hook and len(near(pieces.boxes, reach)[1]) == 1
    return np.flatnonzero(found).tolist()

"""Print on a dark ground, which a threshold would take for one blot: a title's band, a shaded cell, a watermark."""

import cv2
import numpy as np

from inftysvm.imaging.blobs import Blob, Components, boxes_of
from inftysvm.imaging.measure import in_rows
from inftysvm.imaging.threshold import histogram
from inftysvm.ranks import median_of, percentile_of

_MOST_GROUNDS = 200
_LEAST_SIDE = 14
_SAME_TONE = 10
_WIDEST_STROKE = 11
_LEAST_OVERPRINT = 60
"""Grey levels between a ground and the print on it."""
_THICK, _SOLID, _BAND = 0.12, 0.3, 0.6
"""Shares of its box that ink fills."""
_BROAD = 0.4
"""In x-heights: more than a bold stem."""
_FEWEST_SURROUNDED = 10
_FAINTEST, _TINT = 20, 0.75
"""Grey levels under the paper; and the share of its box that a shaded cell fills, and a letter doesn't."""
_LOWEST_MARK, _SMALLEST_MARK = 4.0, 15
"""Of a watermark, in x-heights and their squares. Smaller pale letters are a heading."""
_RIM = np.ones((3, 3), np.uint8)


def without_grounds(gray: np.ndarray, components: Components, x_height: float) -> np.ndarray:
    """The page with dark print on white where those grounds were. It is `gray` itself if there are none."""
    sizes, areas = components.boxes[:, 2:] - components.boxes[:, :2], components.areas
    large = np.flatnonzero((sizes.min(axis=1) >= _LEAST_SIDE) & (areas > min(4 * x_height**2, gray.size / 200)))
    large = large[np.argsort(-areas[large])[:_MOST_GROUNDS]]
    result, marks, tones = gray, set(), []
    for blob in (part for whole in components.blobs(large) for part in _thick_parts(whole, x_height)):
        step = 1 + max(blob.bitmap.shape) // 1000
        values = _under(gray, blob)[::step, ::step][blob.bitmap[::step, ::step]]
        darkest, tone = np.percentile(values, [1, 50]).tolist() if len(values) else (0, 0)
        density, is_flat = (
            blob.bitmap.mean(),
            2 * (np.abs(values - tone) <= _SAME_TONE).sum() > len(values),
        )
        is_overprinted = is_flat and tone - darkest > _LEAST_OVERPRINT
        is_overprinted = is_overprinted and _is_broad(blob.bitmap[::step, ::step], x_height / step)
        letters = _light_letters(blob.bitmap) if density > _SOLID else None
        if _surrounds(blob, components):
            return _page_alone(gray, blob)
        if is_overprinted or letters is not None:
            result = result.copy() if result is gray else result
            _clear(_under(result, blob), blob.bitmap, tone if is_overprinted else 0, letters)
            marks |= {tone} if is_overprinted and density < _BAND else set()
        elif is_flat:
            tones.append((blob, tone))
    # Those of a watermark's letters that lie on blank paper.
    for blob, tone in tones:
        if any(abs(tone - other) <= _SAME_TONE for other in marks):
            _clear(_under(result, blob), blob.bitmap, tone, None)
    return result


def without_watermark(gray: np.ndarray, level: float, x_height: float) -> np.ndarray:
    """Of one flat tone that is too pale for `level`. Its thinner strokes would later pass for pale or faded print."""
    step = max(1, int(x_height / 4))
    small = np.ascontiguousarray(gray[::step, ::step])
    counts = histogram(small)
    first, paper = int(level) + 1, int(counts.argmax())
    if first >= paper - _FAINTEST or counts[paper] < small.size / 2:  # The tones of a scan's paper are no mark.
        return gray
    counts = counts[first : paper - _FAINTEST]
    if counts.max() < max(_SMALLEST_MARK * (x_height / step) ** 2, 10 * median_of(counts)):
        return gray
    tone = first + int(counts.argmax())
    # Closing fills in the print that crosses it, and opening drops the grey rims of other print.
    marked = cv2.morphologyEx(cv2.inRange(small, tone - 2, tone + 2), cv2.MORPH_OPEN, np.ones((2, 2), np.uint8))
    marked = cv2.morphologyEx(marked, cv2.MORPH_CLOSE, _RIM, iterations=2)
    width, height, areas = cv2.connectedComponentsWithStats(marked)[2][1:, 2:].T
    is_letter = (np.minimum(width, height) * step > _LOWEST_MARK * x_height) & (areas < _TINT * width * height)
    if areas[is_letter].sum() <= areas.sum() / 2:
        return gray
    near = cv2.dilate(marked, _RIM, iterations=4)
    left, top, width, height = cv2.boundingRect(near)
    result = gray.copy()
    area = result[step * top : step * (top + height), step * left : step * (left + width)]
    near = near[top : top + height, left : left + width]
    _clear(area, cv2.resize(near, area.shape[::-1], interpolation=cv2.INTER_NEAREST) > 0, tone, None)
    return result


def _thick_parts(blob: Blob, x_height: float) -> list[Blob]:
    """A table's dark head is one piece with its rules."""
    if (
        np.count_nonzero(blob.bitmap)
        > (_SOLID if min(blob.bitmap.shape) > 12 * x_height else _THICK) * blob.bitmap.size
    ):
        return [blob]
    step = max(1, int(x_height / 6))
    small = np.ascontiguousarray(blob.bitmap[::step, ::step]).view(np.uint8)
    thick = cv2.morphologyEx(small, cv2.MORPH_OPEN, np.ones((3, 3), np.uint8))
    thick = cv2.morphologyEx(thick, cv2.MORPH_CLOSE, np.ones((13, 13), np.uint8))
    parts = [
        Blob(
            blob.left + left, blob.top + top, np.ascontiguousarray(blob.bitmap[top : top + height, left : left + width])
        )
        for left, top, width, height in (step * cv2.connectedComponentsWithStats(thick)[2][1:, :4]).tolist()
        if min(width, height) > max(1.5 * x_height, _LEAST_SIDE)
    ]
    return [part for part in parts if np.count_nonzero(part.bitmap) > _THICK * part.bitmap.size]


def _is_broad(bitmap: np.ndarray, x_height: float) -> bool:
    """Coloured letters that an underline ties together, and to a black one, are no ground."""
    side = max(2, round(_BROAD * x_height))
    cores = cv2.erode(np.ascontiguousarray(bitmap).view(np.uint8), np.ones((side, side), np.uint8), borderValue=[0])
    return bool(50 * cv2.countNonZero(cores) > np.count_nonzero(bitmap))


def _under(gray: np.ndarray, blob: Blob) -> np.ndarray:
    return gray[blob.top : blob.top + blob.bitmap.shape[0], blob.left : blob.left + blob.bitmap.shape[1]]


def _clear(area: np.ndarray, ground: np.ndarray, tone: float, letters: np.ndarray | None) -> None:
    """Whiten a ground in place. What is darker than `tone` stays, and its light letters become dark."""
    before, ground = area.copy(), cv2.dilate(ground.view(np.uint8), _RIM, iterations=2).view(bool)
    if tone:  # Letters that only touch the ground are one piece with it, but their own paper is white.
        paper = cv2.morphologyEx(before, cv2.MORPH_CLOSE, np.ones((_WIDEST_STROKE,) * 2, np.uint8))
        area[ground] = cv2.divide(before, np.maximum(paper, int(tone)), scale=255)[ground]
        area[ground & (cv2.erode(before, _RIM) >= tone - _SAME_TONE)] = 255  # Its tips are as thin as strokes.
    else:
        area[ground] = 255
    if letters is not None:
        near = cv2.dilate(letters.view(np.uint8), _RIM, iterations=2).view(bool)
        dark, light = median_of(before[ground]), percentile_of(before[letters], 90)
        area[near] = (255 * (light - before[near]) / max(light - dark, 1)).clip(0, 255)
        rim = near & ~cv2.dilate(letters.view(np.uint8), _RIM).view(bool)
        area[rim] = np.maximum(area[rim], 200)


def _light_letters(ground: np.ndarray) -> np.ndarray | None:
    """The holes in a ground, if they are rows of letters."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(np.pad(~ground, 1, constant_values=True).view(np.uint8))
    # The first label is the ground, and the second what lies around it.
    boxes = np.hstack([stats[2:, :2], stats[2:, :2] + stats[2:, 2:4]])
    letters = in_rows(boxes, stats[2:, 4])
    if not letters.any():
        return None
    heights = boxes[:, 3] - boxes[:, 1]
    is_print = np.concatenate([[False, False], heights < 4 * median_of(heights[letters])])
    holes = is_print.take(labels[1:-1, 1:-1].astype(np.int32, copy=False))
    # The counters of heavy letters that touch are in a row too, but have no band around them.
    around = [
        (ground | holes)[max(top - 3, 0) : bottom + 1, left:right].all() for left, top, right, bottom in boxes[letters]
    ]
    return holes if np.mean(around) > 0.7 and holes.sum() < ground.sum() else None


def _surrounds(blob: Blob, components: Components) -> bool:
    """Whether it is the table or the scanner's bed that the page lies on."""
    within = ((components.boxes - boxes_of([blob])) * [1, 1, -1, -1] >= 0).all(axis=1)
    height, width = blob.bitmap.shape
    is_hollow = not blob.bitmap[height // 3 : -height // 3, width // 3 : -width // 3].any()
    return bool(
        is_hollow
        and within.sum() > max(_FEWEST_SURROUNDED, 0.9 * len(within))
        and blob.bitmap.size > 0.8 * np.prod(components.shape)
    )


def _page_alone(gray: np.ndarray, surround: Blob) -> np.ndarray:
    """With the page's own white in place of all that lies around it."""
    free = ~cv2.dilate(surround.bitmap.view(np.uint8), _RIM, iterations=3).view(bool)
    _, labels = cv2.connectedComponents(free.view(np.uint8), connectivity=4)
    height, width = labels.shape
    middle = labels[height // 3 : -height // 3, width // 3 : -width // 3]
    on_page = labels == np.bincount(middle.ravel()).argmax()
    result = np.full_like(gray, median_of(_under(gray, surround)[on_page]))
    _under(result, surround)[on_page] = _under(gray, surround)[on_page]
    return result

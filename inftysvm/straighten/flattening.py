"""A photographed page's perspective and curl, from the run of its lines and the lean of its stems."""

from typing import NamedTuple

import numpy as np

from inftysvm.imaging.blobs import near_pairs
from inftysvm.imaging.measure import letter_like
from inftysvm.imaging.prepare import Prepared
from inftysvm.imaging.runs import connected
from inftysvm.straighten.warp import Bend, projected

_FEWEST_IN_LINE, _FEWEST_FEET, _MOST_FEET = 8, 60, 1000
_ON_THE_LINE = 0.12
"""In x-heights."""
_LEAST_ON_THE_LINE = 0.6
_LEAST_FAN_OF_LINES, _LEAST_FAN_OF_STEMS = 0.035, 0.1
"""By how much their slopes must differ over the page. Following the baselines copes with less."""
_STIFFNESS = 0.003
_STEMS = 160
_LEANS = np.linspace(-0.5, 0.5, 41)
_MOST_LEAN = 0.13
"""In the middle of the page. More is italic type."""


class Flattening(NamedTuple):
    matrix: np.ndarray
    angle: float
    bend: Bend


class _Feet(NamedTuple):
    points: np.ndarray
    """The middle of each letter's lower edge."""
    lines: np.ndarray
    """Numbered from 0."""


def flattening_of(prepared: Prepared, is_photo: bool) -> Flattening | None:
    """None for a page that is flat enough, or whose lines are too few to tell."""
    components = prepared.components
    letters = letter_like(components)
    heights = np.diff(components.boxes[letters, 1::2])[:, 0] / max(prepared.x_height, 1)
    letters = letters[(heights > 0.6) & (heights < 2.5)]
    feet = _feet(components.boxes[letters], prepared.x_height)
    if len(feet.points) < _FEWEST_FEET or np.ptp(feet.points[:, 1]) < 4 * prepared.x_height:
        return None
    bend, share = _fitted(feet, prepared.x_height, _terms(feet))
    slopes = (bend.at(feet.points + np.array([1, 0])) - bend.at(feet.points))[:, 1]
    is_fanned = np.ptp(np.percentile(slopes, [3, 97])) > _LEAST_FAN_OF_LINES
    if share < _LEAST_ON_THE_LINE or not (is_fanned or is_photo):
        return None

    # In units of the text's half width about its middle, a line is y + tilt·x − taper·x·y = constant.
    plane, _ = _fitted(feet, prepared.x_height, [(1, 0), (1, 1)])
    unit, centre = plane.reach[0], plane.centre
    tilt, taper = plane.coefficients[1, 0] / unit, -plane.coefficients[1, 1] / plane.reach[1]
    lean, fan = _stems(prepared, letters, centre[0], unit, tilt)
    if not is_fanned and 2 * abs(fan) < _LEAST_FAN_OF_STEMS:
        return None
    framed = np.array([[1 / unit, 0, -centre[0] / unit], [0, 1 / unit, -centre[1] / unit], [0, 0, 1]])
    # A page can't recede so fast that the far end of its text is less than half as large.
    depth = np.array([taper, fan]) / max(1, 2.5 * (abs(taper) + abs(fan) * plane.reach[1] / unit))
    working = np.linalg.inv(framed) @ np.array([[1, -lean, 0], [tilt, 1, 0], [*depth, 1]]) @ framed
    forward = np.vstack([prepared.forward, [0, 0, 1]])
    scale = float(np.hypot(*forward[0, :2]))
    matrix = np.diag([1 / scale, 1 / scale, 1]) @ working
    flat = feet._replace(points=projected(feet.points, matrix))
    bend, _ = _fitted(flat, prepared.x_height / scale, _terms(feet))
    angle = float(np.degrees(np.arctan(tilt) + np.arctan(prepared.slope))) - prepared.skew
    return Flattening(matrix @ forward, angle, bend)


def _feet(boxes: np.ndarray, x_height: float) -> _Feet:
    """Those of the letters that follow one another closely, in long runs."""
    first, second = near_pairs(boxes, 1.4 * x_height, 0)
    one, other = boxes[first], boxes[second]
    shared = np.minimum(one[:, 3], other[:, 3]) - np.maximum(one[:, 1], other[:, 1])
    level = shared > 0.75 * np.maximum(x_height, np.minimum(one[:, 3] - one[:, 1], other[:, 3] - other[:, 1]) / 1.3)
    _, lines, counts = np.unique(connected(len(boxes), first[level], second[level]), False, True, True)
    long = np.flatnonzero(counts >= _FEWEST_IN_LINE)
    kept = np.isin(lines, long[:: 1 + counts[long].sum() // _MOST_FEET])
    points = np.column_stack([boxes[kept, ::2].mean(axis=1), boxes[kept, 3]])
    return _Feet(points, np.unique(lines[kept], return_inverse=True)[1])


def _terms(feet: _Feet) -> list[tuple[int, int]]:
    """The powers of x and y that there are lines enough to fit."""
    count = feet.lines.max() + 1
    return [
        (across, down)
        for across in range(1, 5)
        for down in range(2 + (count > 12))
        if across + down <= 3 + (count > 3) + (count > 8)
    ]


def _fitted(feet: _Feet, x_height: float, terms: list[tuple[int, int]]) -> tuple[Bend, float]:
    """The bend that brings most feet of each line to one height, and the share that it brings there."""
    low, high = feet.points.min(axis=0), feet.points.max(axis=0)
    centre, reach = (low + high) / 2, np.maximum(high - low, 1) / 2
    x, y = ((feet.points - centre) / reach).T
    order = np.argsort(feet.lines, kind="stable")
    weights, starts = np.ones(len(x)), feet.lines[order].searchsorted(np.arange(feet.lines.max() + 1))

    def centred(values: np.ndarray) -> np.ndarray:
        """Each row less its means over the lines."""
        sums = np.add.reduceat((values * weights).take(order, axis=-1), starts, axis=-1)
        return values - (sums / np.bincount(feet.lines, weights)).take(feet.lines, axis=-1)

    # With a foot's own height among the terms, squeezing the page flat would be the best fit.
    along = centred(x)
    y += along * (np.bincount(feet.lines, along * y) / np.bincount(feet.lines, along**2).clip(1e-9))[
        feet.lines
    ] - centred(y)
    xs, ys = np.vander(x, 5, increasing=True).T, np.vander(y, 3, increasing=True).T
    columns = np.array([feet.points[:, 1], *(xs[across] * ys[down] for across, down in terms)])
    for tolerance in x_height * _ON_THE_LINE * np.array([4, 2, 1, 0.7, 0.7]):
        (heights,), table = np.split(centred(columns), [1])
        weighted, table = table * weights, table.T
        solution = np.linalg.solve(weighted @ table + _STIFFNESS * np.eye(len(terms)), -weighted @ heights)
        misses = heights + table @ solution
        weights = 1 / (1 + (misses / tolerance) ** 2) ** 2 + 1e-6
    coefficients = np.zeros((5, 3))
    coefficients[tuple(zip(*terms, strict=True))] = solution
    return Bend(coefficients, centre, reach), float((np.abs(misses) < _ON_THE_LINE * x_height).mean())


def _stems(prepared: Prepared, letters: np.ndarray, middle: float, unit: float, tilt: float) -> tuple[float, float]:
    """How far upright strokes move right for each step down, in the middle of the text, and more at its right edge."""
    blobs = prepared.components.blobs(letters[:: 1 + len(letters) // _STEMS])
    profiles = np.array([_sharpness(blob.bitmap) for blob in blobs])
    places = (np.array([blob.left for blob in blobs]) - middle) / unit
    leans, fans = np.meshgrid(tilt + np.linspace(-_MOST_LEAN, _MOST_LEAN, 27), np.linspace(-0.3, 0.3, 41))
    columns = np.interp(leans[..., None] + fans[..., None] * places, _LEANS, np.arange(len(_LEANS)))
    best = profiles[np.arange(len(blobs)), np.rint(columns).astype(int)].sum(axis=2).argmax()
    lean, fan = float(leans.flat[best]), float(fans.flat[best])
    return (lean, fan) if abs(lean - tilt) < _MOST_LEAN - 0.005 else (tilt, 0.0)


def _sharpness(bitmap: np.ndarray) -> np.ndarray:
    """For each lean, how well the edges of a letter's strokes line up along it."""
    y, x = np.nonzero(np.diff(bitmap, axis=1, prepend=False, append=False))
    # Whole pixels would favour no lean at all.
    places = x + (y * 0.618 % 1) - _LEANS[:, None] * (y - len(bitmap) / 2) + len(bitmap)
    span = int(places.max()) + 1
    cells = places.astype(int) + span * np.arange(len(_LEANS))[:, None]
    counts = np.bincount(cells.ravel(), minlength=span * len(_LEANS)).reshape(-1, span)
    sharpness = ((counts[:, 1:] + counts[:, :-1]) ** 2).sum(axis=1)
    return sharpness / sharpness.mean()

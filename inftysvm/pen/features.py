"""Groups of strokes to vectors: the pen's path, its directions, the picture that it leaves, and the ink around."""

from collections.abc import Sequence

import numpy as np

from inftysvm.pen.ink import SEGMENTS, Group, Ink

SHAPE_SIZE, SIZE = 574, 902
"""The first features are of the group's own strokes."""
PATH, PATH_POINTS = slice(446, 566), 24
_NEIGHBOURS = 12
_LEAST_SIZE = 0.25
"""Among other ink, a dot is not blown up to a scribble."""


def group_features(ink: Ink, groups: Sequence[Group], alone: np.ndarray | bool = False) -> np.ndarray:
    """A group that is `alone` is seen as if there were no other ink."""
    members = ink.members(groups)
    boxes, counts = ink.boxes_of(members), members.sum(axis=1)
    among = np.asarray(~(members.all(axis=1) | alone))
    centres, sizes = (boxes[:, :2] + boxes[:, 2:]) / 2, boxes[:, 2:] - boxes[:, :2]
    longest = np.maximum(sizes.max(axis=1), np.where(among, _LEAST_SIZE, 1e-4))[:, None].astype(np.float32)
    owners, strokes = np.nonzero(members)
    points = (ink.points[strokes] - centres[owners, None]) / longest[owners, None]
    shape = _shape(points, owners, counts, sizes / longest)
    around = _surroundings(ink, members, boxes, longest)
    return np.hstack([*shape, np.hstack(around) * among[:, None]], dtype=np.float32)


def _shape(points: np.ndarray, owners: np.ndarray, counts: np.ndarray, sizes: np.ndarray) -> list[np.ndarray]:
    starts = np.cumsum(counts) - counts
    # Thin symbols are widened part of the way, which keeps both their detail and their slant.
    widened = points / np.sqrt(np.maximum(sizes, 0.15))[owners, None]
    middles, steps = (widened[:, 1:] + widened[:, :-1]) / 2, np.diff(widened, axis=1)
    directions = _directions(steps)
    headings = steps[..., 0] + 1j * steps[..., 1]
    turns = np.angle(headings[:, 1:] * headings[:, :-1].conj())
    ends = np.broadcast_to(np.eye(2, dtype=np.float32), (len(points), 2, 2))
    maps = [
        4 * _pooled(middles, directions, 5),
        6 * _pooled(middles, directions[..., :4] + directions[..., 4:], 7),
        0.5 * _pooled(widened[:, 1:-1], np.stack([turns, -turns], axis=2).clip(0), 4),
        _pooled(widened[:, [0, -1]], ends, 3),
    ]
    lengths = np.add.reduceat(np.linalg.norm(np.diff(points, axis=1), axis=2).sum(axis=1), starts)
    return [
        *(np.sqrt(np.add.reduceat(own, starts)) for own in maps),
        _path(widened, owners, starts),
        2 * (np.minimum(counts, 5)[:, None] == np.arange(1, 6)),
        np.column_stack([np.log(sizes + 0.05), np.log1p(lengths)]),
    ]


def _directions(steps: np.ndarray) -> np.ndarray:
    """Each step's length, split between the two nearest of eight directions."""
    across, down = np.abs(steps[..., 0]), np.abs(steps[..., 1])
    east, south = steps[..., 0].clip(0), steps[..., 1].clip(0)
    west, north = across - east, down - south
    straight = [east - down, south - across, west - down, north - across]
    slanted = [np.minimum(x, y) * 1.414 for x, y in ((east, south), (west, south), (west, north), (east, north))]
    return np.stack([plane for pair in zip(straight, slanted, strict=True) for plane in pair], axis=-1).clip(0)


def _pooled(places: np.ndarray, weights: np.ndarray, zones: int) -> np.ndarray:
    """(n, points, planes) of weights, blurred into zones × zones over the square from −½ to ½."""
    offsets = places.transpose(2, 0, 1)[:, :, None] * (zones - 1) - (
        np.arange(zones, dtype="f")[:, None] - zones / 2 + 0.5
    )
    across, down = np.exp(-np.minimum(1.6 * offsets**2, 20))
    return ((down[:, :, None] * across[:, None]).reshape(len(places), zones**2, -1) @ weights).reshape(len(places), -1)


def _path(points: np.ndarray, owners: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """Place, heading and whether the pen is up, at even steps along each group's strokes and the jumps between."""
    flat = points.reshape(-1, 2).astype(float)
    along = np.append(0, (np.hypot(*np.diff(flat, axis=0).T) + 1e-5).cumsum())
    first, last = starts * (SEGMENTS + 1), np.append(starts[1:], len(owners)) * (SEGMENTS + 1) - 1
    even = np.linspace(along[first], along[last], PATH_POINTS + 1, axis=1)
    places = np.stack([np.interp(even, along, values) for values in flat.T], axis=2)
    steps = np.diff(places, axis=1)
    lifted = along.searchsorted((even[:, 1:] + even[:, :-1]) / 2) % (SEGMENTS + 1) == 0
    headings = steps / (np.linalg.norm(steps, axis=2, keepdims=True) + 1e-3)
    return np.dstack([places[:, 1:] + places[:, :-1], 0.5 * headings, lifted / 2]).reshape(len(starts), -1)


def _surroundings(ink: Ink, members: np.ndarray, boxes: np.ndarray, longest: np.ndarray) -> list[np.ndarray]:
    """They tell a part of a symbol from a whole one, x from X, and a comma from a bracket."""
    rows, count = np.arange(len(members))[:, None], len(ink)
    centres, sizes = (boxes[:, :2] + boxes[:, 2:]) / 2, boxes[:, 2:] - boxes[:, :2]
    gaps = np.array([ink.gaps[own].min(axis=0) for own in members])
    nearest = np.argsort(np.where(members, np.inf, gaps), axis=1)[:, :_NEIGHBOURS]
    coarse = ink.points[:, ::4]
    directions = _directions(np.diff(coarse, axis=1))
    weights = (directions[..., :4] + directions[..., 4:])[nearest] * ~members[rows, nearest, None, None]
    weights = weights.reshape(len(members), -1, 4)
    places = ((coarse[:, 1:] + coarse[:, :-1]) / 2)[nearest].reshape(len(members), -1, 2) - centres[:, None]
    close, wide = (sizes + 0.5 * longest + 0.3)[:, None], np.array([4.5, 3], "f")
    found = [
        np.sqrt(3 * _pooled(places / close, weights / longest[:, None], 6)),
        np.sqrt(_pooled(places / wide, weights, 6)),
        np.log(sizes + 0.05),
    ]
    first, last = members.argmax(axis=1), count - 1 - members[:, ::-1].argmax(axis=1)
    for other in (first - 2, first - 1, last + 1, last + 2, nearest[:, 0]):
        there, other = (other >= 0) & (other < count), other.clip(0, count - 1)
        offsets = np.column_stack([ink.boxes[other] - boxes, gaps[rows[:, 0], other]])
        found.append(np.column_stack([np.arcsinh(3 * offsets) / 2, np.sqrt(offsets[:, -1]), there]) * there[:, None])
    inner = np.where(members[:, :, None] & members[:, None] & ~np.eye(count, dtype=bool), ink.gaps, np.inf).min(axis=2)
    loosest = np.where(np.isfinite(inner), inner, 0).max(axis=1)
    return [*found, np.column_stack([2 * np.sqrt(loosest), last - first >= members.sum(axis=1), np.ones(len(members))])]

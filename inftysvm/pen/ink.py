"""Strokes on a common scale, and the groups of them that may be one symbol."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from statistics import median
from typing import Any

import numpy as np

from inftysvm.errors import InputError, LimitError

MOST_STROKES = 300
MOST_POINTS = 200_000
SEGMENTS = 32
_LONGEST_RUN, _WIDEST_GAP = 6, 1.6
_LARGEST = 1e15
_WIDEST = 2000
"""In units. Ink that spreads further has a wild point."""

Group = tuple[int, ...]


class Ink:
    """Strokes of evenly spaced points. The top left is 0, and the unit is the size of the median stroke."""

    def __init__(self, points: np.ndarray, numbers: Sequence[int]) -> None:
        """`points` is (strokes, SEGMENTS + 1, 2); `numbers` are the strokes' places in the user's list."""
        points = points - points.min(axis=(0, 1))
        sizes = np.ptp(points, axis=1).max(axis=1)
        # Dots say nothing of the size of the writing.
        unit = median(sizes[sizes >= 0.15 * np.sort(sizes)[len(sizes) * 4 // 5]].tolist()) or points.max() or 1
        self.points = (points / max(unit, points.max() / _WIDEST)).astype(np.float32)
        self.numbers = tuple(numbers)
        self.boxes = np.hstack([self.points.min(axis=1), self.points.max(axis=1)])

    @classmethod
    def of(cls, strokes: Iterable[Any], name: str) -> "Ink":
        """Each stroke is a sequence of points that start with x and y. Those without points are passed over."""
        kept, count = {}, 0
        for number, stroke in enumerate(strokes):
            if len(points := _checked(stroke, f"{name}: stroke {number}")):
                kept[number], count = _resampled(points), count + len(points)
            if len(kept) > MOST_STROKES or count > MOST_POINTS:
                raise LimitError(
                    f"{name}: has more than the limit of {MOST_STROKES} strokes or {MOST_POINTS:,} points; "
                    "give one formula at a time"
                )
        if not kept:
            raise InputError(f"{name}: holds no strokes")
        return cls(np.array(list(kept.values())), list(kept))

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def gaps(self) -> np.ndarray:
        """The least distance between each two strokes."""
        points = self.points[:, ::2, 0] + 1j * self.points[:, ::2, 1]
        return np.array([np.abs(points[:, :, None] - own).min(axis=(1, 2)) for own in points])

    def members(self, groups: Sequence[Group]) -> np.ndarray:
        """(groups, strokes) bools."""
        members = np.zeros((len(groups), len(self)), bool)
        members[[row for row, group in enumerate(groups) for _ in group], np.concatenate(groups)] = True
        return members

    def boxes_of(self, members: np.ndarray) -> np.ndarray:
        own = np.where(members[:, :, None], self.boxes, np.array([np.inf, np.inf, -np.inf, -np.inf], "f"))
        return np.hstack([own[:, :, :2].min(axis=1), own[:, :, 2:].max(axis=1)])

    def proposals(self) -> list[Group]:
        """Runs of near strokes, and short runs with a late stroke: the dot of an i, a crossbar, a lengthened bar."""
        count, gaps, groups = len(self), self.gaps.tolist(), []
        small = (self.boxes[:, 2:] - self.boxes[:, :2]).max(axis=1) < 0.3
        over = (box_gaps(self.boxes, self.boxes)[..., 0] < 0.25) & (self.boxes[:, 3] < self.boxes[:, 1, None])
        reaches = (self.gaps / np.where(small & over, 0.9, 0.2)).tolist()
        near = [sorted((reach, other) for other, reach in enumerate(own) if reach < 1) for own in reaches]
        for first in range(count):
            for end in range(first + 1, min(first + _LONGEST_RUN, count) + 1):
                run = tuple(range(first, end))
                if min(gaps[end - 1][first : end - 1], default=0) > _WIDEST_GAP:
                    break
                late = sorted(pair for stroke in run for pair in near[stroke] if pair[1] > end) if len(run) < 4 else []
                groups += [run, *[(*run, other) for other in dict.fromkeys(other for _, other in late)][:2]]
        return groups


def box_gaps(some: np.ndarray, others: np.ndarray) -> np.ndarray:
    """(some, others, 2): the space across and down between boxes; negative where they overlap."""
    return np.maximum(some[:, None, :2] - others[:, 2:], others[:, :2] - some[:, None, 2:])


def _checked(stroke: Any, name: str) -> np.ndarray:
    try:
        points = np.asarray(stroke, float)
    except (ValueError, TypeError, OverflowError):
        points = np.zeros(1)
    if points.size and (points.ndim != 2 or points.shape[1] < 2):
        raise InputError(f"{name} is not a sequence of points such as (x, y) or (x, y, time)")
    if points.size and not (np.abs(points[:, :2]) < _LARGEST).all():
        raise InputError(f"{name} has a coordinate that is no number, or is absurdly large")
    return points[:, :2] if points.size else np.zeros((0, 2))


def _resampled(points: np.ndarray) -> np.ndarray:
    along = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
    even = np.linspace(0, along[-1], SEGMENTS + 1)
    return np.column_stack([np.interp(even, along, values) for values in points.T])

"""The way between an input's pixels and those of its upright, flat copy. Coordinates are those of pixel corners."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import cv2
import numpy as np
from numpy.polynomial.polynomial import polyval2d

from inftysvm.ranks import median_of

_CORNERS = [0, 1, 2, 1, 0, 3, 2, 3]
_MESH, _BAND = 16, 512
_INVERSION_STEPS = 6
_MOST_GROWTH = 2


class Bend(NamedTuple):
    """How far each point must move down for curled lines to be straight."""

    coefficients: np.ndarray
    """Of a polynomial in x and y, each of which runs from -1 to 1 over the text."""
    centre: np.ndarray
    reach: np.ndarray

    def at(self, points: np.ndarray) -> np.ndarray:
        # Beyond the text a polynomial runs wild.
        x, y = np.moveaxis(((points - self.centre) / self.reach).clip(-1.05, 1.05), -1, 0)
        return polyval2d(x, y, self.coefficients)[..., None] * [0, 1]


@dataclass(frozen=True)
class Warp:
    matrix: np.ndarray
    """A homography from the input; the bend comes after it."""
    size: tuple[int, int]
    """The copy's width and height."""
    input_size: tuple[int, int]
    angle: float
    """The degrees by which the input's lines are turned anticlockwise."""
    bend: Bend | None = None

    @classmethod
    def squaring(cls, size: tuple[int, int], aspect: float = 1) -> "Warp":
        """Stretches pixels that are so much higher than wide."""
        stretch = np.array([max(1, 1 / aspect), max(1, aspect)])
        width, height = np.rint(stretch * size).astype(int).tolist()
        return cls(np.diag([*stretch, 1]), (width, height), size, 0)

    def turned(self, angle: float) -> "Warp":
        cosine, sine = np.cos(np.radians(angle)).round(12), np.sin(np.radians(angle)).round(12)
        return self.then(np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]]), angle)

    def then(self, matrix: np.ndarray, angle: float, bend: Bend | None = None) -> "Warp":
        """This and a further step, framed anew. Far corners that a perspective blows up are cut off."""
        width, height = self.size
        corners = projected(np.array([[0, 0], [width, 0], [0, height], [width, height]], float), matrix)
        middle, most = projected(np.array(self.size) / 2, matrix), _MOST_GROWTH * max(self.size) / 2
        spare = np.abs(bend.at(corners)).max(axis=0) if bend else 0
        low, high = (
            np.maximum(corners.min(axis=0) - spare, middle - most),
            np.minimum(corners.max(axis=0) + spare, middle + most),
        )
        shift = np.array([[1, 0, -low[0]], [0, 1, -low[1]], [0, 0, 1]])
        columns, rows = np.ceil(high - low).astype(int).tolist()
        bend = bend and bend._replace(centre=bend.centre - low)
        return replace(
            self, matrix=shift @ matrix @ self.matrix, size=(columns, rows), angle=self.angle + angle, bend=bend
        )

    @property
    def rotation(self) -> int:
        """The whole quarter turns in `angle`."""
        return round(self.angle / 90) % 4 * 90

    @property
    def is_lossless(self) -> bool:
        return self.bend is None and bool(np.isin(self.matrix[:, :2], (-1, 0, 1)).all())

    def from_input(self, points: np.ndarray) -> np.ndarray:
        points = projected(points, self.matrix)
        return points + self.bend.at(points) if self.bend else points

    def to_input(self, points: np.ndarray) -> np.ndarray:
        curled = points
        for _ in range(_INVERSION_STEPS if self.bend else 0):
            assert self.bend
            curled = points - self.bend.at(curled)
        return projected(curled, np.linalg.inv(self.matrix))

    def boxes_to_input(self, boxes: np.ndarray) -> np.ndarray:
        corners = self.to_input(boxes[:, _CORNERS].reshape(-1, 4, 2).astype(float))
        return np.hstack([corners.min(axis=1), corners.max(axis=1)])

    def boxes_from_input(self, boxes: np.ndarray) -> np.ndarray:
        """The level boxes of the text that these were drawn around, which its slope had made high."""
        corners = boxes.reshape(-1, 2, 2).astype(float)
        centres, sizes = self.from_input(corners.mean(axis=1)), corners[:, 1] - corners[:, 0]
        steps = np.stack([self.to_input(centres + step) - corners.mean(axis=1) for step in np.eye(2)], axis=2)
        spread = np.abs(steps)
        widest = (np.abs(np.linalg.inv(steps)) @ sizes[..., None])[..., 0]
        level = (np.linalg.pinv(spread) @ sizes[..., None])[..., 0].clip(widest.min(axis=1, keepdims=True) / 8, widest)
        return np.hstack([centres - level / 2, centres + level / 2])

    def apply(self, gray: np.ndarray) -> np.ndarray:
        if self.is_lossless:
            return np.ascontiguousarray(np.rot90(gray, -self.rotation // 90))
        (width, height), rim = self.size, median_of(np.concatenate([*gray[[0, -1]], *gray.T[[0, -1]]]))
        result = np.empty((height, width), np.uint8)
        across = (np.arange(-1, width // _MESH + 2) + 0.5) * _MESH
        for top in range(0, height, _BAND):
            band = result[top : top + _BAND]
            down = top + (np.arange(-1, len(band) // _MESH + 2) + 0.5) * _MESH
            mesh = (self.to_input(np.stack(np.meshgrid(across, down), axis=2)) - 0.5).astype(np.float32)
            places = cv2.resize(mesh, None, fx=_MESH, fy=_MESH)[_MESH : _MESH + len(band), _MESH : _MESH + width]
            band[:] = cv2.remap(gray, places, None, cv2.INTER_CUBIC, borderValue=[rim])
        return result


def projected(points: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    """What lies beyond the horizon stays far away."""
    mapped = points @ matrix[:, :2].T + matrix[:, 2]
    return mapped[..., :2] / np.maximum(mapped[..., 2:], 0.05)

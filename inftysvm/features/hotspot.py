"""The 100 hotspot features of Surinta, Schomaker and Wiering."""

from collections.abc import Sequence

import numpy as np

from inftysvm.features.tiles import SIDE, thinned_tiles

_SPOTS = [int((place + 0.5) * SIDE / 5) for place in range(5)]
_NO_INK = 20


def hotspot_features(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """From each of 5×5 spots, by rows, the distance to the thinned ink: east, north, west and south.

    A ray that meets no ink counts as 20 pixels, which is also the unit.
    """
    tiles = thinned_tiles(bitmaps)
    rays = [
        ray
        for y in _SPOTS
        for x in _SPOTS
        for ray in (tiles[:, y, x:], tiles[:, y::-1, x], tiles[:, y, x::-1], tiles[:, y:, x])
    ]
    distances = np.column_stack([np.where(ray.any(axis=1), ray.argmax(axis=1), _NO_INK) for ray in rays])
    return (distances / _NO_INK).astype(np.float32)

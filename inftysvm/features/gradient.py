"""Gradient directions on a normalized tile: stronger than the paper's features, and computed for many at once."""

from collections.abc import Sequence

import cv2
import numpy as np

from inftysvm.features.masks import masks

TILE, ZONES, DIRECTIONS = 32, 8, 8
_SHADES = 10
SIZE = (ZONES * ZONES * DIRECTIONS) + _SHADES * _SHADES + 4
_INNER = TILE - 2
_CHUNK = 128  # small enough to stay in the cache


def gradient_features(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """Eight directions in 8×8 zones, blackness in 10×10 zones, and four terms of the aspect ratio."""
    features = np.empty((len(bitmaps), SIZE), np.float32)
    for start in range(0, len(bitmaps), _CHUNK):
        chunk = bitmaps[start : start + _CHUNK]
        aspect = np.log([bitmap.shape[0] / bitmap.shape[1] for bitmap in chunk])
        tiles = _tiles(chunk, aspect)
        features[start : start + _CHUNK] = np.column_stack(
            [
                np.sqrt(_pooled(_directions(tiles), ZONES).transpose(1, 0, 2).reshape(len(chunk), -1) / 255) * 1.5,
                _pooled(tiles[None], _SHADES)[0] / 400,
                np.clip(aspect, -4, 4),
                2 * np.tanh(2 * (aspect[:, None] - [-0.6, 0, 0.6])),
            ]
        )
    return features


def _tiles(bitmaps: Sequence[np.ndarray], aspect: np.ndarray) -> np.ndarray:
    """Thin glyphs are widened only part of the way, which keeps both their detail and their slant."""
    short = np.maximum(4, 2 * np.rint(_INNER / 2 * np.sqrt(np.sin(np.pi / 2 * np.exp(-np.abs(aspect))))))
    heights, widths = (np.where(side >= 0, _INNER, short).astype(int).tolist() for side in (aspect, -aspect))
    # Sampling at twice the size and halving all tiles at once is much quicker than area resampling of each.
    doubled = np.zeros((len(bitmaps), 2 * TILE, 2 * TILE), np.uint8)
    for tile, bitmap, height, width in zip(doubled, bitmaps, heights, widths, strict=True):
        large = bitmap.shape[0] > 4 * height and bitmap.shape[1] > 4 * width
        tile[TILE - height : TILE + height, TILE - width : TILE + width] = cv2.resize(
            bitmap.view(np.uint8) * 255,
            (2 * width, 2 * height),
            interpolation=cv2.INTER_AREA if large else cv2.INTER_LINEAR,
        )
    halved = cv2.resize(doubled.reshape(-1, 2 * TILE), None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    return halved.reshape(-1, TILE, TILE)


def _directions(tiles: np.ndarray) -> np.ndarray:
    """Each gradient, split between the two nearest of eight directions; saturating byte arithmetic does the rest."""
    # Every tile has a blank rim, but its gradients would still reach the next tile's rim.
    strip = np.pad(tiles, ((0, 0), (0, 1), (0, 0))).reshape(-1, TILE)
    dx, dy = (cv2.Sobel(strip, cv2.CV_16S, x, 1 - x, borderType=cv2.BORDER_CONSTANT) >> 2 for x in (1, 0))
    east, west, south, north = (np.maximum(part, 0).astype(np.uint8) for part in (dx, -dx, dy, -dy))
    across, along = east | west, south | north
    planes = [cv2.subtract(east, along), cv2.subtract(west, along)]
    planes += [cv2.subtract(south, across), cv2.subtract(north, across)]
    planes += [np.minimum(x, y) for x in (east, west) for y in (south, north)]
    return np.stack(planes).reshape(DIRECTIONS, -1, TILE + 1, TILE)[:, :, :TILE]


def _pooled(planes: np.ndarray, zones: int) -> np.ndarray:
    """(planes, glyphs, TILE, TILE) → (planes, glyphs, zones²), each a weighted mean."""
    weights = masks(zones, TILE) * (zones / TILE)
    by_column = planes.astype(np.float32).reshape(-1, TILE) @ weights.T
    return (weights @ by_column.reshape(-1, TILE, zones)).reshape(*planes.shape[:2], -1)

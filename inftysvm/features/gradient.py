"""Gradient directions on a normalized tile: stronger than the paper's features, and computed for many at once."""

from collections.abc import Sequence

import cv2
import numpy as np

from inftysvm.features.masks import masks

TILE, ZONES, DIRECTIONS = 32, 8, 8
_SHADES = 10
_SLOPES = ZONES * ZONES * DIRECTIONS
SIZE = _SLOPES + _SHADES * _SHADES + 4
_INNER = TILE - 2
_CHUNK = 128  # small enough to stay in the cache


def gradient_features(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """Eight directions in 8×8 zones, blackness in 10×10 zones, and four terms of the aspect ratio."""
    features = np.empty((len(bitmaps), SIZE), np.float32)
    for start in range(0, len(bitmaps), _CHUNK):
        chunk = bitmaps[start : start + _CHUNK]
        aspect = np.log([bitmap.shape[0] / bitmap.shape[1] for bitmap in chunk])
        tiles = _tiles(chunk, aspect)
        slopes, shades, proportions = np.split(features[start : start + _CHUNK], [_SLOPES, -4], axis=1)
        np.multiply(np.sqrt(_pooled(_directions(tiles), ZONES) / 255), 1.5, out=slopes)
        np.divide(_pooled(_halved(tiles)[None], _SHADES), 400, out=shades)
        proportions[:, 0], proportions[:, 1:] = aspect.clip(-4, 4), 2 * np.tanh(2 * (aspect[:, None] - [-0.6, 0, 0.6]))
    return features


def _tiles(bitmaps: Sequence[np.ndarray], aspect: np.ndarray) -> np.ndarray:
    """Side by side. Thin glyphs are widened only part of the way, which keeps both their detail and their slant."""
    short = np.maximum(4, 2 * np.rint(_INNER / 2 * np.sqrt(np.sin(np.pi / 2 * np.exp(-np.abs(aspect))))))
    heights, widths = (np.where(side >= 0, _INNER, short).astype(int).tolist() for side in (aspect, -aspect))
    # Sampling at twice the size and halving all tiles at once is much quicker than area resampling of each.
    doubled = np.zeros((len(bitmaps), 2 * TILE, 2 * TILE), np.uint8)
    for tile, bitmap, height, width in zip(doubled, bitmaps, heights, widths, strict=True):
        large = bitmap.shape[0] > 4 * height and bitmap.shape[1] > 4 * width
        cv2.resize(
            np.negative(bitmap.view(np.uint8)),  # As a byte, -1 is 255.
            (2 * width, 2 * height),
            dst=tile[TILE - height : TILE + height, TILE - width : TILE + width],
            interpolation=cv2.INTER_AREA if large else cv2.INTER_LINEAR,
        )
    return _halved(doubled.reshape(-1, 2 * TILE)).reshape(-1, TILE, TILE).swapaxes(0, 1).reshape(TILE, -1)


def _directions(tiles: np.ndarray) -> np.ndarray:
    """Each gradient, split between the two nearest of eight directions, at half the tile's resolution."""
    # The tiles' blank rims let one strip serve for all, and saturating byte arithmetic drops what is negative.
    dx, dy = cv2.spatialGradient(tiles, borderType=cv2.BORDER_REPLICATE)
    across, along = (cv2.convertScaleAbs(slope, alpha=0.25) for slope in (dx, dy))
    east, south = across * (dx > 0), along * (dy > 0)
    west, north = across - east, along - south
    planes = [cv2.subtract(east, along), cv2.subtract(west, along)]
    planes += [cv2.subtract(south, across), cv2.subtract(north, across)]
    planes += [cv2.min(x, y) for x in (east, west) for y in (south, north)]
    return np.array([_halved(plane) for plane in planes])


def _halved(strip: np.ndarray) -> np.ndarray:
    return cv2.resize(strip, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)


def _pooled(planes: np.ndarray, zones: int) -> np.ndarray:
    """(planes, side, glyphs · side) → (glyphs, planes · zones²), each a weighted mean."""
    side = planes.shape[1]
    weights = masks(zones, side) * np.float32(zones / side)
    by_rows = weights @ planes.astype(np.float32)
    pooled = (by_rows.reshape(-1, side) @ np.ascontiguousarray(weights.T)).reshape(len(planes) * zones, -1, zones)
    return pooled.swapaxes(0, 1).reshape(pooled.shape[1], -1)

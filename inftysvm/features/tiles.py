"""The 28×28 tiles of Surinta, Schomaker and Wiering, and their two feature sets that are plain pixels."""

from collections.abc import Sequence

import cv2
import numpy as np

from inftysvm.errors import EngineError

SIDE = 28
_BLOCKS = 9


def grey_features(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """The 784 pixels of the tile by rows, from 0 to 1 for ink."""
    return _grey_tiles(bitmaps).reshape(-1, SIDE * SIDE) / np.float32(255)


def block_features(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """The share of ink in each of 9×9 blocks of the black-and-white tile, by rows."""
    features = np.empty((len(bitmaps), _BLOCKS * _BLOCKS), np.float32)
    for row, tile in zip(features, _inked_tiles(bitmaps), strict=True):
        row[:] = cv2.resize(tile.astype(np.float32), (_BLOCKS, _BLOCKS), interpolation=cv2.INTER_AREA).ravel()
    return features


def thinned_tiles(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """(glyphs, SIDE, SIDE) bools, with strokes one pixel wide."""
    try:
        from skimage.morphology import skeletonize
    except ImportError as error:
        raise EngineError("the angular and hotspot features need the `train` extra of inftysvm") from error
    tiles = _inked_tiles(bitmaps)
    for tile in tiles:
        tile[:] = skeletonize(tile)
    return tiles


def _inked_tiles(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    tiles = _grey_tiles(bitmaps)
    # Hairlines come out light grey, and a threshold in the middle would break them.
    return tiles > tiles.max(axis=(1, 2), keepdims=True) // 3


def _grey_tiles(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """Each glyph centred, as large as its proportions allow."""
    # Pillow's bicubic filter widens as it shrinks; OpenCV's would skip thin strokes.
    from PIL import Image

    tiles = np.zeros((len(bitmaps), SIDE, SIDE), np.uint8)
    for tile, bitmap in zip(tiles, bitmaps, strict=True):
        height, width = (max(1, round(length * SIDE / max(bitmap.shape))) for length in bitmap.shape)
        top, left = (SIDE - height) // 2, (SIDE - width) // 2
        image = Image.fromarray(bitmap.view(np.uint8) * 255).resize((width, height), Image.Resampling.BICUBIC)
        tile[top : top + height, left : left + width] = np.asarray(image)
    return tiles

"""Margins carry no meaning, so every bitmap is cut to its ink first."""

import cv2
import numpy as np


def trim(bitmap: np.ndarray) -> np.ndarray:
    """The bounding box of the ink; of size 0 if there is none."""
    if not bitmap.size:
        return bitmap
    left, top, width, height = cv2.boundingRect(bitmap.view(np.uint8))
    return bitmap[top : top + height, left : left + width]

"""Redraws small type at a larger size. A threshold would lose its hairlines or clot its letters, and often both.

A small convolutional network, which `training/fit/restoring.py` fits, looks only at the pixels beside ink.
"""

from typing import NamedTuple

import cv2
import numpy as np

from inftysvm.imaging.threshold import LEAST_CONTRAST, ink_at, otsu_level, sample
from inftysvm.judges import Judge, judge, rectified
from inftysvm.ranks import percentile_of

ZOOM = 4
PATCH = 5
"""The side of the first layer's view. Each later one sees 3×3 pixels."""
_FAINTEST = 0.16
_BAND_PIXELS, _CHUNK = 250_000, 1024
_GREY_PER_LOG_ODDS = 32


class Pixels(NamedTuple):
    """Those of an image that are at or beside ink."""

    mask: np.ndarray
    patches: np.ndarray
    neighbours: np.ndarray
    """(pixels, 9): rows of `patches`, or their count for blank paper."""

    @classmethod
    def of(cls, darkness: np.ndarray) -> "Pixels":
        mask = cv2.dilate((darkness > _FAINTEST).view(np.uint8), np.ones((3, 3), np.uint8)).view(bool)
        padded = np.pad(mask, PATCH // 2)
        places = np.flatnonzero(padded)
        numbers = np.full(padded.size, len(places), np.int32)
        numbers[places] = np.arange(len(places))

        def square(side: int) -> np.ndarray:
            steps = np.arange(side) - side // 2
            return places[:, None] + (steps[:, None] * padded.shape[1] + steps).ravel()

        return cls(mask, np.pad(darkness, PATCH // 2).take(square(PATCH)), numbers.take(square(3)))

    def convolved(self, values: np.ndarray, weight: np.ndarray) -> np.ndarray:
        """`values` has a row for each pixel, and `weight` one for each neighbour and column of `values`."""
        padded = np.vstack([values, np.zeros_like(values[:1])])
        result = np.empty((len(values), weight.shape[1]), values.dtype)
        for start in range(0, len(values), _CHUNK):
            around = padded.take(self.neighbours[start : start + _CHUNK], axis=0)
            np.matmul(around.reshape(len(around), -1), weight, out=result[start : start + _CHUNK])
        return result


def darkness_scale(gray: np.ndarray) -> np.ndarray:
    """For each grey level, 0 for the page's paper and about 1 for its darkest strokes."""
    pixels = sample(gray)
    paper, dark = percentile_of(pixels, 70), pixels[ink_at(pixels, otsu_level(pixels))]
    contrast = max(paper - percentile_of(dark, 5), LEAST_CONTRAST) if dark.size else 255
    return ((paper - np.arange(256)) / contrast).clip(0, 1.2).astype(np.float32)


def is_mostly_paper(gray: np.ndarray) -> bool:
    """The network would find letters in noise."""
    return bool((darkness_scale(gray)[sample(gray, 100_000)] > _FAINTEST).mean() < 0.45)


def layers_of(pixels: Pixels, network: Judge) -> list[np.ndarray]:
    """Each layer adds to the one before. The last holds the log-odds of ink in each pixel's ZOOM × ZOOM parts."""
    layers = [rectified(pixels.patches @ network.weights[0] + network.biases[0])]
    for weight, bias in zip(network.weights[1:-1], network.biases[1:-1], strict=True):
        added = pixels.convolved(layers[-1], weight)
        added += bias
        layers.append(np.add(layers[-1], rectified(added), out=added))
    return [*layers, layers[-1] @ network.weights[-1] + network.biases[-1]]


def restored(gray: np.ndarray, scale: int) -> np.ndarray:
    """A page that is `scale` times as large, in black on white."""
    network, darkness = judge("restoring"), darkness_scale(gray)
    height, width = gray.shape
    reach, step = PATCH // 2 + len(network.weights) - 1, max(32, _BAND_PIXELS // width)
    page = np.empty((height * scale, width * scale), np.uint8)
    for top in range(0, height, step):
        start = max(0, top - reach)
        pixels = Pixels.of(darkness[gray[start : top + step + reach]])
        parts = np.full((len(pixels.mask), ZOOM, width, ZOOM), 255, np.uint8)
        odds = layers_of(pixels, network)[-1].reshape(-1, ZOOM, ZOOM)
        parts.swapaxes(1, 2)[pixels.mask] = (128 - _GREY_PER_LOG_ODDS * odds).clip(0, 255)
        band = cv2.resize(parts.reshape(-1, width * ZOOM), (width * scale, len(parts) * scale))
        page[top * scale : (top + step) * scale] = band[(top - start) * scale :][: step * scale]
    return page

"""Fits the network that redraws small type: `python -m training.fit.restoring`.

It is shown tiles of generated pages as screens and coarse scans give them, and learns their type as it was cut, with
a gap wherever two signs touch.
"""

import math
from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image

from inftysvm.imaging.restoring import PATCH, ZOOM, Pixels, darkness_scale, layers_of
from inftysvm.judges import Judge
from inftysvm.learn.network import adam
from training.generator import CROPS, MISCELLANY, TRAINING, is_crop, typeface_of
from training.generator.press import FULL_INK, Press, impress
from training.generator.seeds import forme
from training.trial import sized
from training.typefaces import face

SEEDS = (*TRAINING[:500], *CROPS, *CROPS, *CROPS, *MISCELLANY[:40])
STEPS = sized(18_000, 200)
_CHANNELS, _DEPTH = 32, 4
_TILE, _RIM = (32, 56), 2
_TILES_A_PAGE, _TILES_A_STEP = 16, 8
_RATE = 0.004
_PLAIN, _HAIRLINE, _NARROW_GAP, _BETWEEN_SIGNS = 1, 3, 4, 12
"""How much a pixel counts. A few decide what is connected, and the others only how smooth an outline is."""


class Tile(NamedTuple):
    darkness: np.ndarray
    truth: np.ndarray
    """(height, width, ZOOM²): each part's weight, which is negative for paper."""


def tiles_of(seed: int, rng: Random) -> Iterator[Tile]:
    x_height = ZOOM * math.exp(rng.triangular(math.log(4.4), math.log(12.5), math.log(7)))
    x_height *= 2 if rng.random() < 0.03 else 1  # A heading.
    type_ = forme(seed)
    press = Press(x_height / (10 * face(typeface_of(seed).roman).x_height), 4, rng.choice([0, 0, rng.gauss(0, 0.01)]))
    impression = impress(type_, press, rng)
    boxes = impression.boxes.tolist()
    weights = [1 + 3 * (sort.formula >= 0) + 5 * sort.level for sort in type_.sorts]
    size = np.array(_TILE) * ZOOM
    count = min(_TILES_A_PAGE, 1 + len(boxes) // (10 if is_crop(seed) else 40))
    for left, top, _, _ in rng.choices(boxes, weights, k=count):
        corner = np.maximum([top, left] - (size * rng.uniform(0.2, 0.7)).astype(int), 0)
        coverage, owners = (_window(image, corner, size) for image in (impression.coverage, impression.owners))
        coverage = cv2.convertScaleAbs(coverage, alpha=255 / FULL_INK)
        if rng.random() < 0.06:
            _draw_figure(coverage, rng)
        gray = _coarse(coverage, x_height, rng)
        # A picture on the page may be darker than any of its print.
        darkness = darkness_scale(gray)[gray] * rng.choice([1, 1, rng.uniform(0.75, 1)])
        truth = _truth(coverage, owners, x_height).reshape(_TILE[0], ZOOM, _TILE[1], ZOOM).swapaxes(1, 2)
        inner = np.pad(np.ones(np.subtract(_TILE, 2 * _RIM), np.int8), _RIM)
        yield Tile(darkness.astype(np.float16), truth.reshape(*_TILE, -1) * inner[..., None])


def _window(image: np.ndarray, corner: np.ndarray, size: np.ndarray) -> np.ndarray:
    part = image[corner[0] :, corner[1] :][: size[0], : size[1]]
    return np.pad(part, [(0, missing) for missing in size - part.shape])


def _draw_figure(coverage: np.ndarray, rng: Random) -> None:
    """Rules, drawings and large type must come through too."""
    for _ in range(rng.randint(1, 2)):
        one, other = ([rng.randrange(side) for side in coverage.shape[::-1]] for _ in range(2))
        draw = rng.choice([cv2.line, cv2.rectangle])
        draw(coverage, one, other, (255,), rng.choice([2, 3, 5, 12, 30]), cv2.LINE_AA)


def _disc(radius: float) -> np.ndarray:
    return cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (2 * max(1, round(radius)) + 1,) * 2)


def _truth(coverage: np.ndarray, owners: np.ndarray, x_height: float) -> np.ndarray:
    ink = (cv2.GaussianBlur(coverage, (0, 0), 0.5 + x_height / 150) > 70).view(np.uint8)
    owners = np.where(coverage > 40, owners, 0)
    reach = _disc(x_height / 20)
    between = cv2.dilate(owners, reach) > cv2.erode(np.where(owners, owners, 60_000).astype(np.uint16), reach)
    ink[between] = 0
    thin = (cv2.morphologyEx(ink, cv2.MORPH_TOPHAT, _disc(x_height / 16)) > 0) & (coverage > 90)
    narrow = cv2.morphologyEx(ink, cv2.MORPH_BLACKHAT, _disc(x_height / 12)) > 0
    choices = [-_BETWEEN_SIGNS, _HAIRLINE, -_NARROW_GAP, _PLAIN]
    return np.select([between, thin, narrow, ink > 0], choices, -_PLAIN).astype(np.int8)


def _coarse(coverage: np.ndarray, x_height: float, rng: Random) -> np.ndarray:
    """One of the ways in which type reaches few pixels."""
    between, noise = rng.uniform, np.random.default_rng(rng.getrandbits(64))
    dark: np.ndarray = coverage.astype(np.float32) / 255
    way = rng.random()
    scanned = way < 0.17
    if scanned:
        soft = cv2.GaussianBlur(dark, (0, 0), between(0.025, 0.05) * x_height)
        grain = cv2.resize(noise.standard_normal(_TILE, np.float32), soft.shape[::-1]) * between(0.02, 0.2)
        dark = np.clip(0.5 + 6 * (soft * (1 + grain) - between(0.22, 0.48)), 0, 1)
    elif way < 0.35:
        # Some renderers darken thin strokes.
        dark = np.minimum(1, cv2.GaussianBlur(dark, (0, 0), between(0.5, 1)) * between(1, 2))
    elif way < 0.65:
        # Others blacken nearly every pixel that an outline touches, and the image is reduced afterwards.
        dark = cv2.resize(dark, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
        dark = cv2.resize(
            np.clip(between(1.5, 5) * (dark - between(0, 0.15)), 0, 1),
            None,
            fx=2,
            fy=2,
            interpolation=cv2.INTER_NEAREST,
        )
    if rng.random() < (0.8 if scanned else 0.25):
        across = between(0.6, 2.4)
        dark = cv2.GaussianBlur(dark, (0, 0), across, sigmaY=rng.choice([across, across, 0.3]))
    kernel = rng.choice([Image.Resampling.BOX, Image.Resampling.LANCZOS])
    dark = np.asarray(Image.fromarray(dark).resize(_TILE[::-1], kernel)).clip(0, 1) ** between(0.7, 1.25)
    if rng.random() < 0.25:
        # Hinting snaps strokes to whole pixels, which makes them crisper than any reduction would.
        dark = (dark + between(0.2, 1) * (dark - cv2.GaussianBlur(dark, (0, 0), 0.8))).clip(0, 1)
    if x_height > 9 * ZOOM and rng.random() < (0.3 if scanned else 0.05):
        return np.where(dark > between(0.3, 0.5), 0, 255).astype(np.uint8)
    if scanned or rng.random() < 0.1:
        dark = between(0.02, 0.2) + dark * between(0.55, 0.8) + noise.normal(0, between(0, 0.02), dark.shape)
    gray = np.rint(255 * (1 - dark.clip(0, 1))).astype(np.uint8)
    if rng.random() < (0.6 if scanned else 0.2):
        encoded = cv2.imencode(".jpg", gray, [cv2.IMWRITE_JPEG_QUALITY, rng.randint(55, 92)])[1]
        return np.asarray(cv2.imdecode(encoded, cv2.IMREAD_GRAYSCALE))
    return gray


def gradients_of(network: Judge, pixels: Pixels, truth: np.ndarray) -> list[np.ndarray]:
    """Of the weighted cross-entropy: for the weights, then for the biases."""
    *layers, odds = layers_of(pixels, network)
    error = (1 / (1 + np.exp(-odds.clip(-20, 20))) - (truth > 0)) * np.abs(truth) / np.float32(len(truth))
    by_weight, by_bias = [layers[-1].T @ error], [error.sum(axis=0)]
    error = error @ network.weights[-1].T
    for depth in range(len(layers) - 1, 0, -1):
        own, weight = error * (layers[depth] > layers[depth - 1]), network.weights[depth]
        # A pixel is the neighbour of its neighbours, in the opposite direction.
        around = np.vstack([own, np.zeros_like(own[:1])]).take(pixels.neighbours[:, ::-1], axis=0).reshape(len(own), -1)
        width = weight.shape[1]
        by_weight.insert(0, (layers[depth - 1].T @ around).reshape(width, 9, width).swapaxes(0, 1).reshape(-1, width))
        by_bias.insert(0, own.sum(axis=0))
        error += around @ weight.reshape(9, width, width).swapaxes(1, 2).reshape(-1, width)
    error *= layers[0] > 0
    return [pixels.patches.T @ error, *by_weight, error.sum(axis=0), *by_bias]


def fit_restoring(tiles: Sequence[Tile], steps: int) -> Judge:
    rng = np.random.default_rng(0)
    sizes = [(PATCH**2, _CHANNELS), *[(9 * _CHANNELS, _CHANNELS)] * _DEPTH, (_CHANNELS, ZOOM**2)]
    weights = tuple(rng.standard_normal(size, np.float32) * np.float32(size[0] ** -0.5) for size in sizes)
    network = Judge(weights, tuple(np.zeros(size[1], np.float32) for size in sizes))
    parameters = [*network.weights, *network.biases]
    moments = [(np.zeros_like(parameter), np.zeros_like(parameter)) for parameter in parameters]
    for step in range(steps):
        batch = [tiles[index] for index in rng.integers(len(tiles), size=_TILES_A_STEP)]
        pixels = Pixels.of(np.vstack([tile.darkness for tile in batch], dtype=np.float32))
        truth = np.vstack([tile.truth for tile in batch])[pixels.mask]
        rate = _RATE * min((step + 1) / (0.03 * steps), 1 - step / steps) * np.sqrt(1 - 0.99 ** (step + 1))
        for parameter, gradient, moment in zip(parameters, gradients_of(network, pixels, truth), moments, strict=True):
            adam(parameter, gradient, *moment, rate)
    return network


def main(seeds: Sequence[int] = SEEDS, steps: int = STEPS) -> None:
    rng = Random(0)
    fit_restoring([tile for seed in seeds for tile in tiles_of(seed, rng)], steps).save("restoring")


if __name__ == "__main__":
    main()

"""What ink, paper, scanners, screens and cameras do to a drawn page."""

from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from training.generator.press import FULL_INK

WEARS = ("none", "clean", "screen", "scan", "metal", "photo")
_MOST_LOST = 0.24


class Wear(NamedTuple):
    """Lengths are in x-heights, and shades from 0 to 1."""

    x_height: float
    """In the final pixels."""
    skew: float = 0.0
    wave: float = 0.0
    unevenness: float = 0.0
    squash: float = 0.0
    """How much wider than its outline each stroke prints."""
    blur: float = 0.0
    """How far the ink runs. Without it, the page was never on paper."""
    threshold: float = 0.5
    """The blurred coverage at which paper turns black: lower is heavier, and higher loses hairlines."""
    roughness: float = 0.0
    thickening: float = 0.0
    """Of the strokes that are left, as by a second copying."""
    clotting: float = 0.0
    """The widest gap between strokes that fills."""
    specks: int = 0
    pencil_marks: int = 0
    gamma: float = 1.0
    defocus: float = 0.0
    two_level: bool = False
    despeckling: float = 0.0
    """The side of the largest square blot that the scanner takes for dirt."""
    paper: float = 1.0
    ink: float = 0.0
    shadow: float = 0.0
    moire: float = 0.0
    noise: float = 0.0
    jpeg_quality: int = 0


def random_wear(kind: str, rng: Random) -> Wear:
    between = rng.uniform
    if kind == "none":
        return Wear(24)
    if kind == "clean":
        return Wear(between(12, 25), gamma=between(0.8, 1.1))
    if kind == "screen":
        return Wear(between(5.7, 10.5), gamma=between(0.65, 1.15), jpeg_quality=rng.choice([0, 0, 0, 70, 88]))
    if kind == "photo":
        return Wear(
            between(10, 24),
            skew=rng.gauss(0, 0.006),
            wave=between(0, 0.2),
            gamma=between(0.6, 1),
            defocus=between(0.03, 0.11),
            paper=between(0.5, 0.95),
            ink=between(0.03, 0.18),
            shadow=between(0.05, 0.4),
            moire=rng.choice([0, 0, between(0.02, 0.07)]),
            noise=between(0.005, 0.03),
            jpeg_quality=rng.randint(55, 90),
        )
    if kind not in WEARS:
        raise ValueError(f"no wear is called {kind!r}; there are {', '.join(WEARS)}")
    scan = _scan(rng)
    if kind == "scan":
        return scan
    return scan._replace(
        wave=between(0, 0.1),
        unevenness=between(0.03, 0.14),
        squash=between(0.015, 0.075),
        threshold=scan.threshold + between(0, 0.05),
        roughness=between(0.03, 0.11),
        specks=rng.choice([0, 3, 10, 40]),
        pencil_marks=rng.choice([0, 0, 0, 4]),
    )


def _scan(rng: Random) -> Wear:
    between = rng.uniform
    wear = Wear(
        rng.choice([between(11.5, 15), between(15, 26), between(15, 26), between(26, 37)]),
        skew=rng.gauss(0, 0.003),
        squash=rng.choice([0, between(0, 0.05)]),
        blur=between(0.025, 0.05),
        threshold=between(0.28, 0.48),
        roughness=between(0.01, 0.08),
        specks=rng.choice([0, 0, 3, 12]),
    )
    chance = rng.random()
    if chance < 0.15:
        wear = wear._replace(blur=between(0.045, 0.07), threshold=between(0.2, 0.3))
    elif chance < 0.27:
        wear = wear._replace(blur=between(0.035, 0.05), threshold=between(0.5, 0.58))
    elif chance < 0.45:
        wear = wear._replace(blur=between(0.04, 0.055), threshold=between(0.46, 0.56), thickening=between(0.03, 0.055))
    elif chance < 0.6:
        # A library's scan at 200 dpi, cleaned by the machine.
        return wear._replace(
            x_height=between(12, 15.5),
            blur=between(0.04, 0.06),
            threshold=between(0.38, 0.52),
            thickening=between(0.02, 0.04),
            clotting=between(0.06, 0.18),
            two_level=True,
            despeckling=between(0.15, 0.33),
        )
    if rng.random() < 0.55:
        return wear._replace(two_level=True, despeckling=rng.choice([0, 0, 0, between(0.12, 0.25)]))
    wear = wear._replace(paper=between(0.72, 1), ink=between(0, 0.3), shadow=between(0, 0.1))
    if rng.random() < 0.4:
        # A sharp mask over a coarse background, as in scanned books compressed with JBIG2.
        return wear._replace(two_level=True)
    return wear._replace(defocus=between(0.01, 0.04), noise=between(0, 0.02), jpeg_quality=rng.randint(40, 90))


def _grain(shape: tuple[int, ...], size: float, rng: np.random.Generator) -> np.ndarray:
    """Smooth noise of about unit spread. A tile is repeated, which is much cheaper than a page of it."""
    height, width = shape
    cells = int(min(max(shape), 613) / size) + 2
    tile = cv2.resize(rng.standard_normal((cells, cells), np.float32), None, fx=size, fy=size)
    return np.tile(tile, (height // len(tile) + 1, width // len(tile) + 1))[:height, :width]


def _field(shape: tuple[int, ...], cells: int, rng: np.random.Generator) -> np.ndarray:
    """Values from 0 to 1 that change slowly over the page."""
    return cv2.resize(rng.random((cells, cells), np.float32), shape[::-1])


def _soil(coverage: np.ndarray, wear: Wear, x_height: float, rng: np.random.Generator) -> None:
    size, share = np.array(coverage.shape[::-1]), min(1, coverage.size / (4000 * x_height**2))
    for _ in range(rng.poisson(wear.specks * share)):
        axes = np.ceil(rng.uniform(0.03, 0.14, 2) * x_height).astype(int).tolist()
        cv2.ellipse(coverage, rng.integers(size).tolist(), axes, rng.uniform(0, 180), 0, 360, (FULL_INK,), -1)
    for _ in range(rng.poisson(wear.pencil_marks * share)):
        start = rng.random(2) * size * (rng.choice([0.06, 1]), 1)
        tick = start + np.cumsum(rng.normal([(0, 0), (0.4, 0.5), (1, -1.2)], 0.4), axis=0) * x_height
        cv2.polylines(coverage, [tick.astype(np.int32)], False, (FULL_INK * 0.65,), max(1, round(x_height / 11)))


def printed(coverage: np.ndarray, wear: Wear, zoom: int, rng: np.random.Generator) -> np.ndarray:
    """The darkness from 0 to 255, in the final pixels, of coverage that was drawn `zoom` times as large."""
    x_height = wear.x_height * zoom
    if wear.blur:
        side = 1 + round(wear.squash * x_height)
        coverage = cv2.dilate(coverage, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side)))
        _soil(coverage, wear, x_height, rng)
        soft = cv2.GaussianBlur(coverage, (0, 0), wear.blur * x_height).astype(np.float32)
        gain = _grain(soft.shape, max(1.5, x_height / 8), rng) * (3 * wear.roughness)
        gain += _field(soft.shape, 5, rng) * (2 * wear.unevenness) + (1 - wear.unevenness)
        soft *= gain
        # A light typeface would vanish at a threshold that only costs a sturdy one its hairlines.
        strokes = soft[::3, ::3][coverage[::3, ::3] > FULL_INK // 2]
        threshold = min(wear.threshold, float(np.quantile(strokes, _MOST_LOST)) / FULL_INK) if strokes.size else 0.3
        dark = cv2.addWeighted(soft, 6 * 255 / FULL_INK, soft, 0, 255 * (0.5 - 6 * threshold), dtype=cv2.CV_8U)
        if wear.thickening:
            dark = cv2.GaussianBlur(dark, (0, 0), wear.thickening * x_height)
            dark = cv2.addWeighted(dark, 5, dark, 0, -170)
        if wear.clotting:
            gap = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (round(wear.clotting * x_height / 2) * 2 + 1,) * 2)
            dark = cv2.morphologyEx(dark, cv2.MORPH_CLOSE, gap)
    else:
        dark = cv2.convertScaleAbs(coverage, alpha=255 / FULL_INK)
    dark = cv2.resize(dark, (dark.shape[1] // zoom, len(dark) // zoom), interpolation=cv2.INTER_AREA)
    dark = cv2.LUT(dark, np.round(255 * np.linspace(0, 1, 256) ** wear.gamma).astype(np.uint8))
    if wear.two_level:
        dark = cv2.threshold(dark, 115, 255, cv2.THRESH_BINARY)[1]
    if wear.despeckling:
        _, blots, stats, _ = cv2.connectedComponentsWithStats(dark)
        dark[
            (stats[:, cv2.CC_STAT_AREA] < (wear.despeckling * wear.x_height) ** 2)[blots.astype(np.int32, copy=False)]
        ] = 0
    return dark


def pictured(dark: np.ndarray, wear: Wear, rng: np.random.Generator) -> np.ndarray:
    """The grey image that a scanner or a camera makes of the print."""
    if wear.defocus:
        dark = cv2.GaussianBlur(dark, (0, 0), wear.defocus * wear.x_height)
    if wear.paper == 1:
        gray = 255 - dark
    else:
        shade = 255 * wear.paper - dark.astype(np.float32) * (wear.paper - wear.ink)
        shade *= 1 - wear.shadow * _field(dark.shape, 3, rng)
        if wear.moire:
            rows, columns = (np.arange(side, dtype=np.float32) * rng.uniform(0.1, 1.2) for side in dark.shape)
            shade *= 1 + wear.moire * np.sin(rows[:, None] + columns + 30 * _field(dark.shape, 3, rng))
        if wear.noise:
            shade += _grain(dark.shape, 1.3, rng) * (255 * wear.noise)
        gray = np.clip(shade, 0, 255).astype(np.uint8)
    if wear.jpeg_quality:
        encoded = cv2.imencode(".jpg", gray, [cv2.IMWRITE_JPEG_QUALITY, wear.jpeg_quality])[1]
        return np.asarray(cv2.imdecode(encoded, cv2.IMREAD_GRAYSCALE))
    return gray

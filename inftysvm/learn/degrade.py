"""What printing and scanning do to clean outlines."""

from dataclasses import dataclass

import cv2
import numpy as np

from inftysvm.features import trim
from inftysvm.imaging.prepare import enlarge, enlargement


@dataclass(frozen=True)
class Wear:
    """Lengths are in x-heights of the running text."""

    x_height: float
    """In the scan's pixels."""
    blur: float = 0.02
    ink: float = 0.5
    """The blurred coverage at which paper turns black: lower is heavier print."""
    roughness: float = 0.03
    two_level: bool = False
    jpeg_quality: int = 0

    @classmethod
    def random(cls, rng: np.random.Generator, extremes: float = 0.15) -> "Wear":
        """`extremes` is the chance of really bad print."""
        x_height = rng.choice([rng.uniform(6.5, 12), rng.uniform(12, 22), rng.uniform(22, 42)], p=[0.22, 0.36, 0.42])
        blur, ink = rng.uniform(0.012, 0.045), float(np.clip(rng.normal(0.42, 0.1), 0.2, 0.62))
        if rng.random() < extremes:
            # So faint that hairlines are lost, or so heavy that counters fill.
            blur, ink = (
                rng.uniform(0.04, 0.065),
                rng.uniform(0.55, 0.7) if rng.random() < 0.55 else rng.uniform(0.17, 0.3),
            )
            x_height = rng.uniform(16, 42)
        return cls(
            x_height=x_height,
            blur=blur,
            ink=ink,
            roughness=rng.uniform(0.01, 0.12),
            two_level=x_height > 13 and rng.random() < 0.5,
            jpeg_quality=int(rng.choice([0, 60, 75, 90])),
        )


def scan(coverage: np.ndarray, x_height: float, wear: Wear, rng: np.random.Generator) -> np.ndarray:
    """A grey scan, dark on light, of ink coverage from 0 to 255 that was drawn at the given x-height."""
    height, width = coverage.shape
    grain = rng.standard_normal((height // 3 + 2, width // 3 + 2), np.float32) * np.float32(wear.roughness)
    soft = cv2.GaussianBlur(coverage, (0, 0), wear.blur * x_height).astype(np.float32) / 255
    soft += cv2.resize(grain, (width, height)) * np.minimum(1, 6 * soft)
    printed = (255 * np.clip(0.5 - 5 * (soft - wear.ink), 0, 1)).astype(np.uint8)
    shrink = wear.x_height / x_height
    gray = cv2.resize(printed, None, fx=shrink, fy=shrink, interpolation=cv2.INTER_AREA)
    if wear.two_level:
        return cv2.threshold(gray, 150, 255, cv2.THRESH_BINARY)[1]
    if wear.jpeg_quality:
        encoded = cv2.imencode(".jpg", gray, [cv2.IMWRITE_JPEG_QUALITY, wear.jpeg_quality])[1]
        return np.asarray(cv2.imdecode(encoded, cv2.IMREAD_GRAYSCALE))
    return gray


def _recut(coverage: np.ndarray, x_height: float, rng: np.random.Generator) -> np.ndarray:
    """The same letter in other proportions and with another contrast of strokes, as if from one more typeface."""
    height, width = coverage.shape
    shifts = rng.normal(0, 0.035 * min(x_height, height / 2), (5, 5, 2)).astype(np.float32)
    across, down = cv2.split(cv2.resize(shifts, (width, height), interpolation=cv2.INTER_CUBIC))
    rows, columns = np.indices((height, width), np.float32)
    pen = np.ones(1 + rng.choice(3, 2, p=[0.65, 0.3, 0.05]), np.uint8)
    return cv2.dilate(cv2.remap(coverage, columns + across, rows + down, cv2.INTER_LINEAR), pen)


def worn_glyph(coverage: np.ndarray, x_height: float, rng: np.random.Generator) -> np.ndarray | None:
    """One glyph, a little distorted, as it would come out of a random scan; None if too little of it is left."""
    height, width = coverage.shape
    margin = 0.3 * x_height + 0.12 * max(height, width)
    stretch, slant, turn = np.clip(rng.normal(0, [0.07, 0.025, 0.012]), -0.15, 0.15)
    warp = np.array([[1 + stretch, slant - turn, margin + 4 * rng.random()], [turn, 1, margin + 4 * rng.random()]])
    distorted = cv2.warpAffine(coverage, warp, (int(width + 2.5 * margin), int(height + 2.5 * margin)))
    if rng.random() < 0.6:
        distorted = _recut(distorted, x_height, rng)
    wear = Wear.random(rng)
    gray = enlarge(scan(distorted, x_height, wear, rng), enlargement(wear.x_height))
    bitmap = trim(gray < rng.uniform(125, 170))
    zoom = len(gray) / len(distorted)
    whole = bitmap.shape[0] > 0.75 * zoom * height - 2 and bitmap.shape[1] > 0.65 * zoom * width - 2
    return bitmap.copy() if bitmap.size and whole and bitmap.sum() > 0.5 * zoom**2 * coverage.sum() / 255 else None

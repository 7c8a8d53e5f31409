"""Typeset formulas as lightly degraded scans."""

from collections.abc import Iterator, Sequence
from contextlib import closing

import cv2
import numpy as np
import pypdfium2

from training.formulas.tex import Setting

DPI = 300
_FINER = 3  # A renderer snaps thin strokes to whole pixels, and a scanner doesn't.
_BLUR = 0.6
_NOISE = 8.0
_MOST_SKEW = 0.25
_INK, _PAPER = 20, 240
_JPEG_QUALITY = 85


def scans_of(settings: Sequence[Setting]) -> Iterator[np.ndarray]:
    for setting in settings:
        with closing(pypdfium2.PdfDocument(setting.pdf)) as document:
            bitmap = document[setting.page].render(scale=_FINER * DPI / 72, grayscale=True)
            yield _degraded(bitmap.to_numpy(), np.random.default_rng([int(setting.pdf.stem), setting.page]))


def _degraded(fine: np.ndarray, random: np.random.Generator) -> np.ndarray:
    height, width = fine.shape[:2]
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), random.uniform(-_MOST_SKEW, _MOST_SKEW), 1)
    turned = cv2.warpAffine(fine, turn, (width, height), borderValue=(255,))
    gray = cv2.resize(turned, None, fx=1 / _FINER, fy=1 / _FINER, interpolation=cv2.INTER_AREA).astype(np.float32)
    blurred = _INK + cv2.GaussianBlur(gray, (0, 0), _BLUR) * (_PAPER - _INK) / 255
    noisy = (blurred + random.normal(0, _NOISE, gray.shape)).clip(0, 255).astype(np.uint8)
    _, jpeg = cv2.imencode(".jpg", noisy, [cv2.IMWRITE_JPEG_QUALITY, _JPEG_QUALITY])
    return np.asarray(cv2.imdecode(jpeg, cv2.IMREAD_GRAYSCALE))

"""From what TeX set to a worn page with its labels."""

import math
from random import Random

import cv2
import numpy as np

from inftysvm.document import Box
from training.generator.labels import forme_of
from training.generator.metal import in_metal
from training.generator.press import Press, impress
from training.generator.records import LabelledPage
from training.generator.tex import Setting
from training.generator.typefaces import Typeface
from training.generator.wear import pictured, printed, random_wear
from training.typefaces import face

_BODY_SIZE = 10
_LEAST_DRAWN_X_HEIGHT = 20
"""Smaller type is drawn larger and reduced, so that glyphs fall between pixels and ink can run by less than one."""
_VISIBLE = 50


def print_page(setting: Setting, typeface: Typeface, kind: str, rng: Random, crop: bool = False) -> LabelledPage:
    """`kind` is one of `WEARS`."""
    wear, forme = random_wear(kind, rng), forme_of(setting, typeface)
    if kind == "metal":
        forme = in_metal(forme, rng)
    zoom = math.ceil(_LEAST_DRAWN_X_HEIGHT / wear.x_height)
    x_height = _BODY_SIZE * face(typeface.roman).x_height
    margin = rng.uniform(1, 6) if crop else rng.uniform(12, 20)
    press = Press(wear.x_height * zoom / x_height, margin, wear.skew, wear.wave * x_height, wear.unevenness)
    impression = impress(forme, press, rng)
    height, width = (side // zoom * zoom for side in impression.coverage.shape)
    noise = np.random.default_rng(rng.getrandbits(64))
    dark = printed(impression.coverage[:height, :width], wear, zoom, noise)

    owners = _spread(impression.owners[:height, :width], zoom // 2)[zoom // 2 :: zoom, zoom // 2 :: zoom]
    owners = _spread(
        owners, math.ceil(wear.x_height * (0.03 + wear.squash / 2 + wear.blur + wear.thickening + wear.defocus))
    )
    inked = np.bincount(owners[dark > _VISIBLE], minlength=len(forme.sorts) + 1)[1:] > 0
    boxes = np.hstack([impression.boxes[:, :2] // zoom, -(-impression.boxes[:, 2:] // zoom)])
    boxes = np.minimum(boxes, np.tile(dark.shape[::-1], 2))
    sorts = tuple(
        sort._replace(box=Box(*box), baseline=baseline / zoom, lost=not seen)
        for sort, box, baseline, seen in zip(
            forme.sorts, boxes.tolist(), impression.baselines.tolist(), inked, strict=True
        )
    )
    gray = pictured(dark, wear, noise)
    return LabelledPage(
        gray,
        owners,
        sorts,
        forme.formulas,
        forme.blocks,
        wear.x_height,
        typeface.name,
        typeface.has("sans"),
        kind,
        crop,
    )


def _spread(owners: np.ndarray, steps: int) -> np.ndarray:
    """A pixel at a time, so that the paper between two sorts goes to the nearer."""
    owners = np.ascontiguousarray(owners)
    for _ in range(steps):
        grown = cv2.dilate(owners, np.ones((3, 3), np.uint8))
        owners = cv2.copyTo(grown, (owners == 0).view(np.uint8), owners)
    return owners

"""Draws a page of type with FreeType, and notes whose ink each pixel is."""

import math
from functools import cache
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from training.generator.labels import Forme, Glyph, Rule
from training.typefaces import face

FULL_INK = 180
"""The coverage of an evenly inked sort, which leaves room in a byte for heavier ones."""


class Press(NamedTuple):
    scale: float
    """Pixels to the point."""
    margin: float
    """In points, as is `wave`."""
    skew: float = 0.0
    wave: float = 0.0
    unevenness: float = 0.0
    """How much the inking varies from sort to sort."""


class Impression(NamedTuple):
    coverage: np.ndarray
    owners: np.ndarray
    boxes: np.ndarray
    """Left, top, right and bottom, a row to a sort."""
    baselines: np.ndarray


class _Patch(NamedTuple):
    sort: int
    left: int
    top: int
    coverage: np.ndarray


def _drawn(glyph: Glyph, scale: float) -> tuple[np.ndarray, int, int]:
    """Coverage, and its left and top from the pen. It is stretched and slanted about its middle."""
    coverage, left, top, _ = face(glyph.font).draw(glyph.index_in_font, glyph.size * scale)
    if (glyph.stretch, glyph.slant) != (1, 0):
        height, width = coverage.shape
        wider = math.ceil(width * glyph.stretch + height * abs(glyph.slant)) + 2
        warp = np.array([[glyph.stretch, -glyph.slant, 1 + height * max(glyph.slant, 0)], [0, 1, 0]])
        coverage = cv2.warpAffine(coverage, warp, (wider, height))
        start, _, width_of_ink, _ = cv2.boundingRect(coverage)
        coverage = coverage[:, start : start + max(1, width_of_ink)]
        # A narrow sort keeps to its pen, or it would run into the next.
        left -= max(0, width_of_ink - width) // 2
    if extra := round(glyph.spread * scale):
        coverage = cv2.dilate(np.pad(coverage, (0, extra)), np.ones((1 + extra,) * 2, np.uint8), anchor=(extra, extra))
    return coverage, left - extra // 2, -top - extra // 2


def _ruled(sort: int, rule: Rule, scale: float, drops: tuple[float, float]) -> _Patch:
    """`drops` is how far its two ends lie below their places on a straight page."""
    tops = (rule.y + np.linspace(*drops, max(1, round(rule.width * scale)))) * scale
    thickness = rule.height * scale
    rows = np.arange(math.floor(tops.min()), math.ceil(tops.max() + thickness))[:, None]
    coverage = np.clip(np.minimum(rows + 1, tops + thickness) - np.maximum(rows, tops), 0, 1)
    return _Patch(sort, round(rule.x * scale), int(rows[0, 0]), (255 * coverage).astype(np.uint8))


def impress(forme: Forme, press: Press, rng: Random) -> Impression:
    scale, phase, period = press.scale, rng.uniform(0, 7), rng.uniform(25, 70)
    drawn = cache(_drawn)

    def drop(x: float, y: float) -> float:
        return press.skew * x + press.wave * math.sin(phase + x / period + y / 90)

    patches, baselines = [], np.zeros(len(forme.sorts))
    for sort, rules in forme.rules.items():
        for rule in rules:
            drops = drop(rule.x, rule.y), drop(rule.x + rule.width, rule.y)
            patches.append(_ruled(sort, rule._replace(x=rule.x - press.skew * rule.y), scale, drops))
            if sort >= 0:
                baselines[sort] = (rule.y + drops[0]) * scale
    for sort, glyphs in forme.glyphs.items():
        right, down = -press.skew * glyphs[0].y, drop(glyphs[0].x, glyphs[0].y)
        for glyph in glyphs:
            coverage, left, top = drawn(glyph._replace(x=0, y=0), scale)
            baselines[sort] = y = round((glyph.y + down) * scale)
            patches.append(_Patch(sort, round((glyph.x + right) * scale) + left, y + top, coverage))

    corners = np.array([(p.left, p.top, p.left + p.coverage.shape[1], p.top + len(p.coverage)) for p in patches])
    margin = round(press.margin * scale)
    origin = corners[:, :2].min(axis=0) - margin
    corners -= np.tile(origin, 2)
    width, height = corners[:, 2:].max(axis=0) + margin
    page, owners = np.zeros((height, width), np.uint8), np.zeros((height, width), np.uint16)
    for patch, (left, top, right, bottom) in zip(patches, corners.tolist(), strict=True):
        inking = min(1.4, max(0.7, rng.gauss(1, press.unevenness)))
        ink = cv2.convertScaleAbs(patch.coverage, alpha=inking * FULL_INK / 255)
        under = page[top:bottom, left:right]
        owners[top:bottom, left:right][ink > under] = patch.sort + 1
        np.maximum(under, ink, out=under)

    # The row after the last sort's takes the rules that belong to none.
    boxes = np.tile([width, height, 0, 0], (len(forme.sorts) + 1, 1))
    sorts = [patch.sort for patch in patches]
    np.minimum.at(boxes[:, :2], sorts, corners[:, :2])
    np.maximum.at(boxes[:, 2:], sorts, corners[:, 2:])
    return Impression(page, owners, boxes[:-1], baselines - origin[1])

"""The evidence that a glyph belongs to what stands on a bar, or to what hangs under it."""

from typing import NamedTuple

import numpy as np

from inftysvm.bars.scene import (
    DASH,
    KINDS,
    LETTER,
    RADICAL,
    SPECK,
    Scene,
    first_of,
    greatest_before,
    least,
    near,
    squashed,
)

_MARGIN = 1.2
_REACH = 8.0


class Pairs(NamedTuple):
    """Each bar with each glyph near it, the nearest first on each side."""

    sides: np.ndarray
    """Twice the bar's place in its list, plus 1 for a glyph under it."""
    glyphs: np.ndarray
    gaps: np.ndarray
    """From the middle of the bar."""
    features: np.ndarray


def pairs_of(scene: Scene, bars: np.ndarray) -> Pairs:
    boxes, xs, ys = scene.boxes, scene.xs, scene.ys
    widths, heights = (boxes[:, 2:] - boxes[:, :2]).T
    reach = np.minimum(_REACH, 2 + widths[bars])
    windows = np.column_stack([boxes[bars, 0] - _MARGIN, ys[bars] - reach, boxes[bars, 2] + _MARGIN, ys[bars] + reach])
    place, glyph = near(boxes, windows)
    bar = bars[place]
    under = ys[glyph] > ys[bar]
    gap = np.where(under, boxes[glyph, 1] - ys[bar], ys[bar] - boxes[glyph, 3])
    order = np.lexsort((gap, 2 * place + under))
    order = order[(glyph != bar)[order] & (gap[order] > -0.6)]
    bar, glyph, under, gap, side = bar[order], glyph[order], under[order], gap[order], (2 * place + under)[order]

    def before(values: np.ndarray, counted: np.ndarray, default: float) -> np.ndarray:
        """The greatest value among the nearer glyphs of the same side."""
        return greatest_before(np.where(counted, values, default), side, default)

    over_left, over_right = boxes[bar, 0] - boxes[glyph, 0], boxes[glyph, 2] - boxes[bar, 2]
    within = (xs[glyph] > boxes[bar, 0]) & (xs[glyph] < boxes[bar, 2])
    inside = within & (np.maximum(over_left, over_right) < 0.7)
    kinds, far = scene.kinds[glyph], gap + heights[glyph]
    is_bar = scene.flat[glyph]
    solid = inside & (kinds[:, SPECK] == 0)
    reached = before(far, inside, -1)
    white = np.where(reached > -1, gap - reached, -1.5)
    nearest = least(gap[solid], side[solid], 2 * len(bars), 4)
    roof = (is_bar | ((kinds[:, RADICAL] > 0) & ~under)) & (boxes[glyph, 0] < xs[bar]) & (xs[bar] < boxes[glyph, 2])
    ratio = np.log(widths[glyph] / widths[bar])
    size = np.log(heights[glyph] / kinds[:, len(KINDS)]).clip(-1, 1) * kinds[:, LETTER]
    first = np.append(glyph, 0)[np.append(np.flatnonzero(solid), -1)[first_of(gap[solid], side[solid], len(nearest))]]
    # A glyph between two bars may be the next row's.
    rival = np.append(np.flatnonzero(inside), -1)[first_of(gap[inside], (2 * glyph + under)[inside], 2 * len(boxes))]
    rival = rival[2 * glyph + ~under]
    lengths = [
        widths[bar],
        widths[glyph],
        heights[glyph],
        gap,
        far,
        over_left.clip(-3),
        over_right.clip(-3),
        white,
        before(white, inside, -1.5),
        nearest[side],
        nearest[side ^ 1],
        before(heights[glyph], inside, 0),
        before(-boxes[glyph, 0] + boxes[bar, 0], inside, -9),
        before(boxes[glyph, 2] - boxes[bar, 2], inside, -9),
        (boxes[glyph, 3] - boxes[first[side], 3]) * np.where(under, 1, -1),
        heights[first[side]],
        np.where(rival >= 0, gap[rival], 5).clip(max=5),
        *_neighbours(scene, glyph),
    ]
    others = [
        under,
        is_bar,
        within,
        size,
        before(ratio.clip(-2, 2), roof, -3),
        before(ratio.clip(-2, 2), is_bar & inside, -3),
        before(size, solid & (kinds[:, LETTER] > 0), -1.5),
        before(np.ones(len(side)), inside & (kinds[:, KINDS.index("large")] > 0), 0),
        np.where(rival >= 0, np.log(widths[bar[rival]] / widths[bar]).clip(-2, 2), 0),
        np.abs(xs[glyph] - xs[bar]) / (widths[bar] + 1),
    ]
    features = np.column_stack([squashed(np.column_stack(lengths)), *others, kinds[:, DASH + 1 :]])
    return Pairs(side, glyph, gap, features.astype(np.float32))


def _neighbours(scene: Scene, glyphs: np.ndarray) -> list[np.ndarray]:
    """For each side of each glyph: the gap to the next one on its level, and how their tops and bottoms differ."""
    unique, inverse = np.unique(glyphs, return_inverse=True)
    return [column[inverse] for _, *columns in beside(scene, scene.boxes[unique], unique) for column in columns]


def beside(scene: Scene, boxes: np.ndarray, own: np.ndarray, reach: float = 2.5) -> list[tuple[np.ndarray, ...]]:
    """To the left and to the right of each box: the nearest glyph or -1, the gap, and how tops and bottoms differ."""
    place, glyph = near(scene.boxes, boxes + np.array([-reach, -0.1, reach, 0.1]))
    xs, found = scene.xs[glyph], []
    for outside, gaps in (
        (xs < boxes[place, 0], boxes[place, 0] - scene.boxes[glyph, 2]),
        (xs > boxes[place, 2], scene.boxes[glyph, 0] - boxes[place, 2]),
    ):
        chosen = np.flatnonzero(outside & (glyph != own[place]))
        pair = np.append(chosen, -1)[first_of(gaps[chosen], place[chosen], len(boxes))]
        other = np.append(glyph, -1)[pair]
        offsets = ((scene.boxes[other, 1::2] - boxes[:, 1::2]) * (other >= 0)[:, None]).clip(-4, 4)
        found.append((other, np.append(gaps, reach)[pair].clip(-2), *offsets.T))
    return found

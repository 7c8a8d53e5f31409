"""A sum with its limits makes three storeys of a numerator or a denominator, and only a limit is near the bar."""

import numpy as np

from inftysvm.bars.parts import Pairs
from inftysvm.bars.scene import KINDS, LARGE, LETTER, UPRIGHT, Scene, least, most

# In x-heights.
_TALLER_THAN_SIGMA, _TALLEST_LIMIT = 1.7, 1.7
_DISPLAYED = 2.6
_FROM_BAR, _FROM_SIGN, _FARTHEST_SIGN = 1.3, 1.0, 4.6
_OFF_CENTRE, _OVERHANG, _SHORTEST_NAME = 0.8, 0.3, 4.0
_SMALL, _LEAST_TYPE = 0.9, 0.66


def with_operators(scene: Scene, bars: np.ndarray, pairs: Pairs) -> np.ndarray:
    """For each pair, whether its glyph is in such a part of its bar."""
    boxes, own = scene.boxes[pairs.glyphs], scene.boxes[bars[pairs.sides // 2]]
    is_within = (boxes[:, 0] > own[:, 0] - _OVERHANG) & (boxes[:, 2] < own[:, 2] + _OVERHANG)
    is_sign = (scene.kinds[pairs.glyphs, LARGE] > 0) & (boxes[:, 3] - boxes[:, 1] > _TALLER_THAN_SIGMA)
    # A short letter of max or sup in a numerator, with room for a limit between it and the bar.
    is_name = (scene.kinds[pairs.glyphs, UPRIGHT] > 0) & (np.abs(boxes[:, 3] - boxes[:, 1] - 1.05) < 0.15)
    is_sign |= is_name & (pairs.sides % 2 == 0) & (pairs.gaps > _FROM_BAR) & (own[:, 2] - own[:, 0] > _SHORTEST_NAME)
    found = np.zeros(len(boxes), bool)
    for sign in np.flatnonzero(is_sign & is_within & (pairs.gaps < _FARTHEST_SIGN)).tolist():
        side = np.flatnonzero(pairs.sides == pairs.sides[sign])
        part = Scene(boxes[side], scene.kinds[pairs.glyphs[side]])
        found[side] |= _part_with(sign - side[0], part, pairs.gaps[side], is_within[side], own[sign])
    return found


def under_limits(scene: Scene, bars: np.ndarray, pairs: Pairs) -> np.ndarray:
    """For each pair, whether its glyph is a displayed sum, or is beyond one, and the bar is in that one's upper limit.

    The least type on the bar shows that, for the numerator of a fraction that held the sum would be larger.
    """
    boxes, own, kinds = scene.boxes[pairs.glyphs], scene.boxes[bars[pairs.sides // 2]], scene.kinds[pairs.glyphs]
    heights, count = boxes[:, 3] - boxes[:, 1], 2 * len(bars)
    is_facing = (boxes[:, 0] < own[:, 2]) & (boxes[:, 2] > own[:, 0])
    sizes = heights / kinds[:, len(KINDS)] * kinds[:, LETTER] * (is_facing & (pairs.gaps < _FROM_BAR))
    over = most(sizes, pairs.sides, count, 0)[pairs.sides ^ 1]
    is_sum = (kinds[:, LARGE] > 0) & (heights > _DISPLAYED) & is_facing & (pairs.sides % 2 == 1) & (pairs.gaps > _SMALL)
    is_sum &= (over > 0) & (over < _LEAST_TYPE)
    return pairs.gaps >= least(pairs.gaps[is_sum], pairs.sides[is_sum], count, np.inf)[pairs.sides]


def _part_with(sign: int, side: Scene, gaps: np.ndarray, is_within: np.ndarray, bar: np.ndarray) -> np.ndarray | bool:
    """The sign, its limits, and what is level with it. False if it has no limit, or these don't suit the bar."""
    left, top, right, bottom = side.boxes.T
    far, is_letter = gaps + bottom - top, side.kinds[:, LETTER] > 0
    is_small = (bottom - top < _TALLEST_LIMIT) & ~(is_letter & (bottom - top > _SMALL * side.kinds[:, len(KINDS)]))
    is_facing = (left < right[sign] + _OVERHANG) & (right > left[sign] - _OVERHANG)
    inner = is_within & (far < gaps[sign] + 0.1)
    outer = is_within & (gaps > far[sign] - 0.1) & (gaps < far[sign] + _FROM_SIGN + 0.5)
    has_inner, has_outer = (
        bool((own & is_facing & is_letter & is_close).any() and is_small[own & is_facing].mean() > 0.6)
        for own, is_close in ((inner, far > gaps[sign] - _FROM_SIGN), (outer, gaps < far[sign] + _FROM_SIGN))
    )
    level = (gaps < far[sign] - 0.1) & (far > gaps[sign] + 0.1)
    part = (inner & has_inner) | (level & is_within) | (outer & is_small & has_outer)
    is_centred = abs(left[part].min() + right[part].max() - bar[0] - bar[2]) < 2 * _OFF_CENTRE
    runs_on = (level & ~is_within & (left < bar[2] + 0.4) & (right > bar[0] - 0.4) & (bottom - top < 3)).any()
    is_held = is_centred and gaps[part].min() < _FROM_BAR and not runs_on and not (inner & ~part).any()
    return (has_inner or has_outer) and is_held and part

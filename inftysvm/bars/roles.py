"""Whether a bar is a fraction's line, an overline or an underline, or only a dash; and the glyphs that it holds."""

from typing import NamedTuple

import numpy as np

from inftysvm.bars.operators import under_limits, with_operators
from inftysvm.bars.parts import Pairs, beside, pairs_of
from inftysvm.bars.scene import (
    KINDS,
    LETTER,
    OPERATOR,
    SPECK,
    UPRIGHT,
    Scene,
    greatest_before,
    least,
    most,
    near,
    squashed,
)
from inftysvm.judges import judge

ROLES = ("dash", "fraction", "overline", "underline")
"""A radical's vinculum is an overline."""
_WORD = 5.0
"""In x-heights, the length of a bar that may hold words."""
_FARTHEST = 2.3
"""No bar is further than this from all that it holds."""
_TOUCHING = 0.1
"""In x-heights. TeX lets two lines come as close as they can."""
_CLOSE, _LOWEST_STOREY = 0.9, 0.9
"""In x-heights: the widest gap between two glyphs of a formula, and more than a denominator's accents reach."""
_SURELY = 6.0
_DOUBTFUL = -3.0
"""In log-odds. A high exponent looks much like the denominator of a matrix's row above."""
_COMPATIBLE = {("fraction", "over"), ("overline", "under")}


class Stack(NamedTuple):
    role: str
    above: list[int]
    below: list[int]
    """With all that is nested in them."""


def find_stacks(scene: Scene) -> dict[int, Stack]:
    """Every bar but the dashes, each before those that hold it."""
    bars = candidate_bars(scene)
    if not len(bars):
        return {}
    pairs = pairs_of(scene, bars)
    beyond = under_limits(scene, bars, pairs)
    tall = with_operators(scene, bars, pairs) & ~beyond
    odds = np.where(tall, _SURELY, np.where(beyond, -_SURELY, judge("bar-parts")(pairs.features)))
    nearest = least(pairs.gaps[odds > 0], pairs.sides[odds > 0], 2 * len(bars), np.inf)
    odds = np.where(nearest[pairs.sides] > _FARTHEST, -np.abs(odds), odds)
    scores = judge("bar-roles")(role_features(scene, bars, pairs, odds))
    held = odds > 0
    over, under = np.bincount(pairs.sides[held], minlength=2 * len(bars)).reshape(-1, 2).T > 0
    roles = np.where(np.column_stack([over | True, over & under, under, over]), scores, -np.inf).argmax(axis=1)
    # Between two rows of words the judge sees a rule or an overline, but those are not level with an equals sign.
    doubted = np.flatnonzero(over & under & (roles != ROLES.index("fraction")))
    roles[doubted[_on_axis(scene, bars[doubted])]] = ROLES.index("fraction")
    tall_over, tall_under = np.bincount(pairs.sides[tall], minlength=2 * len(bars)).reshape(-1, 2).T > 0
    roles[over & under & (tall_over | (tall_under & (roles != ROLES.index("overline"))))] = ROLES.index("fraction")
    has_side = np.array([[0, 0], [1, 1], [0, 1], [1, 0]], bool)[roles].ravel()
    held &= has_side[pairs.sides]
    held |= _enclosed(scene, bars, pairs, held, odds) & (roles == ROLES.index("fraction"))[pairs.sides // 2]
    held &= tall | ~_in_other_lines(scene, bars, pairs, held)
    parts: list[dict[int, float]] = [{} for _ in has_side]
    for side, glyph, value in zip(*(own[held].tolist() for own in (pairs.sides, pairs.glyphs, odds)), strict=True):
        parts[side][glyph] = value
    _settle_claims(bars.tolist(), roles.tolist(), parts)
    stacks = {
        int(bars[place]): Stack(ROLES[roles[place]], list(parts[2 * place]), list(parts[2 * place + 1]))
        for place in np.flatnonzero(roles).tolist()
        if all(parts[side] for side in (2 * place, 2 * place + 1) if has_side[side])
    }
    _take_in_storeys(stacks)
    # A vinculum may be longer than the fraction line over it, but it holds less.
    return dict(sorted(stacks.items(), key=lambda item: len(item[1].above) + len(item[1].below)))


def _take_in_storeys(stacks: dict[int, Stack]) -> None:
    """A continued fraction goes on further down than the judge looks. The narrowest bars come first."""
    for stack in stacks.values():
        for inner in [stacks[glyph] for glyph in stack.below if glyph in stacks]:
            if inner.role == "fraction" and set(inner.above) <= set(stack.below):
                stack.below.extend(sorted(set(inner.below) - set(stack.below)))


def candidate_bars(scene: Scene) -> np.ndarray:
    """Those with something over or under them, the narrowest first."""
    bars = np.flatnonzero(scene.flat)
    if not len(bars):
        return bars
    place, glyph = near(scene.boxes, scene.boxes[bars] + np.array([0, -_FARTHEST, 0, _FARTHEST]))
    clear = np.abs(scene.ys[glyph] - scene.ys[bars[place]]) > 0.25
    bars = bars[np.unique(place[clear])]
    return bars[np.argsort(scene.boxes[bars, 2] - scene.boxes[bars, 0], kind="stable")]


def _on_axis(scene: Scene, bars: np.ndarray) -> np.ndarray:
    """Which are long, and follow an operator that is level with them."""
    left, _, right, _ = scene.boxes[bars].T
    ys = scene.ys[bars]
    place, glyph = near(scene.boxes, np.column_stack([left - 1.5, ys - 0.1, left, ys + 0.1]))
    level = (scene.kinds[glyph, OPERATOR] > 0) & (np.abs(scene.ys[glyph] - ys[place]) < 0.15)
    return (np.bincount(place[level], minlength=len(bars)) > 0) & (right - left > _WORD)


def _enclosed(scene: Scene, bars: np.ndarray, pairs: Pairs, held: np.ndarray, odds: np.ndarray) -> np.ndarray:
    """What reaches in between a part and the ends of its bar has nowhere else to go. An exponent may stand high."""
    own, boxes = scene.boxes[bars[pairs.sides // 2]], scene.boxes[pairs.glyphs]
    (width, height), xs, count = (boxes[:, 2:] - boxes[:, :2]).T, scene.xs[pairs.glyphs], 2 * len(bars)
    last_script = (height < 1.1) & (boxes[:, 0] < own[:, 2] + 0.1) & (pairs.gaps > 0.6)
    within = (xs > own[:, 0] - 0.15) & ((xs < own[:, 2] + 0.15) | last_script) & (pairs.gaps > -0.1)
    within &= width < own[:, 2] - own[:, 0]
    reach = most((pairs.gaps + height)[held], pairs.sides[held], count, -1)[pairs.sides]
    is_raised = (height < 1.2) & (pairs.sides % 2 == 0) & (pairs.gaps < reach) & (odds > _DOUBTFUL)
    found = within & ((pairs.gaps + height / 2 < reach) | is_raised)
    # A fraction in an exponent goes on up from a small figure that tops the numerator.
    topmost = (held | found) & (height < 1.2) & (pairs.gaps > 1.2) & (pairs.sides % 2 == 0)
    for pair in np.flatnonzero(within & ~held & scene.flat[pairs.glyphs] & (pairs.gaps < reach + 0.6)).tolist():
        same = (pairs.sides == pairs.sides[pair]) & (np.abs(xs - xs[pair]) < width[pair] / 2 + 0.1)
        rise = pairs.gaps - pairs.gaps[pair]
        if (same & topmost & (rise < 0) & (rise + height > -0.6)).any():
            found |= same & (rise >= 0) & (rise < 1) & (height < 1.2)
    return found


def _in_other_lines(scene: Scene, bars: np.ndarray, pairs: Pairs, held: np.ndarray) -> np.ndarray:
    """Among close lines, a part may seem to have a second storey. But that goes on sideways, past what is held."""
    sides, glyphs, gaps = pairs.sides[held], pairs.glyphs[held], pairs.gaps[held]
    boxes, count = scene.boxes[glyphs], len(scene.boxes)
    reached = greatest_before(gaps + boxes[:, 3] - boxes[:, 1], sides, -1)
    outer = np.flatnonzero((gaps > reached - _TOUCHING) & (reached > _LOWEST_STOREY))
    starts = least(gaps[outer], sides[outer], 2 * len(bars), np.inf)[sides]
    outer = np.flatnonzero(gaps >= starts)
    place, other = near(scene.boxes, boxes[outer] + np.array([-_CLOSE, 0, _CLOSE, 0]))
    place, level = outer[place], scene.ys[bars[sides[outer[place]] // 2]]
    is_outside = ~np.isin(sides[place] * count + other, sides * count + glyphs)
    inner = most(reached[gaps <= starts], sides[gaps <= starts], 2 * len(bars), 0)[sides[place]]
    is_outside &= np.maximum(scene.boxes[other, 1] - level, level - scene.boxes[other, 3]) > inner - 0.2
    found = np.zeros(len(held), bool)
    found[held] = (gaps >= starts) & np.isin(sides, sides[place[is_outside]])
    return found


def _settle_claims(bars: list[int], roles: list[int], parts: list[dict[int, float]]) -> None:
    """Of two bars that claim a glyph, one must hold the other. Else the surer keeps it.

    But a numerator may be under a line too, whether that is its own or the vinculum over its whole fraction.
    """
    kinds = [(ROLES[role], side) for role in roles for side in ("over", "under")]
    claims: dict[int, list[int]] = {}
    for side, part in enumerate(parts):
        for glyph in list(part):
            rivals = [other for other in claims.get(glyph, ()) if bars[other // 2] not in part]
            for other in (own for own in rivals if {kinds[own], kinds[side]} != _COMPATIBLE):
                if glyph in part and glyph in parts[other] and bars[side // 2] not in parts[other]:
                    del min(part, parts[other], key=lambda own: own[glyph])[glyph]
            claims.setdefault(glyph, []).append(side)


def role_features(scene: Scene, bars: np.ndarray, pairs: Pairs, odds: np.ndarray) -> np.ndarray:
    """`odds` are those of each pair's glyph being held, if the bar holds anything on that side."""
    held, count = odds > 0, 2 * len(bars)
    side, glyph, gap = pairs.sides[held], pairs.glyphs[held], pairs.gaps[held]
    own, boxes, kinds = np.repeat(scene.boxes[bars], 2, axis=0), scene.boxes[glyph], scene.kinds[glyph]
    members = np.bincount(side, minlength=count)
    present = members > 0
    corners = [pick(boxes[:, at], side, count, sign * 1e6) for at, (pick, sign) in enumerate(_CORNERS)]
    around = np.where(present[:, None], np.column_stack(corners), own)
    (width, height), length = (boxes[:, 2:] - boxes[:, :2]).T, own[:, 2] - own[:, 0]
    left, right = around[:, 0] - own[:, 0], own[:, 2] - around[:, 2]
    lengths = [
        least(gap, side, count, 3),
        least(gap + height, side, count, 5),
        left,
        right,
        np.abs(left - right),
        around[:, 3] - around[:, 1],
        most(height, side, count, 0),
        members,
        least(pairs.gaps[~held].clip(0), pairs.sides[~held], count, 4),
        *(column for _, *columns in beside(scene, around, np.repeat(bars, 2)) for column in columns),
    ]
    sizes = np.log(height / kinds[:, len(KINDS)]).clip(-1, 1)
    shares = [kinds[:, LETTER], kinds[:, UPRIGHT], kinds[:, SPECK], scene.flat[glyph], odds[held].clip(max=8) / 4]
    others = [
        np.abs(left - right) / (length + 1),
        np.bincount(side, width, count) / length,
        most(np.where(kinds[:, LETTER], sizes, -1.5), side, count, -1.5),
        *(np.bincount(side, share, count) / members.clip(1) for share in shares),
    ]
    sides = np.column_stack([squashed(np.column_stack(lengths)), *others]) * present[:, None]
    line = scene.boxes[bars].copy()
    line[:, 1], line[:, 3] = scene.ys[bars] - 0.25, scene.ys[bars] + 0.25
    neighbours = [
        np.column_stack([squashed(np.column_stack(columns)), scene.kinds[other, : len(KINDS)] * (other >= 0)[:, None]])
        for other, *columns in beside(scene, line, bars)
    ]
    return np.column_stack([squashed(length[::2]), sides.reshape(len(bars), -1), *neighbours]).astype(np.float32)


_CORNERS = ((least, 1), (least, 1), (most, -1), (most, -1))

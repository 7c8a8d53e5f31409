"""Which pieces are one bar. In metal type a long bar is several rules end to end, and scans lose stretches of it."""

import numpy as np

from inftysvm.bars.scene import LETTER, SPECK, Scene, first_of, least, most, near, squashed
from inftysvm.judges import judge

# In x-heights.
_WIDEST_BREAK, _CRUMB = 2.6, 0.28
_SHORTEST_MINUS, _TALLEST_SCRIPT = 0.8, 1.3
_ROUNDS = (3.0, 1.5, 0.0, 0.0)
"""The log-odds that a join needs in each, while there are any so sure."""


def find_broken_bars(scene: Scene) -> list[list[int]]:
    """The pieces of each. Once two are joined, their neighbours are judged again."""
    boxes, gone = scene.boxes.copy(), np.zeros(len(scene.boxes), bool)
    pieces: dict[int, list[int]] = {}
    for sure in _ROUNDS:
        kept = np.flatnonzero(~gone)
        current = Scene(boxes[kept], scene.kinds[kept])
        first, second = breaks_in(current)
        odds = judge("bar-breaks")(break_features(current, first, second)) if len(first) else np.zeros(0)
        odds[odds > 0] *= ~_starts_exponent(current, second[odds > 0])
        if not (odds > 0).any():
            break
        joined = odds > (sure if odds.max() > sure else 0)
        pairs = zip(kept[first[joined]].tolist(), kept[second[joined]].tolist(), strict=True)
        for left, right in sorted(pairs, key=lambda pair: -boxes[pair[0], 0]):
            if not gone[right]:
                pieces[left] = pieces.get(left, [left]) + pieces.pop(right, [right])
                boxes[left, :2], boxes[left, 2:] = boxes[[left, right], :2].min(0), boxes[[left, right], 2:].max(0)
                gone[right] = True
    crumbs = np.setdiff1d(np.flatnonzero(_is_crumb(scene) & ~gone), list(pieces))
    for bar, own in pieces.items():
        left, top, right, bottom = boxes[bar]
        xs, ys = scene.xs[crumbs], scene.ys[crumbs]
        within = (xs > left) & (xs < right) & (ys > top) & (ys < bottom)
        own[:], crumbs = sorted([*own, *crumbs[within].tolist()], key=scene.xs.item), crumbs[~within]
    return list(pieces.values())


def _starts_exponent(scene: Scene, pieces: np.ndarray) -> np.ndarray:
    """The minus of an inverse is level with the overline before it. But it covers nothing, and small type follows."""
    (left, _, right, _), ys = scene.boxes[pieces].T, scene.ys[pieces]
    place, glyph = near(scene.boxes, np.column_stack([left + 0.2, ys - 1, right - 0.2, ys + 1]))
    is_bare = np.bincount(place[glyph != pieces[place]], minlength=len(pieces)) == 0
    place, glyph = near(scene.boxes, np.column_stack([right, ys - 0.05, right + 0.45, ys + 0.05]))
    is_small = (scene.kinds[glyph, LETTER] > 0) & (scene.boxes[glyph, 3] - scene.boxes[glyph, 1] < _TALLEST_SCRIPT)
    is_followed = np.bincount(place[is_small], minlength=len(pieces)) > 0
    return is_bare & is_followed & (right - left > _SHORTEST_MINUS)


def _is_crumb(scene: Scene) -> np.ndarray:
    """What may be left of a bar in one of its breaks."""
    return (scene.boxes[:, 2:] - scene.boxes[:, :2]).max(axis=1) < _CRUMB


def breaks_in(scene: Scene) -> tuple[np.ndarray, np.ndarray]:
    """Flat pieces that follow each other on one level, with nothing but crumbs between."""
    boxes, flat, ys = scene.boxes, scene.flat, scene.ys
    width, height = (boxes[:, 2:] - boxes[:, :2]).T
    scraps = np.flatnonzero(flat | ((height < 0.22) & (width > 1.2 * height)))
    ahead = np.column_stack([boxes[scraps, 2] - 0.3, ys[scraps], boxes[scraps, 2] + _WIDEST_BREAK, ys[scraps]])
    place, other = near(boxes, ahead + np.outer(0.1 + height[scraps] / 2, [0, -1, 0, 1]))
    after = (boxes[other, 0] > boxes[scraps[place], 2] - 0.3) & (other != scraps[place])
    after &= ~_is_crumb(scene)[other] | np.isin(other, scraps)
    place, other = place[after], other[after]
    distance = boxes[other, 0] + 3 * np.abs(ys[other] - ys[scraps[place]]).clip(max=0.25)
    second = np.append(other, -1)[first_of(distance, place, len(scraps))]
    both = np.isin(second, scraps) & (flat[scraps] | flat[second])
    return scraps[both], second[both]


def break_features(scene: Scene, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    one, other = scene.boxes[first], scene.boxes[second]
    y = (scene.ys[first] + scene.ys[second]) / 2
    sizes = np.hstack([one[:, 2:] - one[:, :2], other[:, 2:] - other[:, :2]])
    gap, step = other[:, 0] - one[:, 2], np.abs(scene.ys[first] - scene.ys[second])
    spans = [
        (one[:, 0], one[:, 2]),
        (other[:, 0], other[:, 2]),
        (one[:, 0], other[:, 2]),
        (one[:, 2] - 0.1, other[:, 0] + 0.1),
        (one[:, 0] - 1.5, one[:, 0]),
        (other[:, 2], other[:, 2] + 1.5),
    ]
    starts, ends = (np.concatenate(side) for side in zip(*spans, strict=True))
    cover = _cover(scene, starts, ends, np.tile(y, len(spans))).reshape(len(spans), len(first), -1)
    return squashed(np.column_stack([sizes * [1, 4, 1, 4], gap, 4 * step, *cover])).astype(np.float32)


def _cover(scene: Scene, starts: np.ndarray, ends: np.ndarray, ys: np.ndarray) -> np.ndarray:
    """Over and under each stretch of a line: the gap to the nearest glyphs, and the margins that they leave."""
    place, glyph = near(scene.boxes, np.column_stack([starts, ys - 1.7, ends, ys + 1.7]))
    boxes, y, count = scene.boxes[glyph], ys[place], 2 * len(ys)
    under = scene.ys[glyph] > y
    gap = np.where(under, boxes[:, 1] - y, y - boxes[:, 3])
    side, clear = 2 * place + under, (gap > -0.15) & (np.abs(scene.ys[glyph] - y) > 0.2)
    solid = clear & (scene.kinds[glyph, SPECK] == 0)
    nearest = least(gap[solid], side[solid], count, 2.5)
    own = clear & (gap < nearest[side] + 0.9)
    left = least((boxes[:, 0] - starts[place])[own], side[own], count, 9)
    right = least((ends[place] - boxes[:, 2])[own], side[own], count, 9)
    present = nearest < 2.5
    crossed = most(-gap, side, count, -0.5)
    return np.column_stack([nearest, left * present, right * present, np.abs(left - right) * present, crossed])

"""Proposes which pieces of ink might together be one glyph: i, =, ≤, ⊕, a broken stroke."""

from collections import defaultdict

import numpy as np

from inftysvm.imaging.blobs import near_pairs

MOST_PIECES = 4
_MOST_NEIGHBOURS = 5
_SHATTERED = 8


def propose_groups(
    boxes: np.ndarray, x_height: float, doubtful: np.ndarray, paired: np.ndarray
) -> list[tuple[int, ...]]:
    """Sets of indices into `boxes`.

    Pieces above or within one another are always tried. Those side by side are tried only if one is `doubtful`, or
    both are marks that come `paired` (“, ≪, ∥): otherwise every two letters of a word would be.
    """
    neighbours: defaultdict[int, set[int]] = defaultdict(set)
    for first, second in _links(boxes, x_height, doubtful, paired):
        if max(len(neighbours[first]), len(neighbours[second])) < _MOST_NEIGHBOURS:
            neighbours[first].add(second)
            neighbours[second].add(first)
    sides, unsure = boxes.tolist(), doubtful.tolist()
    groups: list[tuple[int, ...]] = []
    grown: set[tuple[int, ...]] = {(piece,) for piece in neighbours}
    for size in range(2, _SHATTERED + 1):
        larger = {
            tuple(sorted((*group, other)))
            for group in grown
            for piece in group
            for other in neighbours[piece]
            if other not in group
        }
        grown = {group for group in larger if _is_glyph_sized([sides[piece] for piece in group], x_height)}
        if size > MOST_PIECES:  # beyond this only a shattered letter, whose pieces follow one another
            grown = {group for group in grown if group[-1] - group[0] < 400 and all(unsure[piece] for piece in group)}
            grown = set(sorted(grown)[: len(boxes) // 8])
        groups += sorted(grown)
    return groups


def _links(boxes: np.ndarray, x_height: float, doubtful: np.ndarray, paired: np.ndarray) -> list[tuple[int, int]]:
    """Neighbouring pieces, the closest first."""
    first, second = near_pairs(boxes, 0.5 * x_height, 1.3 * x_height)
    one, other = boxes[first], boxes[second]
    across, down = (np.maximum(one[:, :2], other[:, :2]) - np.minimum(one[:, 2:], other[:, 2:])).T
    sizes = np.stack([one[:, 2:] - one[:, :2], other[:, 2:] - other[:, :2]])
    (narrower, lower), (_, taller) = sizes.min(axis=0).T, sizes.max(axis=0).T
    scale = np.clip(0.8 * taller, x_height, 2 * x_height)  # headings are larger than the running text
    either = doubtful[first] | doubtful[second]
    aligned = (across < -0.3 * narrower) | ((across < 0.1 * scale) & (narrower < 0.4 * scale) & (down >= 0))
    flat = lower < 0.62 * scale
    stacked = aligned & (down < np.where(flat, 0.68, 0.15) * scale)
    broken = either & (across < 0.2 * scale) & (down < 0.2 * scale)
    twins = paired[first] & paired[second] & (across < 0.42 * scale) & (down < 0)
    chosen = np.flatnonzero(stacked | broken | twins)
    chosen = chosen[np.argsort(np.maximum(across, down)[chosen], kind="stable")]
    return list(zip(first[chosen].tolist(), second[chosen].tolist(), strict=True))


def _is_glyph_sized(boxes: list[list[int]], x_height: float) -> bool:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    width, height = max(rights) - min(lefts), max(bottoms) - min(tops)
    widest = max(right - left for left, _, right, _ in boxes)
    tallest = max(bottom - top for _, top, _, bottom in boxes)
    # Large delimiters and long arrows break too, into two or three.
    growth = 2.1 if len(boxes) == 2 else 1.3
    return width < max(2.6 * x_height, growth * widest) and height < max(2.6 * x_height, growth * tallest)

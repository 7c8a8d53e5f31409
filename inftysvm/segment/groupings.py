"""Proposes which pieces of ink might together be one glyph: i, =, ≤, ⊕, a broken stroke."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from inftysvm.imaging.blobs import near_pairs

_MOST_NEIGHBOURS = 7
_MOST_PIECES = 10


def propose_groups(
    boxes: np.ndarray, x_height: float, doubtful: np.ndarray, paired: np.ndarray, crack: float
) -> list[tuple[int, ...]]:
    """Sets of indices into `boxes`, the smaller sets first.

    Pieces above or within one another are always tried. Those side by side are tried only if one is `doubtful` and
    they are at most `crack` x-heights apart, or both are marks that come `paired` (“, ≪, ∥, ∴): otherwise every two
    letters of a word would be.
    """
    neighbours: defaultdict[int, set[int]] = defaultdict(set)
    for first, second in _links(boxes, x_height, doubtful, paired, crack):
        if max(len(neighbours[first]), len(neighbours[second])) < _MOST_NEIGHBOURS:
            neighbours[first].add(second)
            neighbours[second].add(first)
    sides = boxes.tolist()
    groups: set[tuple[int, ...]] = {
        (piece, other) for piece, others in neighbours.items() for other in others if piece < other
    }
    # Every three would be too many among shattered letters, whose pieces are tried from left to right instead.
    groups |= {
        tuple(sorted((piece, *pair)))
        for piece, others in neighbours.items()
        if len(others) <= 3
        for pair in combinations(others, 2)
    }
    groups = {group for group in groups if _is_glyph_sized([sides[piece] for piece in group], x_height)}
    for piece in neighbours:
        groups.update(_runs_from(piece, neighbours, sides, x_height))
    return sorted(groups, key=lambda group: (len(group), group))


def _runs_from(
    start: int, neighbours: dict[int, set[int]], boxes: list[list[int]], x_height: float
) -> Iterator[tuple[int, ...]]:
    """Grow a group from its leftmost piece, always by the leftmost neighbour that still fits into a glyph."""

    def place(piece: int) -> tuple[int, int]:
        return boxes[piece][0] + boxes[piece][2], piece

    group, seen, frontier = [start], {start}, set(neighbours[start])
    while frontier and len(group) < _MOST_PIECES:
        piece = min(frontier, key=place)
        seen.add(piece)
        if place(piece) > place(start) and _is_glyph_sized([boxes[member] for member in (*group, piece)], x_height):
            group.append(piece)
            frontier |= neighbours[piece]
            yield tuple(sorted(group))
        frontier -= seen


def _links(
    boxes: np.ndarray, x_height: float, doubtful: np.ndarray, paired: np.ndarray, crack: float
) -> list[tuple[int, int]]:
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
    broken = either & (across < crack * scale) & (down < crack * scale)
    twins = paired[first] & paired[second] & (across < 0.42 * scale) & (down < 0)
    dots = paired[first] & paired[second] & (taller < 0.45 * scale) & (down > 0) & (down < 0.7 * scale)
    # The arms of a plus, or a serif, may come off and still pass for a dash or a dot.
    chipped = (
        (np.minimum(narrower, lower) < 0.25 * scale)
        & (np.maximum(across, down) < 0.09 * scale)
        & (across > -0.1 * scale)
    )
    chosen = np.flatnonzero(stacked | broken | twins | dots | chipped)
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

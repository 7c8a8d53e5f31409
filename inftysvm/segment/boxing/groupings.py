"""Proposes which pieces of ink might together be one glyph: i, =, ≤, ⊕, a broken stroke."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from inftysvm.imaging.blobs import near_pairs
from inftysvm.imaging.runs import connected

_MOST_NEIGHBOURS = 7
_MOST_PIECES = 10


class Kinds(NamedTuple):
    """What each piece seems to be."""

    doubtful: np.ndarray
    paired: np.ndarray
    """A mark that comes in twos or threes: “, ≪, ∥, ∴."""
    whole: np.ndarray
    """A letter or digit that can lack no more than a tail or a serif."""


def propose_groups(
    boxes: np.ndarray, x_height: float, kinds: Kinds, crack: float, fresh: np.ndarray | None = None
) -> list[tuple[int, ...]]:
    """Sets of indices into `boxes`, the smaller sets first. With `fresh`, only those that hold one of these pieces.

    Pieces above or within one another are always tried. Those side by side are tried only if one is doubtful, neither
    is whole and they are at most `crack` x-heights apart, or both are paired: otherwise every two letters of a word
    would be.
    """
    firsts, seconds = _links(boxes, x_height, kinds, crack)
    if fresh is not None:
        roots = connected(len(boxes), firsts, seconds)
        reached = np.isin(roots[firsts], roots[fresh])
        firsts, seconds = firsts[reached], seconds[reached]
    neighbours: defaultdict[int, set[int]] = defaultdict(set)
    for first, second in zip(firsts.tolist(), seconds.tolist(), strict=True):
        if max(len(neighbours[first]), len(neighbours[second])) < _MOST_NEIGHBOURS:
            neighbours[first].add(second)
            neighbours[second].add(first)
    sides = dict(zip(neighbours, boxes[list(neighbours)].tolist(), strict=True))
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
    places = {piece: (left + right, piece) for piece, (left, _, right, _) in sides.items()}
    for piece, others in neighbours.items():
        if any(len(neighbours[member]) > 1 for member in (piece, *others)):  # Lone pairs are in already.
            groups.update(_runs_from(piece, neighbours, sides, places, x_height))
    if fresh is not None:
        wanted = set(np.flatnonzero(fresh).tolist())
        groups = {group for group in groups if not wanted.isdisjoint(group)}
    return sorted(sorted(groups), key=len)


def _runs_from(
    start: int,
    neighbours: dict[int, set[int]],
    boxes: dict[int, list[int]],
    places: dict[int, tuple[int, int]],
    x_height: float,
) -> Iterator[tuple[int, ...]]:
    """Grow a group from its leftmost piece, always by the leftmost neighbour that still fits into a glyph."""
    group, seen, frontier = [start], {start}, set(neighbours[start])
    while frontier and len(group) < _MOST_PIECES:
        piece = min(frontier, key=places.__getitem__)
        seen.add(piece)
        if places[piece] > places[start] and _is_glyph_sized([boxes[member] for member in (*group, piece)], x_height):
            group.append(piece)
            frontier |= neighbours[piece]
            yield tuple(sorted(group))
        frontier -= seen


def _links(boxes: np.ndarray, x_height: float, kinds: Kinds, crack: float) -> tuple[np.ndarray, np.ndarray]:
    """Neighbouring pieces, the closest first."""
    doubtful, paired, whole = kinds
    first, second = near_pairs(boxes, 0.5 * x_height, 1.3 * x_height)
    one, other = boxes.T.take(first, axis=1), boxes.T.take(second, axis=1)
    across, down = np.maximum(one[:2], other[:2]) - np.minimum(one[2:], other[2:])
    sizes = one[2:] - one[:2], other[2:] - other[:2]
    (narrower, lower), (_, taller) = np.minimum(*sizes), np.maximum(*sizes)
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
    may_lack = ~(whole[first] | whole[second]) | (lower < 0.55 * scale)
    chosen = np.flatnonzero(stacked | twins | dots | ((broken | chipped) & may_lack))
    chosen = chosen[np.argsort(np.maximum(across, down)[chosen], kind="stable")]
    return first[chosen], second[chosen]


def _is_glyph_sized(boxes: list[list[int]], x_height: float) -> bool:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    width, height = max(rights) - min(lefts), max(bottoms) - min(tops)
    if width < 2.6 * x_height > height:
        return True
    widest = max(right - left for left, _, right, _ in boxes)
    tallest = max(bottom - top for _, top, _, bottom in boxes)
    # Large delimiters and long arrows break too, into two or three.
    growth = 2.1 if len(boxes) == 2 else 1.3
    return width < max(2.6 * x_height, growth * widest) and height < max(2.6 * x_height, growth * tallest)

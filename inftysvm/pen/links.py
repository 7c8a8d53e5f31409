"""What the link judge sees of two symbols, of which one may hang from the other."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from inftysvm.formula.parse.candidates import symbol_of
from inftysvm.pen.ink import Group, Ink, box_gaps
from inftysvm.symbols import Symbol, new_symbol, unstyled
from inftysvm.symbols.names import NAMES

LINKS = ("right", "sub", "sup", "above", "below", "body")
"""The judge's answers, before its last: no link. All but the first name a part of a `Node`; limits count as scripts."""
FRACTION = "frac"
"""The label of a dash that is a fraction line."""
PLAIN_STYLES = ("roman", "italic")
"""A hand does not tell them apart, so their labels are plain characters."""
SIZE = 138
_MOST_PARENTS = 24
_KINDS = ("letter", "digit", "binary", "relation", "open", "close", "fence", "large", "radical", "punctuation")
_SPECIAL = ([FRACTION], ["−"], [".", "…"], ["⋅"], ["′"], ["∫"], ["lim"], NAMES, ["/"], ["!"])

Tree = dict[int, tuple[int, str]]
"""For each symbol, the one that it hangs from, or -1, and the link."""


def with_fractions(labels: Sequence[str], tree: Tree) -> list[str]:
    lines = {parent for parent, link in tree.values() if link == "below" and (parent, "above") in tree.values()}
    return [FRACTION if place in lines else label for place, label in enumerate(labels)]


def is_label(text: str) -> bool:
    return text in NAMES or (len(text) == 1 and text.isprintable())


@cache
def symbol_for(label: str) -> Symbol:
    """A function's name is one symbol, as high and as deep as its letters."""
    if label == FRACTION:
        return symbol_of("−")
    if label in NAMES:
        letters = [symbol_of(letter) for letter in label]
        return new_symbol(label)._replace(top=max(s.top for s in letters), bottom=min(s.bottom for s in letters))
    char, style, _ = unstyled(label)
    return symbol_of(char, "italic" if style == "roman" and char.isalpha() and not "Α" <= char <= "Ω" else style)


@cache
def _traits(label: str) -> tuple[float, ...]:
    """Not the label itself: the judge would learn the few formulas that a data set's writers all copy."""
    symbol = symbol_for(label)
    return symbol.top, symbol.bottom, *(symbol.kind == kind for kind in _KINDS), *(label in own for own in _SPECIAL)


def near_pairs(ink: Ink, groups: Sequence[Group], labels: Sequence[str]) -> tuple[np.ndarray, ...]:
    """The parents and children that are worth judging. Rival readings of a group each have an entry."""
    members = ink.members(groups)
    boxes = ink.boxes_of(members)
    gaps = box_gaps(boxes, boxes).clip(0)
    holds = np.array([label in (FRACTION, "lim") or symbol_for(label).kind in ("large", "radical") for label in labels])
    middles = (boxes[:, 0] + boxes[:, 2]) / 2
    possible = np.where(holds[:, None], boxes[:, 2] + 1.5 > boxes[:, :1], middles + 0.2 > boxes[:, :1])
    possible &= members.astype(np.float32) @ members.T == 0
    distances = np.where(possible, gaps[..., 0] + gaps[..., 1] / 2, np.inf)
    distinct = list({group: place for place, group in enumerate(groups)}.values())
    reach = np.sort(distances[distinct], axis=0)[:_MOST_PARENTS][-1]
    return np.nonzero(possible & (distances <= reach) & (distances.argsort(axis=0).argsort(axis=0) < 3 * _MOST_PARENTS))


def link_features(
    ink: Ink, groups: Sequence[Group], labels: Sequence[str], parents: np.ndarray, children: np.ndarray
) -> np.ndarray:
    """The other ink is seen as strokes, so a link's cost does not depend on how those are grouped and read."""
    members, count = ink.members(groups), len(ink)
    boxes, traits = ink.boxes_of(members), np.array([_traits(label) for label in labels], np.float32)
    sizes = boxes[:, 2:] - boxes[:, :2]
    weights = members * (np.linalg.norm(np.diff(ink.points, axis=1), axis=2).sum(axis=1) + 1e-3)
    centres = weights @ ink.points.mean(axis=1) / weights.sum(axis=1, keepdims=True)
    # Where the middle of an x would be, were one written beside the symbol.
    axes = boxes[:, 3] - sizes[:, 1] * ((0.5 - traits[:, 1]) / (traits[:, 0] - traits[:, 1] + 1e-3)).clip(0, 1)
    first, last = members.argmax(axis=1), count - 1 - members[:, ::-1].argmax(axis=1)
    own, other = boxes[parents], boxes[children]
    offsets = np.column_stack(
        [
            other - own,
            other - own[:, [2, 3, 0, 1]],
            centres[children] - centres[parents],
            axes[children] - axes[parents],
        ]
    )
    heights = np.maximum(sizes[:, 1:], 0.2)
    lengths = [offsets, offsets[:, [1, 3, 5, 7, 9, 10]] / heights[parents], offsets[:, [1, 3, 10]] / heights[children]]
    for near, stroke in ((own, first[parents] - 1), (own, last[parents] + 1)):
        lengths.append((ink.boxes[stroke % count] - near) * (stroke % count == stroke)[:, None])
    for stroke in (first[children] - 1, last[children] + 1, last[children] + 2):
        lengths.append((ink.boxes[stroke % count] - other) * (stroke % count == stroke)[:, None])
    wait = first[children] - last[parents]
    rest = ~(members[parents] | members[children])
    middles = (ink.boxes[:, :2] + ink.boxes[:, 2:]) / 2
    across = rest & (middles[:, 0] > centres[parents, :1]) & (middles[:, 0] < centres[children, :1])
    meanwhile = rest & (np.arange(count) > last[parents, None]) & (np.arange(count) < first[children, None])
    counts = [wait == 1, wait < 0, np.arcsinh(wait), first[parents] == 0, last[children] == count - 1]
    for between in (across, meanwhile):
        any_between = between.any(axis=1, keepdims=True)
        hull = np.where(any_between, ink.boxes_of(between), 0)
        lengths += [(hull - own) * any_between, (hull - other)[:, 1:] * any_between]
        counts.append(np.log1p(between.sum(axis=1)))
        for side in (parents, children):
            misses = middles[:, 1] - axes[side, None]
            lengths.append(np.where(between, np.abs(misses), 3).min(axis=1, keepdims=True))
            counts += [np.log1p((between & (sign * misses > 0.3)).sum(axis=1)) for sign in (-1, 1)]
    cover = _covers(ink, members, boxes)
    for over in cover:
        counts += [np.log1p((rest & a & b).sum(axis=1)) for a, b in _both_and_each(over[parents], over[children])]
    counts += [
        (cover[0][parents] & cover[1][children]).any(axis=1),
        (cover[1][parents] & cover[0][children]).any(axis=1),
    ]
    alone = np.hstack([traits, np.log(sizes + 0.05)])
    return np.column_stack([np.arcsinh(3 * np.hstack(lengths)), *counts, alone[parents], alone[children]]).astype("f")


def _both_and_each(some: np.ndarray, others: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    return [(some, others), (some, ~others), (~some, others)]


def _covers(ink: Ink, members: np.ndarray, boxes: np.ndarray) -> list[np.ndarray]:
    """For each group, the bars over it and under it, the strokes around it, and any over it and under it."""
    x, y = (boxes[:, :2] + boxes[:, 2:]).T[:, :, None] / 2
    left, top, right, bottom = ink.boxes.T
    spans, flat = (left - 0.1 < x) & (x < right + 0.1) & ~members, right - left > np.maximum(2.5 * (bottom - top), 0.4)
    higher = (top + bottom) / 2 < y
    stacked = (boxes[:, :1] < (left + right) / 2) & ((left + right) / 2 < boxes[:, 2:3]) & ~members
    around = spans & ~flat & (top < y) & (y < bottom)
    return [spans & flat & higher, spans & flat & ~higher, around, stacked & higher, stacked & ~higher]

"""Underlines, whose pieces between the descenders would pass for dashes and dots in the middle of a word."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from inftysvm.bars.scene import near
from inftysvm.document.tuples import as_array
from inftysvm.engines.pdf.characters import Character
from inftysvm.imaging.blobs import Components, near_pairs
from inftysvm.imaging.prepare import Prepared
from inftysvm.ranks import median_of
from inftysvm.symbols.names import UNDERLINED_NAMES

# In ems. A displayed fraction's bar lies lower under its numerator, and one in a line has smaller type.
_DEEPEST, _THICKEST, _FULL_SIZE, _REACH = 0.22, 0.13, 0.8, 0.3
_LOWEST_AXIS, _HIGHEST_AXIS, _BESIDE = 0.15, 0.4, 0.7
_LEAST_BLANK = 1.2


def underlinable(shown: Sequence[Character], letters: Iterable[int]) -> list[Character]:
    """Those of the letters that are no variables, and under which a line means nothing to a formula."""
    words: list[list[Character]] = []
    for before, at in pairwise([-2, *sorted(letters)]):
        char, last = shown[at], shown[at - 1]
        if at != before + 1 or char.spaced or (char.font, char.size) != (last.font, last.size):
            words.append([])
        words[-1].append(char)
    texts = ["".join([char.text for char in word]) for word in words]
    # On its own, an upright Greek capital is more likely a numerator, and an italic letter a variable.
    return [
        char
        for word, text in zip(words, texts, strict=True)
        if text not in UNDERLINED_NAMES and (len(word) > 1 or (text.isascii() and not word[0].font.slanted))
        for char in word
    ]


def without_underlines(
    ink: Components, prose: Sequence[Character], shown: Sequence[Character], prepared: Prepared
) -> Components:
    """`prose` are the letters that are `underlinable`, and `shown` all the characters."""
    if not (len(ink.boxes) and prose):
        return ink
    lefts, rights, baselines, ems = as_array([(*char.box[::2], char.baseline, char.size) for char in prose]).T
    zones = np.column_stack([lefts - _REACH * ems, baselines, rights + _REACH * ems, baselines + _DEEPEST * ems])
    zones = prepared.boxes_from_input(zones[ems >= _FULL_SIZE * median_of(ems)])
    boxes = ink.boxes
    one, other = np.sort(near_pairs(np.vstack([zones, boxes]), 0, 0), axis=0)
    across = (one < len(zones)) & (other >= len(zones))
    zones, pieces = zones[one[across]], other[across] - len(zones)
    depths, (tops, bottoms) = zones[:, 3] - zones[:, 1], boxes[pieces, 1::2].T
    lines = (tops >= zones[:, 1]) & (bottoms - tops < depths * _THICKEST / _DEEPEST)
    # TeX draws an underscore as a short rule, with no letter over it, and a blank to fill in as a long one.
    ems, (starts, ends) = depths / _DEEPEST, boxes[pieces, ::2].T
    covered = np.minimum(ends, zones[:, 2] - _REACH * ems) - np.maximum(starts, zones[:, 0] + _REACH * ems)
    lengths = (ends - starts) / ems
    is_underline = (covered > 0.1 * ems) | ((np.abs(lengths - 0.5) > 0.25) & (lengths < _LEAST_BLANK))
    # Where lines are set close, a wide tilde or hat of the next one lies as high.
    is_straight = ink.areas[pieces] > 0.6 * (ends - starts) * (bottoms - tops)
    found, firsts = np.unique(pieces[chosen := lines & is_underline & is_straight], return_index=True)
    return ink.without(found[~_on_axis(boxes[found], ems[chosen][firsts], shown, prepared)]) if len(found) else ink


def _on_axis(rules: np.ndarray, ems: np.ndarray, shown: Sequence[Character], prepared: Prepared) -> np.ndarray:
    """Which are level with the middle of a glyph beside them, as a fraction's line is. `ems` are their letters'."""
    lefts, rights, baselines, sizes = as_array([(*char.box[::2], char.baseline, char.size) for char in shown]).T
    axes = np.column_stack([lefts, baselines - _HIGHEST_AXIS * sizes, rights, baselines - _LOWEST_AXIS * sizes])
    axes = prepared.boxes_from_input(axes)
    rule, glyph = near(axes, rules + ems[:, None] * [-_BESIDE, 0, _BESIDE, 0])
    is_beside = (axes[glyph, 2] <= rules[rule, 0]) | (axes[glyph, 0] >= rules[rule, 2])
    is_script = axes[glyph, 3] - axes[glyph, 1] < 0.95 * (_HIGHEST_AXIS - _LOWEST_AXIS) * ems[rule]
    return np.bincount(rule[is_beside & ~is_script], minlength=len(rules)) > 0

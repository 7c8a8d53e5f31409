"""Underlines, whose pieces between the descenders would pass for dashes and dots in the middle of a word."""

from collections.abc import Sequence

import numpy as np

from inftysvm.document.tuples import as_array
from inftysvm.engines.pdf.characters import Character
from inftysvm.imaging.blobs import Components, near_pairs
from inftysvm.imaging.prepare import Prepared

# In ems. A displayed fraction's bar lies lower under its numerator, and one in a line has smaller type.
_DEEPEST, _THICKEST, _FULL_SIZE, _REACH = 0.22, 0.13, 0.8, 0.3


def without_underlines(ink: Components, prose: Sequence[Character], prepared: Prepared) -> Components:
    """`prose` are the confirmed letters that are no variables."""
    if not (len(ink.boxes) and prose):
        return ink
    lefts, rights, baselines, ems = as_array([(*char.box[::2], char.baseline, char.size) for char in prose]).T
    zones = np.column_stack([lefts - _REACH * ems, baselines, rights + _REACH * ems, baselines + _DEEPEST * ems])
    zones = prepared.boxes_from_input(zones[ems >= _FULL_SIZE * np.median(ems)])
    boxes = ink.boxes
    one, other = np.sort(near_pairs(np.vstack([zones, boxes]), 0, 0), axis=0)
    across = (one < len(zones)) & (other >= len(zones))
    zones, pieces = zones[one[across]], other[across] - len(zones)
    depths, (tops, bottoms) = zones[:, 3] - zones[:, 1], boxes[pieces, 1::2].T
    lines = (tops >= zones[:, 1]) & (bottoms - tops < depths * _THICKEST / _DEEPEST)
    # TeX draws an underscore as a short rule, with no letter over it.
    ems, (starts, ends) = depths / _DEEPEST, boxes[pieces, ::2].T
    covered = np.minimum(ends, zones[:, 2] - _REACH * ems) - np.maximum(starts, zones[:, 0] + _REACH * ems)
    is_underline = (covered > 0.1 * ems) | (np.abs((ends - starts) / ems - 0.5) > 0.25)
    # Where lines are set close, a wide tilde or hat of the next one lies as high.
    is_straight = ink.areas[pieces] > 0.6 * (ends - starts) * (bottoms - tops)
    return ink.without(pieces[lines & is_underline & is_straight])

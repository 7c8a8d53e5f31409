"""Underlines, whose pieces between the descenders would pass for dashes and dots in the middle of a word."""

from collections.abc import Sequence

import numpy as np

from inftysvm.engines.pdf.characters import Character
from inftysvm.imaging.blobs import Components, near_pairs
from inftysvm.imaging.prepare import Prepared

# In ems. A displayed fraction's bar lies lower under its numerator, and one in a line has smaller type.
_DEEPEST, _THICKEST, _FULL_SIZE = 0.22, 0.13, 0.8


def without_underlines(ink: Components, prose: Sequence[Character], prepared: Prepared) -> Components:
    """`prose` are the confirmed letters that are no variables."""
    if not (len(ink.boxes) and prose):
        return ink
    lefts, rights, baselines, ems = np.array([(char.box[0], char.box[2], char.baseline, char.size) for char in prose]).T
    zones = np.column_stack([lefts - 0.3 * ems, baselines, rights + 0.3 * ems, baselines + _DEEPEST * ems])
    zones = prepared.boxes_from_input(zones[ems >= _FULL_SIZE * np.median(ems)])
    boxes = ink.boxes
    one, other = np.sort(near_pairs(np.vstack([zones, boxes]), 0, 0), axis=0)
    across = (one < len(zones)) & (other >= len(zones))
    zones, pieces = zones[one[across]], other[across] - len(zones)
    depths, (tops, bottoms) = zones[:, 3] - zones[:, 1], boxes[pieces, 1::2].T
    return ink.without(pieces[(tops >= zones[:, 1]) & (bottoms - tops < depths * _THICKEST / _DEEPEST)])

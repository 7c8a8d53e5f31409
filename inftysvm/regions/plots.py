"""A plot is known by the ticks on its axes, however straight or faint the rest of it is."""

import re
from collections.abc import Sequence

import numpy as np

from inftysvm.imaging.blobs import near_pairs
from inftysvm.regions.boxes import NO_BOXES, around, centred_in, centres, extents, grown, merged, runs, within
from inftysvm.regions.sheet import Phrases, Sheet

_NO_NAME = re.compile(r"\(\w\)|.*(?:=|\d[.:]\D|[.:]$)")
"""A caption, a heading, a display or the end of a sentence."""
_MOST_TEXT = 0.06
"""The share of a plot that letters and digits may cover. A table with broken rules has more."""

# In x-heights.
_SMALLEST, _CORNER, _REACH, _OFF_CENTRE = 6, 4, 7, 1.2


def find_plots(sheet: Sheet) -> np.ndarray:
    """The box of each one's axes, which need not meet."""
    units, size, axes = sheet.units, sheet.x_height, sheet.rules.axes
    axes = axes[within(axes, grown(sheet.paper, -size / 2, -size / 2))]
    if not len(axes):
        return NO_BOXES
    is_bare = extents(axes).min(axis=0) < _SMALLEST * size
    bare = merged(axes[is_bare], *near_pairs(axes[is_bare], _CORNER * size, _CORNER * size))[0]
    plots = np.vstack([axes[~is_bare], bare[extents(bare).min(axis=0) >= _SMALLEST * size]])
    text = units.ink[units.anchor & (units.junk < 0.5) & ~units.shapes.chars("oO0")[units.classes]]
    covered = np.array([extents(text[centred_in(text, plot)]).prod(axis=0).sum() for plot in plots])
    return plots[covered < _MOST_TEXT * extents(plots).prod(axis=0)]


def bars_in(sheet: Sheet, plots: np.ndarray) -> list[int]:
    """An axis with its numbers, or a dash of a curve, would pass for a fraction."""
    bars = np.array(list(sheet.units.stacks), int)
    inside = (centred_in(sheet.units.ink[bars], grown(plot, sheet.x_height, sheet.x_height)) for plot in plots)
    return sorted({bar for own in inside for bar in bars[own].tolist()})


def with_scales(sheet: Sheet, phrases: Phrases, plot: np.ndarray, captions: Sequence[np.ndarray]) -> np.ndarray:
    """With the rows of numbers over and under it, and its title and the name of its axis, which may stand well off."""
    size, box, (middle, _) = sheet.x_height, plot.copy(), centres(plot)
    level = np.flatnonzero(centred_in(phrases.boxes, grown(plot, 2 * size, np.inf)))
    for side, way in ((1, -1), (3, 1)):
        beyond = level[way * (centres(phrases.boxes[level])[:, 1] - plot[side]) > 0]
        for line in runs(*phrases.boxes[beyond, 1::2].T)[::way]:
            own = beyond[line]
            outline = around(phrases.boxes[own])
            if way * (outline[4 - side] - box[side]) > _REACH * size or any(
                centred_in(caption[None], outline)[0] for caption in captions
            ):
                break
            is_scale = _is_scale(sheet, phrases.select(own))
            is_centred = abs(centres(outline)[0] - middle) < _OFF_CENTRE * size
            is_name = is_centred and extents(outline)[0] < 0.95 * extents(plot)[0] and extents(outline)[1] < 4.5 * size
            if is_scale or (is_name and not _NO_NAME.match(sheet.spelling(phrases.units(own)))):
                box = around(np.array([box, outline]))
            if not is_scale:
                break
    return box


def _is_scale(sheet: Sheet, line: Phrases) -> bool:
    """Whether it is several numbers, or the ticks that have come off an axis."""
    members = line.units()
    is_many = len(line.boxes) > 2 or line.digits.sum() > 5
    return bool(is_many and line.letters.sum() < 0.3 * len(members) and not sheet.typed[members].any())

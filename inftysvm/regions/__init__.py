"""In: a page's glyphs. Out: the regions that are each read on their own, in reading order."""

from typing import NamedTuple

import numpy as np

from inftysvm.regions.columns import blocks
from inftysvm.regions.strays import find_strays
from inftysvm.segment.units import Units


class Region(NamedTuple):
    """A column, or a part of the page above or below columns. No line or formula reaches beyond it."""

    members: np.ndarray
    """Its free units."""
    x_height: float


def find_regions(units: Units, x_height: float) -> tuple[list[Region], list[int]]:
    """The regions, and the glyphs that are in none."""
    strays = find_strays(units, x_height)
    free = np.setdiff1d(np.flatnonzero(units.free), strays)
    return [Region(free[block], x_height) for block in blocks(units.boxes[free], x_height)], strays

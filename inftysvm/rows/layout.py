"""Puts glyphs into lines, in reading order, and measures each against its own baseline."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from inftysvm.regions import Region
from inftysvm.rows.baselines import Row, find_rows, single_row
from inftysvm.rows.hanging import hung
from inftysvm.segment.units import Units


@dataclass(frozen=True)
class Layout:
    """Arrays have one entry a glyph."""

    regions: list[list[list[int]]]
    """Each region's lines."""
    rows: np.ndarray
    """Glyphs with one number share a baseline. A line has more than one if it has fractions or limits."""
    sizes: np.ndarray
    """The x-height of the glyph's row, in pixels."""
    tops: np.ndarray
    """In x-heights above the row's baseline."""
    bottoms: np.ndarray
    hosts: np.ndarray
    """The glyph that a mark floats over, or -1."""
    owners: np.ndarray
    """The bar or operator that its row is stacked on, or -1. Such a bar is its own."""

    @property
    def lines(self) -> list[list[int]]:
        return [line for lines in self.regions for line in lines]


def lay_out(units: Units, regions: Sequence[Region]) -> Layout:
    count = len(units.ink)
    measures = np.ones(count), np.ones(count), np.zeros(count)
    layout, numbers = Layout([], np.full(count, -1), *measures, units.hosts, np.full(count, -1)), itertools.count()
    layout.regions.extend(_Liner(units, region.x_height, layout, numbers).lines(region.members) for region in regions)
    return layout


class _Liner:
    """Fills in the layout for one region."""

    def __init__(self, units: Units, x_height: float, layout: Layout, row_numbers: Iterator[int]) -> None:
        self.units, self.x_height, self.layout, self.row_numbers = units, x_height, layout, row_numbers
        self.boxes = boxes = units.ink
        self.limits: Mapping[int, list[Row]] = {}
        self.bearers: set[int] = set()
        # A little in from the left edge: the tail of an italic f reaches back under the bracket before it.
        self.places = boxes[:, 0] + np.minimum(boxes[:, 2] - boxes[:, 0], x_height) / 2

    def lines(self, members: np.ndarray) -> list[list[int]]:
        rows = find_rows(self.units, members, self.x_height)
        rows, self.limits = hung(self.units, rows, self.places, self.x_height)
        self.bearers = {*self.units.marks, *self.units.stacks, *self.limits}
        return [self._ordered(row, -1) for row in sorted(rows, key=lambda row: float(row.ys.mean()))]

    def _ordered(self, row: Row, owner: int) -> list[int]:
        """Record the row's measures, and list its glyphs from left to right with all that hangs from them."""
        layout, own = self.layout, np.array(row.members)
        own = own[layout.hosts[own] < 0]
        members = own[np.argsort(self.places[own], kind="stable")].tolist()
        marked = filter(self.units.marks.__contains__, members)
        accents = [accent for member in marked for accent in self._marks(member)]
        every = np.array(members + accents, int)
        baselines = row.baseline(self.boxes[every, 0])
        layout.rows[every], layout.sizes[every], layout.owners[every] = next(self.row_numbers), row.size, owner
        layout.tops[every], layout.bottoms[every] = (baselines - self.boxes[every][:, 1::2].T) / row.size
        glyphs: list[int] = []
        for member in members:
            if member in self.bearers:
                glyphs += self._with_dependents(member)
            else:
                glyphs.append(member)
        return glyphs

    def _marks(self, glyph: int) -> list[int]:
        return [mark for accent in self.units.marks.get(glyph, ()) for mark in (accent, *self._marks(accent))]

    def _with_dependents(self, glyph: int) -> list[int]:
        glyphs = [glyph, *self._marks(glyph)] if glyph in self.units.marks else [glyph]
        if glyph in self.units.stacks:
            above, below = (
                self._ordered(single_row(self.units, part, self.x_height), glyph) for part in self.units.stacks[glyph]
            )
            self.layout.owners[glyph] = glyph
            glyphs = above + glyphs + below
        for bearer in [glyph, *self._marks(glyph)] if self.limits else ():
            for limit in sorted(self.limits.get(bearer, ()), key=lambda limit: -limit.ys[0]):
                glyphs += self._ordered(limit, bearer)
        return glyphs

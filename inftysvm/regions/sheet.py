"""All that is known of a page's layout before it is read, and its glyphs gathered into phrases."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from inftysvm.document import EngineReading
from inftysvm.document.tuples import as_array
from inftysvm.imaging.blobs import near_pairs
from inftysvm.imaging.prepare import Prepared
from inftysvm.ranks import median_of, percentile_of
from inftysvm.regions.boxes import NO_BOXES, around, cells_of, centres, extents, grown, merged, split
from inftysvm.regions.rules import Rules, levelled
from inftysvm.segment.shapes import Shapes
from inftysvm.segment.stated import Statement
from inftysvm.segment.units import Units

WORD_GAP = 0.75
"""In x-heights: less than the narrowest gutter."""
_ENOUGH_LETTERS, _FEWEST_OTHERS = 40, 15
_TYPED_SPACE = 2.75
"""In x-heights, from the middle of the glyph before a single space in monospace to that of the one after it."""


class Sorts(NamedTuple):
    """For each class, whether it is a letter, and whether it is a sign that only formulas have."""

    letter: np.ndarray
    operator: np.ndarray


@lru_cache(maxsize=4)
def _sorts(shapes: Shapes) -> Sorts:
    operator = shapes.where(lambda symbol: symbol.kind in ("relation", "binary", "large", "radical"))
    return Sorts(shapes.where(lambda symbol: symbol.kind == "letter"), operator & ~shapes.simple & ~shapes.chars(":•"))


class Phrases(NamedTuple):
    """Runs of glyphs on a line with no wide gap between them. Arrays have one entry a phrase."""

    members: list[np.ndarray]
    boxes: np.ndarray
    counts: np.ndarray
    letters: np.ndarray
    digits: np.ndarray
    operators: np.ndarray

    @property
    def is_prose(self) -> np.ndarray:
        return (2 * self.letters >= self.counts) & (10 * self.operators < self.counts)

    def select(self, chosen: np.ndarray) -> "Phrases":
        """By indices."""
        return Phrases([self.members[index] for index in chosen.tolist()], *(own[chosen] for own in self[1:]))

    def among(self, members: np.ndarray) -> "Phrases":
        """Those that start with one of these glyphs."""
        return self.select(np.flatnonzero(np.isin([own[0] for own in self.members], members)))

    def joined(self, first: np.ndarray, second: np.ndarray) -> "Phrases":
        """With one phrase for each of these pairs."""
        boxes, groups = merged(self.boxes, first, second)
        members = [self.units(np.flatnonzero(groups == group)) for group in range(len(boxes))]
        return Phrases(members, boxes, *(np.bincount(groups, own).astype(own.dtype) for own in self[2:]))

    def units(self, chosen: np.ndarray | None = None) -> np.ndarray:
        own = self.members if chosen is None else [self.members[index] for index in chosen.tolist()]
        return np.sort(np.concatenate([np.zeros(0, int), *own]))


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """Boxes are in level working pixels."""

    units: Units
    x_height: float
    rules: Rules
    drawings: np.ndarray
    """Ink that is no glyph."""
    paper: np.ndarray
    """The box of the whole image."""
    engine_lines: np.ndarray
    """The box of each of the engine's lines, in its order."""
    typed: np.ndarray
    """For each glyph, whether a PDF sets it in monospace. Where it sets nothing else, that is just how prose looks."""

    @classmethod
    def of(
        cls,
        units: Units,
        x_height: float,
        page: Prepared,
        rules: Rules,
        drawings: np.ndarray,
        items: EngineReading,
        statements: Sequence[Statement],
    ) -> "Sheet":
        typed = np.zeros(len(units.ink), bool)
        typed[: len(statements)] = [said.finish == "monospace" for said in statements]
        typed &= typed.any() and np.count_nonzero(~typed & units.anchor) > _FEWEST_OTHERS
        words = levelled(page.boxes_from_input(as_array([item.box for item in items])), page.slope)
        lines = [around(words[line]) for line in items.lines() if not items.settings[line[0]].angle]
        return cls(
            units=units,
            x_height=x_height,
            rules=rules,
            drawings=levelled(drawings, page.slope),
            paper=page.boxes_from_input(np.array([0, 0, *page.size]))[0],
            engine_lines=np.array(lines).reshape(-1, 4),
            typed=typed,
        )

    @cached_property
    def engine_line_of(self) -> np.ndarray:
        """For each glyph, or -1."""
        if not len(self.engine_lines):
            return np.full(len(self.units.ink), -1)
        whole = around(self.units.ink)
        cell = np.full(2, max(self.x_height / 3, extents(whole).max() / 1500))
        places = ((centres(self.units.ink) - whole[:2]) / cell).astype(int)
        raster = np.full(places.max(axis=0)[::-1] + 1, -1, np.int32)
        cells = cells_of(self.engine_lines, whole[:2], cell).tolist()
        for number in np.argsort(-extents(self.engine_lines)[1], kind="stable").tolist():
            left, top, right, bottom = cells[number]
            raster[top:bottom, left:right] = number
        return raster[places[:, 1], places[:, 0]]

    @cached_property
    def is_letter(self) -> np.ndarray:
        """Letters that touch, and those of other scripts, are junk of a letter's size."""
        units = self.units
        width, height = extents(units.ink) / self.x_height
        blot = (units.junk > 0.5) & (width > 0.5) & (height > 0.6) & (height < 2.6)
        return _sorts(units.shapes).letter[units.classes] | blot

    def phrases(self, members: np.ndarray, gap: float, size: float = 0, walls: np.ndarray = NO_BOXES) -> Phrases:
        """`gap` is in x-heights of `size` pixels, or of larger type. No phrase reaches over one of the `walls`."""
        units, size = self.units, size or self.x_height
        boxes = units.boxes[members]
        # A stop or a dash is level with its neighbours, though it may overlap none.
        tall = boxes + np.maximum(0.9 * size - extents(boxes)[1], 0)[:, None] * [0, -0.5, 0, 0.5]
        typed = self.typed[members]
        first, second = near_pairs(grown(tall, 0, -0.15 * size), max(2 * gap, _TYPED_SPACE * typed.any()) * size, 0)
        start, end = np.maximum(tall[first, :2], tall[second, :2]).T, np.minimum(tall[first, 2:], tall[second, 2:]).T
        sizes = np.where(units.anchor[members], extents(units.ink[members])[1] / 1.6, 0).clip(size, 2 * size)
        linked = start[0] - end[0] < gap * np.minimum(sizes[first], sizes[second])
        if typed.any():
            middles = centres(boxes)[:, 0]
            linked |= typed[first] & typed[second] & (np.abs(middles[first] - middles[second]) < _TYPED_SPACE * size)
        linked &= end[1] - start[1] > 0.3 * size
        for left, top, right, bottom in walls.tolist():
            linked &= (end[0] > right) | (start[0] < left) | (end[1] < top) | (start[1] > bottom)
        outlines, groups = merged(boxes, first[linked], second[linked])
        classes, counts = units.classes[members], np.bincount(groups)
        operator = _sorts(units.shapes).operator[classes] & (units.junk[members] < 0.5)
        operator |= np.isin(members, list(units.stacks))
        kinds = (self.is_letter[members] & ~operator, units.shapes.digit[classes], operator)
        own = split(members[np.argsort(groups, kind="stable")], np.cumsum(counts)[:-1])
        return Phrases(own, outlines, counts, *(np.bincount(groups, kind) for kind in kinds))

    def size_of(self, members: np.ndarray, least: int = _ENOUGH_LETTERS) -> float:
        """Their own x-height, if they have enough clear letters to tell that it isn't the page's."""
        sizes = self.units.sizes[members[self.units.telling[members] & (self.units.junk[members] < 0.5)]]
        if len(sizes) < least:
            return self.x_height
        # Scripts must not count, and in a formula they may be most of the letters.
        size = median_of(sizes[sizes > 0.8 * percentile_of(sizes, 75)])
        return size if abs(size / self.x_height - 1) > 0.08 else self.x_height

    def spelling(self, members: np.ndarray) -> str:
        """A first guess at the text of one line's glyphs, without its spaces."""
        order = members[np.argsort(self.units.ink[members, 0], kind="stable")]
        return "".join(self.units.shapes.symbols[shape].char for shape in self.units.classes[order].tolist())

    def without_stacks_on(self, bars: Sequence[int]) -> "Sheet":
        """A table's rule is no fraction bar and no overline."""
        if not len(bars):
            return self
        units, gone = self.units, set(bars)
        boxes, anchor, free, hosts = (own.copy() for own in (units.boxes, units.anchor, units.free, units.hosts))
        hosts[list(gone)] = -1
        hosts[np.isin(hosts, list(gone))] = -1
        boxes[bars], anchor[bars] = units.ink[bars], False
        stacks = {bar: parts for bar, parts in units.stacks.items() if bar not in gone}
        marks = {host: [mark for mark in own if hosts[mark] >= 0] for host, own in units.marks.items()}
        free[:] = hosts < 0
        for parts in stacks.values():
            free[np.concatenate(parts)] = False
        marks = {host: own for host, own in marks.items() if own}
        units = replace(units, boxes=boxes, anchor=anchor, free=free, hosts=hosts, stacks=stacks, marks=marks)
        return replace(self, units=units)

"""Where the lines and columns of a table are."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from inftysvm.regions.boxes import around, centres, extents, runs, touching
from inftysvm.regions.parts import Slot
from inftysvm.regions.sheet import Phrases, Sheet
from inftysvm.regions.tables.entries import with_whole_formulas

CELL_GAP = 1.15
"""In x-heights: more than a space, and less than the least between two columns."""


class Grid(NamedTuple):
    """Some phrases, seen as a table."""

    phrases: Phrases
    size: float
    levels: list[np.ndarray]
    """The phrases on each line, from left to right."""
    borders: np.ndarray
    """Between the columns."""
    spans: np.ndarray
    """The first and last column of each phrase."""
    goes_on: np.ndarray
    """Whether each is prose that starts in small letters, as what follows a wide space in a justified cell does."""

    @property
    def columns(self) -> list[np.ndarray]:
        """The phrases that lie in each alone."""
        return [np.flatnonzero((self.spans == column).all(axis=1)) for column in range(len(self.borders) + 1)]

    @property
    def order(self) -> float:
        """The share of lines in which each entry has a column to itself; 0 if there is only one."""

        def is_orderly(level: np.ndarray) -> bool:
            spans = self.spans[level]
            is_loose = self.goes_on[level[1:]] & (spans[1:] == spans[:-1]).all(axis=1)
            return bool(len(np.unique(spans)) == len(level) - is_loose.sum())

        return float(np.mean(list(map(is_orderly, self.levels))) * bool(len(self.borders)))


Cells = dict[Slot, list[int]]
"""The phrases in each."""


def places_of(slot: Slot) -> list[tuple[int, int]]:
    return [(slot.row + down, slot.column + across) for down in range(slot.rows) for across in range(slot.columns)]


def owners_of(cells: Cells) -> dict[tuple[int, int], Slot]:
    return {place: slot for slot in cells for place in places_of(slot)}


def grid_of(sheet: Sheet, members: np.ndarray) -> Grid:
    size, box = sheet.size_of(members, 10), around(sheet.units.boxes[members])
    walls = sheet.rules.down[touching(sheet.rules.down, box)]
    phrases = with_whole_formulas(sheet, sheet.phrases(members, CELL_GAP, size, walls), size)
    levels = _levels(sheet, phrases, size)
    goes_on = _go_on(sheet, phrases, size)
    borders = _borders(phrases.boxes, levels, centres(walls)[:, 0], goes_on, size)
    borders = _without_rivers(borders, phrases.boxes, levels[0], goes_on)
    spans = np.searchsorted(borders, phrases.boxes[:, ::2])
    # Bold numbers may come closer to each other than the rest of their columns.
    crowded = np.flatnonzero((spans[:, 0] < spans[:, 1]) & (phrases.digits > 0.6 * phrases.counts))
    if len(crowded):
        rest = phrases.select(np.setdiff1d(np.arange(len(spans)), crowded))
        apart = sheet.phrases(phrases.units(crowded), 0.6, size, walls)
        phrases = Phrases(rest.members + apart.members, *map(np.concatenate, zip(rest[1:], apart[1:], strict=True)))
        levels, spans = _levels(sheet, phrases, size), np.searchsorted(borders, phrases.boxes[:, ::2])
        goes_on = _go_on(sheet, phrases, size)
    return Grid(phrases, size, levels, borders, spans, goes_on)


def initial_of(sheet: Sheet, members: np.ndarray, size: float) -> str:
    """Some capitals differ from their small letters only in height."""
    first = members[[sheet.units.ink[members, 0].argmin()]]
    char = sheet.spelling(first)
    return char.upper() if char in "cosuvwxz" and extents(sheet.units.ink[first])[1] > 1.25 * size else char


def _go_on(sheet: Sheet, phrases: Phrases, size: float) -> np.ndarray:
    units = sheet.units
    is_upright = [units.shapes.italic[units.classes[own]].mean() < 0.5 for own in phrases.members]
    return np.array([initial_of(sheet, own, size).islower() for own in phrases.members]) & is_upright & phrases.is_prose


def _levels(sheet: Sheet, phrases: Phrases, size: float) -> list[np.ndarray]:
    middles = middles_of(sheet, phrases, size)
    levels = runs(middles, middles, 0.55 * size)
    return [level[np.argsort(phrases.boxes[level, 0], kind="stable")] for level in levels]


def middles_of(sheet: Sheet, phrases: Phrases, size: float) -> np.ndarray:
    """By the baseline of each phrase's largest letters, as scripts and descenders would mislead."""
    units, middles = sheet.units, centres(phrases.boxes)[:, 1]
    for index, members in enumerate(phrases.members):
        anchors = members[units.anchor[members]]
        if len(anchors):
            baselines = np.sort(units.baselines[anchors[units.sizes[anchors] > 0.8 * units.sizes[anchors].max()]])
            middles[index] = baselines[len(baselines) // 2] - 0.6 * size
    return middles


def _borders(
    boxes: np.ndarray, levels: list[np.ndarray], walls: np.ndarray, goes_on: np.ndarray, size: float
) -> np.ndarray:
    """Few upright lines that pass through the gaps of all rows, and through few phrases."""
    pairs = [pair for level in levels for pair in pairwise(level)]
    # A label that is centred between two rows has a line to itself, and reaches into theirs.
    pairs += [
        (own[0], row[0])
        for row, own in pairwise(levels)
        if len(own) == 1 and boxes[own[0], 1] < boxes[row, 3].max() + size / 3
    ]
    pairs = [(a, b) for a, b in pairs if boxes[b, 0] > boxes[a, 2]]
    gaps = np.array([(boxes[a, 2], boxes[b, 0]) for a, b in pairs]).reshape(-1, 2)
    are_spaces = goes_on[[b for _, b in pairs]]
    edges = np.unique(boxes[:, ::2])
    places = np.concatenate([walls, (edges[1:] + edges[:-1]) / 2])
    parts = (places[:, None] > gaps[:, 0]) & (places[:, None] < gaps[:, 1])
    shared = boxes[np.concatenate([np.zeros(0, int), *(level for level in levels if len(level) > 1)])]
    crossings = _crossings(places, shared)
    crossings[: len(walls)] = 0
    favour = np.concatenate([np.full(len(walls), 1000.0), 0.01 * np.tanh(np.diff(edges) / size)])
    crossed = _crossings(places, boxes)
    favour -= 0.1 * np.tanh(crossed / 4)
    borders, parts_by_walls = [], parts[: len(walls)].any()
    while parts.any():
        parted = parts.sum(axis=1)
        best = int(np.where(parted > 0, parted - crossings + favour, -np.inf).argmax())
        if 1.5 * parted[best] - 0.5 <= crossings[best]:
            break
        # One wide space in one cell makes no column.
        is_column = parted[best] > 1 or len(levels) < 4 or np.ptp(gaps[parts[best]]) > 2.2 * size
        # Nor do the spaces of a justified cell that happen to stand one under another.
        is_river = parts_by_walls and crossed[best] >= parted[best]
        is_river |= are_spaces[parts[best]].all() and 5 * crossed[best] >= parted[best]
        if best < len(walls) or (is_column and not is_river):
            borders.append(places[best])
        gaps, are_spaces, parts = gaps[~parts[best]], are_spaces[~parts[best]], parts[:, ~parts[best]]
    return np.sort(borders)


def _without_rivers(borders: np.ndarray, boxes: np.ndarray, head: np.ndarray, goes_on: np.ndarray) -> np.ndarray:
    """Where all other columns have a heading, one that mostly holds the last words of lines is none."""
    first, last = np.searchsorted(borders, boxes[:, ::2]).T
    columns = np.arange(1, len(borders) + 1)[:, None]
    inside = first == columns
    # A heading may also be centred between two lines of the head.
    is_headed = ((first[head] <= columns) & (last[head] >= columns)).any(axis=1)
    is_headed |= ~goes_on[np.where(inside, boxes[:, 1], np.inf).argmin(axis=1)]
    is_river = ~is_headed & (2 * (inside & goes_on).sum(axis=1) > inside.sum(axis=1))
    return borders[~is_river] if is_headed.any() and (is_headed | is_river).all() else borders


def _crossings(places: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    """How many of the boxes an upright line at each place goes through."""
    return ((places[:, None] > boxes[:, 0]) & (places[:, None] < boxes[:, 2])).sum(axis=1)

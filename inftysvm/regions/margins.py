"""What stands beside a page's text and is no part of it: notes, dirt, and stamps that run up the edge."""

from itertools import pairwise

import numpy as np

from inftysvm.imaging.blobs import near_pairs
from inftysvm.ranks import median_of
from inftysvm.regions.boxes import around, centred_in, extents, grown, merged, runs, within
from inftysvm.regions.parts import Part, Region
from inftysvm.regions.sheet import Phrases, Sheet

_LONG_LINE = 20
"""In x-heights."""
_LEAST_LINES = 5


def find_margins(sheet: Sheet, phrases: Phrases, free: np.ndarray) -> tuple[list[Part], np.ndarray]:
    """The notes, and the glyphs that can't be read where they stand."""
    size, boxes = sheet.x_height, phrases.boxes
    lines, line_of = merged(boxes, *near_pairs(grown(boxes, 0, -0.3 * size), 1.6 * size, 0))
    long = phrases.is_prose & (extents(lines)[0] > _LONG_LINE * size)[line_of]
    notes, unread = [], [np.zeros(0, int)]
    if not long.any():
        return [], unread[0]
    # A running head or foot may well reach into the margin.
    _, top, _, bottom = around(boxes[long])
    level = np.flatnonzero((boxes[:, 3] > top + 3 * size) & (boxes[:, 1] < bottom - 3 * size))
    if len(np.unique(line_of[level[long[level]]])) < _LEAST_LINES:
        return [], unread[0]
    strips = [level[strip] for strip in runs(boxes[level, 0], boxes[level, 2], 0.9 * size)]
    main = [number for number, strip in enumerate(strips) if _is_column(boxes[strip[long[strip]]], size)]
    if not main:
        return [], unread[0]
    body = np.concatenate(strips[main[0] : main[-1] + 1])
    for strip in strips[: main[0]] + strips[main[-1] + 1 :]:
        if _is_sideways(sheet, phrases.select(strip)):
            unread.append(free[within(sheet.units.boxes[free], grown(around(boxes[strip]), size / 2, np.inf))])
        elif _is_dirt(sheet, phrases.select(strip), around(boxes[body])):
            unread.append(phrases.units(strip))
        elif _is_aside(sheet, phrases.select(strip), phrases.select(body), np.isin(line_of[strip], line_of[body])):
            for note in runs(boxes[strip, 1], boxes[strip, 3], 2 * size):
                members = free[centred_in(sheet.units.boxes[free], grown(around(boxes[strip[note]]), size / 2, 0))]
                region = Region(members, sheet.size_of(phrases.units(strip), 12), inline=True)
                notes.append(Part("margin", around(boxes[strip[note]]), [region]))
    return notes, np.concatenate(unread)


def _is_column(boxes: np.ndarray, size: float) -> bool:
    return len(boxes) >= _LEAST_LINES and extents(around(boxes))[0] > _LONG_LINE * size


def _is_sideways(sheet: Sheet, strip: Phrases) -> bool:
    """The letters of a turned line follow one another far more closely than lines do."""
    members = strip.units()
    boxes = sheet.units.ink[members]
    if extents(around(boxes))[0] > 7 * sheet.x_height or len(members) < 8:
        return False
    rows = runs(boxes[:, 1], boxes[:, 3])
    gaps = [boxes[lower, 1].min() - boxes[upper, 3].max() for upper, lower in pairwise(rows)]
    heights = [extents(around(boxes[row]))[1] for row in rows]
    close = len(rows) > 5 and median_of(gaps) < 0.4 * sheet.x_height and median_of(heights) < 1.7 * sheet.x_height
    return bool(close or (sheet.units.junk[members] > 0.5).mean() > 0.6)


def _is_dirt(sheet: Sheet, strip: Phrases, text: np.ndarray) -> bool:
    """Specks and punch holes lie further out than a list's bullets, and are no clear letters."""
    outline, members = around(strip.boxes), strip.units()
    clear = sheet.units.anchor[members] & (sheet.units.junk[members] < 0.3)
    return bool(max(text[0] - outline[2], outline[0] - text[2]) > 5 * sheet.x_height and clear.mean() < 0.3)


def _is_aside(sheet: Sheet, strip: Phrases, body: Phrases, joined: np.ndarray) -> bool:
    """The labels of a list, and a table's first column, also stand outside the text, but each starts a line.

    `joined` tells which of its phrases are no further from a line of the text than a wide space would put them.
    """
    size, outline, text = sheet.x_height, around(strip.boxes), around(body.boxes)
    if joined.all() or extents(outline)[0] > 0.4 * extents(text)[0]:
        return False
    gap = max(text[0] - outline[2], outline[0] - text[2]) / size
    lines = runs(strip.boxes[:, 1], strip.boxes[:, 3])
    members = strip.units()
    if strip.letters.sum() < max(4, 0.6 * strip.counts.sum()) or strip.counts.sum() < 3.5 * len(lines):
        return False
    if median_of(sheet.units.sizes[members]) > 1.4 * size:
        return False  # The end of a long heading.
    smaller = sheet.size_of(members, 4) < 0.92 * sheet.size_of(body.units())
    return bool(gap > (1 if len(lines) > 1 else 1.8) and (smaller or (outline[0] > text[2] and joined.mean() < 0.5)))

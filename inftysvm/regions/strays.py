"""Ink that belongs to no region."""

import numpy as np

from inftysvm.bars.scene import near
from inftysvm.drafts import SHORTEST_BLANK
from inftysvm.imaging.blobs import near_pairs
from inftysvm.imaging.runs import connected
from inftysvm.ranks import median_of, percentile_of
from inftysvm.regions.boxes import around, extents, grown, merged, runs, touching, within, without
from inftysvm.regions.sheet import Sheet
from inftysvm.segment.shapes import AXIS

_LONGEST_DASH, _LONGEST_IN_TEXT = 14, 6
"""In x-heights; a longer line that is neither a fraction's nor an overline is a rule. So is one of the second length
that is level with nothing, as over a footnote."""
_BESIDE_BLANK, _SPACE = 6.5, 1.8
"""In x-heights. An equals sign may come between a blank and the nearest letter, but no gutter."""
_SIDE_BAR, _COLUMN = 2.7, 50
"""In x-heights: the least height of one, and how far its text is looked at."""
_FEWEST_LETTERS = 12
_MOST_DOTS = 40
"""More in a row are a line to write on."""


def is_scanners(sheet: Sheet) -> np.ndarray:
    """Streaks down a whole page, and blots at its very edge. A crop's own glyphs may reach that."""
    units, size = sheet.units, sheet.x_height
    width, height = extents(units.ink) / size
    at_edge = ~within(units.ink, grown(sheet.paper, -size / 2, -size / 2)) & (extents(sheet.paper).min() > 60 * size)
    return ((height > 40) & (width < 0.1 * height)) | (at_edge & (~units.anchor | (units.junk > 0.5)))


def dashed_rules(sheet: Sheet) -> list[int]:
    """The dashes of a long rule that is dashed or broken. Each might pass for the bar of a fraction."""
    units, size = sheet.units, sheet.x_height
    width, height = extents(units.ink) / size
    dashes = np.flatnonzero((height < 0.45) & (width > 2 * height) & ~sheet.typed)
    lines, line_of = merged(units.ink[dashes], *near_pairs(units.ink[dashes], size, 0.1 * size))
    long = (extents(lines)[0] > 3 * _LONGEST_DASH * size) & (np.bincount(line_of) > 11)
    return dashes[long[line_of]].tolist()


def find_strays(sheet: Sheet) -> list[int]:
    """Dust, rules and the sheet's edge: plain strokes or junk that no chain of neighbours ties to the text."""
    units, x_height = sheet.units, sheet.x_height
    if not units.anchor.any():
        return []
    width, height = (units.boxes[:, 2:] - units.boxes[:, :2]).T / x_height
    plain = units.free & (
        units.shapes.simple[units.classes] | (units.junk > 0.9) | (height > 9 * width) | (width < 0.2)
    )
    plain[list(units.marks)] = False
    plain &= (units.boxes == units.ink).all(axis=1)  # Not the bar of a fraction, nor a dot of ⋮.
    plain[_blanks(sheet, np.flatnonzero(plain & units.shapes.dash[units.classes] & (width > SHORTEST_BLANK)))] = False
    rule = plain & units.shapes.dash[units.classes] & (width > _LONGEST_DASH)
    bars = _side_bars(sheet, np.flatnonzero(units.free & (height > _SIDE_BAR) & (height > 3.5 * width) & (width < 0.8)))
    plain[bars] = rule[bars] = True
    asked = np.flatnonzero(plain & ~rule)
    place, other = near(units.boxes, grown(units.boxes[asked], 7 * x_height, 0.7 * x_height))
    first, second = (side[~rule[other]] for side in (asked[place], other))
    gaps = (
        np.maximum(units.boxes[first, :2], units.boxes[second, :2])
        - np.minimum(units.boxes[first, 2:], units.boxes[second, 2:])
    ) / x_height
    # The stop that ends a displayed formula may stand well off.
    stop = units.shapes.stop[units.classes] & (width > 0.17)
    ending = (gaps[:, 1] < 0) & (stop[first] != stop[second]) & ~(plain[first] & plain[second])
    # In a system of equations that is set in columns, so may the minus that starts a row.
    is_minus = units.shapes.dash[units.classes] & (np.abs(width - 1.4) < 0.35)
    starting = is_minus[first] & units.anchor[second] & (units.boxes[first, 0] < units.boxes[second, 0])
    starting &= np.abs(units.baselines[second] - units.middles[first] - AXIS * x_height) < 0.15 * x_height
    tied = gaps[:, 0] < np.where(
        ending | starting, 7, 2.5 + np.minimum(1.5, np.maximum(height[first], height[second]) / 8)
    )
    # Else one scrap of a dashed edge that passes for a symbol would tie down all the others.
    tied &= (gaps[:, 1] < 0) | ~(plain[first] & plain[second]) | (stop[first] & stop[second])
    tied &= (gaps[:, 1] < 0) | (width[first] < _LONGEST_IN_TEXT) | ~units.shapes.dash[units.classes[first]]
    roots = connected(len(plain), first[tied], second[tied])
    strays = np.flatnonzero(~np.isin(roots, roots[~plain]) & ~sheet.typed)
    return without(strays, _rows_left_out(sheet, strays[stop[strays]])).tolist()


def _side_bars(sheet: Sheet, strokes: np.ndarray) -> list[int]:
    """Those that mark a quotation or a remark: they have nothing before them, words after them, and no partner."""
    units, size, found = sheet.units, sheet.x_height, []
    for stroke in strokes[~units.shapes.chars("{([⟨∫")[units.classes[strokes]]].tolist():
        left, top, right, bottom = units.ink[stroke]
        level = np.flatnonzero((units.middles > top) & (units.middles < bottom))
        starts = units.ink[level, 0]
        after = level[(starts > right) & (starts < right + _COLUMN * size)]
        has_partner = (np.abs(units.ink[after, 1::2] - [top, bottom]) < size / 2).all(axis=1).any()
        is_first = not ((starts < left) & (units.ink[level, 2] > left - _SPACE * size)).any()
        letters = units.ink[after[units.shapes.latin[units.classes[after]]]]
        if has_partner or not is_first or len(letters) <= max(_FEWEST_LETTERS, 0.7 * len(after)):
            continue
        if percentile_of(extents(letters)[1], 90) < 0.7 * (bottom - top):  # The I of a large heading is no taller.
            found.append(stroke)
    return found


def _blanks(sheet: Sheet, dashes: np.ndarray) -> np.ndarray:
    """The lines to write an answer on. Each lies on the baseline of the text beside it, and underlines nothing."""
    if not len(dashes):
        return dashes
    units, size = sheet.units, sheet.x_height
    left, top, right, _ = units.ink[dashes].T
    reach = _BESIDE_BLANK * size
    place, other = near(units.ink, np.column_stack([left - reach, top - size, right + reach, top - size / 4]))
    depths = (top[place] - units.baselines[other]) / size
    is_over = np.abs(units.ink[other, ::2].sum(axis=1) - (left + right)[place]) < (right - left)[place]
    is_level = units.anchor[other] & ~is_over & (depths > -0.15) & (depths < 0.5)
    gaps = np.maximum(left[place] - units.ink[other, 2], units.ink[other, 0] - right[place])
    return dashes[np.setdiff1d(np.intersect1d(place[is_level], place[gaps < _SPACE * size]), place[is_over])]


def _rows_left_out(sheet: Sheet, dots: np.ndarray) -> list[int]:
    """The dots that stand, evenly spaced, in a row of their own between two lines, or in a matrix.

    Leaders have text beside them, and no tall bracket on both sides.
    """
    if len(dots) < 3:
        return []
    units, size, found = sheet.units, sheet.x_height, []
    width, height = extents(units.ink)
    brackets = units.ink[(height > 3.4 * size) & (height > 3 * width) & ~is_scanners(sheet)]
    for row in runs(*units.ink[dots, 1::2].T):
        own = units.ink[dots[row]]
        box, steps = around(own), np.diff(np.sort(own[:, 0]))
        if not 3 <= len(row) <= _MOST_DOTS or np.mean(np.abs(steps - median_of(steps)) < 0.15 * size) < 0.6:
            continue
        letters = units.ink[units.anchor]
        beside = touching(letters, grown(box, np.inf, 0))
        close = letters[touching(letters, grown(box, 3 * size, 4 * size))]
        above, below = (close[:, 3] < box[1]).any(), (close[:, 1] > box[3]).any()
        level = brackets[touching(brackets, grown(box, np.inf, 0))]
        is_held = (level[:, 2] < box[0]).any() and (level[:, 0] > box[2]).any()
        if (above or below) if is_held else (above and below and not beside.any()):
            found += dots[row].tolist()
    return found

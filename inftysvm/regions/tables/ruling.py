"""Which of a table's glyphs are its rules, and which are its text. A fraction's line and an overline are text."""

import numpy as np

from inftysvm.ranks import median_of
from inftysvm.regions.boxes import around, centred_in, centres, extents, grown, runs, touching, within, without
from inftysvm.regions.sheet import Sheet
from inftysvm.regions.tables.grids import CELL_GAP
from inftysvm.segment.shapes import AXIS


def rule_glyphs(sheet: Sheet, box: np.ndarray) -> np.ndarray:
    """The glyphs in a table's box that are its rules, or parts of them."""
    units, size = sheet.units, sheet.x_height
    near = np.flatnonzero(within(units.ink, grown(box, size, size)))
    across, down, frames, _ = (own[touching(own, grown(box, size, size))] for own in sheet.rules)
    # A fraction's bar is short, and within its cell.
    stacked = [bar for bar in near.tolist() if bar in units.stacks]
    parting = [bar for bar in stacked if parts_columns(sheet, bar)]
    overlines = [mark for mark in near[units.hosts[near] >= 0].tolist() if _is_overline(sheet, mark)]
    bars, ruling = units.ink[[bar for bar in stacked if bar not in parting] + overlines], np.isin(near, parting)
    for rule in np.vstack([across, down]):
        if extents(rule)[0] > 0.6 * extents(box)[0] or not within(bars, grown(rule, 1, 1)).any():
            ruling |= within(units.ink[near], grown(rule, 0.15 * size, 0.15 * size))
    # Between two level rules, the piece of an upright one may be too short to have been found.
    width, height = extents(units.ink[near]) / size
    in_line = (np.abs(centres(units.ink[near])[:, :1] - centres(down)[:, 0]) < 0.2 * size).any(axis=1)
    ruling |= in_line & (width < 0.3) & (height > 1.2)
    for frame in frames:
        ruling |= (np.abs(units.ink[near] - frame) < size).all(axis=1)
    return near[ruling | are_underlines(sheet, near)]


def _is_overline(sheet: Sheet, bar: int) -> bool:
    """It lies closer to its letters than a rule does, and ends where they end."""
    units, size, box = sheet.units, sheet.x_height, sheet.units.ink[bar]
    if extents(box)[0] < 2 * size:
        return False
    under = units.ink[centred_in(units.ink, box + size * np.array([0, 1 / 3, 0, 2]))]
    return bool(len(under)) and bool((np.abs(around(under)[:3] - box[[0, 3, 2]]) < 0.45 * size).all())


def are_underlines(sheet: Sheet, members: np.ndarray) -> np.ndarray:
    """Which lie under a cell's text, such as a second-best result. With the next row they would pass for a fraction.

    But that text stands on the baseline of the cells beside it, as no numerator does.
    """
    units, size = sheet.units, sheet.x_height
    width, height = extents(units.ink[members]) / size
    letters, found = members[units.anchor[members]], np.zeros(len(members), bool)
    xs, baselines, free = centres(units.ink[letters])[:, 0], units.baselines[letters], units.free[letters]
    for at in np.flatnonzero((width > 0.7) & (height < 0.3)).tolist():
        left, top, right, _ = units.ink[members[at]]
        spanned = (xs > left) & (xs < right)
        over = spanned & (baselines < top + 0.2 * size) & (baselines > top - 1.25 * size)
        is_text = over.sum() > 1 or units.shapes.digit[units.classes[letters[over]]].any()  # And no variable.
        # The rows of a matrix beside it may be level with a numerator.
        is_text = is_text and not _is_in_formula(sheet, members[at], letters[over], members)
        if is_text and np.ptp(units.ink[letters[over], ::2]) > 0.4 * (right - left):
            beside = baselines[free & ~spanned]
            level, on_axis = (np.abs(beside - y) < 0.2 * size for y in (median_of(baselines[over]), top + AXIS * size))
            found[at] = level.sum() > max(1, on_axis.sum() / 4)
    return found


def _is_in_formula(sheet: Sheet, bar: int, over: np.ndarray, members: np.ndarray) -> bool:
    """Whether a bar has variables or small type on it, or a sign right beside it on its own level."""
    units, size = sheet.units, sheet.x_height
    beside = centred_in(units.ink[members], grown(units.ink[bar], 1.8 * size, 0.1 * size))
    is_signed = (beside & ~units.anchor[members] & (extents(units.ink[members])[1] > 0.4 * size)).any()
    is_lettered = (units.shapes.italic & ~units.shapes.digit)[units.classes[over]].mean() > 0.5
    is_small = (units.sizes[over] < 0.8 * median_of(units.sizes[members[units.anchor[members]]])).all()
    return bool(is_signed or is_lettered or is_small)


def parts_columns(sheet: Sheet, bar: int) -> bool:
    return extents(sheet.units.ink[bar])[0] > 5 * sheet.x_height and any(
        count_columns(sheet.units.boxes[part], CELL_GAP * sheet.x_height) > 1 for part in sheet.units.stacks[bar]
    )


def lines_of(boxes: np.ndarray, size: float) -> list[np.ndarray]:
    """A descender may reach into the next line, and a stop may lie a little under its own."""
    middles, reach = centres(boxes)[:, 1], np.maximum(extents(boxes)[1] / 2 - 0.15 * size, 0.35 * size)
    return runs(middles - reach, middles + reach)


def count_columns(boxes: np.ndarray, gap: float) -> int:
    return len(runs(boxes[:, 0], boxes[:, 2], gap))


def text_in(sheet: Sheet, box: np.ndarray, ruled: np.ndarray) -> np.ndarray:
    return without(np.flatnonzero(sheet.units.free & centred_in(sheet.units.boxes, box)), ruled)

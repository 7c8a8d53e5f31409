"""What both searches for tables ask: which glyphs are rules, and whether a grid is something else."""

import re

import numpy as np

from inftysvm.regions.boxes import around, centred_in, centres, extents, grown, runs, touching, within, without
from inftysvm.regions.sheet import Sheet
from inftysvm.regions.tables.grids import CELL_GAP, Grid
from inftysvm.segment.shapes import AXIS

_LABEL = re.compile(r"\(?[^(]+[).:]|\[.*\]")
_ABBREVIATION = re.compile(r"(?![IVXvxl]+$)[A-Zcosuvwxzl]{2,6}")
"""Its letters are not yet told from those of the same shape. A numeral is none."""
_CLAUSE = re.compile(r"^(?:is|are|denotes)|[,;](?:and)?$")
_PROSE = 17
"""The least width of a column of running text, in x-heights."""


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
            level, on_axis = (np.abs(beside - y) < 0.2 * size for y in (np.median(baselines[over]), top + AXIS * size))
            found[at] = level.sum() > max(1, on_axis.sum() / 4)
    return found


def _is_in_formula(sheet: Sheet, bar: int, over: np.ndarray, members: np.ndarray) -> bool:
    """Whether a bar has variables or small type on it, or a sign right beside it on its own level."""
    units, size = sheet.units, sheet.x_height
    beside = centred_in(units.ink[members], grown(units.ink[bar], 1.8 * size, 0.1 * size))
    is_signed = (beside & ~units.anchor[members] & (extents(units.ink[members])[1] > 0.4 * size)).any()
    is_lettered = (units.shapes.italic & ~units.shapes.digit)[units.classes[over]].mean() > 0.5
    return bool(
        is_signed
        or is_lettered
        or (units.sizes[over] < 0.8 * np.median(units.sizes[members[units.anchor[members]]])).all()
    )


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


def is_text_in_columns(grid: Grid) -> bool:
    long = grid.phrases.is_prose & (extents(grid.phrases.boxes)[0] > _PROSE * grid.size)
    spanning = (long & (grid.spans[:, 0] < grid.spans[:, 1])).sum()
    return sum(long[column].sum() >= 6 for column in grid.columns) > 1 or spanning > max(2, 0.25 * len(grid.levels))


def is_filled(sheet: Sheet, grid: Grid) -> bool:
    """The grid lines of a plot enclose scraps of its curves, and few letters or digits."""
    members, box = grid.phrases.units(), around(grid.phrases.boxes)
    scraps = sheet.drawings[within(sheet.drawings, grown(box, sheet.x_height, sheet.x_height))]
    if (extents(scraps).min(axis=0) > 1.5 * sheet.x_height).sum() > max(2, 0.1 * len(grid.spans)):
        return False
    legible = (sheet.units.anchor[members] & (sheet.units.junk[members] < 0.5)).mean()
    return bool(legible > 0.4 and len(grid.phrases.boxes) > 0.25 * len(grid.levels) * (len(grid.borders) + 1))


def is_program(sheet: Sheet, members: np.ndarray) -> bool:
    """Or what one prints. Either keeps its columns as it is."""
    return bool(sheet.typed[members].mean() > 0.9)


def is_list(grid: Grid) -> bool:
    """Labels beside their items, or formulas beside their numbers."""
    phrases = grid.phrases
    labels = [np.median(phrases.counts[column]) <= 4 for column in grid.columns if len(column)]
    wide = [extents(phrases.boxes[column])[0].max() > _PROSE * grid.size for column in grid.columns if len(column)]
    return len(labels) == 2 and labels[0] and wide[1]


def is_glossary(sheet: Sheet, grid: Grid) -> bool:
    """Symbols or abbreviations beside their meanings, and perhaps their units. The labels of items are none."""
    if len(grid.borders) not in (1, 2) or len(symbols := grid.columns[0]) < 3:
        return False
    phrases, meanings, shapes = grid.phrases, grid.columns[1], sheet.units.shapes
    is_variable = (shapes.anchor & ~shapes.digit & (shapes.italic | ~shapes.latin))[sheet.units.classes]
    are_symbols = [
        bool(is_variable[own].any() or _ABBREVIATION.fullmatch(text)) and not _LABEL.fullmatch(text)
        for own, text in ((phrases.members[at], sheet.spelling(phrases.members[at])) for at in symbols.tolist())
    ]
    are_worded = phrases.is_prose[meanings] & (phrases.letters[meanings] > 3)
    # The lines after a "where" are one sentence.
    are_worded &= np.array([not _CLAUSE.search(sheet.spelling(phrases.members[own])) for own in meanings], bool)
    is_short = np.median(phrases.counts[symbols]) <= 4 and not phrases.operators[symbols].any()
    return bool(is_short and np.mean(are_symbols) > 0.7 and len(meanings) and are_worded.mean() > 0.7)


def has_head(sheet: Sheet, grid: Grid) -> bool:
    """Whether each column starts with a word, and a rule runs under those."""
    boxes, head = grid.phrases.boxes, grid.levels[0]
    if len(grid.levels) < 3 or len(head) != len(grid.columns) or (grid.phrases.letters[head] < 3).any():
        return False
    left, _, right, _ = around(boxes)
    under = np.array([left, centres(boxes[head])[:, 1].max(), right, centres(boxes[grid.levels[1]])[:, 1].min()])
    rules = sheet.rules.across[centred_in(sheet.rules.across, under)]
    return bool((extents(rules)[0] > 0.9 * (right - left)).any())


def is_bracketed(sheet: Sheet, box: np.ndarray) -> bool:
    """As a block matrix is. Brackets are wider than a table's outer rules."""
    units, size = sheet.units, sheet.x_height
    width, height = extents(units.ink)
    is_tall = (height > 0.8 * extents(box)[1]) & (width > 0.45 * size) & (width < 2 * size)
    is_bracket = units.shapes.stretchy[units.classes] & ~units.shapes.simple[units.classes]
    brackets = units.ink[is_tall & is_bracket]
    sides = [box[0] - 2 * size, box[1], box[0], box[3]], [box[2], box[1], box[2] + 2 * size, box[3]]
    return all(centred_in(brackets, np.array(side)).any() for side in sides)


def is_mathematics(sheet: Sheet, grid: Grid, *, ruled: bool) -> bool:
    """Aligned displays, matrices and exercises have columns too, but few words and few numbers of several digits."""
    phrases, units = grid.phrases, sheet.units
    members = phrases.units()
    height = extents(units.ink[members])[1] / grid.size
    if (units.shapes.stretchy[units.classes[members]] & (height > 4.5)).any() and not ruled:
        return True
    upright = np.array([(~units.shapes.italic[units.classes[own]]).mean() > 0.7 for own in phrases.members])
    worded = (phrases.letters >= 3) & (upright | (phrases.letters >= 6)) & (phrases.operators * 6 < phrases.counts)
    numeric = (phrases.digits >= 2) & (phrases.digits > 2 * phrases.letters) & (phrases.operators == 0)
    if ruled:
        return not worded.any() and (phrases.operators > 0).mean() > 0.3
    head = grid.levels[0]
    if len(head) == len(grid.columns) and worded[head].all() and any(worded[own].all() for own in grid.columns):
        return False  # Words over every column, and a column of names for the formulas.
    return (worded | numeric).mean() < 0.6 or (phrases.operators > 0).mean() > 0.25 or not worded.any()

"""What both searches for tables ask: whether a grid is one, or is something else."""

import re

import numpy as np

from inftysvm.ranks import median_of
from inftysvm.regions.boxes import around, centred_in, centres, extents, grown, within
from inftysvm.regions.sheet import Sheet
from inftysvm.regions.tables.grids import Grid

_LABEL = re.compile(r"\(?[^(]+[).:]|\[.*\]")
_ABBREVIATION = re.compile(r"(?![IVXvxl]+$)[A-Zcosuvwxzl]{2,6}")
"""Its letters are not yet told from those of the same shape. A numeral is none."""
_CLAUSE = re.compile(r"[,;](?:and)?$")
_PROSE = 17
"""The least width of a column of running text, in x-heights."""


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
    labels = [median_of(phrases.counts[column]) <= 4 for column in grid.columns if len(column)]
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
    is_short = median_of(phrases.counts[symbols]) <= 4 and not phrases.operators[symbols].any()
    return bool(is_short and np.mean(are_symbols) > 0.7 and len(meanings) and are_worded.mean() > 0.7)


def is_title_box(sheet: Sheet, grid: Grid) -> bool:
    """As at the head of lecture notes: a centred line in larger type, with the course and authors in the corners."""
    if not 1 < len(grid.levels) <= 4 or max(map(len, grid.levels)) > 2:
        return False
    lines = [grid.phrases.units(level) for level in grid.levels]
    sizes = np.array([sheet.size_of(line, 5) for line in lines])
    whole, title = around(grid.phrases.boxes), around(sheet.units.boxes[lines[sizes.argmax()]])
    is_centred = abs(centres(title - whole)[0]) < sheet.x_height and title[0] - whole[0] > 3 * sheet.x_height
    return bool(is_centred and sizes.max() > 1.15 * median_of(np.delete(sizes, sizes.argmax())))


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
    if len(head) == len(grid.columns) and worded[head].all() and any(worded[own].mean() > 0.7 for own in grid.columns):
        return False  # Words over every column, and a column of names for the formulas.
    return (worded | numeric).mean() < 0.6 or (phrases.operators > 0).mean() > 0.25 or not worded.any()

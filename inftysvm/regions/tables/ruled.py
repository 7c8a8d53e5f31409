"""Finds tables and pseudo-code between rules, on the whole page."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np

from inftysvm.regions.boxes import around, centred_in, centres, extents, grown, runs, touching, within
from inftysvm.regions.parts import Part, Region
from inftysvm.regions.sheet import Sheet
from inftysvm.regions.tables.cells import table_of
from inftysvm.regions.tables.checks import (
    has_head,
    is_bracketed,
    is_filled,
    is_glossary,
    is_list,
    is_mathematics,
    is_program,
    is_text_in_columns,
    is_title_box,
)
from inftysvm.regions.tables.grids import CELL_GAP, Grid, grid_of
from inftysvm.regions.tables.ruling import count_columns, lines_of, rule_glyphs, text_in

_CAPTION = re.compile(r"(?i)tab[l1I|]|tab\.|f[il1]g[u.]|ﬁg[u.]")
_TABLE = re.compile(r"T(?i:ab[l1I|]\w{1,3}|ab\.)[\dIVXA-Z]")
_LISTING = re.compile(r"(?i)a[l1I|]gor|procedure|l[il1]st[il1]ng")
_NARROWEST, _NARROWEST_OF_TEXT = 7, 25  # In x-heights.


def ruled_tables(sheet: Sheet, drawings: np.ndarray) -> tuple[Sheet, list[Part]]:
    """Tables and pseudo-code between rules of one length. In the sheet that is returned, those hold no fractions."""
    size, rules = sheet.x_height, sheet.rules.across
    rules = rules[extents(rules)[0] > _NARROWEST * size]
    rules = rules[np.argsort(-extents(rules)[0], kind="stable")]
    parts: list[Part] = []
    while len(rules):
        alike = (np.abs(rules[:, ::2] - rules[0, ::2]) < 1.2 * size).all(axis=1)
        own, rules = rules[alike], rules[~alike]
        if len(own) < 2 and extents(own)[0, 0] < _NARROWEST_OF_TEXT * size and not len(_crossing(sheet, own[0])):
            continue
        loose = sheet.without_stacks_on(rule_glyphs(sheet, around(own)).tolist())
        for box in _ruled_boxes(loose, own[np.argsort(own[:, 1])]) if len(own) > 1 else _hung_from(loose, own[0]):
            if centred_in(drawings, box).any() or any(touching(box[None], part.box)[0] for part in parts):
                continue
            if part := _ruled_part(loose, box, [part.box for part in parts]):
                parts.append(part)
                sheet = sheet.without_stacks_on(rule_glyphs(sheet, part.box).tolist())
                rules = rules[~centred_in(rules, grown(part.box, size, size))]
    return sheet, parts


def _ruled_boxes(sheet: Sheet, rules: np.ndarray) -> Iterator[np.ndarray]:
    """Each run of the bands between these rules that might be rows."""
    ruled = rule_glyphs(sheet, around(rules))
    bands = [around(np.array(pair)) for pair in pairwise(rules)]
    listed = False
    verdicts = []
    for band in bands:
        members = text_in(sheet, band, ruled)
        verdicts.append(listed or _holds_rows(sheet, band, members))
        listed = not listed and _is_listing(sheet, members)
        verdicts[-1] |= listed
    for holds_rows, run in groupby(zip(verdicts, bands, strict=True), key=lambda pair: pair[0]):
        if holds_rows:
            yield around(np.array([band for _, band in run]))


def _hung_from(sheet: Sheet, rule: np.ndarray) -> Iterator[np.ndarray]:
    """A table whose only level rule is under its head. It ends with its upright rules, or its columns' edges."""
    size, ruled = sheet.x_height, rule_glyphs(sheet, rule)
    over = text_in(sheet, np.array([rule[0], rule[1] - 2.5 * size, rule[2], rule[1]]), ruled)
    if not len(over) or _is_at_edge(sheet, around(sheet.units.boxes[over])):
        return
    head = sheet.phrases(over, 2 * CELL_GAP)
    if len(head.members) < 2 or head.letters.min() < 3:
        return
    if len(walls := _crossing(sheet, rule)):
        yield around(np.vstack([rule, walls]))
        return
    boxes = sheet.units.boxes[text_in(sheet, np.array([rule[0], rule[3], rule[2], np.inf]), ruled)]
    box, rows, held = around(np.vstack([head.boxes, rule])), 0, head.boxes
    for line in lines_of(boxes, size) if len(boxes) else ():
        own, held = boxes[line], np.vstack([held, boxes[line]])
        cells = np.array([around(own[run]) for run in runs(own[:, 0], own[:, 2], CELL_GAP * size)])
        is_flush = (np.abs(_sides(cells)[:, None] - _sides(head.boxes)) < 0.5 * size).any(axis=(0, 2))
        is_crossed = count_columns(held, CELL_GAP * size) < len(head.boxes)
        if is_crossed or not is_flush.any() or own[:, 1].min() - box[3] > 2.8 * size:
            break
        box[3], rows = own[:, 3].max(), rows + is_flush.all()
    if rows > 1:
        yield box


def _sides(boxes: np.ndarray) -> np.ndarray:
    """The left edge, the middle and the right edge of each: a column keeps to one of them."""
    return np.column_stack([boxes[:, 0], centres(boxes)[:, 0], boxes[:, 2]])


def _crossing(sheet: Sheet, rule: np.ndarray) -> np.ndarray:
    size, walls = sheet.x_height, sheet.rules.down
    is_inner = (walls[:, 0] > rule[0] + size) & (walls[:, 2] < rule[2] - size)
    return walls[is_inner & (walls[:, 1] < rule[1] - size) & (walls[:, 3] > rule[3] + size)]


def _is_at_edge(sheet: Sheet, box: np.ndarray) -> bool:
    """Of the page's text, as a running head or foot is."""
    middles = sheet.units.middles[sheet.units.anchor]
    return bool(min((middles < box[1]).sum(), (middles > box[3]).sum()) < 10)


def _first_line(sheet: Sheet, members: np.ndarray) -> str:
    """Of those with more than one glyph: the hook of a rule is no line."""
    boxes = sheet.units.boxes[members]
    lines = (members[line] for line in runs(boxes[:, 1], boxes[:, 3]))
    return next((sheet.spelling(line) for line in lines if len(line) > 1), "")


def _is_listing(sheet: Sheet, members: np.ndarray) -> bool:
    """Whether they are the title over some pseudo-code, and no column's heading."""
    if not 0 < len(members) < 300 or not _LISTING.match(_first_line(sheet, members)):
        return False
    return count_columns(sheet.units.boxes[members], 2 * sheet.x_height) == 1


def _holds_rows(sheet: Sheet, band: np.ndarray, members: np.ndarray) -> bool:
    size, (width, height) = sheet.x_height, extents(band)
    walls = sheet.rules.down[touching(sheet.rules.down, grown(band, size, 0))]
    walls = walls[np.minimum(walls[:, 3], band[3]) - np.maximum(walls[:, 1], band[1]) > 0.7 * height]
    if not len(members):
        return height < 1.8 * size or len(walls) > 1
    text = around(sheet.units.boxes[members])
    if not within(text[None], grown(band, 1.5 * size, size))[0] or _is_cut_from_lines(sheet, band):
        return False
    if len(walls) > (1 if height < 12 * size else 2):
        return True
    padding, first = text[1::2] - band[1::2], _first_line(sheet, members)
    if np.abs(padding).max() > 3.6 * size or _CAPTION.match(first):
        return False
    grid = grid_of(sheet, members)
    lines = sheet.phrases(members, 1.7, grid.size)
    longest = np.array([extents(grid.phrases.boxes[level])[0].max() for level in grid.levels])
    prose = (lines.is_prose & (extents(lines.boxes)[0] > 0.8 * width)).any() and longest.max() > 0.45 * width
    if len(grid.levels) == 1:
        return len(grid.levels[0]) > 2 or not first.endswith(".") or not grid.phrases.is_prose.all()
    if len(grid.levels) <= 3:
        return not prose or grid.order == 1
    opening = lines.boxes[:, 3] < grid.phrases.boxes[grid.levels[1], 3].max() + size
    if prose and (opening & lines.is_prose & (extents(lines.boxes)[0] > 0.95 * width)).sum() > 1:
        return False
    inner = sheet.rules.across[within(sheet.rules.across, grown(band, -size, -size))]
    if (extents(inner)[0] > 0.4 * width).sum() > 2 - prose:  # A narrower table, between two others.
        return False
    return _is_labelled_text(grid) or (grid.order >= (0.7 if prose else 0.5) and not is_text_in_columns(grid))


def _is_cut_from_lines(sheet: Sheet, band: np.ndarray) -> bool:
    """Whether letters go on beyond both its sides, as those of a paragraph between two narrow tables do."""
    reach = 1.2 * sheet.x_height
    letters = sheet.units.ink[sheet.units.anchor]
    sides = [band[0] - reach, band[1], band[0], band[3]], [band[2], band[1], band[2] + reach, band[3]]
    return all(centred_in(letters, np.array(side)).any() for side in sides)


def _is_labelled_text(grid: Grid) -> bool:
    """Whether short labels stand beside cells of several lines. Justified, those have gaps as wide as any."""
    labels = grid.columns[0]
    if len(grid.borders) < 2 or not 1 < len(labels) < 0.7 * len(grid.levels):
        return False
    is_first = any(label in labels for label in grid.levels[0].tolist())
    return is_first and (grid.spans[:, 0] == grid.spans[:, 1]).mean() > 0.95


def _ruled_part(sheet: Sheet, box: np.ndarray, taken: list[np.ndarray]) -> Part | None:
    size = sheet.x_height
    members = text_in(sheet, box, rule_glyphs(sheet, box))
    if not len(members):
        return None
    boxes = sheet.units.boxes[members]
    if _is_listing(sheet, members[runs(boxes[:, 1], boxes[:, 3])[0]]):
        return _listing(sheet, box, [members[line] for line in lines_of(boxes, size)])
    if is_program(sheet, members) and not centred_in(np.vstack(sheet.rules[:2]), grown(box, -size, -size)).any():
        return None
    box = _extended(sheet, box, grid_of(sheet, members), taken)
    ruled = rule_glyphs(sheet, box)
    sheet = sheet.without_stacks_on(ruled.tolist())
    members = text_in(sheet, box, ruled)
    grid = grid_of(sheet, members)
    walled = touching(sheet.rules.down, grown(box, -2 * size, 0)).any()
    # One row may be all that is left of a table from the page before; but at the very edge it is a running head.
    may_be_one_row = walled and not _is_at_edge(sheet, box)
    if sum(len(column) > 1 - may_be_one_row for column in grid.columns) < 2 or not is_filled(sheet, grid):
        return None
    is_other = not walled and (is_list(grid) or is_mathematics(sheet, grid, ruled=True))
    if is_other and not (has_head(sheet, grid) or is_glossary(sheet, grid) or _has_caption(sheet, box)):
        return None
    if is_bracketed(sheet, box) or (not walled and is_title_box(sheet, grid)):
        return None
    return table_of(sheet, grid, box)


def _listing(sheet: Sheet, box: np.ndarray, lines: list[np.ndarray]) -> Part:
    """Where most of its lines start with a digit, those are their numbers."""
    units, size = sheet.units, sheet.size_of(np.concatenate(lines))
    firsts = [line[units.boxes[line, 0].argmin()] for line in lines]
    numbered = units.shapes.digit[units.classes[firsts]]
    numbered &= numbered.mean() > 0.5
    regions = [Region(line, size, inline=True, is_item=own) for line, own in zip(lines, numbered.tolist(), strict=True)]
    return Part("code", box, regions)


def _has_caption(sheet: Sheet, box: np.ndarray) -> bool:
    """Whether the lines right over or under it call it a table."""
    near = np.flatnonzero(sheet.units.free & centred_in(sheet.units.boxes, grown(box, np.inf, 7 * sheet.x_height)))
    lines = sheet.phrases(near[~centred_in(sheet.units.boxes[near], box)], 2)
    level = np.flatnonzero(touching(lines.boxes, grown(box, 0, np.inf))).tolist()
    return any(_TABLE.match(sheet.spelling(lines.members[index])) for index in level)


def _extended(sheet: Sheet, box: np.ndarray, grid: Grid, taken: list[np.ndarray]) -> np.ndarray:
    """With the rows over the first rule and under the last, where the table has no rule at its top or foot."""
    size, box = grid.size, box.copy()
    reach = grown(box, 3 * size, 60 * size)
    ruled = rule_glyphs(sheet, reach)
    sheet = sheet.without_stacks_on(ruled.tolist())
    members = text_in(sheet, reach, ruled)
    boxes = sheet.units.boxes[members]
    above, below = members[centres(boxes)[:, 1] < box[1]], members[centres(boxes)[:, 1] > box[3]]
    for side, own in ((1, above), (3, below)):
        lines, edge = runs(*sheet.units.boxes[own, 1::2].T), box[side]
        for line in lines[::-1] if side == 1 else lines:
            outline = around(sheet.units.boxes[own[line]])
            gap = edge - outline[3] if side == 1 else outline[1] - edge
            if gap > 2.8 * size or any(touching(outline[None], other)[0] for other in taken):
                break
            if outline[0] < box[0] - size or outline[2] > box[2] + size or _CAPTION.match(sheet.spelling(own[line])):
                break
            if _is_row(sheet, own[line], grid) or (side == 1 and _heads_columns(sheet, outline, box)):
                box[side] = outline[side]
            elif edge != box[side] or extents(outline)[0] > extents(box)[0] / 2:  # Else it may name the next rows.
                break
            edge = outline[side]
    return box


def _is_row(sheet: Sheet, line: np.ndarray, grid: Grid) -> bool:
    """Or two of them, which a label that is centred between them ties together."""
    phrases = sheet.phrases(line, CELL_GAP, grid.size, sheet.rules.down)
    spans = np.searchsorted(grid.borders, phrases.boxes[:, ::2])
    rows, columns = 1 + (np.ptp(phrases.boxes[:, 3]) > 2 * grid.size), len(np.unique(spans))
    return bool(rows * columns >= len(spans) > 1 and columns > 1 and (spans[:, 0] == spans[:, 1]).mean() > 0.7)


def _heads_columns(sheet: Sheet, line: np.ndarray, box: np.ndarray) -> bool:
    """Whether a rule that is shorter than the table lies right under the line."""
    under = np.array([box[0], line[3], box[2], min(line[3] + 1.5 * sheet.x_height, box[1])])
    rules = sheet.rules.across[centred_in(sheet.rules.across, under)]
    rules = rules[extents(rules)[0] < 0.95 * extents(box)[0]]
    return bool(len(rules) and rules[:, 0].min() < line[0] and line[2] < rules[:, 2].max())

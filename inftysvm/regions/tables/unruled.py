"""Finds tables by their blank columns, within a column of text."""

import numpy as np

from inftysvm.regions.boxes import around, centred_in, extents, grown, without
from inftysvm.regions.parts import Part
from inftysvm.regions.sheet import Sheet
from inftysvm.regions.tables.cells import table_of
from inftysvm.regions.tables.checks import (
    is_bracketed,
    is_filled,
    is_glossary,
    is_list,
    is_mathematics,
    is_program,
    is_text_in_columns,
    is_title_box,
)
from inftysvm.regions.tables.grids import Grid, grid_of
from inftysvm.regions.tables.ruling import are_underlines, count_columns, lines_of, parts_columns, rule_glyphs, text_in

_GAP = 1.4
"""In x-heights, the least between two columns."""


def unruled_tables(sheet: Sheet, members: np.ndarray) -> tuple[Sheet, list[Part]]:
    """Those among the glyphs of one column: runs of lines with wide gaps at the same places."""
    size, parts = sheet.x_height, []
    stacked = [bar for bar in members.tolist() if bar in sheet.units.stacks]
    bars = [bar for bar in stacked if parts_columns(sheet, bar)]
    if stacked:
        held = np.concatenate([members, *(part for bar in stacked for part in sheet.units.stacks[bar])])
        bars += held[are_underlines(sheet, held)].tolist()
    loose = sheet.without_stacks_on(bars)
    members = without(np.sort(np.append(members, np.flatnonzero(loose.units.free & ~sheet.units.free))), bars)
    width, height = extents(loose.units.boxes[members]) / size
    members = members[(width > 0.5) | (height < 2.45)]  # Rules between the columns would tie all rows together.
    boxes = loose.units.boxes[members]
    lines = lines_of(boxes, size)
    outlines = [around(boxes[line]) for line in lines]
    start = 0
    while start < len(lines):
        end = _end_of_rows(loose, members, lines, outlines, start)
        part = None
        if end - start > 1:
            over = outlines[start][1] - outlines[start - 1][3] if start else np.inf
            under = outlines[end][1] - outlines[end - 1][3] if end < len(lines) else np.inf
            part = _unruled_part(loose, members[np.concatenate(lines[start:end])], min(over, under) > 1.3 * size)
        if part:
            sheet = sheet.without_stacks_on(rule_glyphs(sheet, part.box).tolist())
            parts.append(part)
        start = end if part else start + max(1, (end - start) // 8)
    return sheet, parts


def _end_of_rows(
    sheet: Sheet, members: np.ndarray, lines: list[np.ndarray], outlines: list[np.ndarray], start: int
) -> int:
    """How far the lines from `start` on leave a blank column, the first and last of them reaching across it."""
    size, end, last, before = sheet.x_height, start, start, 0
    while end < len(lines) and (end == start or outlines[end][1] - outlines[end - 1][3] < 4.5 * size):
        together = count_columns(sheet.units.boxes[members[np.concatenate(lines[start : end + 1])]], _GAP * size)
        if together < 2 or (end > start + 1 and 2 * together <= before):
            break
        last = end + 1 if _has_columns(sheet, members[lines[end]]) else last
        end, before = end + 1, together
    return last


def _has_columns(sheet: Sheet, line: np.ndarray) -> bool:
    """The word spaces of a heading are as wide as a gap between two columns of smaller type."""
    boxes, size = sheet.units.boxes[line], sheet.x_height
    return count_columns(boxes, _GAP * size) > 1 and count_columns(boxes, _GAP * max(size, sheet.size_of(line, 8))) > 1


def _unruled_part(sheet: Sheet, members: np.ndarray, set_off: bool) -> Part | None:
    size, box = sheet.x_height, around(sheet.units.boxes[members])
    across = sheet.rules.across[centred_in(sheet.rules.across, box)]
    across = across[extents(across)[0] > 0.8 * extents(box)[0]]
    down = sheet.rules.down[centred_in(sheet.rules.down, grown(box, 2 * size, 0))]
    down = down[extents(down)[1] > 0.7 * extents(box)[1]]
    inner = centred_in(down, grown(box, -size, 0))
    ruled = len(across) > 0 or inner.any()
    if not (ruled or set_off) or (len(down) and not len(across) and not inner.any()):  # The latter is a determinant.
        return None
    if not ruled and is_program(sheet, members):
        return None
    box = around(np.vstack([box, across, down]))
    sheet = sheet.without_stacks_on(rule_glyphs(sheet, box).tolist())
    members = text_in(sheet, grown(box, 1, 1), rule_glyphs(sheet, box) if ruled else members[:0])
    if not len(members):
        return None
    grid = grid_of(sheet, members)
    # Two loose lines of prose may have their spaces at the same places.
    fewest_rows = 2 if ruled or (min(map(len, grid.levels)) > 3 and not grid.goes_on.any()) else 3
    if not len(grid.borders) or sum(len(level) > 1 for level in grid.levels) < fewest_rows:
        return None
    if np.ptp(grid.spans[grid.levels[0]], axis=1).max() > 1 and grid.phrases.counts[grid.levels[0]].max() > 20:
        return None  # The end of a paragraph.
    if grid.order < 0.6 or is_text_in_columns(grid) or not _is_aligned(grid) or is_title_box(sheet, grid):
        return None
    if is_glossary(sheet, grid):
        return table_of(sheet, grid, box)
    if is_list(grid):
        return None
    is_named = 2 * (grid.phrases.letters[grid.columns[0]] >= 3).sum() > max(len(grid.levels), 3)
    is_crossed = len(across) and inner.any() and not is_bracketed(sheet, box)
    if not is_crossed and is_mathematics(sheet, grid, ruled=bool(len(across) and (inner.any() or is_named))):
        return None
    return table_of(sheet, grid, box) if is_filled(sheet, grid) else None


def _is_aligned(grid: Grid) -> bool:
    """Whether most cells are flush left, centred or flush right with their columns, as chance gaps don't make them."""
    aligned = 0
    for column in filter(len, grid.columns):
        left, right = grid.phrases.boxes[column, ::2].T
        edges = np.array([left, (left + right) / 2, right])
        aligned += (np.abs(edges - np.median(edges, axis=1, keepdims=True)) < 0.5 * grid.size).sum(axis=1).max()
    return aligned > 0.7 * len(grid.spans)

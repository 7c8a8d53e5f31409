"""From the parts that a page was divided into, and what was read in them, to its blocks."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inftysvm.document import Box, Cell, EngineReading, Line, Page
from inftysvm.drafts import DraftRegion
from inftysvm.flow.blocks import Area, find_blocks
from inftysvm.flow.lines import level_boxes
from inftysvm.imaging.prepare import Prepared
from inftysvm.regions import Division
from inftysvm.regions.boxes import centres, extents

_LONGEST_TICK = 4
"""In characters."""
_WATERMARK = 0.2
"""Only a line that runs aslant takes this share of the page both ways."""


def with_blocks(
    page: Page, division: Division | None, regions: Sequence[DraftRegion], prepared: Prepared, items: EngineReading
) -> Page:
    """`regions` are those of `division`, read. Lines from elsewhere, such as the engine's own, go by their places."""
    homes = {draft.box[:2]: number for number, region in enumerate(regions) for line in region.lines for draft in line}
    lines_of = defaultdict(list)
    for index, line in enumerate(page.lines):
        lines_of[next((homes[glyph.box[:2]] for glyph in line.glyphs if glyph.box[:2] in homes), -1)].append(index)
    areas, numbers = [], iter(range(len(regions)))
    for part in division.parts if division else ():
        own = [tuple(lines_of[next(numbers)]) for _ in part.regions]
        cells = tuple(
            Cell(*slot, Box.around(page.lines[index].box for index in lines), lines)
            for slot, lines in zip(part.slots, own, strict=False)
            if lines
        )
        box = Box(*prepared.boxes_to_input(_unlevelled(part.box[None], prepared.slope))[0].tolist())
        if part.kind == "items":
            areas += [Area("item", box, list(lines)) for lines in own if lines]
        elif part.kind == "authors":
            areas.append(Area("lines", box, [index for lines in own for index in lines]))
        elif part.kind == "abstract":
            # It has margins of its own, and so a number that no column has.
            areas += Area("lines", box, list(own[0])), Area("text", box, list(own[1]), column=-2)
        else:
            areas.append(Area(part.kind, box, [index for lines in own for index in lines], cells, part.column))
    # The numbers at an axis come before its name, which stands further out.
    for index in sorted(lines_of[-1], key=lambda index: len(page.lines[index].text) > _LONGEST_TICK):
        _place(areas, index, page)
    rules = _rules(division.rules, prepared, page) if division else np.zeros((0, 4))
    return replace(page, blocks=find_blocks(page, areas, rules, _paragraphs(page.lines, items), _typed(page, regions)))


def _typed(page: Page, regions: Sequence[DraftRegion]) -> set[int]:
    """The lines that a PDF sets in monospace."""
    lines = (line for region in regions for line in region.lines)
    corners = {draft.box[:2] for line in lines for draft in line if draft.finish and draft.is_typed}
    return {
        index
        for index, line in enumerate(page.lines if corners else ())
        if sum([glyph.box[:2] in corners for glyph in line.glyphs]) > 0.9 * len(line.glyphs)
    }


def _unlevelled(boxes: np.ndarray, slope: float) -> np.ndarray:
    return boxes + slope * centres(boxes)[:, :1] * [0, 1, 0, 1]


def _rules(rules: np.ndarray, prepared: Prepared, page: Page) -> np.ndarray:
    """The long ones, measured as lines are."""
    rules = _unlevelled(rules[extents(rules)[0] > 8 * prepared.x_height], prepared.slope)
    outlines = prepared.boxes_to_input(rules).astype(float)
    outlines[:, 1::2] = centres(outlines)[:, 1:]
    return level_boxes(outlines, page)


def _paragraphs(lines: Sequence[Line], items: EngineReading) -> list[int]:
    """The engine's number for each line's paragraph."""
    middles = (line.words[len(line.words) // 2].glyphs[0].source for line in lines)
    return [-1 if source is None else items.settings[source].paragraph for source in middles]


def _place(areas: list[Area], index: int, page: Page) -> None:
    line = page.lines[index]
    box = line.box
    x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    around = [area for area in areas if area.box.left <= x < area.box.right and area.box.top <= y < area.box.bottom]
    turned = box.height > 2 * box.width and len(line.text) > 3
    # The name and the numbers of an upright axis stand beside its plot.
    reach = 4 * box.width * (turned or len(line.text) <= _LONGEST_TICK)
    figures = (
        at
        for at, area in enumerate(areas)
        if area.kind == "figure"
        and area.box.left - reach <= x < area.box.right + reach
        and area.box.top - reach / 4 <= y < area.box.bottom + reach / 4
    )
    if min(box.width, box.height) > _WATERMARK * min(page.width, page.height) and len(page.lines) > 3:
        areas.append(Area("stamp", box, [index]))
    elif (at := next(figures, None)) is not None:
        areas[at] = areas[at]._replace(box=Box.around([areas[at].box, box]), lines=[*areas[at].lines, index])
    elif turned:
        areas.append(Area("stamp" if abs(x / page.width - 0.5) > 0.38 else "margin", box, [index]))
    elif text := next((area for area in around if area.kind == "text"), None):
        text.lines.insert(sum(page.lines[other].box.top < box.top for other in text.lines), index)
    else:
        over = [end for end, area in enumerate(areas, 1) if area.box.top < box.top and area.box.left < box.right]
        column = areas[over[-1] - 1].column if over else areas[0].column if areas else 0
        areas.insert(max(over, default=0), Area("text", box, [index], column=column))

"""The way from regions of drafts to lines and formulas."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from statistics import median
from typing import NamedTuple

import numpy as np

from inftysvm.document import Box, Doubt, Formula, Line
from inftysvm.document.page import line_of
from inftysvm.drafts import Draft, DraftRegion
from inftysvm.formula.glyphs import glyphs_of
from inftysvm.formula.links import Link, links_of
from inftysvm.formula.locate.enclosed import as_one_line, is_built_up, with_enclosed_rows
from inftysvm.formula.locate.labels import label_starts, with_label_as_prose
from inftysvm.formula.locate.sheet import SheetLine
from inftysvm.formula.locate.spans import Span, find_spans
from inftysvm.formula.locate.tagging import tagged
from inftysvm.formula.nodes import Row, around, walk
from inftysvm.formula.parse.candidates import frames_around, leaf
from inftysvm.formula.parse.frames import Frame
from inftysvm.formula.parse.grammar import find_doubts
from inftysvm.formula.parse.parser import Heap, TooComplexError, heaps_of, parse
from inftysvm.formula.parse.sizes import even_out_scripts, main_size
from inftysvm.formula.variables import possible_letters, upright_variables, usual_sans
from inftysvm.formula.write.latex import to_latex
from inftysvm.formula.write.mathml import to_mathml

_SMALLER, _SAME_SIZE, _MOST_ENLARGED = 0.8, 1.1, 1.5


class Text(NamedTuple):
    lines: tuple[Line, ...]
    formulas: tuple[Formula, ...]


def find_formulas(
    regions: Sequence[DraftRegion],
    trigrams: np.ndarray,
    *,
    styled: bool = True,
    frames: Sequence[Box] = (),
    restyle: Callable[[Sequence[Draft], Sequence[int]], list[Draft]] | None = None,
) -> Text:
    """With `styled` off, the text of a formula's glyphs stays plain, like the rest.

    `frames` are drawn boxes, and `restyle` has the last word on the upright variables and the signs like them.
    """
    sheets = sheets_of(regions, trigrams)
    lines = [line for sheet in sheets for line in sheet]
    drafts = [draft for line in lines for draft in line.drafts]
    spans = [
        (span, region)
        for region, sheet in zip(regions, sheets, strict=True)
        for span in find_spans(sheet, region.size, region.inline)
    ]
    asked = [at for find in (upright_variables, possible_letters) for span, _ in spans for at in find(span, drafts)]
    if restyle and asked:
        for index, draft in zip(asked, restyle(drafts, asked), strict=True):
            drafts[index] = draft
    for index in usual_sans([span for span, _ in spans], drafts):
        drafts[index] = drafts[index]._replace(finish="")
    leaves = [_leaves(span, drafts) for span, _ in spans]
    scale = _scale_of_formulas(spans, leaves)
    heaps = heaps_of([_framed(*spanned, own, scale, frames) for spanned, own in zip(spans, leaves, strict=True)])
    formulas = []
    links: dict[int, Link] = {}
    for (span, _), heap in zip(spans, heaps, strict=True):
        formula, own = _parsed(span, heap, drafts)
        formulas.append(formula)
        links |= own
    glyphs = iter(glyphs_of(drafts, links, styled))
    return Text(
        tuple(line_of(glyphs, map(len, line.word_spans)) for line in lines),
        tuple(sorted(formulas, key=lambda formula: formula.glyphs[0])),
    )


def sheets_of(regions: Sequence[DraftRegion], trigrams: np.ndarray) -> list[list[SheetLine]]:
    """Each region's lines, with their glyphs numbered through the page."""
    lines = _sheet_lines(regions, trigrams)
    return [_gathered(list(islice(lines, len(region.lines))), region) for region in regions]


def _gathered(lines: list[SheetLine], region: DraftRegion) -> list[SheetLine]:
    if region.inline and is_built_up(lines, region.size):
        return [as_one_line(lines)]
    return with_enclosed_rows(lines, region.size)


def _sheet_lines(regions: Sequence[DraftRegion], trigrams: np.ndarray) -> Iterator[SheetLine]:
    start, labelled = 0, label_starts(regions)
    for marked in tagged([line for region in regions for line in region.lines], trigrams):
        yield SheetLine.of(with_label_as_prose(marked) if marked[0][0].box in labelled else marked, start)
        start += len(marked)


def _leaves(span: Span, drafts: Sequence[Draft]) -> Row:
    return [leaf(index, _moved(drafts[index], index, span), prose=index in span.text) for index in span.indices]


def _scale_of_formulas(spans: Sequence[tuple[Span, DraftRegion]], leaves: Sequence[Row]) -> float:
    """Web pages set their formulas larger than their prose, so that the scripts are nearly as large as that."""
    ratios = [
        seen.size / region.size
        for (span, region), own in zip(spans, leaves, strict=True)
        if span.row
        for seen in (node.candidates[0] for node in own if not node.prose)
        if seen.telling and abs(seen.y + seen.rise * seen.size - span.row.baseline) < 0.15 * span.row.size
    ]
    return scale if len(ratios) > 1 and _SAME_SIZE < (scale := median(ratios)) < _MOST_ENLARGED else 1.0


def _framed(span: Span, region: DraftRegion, leaves: Row, scale: float, frames: Sequence[Box]) -> tuple[Row, Frame]:
    size, ratio = region.size, region.script_ratio
    if span.row:
        # A line that is mostly formulas has their size already.
        frame = Frame.near(span.row.baseline, max(span.row.size, scale * min(size, span.row.size)), slack=0.12)
    else:
        own, first = main_size(leaves, scale * size, ratio), min(leaves, key=lambda node: node.box.left)
        # A small fraction, binomial or sum that is alone in its cell or item has no letter of the full size.
        is_held = not span.display and (first.is_bar or first.role in ("open", "large"))
        frame = Frame.anywhere(around(leaves), scale * size if is_held and own < _SMALLER * scale * size else own)
    even_out_scripts(leaves, frame.size, ratio)
    return leaves + frames_around(leaves, frames, frame.size), frame


def _parsed(span: Span, heap: Heap, drafts: Sequence[Draft]) -> tuple[Formula, dict[int, Link]]:
    def box_of(indices: Sequence[int]) -> Box:
        return Box.around([drafts[index].box for index in indices])

    box = box_of(span.indices)
    try:
        row, parsed = parse(heap), True
        faults = find_doubts(row, *span.open_ends)
        doubts = [Doubt(why, box_of([i for part in walk([node]) for i in part.glyphs])) for why, node in faults]
    except TooComplexError:
        row, parsed = [replace(node, size=heap.frame.size) for node in _leaves(span, drafts)], False
        doubts = [Doubt("too large or too deeply nested to parse", box)]
    links = {link.glyph: link for link in links_of(row)}
    formula = Formula(
        box=box,
        display=span.display,
        latex=to_latex(row, span.display),
        mathml=to_mathml(row, span.display),
        glyphs=(*span.indices, *span.number),
        parents=(*(links[index].parent for index in span.indices), *[-1] * len(span.number)),
        links=(*(links[index].name for index in span.indices), *["none"] * len(span.number)),
        number=span.label,
        parsed=parsed,
        doubts=tuple(doubts),
    )
    return formula, links


def _moved(draft: Draft, index: int, span: Span) -> Draft:
    """As it would stand if the formula were all on its first line."""
    for line, right, down in span.moves:
        if index in line:
            box, baseline = draft.place.box, draft.place.baseline + down
            box = Box(box.left + right, box.top + down, box.right + right, box.bottom + down)
            return draft._replace(place=draft.place._replace(box=box, baseline=baseline))
    return draft

"""The way of a page, from grey pixels to lines."""

from collections.abc import Sequence

import numpy as np

from inftysvm.classify import Model
from inftysvm.classify.recognizer import Recognizer
from inftysvm.document import Box, Page, TextItem
from inftysvm.errors import UsageError
from inftysvm.imaging.prepare import Prepared, prepare
from inftysvm.imaging.threshold import METHODS
from inftysvm.page.alignment import Link, align, plain
from inftysvm.page.boxing import box_glyphs
from inftysvm.page.candidates import Candidates
from inftysvm.page.decision import Decision, decide, placed_evidence
from inftysvm.page.dirt import without_dirt
from inftysvm.page.draft import Draft
from inftysvm.page.figures import text_pieces
from inftysvm.page.fusion import with_standing_words
from inftysvm.page.layout import Layout, lay_out
from inftysvm.page.output import line_of
from inftysvm.page.roles import assign_roles, mark_blackletter
from inftysvm.page.scripts import place
from inftysvm.page.shapes import shapes_of
from inftysvm.page.spacing import openness, split_words
from inftysvm.page.testimony import discounted, record_bases, unplaced
from inftysvm.page.weight import boldness, mark_strokes

_LARGE_BLOCK = 31 << 20
_UNCLEAR_GAP = 0.15
"""Within this many x-heights of the least space, the engine's word boundaries decide."""


def read_page(
    gray: np.ndarray, model: Model, items: Sequence[TextItem] = (), *, styled: bool = True, threshold: str = "auto"
) -> Page:
    """Read a uint8 image. `items` are an engine's characters, words or lines; with none, the built-in engine reads."""
    if threshold not in METHODS:
        raise UsageError(f"unknown threshold {threshold!r}; choose from {', '.join(METHODS)}")
    # Once it has freed a block this large, glibc keeps our arrays' memory instead of faulting it in for every page.
    np.empty(_LARGE_BLOCK, np.uint8)
    parts, prepared = model._parts, prepare(gray, threshold)
    pieces, figures, x_height = text_pieces(prepared.components, parts, max(prepared.x_height, 1))
    lines: list[list[Draft]] = []
    links: list[Link] = []
    if len(pieces):
        glyphs = box_glyphs(pieces, parts, x_height)
        layout = lay_out(glyphs, shapes_of(parts), x_height, prepared.slope)
        lines, links = _read_lines(glyphs, layout, items, prepared, parts)
        lines, dirt = without_dirt(lines, glyphs.boxes, layout)
        figures = np.vstack([figures, glyphs.boxes[layout.strays + dirt]])
        lines = assign_roles(lines, (glyphs.boxes[:, 2] - glyphs.boxes[:, 0]) / layout.sizes, parts.trigrams)
    return Page(
        width=gray.shape[1],
        height=gray.shape[0],
        lines=tuple(line_of(line, styled) for line in lines),
        skew=prepared.skew,
        figures=tuple(Box(*box) for box in prepared.boxes_to_input(figures).tolist()),
        unplaced=unplaced(items, links, lines),
    )


def _read_lines(
    glyphs: Candidates, layout: Layout, items: Sequence[TextItem], prepared: Prepared, parts: Recognizer
) -> tuple[list[list[Draft]], list[Link]]:
    shapes = shapes_of(parts)
    evidence = placed_evidence(glyphs, layout, shapes)
    classes = evidence.argmax(axis=1)
    links = _aligned(glyphs, layout, items, prepared, parts, classes)
    spaced = _spaces(openness(layout, glyphs.boxes, classes, shapes), links)
    words = [word for line in split_words(layout.lines, spaced) for word in line]
    decision = decide(glyphs, evidence, layout, words, links, parts, shapes)
    drafts = _drafts(glyphs, layout, decision, spaced, prepared, parts)
    lines = [[drafts[glyph] for glyph in line] for line in layout.lines]
    if items:
        record_bases(drafts, links)
    mark_blackletter(lines)
    if links:
        lines = with_standing_words(lines, links, parts.trigrams)
    bold = boldness(glyphs, decision.verdicts.winners, layout, shapes).tolist()
    finishes = np.column_stack([glyphs.trait("sans"), glyphs.trait("monospace")]).tolist()
    for line in lines:
        mark_strokes(line, bold, finishes)
    return lines, links


def _aligned(
    glyphs: Candidates,
    layout: Layout,
    items: Sequence[TextItem],
    prepared: Prepared,
    parts: Recognizer,
    classes: np.ndarray,
) -> list[Link]:
    chars = [plain(parts.shapes[index].char) for index in classes.tolist()]
    line_numbers = np.zeros(len(glyphs), int)
    for number, line in enumerate(layout.lines):
        line_numbers[line] = number
    hosted = (layout.hosts >= 0).tolist()
    order = [glyph for line in layout.lines for glyph in line if not hosted[glyph]]
    item_boxes = prepared.boxes_from_input(np.array([item.box for item in items]))
    links = align(items, item_boxes, order, glyphs.boxes, line_numbers, chars)
    return discounted(links, line_numbers, layout.owners >= 0, parts.trigrams)


def _spaces(excess: np.ndarray, links: list[Link]) -> np.ndarray:
    spaced, gaps = excess > 0, excess.tolist()
    for link in links:
        widest = _UNCLEAR_GAP * (2 if link.token.confidence > 0.92 else 1)
        if (
            link.glyphs
            and -1.5 * _UNCLEAR_GAP < gaps[link.glyphs[0]] < widest
            and link.text.isalpha()
            and link.token.confidence > 0.5
        ):
            spaced[link.glyphs[0]] = link.starts_token
    return spaced


def _drafts(
    glyphs: Candidates,
    layout: Layout,
    decision: Decision,
    spaced: np.ndarray,
    prepared: Prepared,
    parts: Recognizer,
) -> list[Draft]:
    shapes, verdicts = shapes_of(parts), decision.verdicts
    symbols, scripts, fits = place(layout, glyphs.boxes, verdicts.winners, shapes)
    # Strokes and dots are often scraps of something else, which says nothing against those that boxing has kept.
    junk = np.where(shapes.simple[verdicts.winners], glyphs.junk**8, glyphs.junk)
    # A symbol that is never printed in this size and place is probably the nearest thing to one that we lack.
    misplaced = np.clip((-fits - 7) / 6, 0, 0.5) * ~(shapes.simple | shapes.stretchy)[verdicts.winners]
    confidence = verdicts.confidence * (1 - junk) ** 0.6 * (1 - misplaced)
    bases = [shapes.symbols[index].text for index in glyphs.classes.tolist()]
    columns = (
        range(len(glyphs)),
        map(Box._make, prepared.ink_to_input(glyphs.blobs).tolist()),
        symbols,
        scripts,
        confidence.tolist(),
        junk.tolist(),
        bases,
        verdicts.alternatives(),
        verdicts.duels(),
        (layout.owners >= 0).tolist(),
        (layout.hosts >= 0).tolist(),
        spaced.tolist(),
        decision.links,
    )
    drafts = [Draft(*fields) for fields in zip(*columns, strict=True)]
    for accent in np.flatnonzero(layout.hosts >= 0).tolist():
        drafts[accent].link = drafts[layout.hosts[accent]].link
    return drafts

"""Writing a new file, in any dialect."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from statistics import median

from lxml import etree

from inftysvm.document import Box, Page
from inftysvm.formats.changes import is_superseded
from inftysvm.formats.markup.dialect import Dialect
from inftysvm.formats.markup.drafts import Draft, Drafter, Level
from inftysvm.formats.markup.trees import Element, legal

_LEAST_FIGURE = 2
"""In heights of a glyph."""


def compose(dialect: Dialect, pages: Iterable[Page], image_name: str) -> Iterator[str]:
    image_name = legal(image_name)
    yield dialect.opening(image_name)
    for index, page in enumerate(pages):
        element = dialect.new_page(_without_specks(page), index, image_name, _blocks(dialect, page))
        yield etree.tostring(element, encoding="unicode") + "\n"
    yield dialect.closing


def _without_specks(page: Page) -> Page:
    """Dust and stray marks are among the figures, but are no illustrations."""
    heights = [glyph.box.height for glyph in page.glyphs]
    least = _LEAST_FIGURE * median(heights) if heights else 0
    return replace(page, figures=tuple(box for box in page.figures if max(box.width, box.height) >= least))


def _blocks(dialect: Dialect, page: Page) -> list[Element]:
    drafter = Drafter(page.skew, dialect.splits_ligatures, rotation=page.rotation)
    runs: list[list[Draft]] = []
    for line in map(drafter.line, page.lines):
        if not runs or not _continues(runs[-1][-1].box, line.box):
            runs.append([])
        runs[-1].append(line)
    blocks = [dialect.build(Draft.of(Level.BLOCK, run)) for run in runs]
    glyphs = page.glyphs
    for item in (item for item in page.unplaced if not is_superseded(item.box, glyphs)):
        block = dialect.build(Draft.of(Level.BLOCK, [drafter.unplaced(item)]))
        block.set(dialect.id_attribute, dialect.new_id("unplaced"))
        blocks.append(block)
    return blocks


def _continues(above: Box, line: Box) -> bool:
    """Whether a line stands close under another, in the same column."""
    close = above.top < line.top < above.bottom + min(above.height, line.height)
    return close and line.left < above.right and above.left < line.right

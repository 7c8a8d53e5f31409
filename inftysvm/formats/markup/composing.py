"""Writing a new file, in any dialect."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from statistics import median

from lxml import etree

from inftysvm.document import Block, Page
from inftysvm.flow.blocks import blocks_of
from inftysvm.formats.changes import is_superseded
from inftysvm.formats.markup.dialect import Dialect
from inftysvm.formats.markup.drafts import Draft, Drafter, Level
from inftysvm.formats.markup.trees import Element, legal
from inftysvm.formats.values import holds_centre

_LEAST_FIGURE = 2
"""In heights of a glyph."""


def compose(dialect: Dialect, pages: Iterable[Page], image_name: str) -> Iterator[str]:
    image_name = legal(image_name)
    yield dialect.opening(image_name)
    for index, page in enumerate(replace(page, blocks=blocks_of(page)) for page in pages):
        element = dialect.new_page(_without_specks(page), index, image_name, _blocks(dialect, page))
        yield etree.tostring(element, encoding="unicode") + "\n"
    yield dialect.closing


def _without_specks(page: Page) -> Page:
    """Dust and stray marks are among the figures, but are no illustrations; nor is what a block already holds."""
    heights = [glyph.box.height for glyph in page.glyphs]
    least = _LEAST_FIGURE * median(heights) if heights else 0
    holders = [block.box for block in page.blocks if block.kind in ("figure", "table") or not block.lines]
    loose = (box for box in page.figures if not any(holds_centre(holder, box) for holder in holders))
    return replace(page, figures=tuple(box for box in loose if max(box.width, box.height) >= least))


def _blocks(dialect: Dialect, page: Page) -> list[Element]:
    drafter = Drafter(page.skew, dialect.splits_ligatures, rotation=page.rotation)

    def text(lines: Sequence[int]) -> Element:
        return dialect.build(Draft.of(Level.BLOCK, [drafter.line(page.lines[index]) for index in lines]))

    elements = [
        dialect.typed(block, [text(lines) for lines in [cell.lines for cell in block.cells] or [block.lines] if lines])
        for block in page.blocks
    ]
    glyphs = page.glyphs
    for item in (item for item in page.unplaced if not is_superseded(item.box, glyphs)):
        element = dialect.build(Draft.of(Level.BLOCK, [drafter.unplaced(item)]))
        element.set(dialect.id_attribute, dialect.new_id("unplaced"))
        elements.append(dialect.typed(Block(kind="paragraph", box=item.box), [element]))
    return elements

"""Reading a page's blocks, lines, words and glyphs, in any dialect."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from inftysvm.document import Box, Setting
from inftysvm.errors import InputError
from inftysvm.formats.markup.dialect import Dialect
from inftysvm.formats.markup.drafts import Level
from inftysvm.formats.markup.trees import Element
from inftysvm.formats.records import OcrPage, Span

_NOWHERE = Box(0, 0, 0, 0)


@dataclass(slots=True, eq=False)
class Node:
    """An element as it was read. What it leaves unsaid is taken from its parts."""

    level: Level
    element: Element | None
    """None for a line that exists only in the text of its block."""
    text: str
    box: Box | None
    confidence: float | None = None
    parts: list["Node"] = field(default_factory=list)

    @property
    def read_parts(self) -> list["Node"]:
        """The parts that have text."""
        return [part for part in self.parts if part.text]


def read_blocks(dialect: Dialect, page: Element, name: str) -> list[Node]:
    blocks = [_read(dialect, block, Level.BLOCK, lines, name) for block, lines in dialect.blocks(page)]
    for block in blocks:
        if block.text and not block.read_parts:
            block.parts = _lines_of_text(block)
    return blocks


def lines_and_words(blocks: Sequence[Node]) -> Iterator[Node]:
    """In the order that a span's `key` counts."""
    for block in blocks:
        for line in block.parts:
            yield line
            yield from line.parts


def as_ocr(dialect: Dialect, page: Element, name: str) -> OcrPage:
    try:
        width, height = dialect.size(page) or (0, 0)
    except ValueError as error:
        raise _malformed(name, page, error) from error
    blocks = read_blocks(dialect, page, name)
    keys = {node: key for key, node in enumerate(lines_and_words(blocks))}
    lines = tuple(_span(line, keys)._replace(setting=setting) for line, setting in _settings(dialect, blocks))
    return OcrPage(width=width, height=height, lines=lines) if width > 0 and height > 0 else OcrPage(lines=lines)


def _settings(dialect: Dialect, blocks: Sequence[Node]) -> Iterator[tuple[Node, Setting]]:
    areas: dict[Element, int] = {}
    for paragraph, block in enumerate(block for block in blocks if block.read_parts):
        assert block.element is not None
        area = areas.setdefault(dialect.area(block.element), len(areas))
        for line in block.read_parts:
            angle = dialect.angle(block.element if line.element is None else line.element)
            yield line, Setting(area, paragraph, angle=angle % 360)


def _read(dialect: Dialect, element: Element, level: Level, children: Sequence[Element], name: str) -> Node:
    parts = []
    if children:
        below = level.below
        is_last = below == Level.GLYPH
        parts = [_read(dialect, own, below, () if is_last else dialect.parts(own, below), name) for own in children]
    own = dialect.text(element, has_parts=bool(parts)).strip()
    text = own or level.separator.join([part.text for part in parts if part.text])
    try:
        box = dialect.box(element)
    except ValueError as error:
        raise _malformed(name, element, error) from error
    if box is None and (boxes := [part.box for part in parts if part.box]):
        box = Box.around(boxes)
    return Node(level, element, text, box, dialect.confidence(element), parts)


def _lines_of_text(block: Node) -> list[Node]:
    """For a block whose lines have no text: their boxes if they are as many, else equal shares of its height."""
    texts = [text.strip() for text in block.text.split("\n") if text.strip()]
    boxes = [line.box for line in block.parts]
    if len(boxes) != len(texts):
        box = block.box or _NOWHERE
        edges = [box.top + box.height * index // len(texts) for index in range(len(texts) + 1)]
        boxes = [box._replace(top=top, bottom=bottom) for top, bottom in pairwise(edges)]
    return [Node(Level.LINE, None, text, box, block.confidence) for text, box in zip(texts, boxes, strict=True)]


def _span(node: Node, keys: dict[Node, int]) -> Span:
    parts = node.parts and node.read_parts
    spans = tuple([_span(part, keys) for part in parts]) if parts and all(part.box for part in parts) else ()
    return Span(node.text, node.box or _NOWHERE, node.confidence, spans, keys.get(node, -1))


def _malformed(name: str, element: Element, error: ValueError) -> InputError:
    return InputError(f"{name}: line {element.sourceline}: {error}")

"""Running heads and feet that one page doesn't give away, but that its neighbours repeat."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from typing import NamedTuple

from inftysvm.document import FURNITURE, Block, BlockKind, Page
from inftysvm.flow.blocks import blocks_of

_NEIGHBOURS = 2
"""On either side, as left and right pages may have different heads."""
_SHORTEST_FORMULA = 4
"""In glyphs. Fewer may be a page number."""


class _Edge(NamedTuple):
    """A short block with nothing but other furniture between it and the top or bottom of its page."""

    block: Block
    kind: BlockKind
    text: str
    math: str
    """Its glyphs that are in formulas."""
    height: float


class _Leaf(NamedTuple):
    page: Page
    edges: list[_Edge]
    body: int
    """Tells a page that is there twice, as a slide may be, from another page with the same head."""


def with_repeats(pages: Iterable[Page]) -> Iterator[Page]:
    """The pages, each with blocks. No more than five are held at a time."""
    past: deque[_Leaf] = deque(maxlen=_NEIGHBOURS)
    waiting: deque[_Leaf] = deque()

    def settled() -> Page:
        leaf = waiting.popleft()
        page = _marked(leaf, [*past, *waiting])
        past.append(leaf)
        return page

    for page in pages:
        waiting.append(_leaf(replace(page, blocks=blocks_of(page))))
        if len(waiting) > _NEIGHBOURS:
            yield settled()
    while waiting:
        yield settled()


def _leaf(page: Page) -> _Leaf:
    def text(block: Block) -> str:
        return re.sub(r"\d+", "0", " ".join(page.lines[index].text for index in block.lines)).lower()

    def math(block: Block) -> str:
        return "".join(glyph.char for index in block.lines for glyph in page.lines[index].glyphs if glyph.math)

    body, edges = [block for block in page.blocks if block.kind not in FURNITURE], []
    for block in page.blocks:
        box, others = block.box, [other.box for other in body if other is not block]
        if 0 < len(block.lines) < 3 and block.kind not in ("table", "figure", "formula", "title"):
            # Set off from all else but what is level with it.
            gaps = [max(other.top - box.bottom, box.top - other.bottom) for other in others]
            is_apart = all(
                gap > 0.7 * box.height / len(block.lines) or (gap < 0 and other.height < 3 * box.height)
                for gap, other in zip(gaps, others, strict=True)
            )
            over, under = (
                any(other.bottom < box.top for other in others),
                any(other.top > box.bottom for other in others),
            )
            height = box.top / page.height
            if is_apart and not (over if height < 0.5 else under) and page.rotation == 0:
                edges.append(_Edge(block, "head" if height < 0.5 else "foot", text(block), math(block), height))
    return _Leaf(page, edges, hash(re.sub(r"\d+", "0", page.text)))


def _marked(leaf: _Leaf, neighbours: list[_Leaf]) -> Page:
    page, others = leaf.page, [edge for other in neighbours if other.body != leaf.body for edge in other.edges]
    # Slides repeat their titles.
    kinds = {
        edge.block: edge.kind
        for edge in leaf.edges
        if edge.block.kind not in FURNITURE
        and (edge.block.kind != "heading" or page.height > page.width)
        and any(_is_repeated(edge, other) for other in others)
    }
    blocks = (
        Block(kind=kinds[block], box=block.box, lines=block.lines) if block in kinds else block for block in page.blocks
    )
    return replace(page, blocks=tuple(blocks))


def _is_repeated(edge: _Edge, other: _Edge) -> bool:
    level = edge.kind == other.kind and abs(edge.height - other.height) < 0.02
    # Exercises repeat their words, but not their formulas.
    differs = min(len(edge.math), len(other.math)) >= _SHORTEST_FORMULA and not _are_alike(edge.math, other.math)
    return level and not differs and _are_alike(edge.text, other.text)


def _are_alike(one: str, other: str) -> bool:
    return SequenceMatcher(None, one, other).ratio() > 0.85

"""A caption shows where its figure is. What was found there in pieces, as labels, tables or formulas, becomes one."""

import re
from collections.abc import Sequence

from inftysvm.document import FURNITURE, Block, Box, Page
from inftysvm.flow import cues

_FIGURE = re.compile(r"(?i)fig|abb|plate|scheme")
_WORD = re.compile(r"[^\W\d_]{2,}")
_SENTENCE = 6
"""In words. A label has fewer."""
_STROKE, _SMALLEST, _HEADROOM, _FOOTROOM = 2, 4, 1.5, 7
"""In heights of a line of the caption."""


def with_whole_figures(blocks: Sequence[Block], page: Page) -> list[Block]:
    result = list(blocks)
    for caption in blocks:
        text = page.lines[caption.lines[0]].text if caption.kind == "caption" else ""
        if cues.is_caption(text) and _FIGURE.match(text) and (found := _over(caption, result, page)):
            box, parts = found
            result = [block for block in result if block not in parts]
            lines = tuple(sorted(line for part in parts for line in part.lines))
            result.insert(result.index(caption), Block(kind="figure", box=box, lines=lines))
    return result


def _over(caption: Block, blocks: Sequence[Block], page: Page) -> tuple[Box, list[Block]] | None:
    """The figure's box and its parts, unless it is whole already or nothing is drawn there."""
    height = page.lines[caption.lines[0]].box.height
    text = [block for block in blocks if _is_text(block, blocks, page)]
    zone = _zone(caption.box, [block.box for block in text], page)
    inside = [block for block in blocks if block not in text and _holds(zone, block.box)]
    strokes = [box for box in page.figures if _holds(zone, box) and min(box.width, box.height) > _STROKE * height]
    drawn = strokes + [block.box for block in inside if block.kind == "figure"]
    if not drawn:
        return None
    # A heading or a display may stand between the text and the figure.
    box = Box.around(drawn)
    parts = [block for block in inside if block.box.bottom > box.top - _HEADROOM * height * (block.kind != "formula")]
    box = Box.around([box, *(part.box for part in parts)])
    kinds = [part.kind for part in parts]
    # Panels that have captions of their own stay apart.
    is_whole = kinds in ([], ["table"], ["figure"]) or min(kinds.count("figure"), kinds.count("caption")) > 1
    is_its = min(box.width, box.height) > _SMALLEST * height and caption.box.top - box.bottom < _FOOTROOM * height
    return (box, parts) if is_its and not is_whole else None


def _is_text(block: Block, blocks: Sequence[Block], page: Page) -> bool:
    texts = [page.lines[index].text for index in block.lines]
    if block.kind == "figure":
        return False
    if block.kind == "table":  # One with a caption of its own.
        captions = (page.lines[own.lines[0]].text for own in _beside(block, blocks) if own.kind == "caption")
        return any(cues.CAPTION.match(text) and not _FIGURE.match(text) for text in captions)
    if block.kind in FURNITURE:
        return not 0.15 * page.height < block.box.top < 0.85 * page.height
    is_long = any(len(_WORD.findall(text)) >= _SENTENCE for text in texts)
    return is_long or block.kind == "code" or cues.is_caption(texts[0])


def _beside(block: Block, blocks: Sequence[Block]) -> Sequence[Block]:
    at = blocks.index(block)
    return blocks[max(at - 1, 0) : at + 2]


def _zone(caption: Box, text: Sequence[Box], page: Page) -> Box:
    """Up to the text over the caption, and sideways up to that of other columns."""
    over = [box for box in text if box.top < caption.top and box.left < caption.right and box.right > caption.left]
    top = max((box.bottom for box in over), default=0)
    level = [box for box in text if box.bottom > top and box.top < caption.bottom]
    left = max((box.right for box in level if box.right <= caption.left), default=0)
    right = min((box.left for box in level if box.left >= caption.right), default=page.width)
    return Box(left, top, right, caption.top)


def _holds(zone: Box, box: Box) -> bool:
    return zone.left <= box.left and box.right <= zone.right and zone.top <= box.top < zone.bottom

"""Pages that are partly type and partly pixels: a scan with a typed stamp, or a typed page with a scanned quote."""

from dataclasses import replace

import numpy as np

from inftysvm.document import Box, EngineReading, Setting
from inftysvm.ranks import median_of
from inftysvm.segment.stated import Stated


def without_words(gray: np.ndarray, words: EngineReading) -> np.ndarray:
    """The page for another engine to read."""
    if not words:
        return gray
    rest, paper = gray.copy(), median_of(gray[::16, ::16])
    for left, top, right, bottom in (word.box for word in words):
        rest[max(top - 1, 0) : bottom + 1, max(left - 1, 0) : right + 1] = paper
    return rest


def merged(own: EngineReading, stated: Stated | None, others: EngineReading) -> tuple[EngineReading, Stated | None]:
    """Each of the other engine's blocks goes before the first of the PDF's that lies under it."""
    if not (stated and others):
        return own or others, stated
    blocks = [(own, indices) for indices in own.blocks()]
    place = 0
    for indices in others.blocks() or [list(range(len(others)))]:
        box = _box_of(others, indices)
        under = (at for at in range(place, len(blocks)) if _is_under(_box_of(*blocks[at]), box))
        place = next(under, len(blocks))
        blocks.insert(place, (others, indices))
        place += 1
    order = [(reading is own, index, block) for block, (reading, indices) in enumerate(blocks) for index in indices]
    paragraphs: dict[tuple[int, int], int] = {}
    lines: dict[tuple[int, int], int] = {}
    pairs = []
    for is_own, index, block in order:
        reading = own if is_own else others
        _, paragraph, line, angle = reading.settings[index]
        paragraph = paragraphs.setdefault((block, paragraph), len(paragraphs))
        line = lines.setdefault((block, line), len(lines)) if line >= 0 else line
        pairs.append((reading[index], Setting(block, paragraph, line, angle)))
    moved = {index: place for place, (is_own, index, _) in enumerate(order) if is_own}
    statements = [statement._replace(item=moved[statement.item]) for statement in stated.statements]
    return EngineReading.from_pairs(pairs), replace(stated, statements=statements)


def _box_of(reading: EngineReading, indices: list[int]) -> Box:
    return Box.around(reading[index].box for index in indices)


def _is_under(box: Box, other: Box) -> bool:
    return box.top > other.top and box.left < other.right and other.left < box.right

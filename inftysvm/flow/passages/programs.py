"""The text of a program in monospace, with the spaces that its columns show."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from inftysvm.document import Block, Page
from inftysvm.flow.lines import is_monospace, level_boxes, plain_text

_AS_TYPED = str.maketrans("−–‘’“”∗′∼ˆ˜", "--`'\"\"*'~^~")
_MOST_SPACES = 120


def is_source(block: Block, page: Page) -> bool:
    glyphs = (glyph for index in block.lines for glyph in page.lines[index].glyphs)
    return block.kind == "code" and is_monospace([glyph for glyph in glyphs if glyph.char.isalpha()])


def with_programs(blocks: Sequence[Block], page: Page) -> list[list[Block]]:
    """Each block alone, but for the lines of one program."""
    groups: list[list[Block]] = []
    for block in blocks:
        is_under = groups and block.box.top > groups[-1][-1].box.top  # It may go on in the next column.
        if block.kind == "code" and is_under and is_source(groups[-1][0], page):
            groups[-1].append(block)
        else:
            groups.append([block])
    return groups


def source_of(blocks: Sequence[Block], page: Page) -> list[str]:
    lines = [page.lines[index] for block in blocks for index in block.lines]
    middles = [level_boxes([glyph.box for glyph in line.glyphs], page)[:, ::2].mean(axis=1).tolist() for line in lines]
    steps = [after - before for own in middles for before, after in pairwise(own) if after > before]
    if page.rotation or not steps:
        return [plain_text(line).translate(_AS_TYPED) for line in lines]
    rough = sorted(steps)[len(steps) // 3]
    pitch = fmean(step for step in steps if 0.6 * rough < step < 1.45 * rough)
    source, margin = [], min(own[0] for own in middles) - pitch
    for line, own in zip(lines, middles, strict=True):
        gaps = (min(round((after - before) / pitch) - 1, _MOST_SPACES) for before, after in pairwise([margin, *own]))
        texts = (glyph.char if glyph.math else glyph.text for glyph in line.glyphs)
        source.append("".join(" " * gap + text for gap, text in zip(gaps, texts, strict=True)).translate(_AS_TYPED))
    return source

"""The text of a program in monospace, with the spaces that its columns show."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean

from inftysvm.document import Block, Page
from inftysvm.flow.lines import is_monospace, level_boxes, plain_text

_AS_TYPED = str.maketrans("−–‘’“”∗′∼ˆ˜", "--`'\"\"*'~^~")
_MOST_SPACES = 120


def is_source(blocks: Sequence[Block], page: Page) -> bool:
    """What a program prints may have no letters at all."""
    glyphs = (glyph for block in blocks for index in block.lines for glyph in page.lines[index].glyphs)
    letters = [glyph for glyph in glyphs if glyph.char.isalpha()] if blocks[0].kind == "code" else None
    return letters is not None and (is_monospace(letters) or not letters)


def with_programs(blocks: Sequence[Block], page: Page) -> Iterator[tuple[list[Block], bool]]:
    """Each block alone, but for the lines of one program; and whether it is one."""
    groups: list[list[Block]] = []
    for block in blocks:
        is_under = groups and block.box.top > groups[-1][-1].box.top  # It may go on in the next column.
        if is_under and block.kind == groups[-1][-1].kind == "code":
            groups[-1].append(block)
        else:
            groups.append([block])
    for group in groups:
        yield from [(group, True)] if is_source(group, page) else [([block], False) for block in group]


def source_of(blocks: Sequence[Block], page: Page) -> list[str]:
    lines = [page.lines[index] for block in blocks for index in block.lines]
    middles = [level_boxes([glyph.box for glyph in line.glyphs], page)[:, ::2].mean(axis=1).tolist() for line in lines]
    steps = [after - before for own in middles for before, after in pairwise(own) if after > before]
    if page.rotation or not steps:
        return [plain_text(line).translate(_AS_TYPED) for line in lines]
    rough = sorted(steps)[len(steps) // 3]
    pitch = fmean(step for step in steps if 0.6 * rough < step < 1.45 * rough)
    widths = sorted(glyph.box.width for line in lines for glyph in line.glyphs)
    pitch /= max(1, int(pitch / widths[len(widths) * 9 // 10] + 0.1)) if len(widths) > 4 else 1  # All may be spaced.
    source, margin = [], min(own[0] for own in middles) - pitch
    for line, own in zip(lines, middles, strict=True):
        gaps = (min(round((after - before) / pitch) - 1, _MOST_SPACES) for before, after in pairwise([margin, *own]))
        texts = (glyph.char if glyph.math else glyph.text for glyph in line.glyphs)
        source.append("".join(" " * gap + text for gap, text in zip(gaps, texts, strict=True)).translate(_AS_TYPED))
    return source

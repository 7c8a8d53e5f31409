"""Which lines of a page are displayed formulas, and their equation numbers."""

import re
from dataclasses import dataclass, field
from statistics import median

from inftysvm.document import Box, Line
from inftysvm.formula.inline import MATH, PROSE
from inftysvm.formula.parse import MOST_GLYPHS

_NUMBER = re.compile(r"\((?:[A-Z]\.?)?\d{1,3}(?:[.\-–−]\d{1,3})*[a-z]?[′’]*\)|\([∗*†]{1,3}\)")
_WORD = re.compile(f"{PROSE}{{2,}}")
_NEIGHBOURS = 6

# In x-heights.
_NUMBER_GAP = 2.5
_INDENT = 2.0
_LINE_GAP = 2.2


@dataclass(slots=True)
class PageLine:
    """A line with what the search needs to know about it."""

    line: Line
    glyphs: range
    """Its indices into `Page.glyphs`."""
    classes: str
    box: Box

    @property
    def words(self) -> list[int]:
        """The lengths of its words of prose."""
        lengths, start = [], 0
        for word in self.line.words:
            lengths += map(len, _WORD.findall(self.classes, start, start + len(word.glyphs)))
            start += len(word.glyphs)
        return lengths

    @property
    def is_prose(self) -> bool:
        words = self.words
        share = sum(words) / len(self.classes)
        return (
            (share > 0.7 and (len(words) > 1 or sum(words) > 3)) or (share > 0.4 and len(words) > 2) or len(words) > 5
        )


@dataclass(slots=True)
class Display:
    lines: list[PageLine]
    box: Box
    number: list[int] = field(default_factory=list)
    """The glyphs of the equation number."""

    @property
    def glyphs(self) -> list[int]:
        return [index for line in self.lines for index in line.glyphs if index not in self.number]


def find_displays(lines: list[PageLine], size: float) -> list[Display]:
    prose = [line.is_prose for line in lines]
    if _is_crop(lines, prose):
        return _blocks(sorted(lines, key=lambda line: line.box.top), size, line_gap=3 * _LINE_GAP)
    displays: list[Display] = []
    run: list[PageLine] = []
    for position, line in enumerate(lines):
        start = max(position - _NEIGHBOURS, 0)
        nearby = zip(lines[start : position + _NEIGHBOURS], prose[start : position + _NEIGHBOURS], strict=True)
        if not prose[position] and _is_set_off(line, [other for other, is_prose in nearby if is_prose], size):
            run.append(line)
        else:
            displays += _blocks(run, size, _LINE_GAP)
            run = []
    return displays + _blocks(run, size, _LINE_GAP)


def _is_crop(lines: list[PageLine], prose: list[bool]) -> bool:
    """Whether the page is formulas and nothing else. An upright numerator or a limit may look like a line of prose."""
    total = sum(len(line.classes) for line in lines)
    return (
        total <= MOST_GLYPHS
        and 4 * sum(len(line.classes) for line, p in zip(lines, prose, strict=True) if p) < total
        and not any(p and len(line.words) > 2 for line, p in zip(lines, prose, strict=True))
    )


def _is_set_off(line: PageLine, prose: list[PageLine], size: float) -> bool:
    """Whether a line stands clear of its column's margin, as the end of a paragraph doesn't."""
    margins = [
        other.box.left
        for other in prose
        if other.box.left < line.box.right and other.box.right > line.box.left - 40 * size
    ]
    if not margins or _number_of(line, size):
        return True
    opens_with_word = line.classes.startswith(PROSE * 2) and line.box.left < min(margins) + 4 * _INDENT * size
    return line.box.left > median(margins) + _INDENT * size and not opens_with_word


def _number_of(line: PageLine, size: float) -> list[int]:
    """The glyphs of an equation number that stands apart at either end of a line, or is all of it."""
    glyphs = line.line.glyphs
    text = "".join(glyph.char[0] for glyph in glyphs).replace("l", "1")
    for match in (_NUMBER.fullmatch(text, max(text.rfind("("), 0)), _NUMBER.match(text)):
        if not match:
            continue
        start, end = match.span()
        gaps = [glyphs[start].box.left - max(g.box.right for g in glyphs[:start])] if start else []
        gaps += [min(g.box.left for g in glyphs[end:]) - glyphs[end - 1].box.right] if end < len(glyphs) else []
        if all(gap > _NUMBER_GAP * size for gap in gaps):
            return list(line.glyphs[start:end])
    return []


def _blocks(lines: list[PageLine], size: float, line_gap: float) -> list[Display]:
    """Join lines that overlap, and lines that follow each other closely unless each has a number."""
    blocks: list[Display] = []
    for line in lines:
        number = _number_of(line, size)
        last = blocks[-1] if blocks else None
        if (
            last
            and len(number) == len(line.glyphs)
            and line.box.right > last.box.left
            and line.box.left < last.box.right
        ):
            number = []  # Over or under the formula, so part of it.
        if last and _goes_on(last, line, bool(number), line_gap * size):
            last.lines.append(line)
            last.box, last.number = Box.around([last.box, line.box]), last.number or number
        else:
            blocks.append(Display([line], line.box, number))
    return [block for block in blocks if block.glyphs and any(_has_math(line) for line in block.lines)]


def _goes_on(block: Display, line: PageLine, numbered: bool, line_gap: float) -> bool:
    gap = max(line.box.top - block.box.bottom, block.box.top - line.box.bottom)
    if (numbered and block.number) or sum(len(other.glyphs) for other in (*block.lines, line)) > MOST_GLYPHS:
        return False
    return gap < line_gap


def _has_math(line: PageLine) -> bool:
    return MATH in line.classes or any(glyph.char in "=+<>" for glyph in line.line.glyphs)

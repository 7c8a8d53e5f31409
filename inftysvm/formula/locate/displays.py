"""Which lines of a page are displayed formulas, and their equation numbers."""

import re
from bisect import bisect
from dataclasses import dataclass
from itertools import groupby
from statistics import median

from inftysvm.document import Box
from inftysvm.formula.locate.classes import MATH, PROSE
from inftysvm.formula.locate.sheet import SheetLine
from inftysvm.formula.parse.parser import MOST_GLYPHS

_NUMBER = re.compile(r"\((?:[A-Z]\.?)?\d{1,3}(?:[.\-–−]\d{1,3})*[a-z]?[′’]*\)|\([∗*†]{1,3}\)")
_LIST_LABEL = re.compile(r"\(?(?:\d{1,2}[a-z]?|[ivx]{1,4})[.)]")
_NEIGHBOURS = 4

# In x-heights.
_NUMBER_GAP = 2.5
_INDENT = 2.0
_LINE_GAP = 2.2
_COLUMN = 40


@dataclass(slots=True)
class Display:
    lines: list[SheetLine]
    box: Box
    number: range = range(0)
    """The glyphs of the equation number, with its brackets."""
    label: str = ""

    @property
    def indices(self) -> list[int]:
        return [index for line in self.lines for index in line.indices if index not in self.number]


def find_displays(lines: list[SheetLine], size: float) -> list[Display]:
    if is_crop(lines):
        return _blocks(sorted(lines, key=lambda line: line.box.top), size, 3 * _LINE_GAP * size)
    prose = [position for position, line in enumerate(lines) if line.is_prose]

    def is_set_off(position: int) -> bool:
        if lines[position].is_prose:
            return any(_holds(other, lines[position], size) for other in lines[max(position - 4, 0) : position + 5])
        following = bisect(prose, position)
        nearby = prose[max(following - _NEIGHBOURS, 0) : following + _NEIGHBOURS]
        return _is_set_off(lines[position], [lines[other] for other in nearby], size)

    runs = (list(run) for set_off, run in groupby(range(len(lines)), key=is_set_off) if set_off)
    return [block for run in runs for block in _blocks(lines[run[0] : run[-1] + 1], size, _LINE_GAP * size)]


def is_crop(lines: list[SheetLine]) -> bool:
    """Whether the page is formulas and nothing else. An upright numerator or a limit may look like a word."""
    total = sum(len(line.classes) for line in lines)
    prose = [line for line in lines if line.is_prose]
    few_words = 4 * sum(len(line.classes) for line in prose) < total and all(len(line.words) < 3 for line in prose)
    return total <= MOST_GLYPHS and few_words


def _is_set_off(line: SheetLine, prose: list[SheetLine], size: float) -> bool:
    """Whether a line stands clear of its column's margin, as the end of a paragraph or an item of a list doesn't."""
    box = line.box
    margins = [
        other.box.left for other in prose if box.left - _COLUMN * size < other.box.right and other.box.left < box.right
    ]
    if not margins or _number_of(line, size):
        return True
    opens_with_word = line.classes.startswith(PROSE * 2) or _LIST_LABEL.fullmatch(line.chars[: len(line.word_spans[0])])
    return box.left > median(margins) + (4 if opens_with_word else 1) * _INDENT * size


def _holds(display: SheetLine, line: SheetLine, size: float) -> bool:
    """Whether a line is one of the cases beside another line's tall brace."""
    outer, box = display.box, line.box
    level = outer.height > 2 * box.height and outer.top < (box.top + box.bottom) / 2 < outer.bottom
    return level and outer.left < box.left < outer.right + 3 * size and not display.is_prose


def text_of(line: SheetLine) -> list[int]:
    """The glyphs of the words that are prose from end to end, but for punctuation."""
    text: list[int] = []
    for word in line.word_spans:
        if match := re.fullmatch(f"({PROSE}{{2,}})[^{MATH}{PROSE}]?", line.classes[word.start : word.stop]):
            text += line.indices[word.start : word.start + match.end(1)]
    return text


def _number_of(line: SheetLine, size: float) -> re.Match[str] | None:
    """An equation number that stands apart at either end of a line, or is all of it."""
    glyphs, text = [draft.place for draft in line.drafts], line.chars.replace("l", "1")
    for match in filter(None, (_NUMBER.fullmatch(text, max(text.rfind("("), 0)), _NUMBER.match(text))):
        start, end = match.span()
        gaps = [glyphs[start].box.left - glyph.box.right for glyph in glyphs[:start]]
        gaps += [glyph.box.left - glyphs[end - 1].box.right for glyph in glyphs[end:]]
        if all(gap > _NUMBER_GAP * size for gap in gaps):
            return match
    return None


def _blocks(lines: list[SheetLine], size: float, line_gap: float) -> list[Display]:
    """Join lines that overlap, and lines that follow each other closely unless each has a number."""
    blocks: list[Display] = []
    for line in lines:
        number = _number_of(line, size)
        if number and len(number[0]) == len(line.indices) and any(_is_inside(line, other) for other in lines[:50]):
            number = None
        if blocks and _goes_on(blocks[-1], line, bool(number), line_gap):
            blocks[-1].lines.append(line)
            blocks[-1].box = Box.around([blocks[-1].box, line.box])
        else:
            blocks.append(Display([line], line.box))
        if number:
            blocks[-1].number, blocks[-1].label = line.indices[number.start() : number.end()], number[0][1:-1]
    return [block for block in blocks if block.indices and any(map(_has_math, block.lines))]


def _is_inside(line: SheetLine, other: SheetLine) -> bool:
    """Whether a line lies over or under another, as a script or a numerator does and an equation number doesn't."""
    near = max(line.box.top - other.box.bottom, other.box.top - line.box.bottom) < line.box.height / 2
    return (
        near
        and other.box.left < line.box.left
        and line.box.right < other.box.right + line.box.width
        and len(other.indices) > len(line.indices)
    )


def _goes_on(block: Display, line: SheetLine, numbered: bool, line_gap: float) -> bool:
    if (numbered and block.number) or sum(len(other.indices) for other in (*block.lines, line)) > MOST_GLYPHS:
        return False
    return max(line.box.top - block.box.bottom, block.box.top - line.box.bottom) < line_gap


def _has_math(line: SheetLine) -> bool:
    """A negative number in a table, or a bullet, makes no formula."""
    pairs = zip(line.drafts, line.classes, strict=True)
    signs = "−•.0123456789" if line.words else ""
    return any(glyph.char not in signs if kind == MATH else glyph.char in ("=", "+", "<", ">") for glyph, kind in pairs)

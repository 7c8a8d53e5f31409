"""Equation numbers, and the names that stand in their place."""

import re

from inftysvm.document import Box
from inftysvm.formula.locate.sheet import SheetLine
from inftysvm.symbols.names import END_MARKS

_NUMBER = re.compile(r"\((?:[A-Z]\.?)?\d{1,3}(?:[.\-–−]\d{1,3})*[a-z]?[′’]*\)|\([∗*†]{1,3}\)")
_NAME = re.compile(r"\((?:[A-Z]{1,4}(?:[.\-–−]?(?:\d{1,3}|[A-Z]{1,3}))?|[ivx]{1,4}|[⋆★‡♣♠♢♡]{1,3})[′’]*\)")
_LONG_NAME = re.compile(r"\([A-Z][A-Za-z]{1,11}\d?\)")

# In x-heights.
NUMBER_GAP, _LEAST_QUAD, _CROWDED_GAP, _NAME_GAP = 2.5, 1.8, 0.45, 6.5
_TALLEST_NUMBER = 4.0


def own_number(line: SheetLine, near: list[SheetLine], size: float, margin: float) -> re.Match[str] | None:
    """That of a displayed line, unless it is a stray part of the formula in one of the lines `near` it."""
    number = number_of(line, size) or crowded_number(line, size, margin) or _name(line, size, margin)
    number = number or _number_before(line, size)
    if not number or number.start():
        return number
    is_stray = len(number[0]) == len(line.indices) and any(map(line.is_inside, near))
    is_stray &= abs(line.box.right - margin) > size and "." not in number[0]
    return None if is_stray or _is_attached(line.drafts[0].place.box, near, size) else number


def number_of(line: SheetLine, size: float) -> re.Match[str] | None:
    """An equation number that stands apart at either end of a line, or is all of it."""
    text = line.chars.replace("l", "1")
    matches = _NUMBER.fullmatch(text, max(text.rfind("("), 0)), _NUMBER.match(text)
    return next((match for match in matches if match and _stands_apart(match, line, size, NUMBER_GAP)), None)


def crowded_number(line: SheetLine, size: float, margin: float) -> re.Match[str] | None:
    """A long formula leaves its number little room, but that still ends at the margin of the text."""
    start = line.chars.rfind("(")
    if start < 3 or abs(line.box.right - margin) > size or line.gap_before(start) < _CROWDED_GAP * size:
        return None
    is_operand = line.takes_operands(start - 1) and not line.drafts[start - 1].is_script
    return None if is_operand else _NUMBER.fullmatch(line.chars.replace("l", "1"), start)


def _number_before(line: SheetLine, size: float) -> re.Match[str] | None:
    """On the left, the first line of a long formula comes within a quad of its number."""
    number = _NUMBER.match(line.chars)
    if not number or not _stands_apart(number, line, size, _LEAST_QUAD):
        return None
    return None if number.end() < len(line.chars) and line.takes_operands(number.end()) else number


def _stands_apart(number: re.Match[str], line: SheetLine, size: float, gap: float) -> bool:
    if line.drafts[number.start()].place.box.height > _TALLEST_NUMBER * size:  # A row of a matrix.
        return False
    return all(line.gap_before(edge) > gap * size for edge in number.span() if 0 < edge < len(line.chars))


def has_end_mark(line: SheetLine, size: float) -> bool:
    """A proof that ends in a display has it where the number would be."""
    if len(line.chars) < 3 or line.chars[-1] not in END_MARKS or line.takes_operands(-2):
        return False
    return line.gap_before(len(line.chars) - 1) > _NAME_GAP * size


def _name(line: SheetLine, size: float, margin: float) -> re.Match[str] | None:
    """Such as (P), (⋆) or (Euler). It is upright, and further off than a condition or a unit would be."""
    start = line.chars.rfind("(")
    if start < 3 or line.chars[-1] != ")" or line.gap_before(start) < _NAME_GAP * size:
        return None
    is_last_word = abs(line.box.right - margin) < size and line.word_spans[-1].start == start
    name = _NAME.fullmatch(line.chars, start) or (_LONG_NAME.fullmatch(line.chars, start) if is_last_word else None)
    return name if all(draft.symbol.style == "roman" for draft in line.drafts[start:]) else None


def _is_attached(box: Box, lines: list[SheetLine], size: float) -> bool:
    """Whether a glyph follows closely on one of another line, as a subscript does that has strayed into a matrix."""
    others = (draft.place.box for line in lines for draft in line.drafts)
    return any(abs(box.left - o.right) < 0.5 * size and o.top < box.bottom and box.top < o.bottom for o in others)

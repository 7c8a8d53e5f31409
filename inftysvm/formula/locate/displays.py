"""Which lines of a region are displayed formulas, and the prose that stands beside them."""

import math
import re
from dataclasses import dataclass, field
from itertools import groupby, islice

import numpy as np

from inftysvm.document import Box
from inftysvm.formula.locate.numbers import NUMBER_GAP, crowded_number, has_end_mark, number_of, own_number
from inftysvm.formula.locate.sheet import LETTER, MATH, SheetLine
from inftysvm.formula.parse.candidates import symbol_of
from inftysvm.formula.parse.parser import MOST_GLYPHS
from inftysvm.judges import judge

_NEW_SENTENCE = re.compile(r"\.[A-Z][a-z]")
_OF_A_PROGRAM = re.compile(r"(?:min|max)imi[sz]e|subjectto|s\.t\.")
"""Words that are part of a display, without their spaces."""
_OPERATOR = re.compile(r"(?!(?:and|as|but|by|for|if|in|is|let|of|on|or|so|then|thus|to|when|with)$)[a-z]{2,4}")
"""What may be the name of one, such as rot."""
_WITH_UNIT = re.compile(r"[(\[](?:%|[A-Za-z]{2,3}|[A-Za-z]+/[A-Za-z]+)[)\]]=")
_ENTRY = re.compile(r"\.{7}\d+$")
"""The end of one in a table of contents."""
_NEIGHBOURS, _LONGEST_NUMBER = 4, 10

# In x-heights.
_INDENT, _THIN_SPACE = 3.0, 0.68
_LINE_GAP = 2.2


@dataclass(slots=True)
class Display:
    box: Box
    lines: list[SheetLine] = field(default_factory=list)
    indices: list[int] = field(default_factory=list)
    """Its glyphs, without the number and the prose beside it."""
    text: list[int] = field(default_factory=list)
    """Those of its words."""
    number: range = range(0)
    """The glyphs of the equation number, with its brackets."""
    label: str = ""


def find_displays(lines: list[SheetLine], size: float) -> list[Display]:
    if _is_crop(lines):
        return _blocks(sorted(lines, key=lambda line: line.box.top), size, math.inf, crop=True)
    if not any(MATH in line.classes for line in lines):
        return []
    # The judge has seen few displays that are merely indented.
    bare = np.array([line.classes[0] == MATH and not line.is_prose for line in lines])
    margin = max((line.box.right for line in lines if line.is_prose and len(line.words) > 4), default=math.inf)
    is_numbered = np.array([own and _is_numbered(line, size, margin) for line, own in zip(lines, bare, strict=True)])
    is_indented = bare & (_insets(lines, size)[0] > _INDENT)
    set_off = ((judge("displays")(line_features(lines, size)) > 0) | is_indented | is_numbered).tolist()
    for at, line in enumerate(lines):
        is_run_over = at and set_off[at] and not set_off[at - 1] and _is_run_over(lines[at - 1], line, size, margin)
        if is_run_over or (set_off[at] and _starts_sentence(line)):
            set_off[at] = False
    for at in range(1, len(lines)):
        if _is_numbered_beneath(lines[at - 1], lines[at], size):
            set_off[at - 1] = set_off[at] = True
    for at, line in enumerate(lines):
        for other in range(max(at - _NEIGHBOURS, 0), min(at + _NEIGHBOURS + 1, len(lines))):
            if other != at and _holds(line, lines[other], size):
                set_off[at] = set_off[other] = True
    for at in range(1, len(lines)):
        for one, other in ((at, at - 1), (len(lines) - 1 - at, len(lines) - at)):
            set_off[one] |= set_off[other] and _is_aligned_with(lines[one], lines[other], size)
    runs = (list(run) for chosen, run in groupby(range(len(lines)), set_off.__getitem__) if chosen)
    return [block for run in runs for block in _blocks(lines[run[0] : run[-1] + 1], size, margin, crop=False)]


def _is_numbered(line: SheetLine, size: float, margin: float) -> bool:
    """A crowded number counts only after a whole equation with no words: a line of prose may end on a reference."""
    return bool(number_of(line, size) or (not line.words and "=" in line.chars and crowded_number(line, size, margin)))


def _is_numbered_beneath(line: SheetLine, following: SheetLine, size: float) -> bool:
    """A display that is as wide as the text has only that to tell it from a line of prose."""
    if line.classes[0] != MATH or line.is_prose or len(following.chars) > _LONGEST_NUMBER:
        return False
    is_at_end = 2 * following.box.left > line.box.left + line.box.right and following.box.right > line.box.right - size
    is_next = following.box.top - line.box.bottom < _LINE_GAP * size
    number = number_of(following, size)
    return is_at_end and is_next and number is not None and number[0] == following.chars


def _is_aligned_with(line: SheetLine, display: SheetLine, size: float) -> bool:
    """Whether it is another step of a derivation, with its reason in words further along."""
    if line.classes[0] != MATH or max(line.box.top - display.box.bottom, display.box.top - line.box.bottom) > 2 * size:
        return False
    ours, theirs = (
        next((d.place.box.left for d in own.drafts if d.symbol.kind == "relation" and not d.is_script), math.nan)
        for own in (line, display)
    )
    reasons = (word.start for word in line.word_spans[1:] if LETTER in line.classes[word.start : word.stop])
    return abs(ours - theirs) < 0.15 * size and any(line.gap_before(at) > 2 * size for at in islice(reasons, 1))


def _starts_sentence(line: SheetLine) -> bool:
    """Whether one does in the middle of many words. However tall its formulas are, such a line is prose."""
    starts = (match.end() for match in _NEW_SENTENCE.finditer(line.chars))
    return len(line.words) > 5 and any(line.classes[end - 2 : end] == 2 * LETTER for end in starts)


def _is_run_over(before: SheetLine, line: SheetLine, size: float, margin: float) -> bool:
    """Whether it is the end of a formula from a line of prose, which in a list is indented as a display would be."""
    is_open = before.classes[-1] == MATH and before.takes_operands(-1)
    is_next = line.box.top - before.box.bottom < 1.5 * size and line.box.left - before.box.left < 6 * size
    start = before.drafts[before.word_spans[before.is_item].start].place.box.left
    # With a ragged margin, a line is full if the next word would not have fitted.
    word = line.drafts[line.word_spans[0][-1]].place.box.right - line.box.left if len(line.word_spans) == 1 else 0
    is_full = before.box.right + word > margin - size or (before.is_item and not before.words)
    is_wrapped = is_full and abs(line.box.left - start) < size / 2 and before.chars[-1] != ":"
    goes_on = (before.is_prose and is_open) or (is_wrapped and not number_of(line, size))
    return bool(before.words or before.is_item) and is_next and goes_on and line.box.height < 3 * size


def _is_crop(lines: list[SheetLine]) -> bool:
    """Whether the region is one formula and nothing else. An upright numerator or a limit may look like a word."""
    if any(line.words and _ENTRY.search(line.chars) for line in lines):
        return False
    total = sum(len(line.classes) for line in lines)
    prose = [line for line in lines if line.is_prose]
    if len(lines) > 1 and any(MATH not in line.classes and len(line.words) > 1 for line in prose):
        return False
    few_words = 4 * sum(len(line.classes) for line in prose) < total and all(len(line.words) < 3 for line in prose)
    return total <= MOST_GLYPHS and len(lines) < 12 and few_words and sum(line.is_item for line in lines) < 2


def _insets(lines: list[SheetLine], size: float) -> tuple[np.ndarray, np.ndarray, int]:
    """How far each line stands from the left and the right margin of the prose near it, and how much prose there is."""
    left, _, right, _ = np.array([line.box for line in lines]).T / size
    prose = np.flatnonzero([line.is_prose and len(line.words) > 2 for line in lines])
    margins = np.tile([left.min(), right.max()], (len(lines), 1))
    for at, following in enumerate(np.searchsorted(prose, np.arange(len(lines))).tolist() if len(prose) else ()):
        near = prose[max(following - _NEIGHBOURS, 0) : following + _NEIGHBOURS]
        margins[at] = np.sort(left[near])[len(near) // 3], max(right[near].max(), right[at])
    return left - margins[:, 0], margins[:, 1] - right, len(prose)


def line_features(lines: list[SheetLine], size: float) -> np.ndarray:
    """What each line and its neighbours hold, and how they stand between the margins."""
    left, top, _, bottom = np.array([line.box for line in lines]).T / size
    indent, short, prose = _insets(lines, size)
    above = np.concatenate([[3], top[1:] - bottom[:-1]])
    columns = [
        np.array([_contents(line, size) for line in lines]),
        *(own.clip(-2, most) / most for own in (indent, short, np.abs(indent - short)) for most in (5, 20)),
        above.clip(-2, 4),
        (bottom - top).clip(0, 8),
        np.abs(np.diff(left, prepend=-9)).clip(0, 3),
    ]
    own = np.pad(np.column_stack(columns), ((1, 1), (0, 0)))
    return np.column_stack([own[:-2], own[1:-1], own[2:], np.full(len(lines), min(prose, 3))]).astype(np.float32)


def _contents(line: SheetLine, size: float) -> tuple[float, ...]:
    classes, lead = line.classes, line.classes.find(MATH)
    return (
        classes.count(MATH) / len(classes),
        lead < 0,
        math.log(len(classes)),
        min(len(line.words), 8) / 4,
        min(classes.count(LETTER, 0, max(lead, 0)), 12) / 6,
        min(classes.count(LETTER, classes.rfind(MATH) + 1), 12) / 6,
        min(max(line.gap_before(lead) / size, 0), 6) / 3 if lead > 0 else 0,
        lead >= 0 and line.takes_operands(lead),
        classes[-1] == MATH and line.takes_operands(-1),
        line.chars[-1] in ".",
        line.chars[-1] in ",;",
        line.is_item,
        bool(number_of(line, size)),
        lead >= 0 and any(draft.place.stacked for draft in line.drafts),
    )


def _holds(display: SheetLine, line: SheetLine, size: float) -> bool:
    """Whether a line is within another's height, as the cases beside a tall brace are, or a stray numerator."""
    outer, box = display.box, line.box
    level = outer.height > 1.5 * box.height and outer.top < (box.top + box.bottom) / 2 < outer.bottom
    if not (level and outer.left < box.left < outer.right + 3 * size and MATH in display.classes):
        return False
    return _is_case(display, line, size) or (not display.is_prose and len(line.words) < 6)


def _is_case(display: SheetLine, line: SheetLine, size: float) -> bool:
    """Whether it starts just after a brace with no prose before it. It may then have any number of words."""
    if (at := display.chars.rfind("{")) < 0 or 2 * LETTER in display.classes[:at]:
        return False
    brace, box = display.drafts[at].place.box, line.box
    return 0 < box.left - brace.right < 3 * size and brace.top - size < box.top < box.bottom < brace.bottom + size


def _lead_of(line: SheetLine, size: float) -> int:
    """How many glyphs of prose stand before the formula: "Let", or an exercise's number, but not "area" in "area ="."""
    lead = line.classes.find(MATH)
    if lead < 0:
        return len(line.classes) if line.words else 0
    if _OF_A_PROGRAM.fullmatch(line.chars, 0, lead):
        return 0
    start = max(word.start for word in line.word_spans if word.start <= lead)
    if not start or not (LETTER * 2 in line.classes[:start] or line.is_item):
        return 0
    is_name = start == len(line.word_spans[0]) and _OPERATOR.fullmatch(line.chars, 0, lead)
    if is_name and line.gap_before(lead) < _THIN_SPACE * size:
        return 0
    is_equated = symbol_of(line.chars[lead]).kind == "relation" or _WITH_UNIT.match(line.chars, start)
    named = line.classes[start - 1] == LETTER and is_equated
    return 0 if named and line.chars[lead] not in "∴∵" and line.gap_before(start) < NUMBER_GAP * size else start


def _blocks(lines: list[SheetLine], size: float, margin: float, crop: bool) -> list[Display]:
    """Join lines that overlap, and lines that follow each other closely unless prose or a second number parts them."""
    blocks: list[Display] = []
    parted = False
    for at, line in enumerate(lines):
        near = [other for other in lines[max(at - _NEIGHBOURS, 0) : at + _NEIGHBOURS + 1] if other is not line]
        number = own_number(line, near, size, margin)
        holders = [other.box for other in near if _holds(other, line, size)]
        held = crop or holders or any(line.is_inside(other, closely=True) for other in near)
        lead = 0 if held or (number and not number.start()) else _lead_of(line, size)
        if lead == len(line.indices):
            parted = True
            continue
        is_dotted = any(set(own.chars) <= set(".⋅:") for own in lines[max(at - 1, 0) : at + 1])
        reach = 0 if lead or parted else (3 if crop else 1.5 if is_dotted else 1) * _LINE_GAP * size
        if number and len(number[0]) == len(line.indices) and blocks and reach:
            blocks += _unnumbered_end(blocks[-1])
        elif number and blocks and reach and line.takes_operands(0):
            blocks += _unnumbered_end(blocks[-1], if_new=True)
        if not (blocks and _goes_on(blocks[-1], line, bool(number), reach)):
            blocks.append(Display(line.box))
        block, parted = blocks[-1], False
        if number:
            block.number, block.label = line.indices[number.start() : number.end()], number[0][1:-1]
        block.lines.append(line)
        block.box = Box.around([block.box, line.box, *holders])
        end = -1 if not crop and has_end_mark(line, size) else None
        block.indices += [index for index in line.indices[lead:end] if index not in block.number]
        block.text += [] if crop else line.words_in(range(lead, len(line.indices)))
    return [block for block in blocks if block.indices and any(_has_math(line, crop) for line in block.lines)]


def _unnumbered_end(block: Display, if_new: bool = False) -> list[Display]:
    """Takes off the lines after its numbered one, for the next number: that may be on a last line, or under it.

    With `if_new`, only if they start an equation of their own.
    """
    last = next((at for at, line in enumerate(block.lines) if block.number and block.number[0] in line.indices), None)
    if last is None or not (lines := block.lines[last + 1 :]) or (if_new and lines[0].takes_operands(0)):
        return []
    moved = {index for line in lines for index in line.indices}
    end = Display(Box.around([line.box for line in lines]), lines)
    end.indices, end.text = ([index for index in own if index in moved] for own in (block.indices, block.text))
    block.indices, block.text = ([index for index in own if index not in moved] for own in (block.indices, block.text))
    del block.lines[last + 1 :]
    return [end]


def _goes_on(block: Display, line: SheetLine, numbered: bool, reach: float) -> bool:
    if (numbered and block.number) or len(block.indices) + len(line.indices) > MOST_GLYPHS:
        return False
    return max(line.box.top - block.box.bottom, block.box.top - line.box.bottom) < reach


def _has_math(line: SheetLine, crop: bool) -> bool:
    """A bare number, or a bullet, makes no formula. In a crop, any italic letter does."""
    if crop and any(draft.symbol.style != "roman" and draft.math is not False for draft in line.drafts):
        return True
    return any(
        (draft.char not in "−•⋅.,0123456789" or draft.is_script or draft.place.stacked)
        if kind == MATH
        else draft.char in "=+<>" and draft.math is not False
        for draft, kind in zip(line.drafts, line.classes, strict=True)
    )

"""The formulas in a line of prose, and those that go on in the next."""

import re
from statistics import median

from inftysvm.formula.brackets import CLOSING, OPENING
from inftysvm.formula.locate.sheet import MATH, SheetLine
from inftysvm.symbols.names import PART

_STRETCH = re.compile(f"{MATH}+")
_NO_FORMULA = re.compile(r"∼?[\d.,]*|[.,;:!?()\[\]−⋅•’′/|]+")
_WORDS = re.compile(rf"(?=.*[A-Za-z]{{3}})[A-Za-z\d.,()/<>=]+|[A-Z]{{2}}|\d+(?:\.\d+)*\({PART}\)")
"""Words, an acronym, or the number of a theorem's part."""
_NAME = re.compile(r"[A-Za-z]{1,2}|C\+\+[A-Z]*")
_STARRED = re.compile(r"−?\d*\.\d+∗+")
"""A significant result."""
_NOTE = re.compile(r"[a-h][A-Z][a-z]")
"""The start of a table's note, with its mark."""
_INTERVAL = re.compile(r"[\[\]][^\[\]]+[,;][^\[\]]+[\[\]]")
"""Its brackets may face either way."""

# In x-heights.
_LINE_GAP = 2.5
_TALL = 3.0
_QUAD = 1.7


def inline_spans(line: SheetLine) -> list[range]:
    """The positions in the line of each formula or trifle. Words between a formula's brackets are part of it."""
    spans: list[range] = []
    for stretch in _STRETCH.finditer(line.classes):
        start, stop = stretch.span()
        enclosed = spans and _depth(line.chars[spans[-1].start : spans[-1].stop]) > 0 > _depth(line.chars[start:stop])
        if enclosed or (spans and _is_set_apart(line, range(spans[-1].stop, start))):
            start = spans.pop().start
        spans.append(range(start, stop))
    return spans


def _is_set_apart(line: SheetLine, between: range) -> bool:
    """Whether it is one little word with a quad on either side, which only a formula's own text has."""
    words = [word for word in line.word_spans if word.start in between]
    if len(words) != 1 or len(between) > 6 or words[0].stop != between.stop:
        return False
    narrower = min(line.gap_before(words[0].start), line.gap_before(between.stop))
    is_wide = narrower > _QUAD * line.drafts[between.start].place.size
    return is_wide and narrower > 1.6 * median(line.gap_before(word.start) for word in line.word_spans[1:])


def is_trifle(line: SheetLine, span: range) -> bool:
    """Whether it reads the same as prose: a bare number, mere punctuation, or upright words and plain signs."""
    chars, drafts = line.chars[span.start : span.stop], line.drafts[span.start : span.stop]
    if _STARRED.fullmatch(chars) and not any(draft.is_script for draft in drafts if draft.char.isdigit()):
        return True
    if span == range(1) and drafts[0].place.level == "super" and _NOTE.match(line.chars) and line.classes[1] != MATH:
        return True
    places = [draft.place for draft in drafts]
    built = len(span) > 1 and any(place.level != "base" or place.stacked or place.floating for place in places)
    if built or any(place.box.height > _TALL * place.size for place in places):
        return False
    is_list = ",..." in chars or sum(draft.char == "," and bool(draft.math) for draft in drafts) > 2
    if is_list:
        return False
    upright = all(draft.symbol.style == "roman" and not draft.is_bold for draft in drafts)
    # A PDF has these from the font of its prose.
    if upright and _NAME.fullmatch(chars) and drafts[0].is_stated and not drafts[0].math:
        return True
    return bool(_NO_FORMULA.fullmatch(chars) or (upright and _WORDS.fullmatch(chars))) and chars not in ("...", "⋅⋅⋅")


def goes_on(line: SheetLine, span: range, following: SheetLine, rest: range, size: float) -> bool:
    """Whether a formula breaks at the line's end: at a relation, an operator or (mod, or within brackets."""
    if span.stop < len(line.chars) or rest.start or following.box.left > line.drafts[span.start].place.box.left:
        return False
    if not -size < following.box.top - line.box.bottom < _LINE_GAP * size:
        return False
    has_sign = any(
        own.takes_operands(end) and not (own.drafts[end].is_script or own.drafts[end].place.stacked)
        for own, end in ((line, -1), (following, 0))
    )
    unclosed = _depth(line.chars[span.start :]) > 0 > _depth(following.chars[: rest.stop])
    return has_sign or unclosed or following.chars.startswith("(mod")


def _depth(chars: str) -> int:
    chars = _INTERVAL.sub("", chars)
    return sum(map(chars.count, OPENING)) - sum(map(chars.count, CLOSING))

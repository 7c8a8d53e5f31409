"""Where the formulas are in a line. The page stage marks the variables; digits and signs join them by context."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate

from inftysvm.document import Glyph, Line, Word
from inftysvm.formula.words import NAMES
from inftysvm.symbols import find_symbol

MATH, NEUTRAL, NAME, PROSE = "m", "n", "f", "p"

CLAUSE_GAP = 1.42
"""More x-heights than this after a comma part two formulas."""

_NEUTRAL = frozenset("0123456789()[]{}.,;:!/|+−=<>∗*’′-–")
_PROSE_SIGNS = frozenset("#$%&@¥£€§¶†‡©®\\•✓□■\ufffd")
_OPENING, _CLOSING = frozenset("([{"), frozenset(")]}")
_NO_START = frozenset(".,;:!/-–’)]}")
_NO_END = frozenset(".,;:!/-–’([{")
_RUN = re.compile(f"[^{PROSE}]{{2,}}|{MATH}")
_ARITHMETIC = re.compile(r"\d[)\]]?[=<>][−(]?\d|\([−–]\d+\)")
_LONGEST_NAME = 7


@cache
def _class_of(char: str) -> str:
    if char in _NEUTRAL:
        return NEUTRAL
    symbol = find_symbol(char)
    prose = not symbol or symbol.kind in ("letter", "punctuation", "accent") or char in _PROSE_SIGNS
    return PROSE if prose else MATH


def classes_of(word: Word) -> str:
    """For each glyph, whether it is mathematics, prose, a letter of a function's name, or might be either."""
    classes = "".join([MATH if g.math and g.char not in ".,;:" else _class_of(g.char) for g in word.glyphs])
    if PROSE not in classes:
        return classes
    if classes.strip(PROSE):
        return _with_words_resolved(classes, word.glyphs)
    return NAME * len(classes) if len(classes) < 7 and _are_names("".join([g.char for g in word.glyphs])) else classes


def _are_names(text: str) -> bool:
    """The thin space in "dim ker" is easily missed."""
    return text in NAMES or (text[:3] in NAMES and text[3:] in NAMES)


def _with_words_resolved(classes: str, glyphs: tuple[Glyph, ...]) -> str:
    for match in re.finditer(f"{PROSE}+", classes):
        start, end = match.span()
        letters = glyphs[start:end]
        text = "".join(glyph.char for glyph in letters)
        in_script = start > 0 and MATH in classes[:start] and all(glyph.script != "base" for glyph in letters)
        applied = text.isalpha() and end + 1 < len(glyphs) and glyphs[end].char == "(" and MATH in classes[end:]
        if _are_names(text) or in_script or applied:
            classes = classes[:start] + NAME * len(letters) + classes[end:]
    return classes


def with_arguments(classes: str, glyphs: Sequence[Glyph]) -> str:
    """A line's classes, with all of a term such as cons(x, nil) as mathematics once a variable is in it."""
    if MATH not in classes:
        return classes
    chars = "".join([glyph.char[:1] or " " for glyph in glyphs])
    end = 0
    for applied in re.finditer(r"[^\W\d]\(", chars):
        start = applied.end() - 1
        glued = glyphs[start].box.left - glyphs[start - 1].box.right < 0.25 * glyphs[start].box.height
        if start < end or not glued or not (length := _bracketed(chars[start:])):
            continue
        inside = classes[start : start + length]
        if MATH in inside and PROSE * _LONGEST_NAME not in inside:
            end = start + length
            classes = classes[:start] + inside.replace(PROSE, NAME) + classes[end:]
    return classes


def inline_spans(line: Line, classes: str, size: float) -> Iterator[range]:
    """The positions in `line.glyphs` of each formula."""
    glyphs = line.glyphs
    starts = set(accumulate((len(word.glyphs) for word in line.words), initial=0))
    bulleted = glyphs[0].char in "•⋅∘" and 1 in starts and PROSE in classes
    for run in _RUN.finditer(classes, bulleted):
        for piece in _clauses(range(*run.span()), glyphs, starts, size):
            span = _trimmed(piece, glyphs, classes, starts)
            if glyphs[piece[-1]].char == "," and span.stop == piece[-1] and piece.stop < run.end():
                span = range(span.start, piece.stop)  # The comma of a list of formulas is set with them.
            text = "".join([glyphs[position].char for position in span])
            if (
                MATH in classes[span.start : span.stop]
                or _ARITHMETIC.search(text)
                or (MATH in run[0] and text.startswith("..."))
            ):
                yield span


def _clauses(run: range, glyphs: tuple[Glyph, ...], starts: set[int], size: float) -> Iterator[range]:
    """Cut a run where a sentence ends, and outside brackets at a comma that a wide space follows."""
    start, depth = run[0], 0
    for position in run[:-1]:
        before, glyph, after = glyphs[position - 1], glyphs[position], glyphs[position + 1]
        depth = max(depth + (glyph.char in _OPENING) - (glyph.char in _CLOSING), 0)
        if position + 1 not in starts or position == start:
            continue
        full_stop = glyph.char == "." and before.char not in ".," and after.char not in ".,"
        if full_stop or (glyph.char in ",;" and not depth and after.box.left - glyph.box.right > CLAUSE_GAP * size):
            yield range(start, position + 1)
            start = position + 1
    yield range(start, run[-1] + 1)


def _trimmed(span: range, glyphs: tuple[Glyph, ...], classes: str, starts: set[int]) -> range:
    """Leave to the prose its punctuation, its brackets, and numbers that only stand next to the formula."""
    while span:
        chars = [glyphs[position].char for position in span]
        surplus = sum((char in _OPENING) - (char in _CLOSING) for char in chars)
        first, last = glyphs[span[0]], glyphs[span[-1]]
        in_dots = chars[-3:] == ["."] * 3
        if (last.char in _NO_END and last.script == "base" and not in_dots and not _is_sign(last)) or (
            last.char == ")" and surplus < 0
        ):
            span = span[:-1]
        elif (first.char in _NO_START and chars[:3] != ["."] * 3 and not _is_sign(first)) or (
            first.char == "(" and surplus > 0 and not _bracketed(chars) and span[-1] + 1 < len(glyphs)
        ):
            span = span[1:]
        elif count := _label_length(span, glyphs, classes, starts):
            span = span[count:] if count > 0 else span[:count]
        else:
            break
    return span


def _is_sign(glyph: Glyph) -> bool:
    return glyph.math and glyph.char in "!’]"


def _bracketed(chars: Sequence[str]) -> int:
    """How many characters the first bracket and its partner span; 0 if it has none."""
    depth = 0
    for count, char in enumerate(chars, 1):
        depth += (char in _OPENING) - (char in _CLOSING)
        if not depth:
            return count
    return 0


def _label_length(span: range, glyphs: tuple[Glyph, ...], classes: str, starts: set[int]) -> int:
    """The length of a first word such as "(2)" or "5,", or minus that of a last word such as "[7]"; else 0."""
    breaks = [position for position in span[1:] if position in starts]
    if not breaks:
        return 0
    head, tail = range(span.start, breaks[0]), range(breaks[-1], span.stop)
    after_head, before_tail = glyphs[head.stop], glyphs[tail.start - 1]

    def text(word: range) -> str:
        return "" if MATH in classes[word.start : word.stop] else "".join(glyphs[position].char for position in word)

    numbers_a_word = span.start > 0 and classes[span.start - 1] == PROSE and after_head.char.isalpha()  # "Lemma 2, x"
    if re.fullmatch(r"[(\[][\d.]+[)\]][,:]?|[\d.]+[:)]" + r"|\d+," * numbers_a_word, text(head)) and not _is_operator(
        after_head
    ):
        return len(head)
    if re.fullmatch(r"\(\d+\.[\d.]+\)|\[\d+\]|[A-Za-z]+", text(tail)) and not _is_operator(before_tail):
        return -len(tail)
    return 0


def _is_operator(glyph: Glyph) -> bool:
    symbol = find_symbol(glyph.char)
    return symbol is not None and symbol.kind in ("binary", "relation")

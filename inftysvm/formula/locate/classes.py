"""Which glyphs of a line are mathematics. `roles` has marked the variables; here names and terms join them."""

import re
from collections.abc import Sequence
from functools import cache

from inftysvm.drafts import Draft
from inftysvm.formula.brackets import bracketed_length
from inftysvm.formula.names import are_names
from inftysvm.symbols import find_symbol

MATH, NEUTRAL, NAME, PROSE = "m", "n", "f", "p"

_NEUTRAL = frozenset("0123456789()[]{}.,;:!/|+−=<>∗*’′-–")
_LONGEST_NAME = 7
_LONGEST_TERM = 100


def classes_of(word: Sequence[Draft], math: Sequence[bool]) -> str:
    """For each glyph, whether it is mathematics, prose, a letter of a function's name, or might be either."""
    classes = "".join([_class_of(draft.char, marked) for draft, marked in zip(word, math, strict=True)])
    for match in re.finditer(f"{PROSE}+", classes):
        start, end = match.span()
        text = "".join([draft.char for draft in word[start:end]])
        applied = text.isalpha() and end + 1 < len(word) and word[end].char == "(" and MATH in classes[end:]
        if applied or are_names(text):
            classes = classes[:start] + NAME * (end - start) + classes[end:]
    return classes


def with_arguments(classes: str, glyphs: Sequence[Draft]) -> str:
    """A line's classes, with all of a term such as cons(x, nil) as mathematics once a variable is in it."""
    if MATH not in classes:
        return classes
    chars = "".join([glyph.char[:1] or " " for glyph in glyphs])
    end = 0
    for applied in re.finditer(r"[^\W\d]\(", chars):
        start = applied.end() - 1
        glued = glyphs[start].place.box.left - glyphs[start - 1].place.box.right < 0.25 * glyphs[start].place.box.height
        if start < end or not glued or not (length := bracketed_length(chars[start : start + _LONGEST_TERM])):
            continue
        inside = classes[start : start + length]
        if MATH in inside and PROSE * _LONGEST_NAME not in inside:
            end = start + length
            classes = classes[:start] + inside.replace(PROSE, NAME) + classes[end:]
    return classes


@cache
def _class_of(char: str, math: bool) -> str:
    if math and char not in ".,;:":
        return MATH
    if char in _NEUTRAL:
        return NEUTRAL
    symbol = find_symbol(char)
    prose = not symbol or symbol.kind in ("letter", "punctuation", "accent") or "prose" in symbol.traits
    return PROSE if prose else MATH

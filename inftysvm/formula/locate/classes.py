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
    classes = "".join(
        [MATH if m and g.char not in ".,;:" else _class_of(g.char) for g, m in zip(word, math, strict=True)]
    )
    if PROSE not in classes:
        return classes
    if classes.strip(PROSE):
        return _with_words_resolved(classes, word)
    return NAME * len(classes) if len(classes) < 7 and are_names("".join([g.char for g in word])) else classes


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
def _class_of(char: str) -> str:
    if char in _NEUTRAL:
        return NEUTRAL
    symbol = find_symbol(char)
    prose = not symbol or symbol.kind in ("letter", "punctuation", "accent") or "prose" in symbol.traits
    return PROSE if prose else MATH


def _with_words_resolved(classes: str, glyphs: Sequence[Draft]) -> str:
    for match in re.finditer(f"{PROSE}+", classes):
        start, end = match.span()
        letters = glyphs[start:end]
        text = "".join(glyph.char for glyph in letters)
        in_script = start > 0 and MATH in classes[:start] and all(glyph.is_script for glyph in letters)
        applied = text.isalpha() and end + 1 < len(glyphs) and glyphs[end].char == "(" and MATH in classes[end:]
        is_base = len(text) == 1 and classes[end : end + 1] == MATH and glyphs[end].is_script
        if are_names(text) or in_script or applied or is_base:
            classes = classes[:start] + NAME * len(letters) + classes[end:]
    return classes

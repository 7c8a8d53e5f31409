"""Which glyphs of a line are mathematics. The page stage marks the variables; the rest joins them by context."""

import re
from collections.abc import Sequence
from functools import cache

from inftysvm.document import Glyph, Word
from inftysvm.formula.brackets import bracketed_length
from inftysvm.formula.words import NAMES
from inftysvm.symbols import find_symbol

MATH, NEUTRAL, NAME, PROSE = "m", "n", "f", "p"

_NEUTRAL = frozenset("0123456789()[]{}.,;:!/|+−=<>∗*’′-–")
_PROSE_SIGNS = frozenset("#$%&@¥£€§¶†‡©®\\•✓□■\ufffd")
_LONGEST_NAME = 7
_LONGEST_TERM = 100


def classes_of(word: Word) -> str:
    """For each glyph, whether it is mathematics, prose, a letter of a function's name, or might be either."""
    classes = "".join([MATH if g.math and g.char not in ".,;:" else _class_of(g.char) for g in word.glyphs])
    if PROSE not in classes:
        return classes
    if classes.strip(PROSE):
        return _with_words_resolved(classes, word.glyphs)
    return NAME * len(classes) if len(classes) < 7 and _are_names("".join([g.char for g in word.glyphs])) else classes


def with_arguments(classes: str, glyphs: Sequence[Glyph]) -> str:
    """A line's classes, with all of a term such as cons(x, nil) as mathematics once a variable is in it."""
    if MATH not in classes:
        return classes
    chars = "".join([glyph.char[:1] or " " for glyph in glyphs])
    end = 0
    for applied in re.finditer(r"[^\W\d]\(", chars):
        start = applied.end() - 1
        glued = glyphs[start].box.left - glyphs[start - 1].box.right < 0.25 * glyphs[start].box.height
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
    prose = not symbol or symbol.kind in ("letter", "punctuation", "accent") or char in _PROSE_SIGNS
    return PROSE if prose else MATH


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
        is_base = len(text) == 1 and classes[end : end + 1] == MATH and glyphs[end].script != "base"
        if _are_names(text) or in_script or applied or is_base:
            classes = classes[:start] + NAME * len(letters) + classes[end:]
    return classes

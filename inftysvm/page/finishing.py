"""What can be settled only once a glyph is known to be prose or mathematics: dashes, primes and accents."""

import unicodedata
from dataclasses import replace
from itertools import pairwise

import numpy as np

from inftysvm.document import Box
from inftysvm.page.draft import Draft
from inftysvm.symbols import COMBINING, find_symbol, new_symbol


def finished(line: list[Draft], widths: np.ndarray) -> list[Draft]:
    result: list[Draft] = []
    quoting = False
    for draft in line:
        char = draft.symbol.char
        quoting |= char in "“„"
        if char in "”’" and result and result[-1].math and not (draft.spaced or quoting or _is_possessive(line, draft)):
            result += _primes(draft)
            continue
        if char in "ıȷ":
            draft.symbol = find_symbol("i" if char == "ı" else "j", draft.symbol.style) or draft.symbol
        elif char == "−" and not draft.math:
            width = widths[draft.index]
            draft.symbol = find_symbol("-" if width < 0.9 else "–" if width < 1.65 else "—") or draft.symbol
        elif char == "′" and not draft.math:
            draft.symbol = find_symbol("’") or draft.symbol
        if draft.accent and not draft.math and result:
            _merge_accent(result[-1], draft)
        else:
            result.append(draft)
    return result


def _is_possessive(line: list[Draft], mark: Draft) -> bool:
    following = line[line.index(mark) + 1 :][:1]
    return any(draft.symbol.char == "s" and not draft.spaced for draft in following)


def _primes(mark: Draft) -> list[Draft]:
    """After a formula's letter, a closing quote that nothing opened is one prime or two."""
    left, top, right, bottom = mark.box
    edges = [left, (left + right) // 2, right] if mark.symbol.char == "”" and right - left > 1 else [left, right]
    prime = find_symbol("′") or mark.symbol
    return [
        replace(mark, box=Box(start, top, end, bottom), symbol=prime, script="super", math=True)
        for start, end in pairwise(edges)
    ]


def _merge_accent(letter: Draft, accent: Draft) -> None:
    """A mark that makes no letter with its base is taken for dirt, or for the dot of an i."""
    char = unicodedata.normalize("NFC", letter.symbol.char + COMBINING.get(accent.symbol.char, ""))
    letter.box = Box.around([letter.box, accent.box])
    if len(char) == 1 and accent.symbol.char not in "˙¯":
        letter.symbol = find_symbol(char, letter.symbol.style) or new_symbol(char, letter.symbol.style)

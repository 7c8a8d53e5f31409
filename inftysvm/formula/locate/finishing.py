"""What can be settled only once a glyph is known to be prose or mathematics: dashes, primes and accents."""

import unicodedata

from inftysvm.drafts import Draft
from inftysvm.symbols import find_symbol, new_symbol


def finished(line: list[tuple[Draft, bool]]) -> list[tuple[Draft, bool]]:
    """Each draft comes with whether it is mathematics."""
    result: list[tuple[Draft, bool]] = []
    quoting = False
    for at, (draft, math) in enumerate(line):
        char = draft.symbol.char
        quoting |= char in "“„"
        if char in "”’" and result and result[-1][1] and not (draft.spaced or quoting or _is_ending(line[at + 1 :])):
            result += [(prime, True) for prime in _primes(draft)]
        elif draft.place.floating and not math and result:
            result[-1] = _accented(result[-1][0], draft), result[-1][1]
        elif (other := _respelt(draft, math)) and (symbol := find_symbol(other, draft.symbol.style)):
            result.append((draft._replace(symbol=symbol), math))
        else:
            result.append((draft, math))
    return result


def _respelt(draft: Draft, math: bool) -> str:
    char = draft.symbol.char
    if "dotless" in draft.symbol.traits:
        return "i" if char == "ı" else "j"
    if char == "−" and not math:
        return "-" if draft.width < 0.9 else "–" if draft.width < 1.65 else "—"
    return "’" if char == "′" and not math else ""


def _is_ending(following: list[tuple[Draft, bool]]) -> bool:
    return any(draft.symbol.char == "s" and not draft.spaced for draft, _ in following[:1])


def _primes(mark: Draft) -> list[Draft]:
    """After a formula's letter, a closing quote that nothing opened is one prime or two."""
    prime = mark._replace(symbol=find_symbol("′") or mark.symbol, place=mark.place._replace(level="super"))
    return prime.sliced(2 if mark.symbol.char == "”" and mark.box.width > 1 else 1)


def _accented(letter: Draft, accent: Draft) -> Draft:
    """A mark that makes no letter with its base is taken for dirt, or for the dot of an i."""
    char, style = unicodedata.normalize("NFC", letter.symbol.char + accent.symbol.combining), letter.symbol.style
    if len(char) == 1 and accent.symbol.char not in "˙¯":
        letter = letter._replace(symbol=find_symbol(char, style) or new_symbol(char, style))
    return letter.with_ink_of(accent)

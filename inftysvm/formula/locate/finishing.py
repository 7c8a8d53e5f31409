"""What can be settled only once a glyph is known to be prose or mathematics: dashes, primes, accents and case."""

import unicodedata
from itertools import pairwise

from inftysvm.drafts import Draft
from inftysvm.formula.parse.candidates import symbol_of
from inftysvm.symbols import find_symbol, new_symbol

_SHORT_LETTERS = frozenset("acemnorsuvwxz")
_CASELESS = frozenset("COSVWXZ")
_SAME_HEIGHT = 0.15
_QUOTES = {"“": "”", "‘": "’"}
_LIKE_TYPED = {"-": "−–—", "~": "∼˜", "^": "ˆ∧Λ⌢", "*": "⋆", "0": "∅Θ", "i": "⌝", "'": "‘’′", '"': "“”"}
_TYPED = {seen: char for char, alike in _LIKE_TYPED.items() for seen in alike}
"""In monospace, what the keyboard has."""
_UNSETTLED = frozenset("”’„′∘−ıȷ")


def finished(line: list[tuple[Draft, bool]]) -> list[tuple[Draft, bool]]:
    """Each draft comes with whether it is mathematics."""
    result: list[tuple[Draft, bool]] = []
    for at, (draft, math) in enumerate(_without_quotes(line)):
        is_settled = draft.symbol.char not in _UNSETTLED and not draft.place.floating
        if draft.finish == "monospace" and draft.symbol.char in _TYPED and not (math or draft.is_stated):
            _add_typed(result, draft)
        elif is_settled or _is_minus_sign(line, at) or (math and _is_dotless_under_accent(line, at)):
            result.append((draft, math))
        elif math and draft.symbol.char == "„":
            result += [(stop, True) for stop in _stops(draft)]
        elif math and draft.symbol.char in "”’" and not _closes_quote(draft, result):
            result += [(prime, True) for prime in _primes(draft)]
        elif draft.place.floating and not math and result:
            result[-1] = _accented(result[-1][0], draft), result[-1][1]
        elif (other := _respelt(draft, math)) and (symbol := find_symbol(other, draft.symbol.style)):
            result.append((draft._replace(symbol=symbol), math))
        else:
            result.append((draft, math))
    return _in_one_case(_with_small_letters(result))


def _add_typed(line: list[tuple[Draft, bool]], draft: Draft) -> None:
    """Two ticks in one column are a double quote."""
    char = _TYPED[draft.symbol.char]
    if char == "'" and line and line[-1][0].char == char and (both := line[-1][0].with_ink_of(draft)).width < 1:
        char, draft, line[-1:] = '"', both, []
    symbol = symbol_of(char) if char.isalnum() else new_symbol(char)._replace(kind="punctuation")
    line.append((draft._replace(symbol=symbol), False))


def _is_minus_sign(line: list[tuple[Draft, bool]], at: int) -> bool:
    """A dash that starts a number is one, even in prose, unless it is as short as a hyphen or as long as an em."""
    dash, digit = line[at][0], line[min(at + 1, len(line) - 1)][0]
    starts_number = dash.spaced and digit.symbol.kind == "digit" and not digit.spaced
    return dash.symbol.char == "−" and starts_number and not dash.place.floating and _dash_by_width(dash) == "–"


def _is_dotless_under_accent(line: list[tuple[Draft, bool]], at: int) -> bool:
    r"""A formula spells it \imath or \jmath. Without an accent, it is a letter that has lost its dot."""
    letter, mark = line[at][0].symbol, line[min(at + 1, len(line) - 1)][0]
    return letter.char in "ıȷ" and letter.style == "italic" and mark.place.floating and mark.symbol.char in "ˆ⃗˜¯"


def _dash_by_width(dash: Draft) -> str:
    return "-" if dash.width < 0.9 else "–" if dash.width < (1.5 if dash.base == "—" else 1.65) else "—"


def _without_quotes(line: list[tuple[Draft, bool]]) -> list[tuple[Draft, bool]]:
    """Those around a whole formula are the prose's."""
    line = list(line)
    for start in [at for at, (draft, _) in enumerate(line[:-1]) if draft.symbol.char in _QUOTES and line[at + 1][1]]:
        if start and line[start][1] and line[start - 1][1]:
            continue
        end = next((at for at in range(start + 1, len(line)) if not line[at][1]), len(line))
        partner = _QUOTES[line[start][0].symbol.char]
        closing = [at for at in range(start + 2, min(end + 1, len(line))) if line[at][0].char == partner]
        if closing and all(draft.char in ".,;" for draft, _ in line[closing[-1] + 1 : end]):
            for at in (start, *range(closing[-1], end)):
                line[at] = line[at][0], False
    return line


def _with_small_letters(line: list[tuple[Draft, bool]]) -> list[tuple[Draft, bool]]:
    """The o of a large size is cut as finely as an O, but it is as low as the true small letter beside it."""
    for at in [at for at, (draft, math) in enumerate(line) if draft.symbol.char in _CASELESS and not math]:
        draft = line[at][0]
        if draft.is_stated or draft.is_script or draft.place.box.height > (1 + _SAME_HEIGHT) * draft.place.size:
            continue
        beside = [line[at - 1][0]] if at and not draft.spaced else []
        beside += [other for other, _ in line[at + 1 : at + 2] if not other.spaced]
        is_in_word = any(other.symbol.char.islower() and "caseless" not in other.symbol.traits for other in beside)
        if is_in_word and (small := find_symbol(draft.symbol.char.lower(), draft.symbol.style)):
            others = tuple(other for other in draft.alternatives if other[:2] != small.name)
            line[at] = draft._replace(symbol=small, alternatives=others), False
    return line


def _in_one_case(line: list[tuple[Draft, bool]]) -> list[tuple[Draft, bool]]:
    """Among small capitals, a letter of their height is one too, though a small o or s looks the same."""
    chars = [draft.symbol.char for draft, _ in line]
    starts = [at for at, (draft, math) in enumerate(line) if draft.spaced or math or not chars[at].isalpha()]
    for start, end in pairwise([0, *starts, len(line)]):
        text = "".join(chars[start:end])
        if text[1:].islower() or text.isupper() or len(text) < 2:
            continue
        letters = {at: line[at][0] for at in range(start, end) if line[at][0].symbol.char.isalpha() and not line[at][1]}
        small = [at for at, draft in letters.items() if draft.symbol.char.islower()]
        capitals = [
            d
            for at, d in letters.items()
            if at > start and d.symbol.char.isupper() and "caseless" not in d.symbol.traits
        ]
        height = min((draft.place.box.height for draft in capitals), default=0)
        if height and all(_is_small_capital(letters[at], height) for at in small):
            for at in small:
                draft = letters[at]
                capital = find_symbol(draft.symbol.char.upper(), draft.symbol.style) or draft.symbol
                line[at] = draft._replace(symbol=capital), False
    return line


def _is_small_capital(letter: Draft, height: int) -> bool:
    return letter.symbol.char in _SHORT_LETTERS and abs(letter.place.box.height / height - 1) < _SAME_HEIGHT


def _respelt(draft: Draft, math: bool) -> str:
    char = draft.symbol.char
    if "dotless" in draft.symbol.traits:
        return "i" if char == "ı" else "j"
    if char == "−" and not math:
        return _dash_by_width(draft)
    if char == "∘" and not math and draft.place.baseline - draft.place.box.bottom > 0.6 * draft.place.size:
        return "°"
    return "’" if char == "′" and not math else ""


def _closes_quote(mark: Draft, before: list[tuple[Draft, bool]]) -> bool:
    quotes = [draft.symbol.char for draft, math in before if math and draft.symbol.char in "“”"]
    return mark.symbol.char == "”" and quotes[-1:] == ["“"]


def _stops(mark: Draft) -> list[Draft]:
    """A formula has no low quote: it is a comma and the first dot of an ellipsis, set close."""
    if mark.box.width < 2:
        return [mark]
    comma, dot = (part._replace(alternatives=(), duels=()) for part in mark.sliced(2))
    box = dot.place.box
    place = dot.place._replace(box=box._replace(bottom=min(box.top + box.width, box.bottom)))
    dot = dot._replace(symbol=symbol_of("."), place=place, spaced=False, base="")
    return [comma._replace(symbol=symbol_of(",")), dot]


def _primes(mark: Draft) -> list[Draft]:
    """In a formula, a closing quote is one prime or two."""
    prime = mark._replace(symbol=find_symbol("′") or mark.symbol, place=mark.place._replace(level="super"))
    return prime.sliced(2 if mark.symbol.char == "”" and mark.box.width > 1 else 1)


def _accented(letter: Draft, accent: Draft) -> Draft:
    """A mark that makes no letter with its base is taken for dirt, or for the dot of an i."""
    char, style = unicodedata.normalize("NFC", letter.symbol.char + accent.symbol.combining), letter.symbol.style
    if len(char) == 1 and accent.symbol.char not in "˙¯":
        letter = letter._replace(symbol=find_symbol(char, style) or new_symbol(char, style))
    return letter.with_ink_of(accent)

"""Tells mathematics from prose, and settles what depends on that: dashes, accents, and dotless letters."""

import unicodedata
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from inftysvm.classify.trigrams import wordiness
from inftysvm.document import Box
from inftysvm.page.draft import Draft
from inftysvm.page.shapes import is_latin
from inftysvm.page.tokens import SHORT_WORDS
from inftysvm.symbols import find_symbol, new_symbol

COMBINING = dict(zip("´`ˆˇ˘¨˜¯˙˚⃗", "\u0301\u0300\u0302\u030c\u0306\u0308\u0303\u0304\u0307\u030a\u20d7", strict=True))
_FUNCTIONS = frozenset(
    "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan log ln lg exp lim liminf limsup sup inf max min "
    "det dim deg ker arg gcd mod hom Hom End Aut Ext Tor tr Tr Re Im Pr".split()
)
_AFTER_VARIABLES = frozenset("and are as be by can for has if in is of on or such to with".split())
_AFTER_I = frozenset("am believe do had have hope know shall thank think want was will wish would".split())
_TEXT_SIGNS = frozenset("&%$#@§¶©®£€¥/†‡∗:−")
_NEUTRAL = ("digit", "punctuation", "open", "close")


class _Run(NamedTuple):
    """Letters in a row, or one other glyph; accents go with the glyph that they stand over."""

    drafts: list[Draft]
    text: str
    lettered: bool
    italic: bool


def assign_roles(lines: list[list[Draft]], widths: np.ndarray, trigrams: np.ndarray | None) -> list[list[Draft]]:
    """Sets `math`, and returns the lines with the accents of prose merged into their letters."""
    by_line = [_runs(line, trigrams) for line in lines]
    runs = [run for line in by_line for run in line]
    roles = [_own_role(run, trigrams) for run in runs]
    _settle_italics(runs, roles)
    start = 0
    for line in by_line:
        own = roles[start : start + len(line)]
        start += len(line)
        _settle_signs(line, own, widths)
        for run, role in zip(line, own, strict=True):
            for draft in run.drafts:
                draft.math = role == "math"
    return [_finished(line, widths) for line in lines]


def mark_blackletter(lines: list[list[Draft]]) -> None:
    """On a page whose prose is set in Fraktur, that style is no sign of mathematics."""
    letters = [draft for line in lines for draft in line if draft.symbol.kind == "letter"]
    fraktur = [draft for draft in letters if draft.symbol.style == "fraktur"]
    if len(letters) > 80 and len(fraktur) > 0.35 * len(letters):
        for draft in fraktur:
            draft.symbol = draft.symbol._replace(kind="foreign")


def _runs(line: list[Draft], trigrams: np.ndarray | None) -> list[_Run]:
    groups: list[list[Draft]] = []
    for draft in line:
        first = groups[-1][0] if groups else None
        goes_on = (
            first
            and _is_lettered(first)
            and _is_lettered(draft)
            and not draft.spaced
            and draft.stacked == first.stacked
        )
        if groups and (draft.accent or goes_on):
            groups[-1].append(draft)
        else:
            groups.append([draft])
    return [
        _Run(drafts, _text(drafts), _is_lettered(drafts[0]), drafts[0].symbol.style == "italic")
        for group in groups
        for drafts in (_by_style(group, trigrams) if len(group) > 1 else [group])
    ]


def _is_lettered(draft: Draft) -> bool:
    return draft.script == "base" and (draft.symbol.kind == "foreign" or is_latin(draft.symbol))


def _text(drafts: list[Draft]) -> str:
    return "".join([draft.symbol.char for draft in drafts if not draft.accent]).replace("ı", "i")


def _by_style(letters: list[Draft], trigrams: np.ndarray | None) -> list[list[Draft]]:
    """Letters in a row part where their style changes (𝑛th, sin𝑥), unless that is a misreading within a word."""
    parts = [[letters[0]]]
    for draft in letters[1:]:
        if draft.accent or draft.symbol.style == parts[-1][0].symbol.style:
            parts[-1].append(draft)
        else:
            parts.append([draft])
    if len(parts) == 1 or any(draft.symbol.kind == "foreign" for draft in letters):
        return [letters]
    text = _text(letters)
    wordy = (
        (len(parts) > 2 or len(text) > 5)
        and text[1:].islower()
        and trigrams is not None
        and wordiness(text, trigrams) > 0
    )
    if not (wordy or text in SHORT_WORDS) or any(_text(part) in _FUNCTIONS for part in parts):
        return parts
    style = "italic" if 2 * sum(draft.symbol.style == "italic" for draft in letters) >= len(text) else "roman"
    for draft in letters:
        draft.symbol = find_symbol(draft.symbol.char, style) or draft.symbol
    return [letters]


def _own_role(run: _Run, trigrams: np.ndarray | None) -> str:
    """What a run is on its own: math, prose, or open to its company as a `short` word or `neutral` sign."""
    first, text = run.drafts[0], run.text
    if first.stacked:
        return "math"
    if first.symbol.kind == "foreign" or any(draft.symbol.kind == "foreign" for draft in run.drafts):
        return "prose"
    marks = "".join(draft.symbol.char for draft in run.drafts if draft.accent)
    if not run.lettered:
        quiet = first.symbol.kind in _NEUTRAL or text in _TEXT_SIGNS
        return (
            "neutral"
            if quiet and not marks and (first.script == "base" or first.symbol.kind == "punctuation")
            else "math"
        )
    if "⃗" in marks or "¯" in marks or (len(text) == 1 and marks.strip("´`")):
        return "math"
    if not run.italic:
        return "neutral" if len(text) == 1 or text in _FUNCTIONS else "prose"
    if (
        text in SHORT_WORDS
        or (len(text) == 2 and text.capitalize() == text and text.lower() in SHORT_WORDS)
        or marks[:1] == "`"
    ):
        return "short"
    if len(text) < 3:
        return "math"
    likely = 2.0 if trigrams is None else wordiness(text, trigrams)
    cased = text[1:].islower() or (text.isupper() and len(text) > 4)
    if len(text) == 3:
        return "prose" if cased and likely > 4.5 else "short" if cased and likely > -3 else "math"
    return "prose" if likely > (-0.7 * len(text) if cased else 4) or len(text) > 7 else "short"


def _settle_italics(runs: list[_Run], roles: list[str]) -> None:
    """A short italic word is prose beside italic prose, unless a sign or a script ties it into a formula."""
    for place, run in enumerate(runs):
        if run.italic and roles[place] != "prose" and run.lettered:
            if _is_abbreviated(runs, place) or _is_word_end(runs, roles, place):
                roles[place] = "prose"
            elif roles[place] == "short" and _is_tied(runs, roles, place):
                roles[place] = "math"
    worded = [place for place, run in enumerate(runs) if run.lettered and roles[place] in ("prose", "short")]
    for order in (worded, worded[::-1]):
        for before, place in pairwise(order):
            beside_italic = roles[before] == "prose" and runs[before].italic
            if (
                roles[place] == "short"
                and len(runs[place].text) > 1
                and (beside_italic or (roles[before] == "short" and abs(place - before) == 1))
            ):
                roles[place] = "prose"
    # An italic word among italic words, on a page with next to no formulas, is a word.
    all_prose = roles.count("math") <= 0.01 * roles.count("prose") and any(
        runs[place].italic and roles[place] == "prose" for place in worded
    )
    for place in worded:
        if roles[place] == "short":
            roles[place] = "prose" if all_prose or _is_lone_word(runs, roles, place) else "math"


def _is_lone_word(runs: list[_Run], roles: list[str], place: int) -> bool:
    """The article in "is a group" or "a *p*-adic", but not the variable in "let a be"."""
    text, following = runs[place].text, runs[place + 1 : place + 2]
    if len(text) > 1:
        return len(text) > 2 and any(role == "prose" for role in roles[max(0, place - 1) : place + 2])
    if not following or not following[0].drafts[0].spaced:
        return False
    before = runs[place - 1] if place else None
    opens = before is None or before.text in ".:)" or roles[place - 1] != "prose"
    in_italic = before is not None and before.italic and roles[place - 1] == "prose"
    if roles[place + 1] != "prose":
        return text == "a" and in_italic
    word = following[0].text
    if text == "I":
        return following[0].italic and (word in _AFTER_I or word.endswith("ed"))
    return following[0].italic and word not in _AFTER_VARIABLES and (text == "a" or opens)


def _is_abbreviated(runs: list[_Run], place: int) -> bool:
    """i.e. and e.g., and an initial before a name."""
    around = "".join(run.text for run in runs[max(0, place - 2) : place + 4])
    following = runs[place + 1 : place + 3]
    if not following or following[0].text != "." or len(runs[place].text) > 1:
        return False
    return "i.e." in around or "e.g." in around


def _is_word_end(runs: list[_Run], roles: list[str], place: int) -> bool:
    """The s of Euler's."""
    return (
        place > 1 and runs[place - 1].text == "’" and roles[place - 2] == "prose" and not runs[place].drafts[0].spaced
    )


def _is_tied(runs: list[_Run], roles: list[str], place: int) -> bool:
    for other, gap_at in ((place - 1, place), (place + 1, place + 1)):
        if 0 <= other < len(runs):
            first, touching = runs[other].drafts[0], not runs[gap_at].drafts[0].spaced
            if first.symbol.kind in ("relation", "binary") and runs[other].text not in ":−":
                return True
            if touching and (
                roles[other] == "math" or first.symbol.kind == "digit" or (other > place and runs[other].text == "(")
            ):
                return True
    return False


def _settle_signs(runs: list[_Run], roles: list[str], widths: np.ndarray) -> None:
    """Digits, brackets, stops and lone upright letters are part of a formula that they touch or that a sign joins."""
    for place, run in enumerate(runs):
        if roles[place] == "neutral" and run.text == "−" and _is_minus(runs, roles, place, widths):
            roles[place] = "math"
        if roles[place] == "neutral" and run.lettered and len(run.text) == 1 and _stands_out(runs, place):
            roles[place] = "math"
        if roles[place] == "math" and run.drafts[0].script == "super" and _is_footnote_mark(runs, roles, place):
            roles[place] = "prose"
    if "math" not in roles:
        return
    for neutral, group in groupby(range(len(runs)), lambda place: roles[place] == "neutral"):
        places = list(group)
        if neutral:
            for place in _joined(runs, roles, places):
                roles[place] = "math"


def _joined(runs: list[_Run], roles: list[str], places: list[int]) -> list[int]:
    """Which of a stretch of neutral runs belong to the formula on either side."""
    before, after = places[0] - 1, places[-1] + 1
    left, right = before >= 0 and roles[before] == "math", after < len(runs) and roles[after] == "math"
    texts = [runs[place].text for place in places]
    if left and right and not (texts[-1] == "." and runs[after].drafts[0].spaced and len(texts) < 3):
        return places
    joined = []
    if left:
        depth, wanting = _open_brackets(runs, roles, before), _wants_operand(runs[before])
        for place in places:
            run, first = runs[place], runs[place].drafts[0]
            depth += (first.symbol.kind == "open") - (first.symbol.kind == "close")
            closing = first.symbol.kind == "close"
            if depth < 0 or (first.spaced and not (wanting or closing or (depth and first.symbol.kind != "open"))):
                break
            joined.append(place)
            wanting = run.text in _FUNCTIONS or run.text in "−/"
        while joined and (
            runs[joined[-1]].drafts[0].symbol.kind in ("punctuation", "open") or runs[joined[-1]].text in ":−"
        ):
            joined.pop()
    if right:
        wanting = _wants_operand(runs[after])
        for place in reversed(places):
            if runs[place + 1].drafts[0].spaced and not (wanting or runs[place].text in _FUNCTIONS):
                break
            if runs[place].text in "“‘" or (
                runs[place].text == "−" and place and roles[place - 1] == "prose" and not runs[place].drafts[0].spaced
            ):
                break
            joined.append(place)
            wanting = runs[place].text in "−/"
    return joined


def _wants_operand(run: _Run) -> bool:
    return run.drafts[0].symbol.kind in ("relation", "binary", "large", "radical") and run.drafts[0].script == "base"


def _open_brackets(runs: list[_Run], roles: list[str], place: int) -> int:
    """How many brackets the formula that ends at `place` has left open."""
    depth = 0
    while place >= 0 and roles[place] != "prose":
        kind = runs[place].drafts[0].symbol.kind
        depth += (kind == "open") - (kind == "close")
        place -= 1
    return max(0, depth)


def _is_minus(runs: list[_Run], roles: list[str], place: int, widths: np.ndarray) -> bool:
    sides = [other for other in (place - 1, place + 1) if 0 <= other < len(runs)]
    if not 0.95 < widths[runs[place].drafts[0].index] < 1.8 or place + 1 == len(runs) or roles[place + 1] == "prose":
        return False
    spaced = runs[place].drafts[0].spaced
    return any(roles[other] == "math" for other in sides) or (spaced and runs[place + 1].text.isdigit())


def _stands_out(runs: list[_Run], place: int) -> bool:
    """A bold letter among light words is a vector, not a heading."""
    own = runs[place].drafts[0].boldness
    if own <= 0 or not place or runs[place].text == "I":
        return False
    words = [run for run in runs[max(0, place - 3) : place + 4] if run.lettered and len(run.text) > 1]
    return all(run.drafts[0].boldness < min(0, own - 4) for run in words)


def _is_footnote_mark(runs: list[_Run], roles: list[str], place: int) -> bool:
    before = next((other for other in range(place - 1, -1, -1) if runs[other].text not in ".,”)"), None)
    return (
        before is not None
        and roles[before] == "prose"
        and not runs[place].drafts[0].spaced
        and (runs[place].text.isdigit() or runs[place].text in "∗†‡")
    )


def _finished(line: list[Draft], widths: np.ndarray) -> list[Draft]:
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

"""Where a formula ends: the digits, brackets and stops that prose has too."""

from itertools import groupby

import numpy as np

from inftysvm.page.runs import FUNCTIONS, Run


def settle_signs(runs: list[Run], roles: list[str], widths: np.ndarray) -> None:
    """Digits, brackets, stops and lone upright letters are part of a formula that they touch or that a sign joins."""
    for place, run in enumerate(runs):
        if roles[place] == "neutral" and run.text == "−" and _is_minus(runs, roles, place, widths):
            roles[place] = "math"
        if roles[place] == "neutral" and run.lettered and len(run.text) == 1 and _stands_out(runs, place):
            roles[place] = "math"
        if roles[place] == "math" and run.drafts[0].script == "super" and _is_footnote_mark(runs, roles, place):
            roles[place] = "prose"
        if place and run.text == "’" and _is_ending(runs[place + 1 : place + 2]):
            roles[place] = roles[place + 1] = "prose"
    if "math" not in roles:
        return
    for neutral, group in groupby(range(len(runs)), lambda place: roles[place] == "neutral"):
        places = list(group)
        if neutral:
            for place in _joined(runs, roles, places):
                roles[place] = "math"


def _joined(runs: list[Run], roles: list[str], places: list[int]) -> list[int]:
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
            wanting = run.text in FUNCTIONS or run.text in "−/"
        while joined and (
            runs[joined[-1]].drafts[0].symbol.kind in ("punctuation", "open") or runs[joined[-1]].text in ":−"
        ):
            joined.pop()
    if right:
        wanting = _wants_operand(runs[after])
        for place in reversed(places):
            if runs[place + 1].drafts[0].spaced and not (wanting or runs[place].text in FUNCTIONS):
                break
            if runs[place].text in "“‘" or (
                runs[place].text == "−" and place and roles[place - 1] == "prose" and not runs[place].drafts[0].spaced
            ):
                break
            joined.append(place)
            wanting = runs[place].text in "−/"
    return joined


def _wants_operand(run: Run) -> bool:
    return run.drafts[0].symbol.kind in ("relation", "binary", "large", "radical") and run.drafts[0].script == "base"


def _open_brackets(runs: list[Run], roles: list[str], place: int) -> int:
    """How many brackets the formula that ends at `place` has left open."""
    depth = 0
    while place >= 0 and roles[place] != "prose":
        kind = runs[place].drafts[0].symbol.kind
        depth += (kind == "open") - (kind == "close")
        place -= 1
    return max(0, depth)


def _is_minus(runs: list[Run], roles: list[str], place: int, widths: np.ndarray) -> bool:
    sides = [other for other in (place - 1, place + 1) if 0 <= other < len(runs)]
    if not 0.95 < widths[runs[place].drafts[0].index] < 1.8 or place + 1 == len(runs) or roles[place + 1] == "prose":
        return False
    spaced = runs[place].drafts[0].spaced
    return any(roles[other] == "math" for other in sides) or (spaced and runs[place + 1].text.isdigit())


def _is_ending(following: list[Run]) -> bool:
    """The upright s of "the α's", which makes the mark before it an apostrophe and not a prime."""
    return any(run.text == "s" and not run.italic and not run.drafts[0].spaced for run in following)


def _stands_out(runs: list[Run], place: int) -> bool:
    """A bold or sans letter among words that are not is a variable."""
    letter = runs[place].drafts[0]
    if not place or runs[place].text == "I" or (letter.boldness <= 0 and letter.finish != "sans"):
        return False
    words = [run.drafts[0] for run in runs[max(0, place - 3) : place + 4] if run.lettered and len(run.text) > 1]
    if letter.boldness > 0:
        return all(word.boldness < min(0, letter.boldness - 4) for word in words)
    return letter.symbol.char not in "al" and all(word.finish != "sans" for word in words)


def _is_footnote_mark(runs: list[Run], roles: list[str], place: int) -> bool:
    """A raised number or sign that follows a word, or opens a line of words."""
    if not (runs[place].text.isdigit() or runs[place].text in "∗†‡"):
        return False
    before = next((other for other in range(place - 1, -1, -1) if runs[other].text not in ".,”)"), None)
    if before is None:
        return "prose" in roles[place + 1 : place + 3]
    return roles[before] == "prose" and not runs[place].drafts[0].spaced

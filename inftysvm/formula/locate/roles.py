"""Tells mathematics from prose."""

from itertools import islice, pairwise

import numpy as np

from inftysvm.classify.trigrams import wordiness
from inftysvm.drafts import Draft
from inftysvm.formula.locate.finishing import finished
from inftysvm.formula.locate.runs import Run, runs_of
from inftysvm.formula.locate.signs import with_signs_settled
from inftysvm.formula.names import NAMES
from inftysvm.fusion.tokens import SHORT_WORDS

_AFTER_VARIABLES = frozenset("and are as be by can for has if in is of on or such to with".split())
_AFTER_I = frozenset("am believe do had have hope know shall thank think want was will wish would".split())
_LONG_TEXT = 100  # words; a theorem may well have fewer and just one variable
_NEUTRAL = ("digit", "punctuation", "open", "close")


def assign_roles(lines: list[list[Draft]], trigrams: np.ndarray | None) -> list[list[tuple[Draft, bool]]]:
    """Each draft with whether it is mathematics. The accents of prose are merged into their letters."""
    by_line = [runs_of(line, trigrams) for line in lines]
    runs = [run for line in by_line for run in line]
    roles = [_own_role(run, trigrams) for run in runs]
    _settle_italics(runs, roles)
    _settle_italic_page(runs, roles)
    remaining, result = iter(roles), []
    for line in by_line:
        own = with_signs_settled(line, list(islice(remaining, len(line))))
        result.append(finished([(d, role == "math") for run, role in zip(line, own, strict=True) for d in run.drafts]))
    return result


def _own_role(run: Run, trigrams: np.ndarray | None) -> str:
    """What a run is on its own: math, prose, or open to its company as a `short` word or `neutral` sign."""
    first, text = run.drafts[0], run.text
    if first.place.stacked:
        return "math"
    if run.lettered and first.math is not None:
        return "math" if first.math else "prose"
    if any(draft.in_word or draft.symbol.kind == "foreign" for draft in run.drafts):
        return "prose"
    marks = "".join(draft.symbol.char for draft in run.drafts if draft.place.floating)
    if not run.lettered:
        quiet = first.symbol.kind in _NEUTRAL or "textual" in first.symbol.traits
        return (
            "neutral" if quiet and not marks and (not first.is_script or first.symbol.kind == "punctuation") else "math"
        )
    if "⃗" in marks or "¯" in marks or (len(text) == 1 and marks.strip("´`")):
        return "math"
    if not run.italic:
        return "neutral" if len(text) == 1 or text in NAMES else "prose"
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


def _settle_italics(runs: list[Run], roles: list[str]) -> None:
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


def _settle_italic_page(runs: list[Run], roles: list[str]) -> None:
    """Where all of a long text is italic and hardly any of it might be a formula, a stray letter is no variable."""
    words = [run.italic for run, role in zip(runs, roles, strict=True) if run.lettered and role == "prose"]
    if len(words) < _LONG_TEXT or sum(words) < 0.9 * len(words) or roles.count("math") > 0.02 * len(words):
        return
    for place, run in enumerate(runs):
        first = run.drafts[0]
        plain = (
            not first.is_script and not first.place.stacked and not any(draft.place.floating for draft in run.drafts)
        )
        if run.lettered and run.italic and plain and not _is_tied(runs, roles, place):
            roles[place] = "prose"


def _is_lone_word(runs: list[Run], roles: list[str], place: int) -> bool:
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


def _is_abbreviated(runs: list[Run], place: int) -> bool:
    """i.e. and e.g., and an initial before a name."""
    around = "".join(run.text for run in runs[max(0, place - 2) : place + 4])
    following = runs[place + 1 : place + 3]
    if not following or following[0].text != "." or len(runs[place].text) > 1:
        return False
    # A letter and a stop are no sentence, so after another stop they are an initial or an item's label.
    initial = place > 0 and runs[place - 1].text == "." and runs[place].drafts[0].spaced and runs[place - 2].lettered
    return initial or "i.e." in around or "e.g." in around


def _is_word_end(runs: list[Run], roles: list[str], place: int) -> bool:
    """The s of Euler's."""
    return (
        place > 1 and runs[place - 1].text == "’" and roles[place - 2] == "prose" and not runs[place].drafts[0].spaced
    )


def _is_tied(runs: list[Run], roles: list[str], place: int) -> bool:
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

"""Settles whether an upright variable is plain, bold, sans or blackboard, once it is known to be a variable.

A page tells its author's habits. Where the other upright variables have styles, a doubtful one is seldom plain, and
a ∨ or a 1 may be a letter.
"""

from collections.abc import Sequence

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.decide.styles.variables import variables_of
from inftysvm.document import Alternative
from inftysvm.drafts import Draft
from inftysvm.judges import judge
from inftysvm.segment.candidates import Candidates
from inftysvm.symbols import Symbol, find_symbol

ALPHABETS = (("roman", False), ("roman", True), ("sans", False), ("sans", True), ("blackboard", False))
"""The answers of the judge `alphabets`: a style, and whether it is bold. For a sign, the first means no letter."""
_RARER_PLAIN = 1.0
"""In log-odds. A style that is lost makes two variables one, which does more harm than one too many. Scripts get no
such push: an upright one is mostly a label, and small type is cut heavier."""
_CLEARLY_BOLD = 2.0
"""In log-odds. Beyond it, the judge of strokes prevails: it alone has seen how even the page's ink is."""


def with_alphabets(
    drafts: Sequence[Draft], asked: Sequence[int], glyphs: Candidates, recognizer: Recognizer
) -> list[Draft]:
    """The drafts at `asked`, which are all of a page's upright Latin variables and the signs that may be such."""
    variables = variables_of(drafts, asked, glyphs, recognizer)
    scores = judge("alphabets")(variables.features())
    scores[~variables.signs & [not drafts[at].is_script for at in asked], 0] -= _RARER_PLAIN
    chances = np.exp(scores - scores.max(axis=1, keepdims=True))
    chances /= chances.sum(axis=1, keepdims=True)
    return list(map(_restyled, [drafts[at] for at in asked], variables.letters.tolist(), chances.tolist()))


def _restyled(draft: Draft, letter: str, chances: list[float]) -> Draft:
    plain, bold, sans, bold_sans, opened = chances
    is_sign, best = draft.symbol.kind != "letter", max(plain, bold, sans + bold_sans, opened * letter.isupper())
    if (draft.style == "blackboard" and not is_sign) or (is_sign and best == plain):
        return draft
    if best == opened:
        return _reread(draft, find_symbol(letter, "blackboard"), opened)
    if best == sans + bold_sans:
        draft = _reread(draft, find_symbol(as_sans(letter)), best) if is_sign else draft
        return draft._replace(finish="sans", boldness=_log_odds(bold_sans, sans))
    draft = _reread(draft, find_symbol(letter), bold) if is_sign else draft
    boldness = max(_log_odds(bold, plain), draft.boldness - _CLEARLY_BOLD)
    return draft._replace(finish="" if draft.finish == "sans" else draft.finish, boldness=boldness)


def as_sans(letter: str) -> str:
    """A bare stem is an I. As a variable, nobody would tell an l from it."""
    return "I" if letter == "l" else letter


def _log_odds(yes: float, no: float) -> float:
    return float(np.log((yes + 1e-4) / (no + 1e-4)))


def _reread(draft: Draft, symbol: Symbol | None, chance: float) -> Draft:
    """The first reading becomes an alternative."""
    if symbol is None:
        return draft
    first = Alternative(draft.char, draft.style, round(draft.confidence * (1 - chance), 4))
    others = [first, *(other for other in draft.alternatives if other[:2] != symbol.name)]
    gained = sum(other.probability for other in draft.alternatives if other[:2] == symbol.name)
    alternatives = tuple(sorted(others, key=lambda other: -other.probability))
    return draft._replace(symbol=symbol, confidence=draft.confidence * chance + gained, alternatives=alternatives)

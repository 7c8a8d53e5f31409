"""Settles whether an upright variable is plain, bold, sans or blackboard, once it is known to be a variable.

A page tells its author's habits. Where the other upright variables have styles, a doubtful one is seldom plain.
"""

from collections.abc import Sequence
from string import ascii_uppercase

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.document import Alternative
from inftysvm.drafts import Draft
from inftysvm.features.widths import width_spectra
from inftysvm.judges import judge
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import shapes_of
from inftysvm.symbols import find_symbol

CAPITALS = ("roman", "sans", "blackboard")
"""The answers of the judge `capitals`."""
_PLAIN, _BOLD, _SANS, _OPEN = range(4)
_USUAL = np.array([0.5, 0.25, 0.1, 0.15])
"""The shares of those alphabets that the odds assume."""
_WORTH = 1.0
"""Those shares count as much as this many letters of the page."""
_NEVER, _ROUNDS = -9.0, 3
_SERIFED = -1.5
_CLEARLY_BOLD = 3.0
"""In log-odds, for a sans letter: its even strokes look heavy beside the hairlines of roman."""
_TRUST = 0.6
"""The weight of each of two verdicts on the same ink."""


def with_alphabets(variables: Sequence[Draft], glyphs: Candidates, recognizer: Recognizer) -> list[Draft]:
    """`variables` are all of a page's Latin ones that are roman or blackboard."""
    odds = np.array([(0, draft.boldness, draft.sansness, _NEVER) for draft in variables])
    is_open = np.array([draft.symbol.style == "blackboard" for draft in variables])
    odds[is_open] = 0, _NEVER, _NEVER, -_NEVER
    capitals = [at for at, draft in enumerate(variables) if draft.char.isupper() and not is_open[at]]
    if capitals:
        odds[capitals, _SANS:] = _of_capitals([variables[at] for at in capitals], glyphs, recognizer)
    if _is_set_in_sans(glyphs, recognizer):
        odds[:, _SANS] = _NEVER
    odds += _habits(odds, np.unique([draft.char for draft in variables], return_inverse=True)[1])
    return [draft if own else _restyled(draft, row) for draft, row, own in zip(variables, odds, is_open, strict=True)]


def capital_features(bitmaps: Sequence[np.ndarray], chars: Sequence[str]) -> np.ndarray:
    return np.hstack([width_spectra(bitmaps), np.eye(len(ascii_uppercase))[list(map(ascii_uppercase.index, chars))]])


def _of_capitals(drafts: Sequence[Draft], glyphs: Candidates, recognizer: Recognizer) -> np.ndarray:
    """The log-odds of sans and of blackboard, by the fine detail and by what has been said of each so far."""
    rows, chars = [draft.glyph for draft in drafts], [draft.char for draft in drafts]
    scores = judge("capitals")(capital_features([glyphs.blobs[row].bitmap for row in rows], chars))
    said = []
    for draft, evidence in zip(drafts, glyphs.opinion_of(np.array(rows)).evidence, strict=True):
        plain, opened = (recognizer.classes.get((draft.char, style)) for style in ("roman", "blackboard"))
        said.append((draft.sansness, -np.inf if None in (plain, opened) else evidence[opened] - evidence[plain]))
    return _TRUST * ((scores[:, 1:] - scores[:, :1]).clip(_NEVER, -_NEVER) + np.minimum(said, -_NEVER))


def _is_set_in_sans(glyphs: Candidates, recognizer: Recognizer) -> bool:
    """A style needs a contrast."""
    odds = glyphs.trait("sans")[shapes_of(recognizer).anchor[glyphs.classes]]
    return bool(2 * np.count_nonzero(odds > _SERIFED) > len(odds))


def _habits(odds: np.ndarray, letters: np.ndarray) -> np.ndarray:
    """For each variable, how much likelier than usual the page's others make each alphabet, against plain.

    A letter counts once however often it occurs, or the d's of a page of integrals would outvote its vectors.
    """
    shifts = np.zeros_like(odds)
    for _ in range(_ROUNDS):
        votes = np.exp(odds + shifts)
        votes /= votes.sum(axis=1, keepdims=True) * np.bincount(letters)[letters, None]
        lifts = np.log1p((votes.sum(axis=0) - votes) / (_WORTH * _USUAL))
        shifts = (lifts - lifts[:, :1]).clip(0)
    return shifts


def _restyled(draft: Draft, odds: np.ndarray) -> Draft:
    best = odds.argmax()
    # An open stem is wide and passes for bold, so bold counts only half against it.
    is_open = draft.char.isupper() and odds[_OPEN] > max(0, odds[_SANS], odds[_BOLD] / 2)
    if is_open and (symbol := find_symbol(draft.char, "blackboard")):
        chance = float(1 / (1 + np.exp(-odds[_OPEN])))
        first = Alternative(draft.char, draft.style, round(draft.confidence * (1 - chance), 4))
        others = [first, *(other for other in draft.alternatives if other[:2] != symbol.name)]
        alternatives = tuple(sorted(others, key=lambda other: -other.probability))
        return draft._replace(symbol=symbol, confidence=draft.confidence * chance, alternatives=alternatives)
    if best == _SANS:
        return draft._replace(finish="sans", boldness=draft.boldness if draft.boldness > _CLEARLY_BOLD else _NEVER)
    return draft._replace(boldness=float(odds[_BOLD])) if best == _BOLD else draft

"""What is known of a formula's upright variables, and of the signs that may be such, for `decide.styles.alphabets`."""

from collections.abc import Sequence
from math import log
from string import ascii_lowercase, ascii_uppercase
from typing import NamedTuple

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.decide.context import hardness_of
from inftysvm.document.tuples import as_array
from inftysvm.drafts import Draft
from inftysvm.features.widths import width_spectra
from inftysvm.judges import judge
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import shapes_of

CAPITALS = ("roman", "sans", "blackboard")
"""The answers of the judge `capitals`."""
BOLD, SANS, OPEN = 0, [1, 2, 4], [3, 5]
"""Columns of `Variables.odds`."""
_SUREST = 9.0
"""In log-odds."""
_TRUST = 0.7
"""The weight of each of two verdicts on the same ink."""
_WIDE = 1.0
"""A gap, in x-heights."""


class Variables(NamedTuple):
    """Each has a row."""

    letters: np.ndarray
    """The letter that it is, or may be."""
    signs: np.ndarray
    """Whether it has been read as no letter."""
    odds: np.ndarray
    """Log-odds: of bold and of sans by its strokes, of sans and blackboard by its detail, and the same by its shape."""
    settings: np.ndarray
    """Its size and place, its neighbours, and its page."""

    def features(self) -> np.ndarray:
        letters = np.strings.lower(self.letters)[:, None] == list(ascii_lowercase)
        columns = [self.odds, self.settings, letters, np.strings.isupper(self.letters), self.signs, self._habits()]
        return np.column_stack(columns).astype(np.float32)

    def _habits(self) -> np.ndarray:
        """How many other letters are in each alphabet, how its own copies vote, and how it differs from the sans ones.

        A letter counts once however often it occurs, or the d's of a page of integrals would outvote its vectors.
        """
        bold, sans, fine_sans, fine_open, _, opened = self.odds.T
        votes = np.exp([0 * bold, bold, _TRUST * (sans + fine_sans), _TRUST * (opened + fine_open)]).T
        votes *= ~self.signs[:, None] / votes.sum(axis=1, keepdims=True)
        _, letters = np.unique(self.letters, return_inverse=True)
        counts, sums = np.bincount(letters, ~self.signs)[letters, None], np.zeros_like(votes)
        np.add.at(sums, letters, votes)
        shares = sums[letters] / counts.clip(1)
        others = ((votes / counts.clip(1)).sum(axis=0) - shares).clip(0)
        copies = (sums[letters] - votes) / (counts + self.signs[:, None])
        weights, looks = votes[:, 2:3], self.odds[:, :3]
        unlike_sans = (weights.sum() * looks - weights.T @ looks) / (weights.sum() - weights + 0.5)
        total = others.sum(axis=1, keepdims=True)
        return np.hstack([np.log(others + 0.1), others / (total + 0.5), copies, unlike_sans])


def variables_of(
    drafts: Sequence[Draft], asked: Sequence[int], glyphs: Candidates, recognizer: Recognizer
) -> Variables:
    """`asked` are places among a page's `drafts`."""
    own = [drafts[at] for at in asked]
    rows, letters = np.array([draft.glyph for draft in own]), [draft.as_letter[0] for draft in own]
    signs = np.array([draft.symbol.kind != "letter" for draft in own])
    strokes, detail = as_array([(draft.boldness, draft.sansness) for draft in own]), np.zeros((len(own), 2))
    if capitals := np.flatnonzero(np.strings.isupper(letters) & ~signs).tolist():
        bitmaps = [glyphs.blobs[row].bitmap for row in rows[capitals].tolist()]
        scores = judge("capitals")(capital_features(bitmaps, [letters[at] for at in capitals]))
        detail[capitals] = scores[:, 1:] - scores[:, :1]
    openness = []
    for letter, evidence in zip(letters, glyphs.opinion_of(rows).evidence, strict=True):
        plain, opened = (recognizer.classes.get((letter, style)) for style in ("roman", "blackboard"))
        openness.append(-_SUREST if None in (plain, opened) else evidence[opened] - evidence[plain])
    odds = np.column_stack([strokes, detail, glyphs.trait("sans")[rows], openness])
    # A style needs a contrast, so the judge is told how the page's other letters and digits look.
    sansness = glyphs.trait("sans")[shapes_of(recognizer).anchor[glyphs.classes]]
    usual = np.percentile(sansness if len(sansness) else 0, [20, 50]).clip(-_SUREST, _SUREST)
    page = [*usual, hardness_of(glyphs), log(min(len(glyphs), 300))]
    settings = [(*_setting(drafts, at), *page) for at in asked]
    return Variables(np.array(letters), signs, odds.clip(-_SUREST, _SUREST), as_array(settings))


def capital_features(bitmaps: Sequence[np.ndarray], chars: Sequence[str]) -> np.ndarray:
    return np.hstack([width_spectra(bitmaps), np.eye(len(ascii_uppercase))[list(map(ascii_uppercase.index, chars))]])


def _setting(drafts: Sequence[Draft], at: int) -> tuple[float, ...]:
    draft = drafts[at]
    place, (left, top, right, bottom) = draft.place, draft.place.box
    around = [other for other in drafts[max(at - 3, 0) : at] if not other.place.floating][-1:] or [draft]
    around += [other for other in drafts[at + 1 : at + 4] if not other.place.floating][:1] or [draft]
    before, after = around
    gaps = (left - before.place.box.right) / place.size, (after.place.box.left - right) / place.size
    return (
        log(draft.as_letter[1] / draft.confidence),
        draft.confidence,
        draft.junk,
        draft.style == "blackboard",
        draft.symbol.kind == "digit",
        draft.is_script,
        log(place.size),
        *(min(max(length / place.size, -1), 3) for length in (place.baseline - bottom, bottom - top, right - left)),
        *(_WIDE if gap < -0.5 else min(gap, _WIDE) for gap in gaps),
        at + 1 < len(drafts) and drafts[at + 1].place.floating,
        before.symbol.kind in ("letter", "close"),
        after.symbol.kind in ("letter", "open"),
        *(other.symbol.kind == "digit" for other in around),
        after.is_script,
    )

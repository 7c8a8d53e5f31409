"""Drafts become the records that users get."""

import unicodedata
from collections.abc import Mapping, Sequence
from itertools import repeat

import numpy as np

from inftysvm.document import Alternative, Glyph
from inftysvm.document.page import many_glyphs
from inftysvm.drafts import Draft
from inftysvm.formula.links import Link
from inftysvm.symbols import Symbol
from inftysvm.symbols import styled as styled_text

_ODDS = 2.0
"""The doubts of the cascade and of the junk classifier overlap, so on real pages their product is too low."""


def glyphs_of(drafts: Sequence[Draft], links: Mapping[int, Link], styled: bool) -> list[Glyph]:
    """`links` are the places of those that are in formulas."""
    drafts, math, scripts = list(drafts), [False] * len(drafts), [draft.place.level for draft in drafts]
    for index, link in links.items():
        math[index], scripts[index] = not link.node.prose, link.script
        if math[index] and not drafts[index].is_hopeless and len(link.node.glyphs) == 1:
            drafts[index] = _overruled(drafts[index], link.node.symbol)
    chars = [draft.char for draft in drafts]
    return many_glyphs(
        len(drafts),
        box=[draft.box for draft in drafts],
        char=chars,
        style=[draft.style for draft in drafts],
        bold=[draft.is_bold for draft in drafts],
        text=[
            char if char.isascii() and index not in links else _text(drafts[index], links.get(index), styled)
            for index, char in enumerate(chars)
        ],
        script=scripts,
        math=math,
        confidence=_calibrated(np.array([draft.confidence for draft in drafts])).tolist(),
        base=[draft.base for draft in drafts],
        alternatives=[_with_guess(draft) if draft.is_hopeless else draft.alternatives for draft in drafts],
        duels=[draft.duels for draft in drafts],
        strokes=repeat(()),
        source=[draft.link.items[0] if draft.link else None for draft in drafts],
    )


def _text(draft: Draft, link: Link | None, styled: bool) -> str:
    symbol = draft.symbol
    if draft.is_hopeless:
        return draft.char
    if link and link.node.kind == "accent":
        return symbol.combining or symbol.char
    if "ligature" in symbol.traits:
        return unicodedata.normalize("NFKC", symbol.char)
    if link and not link.node.prose:
        return styled_text(symbol.char, draft.style, draft.is_bold) if styled else symbol.char
    return "*" if symbol.char == "∗" else symbol.char


def _calibrated(confidences: np.ndarray) -> np.ndarray:
    return (_ODDS * confidences / (1 + (_ODDS - 1) * confidences)).round(4)


def _with_guess(draft: Draft) -> tuple[Alternative, ...]:
    return Alternative(draft.symbol.char, draft.style, round(draft.confidence, 4)), *draft.alternatives


def _overruled(draft: Draft, symbol: Symbol) -> Draft:
    """Where the parser has preferred another reading, the first one becomes the best alternative."""
    if symbol.name == (draft.char, draft.style):
        return draft
    others, confidence = [other for other in draft.alternatives if other[:2] != symbol.name], draft.confidence
    if lost := sum(other.probability for other in draft.alternatives if other not in others):
        # Shape and layout disagree, which is worth a reviewer's look.
        others.append(Alternative(draft.char, draft.style, round(confidence / 2, 4)))
        others.sort(key=lambda other: -other.probability)
        confidence = lost + confidence / 2
    return draft._replace(symbol=symbol, finish="", confidence=confidence, alternatives=tuple(others))

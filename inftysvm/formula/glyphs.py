"""Drafts become the records that users get."""

import unicodedata

from inftysvm.document import Alternative, Glyph
from inftysvm.drafts import Draft
from inftysvm.formula.links import Link
from inftysvm.symbols import Symbol
from inftysvm.symbols import styled as styled_text

_ODDS = 2.0
"""The doubts of the cascade and of the junk classifier overlap, so on real pages their product is too low."""


def glyph_of(draft: Draft, link: Link | None, styled: bool) -> Glyph:
    """`link` is its place in a formula, if it has one."""
    math = link is not None and not link.node.prose
    if link and math and not draft.is_hopeless and len(link.node.glyphs) == 1:
        draft = _overruled(draft, link.node.symbol)
    symbol, alternatives = draft.symbol, draft.alternatives
    if draft.is_hopeless:
        alternatives = (Alternative(symbol.char, draft.style, round(draft.confidence, 4)), *alternatives)
        text = draft.char
    elif link and link.node.kind == "accent":
        text = symbol.combining or symbol.char
    elif "ligature" in symbol.traits:
        text = unicodedata.normalize("NFKC", symbol.char)
    elif math:
        text = styled_text(symbol.char, draft.style, draft.is_bold) if styled else symbol.char
    else:
        text = "*" if symbol.char == "∗" else symbol.char
    return Glyph(
        box=draft.box,
        char=draft.char,
        style=draft.style,
        bold=draft.is_bold,
        text=text,
        script=link.script if link else draft.place.level,
        math=math,
        confidence=round(_ODDS * draft.confidence / (1 + (_ODDS - 1) * draft.confidence), 4),
        base=draft.base,
        alternatives=alternatives,
        duels=draft.duels,
        source=draft.link.items[0] if draft.link else None,
    )


def _overruled(draft: Draft, symbol: Symbol) -> Draft:
    """Where the parser has preferred another reading, the first one becomes the best alternative."""
    if symbol[:2] == (draft.char, draft.style):
        return draft
    others, confidence = [other for other in draft.alternatives if other[:2] != symbol[:2]], draft.confidence
    if lost := sum(other.probability for other in draft.alternatives if other not in others):
        # Shape and layout disagree, which is worth a reviewer's look.
        others.append(Alternative(draft.char, draft.style, round(confidence / 2, 4)))
        others.sort(key=lambda other: -other.probability)
        confidence = lost + confidence / 2
    return draft._replace(symbol=symbol, finish="", confidence=confidence, alternatives=tuple(others))

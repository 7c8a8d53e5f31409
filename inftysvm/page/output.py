"""Drafts become the records that users get."""

import unicodedata

from inftysvm.document import UNKNOWN, Alternative, Glyph, Line, Word
from inftysvm.page.draft import Draft
from inftysvm.symbols import COMBINING
from inftysvm.symbols import styled as styled_text

_ODDS = 2.0
"""The doubts of the cascade and of the junk classifier overlap, so on real pages their product is too low."""
_HOPELESS = 0.01
"""Below this confidence a guess would mislead more than it helps."""


def line_of(drafts: list[Draft], styled: bool) -> Line:
    words: list[list[Glyph]] = []
    for draft in drafts:
        if draft.spaced or not words:
            words.append([])
        words[-1].append(_glyph(draft, styled))
    return Line(tuple(Word(tuple(word)) for word in words))


def _glyph(draft: Draft, styled: bool) -> Glyph:
    char, style, alternatives = draft.symbol.char, draft.finish or draft.symbol.style, draft.alternatives
    bold = draft.boldness > 0 and style != "blackboard"
    if draft.confidence < _HOPELESS:
        alternatives = (Alternative(char, style, round(draft.confidence, 4)), *alternatives)
        char = text = UNKNOWN
    elif draft.accent:
        text = COMBINING.get(char, char)
    elif "ﬀ" <= char <= "ﬄ":
        text = unicodedata.normalize("NFKC", char)
    elif draft.math and styled:
        text = styled_text(char, style, bold)
    else:
        text = "*" if char == "∗" and not draft.math else char
    return Glyph(
        box=draft.box,
        char=char,
        style=style,
        bold=bold,
        text=text,
        script=draft.script,
        math=draft.math,
        confidence=round(_ODDS * draft.confidence / (1 + (_ODDS - 1) * draft.confidence), 4),
        base=draft.base,
        alternatives=alternatives,
        duels=draft.duels,
        source=draft.link.items[0] if draft.link else None,
    )

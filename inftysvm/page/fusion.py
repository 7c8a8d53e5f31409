"""Weighs the engine's reading against the ink.

Mostly the engine is one more witness, whose known confusions go into the cascade. Its reading stands outright only in
words of prose that it is sure of, where letters touch or break, and in letters that we don't know.
"""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.classify.trigrams import wordiness
from inftysvm.document import Box
from inftysvm.page.alignment import Link, Token, plain
from inftysvm.page.draft import Draft
from inftysvm.page.shapes import Shapes, is_latin
from inftysvm.symbols import Symbol, find_symbol, new_symbol, symbol_for_label

_WITNESS = 0.45
"""The share of its log-likelihood that a label gets outside prose: the engine and we misread the same ink."""
_PROSE_VOTE = 6.0
_SURE = 0.75


def _letters(token: Token) -> str:
    return "".join(char for char in token.text if char.isalpha())


def is_sure_prose(token: Token, trigrams: np.ndarray | None) -> bool:
    core = token.text.strip(".,;:!?()[]“”‘’\"'—")
    letters = _letters(token)
    if token.confidence < _SURE or len(letters) < 2 or not all(char.isalpha() or char in "-’'" for char in core):
        return False
    if not (letters[1:].islower() or letters.isupper() or "-" in core):
        return False
    return trigrams is None or wordiness(letters, trigrams) > 2 - 0.6 * len(letters) - 10 * max(
        0, token.confidence - 0.85
    )


def testimony(links: Sequence[Link], count: int) -> tuple[list[str], list[Link | None]]:
    """Each glyph's label, where the engine read it on its own, and its link."""
    labels = [""] * count
    own: list[Link | None] = [None] * count
    for link in links:
        for glyph in link.glyphs:
            own[glyph] = link
        if len(link.glyphs) == 1:
            labels[link.glyphs[0]] = link.text
    return labels, own


def engine_evidence(
    labels: list[str], links: list[Link | None], level: np.ndarray, parts: Recognizer, shapes: Shapes
) -> np.ndarray:
    evidence = parts.engine.evidence(labels, parts.shapes)
    confidence = np.array([link.token.confidence if link else 0 for link in links], np.float32)
    evidence *= (_WITNESS * (0.4 + 0.6 * confidence))[:, None]
    sure = {token: is_sure_prose(token, parts.trigrams) for token in {link.token for link in links if link}}
    spellings = np.array([plain(symbol.char) for symbol in shapes.symbols])
    voters: dict[str, list[int]] = {}
    for glyph, (label, link) in enumerate(zip(labels, links, strict=True)):
        if link and sure[link.token] and label.isalpha() and level[glyph]:
            voters.setdefault(label, []).append(glyph)
    for label, glyphs in voters.items():
        same = np.flatnonzero(shapes.latin & (spellings == "".join(map(plain, label))))
        lengths = np.array([len(_letters(link.token)) for glyph in glyphs if (link := links[glyph])])
        evidence[np.ix_(glyphs, same)] += (_PROSE_VOTE * np.minimum(1, lengths / 4))[:, None]
    return evidence


def with_standing_words(
    line: list[Draft], links: dict[int, list[Link]], trigrams: np.ndarray | None, foreign_page: bool
) -> list[Draft]:
    """The line with the engine's letters wherever its reading stands. `links` are a token's, by the token's id."""
    result: list[Draft] = []
    for key, group in groupby(line, lambda draft: id(draft.link.token) if draft.link else 0):
        drafts = list(group)
        own = links.get(key, [])
        whole = own and sum(len(link.glyphs) for link in own) == sum(not draft.accent for draft in drafts)
        if not whole or (
            all(draft.accent or (draft.link and draft.link.text == draft.symbol.char) for draft in drafts)
            and all(link.glyphs for link in own)
        ):
            result += drafts
        elif _is_foreign(own[0].token, drafts, foreign_page):
            result += _taken(own, drafts, everything=True)
        elif is_sure_prose(own[0].token, trigrams) and not _has_math(drafts):
            result += _taken(own, drafts, everything=False)
        else:
            result += drafts
    return result


def is_unknown_letter(char: str) -> bool:
    return char > "\x7f" and char.isalpha() and symbol_for_label(char) is None


def is_foreign_word(text: str) -> bool:
    """Greek prose has letters of ours, but more in a row than formulas do."""
    return not text.isascii() and (any(map(is_unknown_letter, text)) or sum("Α" <= char <= "ω" for char in text) >= 4)


def _is_foreign(token: Token, drafts: list[Draft], foreign_page: bool) -> bool:
    greek = foreign_page and any("Α" <= char <= "ω" for char in token.text) and len(_letters(token)) > 1
    if not (greek or is_foreign_word(token.text)) or token.confidence < 0.3:
        return False
    letters = len(_letters(token))
    clear = [draft for draft in drafts if _is_clear(draft)]
    if letters >= 4 or greek:
        return (
            not any(draft.script != "base" for draft in clear if draft.symbol.kind in ("letter", "digit"))
            or token.confidence > _SURE
        )
    # An engine set to Russian also reads the x of a formula as Cyrillic.
    formula = any(draft.symbol.style != "roman" or draft.script != "base" for draft in clear)
    return not formula and (foreign_page or letters > 1 or len(clear) < len(drafts))


def _is_clear(draft: Draft) -> bool:
    return draft.junk < 0.1 and draft.confidence > 0.9


def _has_math(drafts: list[Draft]) -> bool:
    """Whether the ink plainly shows what no word has: ∞ for `oo`, ℝ for `IR`, a subscript."""
    odd = sum(
        _is_clear(draft)
        and not draft.accent
        and draft.symbol.kind not in ("punctuation", "open", "close")
        and draft.symbol.char not in "−:"
        and (draft.script != "base" or not is_latin(draft.symbol))
        for draft in drafts
    )
    return odd > (len(drafts) >= 7)


def _taken(links: list[Link], drafts: list[Draft], everything: bool) -> list[Draft]:
    """The drafts, with the engine's characters for those that it grouped otherwise, or that are no clear letters."""
    with_accents: dict[int, list[Draft]] = {}
    for draft in drafts:
        with_accents.setdefault(next(reversed(with_accents), -1) if draft.accent else draft.index, []).append(draft)
    style = "italic" if 2 * sum(draft.symbol.style == "italic" for draft in drafts) > len(drafts) else "roman"
    result: list[Draft] = []
    for link in links:
        ours = [draft for glyph in link.glyphs for draft in with_accents[glyph]]
        if ours and not (everything and link.text != ours[0].symbol.char) and _ours_stand(ours, link):
            result += ours
        elif link.text:
            result += _spelt_out(link, ours or result[-1:] or drafts[:1], style, fresh=not ours)
    return result


def _ours_stand(ours: list[Draft], link: Link) -> bool:
    first = ours[0]
    if plain(first.symbol.char) == "".join(map(plain, link.text)) and len(link.glyphs) == 1:
        return (link.text.isascii() and len(ours) == 1) or not link.text.isalpha()
    if not link.text.isalpha():
        # The engine often drops or invents a stop; a scrap of a letter is neither.
        return (first.symbol.kind == "punctuation" and first.confidence > 0.5) or all(map(_is_clear, ours))
    return len(link.glyphs) == len(link.text) == 1 and first.junk < 0.5 and is_latin(first.symbol)


def _spelt_out(link: Link, ours: list[Draft], style: str, fresh: bool) -> list[Draft]:
    """The engine's characters, side by side in the box of our glyphs."""
    left, top, right, bottom = Box.around(draft.box for draft in ours)
    text = unicodedata.normalize("NFC", link.text)
    edges = np.linspace(left, right, len(text) + 1).round().astype(int).tolist()
    return [
        replace(
            ours[0],
            box=Box(min(edges[place], right - 1), top, max(edges[place + 1], min(edges[place] + 1, right)), bottom),
            symbol=_own_symbol(char, style),
            script="base",
            confidence=link.token.confidence,
            junk=0.0,
            base=char,
            alternatives=(),
            duels=(),
            accent=False,
            spaced=ours[0].spaced and not place and not fresh,
            link=link,
        )
        for place, char in enumerate(text)
    ]


def _own_symbol(char: str, style: str) -> Symbol:
    symbol = find_symbol(char, style)
    return (
        symbol
        if symbol and (not char.isalpha() or is_latin(symbol))
        else new_symbol(char, style)._replace(kind="foreign")
    )

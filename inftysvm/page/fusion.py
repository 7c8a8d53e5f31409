"""Weighs the engine's reading against the ink.

Mostly the engine is one more witness, whose known confusions go into the cascade. Its reading stands outright only in
words of prose that it is sure of, where letters touch or break, and in letters that we don't know.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.classify.trigrams import wordiness
from inftysvm.document import Box, TextItem
from inftysvm.page.alignment import Link, Token, plain
from inftysvm.page.draft import Draft
from inftysvm.page.shapes import Shapes, is_latin
from inftysvm.symbols import Symbol, find_symbol, new_symbol, symbol_for_label

_WITNESS = 0.45
"""The share of its log-likelihood that a label gets outside prose: the engine and we misread the same ink."""
_PROSE_VOTE = 6.0
_SURE, _CREDIBLE = 0.75, 0.5
_PLAIN_KINDS = ("punctuation", "open", "close", "foreign")
_PLAIN_SIGNS = "−:/%&@$§"


def _letters(token: Token) -> str:
    return "".join(char for char in token.text if char.isalpha())


def is_sure_prose(token: Token, trigrams: np.ndarray | None) -> bool:
    core = token.text.strip(".,;:!?()[]“”‘’\"'—")
    letters = _letters(token)
    if token.confidence < _SURE or len(letters) < 2 or not all(char.isalpha() or char in "-’'" for char in core):
        return False
    if not (letters[1:].islower() or "-" in core):
        return letters.isupper() and (len(letters) > 3 or (trigrams is not None and wordiness(letters, trigrams) > 1))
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
        spelt = "".join(map(plain, label))
        # Engines read small capitals in either case.
        votes = shapes.latin * ((spellings == spelt) + 0.7 * shapes.caseless * (spellings == spelt.swapcase()))
        same = np.flatnonzero(votes)
        lengths = np.array([len(_letters(link.token)) for glyph in glyphs if (link := links[glyph])])
        evidence[np.array(glyphs)[:, None], same] += _PROSE_VOTE * np.minimum(1, lengths / 4)[:, None] * votes[same]
    return evidence


def record_bases(drafts: list[Draft], links: Sequence[Link]) -> None:
    """Set each `base` to the engine's reading. A character with no ink of its own goes with its neighbour's."""
    for draft in drafts:
        draft.base = ""
    for _, group in groupby(links, lambda link: id(link.token)):
        word = list(group)
        bearers = [link.glyphs[0] for link in word if link.glyphs][:1]
        for link in word if bearers else ():
            bearers = link.glyphs or bearers
            drafts[bearers[0]].base += link.text


def unplaced(items: Sequence[TextItem], links: Sequence[Link], lines: list[list[Draft]]) -> tuple[TextItem, ...]:
    """The items where we found no text; of a line that we found in part, the missing words."""
    found = {id(draft.link.token) for line in lines for draft in line if draft.link}
    placed = {item for link in links if id(link.token) in found for item in link.items}
    words = {
        id(link.token): items[link.items[0]]._replace(text=link.token.text)
        for link in links
        if id(link.token) not in found and link.items[0] in placed
    }
    return (*(item for index, item in enumerate(items) if index not in placed and item.text.strip()), *words.values())


def with_standing_words(
    lines: list[list[Draft]], links: Sequence[Link], trigrams: np.ndarray | None
) -> list[list[Draft]]:
    """The lines with the engine's characters wherever its reading stands."""
    by_token = defaultdict(list)
    for link in links:
        by_token[id(link.token)].append(link)
    foreign_page = sum(is_foreign_word(own[0].token.text) for own in by_token.values()) > 0.2 * len(by_token)
    return [
        [
            draft
            for key, drafts in groupby(line, lambda draft: id(draft.link.token) if draft.link else 0)
            for draft in _settled(list(drafts), by_token[key], trigrams, foreign_page)
        ]
        for line in lines
    ]


def _settled(drafts: list[Draft], links: list[Link], trigrams: np.ndarray | None, foreign_page: bool) -> list[Draft]:
    """One of the engine's words."""
    if not links or sum(len(link.glyphs) for link in links) != sum(not draft.accent for draft in drafts):
        return drafts
    token = links[0].token
    if len(links) == len(drafts) and token.text == "".join(draft.symbol.char for draft in drafts):
        return drafts
    if _is_foreign(token, drafts, foreign_page):
        return _taken(links, drafts, lambda ours, link: link.text == ours[0].symbol.char and len(ours) == 1)
    if token.confidence < _CREDIBLE or _has_math(drafts, token):
        return drafts
    if is_sure_prose(token, trigrams):
        return _taken(links, drafts, _stands_in_prose)
    if all(map(_is_legible, drafts)) or 2 * sum(_agrees(link, drafts) for link in links) < len(links):
        return drafts
    # A code, a number or a name that the engine is not sure of: it still reads a blot better than we do.
    return _taken(links, drafts, lambda ours, link: all(map(_is_legible, ours)))


def _agrees(link: Link, drafts: list[Draft]) -> bool:
    return (
        any(draft.link is link and plain(draft.symbol.char) == plain(link.text) for draft in drafts)
        if link.text
        else False
    )


def is_unknown_letter(char: str) -> bool:
    return char > "\x7f" and char.isalpha() and symbol_for_label(char) is None


def is_foreign_word(text: str) -> bool:
    """Greek prose has letters of ours, but more in a row than formulas do."""
    return not text.isascii() and (any(map(is_unknown_letter, text)) or sum("Α" <= char <= "ω" for char in text) >= 4)


def _is_foreign(token: Token, drafts: list[Draft], foreign_page: bool) -> bool:
    if any(draft.symbol.kind == "foreign" for draft in drafts):
        return len(_letters(token)) > 1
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


def _is_legible(draft: Draft) -> bool:
    return draft.junk < 0.5 and draft.confidence > 0.5


def _has_math(drafts: list[Draft], token: Token) -> bool:
    """Whether the ink plainly shows what no word has: ∞ for `oo`, ℝ for `IR`, a subscript."""
    odd = [
        draft
        for draft in drafts
        if draft.junk < 0.2
        and not draft.accent
        and draft.symbol.kind not in _PLAIN_KINDS
        and draft.symbol.char not in _PLAIN_SIGNS
        and (draft.script != "base" or not (is_latin(draft.symbol) or draft.symbol.kind == "digit"))
    ]
    # In the middle of a long word that the engine is sure of, one odd letter is two that touch.
    if len(odd) == 1 and len(drafts) > 4 and odd[0].symbol.kind == "letter" and odd[0] not in (drafts[0], drafts[-1]):
        return token.confidence < _SURE
    return any(draft.confidence > 0.7 for draft in odd)


def _taken(links: list[Link], drafts: list[Draft], stands: Callable[[list[Draft], Link], bool]) -> list[Draft]:
    """The drafts, with the engine's characters in place of each link's glyphs unless `stands` says that ours do."""
    with_accents: dict[int, list[Draft]] = {}
    for draft in drafts:
        with_accents.setdefault(next(reversed(with_accents), -1) if draft.accent else draft.index, []).append(draft)
    styles = [draft.symbol.style for draft in drafts]
    style = next((style for style in ("italic", "fraktur") if 2 * styles.count(style) > len(styles)), "roman")
    result: list[Draft] = []
    scraps: list[Draft] = []
    for link in links:
        ours = [draft for glyph in link.glyphs for draft in with_accents[glyph]]
        if ours and stands(ours, link):
            ours[0].base = link.text
            result += ours
        elif link.text:
            result += _spelt_out(link, ours or result[-1:] or drafts[:1], style, fresh=not ours)
        else:
            scraps += ours
    for scrap in scraps:
        nearest = min(result, key=lambda draft: abs(draft.box.left - scrap.box.left))
        nearest.box = Box.around([nearest.box, scrap.box])
    result[0].spaced = drafts[0].spaced
    return result


def _stands_in_prose(ours: list[Draft], link: Link) -> bool:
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
            link=link._replace(items=link.items[min(place, len(link.items) - 1) :]),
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

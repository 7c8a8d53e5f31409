"""Where the engine's reading stands outright: in prose whose letters touch or break, and in letters that we lack."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from inftysvm.classify.trigrams import wordiness
from inftysvm.drafts import Draft, Link, Token
from inftysvm.fusion.alignment import plain
from inftysvm.fusion.rewriting import rewritten
from inftysvm.fusion.tokens import SURE, is_common_word, is_foreign_word, is_sure_prose, letters_of
from inftysvm.symbols import is_latin

_CREDIBLE = 0.5
_NUMBER_OR_INITIAL = re.compile(r"[(\[]?([0-9][0-9.]*|[A-Za-z])[)\]]?[.,:;]")
_PLAIN_KINDS = ("punctuation", "open", "close", "foreign")
_MATH_ONLY_STYLES = ("blackboard", "calligraphic")


def with_standing_words(
    lines: list[list[Draft]], links: Sequence[Link], trigrams: np.ndarray | None
) -> list[list[Draft]]:
    """The lines with the engine's characters wherever its reading stands."""
    by_token: defaultdict[Token | None, list[Link]] = defaultdict(list)
    for link in links:
        by_token[link.token].append(link)
    foreign_page = sum(is_foreign_word(own[0].token.text) for own in by_token.values()) > 0.2 * len(by_token)
    return [
        [
            draft
            for key, drafts in groupby(line, lambda draft: draft.link.token if draft.link else None)
            for draft in _settled(list(drafts), by_token[key], trigrams, foreign_page)
        ]
        for line in lines
    ]


def _settled(drafts: list[Draft], links: list[Link], trigrams: np.ndarray | None, foreign_page: bool) -> list[Draft]:
    """One of the engine's words."""
    if not links or sum(len(link.glyphs) for link in links) != sum(not draft.place.floating for draft in drafts):
        return drafts
    token = links[0].token
    drafts = [_confirmed(draft) for draft in drafts]
    if len(links) == len(drafts) and token.text == "".join([draft.symbol.char for draft in drafts]):
        spaced_out = len(drafts) > 3 and 2 * sum(draft.spaced for draft in drafts[1:]) >= len(drafts) - 1
        return _unspaced(drafts) if spaced_out and is_common_word(token, trigrams) else drafts
    if _is_foreign(token, drafts, foreign_page):
        return _unspaced(rewritten(links, drafts, _is_same))
    common = is_common_word(token, trigrams)
    if _has_math(drafts, token, common):
        return drafts
    if common or is_sure_prose(token, trigrams):
        return _as_prose(drafts, links, trigrams, common)
    return _as_code(drafts, links)


def _confirmed(draft: Draft) -> Draft:
    """A second opinion on a blot makes it more than a guess."""
    if draft.confidence < 0.5 and (link := draft.link) and link.text == draft.symbol.char and link.text.isalpha():
        return draft._replace(confidence=max(draft.confidence, link.token.confidence / 2))
    return draft


def _as_prose(drafts: list[Draft], links: list[Link], trigrams: np.ndarray | None, common: bool) -> list[Draft]:
    token = links[0].token
    lettered = [place for place, link in enumerate(links) if link.text[:1].isalpha()] or [0]
    within = links[lettered[0] : lettered[-1]]
    own = "".join(draft.symbol.char for draft in drafts if draft.symbol.kind == "letter")
    lead = -np.inf if trigrams is None else wordiness(own, trigrams) - wordiness(letters_of(token), trigrams)
    better_spelt = lead > (2 if common else -1)
    word = rewritten(
        links, drafts, lambda ours, link: _stands_in_prose(ours, link, link in within, common, better_spelt)
    )
    if not common:
        return word
    if len(lettered) > 2:
        word = [draft._replace(in_word=is_latin(draft.symbol) and not draft.is_script) for draft in word]
    lost_letter = not all(link.glyphs for link in within)
    return _unspaced(word) if token.confidence > 0.92 or lost_letter else word


def _as_code(drafts: list[Draft], links: list[Link]) -> list[Draft]:
    """A code, a number or a name: where we agree on the rest, the engine reads a blot better than we do."""
    token = links[0].token
    if token.confidence < _CREDIBLE or any(draft.is_script and draft.is_legible for draft in drafts):
        return drafts
    agreed = sum(plain(draft.symbol.char) == plain(draft.link.text) for draft in drafts if draft.link)
    numbered = token.confidence > 0.8 and _NUMBER_OR_INITIAL.fullmatch(token.text)
    if numbered or (2 * agreed >= len(links) and not all(draft.is_legible for draft in drafts)):
        return rewritten(links, drafts, _stands_in_code)
    return drafts


def _stands_in_code(ours: list[Draft], link: Link) -> bool:
    if not any(map(str.isalnum, link.text)) or any(draft.is_script for draft in ours):
        return True
    return all(draft.is_clear if len(link.text) > len(link.glyphs) else draft.is_legible for draft in ours)


def _is_same(ours: list[Draft], link: Link) -> bool:
    return len(ours) == 1 and link.text == ours[0].symbol.char


def _unspaced(word: list[Draft]) -> list[Draft]:
    """Old print spaces out the letters of a word to stress it, and a lost letter leaves a gap."""
    return [word[0], *(draft._replace(spaced=False) for draft in word[1:])]


def _is_foreign(token: Token, drafts: list[Draft], foreign_page: bool) -> bool:
    if any(draft.symbol.kind == "foreign" for draft in drafts):
        return len(letters_of(token)) > 1
    greek = foreign_page and any("Α" <= char <= "ω" for char in token.text) and len(letters_of(token)) > 1
    if not (greek or is_foreign_word(token.text)) or token.confidence < 0.3:
        return False
    letters = len(letters_of(token))
    clear = [draft for draft in drafts if draft.is_clear]
    if letters >= 4 or greek:
        return (
            not any(draft.is_script for draft in clear if draft.symbol.kind in ("letter", "digit"))
            or token.confidence > SURE
        )
    # An engine set to Russian also reads the x of a formula as Cyrillic.
    formula = any(draft.symbol.style != "roman" or draft.is_script for draft in clear)
    return not formula and (foreign_page or letters > 1 or len(clear) < len(drafts))


def _has_math(drafts: list[Draft], token: Token, common: bool) -> bool:
    """Whether the ink plainly shows what no word has: ∞ for `oo`, ℝ for `IR`, a subscript."""
    odd = [draft for draft in drafts if draft.junk < 0.2 and draft.confidence > 0.7 and _is_mathematical(draft)]
    scripts = (draft for draft in drafts if draft.is_script and draft.symbol.kind in ("letter", "digit"))
    if len(letters_of(token)) < 3 and any(draft.junk < 0.3 for draft in scripts):
        return True  # `In` for 𝐼ₙ
    if common and token.confidence > 0.92 and len(letters_of(token)) > 3:
        # Only a word that the engine has joined to a formula, as in `Rand` for "ℝ and".
        return any(draft.is_clear for draft in odd) and any(draft.spaced for draft in drafts[1:])
    if common:
        # Worn italics pass for Greek, and their scraps for signs; a real sign has space around it.
        return any(
            draft.is_clear
            and (
                (draft.symbol.style in _MATH_ONLY_STYLES and draft.symbol.char.isupper())
                or draft.symbol.style == "fraktur"
                or draft.symbol.kind != "letter"
                or draft.is_script
            )
            and (draft in (drafts[0], drafts[-1]) or draft.spaced)
            for draft in odd
        )
    # In the middle of a long word that the engine is sure of, one odd letter is two that touch.
    if len(odd) == 1 and len(drafts) > 4 and odd[0].symbol.kind == "letter" and odd[0] not in (drafts[0], drafts[-1]):
        return token.confidence < SURE
    return bool(odd)


def _is_mathematical(draft: Draft) -> bool:
    symbol = draft.symbol
    if draft.place.floating or symbol.kind in _PLAIN_KINDS or symbol.traits & {"textual", "speck"}:
        return False
    return draft.is_script or not (is_latin(symbol) or symbol.kind == "digit")


def _stands_in_prose(ours: list[Draft], link: Link, within: bool, common: bool, better_spelt: bool) -> bool:
    """`within` says that the link lies amid the word's letters, `better_spelt` that our word looks more like one."""
    first = ours[0]
    if len(link.glyphs) == 1 and plain(first.symbol.char) == "".join(map(plain, link.text)):
        if not link.text.isalpha():
            return True
        # An engine set to English drops the accents of foreign names, but not those of English words.
        accents_stand = all(mark.confidence > 0.95 and mark.symbol.char not in "˙¯" for mark in ours[1:])
        return link.text.isascii() and is_latin(first.symbol) and not first.is_script and accents_stand
    if not link.text.isalpha():
        # The engine often drops or invents a stop; a scrap of a letter is neither.
        if within and (common or "speck" in first.symbol.traits):
            return False
        # The dot of a colon or semicolon is easily lost.
        if link.text in (":", ";") and first.symbol.traits & {"stop", "dot"} and link.token.confidence > 0.9:
            return False
        stop = first.symbol.kind == "punctuation" or first.symbol.char == ":"
        return len(link.glyphs) <= max(1, len(link.text)) and (
            first.confidence > 0.5 if stop else all(draft.is_clear for draft in ours)
        )
    if len(link.glyphs) != 1 or len(link.text) != 1 or not link.text.isascii() or not is_latin(first.symbol):
        return False
    # The cascade has heard the engine's vote, and may still know better: above all the case of a small capital.
    if first.symbol.char.lower() == link.text.lower():
        return True
    return better_spelt and first.junk < 0.1 and first.confidence > 0.8 and link.token.confidence < 0.92

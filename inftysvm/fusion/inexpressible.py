"""Readings of ours that an engine has no way to express, so that its dissent says nothing against them."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from inftysvm.drafts import gaps_between
from inftysvm.fusion.alignment import plain
from inftysvm.fusion.disputes import Pair, Word
from inftysvm.fusion.tokens import SURE, is_lacking
from inftysvm.symbols import is_latin
from inftysvm.symbols.groups import GROUPS, group_of
from inftysvm.symbols.names import LATEX_NAMES

FORMULA_ACCENTS = "˜ˆ¯⃗"
SHORT = 4
"""In letters."""
_LIKELY = 0.75
_FEWEST_ACCENTS = 4
_QUOTES = frozenset("'\"‘’“”!")


def is_surely_ours(word: Word, at: int) -> bool:
    is_plain = _is_overlooked(word, at) or _has_no_room(word, at) or _is_accents_echo(word, at)
    is_plain = is_plain or _is_note_mark(word.pairs[at])
    return is_plain or _is_lone_symbol(word, at) or _is_spaced_sign(word, at) or _is_indexed(word)


def _is_note_mark(pair: Pair) -> bool:
    """Whether it is a clear raised digit or star, of which an engine makes a quote."""
    is_raised = all(draft.is_clear and draft.place.level == "super" for draft in pair.drafts)
    return is_raised and (pair.ours.isdigit() or pair.ours == "*") and pair.link.text in _QUOTES


def _is_accents_echo(word: Word, at: int) -> bool:
    """Whether the engine, for want of the language, gives two letters or a digit for our ö: "Léosung", "L6we"."""
    pair = word.pairs[at]
    if pair.drafts:
        return pair.link.text.isdigit() and _wears_accent(pair) and pair.drafts[-1].is_clear and len(word.pairs) > 2
    beside = word.pairs[max(at - 1, 0) : at + 2]
    return pair.link.text.isalpha() and any(_wears_accent(own) and own.drafts[0].is_clear for own in beside)


def _has_no_room(word: Word, at: int) -> bool:
    """Whether the engine has one digit more between clear, close ones. In doubt, it gives both its guesses."""
    link, ours = word.pairs[at].link, word.pairs[at].ours
    if not (link.text.isdigit() and len(link.text) == len(ours) + 1 and ours in link.text):
        return False
    near = [draft for pair in word.pairs[max(at - 1, 0) : at + 2] for draft in pair.drafts]
    is_clear = all(draft.is_clear and draft.width < 1.4 for draft in near)
    return is_clear and 0 < at < len(word.pairs) - 1 and max(gaps_between(near), default=1) < 0.5


def _is_spaced_sign(word: Word, at: int) -> bool:
    """Whether it is an operator that stands apart within the engine's word: 𝐴 ∩ 𝐵 is no "ANB", nor 𝑔 ∘ 𝑓 "gof"."""
    drafts = word.pairs[at].drafts
    if len(drafts) != 1 or not drafts[0].is_legible or drafts[0].symbol.kind not in ("binary", "relation"):
        return False
    place = word.drafts.index(drafts[0])
    is_apart = all(draft.spaced for draft in word.drafts[place : place + 2])
    return is_apart and any(draft.symbol.style == "italic" and draft.is_clear for draft in word.drafts)


def _is_lone_symbol(word: Word, at: int) -> bool:
    """Whether it is a clear δ, ℝ or ∞ that touches no letter or digit. An engine would have to call it 6, R or oo."""
    link, drafts = word.pairs[at].link, word.pairs[at].drafts
    if len(drafts) != 1 or not drafts[0].is_clear or any(map(is_lacking, link.text)):
        return False
    place = word.drafts.index(drafts[0])
    touching = [draft for draft in word.drafts[place + 1 : place + 2] if not draft.spaced]
    touching += word.drafts[place - 1 : place] if not drafts[0].spaced else []
    return GROUPS[group_of(drafts[0].symbol)] in ("greek", "styled", "other") and not any(
        d.char.isalnum() for d in touching
    )


def _is_indexed(word: Word) -> bool:
    """Whether it is short, and clearly a variable with a script. An engine is quite sure that 𝐵₀ is "Bo"."""
    letters = [draft for draft in word.drafts if draft.symbol.kind in ("letter", "digit")]
    return len(letters) <= SHORT and any(
        base.is_clear and script.is_clear and script.is_script and not base.is_script and not script.spaced
        for base, script in pairwise(letters)
        if base.symbol.kind == "letter" and not (is_latin(base.symbol) and base.symbol.style == "roman")
    )


def _is_overlooked(word: Word, at: int) -> bool:
    """Whether it is one of several clear letters that the engine passed over, or a hyphen that it calls a stop."""
    link, drafts, ours = word.pairs[at].link, word.pairs[at].drafts, word.pairs[at].ours
    if link.text:
        return link.text in ".," and ours == "-" and at > 0 and drafts[0].is_legible and not drafts[0].is_script
    if link.token.confidence < SURE and any(d.place.floating and d.is_clear for d in drafts):
        return True  # An engine that is itself in doubt has no say against a letter with its accent.
    start = 0
    for unread, run in groupby(word.pairs, lambda pair: not pair.link.text):
        pairs = list(run)
        if unread and start <= at < start + len(pairs):
            return sum(pair.ours.isalnum() and pair.drafts[0].is_clear for pair in pairs) >= SHORT
        start += len(pairs)
    return False


def is_short_formula(word: Word, at: int) -> bool:
    """Whether the word, or its part before a hyphen, is a few letters with a γ, an ℍ or an x̄ among them."""
    end = next((place for place, pair in enumerate(word.pairs) if pair.ours == "-"), len(word.pairs))
    drafts = [draft for pair in word.pairs[:end] for draft in pair.drafts]
    letters = [draft for draft in drafts if draft.symbol.kind in ("letter", "digit")]
    if at >= end or len(letters) >= SHORT or any(is_lacking(char) for char in word.pairs[at].link.token.text):
        return False
    marked = any(
        mark.place.floating and mark.char in FORMULA_ACCENTS and base.style != "roman"
        for base, mark in pairwise(drafts)
    )
    styled = any(GROUPS[group_of(draft.symbol)] in ("greek", "styled") for draft in letters)
    return (marked or styled) and all(draft.confidence > _LIKELY for draft in letters)


def is_clear_name(word: Word) -> bool:
    """Whether we clearly read a function's name, for which an engine would sooner find a word: "act" for det."""
    return "".join(pair.ours for pair in word.pairs) in LATEX_NAMES and all(draft.is_clear for draft in word.drafts)


def has_accents(words: Sequence[Word]) -> bool:
    """Whether it is a page in a language with accents. That of an í may be just a blotted dot."""
    pairs = [pair for word in words for pair in word.pairs if not pair.ours.isascii()]
    clear = sum(
        _wears_accent(pair) and plain(pair.ours) != "i" and all(d.is_clear for d in pair.drafts) for pair in pairs
    )
    return clear >= max(_FEWEST_ACCENTS, 0.01 * len(words))


def is_accented(pair: Pair) -> bool:
    """Whether we see an accent on a letter that the engine, for want of the language, gives bare or as é."""
    is_same_letter = len(pair.link.text) == 1 and plain(pair.link.text) == plain(pair.ours)
    is_bare = pair.link.text.isascii() or pair.link.text == "é"
    return _wears_accent(pair) and is_same_letter and is_bare and all(d.confidence > _LIKELY for d in pair.drafts)


def _wears_accent(pair: Pair) -> bool:
    return len(pair.ours) == 1 and "À" <= pair.ours <= "ÿ" and pair.ours != plain(pair.ours)

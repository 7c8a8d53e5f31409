"""When one of the engine's words is one word, though we have found spaces in it."""

import re

import numpy as np

from inftysvm.drafts import Draft, gaps_between
from inftysvm.fusion.disputes import Word
from inftysvm.fusion.lexicon import STOPS, is_word
from inftysvm.fusion.tokens import SURE, is_lacking, is_sure_prose

_FAIRLY_SURE = 0.85
_COLUMN = 1.1
"""In x-heights."""
_ADDRESS = re.compile(r"\w@\w+\.|https?:/|www\.|doi\.org")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+[.,]?")


def is_spaced_out(word: Word, trigrams: np.ndarray) -> bool:
    """Old print spaces out the letters of a word to stress it, and a typewriter the stops of an address."""
    gaps = sum([draft.spaced for draft in word.drafts[1:]])
    if not gaps or not word.pairs:
        return False
    token = word.pairs[0].link.token
    spread = gaps > 1 and 2 * gaps >= len(word.drafts) - 1 and all(pair.agreed for pair in word.pairs)
    is_whole = bool((token.confidence > SURE and _ADDRESS.search(token.text)) or _THOUSANDS.fullmatch(token.text))
    is_whole |= token.confidence > SURE and _is_torn(word)
    is_whole |= any(is_lost_dash(word, at) for at in word.disputed)
    return (spread and is_sure_prose(token, trigrams)) or is_whole or is_beyond_us(word) or _is_typed_whole(word)


def _is_typed_whole(word: Word) -> bool:
    """Whether much of it is in monospace, and no gap is as wide as a column."""
    typed = sum(draft.finish == "monospace" and not draft.is_stated for draft in word.drafts)
    return 2 * typed > len(word.drafts) and max(gaps_between(word.drafts)) < _COLUMN


def _is_torn(word: Word) -> bool:
    """Whether we both read a word of English in one style, and our spaces would leave a part that is none."""
    letters = [draft for draft in word.drafts if draft.symbol.kind == "letter"]
    if word.disputed or len({(draft.symbol.style, draft.is_bold, draft.is_script) for draft in letters}) != 1:
        return False
    parts = "".join([" " * draft.spaced + draft.char for draft in word.drafts]).lower().strip(STOPS + " ").split()
    return is_word("".join(parts)) and not all(part == "a" or (len(part) > 1 and is_word(part)) for part in parts)


def unspaced(word: list[Draft]) -> list[Draft]:
    return [word[0], *(draft._replace(spaced=False) for draft in word[1:])]


def is_lost_dash(word: Word, at: int) -> bool:
    """Whether a sure word has one between letters or digits that we agree on. A faint one fades, or joins a serif."""
    link, ours = word.pairs[at].link, word.pairs[at].ours
    if link.text != ours + "-" or link.token.confidence < _FAIRLY_SURE or not (ours or at):
        return False
    sides = [ours or word.pairs[at - 1].ours, *(pair.ours for pair in word.pairs[at + 1 : at + 2])]
    return len(sides) == 2 and all(map(str.isalnum, sides)) and len(word.disputed) == 1


def is_beyond_us(word: Word) -> bool:
    """Whether it is a word in a script that we can't read, and so can't judge."""
    token = word.pairs[0].link.token
    if token.text.isascii() or token.confidence < 0.3:
        return False
    greek = sum("Ά" <= char <= "ώ" for char in token.text)
    return (
        sum(map(is_lacking, token.text)) >= 3
        or greek >= 4
        or any(is_lacking(char) and char >= "\u0590" for char in token.text)
    )

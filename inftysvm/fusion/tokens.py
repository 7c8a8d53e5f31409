"""What an engine's word is, judged by its text and confidence alone."""

import re
from functools import lru_cache
from typing import ClassVar

import numpy as np

from inftysvm.classify.trigrams import wordiness
from inftysvm.drafts import Token
from inftysvm.fusion.lexicon import SHORT_WORDS, STOPS, is_english
from inftysvm.symbols import symbol_for_label

SURE = 0.7
_MOST_SPELLINGS = 8000
_LIKELY, _LIKELY_UNIT = 3, 6
"""Which of a spelling's features holds the trigrams' log-odds, and in what unit."""
_NUMBER = re.compile(r"[$£€§]?\d+(?:[.,:/–-]\d+)*(?:%|st|nd|rd|th)?")
_YEAR = re.compile(r"(?:1\d|20)\d\d")
_NUMERAL = re.compile(r"[ivx]+|[IVX]+")


def letters_of(token: Token) -> str:
    return token.text if token.text.isalpha() else "".join(filter(str.isalpha, token.text))


def is_sure_prose(token: Token, trigrams: np.ndarray | None) -> bool:
    core, letters = token.text.strip(".,;:!?()[]“”‘’\"'—"), letters_of(token)
    if len(letters) < 2 or not _without_joiners(core).isalpha():
        return False
    if len(letters) > 5 and token.confidence >= SURE and letters[1:].islower():
        return True
    likely = 2.0 if trigrams is None else _LIKELY_UNIT * Spellings.by(trigrams)[token.text][_LIKELY]
    # The better a word is spelt, the less confidence it needs.
    if token.confidence < SURE - 0.05 * min(max(likely - 3, 0), 8):
        return False
    if not (letters[1:].islower() or "-" in core):
        return letters.isupper() and (len(letters) > 3 or (len(letters) == 3 and likely > 1))
    # The trigrams know few languages, so they judge only what is short enough to be a product of variables.
    return (
        len(letters) > 5
        or (len(letters) > 2 and not letters.isascii())
        or likely > 2 - 0.6 * len(letters) - 10 * max(0, token.confidence - 0.85)
    )


def _without_joiners(word: str) -> str:
    return word.replace("-", "").replace("’", "").replace("'", "")


@lru_cache(maxsize=4096)
def is_lacking(char: str) -> bool:
    """Whether it is a letter that we can't read."""
    return char.isalpha() and not char.isascii() and symbol_for_label(char) is None


class Spellings(dict[str, tuple[float, ...]]):
    """For any text, the features that tell how much it looks like a word or a number of prose."""

    _latest: ClassVar["Spellings | None"] = None

    def __init__(self, trigrams: np.ndarray) -> None:
        self._trigrams = trigrams

    @classmethod
    def by(cls, trigrams: np.ndarray) -> "Spellings":
        """Most words of a page were on the pages before it, so their features are kept for a while."""
        latest = cls._latest
        if latest is None or latest._trigrams is not trigrams or len(latest) > _MOST_SPELLINGS:
            latest = cls._latest = cls(trigrams)
        return latest

    def __missing__(self, text: str) -> tuple[float, ...]:
        core, letters = text.strip(STOPS), "".join(filter(str.isalpha, text))
        lacking = not letters.isascii() and any(map(is_lacking, letters))
        likely = wordiness(letters, self._trigrams) if len(letters) > 1 and not lacking else 0
        self[text] = features = (
            min(len(letters), 8) / 4,
            len(letters) == 1,
            len(letters) == 2,
            min(max(likely, -12), 12) / _LIKELY_UNIT,
            max(likely / (len(letters) + 1), -3),
            len(letters) > 1 and letters[1:].islower(),
            letters[:1].isupper(),
            len(letters) > 1 and letters.isupper(),
            core.lower() in SHORT_WORDS and len(core) > 1,
            _without_joiners(core).isalpha(),
            bool(_NUMBER.fullmatch(core)),
            bool(_YEAR.search(core)),
            bool(_NUMERAL.fullmatch(core)),
            min(sum(map(str.isdigit, core)), 4) / 4,
            lacking,
            len(core) > 2 and is_english(core.lower()) and min(len(core), 6) / 4,
        )
        return features

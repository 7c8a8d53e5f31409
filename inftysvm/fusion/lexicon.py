"""The words that are known to exist: those of English, and those on which the engine and we agree."""

import re
from collections.abc import Iterable
from functools import cache
from zlib import crc32

from inftysvm.judges import table

SHORT_WORDS = frozenset(
    "a A I am an as at be by cf do eg go he ie if in is it me my no of on or so to up us we "
    "à au ce de du en et il la le ne ou où se si un da er es im ob um zu".split()
)
STOPS = ".,;:!?()[]“”„‘’\"'—*"
ENGLISH = 0.7
"""The least share of English words on a page in that language."""
_SUFFIX = re.compile("'s$|-$")


def word_code(word: str) -> int:
    return crc32(word.encode())


@cache
def _english() -> frozenset[int]:
    return frozenset(table("english-words")["codes"].tolist())


def is_english(word: str) -> bool:
    """`word` is in small letters."""
    return word_code(word) in _english()


def is_word(word: str) -> bool:
    """The English list also has every letter, and many abbreviations of two."""
    return is_english(word) if len(word) > 2 else word in SHORT_WORDS


def core_of(text: str) -> str:
    """The word in small letters, without the stops around it; nothing if no word is written so."""
    core = _SUFFIX.sub("", text.strip(STOPS))
    cased = core.islower() or core.isupper() or core.istitle() or core[1:].islower()
    return core.lower() if cased and core.replace("-", "").isalpha() else ""


class Lexicon:
    def __init__(self, agreed: Iterable[str]) -> None:
        """`agreed` are the words of a page that are not in dispute."""
        self.agreed = set(map(core_of, set(agreed))) - {""}
        self._own = {core for core in self.agreed if len(core) > 2}
        self.english = (sum(map(is_english, self._own)) + 3) / (len(self._own) + 4)
        """The share of those that are."""

    def knows(self, text: str) -> int:
        """How many letters it has, if it is a known word or a compound of such; else 0."""
        core = core_of(text)
        return len(core) * all(part in self._own or is_word(part) for part in core.split("-"))

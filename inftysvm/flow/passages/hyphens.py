"""Whether the hyphen at a line's end is the word's own, as in "well-known", or the printer's."""

import re
from collections import Counter

from inftysvm.fusion.lexicon import is_english

_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_MOST_WORDS = 50_000
_ENGLISH = frozenset("the of and to is that with for we it be are this by".split())
_OPEN_PREFIXES = frozenset("self well half quasi ill so one two three".split())
_CLOSED_PREFIXES = frozenset(
    "anti auto bio con counter dis for fore geo homo hyper inter macro meta micro mid mis mono multi non out over para "
    "per poly post pre pro semi sub super trans tri ultra under".split()
)
_ENDINGS = frozenset("able ability age ally ant ate ion ions ism less like ling ness ring sing ting ward wise".split())


class Vocabulary:
    """The words of a document so far. Its own spelling is the best evidence, and after that a list of English words."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()

    def learn(self, text: str) -> None:
        self._counts.update(_WORD.findall(text.lower()))
        if len(self._counts) > _MOST_WORDS:
            self._counts = Counter(dict(self._counts.most_common(_MOST_WORDS // 2)))

    def keeps_hyphen(self, before: str, after: str) -> bool:
        """`before` is the text up to the hyphen, and `after` that of the next line."""
        start, end = _WORD.match(before[:-40:-1]), _WORD.match(after)
        if not start or not end:
            return True
        whole_head, whole_tail = start[0][::-1], end[0]
        head, tail = whole_head.rpartition("-")[2], whole_tail.partition("-")[0]
        is_code = after[len(whole_tail) :][:1].isdigit() and tail.isupper()  # As a grant's number.
        if len(head) < 2 or is_code or (tail[0].isupper() != head.isupper()):
            return True
        head, tail = head.lower(), tail.lower()
        joined, apart = self._counts[head + tail], self._counts[f"{head}-{tail}"]
        if joined != apart:
            return apart > joined
        if sum(self._counts[word] for word in _ENGLISH) < 0.06 * self._counts.total() or is_english(head + tail):
            return False
        if head in _CLOSED_PREFIXES or tail in _ENDINGS:
            return False
        shortest = 2 if "-" in whole_head + whole_tail else 3
        return head in _OPEN_PREFIXES or (
            min(len(head), len(tail)) >= shortest and is_english(head) and is_english(tail)
        )

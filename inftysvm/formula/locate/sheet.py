"""A region as the search for formulas sees it."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from inftysvm.document import Box
from inftysvm.drafts import Draft
from inftysvm.formula.locate.classes import PROSE, classes_of, with_arguments

_WORD = re.compile(f"{PROSE}{{2,}}")


class SheetLine(NamedTuple):
    drafts: Sequence[Draft]
    indices: range
    """Of its glyphs in `Page.glyphs`."""
    word_spans: list[range]
    """Positions in the line."""
    classes: str
    box: Box
    """In level working pixels."""
    words: list[int]
    """The lengths of its words of prose."""

    @classmethod
    def of(cls, marked: Iterable[tuple[Draft, bool]], start: int) -> "SheetLine":
        drafts, math = zip(*marked, strict=True)
        edges = [at for at, draft in enumerate(drafts) if draft.spaced or not at] + [len(drafts)]
        classes = with_arguments("".join([classes_of(drafts[a:b], math[a:b]) for a, b in pairwise(edges)]), drafts)
        words = [len(word) for word in _WORD.findall(" ".join([classes[a:b] for a, b in pairwise(edges)]))]
        spans, box = [range(a, b) for a, b in pairwise(edges)], Box.around([draft.place.box for draft in drafts])
        return cls(drafts, range(start, start + len(drafts)), spans, classes, box, words)

    @property
    def chars(self) -> str:
        """One for each glyph."""
        return "".join([draft.char[0] for draft in self.drafts])

    @property
    def is_prose(self) -> bool:
        count, letters = len(self.words), sum(self.words)
        share = letters / len(self.classes)
        return (share > 0.7 and letters > 3) or (share > 0.4 and count > 2) or count > 5

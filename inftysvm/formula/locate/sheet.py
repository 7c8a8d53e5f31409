"""A line as the search for formulas sees it."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from inftysvm.document import Box
from inftysvm.drafts import Draft
from inftysvm.formula.parse.candidates import symbol_of
from inftysvm.symbols.names import PART, are_names

MATH, LETTER, SIGN = "m", "p", "n"
"""Mathematics, a letter of prose, and any other glyph of prose."""

_WORD = re.compile(f"{LETTER}{{2,}}")
_LIST_LABEL = re.compile(rf"\d{{1,3}}[a-z]?[.)]|\(\d{{1,3}}\.\)|\(?{PART}\)|[A-H]\.|•")
MARKS = "•∘◦∗⋆⋄⋅□■⊳▶✓−–"
"""Those that may be bullets."""
FARTHEST = 2.0
"""In x-heights, from a label to its item."""
_CLOSE_LABEL = re.compile(rf"\(?(?:{PART}|[A-H]|[IVX]{{1,4}}|[A-Z]?\d{{1,2}}|\d+\.\d+)[.)]|[{MARKS}]")
"""These may also be part of a formula, or its number."""


class SheetLine(NamedTuple):
    drafts: Sequence[Draft]
    indices: range
    """Of its glyphs in `Page.glyphs`."""
    word_spans: list[range]
    """Positions in the line."""
    classes: str
    chars: str
    """Like `classes`, one for each glyph."""
    box: Box
    """In level working pixels."""
    words: list[int]
    """The lengths of its words of prose."""

    @classmethod
    def of(cls, marked: Iterable[tuple[Draft, bool]], start: int) -> "SheetLine":
        drafts, math = zip(*marked, strict=True)
        edges = [at for at, draft in enumerate(drafts) if draft.spaced or not at] + [len(drafts)]
        chars = "".join([draft.char[0] for draft in drafts])
        classes = "".join(
            [MATH if own else LETTER if c.isalpha() else SIGN for c, own in zip(chars, math, strict=True)]
        )
        words = [len(word) for word in _WORD.findall(" ".join([classes[a:b] for a, b in pairwise(edges)]))]
        spans, box = [range(a, b) for a, b in pairwise(edges)], Box.around([draft.place.box for draft in drafts])
        return cls(drafts, range(start, start + len(drafts)), spans, classes, chars, box, words)

    @property
    def is_prose(self) -> bool:
        count, letters = len(self.words), sum(self.words)
        share = letters / len(self.classes)
        return (share > 0.7 and letters > 3) or (share > 0.4 and count > 2) or count > 5

    @property
    def is_item(self) -> bool:
        if len(self.word_spans) < 2:
            return False
        first = self.chars[: (end := len(self.word_spans[0]))]
        if _LIST_LABEL.fullmatch(first):
            return True
        is_label = self.classes[0] != MATH and bool(_CLOSE_LABEL.fullmatch(first))
        return is_label and self.gap_before(end) < FARTHEST * self.drafts[0].place.size

    def takes_operands(self, position: int) -> bool:
        return symbol_of(self.chars[position]).kind in ("relation", "binary")

    def gap_before(self, position: int) -> int:
        """In pixels, from all that is before it."""
        lefts = (draft.place.box.left for draft in self.drafts[position:])
        return min(lefts) - max(draft.place.box.right for draft in self.drafts[:position])

    def is_inside(self, other: "SheetLine", closely: bool = False) -> bool:
        """Whether it lies over or under another, as a script or a numerator does and an equation number doesn't."""
        gap = max(self.box.top - other.box.bottom, other.box.top - self.box.bottom)
        return (
            gap < (0 if closely else self.box.height / 2)
            and other.box.left < self.box.left
            and self.box.right < other.box.right + self.box.width
            and len(other.indices) > len(self.indices)
        )

    def words_in(self, span: range) -> list[int]:
        """The glyphs of the words of prose within these positions."""
        words = [range(*word.span()) for word in _WORD.finditer(self.classes, span.start, span.stop)]
        words += [word for word in self.word_spans if word.start in span and self._is_long_word(word)]
        return [self.indices[position] for word in words for position in word]

    def _is_long_word(self, word: range) -> bool:
        text, drafts = self.chars[word.start : word.stop], self.drafts[word.start : word.stop]
        upright = all(draft.symbol.style == "roman" and not draft.is_script for draft in drafts)
        return len(text) > 4 and text.isascii() and text.isalpha() and upright and not are_names(text)

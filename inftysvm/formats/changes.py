"""Which part of an engine's file each refined glyph belongs in."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from inftysvm.document import Box, Glyph, Line, Page, Word
from inftysvm.formats.records import OcrPage
from inftysvm.formats.values import holds_centre


class Changes(NamedTuple):
    """A page's glyphs by slot. A slot is an index into the engine's items, or a place that the file left vacant."""

    words: dict[int, list[Word]]
    """What each slot now reads: several words if the engine had joined them, a part of one if it had split it, and
    none if all its ink went to other slots. Slots in which we found no text are left out."""
    new_lines: list[tuple[int | None, Line]]
    """The lines that the engine skipped, each with the slot that it follows."""


def distribute(page: Page, original: OcrPage, vacant: Mapping[int, Box] | None = None) -> Changes:
    """Ink that the engine skipped goes to a vacant slot around it, or else joins its neighbours in the word or line."""
    words: dict[int, list[Word]] = defaultdict(list)
    new_lines = []
    last: int | None = None
    for line in page.lines:
        by_word = [[_slot(glyph, vacant or {}) for glyph in word.glyphs] for word in line.words]
        slots = _filled([slot for word in by_word for slot in _filled(word) or word])
        if not slots:
            new_lines.append((last, line))
            continue
        remaining, last = iter(slots), slots[-1]
        for word in line.words:
            shares: dict[int, list[Glyph]] = defaultdict(list)
            for glyph in word.glyphs:
                shares[next(remaining)].append(glyph)
            for slot, glyphs in shares.items():
                words[slot].append(Word(tuple(glyphs)))
    move, read = original.placement(page.width, page.height), page.glyphs
    for slot, span in enumerate(original.spans()):
        if slot not in words and is_superseded(move(span.box), read):
            words[slot] = []
    return Changes(dict(words), new_lines)


def is_superseded(box: Box, glyphs: Sequence[Glyph]) -> bool:
    """Whether glyphs fill most of the width of an engine's item, so that keeping its text would say them twice."""
    level = (glyph.box for glyph in glyphs if glyph.box.top <= box.bottom and box.top <= glyph.box.bottom)
    within = (other for other in level if holds_centre(box, other) or holds_centre(other, box))
    return 2 * sum(min(box.right, other.right) - max(box.left, other.left) for other in within) > box.width


def same_text(one: str, other: str) -> bool:
    """Whether they differ at most in the kind of their spaces and in how accented letters are composed."""
    return unicodedata.normalize("NFC", one).split() == unicodedata.normalize("NFC", other).split()


def _slot(glyph: Glyph, vacant: Mapping[int, Box]) -> int | None:
    if glyph.source is not None:
        return glyph.source
    around = (slot for slot, box in vacant.items() if holds_centre(box, glyph.box))
    return min(around, key=lambda slot: _rise(vacant[slot], glyph.box), default=None)


def _rise(one: Box, other: Box) -> int:
    """Twice the height of one centre above the other. The boxes of slanted or crowded lines overlap."""
    return abs(one.top + one.bottom - other.top - other.bottom)


def _filled(slots: Sequence[int | None]) -> list[int]:
    """Each gap takes the slot before it, or the first there is. Empty if there is none."""
    current = next((slot for slot in slots if slot is not None), None)
    if current is None:
        return []
    return [current := current if slot is None else slot for slot in slots]

"""Refined text in the shape in which it is written: blocks of lines of words of glyphs, in the file's units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from statistics import median

from inftysvm.document import Box, Glyph, Line, TextItem, Word
from inftysvm.formats.markup.trees import legal
from inftysvm.formats.values import scaled


class Level(IntEnum):
    BLOCK = 0
    LINE = 1
    WORD = 2
    GLYPH = 3

    @property
    def below(self) -> "Level":
        return Level(self + 1)

    @property
    def separator(self) -> str:
        """What stands between its parts."""
        return ("\n", " ", "", "")[self]


@dataclass(slots=True)
class Draft:
    """A block, line, word or glyph to be written."""

    level: Level
    text: str
    box: Box
    confidence: float | None = None
    base: str = ""
    """What the engine read, for words and glyphs."""
    parts: Sequence["Draft"] = ()
    styles: frozenset[str] = frozenset()
    """Those of its style, "bold", "sub" and "super" that all of its glyphs share."""
    baseline: tuple[int, int] | None = None
    """The height of a line's baseline at its left and right ends."""
    angle: int = 0
    """The quarter turns, in degrees anticlockwise, of a line or block."""

    @classmethod
    def of(cls, level: Level, parts: Sequence["Draft"]) -> "Draft":
        confidences = [part.confidence for part in parts if part.confidence is not None]
        shared = frozenset.intersection(*(part.styles for part in parts))
        if level == Level.WORD and (letters := [part.styles for part in parts if part.text.isalpha()]):
            shared |= frozenset.intersection(*letters) & {"italic", "bold"}  # A comma doesn't tell.
        return cls(
            level,
            level.separator.join(part.text for part in parts),
            Box.around(part.box for part in parts),
            min(confidences, default=None) if level == Level.WORD else None,
            "".join(part.base for part in parts) if level == Level.WORD else "",
            parts,
            shared,
            angle=parts[0].angle,
        )


@dataclass(frozen=True, slots=True)
class Drafter:
    """Turns a page's records into drafts."""

    skew: float
    splits_ligatures: bool
    across: float = 1
    """The file's units to a pixel."""
    down: float = 1
    rotation: int = 0

    def line(self, line: Line) -> Draft:
        draft = Draft.of(Level.LINE, [self.word(word) for word in line.words])
        if angle := self.rotation or _angle(line):
            draft.angle = angle
            return draft
        box, slope = line.box, math.tan(math.radians(self.skew))
        standing = [glyph.box for glyph in line.glyphs if glyph.script == "base"] or [box]
        left = median(glyph.bottom - slope * (glyph.left - box.left) for glyph in standing)
        start, end = (round(min(max(y, box.top), box.bottom) * self.down) for y in (left, left + slope * box.width))
        draft.baseline = start, end
        return draft

    def word(self, word: Word) -> Draft:
        return Draft.of(Level.WORD, [draft for glyph in word.glyphs for draft in self._glyphs(glyph)])

    def unplaced(self, item: TextItem) -> Draft:
        return Draft.of(Level.LINE, [Draft(Level.WORD, legal(item.text), item.box, item.confidence)])

    def _glyphs(self, glyph: Glyph) -> list[Draft]:
        text, base = legal(glyph.text), legal(glyph.base)
        box = glyph.box if self.across == self.down == 1 else scaled(glyph.box, self.across, self.down)
        styles = frozenset((glyph.style, glyph.script, "bold" if glyph.bold else "light"))
        if len(text) < 2 or not self.splits_ligatures:
            return [Draft(Level.GLYPH, text, box, glyph.confidence, base, styles=styles)]
        edges = [box.left + box.width * index // len(text) for index in range(len(text) + 1)]
        bases = list(base) if len(base) == len(text) else [base] + [""] * (len(text) - 1)
        return [
            Draft(Level.GLYPH, char, box._replace(left=left, right=right), glyph.confidence, read, styles=styles)
            for char, read, left, right in zip(text, bases, edges, edges[1:], strict=False)
        ]


def _angle(line: Line) -> int:
    """That of a line whose glyphs run up or down the page; otherwise 0."""
    first, last = line.glyphs[0].box, line.glyphs[-1].box
    if len(line.glyphs) < 3 or any(glyph.math for glyph in line.glyphs) or abs(last.top - first.top) < line.box.width:
        return 0
    return 90 if last.top < first.top else 270

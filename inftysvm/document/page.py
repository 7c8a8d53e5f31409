"""A page as an engine read it, and as we return it."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields
from itertools import islice, repeat
from operator import attrgetter
from typing import Any, Literal, NamedTuple

from inftysvm.document.blocks import Block
from inftysvm.document.box import Box
from inftysvm.document.formulas import Formula
from inftysvm.document.reading import Reading

Script = Literal["base", "sub", "super"]


class TextItem(NamedTuple):
    """A character, word or line of an engine's reading."""

    text: str
    box: Box
    confidence: float | None = None
    """From 0 to 1, where the engine gives one."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Glyph(Reading):
    """A reading in its place on the page."""

    box: Box
    script: Script = "base"
    """By the innermost script that the glyph is in."""
    math: bool = False
    strokes: tuple[int, ...] = ()
    """For pen input, the strokes that it is made of, counted from 0."""
    source: int | None = field(default=None, compare=False, repr=False)
    """Which of the engine's items covered this ink. It serves to update the engine's file, and is not stored."""


_GLYPH_FIELDS = [own.name for own in fields(Glyph)]


def many_glyphs(count: int, **columns: Iterable[Any]) -> list[Glyph]:
    """From a column for every field. A frozen record's own way to set its fields is several times slower."""
    glyphs = list(map(object.__new__, repeat(Glyph, count)))
    for name in _GLYPH_FIELDS:
        deque(map(getattr(Glyph, name).__set__, glyphs, columns[name]), maxlen=0)
    return glyphs


@dataclass(frozen=True, slots=True)
class Word:
    """One or more glyphs between spaces."""

    glyphs: tuple[Glyph, ...]

    @property
    def text(self) -> str:
        return "".join([glyph.text for glyph in self.glyphs])

    @property
    def box(self) -> Box:
        return Box.around([glyph.box for glyph in self.glyphs])


@dataclass(frozen=True, slots=True)
class Line:
    """One or more words on a baseline, with the scripts, fractions and limits that hang from it."""

    words: tuple[Word, ...]

    @property
    def glyphs(self) -> tuple[Glyph, ...]:
        return tuple([glyph for word in self.words for glyph in word.glyphs])

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def box(self) -> Box:
        return Box.around([glyph.box for glyph in self.glyphs])

    def __reduce__(self) -> tuple[Any, ...]:
        """Pages are pickled for workers and long documents, which is much quicker by columns than by glyphs."""
        glyphs = self.glyphs
        columns = {name: list(map(attrgetter(name), glyphs)) for name in _GLYPH_FIELDS}
        return _unpickled_line, (
            [len(word.glyphs) for word in self.words],
            list(map(tuple, columns.pop("box"))),
            columns,
        )


def line_of(glyphs: Iterator[Glyph], lengths: Iterable[int]) -> Line:
    """Words of these lengths, from the next glyphs."""
    return Line(tuple([Word(tuple(islice(glyphs, length))) for length in lengths]))


def _unpickled_line(lengths: list[int], boxes: list[tuple[int, ...]], columns: dict[str, list[Any]]) -> Line:
    return line_of(iter(many_glyphs(len(boxes), box=map(tuple.__new__, repeat(Box), boxes), **columns)), lengths)


@dataclass(frozen=True, slots=True, kw_only=True)
class Page:
    """A refined page, its lines in reading order."""

    width: int
    height: int
    lines: tuple[Line, ...] = ()
    formulas: tuple[Formula, ...] = ()
    blocks: tuple[Block, ...] = ()
    """In reading order. Each line is in one."""
    skew: float = 0.0
    """The slope of the lines in degrees, positive where they run down to the right."""
    rotation: int = 0
    """The quarter turns, in degrees, by which the image must be turned clockwise to be upright. `skew` comes after."""
    figures: tuple[Box, ...] = ()
    """Ink that is not text: pictures, diagrams, rules and scanner edges."""
    unplaced: tuple[TextItem, ...] = ()
    """What the engine read where we found no text, and that is too doubtful to put into the lines."""
    warnings: tuple[str, ...] = ()
    """Why the page as a whole may be wrong."""

    @property
    def glyphs(self) -> tuple[Glyph, ...]:
        return tuple([glyph for line in self.lines for word in line.words for glyph in word.glyphs])

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

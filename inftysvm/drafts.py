"""The records in which the stages between the cascade and the parser hand on what they know."""

from collections.abc import Iterable
from itertools import islice, pairwise
from string import ascii_letters
from typing import NamedTuple

from inftysvm.document import UNKNOWN, Alternative, Box, Duel, Script
from inftysvm.records import Record
from inftysvm.symbols import Symbol

UNSTATED_CONFIDENCE = 0.85
"""What an engine's word is taken to have if it comes without one."""
SCRIPT_RATIO = 0.72
"""The usual size of a script against that of its base."""
SHORTEST_BLANK = 2.5
"""In x-heights, for a line to write an answer on."""
_HOPELESS = 0.01
_LATIN = frozenset(ascii_letters)


class Token(Record, frozen=True, cache_hash=True):
    """One of the engine's words."""

    number: int
    """Tells it from the page's other tokens."""
    text: str
    confidence: float


class Link(Record, frozen=True):
    """Some glyphs, and what the engine read for them. Either may be missing."""

    glyphs: tuple[int, ...]
    text: str
    token: Token
    items: tuple[int, ...]
    """Where the text came from; for glyphs with no text, the item before them."""
    starts_token: bool


class Place(Record, frozen=True):
    """Where a glyph stands, in level working pixels. This is evidence: structure is decided in `formula`."""

    box: Box
    baseline: float
    size: float
    """The x-height of its row."""
    level: Script = "base"
    """What its size and height suggest."""
    stacked: bool = False
    """Its row lies over or under a bar or an operator."""
    floating: bool = False
    """It stands over the glyph before it."""


class Draft(Record, frozen=True):
    """A glyph that has been read, before it is known to be prose or mathematics."""

    glyph: int
    """Its row in the page's arrays."""
    box: Box
    """In the input's pixels."""
    place: Place
    symbol: Symbol
    confidence: float
    junk: float = 0.0
    base: str = ""
    alternatives: tuple[Alternative, ...] = ()
    duels: tuple[Duel, ...] = ()
    spaced: bool = False
    link: Link | None = None
    boldness: float = -9.0
    """Log-odds."""
    finish: str = ""
    """Sans or monospace, where an upright letter is; and see `is_typed`."""
    math: bool | None = None
    """Whether it is mathematics, where a PDF's font tells, or only the engine has read it."""
    sansness: float = -9.0
    """The log-odds behind `finish`."""

    @property
    def is_clear(self) -> bool:
        return self.junk < 0.1 and self.confidence > 0.9

    @property
    def is_legible(self) -> bool:
        return self.junk < 0.5 and self.confidence > 0.5

    @property
    def is_script(self) -> bool:
        return self.place.level != "base"

    @property
    def is_hopeless(self) -> bool:
        """A guess would mislead more than it helps."""
        return self.confidence < _HOPELESS

    @property
    def is_stated(self) -> bool:
        """A PDF says what it is."""
        return self.link is not None and self.link.token.number < 0

    @property
    def is_typed(self) -> bool:
        """A PDF sets it in monospace. It may be a digit or a sign, whose finish no shape would tell."""
        return self.finish == "monospace" and self.is_stated

    @property
    def is_bold(self) -> bool:
        return self.boldness > 0 and self.symbol.style != "blackboard"

    @property
    def char(self) -> str:
        return UNKNOWN if self.confidence < _HOPELESS else self.symbol.char

    @property
    def as_letter(self) -> tuple[str, float]:
        """The likeliest of its readings that is a Latin letter, upright unless it is the first; or "" and 0."""
        if self.symbol.kind == "letter":
            return self.char, self.confidence
        upright = (other for other in self.alternatives if other.style == "roman" and other.char in _LATIN)
        return next(((other.char, other.probability) for other in upright), ("", 0))

    @property
    def width(self) -> float:
        """In x-heights."""
        return self.place.box.width / self.place.size

    @property
    def style(self) -> str:
        style = self.symbol.style
        return self.finish if self.finish and style == "roman" and self.symbol.kind == "letter" else style

    def with_ink_of(self, other: "Draft") -> "Draft":
        place = self.place._replace(box=Box.around([self.place.box, other.place.box]))
        return self._replace(box=Box.around([self.box, other.box]), place=place)

    def sliced(self, count: int) -> list["Draft"]:
        """Copies that share its ink, side by side."""
        return [
            self._replace(box=box, place=self.place._replace(box=level))
            for box, level in zip(_slices(self.box, count), _slices(self.place.box, count), strict=True)
        ]


def gaps_between(drafts: Iterable[Draft]) -> list[float]:
    """From each to the next, in the x-heights of the first."""
    return [(after.place.box.left - own.place.box.right) / own.place.size for own, after in pairwise(drafts)]


def _slices(box: Box, count: int) -> list[Box]:
    edges = [round(box.left + box.width * step / count) for step in range(count + 1)]
    return [
        box._replace(left=min(left, box.right - 1), right=max(right, min(left + 1, box.right)))
        for left, right in pairwise(edges)
    ]


class DraftRegion(NamedTuple):
    """One region's lines, in reading order."""

    lines: list[list[Draft]]
    size: float
    """The x-height of its running text, in working pixels."""
    inline: bool = False
    """Whether it is a cell, a label, a short item or a line of code, in which nothing is a displayed formula."""
    is_item: bool = False
    """Whether its first word is known to be a label."""
    script_ratio: float = SCRIPT_RATIO


def with_lines(regions: Iterable[DraftRegion], lines: Iterable[list[Draft]]) -> list[DraftRegion]:
    """The regions with new lines, one for each old one. Those that are empty are left out."""
    remaining = iter(lines)
    return [region._replace(lines=list(filter(None, islice(remaining, len(region.lines))))) for region in regions]

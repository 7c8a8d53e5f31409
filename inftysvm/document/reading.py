"""What a glyph was read as, and how that was decided."""

from dataclasses import dataclass
from typing import NamedTuple

UNKNOWN = "\ufffd"
"""The `char` and `text` of ink that is no symbol that we know."""


class Alternative(NamedTuple):
    """A symbol that the glyph might be instead."""

    char: str
    style: str
    probability: float


class Duel(NamedTuple):
    """One duel of the cascade, between two styled symbols. The challenger won if `score` is positive."""

    challenger: str
    incumbent: str
    score: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Reading:
    """One glyph's symbol."""

    char: str
    """Unstyled: "R", "α", "≤"."""
    style: str = "roman"
    bold: bool = False
    text: str
    """Styled: "ℝ". On a page, prose stays plain whatever its style."""
    confidence: float
    """The probability that `char` and `style` are right."""
    base: str
    """What the base recognizer said; empty for ink that it skipped."""
    alternatives: tuple[Alternative, ...] = ()
    """The likely runners-up, best first."""
    duels: tuple[Duel, ...] = ()
    """The cascade's duels, in the order in which they were fought."""

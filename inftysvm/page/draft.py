"""A glyph while its word is still being worked on."""

from dataclasses import dataclass

from inftysvm.document import Alternative, Box, Duel, Script
from inftysvm.page.alignment import Link
from inftysvm.symbols import Symbol


@dataclass(slots=True, eq=False)
class Draft:
    index: int
    """Its place in the page's arrays."""
    box: Box
    symbol: Symbol
    script: Script
    confidence: float
    junk: float
    base: str
    alternatives: tuple[Alternative, ...]
    duels: tuple[Duel, ...]
    stacked: bool
    """Part of a fraction or a limit."""
    accent: bool
    """It stands over the glyph before it."""
    spaced: bool
    link: Link | None = None
    in_word: bool = False
    """The engine vouches for its being a letter of prose."""
    math: bool = False
    boldness: float = -9.0
    """Log-odds."""
    finish: str = ""
    """Sans or monospace, where an upright letter is."""


def is_clear(draft: Draft) -> bool:
    return draft.junk < 0.1 and draft.confidence > 0.9


def is_legible(draft: Draft) -> bool:
    return draft.junk < 0.5 and draft.confidence > 0.5

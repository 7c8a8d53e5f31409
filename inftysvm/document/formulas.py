"""Parsed formulas."""

from dataclasses import dataclass
from typing import NamedTuple

from inftysvm.document.box import Box


class Doubt(NamedTuple):
    """Something in a formula that the grammar does not accept."""

    message: str
    box: Box


@dataclass(frozen=True, slots=True, kw_only=True)
class Formula:
    """An inline or displayed formula."""

    box: Box
    display: bool
    latex: str
    mathml: str
    glyphs: tuple[int, ...]
    """Indices into `Page.glyphs`. The first marks the formula's place in the text."""
    parents: tuple[int, ...]
    """For each of `glyphs`, the index in `Page.glyphs` of the glyph that it hangs from, or -1."""
    links: tuple[str, ...]
    """For each of `glyphs`, how it hangs from its parent."""
    number: str = ""
    """The equation number, if any."""
    parsed: bool = True
    """False where the glyphs could only be set down in order."""
    doubts: tuple[Doubt, ...] = ()

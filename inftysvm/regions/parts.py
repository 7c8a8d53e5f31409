"""What a page is divided into."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

PartKind = Literal["text", "table", "figure", "code", "items", "authors", "abstract", "margin", "stamp"]


class Region(NamedTuple):
    """Glyphs that are read on their own. No line or formula reaches beyond them."""

    members: np.ndarray
    """Its free units."""
    x_height: float
    inline: bool = False
    """Whether it is a cell, a label, a short item or a line of code, in which nothing is a displayed formula."""
    is_item: bool = False
    """Whether its first word is known to be a label, such as "3.", "(b)" or the number of a line of code."""


class Slot(NamedTuple):
    """A cell's place in its table."""

    row: int
    column: int
    rows: int = 1
    columns: int = 1


class Part(NamedTuple):
    """A stretch of one column's text, a table, a figure, pseudo-code, a note, or line numbers. Or what stands side by
    side: items, authors, or an article's keywords and its abstract.
    """

    kind: PartKind
    box: np.ndarray
    """In level working pixels."""
    regions: Sequence[Region]
    slots: Sequence[Slot] = ()
    """In a table, one for each region."""
    column: int = -1
    """Parts with the same number stand one under another."""

"""What the generator says about a page."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inftysvm.document import Box, Script
from inftysvm.symbols import Symbol


class Sort(NamedTuple):
    """One sign, however many pieces it is set from."""

    symbol: Symbol
    """As the author meant it: a variable is italic even where it is printed upright."""
    bold: bool
    upright: bool
    """An italic symbol that is printed upright, as Euler's letters and some old books' capitals are."""
    role: str
    """text, code, symbol, delimiter, fraction, radical, accent, overline, underline or frame."""
    line: int
    spaced: bool
    """A space of prose precedes it on its line, or that of a relation or an operator."""
    formula: int
    """An index into `formulas`, or -1 in prose."""
    script: Script
    level: int
    """0 for full size, 1 for a script's size and 2 for that of a script's script."""
    parent: int
    link: str
    """horizontal, right_sub, right_sup, upper, lower or none, as in `inftysvm.formula.links`."""
    block: int
    box: Box = Box(0, 0, 0, 0)
    """Around its outline in the pixels of `gray`. Worn ink may end a little inside or outside."""
    baseline: float = 0.0
    """The pixel row that it was set on. Stretched signs and bars have none to speak of."""
    lost: bool = False
    """Wear has left none of its ink."""

    @property
    def text(self) -> bool:
        """Whether it is part of a word of text inside a formula."""
        return self.role == "text" and self.formula >= 0


class Formula(NamedTuple):
    latex: str
    display: bool
    number: str = ""
    """As printed, such as "(2.1)". Its sorts are prose of the display's block."""


class Block(NamedTuple):
    kind: str
    """title, heading, paragraph, list_item, display, caption, footnote, running_head, page_number or table_cell."""
    column: int = 0
    level: int = 0
    """Of a heading, from 1."""


@dataclass(frozen=True)
class LabelledPage:
    gray: np.ndarray
    owners: np.ndarray
    """1 + the index of the sort whose ink is at or beside each pixel; 0 for paper, dirt and the rules of tables."""
    sorts: tuple[Sort, ...]
    """In reading order."""
    formulas: tuple[Formula, ...]
    blocks: tuple[Block, ...]
    x_height: float
    """Of the running text, in pixels."""
    typeface: str
    sans: bool
    wear: str
    crop: bool
    """Whether it is one formula, tightly cut."""

    @property
    def dpi(self) -> int:
        """The resolution at which ordinary 10-point type has this x-height."""
        return round(self.x_height * 72 / 4.4)

"""How common each symbol is in print, and after which others. `training/fit/company.py` counts it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inftysvm.judges import table
from inftysvm.symbols import Symbol, is_latin

SORTS = (
    *("small", "capital", "small italic", "capital italic", "greek", "ornate", "digit", "italic digit"),
    *("binary", "relation", "open", "close", "fence", "large", "radical", "accent", "punctuation", "ordinary"),
)
LEVELS = ("base", "sub", "super")
EDGE = len(SORTS) * len(LEVELS)
"""The state before a line's first glyph and after its last. The others are a sort at a level."""


def sort_of(symbol: Symbol) -> int:
    italic = symbol.style == "italic"
    if symbol.kind == "digit":
        return SORTS.index("italic digit" if italic else "digit")
    if symbol.kind != "letter":
        return SORTS.index(symbol.kind)
    if is_latin(symbol):
        return symbol.char.isupper() + 2 * italic
    return SORTS.index("greek" if italic or symbol.style == "roman" else "ornate")


class Company(NamedTuple):
    """For the classes of one model. All values are logarithms."""

    rows: np.ndarray
    """Each class's row in the tables that have one for each symbol."""
    sorts: np.ndarray
    priors: np.ndarray
    steps: np.ndarray
    """[state, spaced, next state]: how much likelier than by chance."""
    pairs: np.ndarray
    """[class, next class]: how much likelier than by their sorts."""

    @classmethod
    def of(cls, symbols: Sequence[Symbol]) -> "Company":
        counted = table("company")
        known = {tuple(name.split("\t")): row for row, name in enumerate(counted["symbols"].tolist())}
        # The last row stands for any symbol that a user has added.
        rows = np.array([known.get(symbol.name, -1) for symbol in symbols])
        pairs = counted["pairs"][np.ix_(rows, rows)].astype(np.float32)
        return cls(
            rows, np.array([sort_of(symbol) for symbol in symbols]), counted["priors"][rows], counted["steps"], pairs
        )

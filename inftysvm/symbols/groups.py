"""Symbols in a few groups, which is how the judges of spaces, words and formulas see them."""

from functools import cache

import numpy as np

from inftysvm.symbols.table import Symbol, is_latin

_SIGNS = (*".,;:([{)]}|/=+•⋅", "!?", "’′'", '‘“”„"', "−-–—", "∗*†‡", "∘°")
_KINDS = ("digit", "foreign", "relation", "binary", "large", "accent")
GROUPS = (*_SIGNS, *_KINDS, "small", "capital", "greek", "styled", "prose", "other")
"""The judges' weights depend on this order."""
ONE_HOT = np.eye(len(GROUPS), dtype=np.float32)


@cache
def group_of(symbol: Symbol) -> int:
    char, kind = symbol.char, symbol.kind
    if is_latin(symbol):
        name = "capital" if char.isupper() else "small"
    elif kind == "letter":
        name = "greek" if symbol.style in ("roman", "italic") else "styled"
    else:
        general = kind if kind in _KINDS else "large" if kind == "radical" else "other"
        general = "prose" if "prose" in symbol.traits else general
        name = next((signs for signs in _SIGNS if char in signs), general)
    return GROUPS.index(name)


def in_groups(groups: np.ndarray, *names: str) -> np.ndarray:
    return _members(names).take(groups)


@cache
def _members(names: tuple[str, ...]) -> np.ndarray:
    return np.isin(np.arange(len(GROUPS)), [GROUPS.index(name) for name in names])

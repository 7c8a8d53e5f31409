"""The symbols that we read, and their styles."""

from inftysvm.symbols.styles import STYLES, styled, unstyled
from inftysvm.symbols.table import (
    COMBINING,
    Symbol,
    all_symbols,
    find_symbol,
    new_symbol,
    shape_of,
    spellings_of,
    symbol_for_code,
    symbol_for_label,
    twins_of,
)

__all__ = [
    "COMBINING",
    "STYLES",
    "Symbol",
    "all_symbols",
    "find_symbol",
    "new_symbol",
    "shape_of",
    "spellings_of",
    "styled",
    "symbol_for_code",
    "symbol_for_label",
    "twins_of",
    "unstyled",
]

"""The symbols that we read, and their styles."""

from inftysvm.symbols.styles import STYLES, styled, unstyled
from inftysvm.symbols.table import (
    Symbol,
    all_symbols,
    chars_with,
    find_symbol,
    is_latin,
    new_symbol,
    shape_of,
    spellings_of,
    symbol_for_code,
    symbol_for_label,
    twins_of,
)

__all__ = [
    "STYLES",
    "Symbol",
    "all_symbols",
    "chars_with",
    "find_symbol",
    "is_latin",
    "new_symbol",
    "shape_of",
    "spellings_of",
    "styled",
    "symbol_for_code",
    "symbol_for_label",
    "twins_of",
    "unstyled",
]

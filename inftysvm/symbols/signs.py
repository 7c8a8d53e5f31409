"""The signs that only a PDF can name: the model has no class for them, but LaTeX has a command."""

import csv
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from inftysvm.symbols.table import Symbol, find_symbol, new_symbol

NEGATION = "\u0338"
_STROKE = 1.65, -0.5
"""Its top and bottom."""
_SPREAD = 0.12
"""They were measured in one typeface."""


@cache
def all_signs() -> dict[str, Symbol]:
    with Path(__file__).with_name("signs.tsv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE))[1:]
    return {row[0]: _sign(*row) for row in rows}


def _sign(char: str, latex: str, kind: str, top: str, bottom: str) -> Symbol:
    sign = new_symbol(char)._replace(latex=latex, kind=kind, top=float(top), bottom=float(bottom), spread=_SPREAD)
    return sign._replace(as_accent=char, combining=char) if kind == "accent" else sign


@lru_cache(maxsize=4096)
def find_any_symbol(char: str, style: str = "roman") -> Symbol | None:
    """As `find_symbol`, but with these signs too, and with any symbol that is struck through."""
    if found := all_signs().get(char) or find_symbol(char, style):
        return found
    base, struck, rest = unicodedata.normalize("NFD", char).partition(NEGATION)
    if not (struck and base and not rest and (plain := find_any_symbol(base, style))):
        return None
    top, bottom = max(plain.top, _STROKE[0]), min(plain.bottom, _STROKE[1])
    latex = rf"\not {plain.latex}" if plain.kind == "relation" else rf"\not{{{plain.latex}}}"
    return new_symbol(char, plain.style)._replace(latex=latex, kind=plain.kind, top=top, bottom=bottom, spread=_SPREAD)

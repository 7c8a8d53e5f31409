"""The symbol table, read from `symbols.tsv`."""

import csv
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import Any

from inftysvm.records import Record
from inftysvm.symbols.styles import styled, unstyled

TABLE_PATH = Path(__file__).with_name("symbols.tsv")


class Symbol(Record, frozen=True, cache_hash=True):
    """One row of the table."""

    char: str
    style: str
    text: str
    """Styled Unicode, which also identifies the symbol unless Unicode has no form for it (an italic é or 2)."""
    latex: str
    codes: tuple[str, ...]
    """Its Infty codes."""
    kind: str
    """letter, digit, ordinary, binary, relation, open, close, fence, large, radical, accent or punctuation."""
    shape: str
    """Empty if the symbol is a shape class. Else the character whose shape it has, in isolation."""
    top: float
    """Where its ink ends above the baseline, in x-heights: the median over many typefaces."""
    bottom: float
    """Likewise, negative below the baseline."""
    spread: float
    """How much `top` and `bottom` vary between typefaces."""
    traits: frozenset[str] = frozenset()
    """See docs/symbols.md."""
    pieces: int = 1
    """How many separate pieces of ink it is printed in."""
    spellings: str = ""
    """Other characters that we read as this one, such as ⩽ for ≤."""
    in_formula: str = ""
    """What it stands for in a formula, if that is another symbol: a hyphen is a minus there."""
    as_accent: str = ""
    """The accent that it is if it stands over something."""
    combining: str = ""
    """An accent as it is written after its letter."""
    partner: str = ""
    """The bracket that closes it."""
    wide_latex: str = ""
    """The command for its lengthened form."""

    @property
    def name(self) -> tuple[str, str]:
        return self.char, self.style


@cache
def all_symbols() -> tuple[Symbol, ...]:
    with TABLE_PATH.open(encoding="utf-8", newline="") as file:
        return tuple(map(_symbol, csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)))


def _symbol(row: dict[str, Any]) -> Symbol:
    row |= {name: float(row[name]) for name in ("top", "bottom", "spread")}
    row |= {"pieces": int(row["pieces"]), "traits": frozenset(row["traits"].split())}
    return Symbol(codes=tuple(row.pop("infty").split()), **row)


@cache
def chars_with(*traits: str) -> frozenset[str]:
    """The characters that have any of these traits or kinds. A misspelt one is an error."""
    found = [{s.char for s in all_symbols() if trait in s.traits or trait == s.kind} for trait in traits]
    if not all(found):
        raise KeyError(traits)
    return frozenset().union(*found)


@cache
def _spelt() -> dict[str, str]:
    return {other: symbol.char for symbol in all_symbols() for other in symbol.spellings}


@cache
def _by_name() -> dict[tuple[str, str], Symbol]:
    return {(symbol.char, symbol.style): symbol for symbol in all_symbols()}


@cache
def _by_code() -> dict[str, Symbol]:
    return {code: symbol for symbol in all_symbols() for code in symbol.codes}


@cache
def _by_shape() -> dict[Symbol, tuple[Symbol, ...]]:
    twins = defaultdict(list)
    for symbol in all_symbols():
        if symbol.shape not in ("", symbol.char):
            twins[shape_of(symbol)].append(symbol)
    return {shape: (shape, *others) for shape, others in twins.items()}


def find_symbol(char: str, style: str = "roman") -> Symbol | None:
    """Look up a character in a style. One that comes in a single style, such as α or ≤, is found under any."""
    names = _by_name()
    if found := names.get((char, style)):
        return found
    char = _spelt().get(char, char)
    return names.get((char, style)) or names.get((char, "roman")) or names.get((char, "italic"))


def spellings_of(char: str) -> list[str]:
    """Other characters that we read as this one, such as ⩽ for ≤."""
    return [other for other, own in _spelt().items() if own == char and not other.isascii()]


def symbol_for_code(code: str) -> Symbol | None:
    """Look up an Infty code, such as "4161" or "0x4161"."""
    return _by_code().get(code.lower().removeprefix("0x").zfill(4))


def symbol_for_label(label: str) -> Symbol | None:
    """Look up text as an engine or a person writes it: "R", "ℝ" or "𝑥"."""
    return find_symbol(*unstyled(label)[:2])


def shape_of(symbol: Symbol) -> Symbol:
    """The symbol that stands for this one's shape class."""
    return _by_name()[symbol.shape, "roman"] if symbol.shape else symbol


def twins_of(shape: Symbol) -> tuple[Symbol, ...]:
    """A shape class's symbol, then those that differ from it only by their size and place on the line."""
    return _by_shape().get(shape, (shape,))


def new_symbol(char: str, style: str = "roman") -> Symbol:
    """A symbol that the table lacks, and whose place on the line is unknown."""
    kind = "letter" if char.isalpha() else "ordinary"
    return Symbol(char, style, styled(char, style), "", (), kind, "", top=1.3, bottom=0.0, spread=0.5)


def is_latin(symbol: Symbol) -> bool:
    """A letter that prose is written in."""
    lettered = symbol.kind == "letter" and symbol.style in ("roman", "italic")
    return lettered and (symbol.char[0] < "\u0250" or "ligature" in symbol.traits)

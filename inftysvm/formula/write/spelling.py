"""Single symbols and plain text in LaTeX."""

import re
import unicodedata

from inftysvm.document import UNKNOWN
from inftysvm.symbols import Symbol, all_symbols, find_symbol, unstyled
from inftysvm.symbols.signs import NEGATION, find_any_symbol

_ESCAPES = {char: "\\" + char for char in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': "''",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "–": "--",
    "—": "---",
    "…": r"\ldots{}",
    "°": r"\textdegree{}",
    UNKNOWN: r"\fbox{?}",
}
# What LaTeX's T1 encoding can set, beyond ASCII.
_TYPESET_AS_IS = re.compile("[ -~¡-¥§©«®¶»¿-ÖØ-öø-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-ž„‚‹›†‡•€]")
_ACCENTS = {symbol.combining: symbol.char for symbol in all_symbols() if symbol.combining}


def typesets_as_is(char: str) -> bool:
    return bool(_TYPESET_AS_IS.match(char))


def escape_text(text: str) -> str:
    """Text for LaTeX's text mode. Letters that we have no command for are left as they are."""
    escaped = "".join(map(_escape_char, text))
    return escaped.replace("!`", "!{}`").replace("?`", "?{}`").replace(",,", ",{},")


def _escape_char(char: str) -> str:
    if char in _ESCAPES:
        return _ESCAPES[char]
    if not char.isprintable():
        return " "
    if typesets_as_is(char):
        return char
    plain, style, bold = unstyled(char)
    symbol = find_any_symbol(plain, style)
    if symbol and "ligature" in symbol.traits:
        return unicodedata.normalize("NFKC", char)
    return f"${symbol_latex(symbol, bold)}$" if symbol else char


def with_ams_fonts(latex: str) -> str:
    """amssymb has no blackboard 1, and would print another symbol in its place."""
    return latex.replace(r"\mathbb{1}", r"\mathbf{1}")


def split_accent(symbol: Symbol) -> tuple[Symbol, Symbol] | None:
    """The letter and the accent of a letter such as ã, which a formula sets as two symbols."""
    letter, *marks = list(unicodedata.normalize("NFD", symbol.char) or " ")
    if symbol.kind != "letter" or len(marks) != 1 or marks[0] not in _ACCENTS:
        return None
    base, accent = find_symbol(letter, symbol.style), find_symbol(_ACCENTS[marks[0]])
    return (base, accent) if base and accent else None


def symbol_latex(symbol: Symbol, bold: bool = False) -> str:
    """A symbol for math mode, with nothing but amsmath and amssymb."""
    if parts := split_accent(symbol):
        return f"{parts[1].latex}{{{symbol_latex(parts[0], bold)}}}"
    if symbol.kind == "accent":
        return symbol.latex + "{}"
    if symbol.kind == "radical":
        return r"\surd"
    if not symbol.latex:
        return r"\not{}" if symbol.char == NEGATION else rf"\text{{{escape_text(symbol.char)}}}"
    latex = symbol.latex
    if symbol.style in ("calligraphic", "blackboard") and not (symbol.char.isupper() or symbol.char == "1"):
        # These alphabets have only capitals, and would set other symbols in place of the rest.
        latex = {"𝕜": r"\Bbbk", "𝓁": r"\ell"}.get(symbol.text, symbol.char)
    if not bold or symbol.kind not in ("letter", "digit", "ordinary") or "fraction" in symbol.traits:
        return latex
    if symbol.style == "roman" and symbol.kind != "ordinary":
        return rf"\mathbf{{{symbol.char if symbol.char.isascii() else latex}}}"
    return rf"\boldsymbol{{{latex}}}"

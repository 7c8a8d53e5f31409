"""When a reading counts as right."""

import unicodedata
from functools import cache
from typing import NamedTuple

from inftysvm.symbols import find_symbol, shape_of, spellings_of, styled, unstyled

_DASHES = "-‐−–—"
# What may stand for a true character, besides its other spellings. Ground truth seldom tells these apart,
# and engines that know only ASCII have no better way to write them.
_STAND_INS = {
    **dict.fromkeys("-‐–—", _DASHES),
    **dict.fromkeys("−¯", _DASHES + "¯‾_"),
    **{char: pair for pair in ("Σ∑", "Π∏", "∪⋃", "∩⋂", "∨⋁", "∧⋀", "°∘") for char in pair},
    **{char: pair for pair in ("εϵ", "θϑ", "κϰ", "ρϱ", "σς") for char in pair},
    **{"_": "-−–—", "˜": "~∼", "∼": "~", "ˆ": "^", "∗": "*"},
    **{"’": "'", "‘": "'`", "′": "'", "“": '"', "”": '"', "'": "’‘′", '"': "“”"},
}
_DOT_OF_ELLIPSIS = "…"
_UPRIGHT = ("sans", "monospace")


class Label(NamedTuple):
    """A true symbol, or what was read for it."""

    char: str
    style: str = ""
    """Empty for symbols that come in one style, and wherever the truth leaves it open."""
    bold: bool = False

    @classmethod
    def of(cls, char: str, style: str, bold: bool = False) -> "Label":
        """A label that keeps the style only of the characters that can have one."""
        is_latin = unicodedata.name(char[:1] or " ", "").startswith(("LATIN", "DIGIT"))
        return cls(char, style if is_latin else "", bold and char.isalnum())

    @classmethod
    def parse(cls, text: str) -> "Label":
        """From styled text, such as "ℝ"."""
        return cls.of(*unstyled(text))

    @property
    def text(self) -> str:
        return styled(self.char, self.style or "roman", self.bold)

    @property
    def style_name(self) -> str:
        return f"bold {self.style}".strip() if self.bold else self.style


NOTHING = Label("")
"""What was read where there is no reading."""


def spell_out(text: str) -> str:
    """One character for each symbol: ligatures and ellipses come apart, and accents join their letters."""
    return "".join(map(_spell_out, unicodedata.normalize("NFC", text)))


def _spell_out(char: str) -> str:
    if char in "…⋯":
        return _DOT_OF_ELLIPSIS * 3
    return unicodedata.normalize("NFKC", char) if "ﬀ" <= char <= "ﬄ" else char


@cache
def accepted_chars(char: str) -> frozenset[str]:
    """The characters that are right where the truth is `char`."""
    if char == _DOT_OF_ELLIPSIS:
        return frozenset(".⋅·" + char)
    symbol = find_symbol(char)
    own = symbol.char if symbol and not char.isascii() else char
    dots = _DOT_OF_ELLIPSIS if own in ".⋅" else ""
    return frozenset([char, own, *spellings_of(own), *_STAND_INS.get(own, ""), *dots])


def judge_on_page(truth: Label, read: Label, math: bool) -> Label:
    """`truth` if the reading is right. Else the reading, with the true character if only its style is wrong."""
    if read.char not in accepted_chars(truth.char):
        return read
    if truth.char.isdigit() and truth.style in ("roman", "italic"):
        read = read._replace(style=truth.style)  # A digit's slant means nothing in a formula.
    return _judge_style(truth, read) if math else truth


def judge_in_isolation(truth: Label, read: Label) -> Label:
    """Like `judge_on_page`, but forgiving what only the glyph's place on a line could tell."""
    if read.char not in accepted_chars(truth.char) and _shape(read) != _shape(truth):
        return read
    if truth.style in _UPRIGHT and read.style == "roman":
        return truth
    return _judge_style(truth, read)


def _shape(label: Label) -> str:
    symbol = find_symbol(label.char, label.style or "roman")
    return shape_of(symbol).char if symbol else label.char


def _judge_style(truth: Label, read: Label) -> Label:
    # Infty's labels call every upright letter roman, and don't mark bold.
    same = truth.style in ("", read.style) or (truth.style == "roman" and read.style in (*_UPRIGHT, ""))
    return truth if same and read.bold >= truth.bold else read._replace(char=truth.char)

"""Turns what TeX set into labelled sorts, and the pieces of type that print them."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from inftysvm.document import Script
from inftysvm.symbols import Symbol, all_symbols, find_symbol, new_symbol, unstyled
from training.generator.records import Block, Formula, Sort
from training.generator.tex import Setting
from training.generator.typefaces import Typeface
from training.typefaces import face

_READ_AS = (
    {symbol.combining: symbol.char for symbol in all_symbols() if symbol.combining}
    | dict(zip("\u0305𝜕𝛛𝝏𝛻∙⧵⟷⬦⊧", "¯∂∂∂∇•\\↔⋄⊨", strict=True))
    | {"ff": "ﬀ", "fi": "ﬁ", "fl": "ﬂ", "ffi": "ﬃ", "ffl": "ﬄ"}
)
_DOTLESS = {"𝚤": "ı", "𝚥": "ȷ"}
_SCRIPTS: dict[str, Script] = {"right_sub": "sub", "right_sup": "super"}
_CLAUSE_GAP = 9.0
"""In points, from the start of a comma to that of the next statement."""


class Glyph(NamedTuple):
    """Lengths are in points, y down. x and y are the pen's place on the baseline."""

    font: str
    index_in_font: int
    size: float
    x: float
    y: float
    stretch: float = 1.0
    slant: float = 0.0
    spread: float = 0.0
    """How much wider than its outline each stroke is."""


class Rule(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class Forme(NamedTuple):
    """A page of type before it is inked. Glyphs and rules are listed by sort; the rules under -1 belong to none."""

    sorts: list[Sort]
    glyphs: dict[int, list[Glyph]]
    rules: dict[int, list[Rule]]
    formulas: tuple[Formula, ...]
    blocks: tuple[Block, ...]


@cache
def _reading(text: str, font: str, typeface: Typeface) -> tuple[Symbol, bool, bool]:
    """The symbol, whether it is bold, and whether it is an italic one printed upright."""
    char, style, bold = (_DOTLESS[text], "italic", False) if text in _DOTLESS else unstyled(_READ_AS.get(text, text))
    always_upright = font == typeface.math and typeface.has("upright")
    if style == "roman" and (font == typeface.italic or (always_upright and char.isalpha())):
        style = "italic"
    elif style == "sans" and typeface.has("sans"):
        style = "roman"
    symbol = find_symbol(char, style) or new_symbol(char, style)
    upright = symbol.style == "italic" and (font == typeface.roman or always_upright)
    return symbol, (bold or font == typeface.bold) and not typeface.has("heavy"), upright


def forme_of(setting: Setting, typeface: Typeface) -> Forme:
    places = {sign[0]: index for index, sign in enumerate(setting["signs"])}
    glyphs, rules = defaultdict(list), defaultdict(list)
    for sign, *glyph in setting["glyphs"]:
        glyphs[places[sign]].append(Glyph(*glyph))
    for sign, *rule in setting["rules"]:
        rules[places.get(sign, -1)].append(Rule(*rule))
    used = {number: index for index, number in enumerate(sorted({sign[8] for sign in setting["signs"]} - {-1}))}
    formulas = tuple(Formula(*setting["formulas"][number]) for number in used)

    sorts: list[Sort] = []
    outermost: set[int] = set()
    for index, (_, text, role, level, parent, link, line, spaced, formula, block) in enumerate(setting["signs"]):
        first = glyphs[index][0] if index in glyphs else None
        symbol, bold, upright = _reading(text, first.font if first else "", typeface)
        if first and first.index_in_font < 0:
            # TeX's own fonts come without glyph numbers, and in sizes whose outlines we don't all have.
            name = "msbm10" if symbol.style == "blackboard" else "cmsy10"
            glyphs[index] = [first._replace(font=name, index_in_font=face(name).glyphs(symbol)[0])]
        parent = places.get(parent, -1)
        if not 0 <= parent < index:
            parent, link = -1, "none"
        script = _SCRIPTS.get(link) or (sorts[parent].script if parent >= 0 else "base")
        sort = Sort(
            symbol, bold, upright, role, line, spaced, used.get(formula, -1), script, level, parent, link, block
        )
        if link == "none" or (link == "horizontal" and parent in outermost):
            outermost.add(index)
            gap = first.x - glyphs[parent][0].x if first and parent in glyphs else 0
            displayed = sort.formula >= 0 and formulas[sort.formula].display
            if parent >= 0 and displayed and _starts_anew(sorts[parent], sort, gap):
                sort = sort._replace(parent=-1, link="none")
        sorts.append(sort)
    return Forme(sorts, dict(glyphs), dict(rules), formulas, tuple(Block(*block) for block in setting["blocks"]))


def _starts_anew(before: Sort, sort: Sort, gap: float) -> bool:
    """Whether a display goes on with a statement of its own, after a word or a wide space."""
    return (before.text and (sort.spaced or not sort.text)) or (before.symbol.char in ",;" and gap > _CLAUSE_GAP)

"""A small typesetter that knows the symbol, and the ink, of every glyph that it sets.

Markup: `$…$` is a formula, and a paragraph that is one formula is displayed. A word that starts with `*` is italic,
with `#` bold. Formulas are styled Unicode (𝑥, ℝ, 𝐯) with `_{}`, `^{}`, `\\frac{}{}`, `\\sqrt{}`, `\\big(`, and an
accent before its letter. What stands between backticks is in monospace.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from inftysvm.learn.font_glyphs import with_vinculum
from inftysvm.learn.fonts import Drawing
from inftysvm.symbols import Symbol, find_symbol, symbol_for_label, unstyled
from training.typefaces import Family, face

_SCRIPT_SIZES = (1.0, 0.7, 0.5)
_SPACES = {"binary": 0.22, "relation": 0.28, "large": 0.12}
_TOKEN = re.compile(r"\\[a-z]+|\\?.")
_PART = re.compile(r"\$[^$]*\$|`[^`]*`|[^$`]+")
WORD = re.compile(r"(?:\$[^$]*\$|`[^`]*`|[^$`\s])+")


class Sort(NamedTuple):
    """One set glyph. x and y are its coverage's top left corner; in a run, from the start of the baseline."""

    x: float
    y: float
    coverage: np.ndarray
    symbol: Symbol
    bold: bool
    math: bool
    script: str
    code: bool = False


@dataclass
class Run:
    sorts: list[Sort] = field(default_factory=list)
    width: float = 0.0

    def put(self, other: "Run", x: float, y: float = 0.0) -> None:
        self.sorts += [sort._replace(x=sort.x + x, y=sort.y + y) for sort in other.sorts]
        self.width = max(self.width, x + other.width)

    @property
    def height(self) -> float:
        return max((-sort.y for sort in self.sorts), default=0.0)

    @property
    def depth(self) -> float:
        return max((sort.y + len(sort.coverage) for sort in self.sorts), default=0.0)


class Place(NamedTuple):
    level: int = 0
    script: str = "base"
    display: bool = False

    def smaller(self, script: str) -> "Place":
        return Place(min(2, self.level + 1), script)


def _symbol(text: str) -> Symbol:
    symbol = symbol_for_label(text)
    if symbol is None:
        raise ValueError(f"{text!r} is not in the symbol table")
    return symbol


@dataclass(frozen=True)
class Typesetter:
    family: Family
    x_height: float = 36.0
    tracking: float = 0.0
    """Ems between letters; below zero they come to touch."""
    leading: float = 1.25
    measure: float = 32.0
    """The line's length in ems."""
    word_space: float = 0.33
    """In ems."""
    monospace: str = "lmmono10-regular"
    code_size: float = 1.0
    """The x-height of that face against the text's."""

    @property
    def em(self) -> float:
        return self.x_height / face(self.family.roman).x_height

    def page(self, paragraphs: list[str]) -> tuple[np.ndarray, list[Sort]]:
        """The ink's coverage from 0 to 255, and the sorts in reading order, in the page's pixels."""
        page, baseline, floor = Run(), 0.0, self.em
        for indent, line in (line for paragraph in paragraphs for line in self._lines(paragraph)):
            air = 0.5 * self.em if indent else 0.0
            baseline = max(baseline + self.leading * self.em, floor + line.height + 0.1 * self.em) + air
            page.put(line, self.em + indent, baseline)
            floor = baseline + line.depth + air
        sorts = [sort._replace(x=round(sort.x), y=round(sort.y)) for sort in page.sorts]
        coverage = np.zeros((int(floor + self.em), int(page.width + 2 * self.em)), np.uint8)
        for sort in sorts:
            np.maximum(area := area_of(sort, coverage), sort.coverage, out=area)
        return coverage, sorts

    def _lines(self, paragraph: str) -> Iterator[tuple[float, Run]]:
        if re.fullmatch(r"\$[^$]*\$", paragraph):
            formula = self._list(_TOKEN.findall(paragraph[1:-1]), Place(display=True))
            yield max(1.0, (self.measure * self.em - formula.width) / 2), formula
            return
        line = Run()
        for word in map(self._word, WORD.findall(paragraph)):
            if line.sorts and line.width + word.width > self.measure * self.em:
                yield 0, line
                line = Run()
            line.put(word, line.width + (self.word_space * self.em if line.sorts else 0))
        yield 0, line

    def _word(self, word: str) -> Run:
        run, mark = Run(), word[0] if word[0] in "*#" else ""
        font = face({"*": self.family.italic, "#": self.family.bold, "": self.family.roman}[mark])
        for part in _PART.findall(word.removeprefix(mark)):
            if part[0] == "`":
                run.put(self._code(part[1:-1]), run.width)
                continue
            if part[0] == "$":
                run.put(self._list(_TOKEN.findall(part[1:-1]), Place()), run.width)
                continue
            for char in part.replace("ffi", "ﬃ").replace("fi", "ﬁ").replace("fl", "ﬂ").replace("ff", "ﬀ"):
                symbol = find_symbol(char, font.style) or _symbol(char)
                for glyph in font.glyphs(symbol)[:1]:
                    drawing = font.draw(glyph, self.em)
                    sort = Sort(drawing.left, -drawing.top, drawing.coverage, symbol, font.bold, False, "base")
                    run.put(Run([sort], drawing.advance), run.width)
                    run.width += self.tracking * self.em
        return run

    def _code(self, text: str) -> Run:
        run, font = Run(), face(self.monospace)
        em = self.code_size * self.x_height / font.x_height
        for char in text:
            drawing = font.draw(font.glyph_of(char), em)
            if char != " ":
                x, y = run.width + drawing.left, -drawing.top
                run.sorts.append(Sort(x, y, drawing.coverage, _symbol(char), font.bold, False, "base", code=True))
            run.width += drawing.advance
        return run

    def em_at(self, place: Place) -> float:
        return self.x_height / face(self.family.math).x_height * _SCRIPT_SIZES[place.level]

    def _list(self, tokens: list[str], place: Place) -> Run:
        run, em = Run(), self.em_at(place)
        while tokens and tokens[0] != "}":
            symbol = symbol_for_label(tokens[0])
            space = _SPACES.get(symbol.kind, 0) * em if symbol and not place.level and run.sorts else 0
            after = 0.17 * em if tokens[0] in ",;" and not place.level else space
            run.put(self._scripted(tokens, place), run.width + space)
            run.width += after + self.tracking * em / 2
        del tokens[:1]
        return run

    def _scripted(self, tokens: list[str], place: Place) -> Run:
        em, first = self.em_at(place), tokens[0]
        base = self._atom(tokens, place)
        scripts = {}
        while tokens and tokens[0] in "_^":
            script = "sub" if tokens.pop(0) == "_" else "super"
            scripts[script] = self._atom(tokens, place.smaller(script))
        run = Run()
        if place.display and first in "∑∏⋃⋂⨁":
            width = max(part.width for part in (base, *scripts.values()))
            run.put(base, (width - base.width) / 2)
            for script, limit in scripts.items():
                drop = (
                    base.depth + limit.height + 0.17 * em if script == "sub" else -base.height - limit.depth - 0.2 * em
                )
                run.put(
                    Run([sort._replace(script="") for sort in limit.sorts], limit.width),
                    (width - limit.width) / 2,
                    drop,
                )
            return run
        run.put(base, 0)
        overhang = max((sort.x + sort.coverage.shape[1] for sort in base.sorts), default=0) + 0.02 * em
        if "sub" in scripts:
            run.put(scripts["sub"], base.width, max(em * (0.25 if len(scripts) == 2 else 0.16), base.depth - 0.1 * em))
        if "super" in scripts:
            run.put(scripts["super"], max(base.width, overhang), -max(0.38 * em, base.height - 0.35 * em))
        run.width = run.width + 0.05 * em if scripts else max(run.width, overhang)
        return run

    def _atom(self, tokens: list[str], place: Place) -> Run:
        token, em = tokens.pop(0), self.em_at(place)
        if token == "{":
            return self._list(tokens, place)
        if token == " ":
            return Run([], 0.25 * em)
        if token == "\\frac":
            return self._fraction(tokens, place)
        if token == "\\sqrt":
            return self._root(self._atom(tokens, place), place)
        if token == "\\big":
            return self._glyph(tokens.pop(0).removeprefix("\\"), place, least_height=2.2 * em)
        symbol = _symbol(token.removeprefix("\\"))
        if symbol.kind == "accent":
            return self._accented(symbol, self._atom(tokens, place), place)
        tall = place.display and symbol.kind == "large"
        return self._glyph(token.removeprefix("\\"), place, least_height=1.25 * em if tall else 0)

    def drawing(self, symbol: Symbol, bold: bool, place: Place, least_height: float) -> Drawing | None:
        for font in map(face, self.family[:2]):
            for glyph in font.glyphs(symbol, bold)[-1 if symbol.char.islower() else 0 :][:1]:
                scripts = font.script_forms(glyph)[: place.level]
                drawings = [font.draw(scripts[-1] if scripts else glyph, self.em_at(place))]
                if least_height:
                    drawings += [font.draw(form, self.em_at(place)) for form in font.larger_forms(glyph)]
                return next((form for form in drawings if len(form.coverage) >= least_height), drawings[-1])
        return None

    def _glyph(self, text: str, place: Place, least_height: float = 0) -> Run:
        symbol, bold = _symbol(text), unstyled(text)[2]
        drawing = self.drawing(symbol, bold, place, least_height)
        if drawing is None:
            return Run()
        top = 0.25 * self.em_at(place) + len(drawing.coverage) / 2 if least_height else drawing.top
        left, advance = (drawing.left, drawing.advance) if drawing.advance else (0, drawing.coverage.shape[1])
        return Run([Sort(left, -top, drawing.coverage, symbol, bold, True, place.script)], advance)

    def _rule(self, char: str, width: float, place: Place) -> Run:
        bar = np.full((max(2, round(0.042 * self.em)), max(4, round(width))), 255, np.uint8)
        return Run([Sort(0, 0, bar, _symbol(char), False, True, place.script)], width)

    def _fraction(self, tokens: list[str], place: Place) -> Run:
        inner, em = Place(place.level, "") if place.display else place.smaller(""), self.em_at(place)
        above, below = self._atom(tokens, inner), self._atom(tokens, inner)
        width, axis = max(above.width, below.width), -0.27 * em
        rise, fall, gap = (0.68 * em, 0.69 * em, 0.14 * em) if place.display else (0.39 * em, 0.34 * em, 0.08 * em)
        run = Run()
        run.put(above, 0.12 * em + (width - above.width) / 2, min(-rise, axis - gap - above.depth))
        run.put(self._rule("−", width, place), 0.12 * em, axis)
        run.put(below, 0.12 * em + (width - below.width) / 2, max(fall, axis + 0.04 * em + gap + below.height))
        run.width += 0.12 * em
        return run

    def _root(self, body: Run, place: Place) -> Run:
        em = self.em_at(place)
        run = self._glyph("√", place, least_height=body.height + body.depth + 0.2 * em)
        sign = run.sorts[0]
        coverage = with_vinculum(sign.coverage, round(body.width), max(2, round(0.042 * self.em)))
        spare = len(coverage) - body.height - body.depth
        run.sorts[0] = sign._replace(coverage=coverage, y=-body.height - max(0.18 * em, spare / 2))
        run.put(body, sign.x + sign.coverage.shape[1])
        return run

    def _accented(self, accent: Symbol, body: Run, place: Place) -> Run:
        em, run = self.em_at(place), Run()
        mark = self._rule("¯", 0.9 * body.width, place) if accent.char == "¯" else self._glyph(accent.char, place)
        run.put(body, 0)
        for sort in mark.sorts:
            height, width = sort.coverage.shape
            run.sorts.append(sort._replace(x=(body.width - width) / 2 + 0.06 * em, y=-body.height - 0.1 * em - height))
        return run


def area_of(sort: Sort, page: np.ndarray) -> np.ndarray:
    """The view of a page-sized array that a sort covers."""
    height, width = sort.coverage.shape
    return page[int(sort.y) : int(sort.y) + height, int(sort.x) : int(sort.x) + width]

"""The way from a page of glyphs to its formulas."""

import math
from dataclasses import replace
from statistics import median

from inftysvm import symbols
from inftysvm.document import Box, Doubt, Formula, Line, Page, Word
from inftysvm.formula.candidates import leaf, main_size, symbol_of
from inftysvm.formula.displays import Display, PageLine, find_displays
from inftysvm.formula.frames import Frame
from inftysvm.formula.grammar import find_doubts
from inftysvm.formula.inline import PROSE, classes_of, inline_spans
from inftysvm.formula.latex import to_latex
from inftysvm.formula.links import Link, links_of
from inftysvm.formula.mathml import to_mathml
from inftysvm.formula.nodes import Row, around, walk
from inftysvm.formula.parse import TooComplexError, parse

_ON_THE_BASELINE = frozenset("abcdehiklmnorstuvwxzABCDEFGHIKLMNOPRSTUVWXYZ")
_NEAREST_LETTERS = 8


def find_formulas(page: Page, *, styled: bool = True) -> Page:
    """The page with its formulas, their glyphs read again in the light of the structure.

    With `styled` off, the text of a glyph that is read again stays plain, like the rest.
    """
    return _Finder(page, styled).result() if any(line.words for line in page.lines) else page


class _Finder:
    def __init__(self, page: Page, styled: bool) -> None:
        self.page, self.styled = page, styled
        self.glyphs = list(page.glyphs)
        self.slope = math.tan(math.radians(page.skew))
        self.lines: list[PageLine] = []
        start = 0
        for line in page.lines:
            if classes := classes_of(line):
                own = range(start, start + len(classes))
                self.lines.append(PageLine(line, own, classes, self._level_line(own)))
                start = own.stop

    def result(self) -> Page:
        size = self._page_size()
        displays = find_displays(self.lines, size)
        displayed = {line.glyphs.start for display in displays for line in display.lines}
        formulas = [self._display(display) for display in displays]
        for line in self.lines:
            if line.glyphs.start not in displayed:
                formulas += [self._inline(line, span) for span in inline_spans(line.line, line.classes)]
        formulas.sort(key=lambda formula: formula.glyphs[0])
        return replace(self.page, lines=self._lines_read_again(), formulas=tuple(formulas))

    def _level(self, index: int) -> Box:
        """A glyph's box as it would be on a page without skew."""
        left, top, right, bottom = self.glyphs[index].box
        dx, dy = round(self.slope * (top + bottom) / 2), round(-self.slope * (left + right) / 2)
        width, height = max(right - left, 1), max(bottom - top, 1)
        if abs(self.slope) > 0.003:  # Skew makes a long bar's box taller, and a tall bracket's wider.
            extra_x, extra_y = round(abs(self.slope) * height / 2), round(abs(self.slope) * width / 2)
            if width > 4 * height - 8 * extra_y and width > 3 * height:
                top, height = top + extra_y, max(height - 2 * extra_y, 1)
            elif height > 4 * width - 8 * extra_x and height > 3 * width:
                left, width = left + extra_x, max(width - 2 * extra_x, 1)
        return Box(left + dx, top + dy, left + dx + width, top + dy + height)

    def _level_line(self, indices: range) -> Box:
        if not self.slope:
            return Box.around(self.glyphs[index].box for index in indices)
        return Box.around(map(self._level, indices))

    def _size_of(self, index: int) -> float:
        glyph = self.glyphs[index]
        return max(glyph.box.height, 1) / (symbol_of(glyph.char, glyph.style).top + 0.03)

    def _letters(self, line: PageLine) -> list[int]:
        """The letters of prose that show where the baseline is."""
        pairs = zip(line.glyphs, line.classes, strict=True)
        return [index for index, kind in pairs if kind == PROSE and self.glyphs[index].char in _ON_THE_BASELINE]

    def _page_size(self) -> float:
        letters = [index for line in self.lines for index in self._letters(line)[:10]]
        if len(letters) >= 20:
            return median(map(self._size_of, letters))
        return main_size(self._leaves(list(range(min(len(self.glyphs), 500)))))

    def _leaves(self, indices: list[int]) -> Row:
        return [leaf(index, self.glyphs[index], self._level(index)) for index in indices]

    def _inline(self, line: PageLine, span: range) -> Formula:
        indices = list(line.glyphs[span.start : span.stop])
        leaves = self._leaves(indices)
        nearby = PageLine(
            line.line,
            line.glyphs[max(span.start - 20, 0) : span.stop + 20],
            line.classes[max(span.start - 20, 0) : span.stop + 20],
            line.box,
        )
        letters = sorted(self._letters(nearby), key=lambda index: abs(index - indices[0]))[:_NEAREST_LETTERS]
        if len(letters) >= 3:
            baseline = median(self._level(index).bottom for index in letters)
            frame = Frame.near(baseline, median(map(self._size_of, letters)), slack=0.12)
        else:
            frame = Frame.anywhere(around(leaves), main_size(leaves))
        return self._formula(leaves, frame, False, (span.start == 0, span.stop >= len(line.glyphs) - 1))

    def _display(self, display: Display) -> Formula:
        leaves = self._leaves(display.glyphs)
        formula = self._formula(leaves, Frame.anywhere(around(leaves), main_size(leaves)), True, (False, False))
        if not display.number:
            return formula
        return replace(
            formula,
            number="".join(self.glyphs[index].char for index in display.number[1:-1]).replace("l", "1"),
            glyphs=(*formula.glyphs, *display.number),
            parents=formula.parents + (-1,) * len(display.number),
            links=formula.links + ("none",) * len(display.number),
        )

    def _formula(self, leaves: Row, frame: Frame, display: bool, open_ends: tuple[bool, bool]) -> Formula:
        indices = [node.glyphs[0] for node in leaves]
        box = self._box(indices)
        try:
            row, parsed = parse(leaves, frame), True
            doubts = [
                Doubt(text, self._box([i for n in walk([node]) for i in n.glyphs]))
                for text, node in find_doubts(row, *open_ends)
            ]
        except TooComplexError:
            row, parsed = self._leaves(indices), False
            doubts = [Doubt("too large or too deeply nested to parse", box)]
            for node in row:
                node.size = frame.size
        links = sorted(links_of(row), key=lambda link: link.glyph)
        if parsed:
            for link in links:
                self._read_again(link)
        return Formula(
            box=box,
            display=display,
            latex=to_latex(row, display),
            mathml=to_mathml(row, display),
            glyphs=tuple(link.glyph for link in links),
            parents=tuple(link.parent for link in links),
            links=tuple(link.name for link in links),
            parsed=parsed,
            doubts=tuple(doubts),
        )

    def _box(self, indices: list[int]) -> Box:
        return Box.around(self.glyphs[index].box for index in indices)

    def _read_again(self, link: Link) -> None:
        glyph, node = self.glyphs[link.glyph], link.node
        char, style = (node.symbol.char, node.symbol.style) if len(node.glyphs) == 1 else (glyph.char, glyph.style)
        text = symbols.styled(char, style, glyph.bold) if self.styled else char
        if (char, style, text, link.script, True) != (glyph.char, glyph.style, glyph.text, glyph.script, glyph.math):
            self.glyphs[link.glyph] = replace(glyph, char=char, style=style, text=text, script=link.script, math=True)

    def _lines_read_again(self) -> tuple[Line, ...]:
        remaining = iter(self.glyphs)
        return tuple(
            Line(tuple(Word(tuple(next(remaining) for _ in word.glyphs)) for word in line.words))
            for line in self.page.lines
        )

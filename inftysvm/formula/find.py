"""The way from a page of glyphs to its formulas."""

from dataclasses import replace

from inftysvm import symbols
from inftysvm.document import UNKNOWN, Alternative, Doubt, Formula, Glyph, Line, Page, Word
from inftysvm.formula.candidates import main_size
from inftysvm.formula.displays import Display, find_displays
from inftysvm.formula.enclosed import take_enclosed
from inftysvm.formula.frames import Frame
from inftysvm.formula.grammar import find_doubts
from inftysvm.formula.inline import inline_spans
from inftysvm.formula.latex import to_latex
from inftysvm.formula.links import Link, links_of
from inftysvm.formula.mathml import to_mathml
from inftysvm.formula.nodes import Row, around, walk
from inftysvm.formula.parse import TooComplexError, parse
from inftysvm.formula.sheet import Sheet, SheetLine
from inftysvm.symbols import COMBINING


def find_formulas(page: Page, *, styled: bool = True) -> Page:
    """The page with its formulas, and with their glyphs read again in the light of the structure.

    With `styled` off, the text of those glyphs stays plain, like the rest.
    """
    if not any(word.glyphs for line in page.lines for word in line.words):
        return page
    finder = _Finder(Sheet(page), styled)
    formulas = finder.formulas()
    return replace(page, lines=_with_glyphs(page.lines, finder.read_again), formulas=formulas)


class _Finder:
    def __init__(self, sheet: Sheet, styled: bool) -> None:
        self.sheet, self.styled = sheet, styled
        self.enclosed = take_enclosed(sheet)
        self.read_again: dict[int, Glyph] = {}

    def formulas(self) -> tuple[Formula, ...]:
        displays = find_displays(self.sheet)
        displayed = {line.indices.start for display in displays for line in display.lines}
        formulas = [self._display(display) for display in displays]
        for line in self.sheet.lines:
            if line.indices.start not in displayed:
                formulas += [self._inline(line, s) for s in inline_spans(line.line, line.classes, self.sheet.size)]
        return tuple(sorted(formulas, key=lambda formula: formula.glyphs[0]))

    def _inline(self, line: SheetLine, span: range) -> Formula:
        own = line.indices[span.start : span.stop]
        leaves = self.sheet.leaves([*own, *(index for owner in own for index in self.enclosed.get(owner, ()))])
        frame = self.sheet.frame_at(line, span) or self._free_frame(leaves)
        return self._formula(leaves, frame, False, (span.start == 0, span.stop >= len(line.indices) - 1))

    def _display(self, display: Display) -> Formula:
        leaves, text = self.sheet.leaves(display.indices), display.text
        for node in leaves:
            node.prose = node.glyphs[0] in text
        formula = self._formula(leaves, self._free_frame(leaves), True, (False, False))
        if not display.number:
            return formula
        return replace(
            formula,
            number=display.label,
            glyphs=(*formula.glyphs, *display.number),
            parents=formula.parents + (-1,) * len(display.number),
            links=formula.links + ("none",) * len(display.number),
        )

    def _free_frame(self, leaves: Row) -> Frame:
        return Frame.anywhere(around(leaves), main_size(leaves, self.sheet.size))

    def _formula(self, leaves: Row, frame: Frame, display: bool, open_ends: tuple[bool, bool]) -> Formula:
        indices = [node.glyphs[0] for node in leaves]
        box = self.sheet.box(indices)
        try:
            row, parsed = parse(leaves, frame), True
            doubts = self._doubts(row, open_ends)
        except TooComplexError:
            row, parsed = [replace(node, size=frame.size) for node in self.sheet.leaves(indices)], False
            doubts = (Doubt("too large or too deeply nested to parse", box),)
        by_glyph = {link.glyph: link for link in links_of(row)}
        links = [by_glyph[index] for index in indices]
        for link in links if parsed else ():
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
            doubts=doubts,
        )

    def _doubts(self, row: Row, open_ends: tuple[bool, bool]) -> tuple[Doubt, ...]:
        return tuple(
            Doubt(message, self.sheet.box([index for part in walk([node]) for index in part.glyphs]))
            for message, node in find_doubts(row, *open_ends)
        )

    def _read_again(self, link: Link) -> None:
        glyph, node = self.sheet.glyphs[link.glyph], link.node
        if node.prose or glyph.char == UNKNOWN:
            return
        if len(node.glyphs) == 1 and (node.symbol.char, node.symbol.style) != (glyph.char, glyph.style):
            glyph = _overruled(glyph, node.symbol)
        if node.kind == "accent":
            text = COMBINING.get(glyph.char, glyph.char)
        else:
            text = symbols.styled(glyph.char, glyph.style, node.bold) if self.styled else glyph.char
        if (text, node.bold, link.script, True) != (glyph.text, glyph.bold, glyph.script, glyph.math):
            glyph = replace(glyph, text=text, bold=node.bold, script=link.script, math=True)
        if glyph is not self.sheet.glyphs[link.glyph]:
            self.read_again[link.glyph] = glyph


def _overruled(glyph: Glyph, symbol: symbols.Symbol) -> Glyph:
    """A glyph whose first reading has become its best alternative."""
    others = [other for other in glyph.alternatives if other[:2] != (symbol.char, symbol.style)]
    lost = sum(other.probability for other in glyph.alternatives if other not in others)
    if lost:  # Shape and layout disagree, which is worth a reviewer's look.
        others.append(Alternative(glyph.char, glyph.style, round(glyph.confidence / 2, 4)))
        others.sort(key=lambda other: -other.probability)
        glyph = replace(glyph, confidence=round(lost + glyph.confidence / 2, 4))
    return replace(glyph, char=symbol.char, style=symbol.style, alternatives=tuple(others))


def _with_glyphs(lines: tuple[Line, ...], changed: dict[int, Glyph]) -> tuple[Line, ...]:
    result, start = [], 0
    for line in lines:
        words = []
        for word in line.words:
            indices = range(start, start + len(word.glyphs))
            same = changed.keys().isdisjoint(indices)
            words.append(word if same else Word(tuple(map(changed.get, indices, word.glyphs))))
            start = indices.stop
        result.append(Line(tuple(words)))
    return tuple(result)

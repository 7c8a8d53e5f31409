"""A page as running text: paragraphs of prose and inline formulas, with displays between them."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from statistics import median
from typing import NamedTuple

from inftysvm.document import Formula, Glyph, Line, Page


class Text(NamedTuple):
    """Prose in one style."""

    text: str
    italic: bool = False
    bold: bool = False


Paragraph = list[Text | Formula]
_SPACE = Text(" ")


def blocks_of(pages: Iterable[Page]) -> Iterator[Paragraph | Formula]:
    """Every glyph of the pages, once, in a paragraph or in a displayed formula."""
    for page in pages:
        yield from _page_blocks(page)


def _page_blocks(page: Page) -> Iterator[Paragraph | Formula]:
    owners = {index: formula for formula in page.formulas for index in formula.glyphs}
    firsts = {min(formula.glyphs) for formula in page.formulas if formula.glyphs}
    paragraph: Paragraph = []
    before, index = None, 0
    for line in filter(lambda line: line.words, page.lines):
        if paragraph and before and _starts_paragraph(before, line):
            yield _joined(paragraph)
            paragraph = []
        hyphenated, before = _drop_hyphen(paragraph, line, index in owners), line
        for word in line.words:
            spaced = not hyphenated
            hyphenated = False
            for in_formula, run in groupby(enumerate(word.glyphs, index), key=lambda pair: pair[0] in owners):
                indices, glyphs = zip(*run, strict=True)
                pieces = [owners[i] for i in indices if i in firsts] if in_formula else [_text(glyphs)]
                for piece in pieces:
                    if isinstance(piece, Formula) and piece.display:
                        if paragraph:
                            yield _joined(paragraph)
                        yield piece
                        paragraph = []
                    else:
                        paragraph += [_SPACE, piece] if spaced and paragraph else [piece]
                    spaced = False
                spaced = False
            index += len(word.glyphs)
    if paragraph:
        yield _joined(paragraph)


def _text(glyphs: tuple[Glyph, ...]) -> Text:
    letters = [glyph for glyph in glyphs if glyph.char.isalnum()]
    italic, bold = sum(glyph.style == "italic" for glyph in letters), sum(glyph.bold for glyph in letters)
    return Text("".join(glyph.text for glyph in glyphs), 2 * italic > len(letters), 2 * bold > len(letters))


def _starts_paragraph(before: Line, line: Line) -> bool:
    """An indent, a gap, or a line before that stops well short. A new column goes on unless a sentence has ended."""
    above, box = before.box, line.box
    height = median(glyph.box.height for glyph in before.glyphs + line.glyphs)
    ended = before.glyphs[-1].char in ".:?!"
    if box.bottom < above.top:
        return ended
    indented = box.left - above.left > 1.2 * height and (ended or above.right < box.right - 2 * height)
    return indented or box.top - above.bottom > 1.6 * height or above.right < box.right - 8 * height


def _drop_hyphen(paragraph: Paragraph, line: Line, starts_with_formula: bool) -> bool:
    """Mend a word that was broken at the end of the line before."""
    last = paragraph[-1] if paragraph else None
    if not isinstance(last, Text) or starts_with_formula or not last.text.endswith("-"):
        return False
    if last.text[-2:-1].islower() and line.glyphs[0].text.islower():
        paragraph[-1] = last._replace(text=last.text[:-1])
    return len(last.text) > 1 or (len(paragraph) > 1 and paragraph[-2] != _SPACE)


def _joined(paragraph: Paragraph) -> Paragraph:
    """Make one piece of the words in one style, and of the spaces between them."""
    joined: Paragraph = []
    for piece in paragraph:
        if isinstance(piece, Text):
            bridged = len(joined) > 1 and joined[-1] == _SPACE
            last = joined[-2] if bridged else joined[-1] if joined else None
            if isinstance(last, Text) and last[1:] == piece[1:]:
                joined[-1 - bridged :] = [last._replace(text=last.text + " " * bridged + piece.text)]
                continue
        joined.append(piece)
    return joined

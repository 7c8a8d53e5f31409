"""A page as running text: paragraphs of prose and inline formulas, with displays between them."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from statistics import median
from typing import NamedTuple

from inftysvm.document import Box, Formula, Glyph, Line, Page


class Text(NamedTuple):
    """Prose in one style."""

    text: str
    italic: bool = False
    bold: bool = False
    raised: bool = False
    """A footnote mark or the like."""


Paragraph = list[Text | Formula]
_SPACE = Text(" ")


def blocks_of(pages: Iterable[Page]) -> Iterator[Paragraph | Formula]:
    """Every glyph of the pages, once, in a paragraph or in a displayed formula."""
    for page in pages:
        yield from _page_blocks(page)


def _page_blocks(page: Page) -> Iterator[Paragraph | Formula]:
    lines = list(_pieces_by_line(page))
    boxes = [line.box for line, _ in lines]
    paragraph: Paragraph = []
    for number, (line, pieces) in enumerate(lines):
        if paragraph and _starts_paragraph(lines[number - 1][0], line, boxes[max(number - 5, 0) : number + 4]):
            yield _joined(paragraph)
            paragraph = []
        if paragraph and not _mend_broken_word(paragraph, pieces[0]):
            paragraph.append(_SPACE)
        for piece in pieces:
            if isinstance(piece, Formula) and piece.display:
                if paragraph:
                    yield _joined(paragraph)
                yield piece
                paragraph = []
            elif paragraph or piece != _SPACE:
                paragraph.append(piece)
    if paragraph:
        yield _joined(paragraph)


def _pieces_by_line(page: Page) -> Iterator[tuple[Line, Paragraph]]:
    """Each line's words, spaces and the formulas that start in it. A line with none is left out."""
    in_formulas = {index for formula in page.formulas for index in formula.glyphs}
    starting = {formula.glyphs[0]: formula for formula in page.formulas if formula.glyphs}
    start = 0
    for line in page.lines:
        pieces: Paragraph = []
        for word in line.words:
            gap: Paragraph = [_SPACE] if pieces else []
            runs = groupby(
                enumerate(word.glyphs, start), key=lambda pair: (pair[0] in in_formulas, _is_raised(pair[1]))
            )
            for (in_formula, _), run in runs:
                indices, glyphs = zip(*run, strict=True)
                own: Paragraph = [starting[i] for i in indices if i in starting] if in_formula else [_text(glyphs)]
                pieces += gap + own if own else []
                gap = []
            start += len(word.glyphs)
        if pieces:
            yield line, pieces


def _is_raised(glyph: Glyph) -> bool:
    return glyph.script == "super" and glyph.char.isalnum()


def _text(glyphs: tuple[Glyph, ...]) -> Text:
    letters = [glyph for glyph in glyphs if glyph.char.isalnum()]
    italic, bold = sum(glyph.style == "italic" for glyph in letters), sum(glyph.bold for glyph in letters)
    return Text(
        "".join(glyph.text for glyph in glyphs),
        2 * italic > len(letters),
        2 * bold > len(letters),
        _is_raised(glyphs[0]),
    )


def _starts_paragraph(before: Line, line: Line, nearby: list[Box]) -> bool:
    """An indent, a gap, or a line before that stops well short of the right margin."""
    above, box = before.box, line.box
    height = median(glyph.box.height for glyph in before.glyphs + line.glyphs)
    ended = before.glyphs[-1].char in ".:?!"
    if box.bottom < above.top:  # A new column.
        return ended
    indented = box.left - above.left > 1.2 * height and (ended or above.right < box.right - 2 * height)
    margin = max(other.right for other in nearby if abs(other.left - above.left) <= 5 * height)
    short = margin - above.right > line.words[0].box.width + 4 * height
    return indented or short or box.top - above.bottom > 1.6 * height


def _mend_broken_word(paragraph: Paragraph, following: Text | Formula) -> bool:
    """Whether the line before ended in a hyphen. Between small letters, that is dropped."""
    last = paragraph[-1]
    if not (isinstance(last, Text) and isinstance(following, Text) and last.text.endswith("-")):
        return False
    if last.text[-2:-1].islower() and following.text[:1].islower():
        paragraph[-1] = last._replace(text=last.text[:-1])
    return last.text != "-" or paragraph[-2:-1] != [_SPACE]


def _joined(paragraph: Paragraph) -> Paragraph:
    """Make one piece of the words in one style, and of the spaces between them."""
    joined: Paragraph = []
    for piece in paragraph[:-1] if paragraph[-1] == _SPACE else paragraph:
        if isinstance(piece, Text):
            bridged = len(joined) > 1 and joined[-1] == _SPACE
            last = joined[-2] if bridged else joined[-1] if joined else None
            if isinstance(last, Text) and last[1:] == piece[1:]:
                joined[-1 - bridged :] = [last._replace(text=last.text + " " * bridged + piece.text)]
                continue
        joined.append(piece)
    return joined

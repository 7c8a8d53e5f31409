"""A refined page as the lines and words from which OCRmyPDF renders a PDF's hidden text."""

import logging
import math
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby
from statistics import median

from ocrmypdf import Baseline, BoundingBox, OcrClass, OcrElement
from ocrmypdf.font import FontManager, SystemFontProvider

from inftysvm.document import Box, Glyph, Page, TextItem, Word

_LAST_OF_BASIC_PLANE = 0xFFFF
_TYPE_SIZE_IN_TALL_LETTERS = 1.4

logger = logging.getLogger(__name__)


@cache
def math_font() -> FontManager | None:
    """The font in which OCRmyPDF will set styled letters."""
    found = SystemFontProvider().find_font_with_glyphs("𝑥𝔤𝒜𝔸𝛼𝐯")
    return found[1] if found else None


def box_of(element: OcrElement) -> Box:
    box = element.bbox
    return Box(round(box.left), round(box.top), round(box.right), round(box.bottom)) if box else Box(0, 0, 0, 0)


def text_layer(page: Page, engine_lines: Sequence[OcrElement]) -> tuple[list[OcrElement], str]:
    """The lines and their text. Those that don't run from left to right stay as the engine read them."""
    kept = [line for line in engine_lines if _is_turned_or_reversed(line)]
    taken = [box_of(line) for line in kept]
    slope = math.tan(math.radians(page.skew))
    lines, texts = [], []
    for line in page.lines:
        if words := [_storable(word) for word in line.words if not _is_within(word.box, taken)]:
            lines.append(_line(words, slope))
            texts.append(" ".join(word.text for word in words))
    others = [*kept, *(_lone_word(item) for item in page.unplaced if not _is_within(item.box, taken))]
    texts += [line.get_text_recursive() for line in others]
    return lines + others, "".join(f"{text}\n" for text in texts)


def _is_turned_or_reversed(line: OcrElement) -> bool:
    return bool(line.textangle or line.direction == "rtl" or (line.baseline and abs(line.baseline.slope) > 1))


def _is_within(box: Box, areas: Sequence[Box]) -> bool:
    x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    return any(area.left <= x <= area.right and area.top <= y <= area.bottom for area in areas)


def _storable(word: Word) -> Word:
    """A styled letter that the font lacks would vanish, so it is written plain."""
    glyphs = list(word.glyphs)
    for index, glyph in enumerate(glyphs):
        if _needs_math_font(glyph.text) and not _is_in_math_font(glyph.text) and glyph.char != glyph.text:
            logger.warning("inftysvm: the math font lacks %s, so it is written as %s", glyph.text, glyph.char)
            glyphs[index] = replace(glyph, text=glyph.char)
    return Word(tuple(glyphs))


def _needs_math_font(text: str) -> bool:
    return any(ord(char) > _LAST_OF_BASIC_PLANE for char in text)


def _is_in_math_font(text: str) -> bool:
    font = math_font()
    return font is not None and all(font.has_glyph(ord(char)) for char in text)


def _line(words: Sequence[Word], slope: float) -> OcrElement:
    """The renderer takes the size of type from a line's box, so that is the text's own, without tall brackets."""
    glyphs = [glyph for word in words for glyph in word.glyphs]
    box = Box.around(glyph.box for glyph in glyphs)
    on_line = [glyph for glyph in glyphs if glyph.script == "base" and glyph.char.isalnum()] or glyphs
    baseline = median(glyph.box.bottom - slope * (glyph.box.left - box.left) for glyph in on_line)
    size = _TYPE_SIZE_IN_TALL_LETTERS * sorted(glyph.box.height for glyph in on_line)[len(on_line) * 3 // 4]
    return OcrElement(
        ocr_class=OcrClass.LINE,
        bbox=BoundingBox(box.left, baseline - size, box.right, baseline),
        baseline=Baseline(slope, 0),
        children=[piece for word in words for piece in _pieces(word)],
    )


def _pieces(word: Word) -> Iterator[OcrElement]:
    """The renderer uses one font a word, so one like 𝑥ℓ is set as pieces that abut, which readers join again."""
    runs: list[list[Glyph]] = [list(word.glyphs)]
    if _needs_math_font(word.text):
        runs = [list(run) for _, run in groupby(word.glyphs, lambda glyph: _is_in_math_font(glyph.text))]
    box, left = word.box, word.box.left
    for index, run in enumerate(runs, 1):
        # An accent has no width, so the piece before it must reach to the next letter.
        later = (glyph.box.left for rest in runs[index:] for glyph in rest if not _is_accent(glyph.text))
        right = max(next(later, box.right), left + 1)
        yield _word("".join(glyph.text for glyph in run), box._replace(left=left, right=right))
        left = right


def _is_accent(text: str) -> bool:
    return all(map(unicodedata.combining, text))


def _lone_word(item: TextItem) -> OcrElement:
    return OcrElement(ocr_class=OcrClass.LINE, bbox=BoundingBox(*item.box), children=[_word(item.text, item.box)])


def _word(text: str, box: Box) -> OcrElement:
    return OcrElement(ocr_class=OcrClass.WORD, bbox=BoundingBox(*box), text=text)

"""The characters on a page, whether from ground truth, from an engine or from us, in one form for comparing."""

import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from inftysvm.document import Box, Page, TextItem
from inftysvm.report.labels import Label, spell_out


class Mark(NamedTuple):
    """One character."""

    label: Label
    box: Box
    """Of the item that holds it: a glyph, a word or a whole line."""
    item: int
    """Which glyph or item that is."""
    math: bool = False
    script: str = ""
    """base, sub or super; empty where it is not known."""


class Sheet(NamedTuple):
    """One page's characters."""

    marks: Sequence[Mark]
    size: tuple[int, int] | None = None
    """Width and height, where the file gives them."""
    unscored: Sequence[Box] = ()
    """Ink that the truth has no labels for."""
    image: str = ""
    """The name of the image, where the file gives it."""


def sheet_of_page(page: Page) -> Sheet:
    marks = [
        Mark(Label.of(char, glyph.style, glyph.bold), glyph.box, index, glyph.math, glyph.script)
        for index, glyph in enumerate(page.glyphs)
        for char in spell_out(glyph.char)
    ]
    return Sheet(marks, (page.width, page.height))


def sheet_of_base_answers(page: Page) -> Sheet:
    """What the base recognizer said, as far as the page's glyphs record it."""
    marks = [
        Mark(Label.parse(char), glyph.box, index)
        for index, glyph in enumerate(page.glyphs)
        for char in spell_out(glyph.base)
    ]
    return Sheet(marks, (page.width, page.height))


def sheet_of_items(items: Iterable[TextItem], size: tuple[int, int] | None) -> Sheet:
    marks = [
        Mark(Label.parse(char), item.box, index, _looks_mathematical(char))
        for index, item in enumerate(items)
        for char in spell_out(item.text)
        if not char.isspace()
    ]
    return Sheet(marks, size)


def _looks_mathematical(char: str) -> bool:
    """For formats that don't mark formulas: styled letters, Greek letters and mathematical signs."""
    is_letterlike = "\u2100" <= char <= "\u214f" and char.isalpha()
    has_math_name = unicodedata.name(char, "").startswith(("MATHEMATICAL", "GREEK"))
    return is_letterlike or has_math_name or unicodedata.category(char) == "Sm"

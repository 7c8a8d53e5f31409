"""Finds and draws our symbols in a font file."""

import logging
import re
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from inftysvm.errors import EngineError, InputError
from inftysvm.symbols import Symbol, spellings_of, styled

FONT_SUFFIXES = (".otf", ".ttf", ".pfb")
_ITALIC_GREEK = "αβγδεϵζηθϑικϰλμνξπϖρϱσςτυϕφχψωΓΔΘΛΞΠΣΥΦΨΩ"
# Text fonts disagree on which of each pair is which, so only math fonts are asked for them.
_DISPUTED = "ϕφϵεϑθϰκϱρ"
_SLANTED_FORMS = {"∂": "𝜕", "ı": "𝚤", "ȷ": "𝚥"}


class Drawing(NamedTuple):
    """A glyph's coverage from 0 to 255, and its place in pixels from the pen on the baseline, y up."""

    coverage: np.ndarray
    left: int
    top: int
    advance: float


class Face:
    """One font file. `style` is that of its plain letters, read from the font unless given."""

    def __init__(self, path: Path, style: str | None = None, letters: str | None = None) -> None:
        """`letters` limits the face to those, for TeX fonts that keep other symbols in the remaining slots."""
        try:
            import freetype
        except ImportError as error:
            raise EngineError(f"{path}: reading fonts needs the `train` extra of inftysvm") from error
        try:
            self._font = freetype.Face(str(path))
        except freetype.FT_Exception as error:
            raise InputError(f"{path}: not a font that FreeType can open") from error
        self._flags = freetype.FT_LOAD_RENDER | freetype.FT_LOAD_NO_HINTING | freetype.FT_LOAD_NO_BITMAP
        self.path, self._letters = path, letters
        self.is_math = bool(self.glyph_of("𝑥"))
        # Many fonts leave their style flags unset, so their names are asked too.
        name, flags = path.stem.lower(), self._font.style_flags
        self.bold = bool(flags & freetype.FT_STYLE_FLAG_BOLD or re.search("(?<!b)bold", name))
        if style is None and (flags & freetype.FT_STYLE_FLAG_ITALIC or re.search("italic|oblique|slant", name)):
            style = "italic"
        elif style is None and (self._font.is_fixed_width or "mono" in name):
            style = "monospace"
        self.style = style or ("sans" if "sans" in name else "roman")

    def glyphs(self, symbol: Symbol, bold: bool = False) -> list[int]:
        """The font's glyphs for a symbol, the usual one first. `bold` asks a math font for its bold alphabets."""
        indices = [self.glyph_of(text) for text in self._texts(symbol, bold) if len(text) == 1]
        return [index for index in dict.fromkeys(indices) if index]

    def glyph_of(self, char: str) -> int:
        """0 if the font has none."""
        return int(self._font.get_char_index(ord(char)))

    def _texts(self, symbol: Symbol, bold: bool) -> list[str]:
        char, style = symbol.char, symbol.style
        if self._letters is not None and char not in self._letters:
            return []
        if bold:
            text = styled(char, style, bold=True)
            return [text] if self.is_math and text != styled(char, style) else []
        if char in _ITALIC_GREEK:
            if not self.is_math:
                disputed = char in _DISPUTED and self._letters is None
                return [] if disputed or (char.islower() and self.style != "italic") else [char]
            # The italic Greek alphabet follows the bold one at a fixed distance.
            slanted = chr(ord(styled(char, "roman", bold=True)) + ord("𝛢") - ord("𝚨"))
            return [slanted] if char.islower() else [char, slanted]
        if char in _SLANTED_FORMS and self.is_math and (style == "italic" or symbol.kind != "letter"):
            return [_SLANTED_FORMS[char]]
        if symbol.kind not in ("letter", "digit"):
            return [char, *spellings_of(char)] if self.is_math else [char]
        # Digits and accented letters have no sans or monospace symbol: they count as roman.
        upright = self.style in ("sans", "monospace") and style == "roman" and not (char.isascii() and char.isalpha())
        if style == self.style or upright:
            return [char]
        return [symbol.text] if self.is_math and symbol.text != char else []

    def draw(self, glyph: int, em: float) -> Drawing:
        self._font.set_char_size(round(em * 64))
        self._font.load_glyph(glyph, self._flags)
        slot = self._font.glyph
        bitmap = slot.bitmap
        if not bitmap.rows or not bitmap.width:
            return Drawing(np.zeros((1, 1), np.uint8), 0, 0, slot.advance.x / 64)
        # The `buffer` property builds a list, which takes longer than the drawing.
        pixels = np.ctypeslib.as_array(bitmap._FT_Bitmap.buffer, (bitmap.rows, bitmap.pitch))
        return Drawing(pixels[:, : bitmap.width].copy(), slot.bitmap_left, slot.bitmap_top, slot.advance.x / 64)

    @cached_property
    def x_height(self) -> float:
        """In ems. Typefaces differ in proportion, so this is a mean of the x and of two thirds of the H."""
        heights = [self.draw(glyph, 200).top / 200 for char in "xH" if (glyph := self.glyph_of(char))]
        return float(np.sqrt(heights[0] * heights[1] / 1.5)) if len(heights) == 2 else 0.45

    def larger_forms(self, glyph: int) -> list[int]:
        """Taller delimiters and operators, and wider accents."""
        return self._forms[0].get(glyph, [])

    def script_forms(self, glyph: int) -> list[int]:
        """The sturdier designs for first- and second-level scripts."""
        return self._forms[1].get(glyph, [])

    @cached_property
    def _forms(self) -> tuple[dict[int, list[int]], dict[int, list[int]]]:
        if not self.is_math or self.path.suffix == ".pfb":
            return {}, {}
        from fontTools.ttLib import TTFont

        logging.getLogger("fontTools").setLevel(logging.ERROR)
        with TTFont(self.path, lazy=True) as font:
            larger, script = (
                {font.getGlyphID(name): [font.getGlyphID(form) for form in forms] for name, forms in table.items()}
                for table in (_size_variants(font), _script_variants(font))
            )
        return larger, script


def _size_variants(font: Any) -> dict[str, list[str]]:
    if "MATH" not in font:
        return {}
    table = font["MATH"].table.MathVariants
    return {
        name: [record.VariantGlyph for record in construction.MathGlyphVariantRecord[1:]]
        for coverage, constructions in (
            (table.VertGlyphCoverage, table.VertGlyphConstruction),
            (table.HorizGlyphCoverage, table.HorizGlyphConstruction),
        )
        if coverage
        for name, construction in zip(coverage.glyphs, constructions, strict=True)
    }


def _script_variants(font: Any) -> dict[str, list[str]]:
    if "GSUB" not in font:
        return {}
    table = font["GSUB"].table
    features = [record.Feature for record in table.FeatureList.FeatureRecord if record.FeatureTag == "ssty"]
    return {
        name: forms
        for index in {index for feature in features for index in feature.LookupListIndex}
        for subtable in table.LookupList.Lookup[index].SubTable
        for name, forms in getattr(getattr(subtable, "ExtSubTable", subtable), "alternates", {}).items()
    }

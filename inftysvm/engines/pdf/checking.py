"""Whether the ink bears out what a PDF says it draws. All copies of a font's glyph look alike, so one is asked."""

import unicodedata
from collections import defaultdict
from collections.abc import Container, Sequence
from functools import lru_cache

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.engines.pdf.characters import Character, Font
from inftysvm.engines.pdf.fonts import DRAWINGS, Face, face_of
from inftysvm.engines.pdf.words import legible
from inftysvm.ranks import median_of
from inftysvm.records import Record
from inftysvm.segment.candidates import Candidates
from inftysvm.symbols import Symbol, all_symbols, find_symbol, is_latin, new_symbol, shape_of, unstyled
from inftysvm.symbols.signs import NEGATION, all_signs, find_any_symbol

# How far the stated symbol's log-probability may lie below the best one's.
_AGREES, _CONTRADICTS = -5.0, -14.0
_SOUND_SHARE = 0.6
_ALPHABETS = ("roman", "italic", "calligraphic", "fraktur", "blackboard")
_PLAIN_LEAD = 2.0
_PLAINLY_SERIFED = -8.0
_FEWEST_IN_TEXT_FONT = 8
_FEWEST_GREEK = 6
_GREEK_PROSE = frozenset("άέήίόύώοΑΕΗΙΟΤ")
"""With more kinds of Greek letters, some of which no formula has, a font for text sets that language."""
# TeX's fonts and Unicode disagree about which of each pair is which.
_VARIANTS = {"φ": "ϕ", "ϕ": "φ", "ε": "ϵ", "ϵ": "ε"}
# Ghostscript's names for two of TeX's symbols, and pdfTeX's for two more.
_MISNAMED = {"\u033a": "ϱ", "\u031f": "ϖ", "\u20dd": "◯", "\U0002d7cb": "ϝ"}
# Outside a formula, these are a Maltese letter, the florin and a Hebrew letter.
_AS_VARIABLES = {"ħ": "ℏ", "ƒ": "f", "ג": "ℷ"}
# In monospace these are no curly quotes, relations or accents.
_AS_TYPED = dict(zip("\"'~^˜ˆ", "\"'~^~^", strict=True))
_LIGATURES = ("ff", "fi", "fl", "ffi", "ffl")
# The parser builds these from their parts, or needs them joined to a rule.
_ASSEMBLED = frozenset("√⋯⋮⋱∬∭″‴⏞⏟⎧⎨⎩⎪⎫⎬⎭⎛⎜⎝⎞⎟⎠⎡⎢⎣⎤⎥⎦⌠⌡⎮⏐⎯")


class Sort(Record, frozen=True):
    """One glyph of one font, as it has been confirmed."""

    symbols: tuple[Symbol, ...]
    bold: bool
    finish: str
    math: bool


def confirmed(
    samples: Sequence[Character], inks: Candidates, whole: np.ndarray, even: Container[Font], recognizer: Recognizer
) -> list[Sort | None]:
    """What each sample is, or None if it must be read from its ink. `whole` ones were not cut from other ink.

    The letters of the `even` fonts are all as wide as each other.
    """
    by_font: defaultdict[Font, list[int]] = defaultdict(list)
    for row, sample in enumerate(samples):
        by_font[sample.font].append(row)
    witness = _Witness(inks, whole, recognizer)
    sorts: list[Sort | None] = [None] * len(samples)
    for font, rows in by_font.items():
        for row, sort in _confirmed_in(font, {row: samples[row] for row in rows}, witness, font in even).items():
            sorts[row] = sort
    return sorts


class _Witness:
    """The base recognizer, asked about one sample at a time."""

    def __init__(self, inks: Candidates, whole: np.ndarray, recognizer: Recognizer) -> None:
        self._whole = whole
        self.inks, self._classes, self._shapes = inks, recognizer.classes, recognizer.shapes
        self._leads = inks.opinion.evidence - inks.sureness[:, None]

    def lead(self, row: int, char: str, styles: tuple[str, ...] = _ALPHABETS) -> float | None:
        """How far the character, in either case, lies behind the best reading. None if we don't know it."""
        classes = [self._classes[shape] for shape in _shapes_of(char, styles) if shape in self._classes]
        return max([self._leads.item(row, index) for index in classes], default=None)

    def lead_in(self, row: int, char: str, style: str) -> float:
        symbol = find_symbol(char, style)
        lead = self.lead(row, char, (style,)) if symbol and symbol.style == style else None
        return _CONTRADICTS if lead is None else max(lead, _CONTRADICTS)

    def best(self, row: int) -> Symbol:
        return self._shapes[self.inks.classes[row]]

    def is_clear(self, row: int) -> bool:
        # A plain stroke always looks like a scrap of something.
        is_glyph = self.inks.junk[row] < 0.1 or "plain" in self.best(row).traits
        return bool(self._whole[row] and is_glyph and self.inks.sureness[row] > -0.2)

    def is_bracket(self, row: int, said: str) -> bool:
        """Whether it plainly is one, though it is said to be an ornament."""
        return unicodedata.category(said[0]) == "So" and self.best(row).kind in ("open", "close") and self.is_clear(row)


@lru_cache(maxsize=4096)
def _shapes_of(char: str, styles: tuple[str, ...]) -> frozenset[tuple[str, str]]:
    letters = {char, char.swapcase(), unicodedata.normalize("NFD", char)[0]} if char.isalpha() else {char}
    symbols = (find_symbol(letter, style) for letter in letters for style in styles)
    return frozenset(shape_of(symbol).name for symbol in symbols if symbol)


def _confirmed_in(font: Font, samples: dict[int, Character], witness: _Witness, is_even: bool) -> dict[int, Sort]:
    if DRAWINGS.fullmatch(font.name):
        return {}
    face = face_of(font.name, font.slanted)
    texts = {row: _spelt(sample.text) for row, sample in samples.items() if legible(sample)}
    texts = {row: _variant(text, row, witness) for row, text in texts.items()}
    leads = {
        row: witness.lead(row, unstyled(text)[0]) if len(text) == 1 and text not in all_signs() else None
        for row, text in texts.items()
    }
    # Dots, dashes and strokes look alike, and tell nothing about the font.
    votes = [lead > _AGREES for row, lead in leads.items() if lead is not None and (texts[row].isalnum() or face.math)]
    is_sound = sum(votes) >= _SOUND_SHARE * len(votes)
    if not is_sound and len(votes) >= _FEWEST_IN_TEXT_FONT and not face.math:
        return {}
    letters = {row: text for row, text in texts.items() if len(text) == 1 and text.isascii() and text.isalpha()}
    styles = dict.fromkeys(letters, face.style) if face.style else _styles_by_ink(letters, face.math, witness)
    usual = face.style or max(_ALPHABETS[:2], key=list(styles.values()).count)
    if not face.style:  # The fonts for 𝟙 often have no name.
        styles |= {row: "blackboard" for row in texts if witness.best(row).text == "𝟙" and witness.is_clear(row)}
    bold, finish = _strokes(face, list(letters), witness)
    if is_even or finish == "monospace":  # Its slant means nothing, and would hide its finish.
        styles, usual, finish = {}, "roman", "monospace"

    is_greek = not face.math and sum("Ά" <= text <= "ώ" for text in texts.values()) > max(len(letters), _FEWEST_GREEK)
    is_greek &= not _GREEK_PROSE.isdisjoint(texts.values())

    sorts = {}
    for row, text in texts.items():
        lead = leads[row]
        if is_sound and samples[row].mapped:
            stands = is_greek or lead is None or lead > _CONTRADICTS or not witness.is_clear(row)
            stands &= not (face.math and lead is None and (_is_out_of_place(text) or witness.is_bracket(row, text)))
        else:
            stands = lead is not None and lead > _AGREES
        if not stands or text in _ASSEMBLED:
            continue
        _, own_style, own_bold = _unstyled(samples[row].text)
        is_styled = own_style != "roman" or own_bold
        style = own_style if is_styled else styles.get(row, usual)
        symbols = tuple(_symbol(char, style, face.math) for char in _plain_parts(text))
        if is_greek and text.isalpha():
            symbols = tuple(new_symbol(char, style)._replace(kind="foreign") for char in text)
        elif finish == "monospace" and text in _AS_TYPED:
            symbols = (_textual(_AS_TYPED[text]),)
        math = is_styled or text[-1] == NEGATION or (face.math and not _is_upright_word(symbols))
        sorts[row] = Sort(symbols, bold or own_bold, style if style in ("sans", "monospace") else finish, math)
    if face.style in _ALPHABETS[2:]:  # Such alphabets are often in private use, but the name gives half the answer.
        for row in samples.keys() - texts.keys():
            if (char := witness.best(row).char).isascii() and char.isupper():
                sorts[row] = Sort((_symbol(char, face.style, True),), bold, "", True)
    return sorts


def _is_out_of_place(text: str) -> bool:
    """In a font for mathematics. LuaTeX may name a script's 𝑢 after the raised letter ᵆ, sansmathfonts names its Greek
    letters after the ligatures, accents and quotes that a font for text has in their places, and Ghostscript may keep
    only one byte of a code, so that ⊤ is ¦.
    """
    is_latin_1 = "¡" <= text <= "ÿ" and text not in "£¥§©®¶ð"
    return is_latin_1 or text in (*_LIGATURES, *"‚„") or unicodedata.category(text[0]) in ("Lm", "Sk", "Pi", "Pf")


def _strokes(face: Face, letters: list[int], witness: _Witness) -> tuple[bool, str]:
    """Whether a font is bold, and its finish. Some programs give all the fonts that they embed one name."""
    heavy, sans, monospace = (
        median_of(witness.inks.trait(trait)[letters]) if letters else 0 for trait in ("bold", "sans", "monospace")
    )
    if len(letters) >= _FEWEST_IN_TEXT_FONT and face.finish == "sans" and sans < _PLAINLY_SERIFED:
        face = face._replace(bold=None, finish=None)
    finish = "monospace" if monospace > 3 else "sans" if sans > 1 else ""
    return heavy > 0 if face.bold is None else face.bold, finish if face.finish is None else face.finish


def _variant(text: str, row: int, witness: _Witness) -> str:
    char = unstyled(text)[0]
    if char not in _VARIANTS:
        return text
    own, other = (witness.lead_in(row, letter, "italic") for letter in (char, _VARIANTS[char]))
    return _VARIANTS[char] if other + _AGREES > own else char


def _unstyled(text: str) -> tuple[str, str, bool]:
    """ℜ and ℑ are symbols of their own."""
    return (text, "roman", False) if (symbol := find_symbol(text)) and symbol.char == text else unstyled(text)


def _plain_parts(text: str) -> list[str]:
    """A ligature has several, but what is struck through is one."""
    parts = [_unstyled(char)[0] for char in text]
    return ["".join(parts)] if parts[1:] == [NEGATION] else parts


def _is_upright_word(symbols: tuple[Symbol, ...]) -> bool:
    return is_latin(symbols[0]) and symbols[0].style == "roman"


def _spelt(text: str) -> str:
    if text in _MISNAMED:
        return _MISNAMED[text]
    if "ﬀ" <= text[0] <= "ﬆ":
        return unicodedata.normalize("NFKC", text)
    if len(text) == 1 and unicodedata.combining(text):
        return next((symbol.char for symbol in all_symbols() if symbol.combining == text), text)
    return unicodedata.normalize("NFC", text)


def _styles_by_ink(letters: dict[int, str], is_math: bool, witness: _Witness) -> dict[int, str]:
    """A font for text has one style. One for mathematics may hold several alphabets."""
    if not letters:
        return {}
    is_text = not is_math and sum(map(str.islower, letters.values())) >= _FEWEST_IN_TEXT_FONT
    alphabets = _ALPHABETS[:2] if is_text else _ALPHABETS
    leads = np.array([[witness.lead_in(row, char, style) for style in alphabets] for row, char in letters.items()])
    leads[:, 0] += _PLAIN_LEAD
    best = (leads.mean(axis=0) + is_math * leads).argmax(axis=1)
    return {row: alphabets[index] for row, index in zip(letters, best.tolist(), strict=True)}


def _textual(char: str) -> Symbol:
    return new_symbol(char)._replace(kind="foreign", traits=frozenset({"textual"}))


def _symbol(char: str, style: str, in_math_font: bool) -> Symbol:
    if char[0].isalpha() and (in_math_font or style == "italic"):
        char = _AS_VARIABLES.get(char, char)
    if ((in_math_font and char in all_signs()) or char[1:] == NEGATION) and (sign := find_any_symbol(char, style)):
        return sign
    if not char.isalpha():
        symbol = find_symbol(char, style if style == "blackboard" else "roman")
        # An underscore's shape is that of a subscript minus, and a sign that we lack, such as ™, would be a formula.
        if not in_math_font and (char == "_" or not (symbol or unicodedata.category(char[0]) == "Sm")):
            return _textual(char)
        return symbol or new_symbol(char)
    symbol = find_symbol(char, "roman" if style in ("sans", "monospace") else style)
    return symbol or new_symbol(char, style)._replace(kind="letter" if in_math_font else "foreign")

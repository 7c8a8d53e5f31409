"""Lines as running text: prose in its styles, formulas, and the marks of footnotes."""

import re
from collections.abc import Iterable, Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from inftysvm.document import Formula, Glyph, Page
from inftysvm.flow.cues import LEADERS
from inftysvm.flow.passages.hyphens import Vocabulary

_PLAIN_NUMBER = re.compile(r"[\d.,;:%$()\[\]/+±−–\-]+|[\d.]+e[−-]?\d+")
_WITH_CHANGE = re.compile(r"−?\d+\.\d+\([+−±]?\d+\.\d+\)")
"""A result, and its gain or error in smaller type."""
_ADDRESS = re.compile(r"https?:|www\.|doi\.org/")
_STARS = re.compile(r"(?:(?<=[^\W\d_])|(?<=[^\W\d_][.,?”’])|^| (?=\*+$))\*+(?![^\s,.;])")
"""At the end of a word or a title, where they are no operator."""
_HYPHENS = ("-", "‐", "\u00ad", "¬", "⸗")


class Text(NamedTuple):
    """Prose in one style."""

    text: str
    italic: bool = False
    bold: bool = False
    raised: bool = False
    """A footnote's mark or the like."""


class Note(NamedTuple):
    """A footnote, at the place that refers to it."""

    number: int
    """Counted through the document."""
    mark: str
    pieces: Sequence["Text | Formula"]


Piece = Text | Formula | Note
SPACE = Text(" ")


class Prose:
    """One page's."""

    def __init__(self, page: Page, vocabulary: Vocabulary) -> None:
        self.page, self._vocabulary = page, vocabulary
        self._glyphs = page.glyphs
        self._starts = [0, *accumulate(sum(len(word.glyphs) for word in line.words) for line in page.lines)]
        self._formula_of = {index: formula for formula in page.formulas for index in formula.glyphs}

    def pieces(self, lines: Iterable[int], *, skip: int = 0, plain_numbers: bool = False) -> list[Piece]:
        """`skip` is a count of glyphs. With `plain_numbers`, a formula that is only a number becomes text."""
        pieces: list[Piece] = []
        for position, line in enumerate(lines):
            own, spaced = self._line(line, 0 if position else skip, plain_numbers)
            pieces = continued(pieces, own, self._vocabulary) if spaced else pieces + own
        return merged(pieces)

    def leading(self, line: int, text: str) -> int:
        """How many glyphs spell the start of a line. 0 if that would cut a glyph or a formula in two."""
        start, wanted = self._starts[line], len(text.replace(" ", ""))
        lengths = list(accumulate(len(own.char if own.math else own.text) for own in self.page.lines[line].glyphs))
        count = lengths.index(wanted) + 1 if wanted in lengths else 0
        formulas = (self._formula_of.get(index) for index in range(start, start + count))
        return 0 if any(formula and max(formula.glyphs) >= start + count for formula in formulas) else count

    def _line(self, number: int, skip: int, plain_numbers: bool) -> tuple[list[Piece], bool]:
        """Its words, spaces and the formulas that start in it; and whether a space would go before them."""
        pieces: list[Piece] = []
        start, spaced = self._starts[number], True
        for word in self.page.lines[number].words:
            indices = range(max(start, self._starts[number] + skip), start + len(word.glyphs))
            gap: list[Piece] = [SPACE] if pieces else []
            for (formula, _), run in groupby(indices, key=lambda index: self._role(index, plain_numbers)):
                own = list(run)
                if not formula:
                    pieces += [*gap, *map(_text, _parted_at_dashes([self._glyphs[index] for index in own]))]
                elif formula.glyphs[0] in own:
                    pieces += [*gap, formula]
                elif not pieces and own[-1] < indices[-1]:
                    spaced = False
                gap = []
            start = indices.stop
        return pieces, spaced

    def _role(self, index: int, plain_numbers: bool) -> tuple[Formula | None, bool]:
        formula, glyph = self._formula_of.get(index), self._glyphs[index]
        if formula and not (plain_numbers and self._is_number(formula)):
            return formula, False
        is_in_list = glyph.script == "super" and glyph.char in ",–-" and _is_raised(self._glyphs[index - 1])
        return None, is_in_list or _is_raised(glyph)

    def _is_number(self, formula: Formula) -> bool:
        flat = all(link in ("horizontal", "none") for link in formula.links) and "\\begin" not in formula.latex
        text = "".join(self._glyphs[index].char for index in formula.glyphs)
        if flat:
            return bool(_PLAIN_NUMBER.fullmatch(text))
        return bool(_WITH_CHANGE.fullmatch(text)) and all(self._glyphs[at].script != "super" for at in formula.glyphs)


def _is_raised(glyph: Glyph) -> bool:
    """Stars, quotes and degree signs stand high by nature."""
    return glyph.script == "super" and (glyph.char.isalnum() or glyph.char in "†‡[]()")


def _parted_at_dashes(word: list[Glyph]) -> list[list[Glyph]]:
    """The two sides of "Abstract—We" have their own styles."""
    ends = [at for at, glyph in enumerate(word[1:-1], 2) if glyph.char == "—" and word[at].char.isalpha()]
    return [word[start:end] for start, end in pairwise([0, *ends, len(word)])]


def _text(glyphs: Sequence[Glyph]) -> Text:
    letters = [glyph for glyph in glyphs if glyph.char.isalnum()]
    italic, bold = sum(glyph.style == "italic" for glyph in letters), sum(glyph.bold for glyph in letters)
    return Text(
        "".join(glyph.char if glyph.math else glyph.text for glyph in glyphs),
        2 * italic > len(letters),
        2 * bold > len(letters),
        _is_raised(glyphs[0]),
    )


def continued(pieces: list[Piece], following: list[Piece], vocabulary: Vocabulary) -> list[Piece]:
    """Text and its next line, with a word that was broken between them mended."""
    if not pieces or not following:
        return pieces + following
    last, first = pieces[-1], following[0]
    if isinstance(last, Text) and isinstance(first, Text) and _is_broken_address(last.text, first.text):
        return pieces + following
    standing_apart = len(pieces) > 1 and pieces[-2] == SPACE
    if not isinstance(last, Text) or last.text[-2:-1] == " " or (len(last.text) == 1 and standing_apart):
        return [*pieces, SPACE, *following]
    if not last.text.endswith(_HYPHENS):
        return pieces + following if last.text.endswith(("—", "–")) else [*pieces, SPACE, *following]
    if isinstance(first, Text) and first.text.partition(" ")[0] in ("and", "or") and last.text[:-1].isalpha():
        return [*pieces, SPACE, *following]  # As in "left- and right-hand".
    if isinstance(first, Text) and not vocabulary.keeps_hyphen(last.text[:-1], first.text):
        last = last._replace(text=last.text[:-1])
        following = [last._replace(text=first.text) if " " not in first.text else first, *following[1:]]
    return [*pieces[:-1], last, *following]


def _is_broken_address(before: str, after: str) -> bool:
    """A web address is broken after a sign, with no hyphen. It may also end in one, so the rest must look the part."""
    start, rest = before.rpartition(" ")[2], after.partition(" ")[0].rstrip(".,;)")
    if start.endswith(("http:", "https:")):
        return rest.startswith("//")
    if not _ADDRESS.search(start) or _ADDRESS.search(rest) or start[-1] not in "/.:-_=?&#~":
        return False
    is_path = any(sign in rest for sign in "/._=") and (start[-1] != "." or not rest[0].isupper())
    return is_path or start[-1] not in "/." or (start[-1] == "/" and not rest.isalpha())


def merged(pieces: Iterable[Piece]) -> list[Piece]:
    """Make one piece of the words in one style, and of the spaces between them."""
    joined: list[Piece] = []
    for piece in pieces:
        if isinstance(piece, Text):
            bridged = len(joined) > 1 and joined[-1] == SPACE
            last = joined[-2] if bridged else joined[-1] if joined else None
            if piece != SPACE and isinstance(last, Text) and last != SPACE and last[1:] == piece[1:]:
                joined[-1 - bridged :] = [last._replace(text=last.text + " " * bridged + piece.text)]
                continue
        joined.append(piece)
    return joined


def with_short_leaders(pieces: list[Piece]) -> list[Piece]:
    """In a table of contents, the count of the dots says only how wide the page was."""
    return [
        piece._replace(text=LEADERS.sub(" … ", piece.text)) if isinstance(piece, Text) else piece for piece in pieces
    ]


def around_mark(pieces: Sequence[Piece], mark: str) -> tuple[list[Piece], list[Piece]] | None:
    """What comes before and after the first mark of a footnote. A star stands high by nature, so it is in its word."""
    for at, piece in enumerate(pieces):
        if not isinstance(piece, Text):
            continue
        if piece.raised and piece.text.strip("()") == mark:
            return list(pieces[:at]), list(pieces[at + 1 :])
        for stars in _STARS.finditer(piece.text):
            if stars[0].strip() == mark.replace("∗", "*") and (at or stars.start()):
                before, after = (
                    [piece._replace(text=text)] if text else []
                    for text in (piece.text[: stars.start()], piece.text[stars.end() :])
                )
                return [*pieces[:at], *before], [*after, *pieces[at + 1 :]]
    return None


def trimmed(pieces: Sequence[Piece]) -> list[Piece]:
    kept = [at for at, piece in enumerate(pieces) if piece != SPACE]
    return list(pieces[kept[0] : kept[-1] + 1]) if kept else []

"""Stand-ins for engines, which are far cheaper than running one on every page."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from random import Random

from inftysvm.document import Box, TextItem
from inftysvm.fusion.disputes import spelling_of
from training.fit.words.readings import Reading, is_worn
from training.generator import LabelledPage, Sort

_AS_CYRILLIC = str.maketrans("aceopxyABCEHKMOPTXnumk", "асеорхуАВСЕНКМОРТХпитк")
_WITHOUT_ACCENTS = str.maketrans("áàâíóöúüèêçñ", "aaaioouueecn")


def _printed_words(page: LabelledPage) -> Iterator[list[Sort]]:
    for _, group in groupby(page.sorts, lambda sort: sort.line):
        word: list[Sort] = []
        for sort in group:
            if word and (sort.spaced or sort.box.left - max(s.box.right for s in word) > page.x_height):
                yield word
                word = []
            word.append(sort)
        yield word


def _parts(word: list[Sort], rng: Random) -> list[list[Sort]]:
    """A long script often comes as a word of its own."""
    apart = sum(sort.level > 0 for sort in word) > 2 and rng.random() < 0.6
    return [list(part) for _, part in groupby(word, lambda sort: apart and sort.level > 0)]


def _spelt(sort: Sort) -> str:
    return "-" if sort.symbol.char in "−–" else "".join(c if c in "’‘“”—" else spelling_of(c) for c in sort.symbol.char)


def exact_reading(page: LabelledPage, rng: Random) -> list[TextItem]:
    """As a PDF's own text is: right in prose, and wrong now and then in the signs of formulas."""

    def text(sort: Sort) -> str:
        return (
            _spelt(sort)
            if sort.formula < 0 or sort.symbol.char.isascii() or rng.random() < 0.7
            else rng.choice("XZp!(2")
        )

    return [TextItem("".join(map(text, w)), Box.around(s.box for s in w), 1.0) for w in _printed_words(page)]


class Mimic:
    """Makes the mistakes that an engine made on other pages, and is as sure of its words."""

    def __init__(self, readings: Iterable[Reading]) -> None:
        self._texts: defaultdict[tuple[object, ...], list[str]] = defaultdict(list)
        self._confidences: defaultdict[tuple[object, ...], list[float]] = defaultdict(list)
        for reading in readings:
            for token, group in groupby(reading.links, lambda link: link.token):
                links = [link for link in group if link.glyphs and reading.owners.get(link.glyphs[0], -1) >= 0]
                sorts = [reading.sorts[reading.owners[link.glyphs[0]]] for link in links]
                for link, sort in zip(links, sorts, strict=True):
                    if sort.formula >= 0 or len(link.glyphs) == len(link.text) == 1:
                        self._texts[self._glyph_kind(sort, reading.worn)].append(link.text)
                self._confidences[self._word_kind(sorts, token.text, reading.worn)].append(token.confidence)

    @staticmethod
    def _glyph_kind(sort: Sort, worn: bool) -> tuple[object, ...]:
        return sort.symbol.char, sort.formula >= 0, sort.level > 0, worn

    @staticmethod
    def _word_kind(sorts: list[Sort], text: str, worn: bool) -> tuple[object, ...]:
        right = spelling_of(text) == spelling_of("".join(map(_spelt, sorts)))
        return any(sort.formula >= 0 for sort in sorts), right, len(sorts) > 3, worn

    def reading(self, page: LabelledPage, rng: Random) -> list[TextItem]:
        worn, russian = is_worn(page), any("а" <= sort.symbol.char <= "я" for sort in page.sorts)
        english, stated = rng.random() < 0.5, rng.random() < 0.88
        items = []
        for word in (part for whole in _printed_words(page) for part in _parts(whole, rng)):
            # A name or a number is read as well as prose is, even in a script.
            legible = len(word) > 2 and all(sort.symbol.char.isalnum() or sort.symbol.char == "." for sort in word)
            text = "".join(self._text(sort, worn, legible, rng) for sort in word)
            in_formula, *kind = self._word_kind(word, text, worn)
            confidence = rng.choice(self._confidences[in_formula and not legible, *kind] or [0.5])
            if russian and word[0].formula >= 0:
                text = text.translate(_AS_CYRILLIC)
            elif english and text != (bare := text.translate(_WITHOUT_ACCENTS)):
                text = bare
            if text and rng.random() > 0.01:
                items.append(TextItem(text, Box.around(sort.box for sort in word), confidence if stated else None))
        return items

    def _text(self, sort: Sort, worn: bool, legible: bool, rng: Random) -> str:
        seen = self._texts[self._glyph_kind(sort, worn)]
        if sort.formula >= 0 and not (legible and sort.symbol.char.isascii() and sort.symbol.char.isalnum()):
            return rng.choice(seen or "X?e,°@")
        if sort.lost or (sort.symbol.char in ".," and rng.random() < 0.02):
            return _spelt(sort) if sort.symbol.char.isalpha() else ""
        return rng.choice(seen) if len(seen) > 3 and sort.formula < 0 and sort.symbol.char.isascii() else _spelt(sort)

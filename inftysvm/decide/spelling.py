"""Mends prose with letter trigrams and a Viterbi pass, after Dimitriadis and López Coronado (section 4.1)."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, islice
from typing import NamedTuple

import numpy as np

from inftysvm.classify.cascade import best_classes
from inftysvm.classify.trigrams import BOUNDARY, letter_codes, wordiness
from inftysvm.decide.shortlist import Shortlist
from inftysvm.segment.shapes import Shapes

_CHOICES = 4
_TRIGRAM_WEIGHT = 0.7
_CAPITAL_WITHIN = 4.5
"""The cost of changing case after the first letter."""
_STYLE_CHANGE = 4.0


def best_spellings(
    shortlist: Shortlist,
    chances: np.ndarray,
    words: list[list[int]],
    level: np.ndarray,
    shapes: Shapes,
    trigrams: np.ndarray,
) -> np.ndarray:
    """Each glyph's class in the best spelling of its word of prose; -1 outside words.

    `chances` are the entries' log-probabilities. `level` marks the glyphs that stand on their baseline.
    """
    best = shortlist.best(chances)
    classes, spelt = shortlist.classes[best], np.full(len(best), -1)
    sure = ((chances[best] > -0.01) & shapes.latin[classes]).tolist()
    latin, upright = shapes.latin[classes].tolist(), (~shapes.italic[classes]).tolist()
    capital = shapes.capital[classes].tolist()
    possible = level & ~(shapes.stop | shapes.dash | shapes.chars("()[]"))[classes]
    possible &= np.logical_or.reduceat(shapes.latin[shortlist.classes] & (chances > -7), shortlist.starts)
    may_be_letter, digit, doubtful, plain = possible.tolist(), shapes.digit[classes].tolist(), [], []
    for word in words:
        for lettered, group in groupby(word, may_be_letter.__getitem__):
            run = list(group)
            if not lettered or len(run) < 2:
                continue
            uniform = len(set(map(upright.__getitem__, run))) == len(set(map(capital.__getitem__, run[1:]))) == 1
            if uniform and all(map(sure.__getitem__, run)):
                plain += run
            elif 2 * sum(map(latin.__getitem__, run)) >= len(run):
                doubtful += [run] if sum(map(digit.__getitem__, run)) < max(2, len(run) / 2) else []
    spelt[plain] = classes[plain]
    asked = np.array([glyph for run in doubtful for glyph in run], int)
    options = _options(shortlist.spread(chances, len(shapes.symbols), asked), shapes)
    for run in doubtful:
        spelling, cost = _best_spelling(list(islice(options, len(run))), _letters(shapes), trigrams)
        if _is_word(spelling, cost, shapes, trigrams):
            spelt[run] = spelling
    # The pronoun is too short for trigrams, and is known by its company.
    for before, word, after in zip(words, words[1:], words[2:], strict=False):
        if (
            len(word) == 1
            and min(spelt[before[0]], spelt[after[0]]) >= 0
            and shapes.symbols[classes[word[0]]].char == "I"
        ):
            spelt[word] = classes[word]
    return spelt


def _is_word(spelling: list[int], cost: float, shapes: Shapes, trigrams: np.ndarray) -> bool:
    """Italic letters side by side are more often a product than a word, so they need better proof."""
    likely = wordiness("".join(shapes.symbols[index].char for index in spelling), trigrams)
    if any(shapes.italic[index] for index in spelling):
        return len(spelling) >= 3 and likely > cost + 1.5 + 2 * (len(spelling) == 3)
    return likely + 1.5 * len(spelling) > cost + 2


def _options(evidence: np.ndarray, shapes: Shapes) -> Iterator[list[tuple[float, int]]]:
    """For each glyph, the log-probabilities and classes of its few likely letters."""
    letters = np.flatnonzero(shapes.latin)
    chances = evidence.take(letters, axis=1)
    choices = best_classes(chances, _CHOICES)
    for row, classes in zip(
        np.take_along_axis(chances, choices, axis=1).tolist(), letters[choices].tolist(), strict=True
    ):
        yield [option for option in zip(row, classes, strict=True) if option[0] >= row[0] - 9]


class _Letter(NamedTuple):
    codes: tuple[int, ...]
    is_capital: bool
    style: str


@lru_cache(maxsize=4)
def _letters(shapes: Shapes) -> list[_Letter]:
    """For each class; and last, for what comes before a word."""
    own = [_Letter(letter_codes(symbol.char), symbol.char.isupper(), symbol.style) for symbol in shapes.symbols]
    return [*own, _Letter((BOUNDARY,), False, "")]


def _best_spelling(
    options: list[list[tuple[float, int]]], letters: list[_Letter], trigrams: np.ndarray
) -> tuple[list[int], float]:
    """The likeliest letters, and what they cost in evidence."""
    states: dict[tuple[int, int], tuple[float, list[int], float]] = {(BOUNDARY, -1): (0.0, [], 0.0)}
    for place, own in enumerate(options):
        following: dict[tuple[int, int], tuple[float, list[int], float]] = {}
        for chance, index in own:
            codes, is_capital, style = letters[index]
            for (first, last), (total, path, cost) in states.items():
                before, likely = letters[last], 0.0
                second = before.codes[-1]
                for code in codes:
                    likely += trigrams.item(first, second, code) + 2.3
                    first, second = second, code
                score = total + chance + _TRIGRAM_WEIGHT * likely
                if place:
                    changes_case = before.is_capital != is_capital and (place > 1 or is_capital)
                    score -= _CAPITAL_WITHIN * changes_case + _STYLE_CHANGE * (before.style != style)
                if (first, index) not in following or score > following[first, index][0]:
                    following[first, index] = score, [*path, index], cost - chance
        states = following
    return max(
        (total + _TRIGRAM_WEIGHT * trigrams.item(first, letters[last].codes[-1], BOUNDARY), path, cost)
        for (first, last), (total, path, cost) in states.items()
    )[1:]

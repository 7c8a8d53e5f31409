"""Mends prose with letter trigrams and a Viterbi pass, after Dimitriadis and López Coronado (section 4.1)."""

from itertools import groupby

import numpy as np

from inftysvm.classify.cascade import best_classes
from inftysvm.classify.trigrams import BOUNDARY, letter_codes, wordiness
from inftysvm.segment.shapes import Shapes

_CHOICES = 4
_TRIGRAM_WEIGHT = 0.7
_CAPITAL_WITHIN = 4.5
"""The cost of changing case after the first letter."""
_STYLE_CHANGE = 4.0


def best_spellings(
    evidence: np.ndarray, words: list[list[int]], level: np.ndarray, shapes: Shapes, trigrams: np.ndarray
) -> np.ndarray:
    """Each glyph's class in the best spelling of its word of prose; -1 outside words.

    `evidence` comes as log-probabilities. `level` marks the glyphs that stand on their baseline.
    """
    classes, spelt = evidence.argmax(axis=1), np.full(len(evidence), -1)
    sure = (evidence[np.arange(len(classes)), classes] > -0.002).tolist()
    latin, upright = shapes.latin[classes].tolist(), (~shapes.italic[classes]).tolist()
    capital = shapes.capital[classes].tolist()
    possible = level & ~(shapes.stop | shapes.dash | shapes.chars("()[]"))[classes]
    others = np.flatnonzero(possible & ~shapes.latin[classes])
    possible[others] = evidence[others].compress(shapes.latin, axis=1).max(axis=1, initial=-99) > -7
    may_be_letter = possible.tolist()
    for word in words:
        for lettered, group in groupby(word, may_be_letter.__getitem__):
            run = list(group)
            if not lettered or len(run) < 2:
                continue
            uniform = len({upright[glyph] for glyph in run}) == len({capital[glyph] for glyph in run[1:]}) == 1
            if uniform and all(sure[glyph] and latin[glyph] for glyph in run):
                spelt[run] = classes[run]
                continue
            if 2 * sum(latin[glyph] for glyph in run) < len(run) or shapes.digit[classes[run]].sum() >= max(
                2, len(run) / 2
            ):
                continue
            spelling, cost = _best_spelling(np.where(shapes.latin, evidence[run], -np.inf), shapes, trigrams)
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
    if shapes.italic[spelling].any():
        return len(spelling) >= 3 and likely > cost + 1.5 + 2 * (len(spelling) == 3)
    return likely + 1.5 * len(spelling) > cost + 2


def _best_spelling(chances: np.ndarray, shapes: Shapes, trigrams: np.ndarray) -> tuple[list[int], float]:
    """The likeliest letters, and what they cost in evidence."""
    choices = best_classes(chances, _CHOICES)
    states: dict[tuple[int, int], tuple[float, list[int]]] = {(BOUNDARY, -1): (0.0, [])}
    for row, options in zip(np.take_along_axis(chances, choices, axis=1).tolist(), choices.tolist(), strict=True):
        following: dict[tuple[int, int], tuple[float, list[int]]] = {}
        for chance, index in zip(row, options, strict=True):
            if chance < row[0] - 9:
                break
            for (second_last, last), (total, path) in states.items():
                codes = [second_last, _last_code(last, shapes), *letter_codes(shapes.symbols[index].char)]
                likely = sum(trigrams.item(*codes[at : at + 3]) + 2.3 for at in range(len(codes) - 2))
                score = total + chance + _TRIGRAM_WEIGHT * likely - _mixing_cost(last, index, len(path), shapes)
                if score > following.get((codes[-2], index), (-np.inf,))[0]:
                    following[codes[-2], index] = score, [*path, index]
        states = following
    ends = [
        (total + _TRIGRAM_WEIGHT * trigrams[second_last, _last_code(last, shapes), BOUNDARY], path)
        for (second_last, last), (total, path) in states.items()
    ]
    spelling = max(ends)[1]
    return spelling, -float(chances[np.arange(len(spelling)), spelling].sum())


def _last_code(index: int, shapes: Shapes) -> int:
    return BOUNDARY if index < 0 else letter_codes(shapes.symbols[index].char)[-1]


def _mixing_cost(last: int, index: int, place: int, shapes: Shapes) -> float:
    if last < 0:
        return 0.0
    before, after = shapes.symbols[last], shapes.symbols[index]
    changes_case = before.char.isupper() != after.char.isupper() and (place > 1 or after.char.isupper())
    return _CAPITAL_WITHIN * changes_case + _STYLE_CHANGE * (before.style != after.style)

"""The right answer to each question that the judges are asked."""

import re
from collections.abc import Sequence
from itertools import groupby, product

import numpy as np
from rapidfuzz.distance import Levenshtein

from inftysvm.drafts import Draft
from inftysvm.fusion.disputes import Pair, Word, spelling_of
from inftysvm.symbols import find_symbol
from training.fit.words.readings import DIRT, Reading
from training.generator import Sort

_MOST_CHOICES = 7
_OPERATORS = ("relation", "binary")


def is_space(reading: Reading, before: int, after: int, gap: float) -> bool | None:
    """Between two glyphs; None where that can't be said. In a formula, a space is any gap that looks like one."""
    first, second = reading.owners.get(before, DIRT), reading.owners.get(after, DIRT)
    if DIRT in (first, second):
        return None
    left, right = reading.sorts[first], reading.sorts[second]
    if left.formula >= 0 and left.formula == right.formula and not (left.text and right.text):
        return gap > (0.2 if right.spaced and first != second else 0.45)
    if left.line != right.line or second < first:
        return None
    if second - first > 3 or left.block != right.block:
        return gap > 0.3
    return gap > 1.5 or any(sort.spaced for sort in reading.sorts[first + 1 : second + 1])


def engine_wins(reading: Reading, word: Word, claimed: set[int]) -> set[int]:
    """The pairs in which the engine's text brings the word nearest to what is printed. It wins ties, but no formula."""
    owners = [owner for draft in word.drafts if (owner := reading.owners[draft.glyph]) != DIRT]
    if not owners:
        return set()
    sorts, low, high = reading.sorts, min(owners), max(owners)
    while low and low - 1 not in claimed and not sorts[low].spaced and sorts[low - 1].line == sorts[low].line:
        low -= 1
    while (
        high + 1 < len(sorts)
        and high + 1 not in claimed
        and not sorts[high + 1].spaced
        and sorts[high + 1].line == sorts[high].line
    ):
        high += 1
    printed = [c for at in range(low, high + 1) if at in owners or at not in claimed for c in _marked_sort(sorts[at])]
    in_formula = [
        any(sorts[owner].formula >= 0 for owner in _owners_near(reading, pair, owners)) for pair in word.pairs
    ]
    open_pairs = [at for at, pair in enumerate(word.pairs) if not pair.agreed and not in_formula[at]]
    if len(open_pairs) > _MOST_CHOICES:
        return set(open_pairs)

    def cost(won: set[int]) -> float:
        text = [c for at, p in enumerate(word.pairs) for c in (spelling_of(p.link.text) if at in won else _marked(p))]
        return Levenshtein.distance(text, printed) - 0.01 * len(won)

    choices = product((False, True), repeat=len(open_pairs))
    return min(({at for at, won in zip(open_pairs, choice, strict=True) if won} for choice in choices), key=cost)


def _owners_near(reading: Reading, pair: Pair, others: list[int]) -> list[int]:
    return [owner for draft in pair.drafts if (owner := reading.owners[draft.glyph]) != DIRT] or others


def _marked_sort(sort: Sort) -> list[str]:
    return _tagged(spelling_of(sort.symbol.char), sort.level > 0, sort.symbol.style)


def _marked(pair: Pair) -> list[str]:
    return _tagged(pair.ours, pair.drafts[0].is_script, pair.drafts[0].symbol.style) if pair.drafts else []


def _tagged(text: str, script: bool, style: str) -> list[str]:
    odd = script or style not in ("roman", "italic")
    return [char + "^" * (odd and char.isalnum()) for char in text]


def mathematics(reading: Reading) -> np.ndarray:
    """For each sort, whether it is to be tagged as mathematics.

    A bare number is not, nor the stop after a display, nor words unless they are an operand. The comma in a list of
    formulas is.
    """
    sorts = reading.sorts
    math = np.array([sort.formula >= 0 for sort in sorts])
    for formula, group in groupby(range(len(sorts)), lambda at: sorts[at].formula):
        own = list(group)
        if formula < 0:
            between = len(own) == 1 and 0 < own[0] < len(sorts) - 1 and sorts[own[0]].symbol.char == ","
            math[own] = between and sorts[own[0] - 1].block == sorts[own[0] + 1].block
            continue
        if re.fullmatch(r"[\d.]+", "".join("^" * sorts[at].level + sorts[at].symbol.char for at in own)):
            math[own] = False
        math[own[-1]] &= sorts[own[-1]].symbol.char not in ".,;"
        for text, part in groupby(own, lambda at: sorts[at].text and not sorts[at].level):
            words = list(part)
            if text and not _is_operand(sorts, words):
                math[words] = False
    return math


def _is_operand(sorts: tuple[Sort, ...], words: list[int]) -> bool:
    before, after = sorts[max(words[0] - 1, 0)], sorts[min(words[-1] + 1, len(sorts) - 1)]
    single = not any(sorts[at].spaced for at in words[1:])
    return single and (before.symbol.kind in _OPERATORS or after.symbol == find_symbol("="))


def is_displayed(reading: Reading, line: Sequence[Draft]) -> bool:
    """Whether a line holds a displayed formula, or only its number."""
    sorts = [sort for sort in map(reading.sort_of, line) if sort]
    shown = sum(sort.formula >= 0 and reading.formulas[sort.formula].display for sort in sorts)
    beside = any(reading.blocks[sort.block].kind == "display" for sort in sorts)
    return 4 * shown > len(sorts) or (beside and sum(sort.formula < 0 for sort in sorts) < 8)

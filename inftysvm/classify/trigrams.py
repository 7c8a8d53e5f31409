"""Letter trigrams over a to z, without case or accents."""

import math
import unicodedata
from collections.abc import Iterable
from functools import cache
from itertools import chain

import numpy as np

BOUNDARY = 0
ALPHABET_SIZE = 27


@cache
def letter_codes(char: str) -> tuple[int, ...]:
    """1 to 26 for each Latin letter in a character (a ligature has several), or else the word boundary."""
    plain = unicodedata.normalize("NFKD", char.replace("ı", "i")).lower() if char < "ℂ" or "ﬀ" <= char <= "ﬄ" else ""
    return tuple(ord(letter) - ord("a") + 1 for letter in plain if "a" <= letter <= "z") or (BOUNDARY,)


def _padded(word: str) -> list[int]:
    return [BOUNDARY, BOUNDARY, *chain.from_iterable(map(letter_codes, word)), BOUNDARY]


def fit_trigrams(words: Iterable[str]) -> np.ndarray:
    """`table[a, b, c]` is log P(c | a, b), smoothed towards the bigrams and the letters."""
    codes = np.array([code for word in words for code in _padded(word)])
    counts = np.zeros((ALPHABET_SIZE,) * 3)
    np.add.at(counts, (codes[:-2], codes[1:-1], codes[2:]), 1)
    counts[:, BOUNDARY] = counts[:, BOUNDARY].sum(axis=0)  # a word does not depend on the one before
    counts[:, BOUNDARY, BOUNDARY] = 0
    chances = np.full(ALPHABET_SIZE, 1 / ALPHABET_SIZE)
    for seen in (counts.sum(axis=(0, 1)), counts.sum(axis=0), counts):
        chances = (seen + 30 * chances) / (seen.sum(axis=-1, keepdims=True) + 30)
    return np.log(chances).astype(np.float32)


def wordiness(word: str, table: np.ndarray) -> float:
    """The log-odds that letters spell a word, against their being drawn at random."""
    codes = _padded(word)
    return sum(map(table.item, codes, codes[1:], codes[2:])) + (len(codes) - 2) * math.log(ALPHABET_SIZE)

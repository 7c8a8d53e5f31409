"""The engine as one more witness: what its labels add to the evidence, and the record of what it said."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.drafts import Link, Token
from inftysvm.fusion.alignment import plain
from inftysvm.fusion.tokens import SURE, is_sure_prose, letters_of
from inftysvm.segment.shapes import shapes_of

_AMID_FORMULAS = 0.47


def discounted(links: list[Link], lines: np.ndarray, stacked: np.ndarray, trigrams: np.ndarray | None) -> list[Link]:
    """An engine makes confident little words of a formula's letters. They count only on lines with real prose."""
    words = [list(word) for _, word in groupby(links, attrgetter("token"))]
    firsts = [(_first_glyphs(word) or (-1,))[0] for word in words]
    long = [len(letters_of(word[0].token)) > 3 and is_sure_prose(word[0].token, trigrams) for word in words]
    prose_lines = {lines[first] for first, is_long in zip(firsts, long, strict=True) if is_long}
    result = []
    for word, first, is_long in zip(words, firsts, long, strict=True):
        token = word[0].token
        if not is_long and token.text.isascii() and (stacked[first] or lines[first] not in prose_lines):
            token = token._replace(confidence=min(token.confidence, _AMID_FORMULAS))
            word = [link._replace(token=token) for link in word]
        result += word
    return result


def _first_glyphs(word: list[Link]) -> tuple[int, ...]:
    for link in word:
        if link.glyphs:
            return link.glyphs
    return ()


class Heard(NamedTuple):
    """What the engine said of each glyph."""

    labels: list[str]
    """Empty unless it read the glyph on its own."""
    links: list[Link | None]


def heard_of(links: Sequence[Link], count: int) -> Heard:
    labels = [""] * count
    own: list[Link | None] = [None] * count
    for link in links:
        for glyph in link.glyphs:
            own[glyph] = link
        if len(link.glyphs) == 1:
            labels[link.glyphs[0]] = link.text
    return Heard(labels, own)


def engine_evidence(
    heard: Heard, glyphs: np.ndarray, classes: np.ndarray, level: np.ndarray, recognizer: Recognizer
) -> np.ndarray:
    """What the engine says for glyph `glyphs[i]` being class `classes[i]`. `level` marks those on their baseline."""
    labels, own = heard
    places = {label: place for place, label in enumerate(dict.fromkeys(labels))}
    distinct, said = list(places), np.fromiter(map(places.__getitem__, labels), int, len(labels))
    likelihood = recognizer.engine.evidence(distinct, recognizer.shapes)[said[glyphs], classes]
    tokens: dict[Token | None, int] = {None: 0}
    numbers = np.array([tokens.setdefault(link.token, len(tokens)) if link else 0 for link in own])
    words = [(token.confidence, _prose_share(token, recognizer.trigrams)) if token else (0, 0) for token in tokens]
    confidence, worded = np.array(words, np.float32)[numbers[glyphs]].T
    spellings, shapes = _spellings(recognizer)[classes], shapes_of(recognizer)
    spelt = ["".join(map(plain, label)) for label in distinct]
    same, other_case = (np.array(texts)[said[glyphs]] == spellings for texts in (spelt, [t.swapcase() for t in spelt]))
    vouched = worded * level[glyphs] * shapes.latin[classes]
    return np.column_stack(
        [
            *(likelihood * trust for trust in (1, confidence, confidence > SURE)),
            *(same * trust for trust in (confidence, confidence**8, vouched, confidence**4 * shapes.digit[classes])),
            # Engines read small capitals in either case.
            other_case * vouched * shapes.caseless[classes],
            vouched,
        ]
    )


def _prose_share(token: Token, trigrams: np.ndarray | None) -> float:
    return is_sure_prose(token, trigrams) * min(1, len(letters_of(token)) / 4)


@lru_cache(maxsize=4)
def _spellings(recognizer: Recognizer) -> np.ndarray:
    return np.array([plain(shape.char) for shape in recognizer.shapes])


def engine_readings(links: Sequence[Link], count: int) -> list[str]:
    """What the engine said for each glyph. A character with no ink of its own goes with its neighbour's."""
    readings = [""] * count
    for _, group in groupby(links, attrgetter("token")):
        word = list(group)
        bearers = _first_glyphs(word)
        for link in word if bearers else ():
            bearers = link.glyphs or bearers
            readings[bearers[0]] += link.text
    return readings

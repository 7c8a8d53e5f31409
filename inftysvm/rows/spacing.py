"""Finds the spaces of a line."""

from collections.abc import Sequence

import numpy as np

from inftysvm.drafts import Link
from inftysvm.rows.layout import Layout
from inftysvm.segment.shapes import Shapes

_UNCLEAR_GAP = 0.15
"""Within this many x-heights of the least space, the engine's word boundaries decide."""


def excess_gaps(layout: Layout, boxes: np.ndarray, classes: np.ndarray, shapes: Shapes) -> np.ndarray:
    """For each glyph, by how many x-heights the gap before it exceeds the least that is a space."""
    # Letters that lean or hook reach over the space beside them.
    italic = shapes.italic[classes] & shapes.latin[classes]
    ascent, descent = (shapes.top[classes] - 1.05).clip(0), (-shapes.bottom[classes] - 0.05).clip(0)
    hooked = shapes.having("hooked")[classes]
    lefts = boxes[:, 0] + layout.sizes * descent * (0.5 * italic + 0.4 * shapes.chars("j")[classes])
    rights = boxes[:, 2] - layout.sizes * (0.15 * italic * ascent + 0.2 * hooked)
    digit, stop = shapes.digit[classes], shapes.having("clinging")[classes]
    opening = shapes.chars("([")[classes]
    narrow = shapes.having("narrow")[classes]
    excess = np.zeros(len(boxes))
    for line in map(np.array, layout.lines):
        before, after = line[:-1], line[1:]
        ends = np.where(shapes.anchor[classes[after]], rights[before], boxes[before, 2])
        gaps = (lefts[after] - np.maximum.accumulate(ends)) / layout.sizes[line].max()
        lettered = np.sort(gaps[shapes.latin[classes[before]] & shapes.latin[classes[after]]])
        # Typewriter and spaced-out type have wide gaps within their words.
        usual = max(0.1, lettered[len(lettered) * 2 // 5]) if len(lettered) >= 10 else 0.13
        least = (
            0.25
            + 1.35 * usual
            + 0.17 * stop[after]
            + 0.08 * (narrow[before] | opening[after])
            + 0.2 * (digit[before] & digit[after])
        )
        excess[after], excess[line[0]] = gaps - least, np.inf
    return excess


def find_spaces(excess: np.ndarray, links: Sequence[Link]) -> np.ndarray:
    """Which glyphs start a word."""
    spaced, gaps = excess > 0, excess.tolist()
    for link in links:
        widest = _UNCLEAR_GAP * (2 if link.token.confidence > 0.92 else 1)
        unclear = link.glyphs and -1.5 * _UNCLEAR_GAP < gaps[link.glyphs[0]] < widest
        if unclear and link.text.isalpha() and link.token.confidence > 0.5:
            spaced[link.glyphs[0]] = link.starts_token
    return spaced


def split_words(lines: list[list[int]], spaced: np.ndarray) -> list[list[int]]:
    starts = spaced.tolist()
    words: list[list[int]] = []
    for line in lines:
        for glyph in line:
            if starts[glyph] or glyph == line[0]:
                words.append([])
            words[-1].append(glyph)
    return words

"""Finds the spaces of a line."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from inftysvm.document.tuples import as_array
from inftysvm.drafts import Link
from inftysvm.judges import judge
from inftysvm.rows.layout import Layout
from inftysvm.segment.shapes import Shapes
from inftysvm.symbols.groups import ONE_HOT, group_of

_WIDEST = 2.0
"""In x-heights. A wider gap is a space, whatever stands beside it."""
_NARROWEST, _USUAL = 0.25, 0.13
_PLAINLY = 2.5  # In log-odds.
_ENGINES_VIEW, _LETTERS, _LOST = slice(8, 21), [13, 17], 20
"""The features that come from the engine; those for a letter on either side, and for one without ink between."""
_EXCESS = 2
"""The feature that tells by how much a gap is wider than those within the line's words."""
_OVERHANGING = ("f", "j", "1", "r", "y", "AL", "TVWYPF", "J")


def find_spaces(
    layout: Layout, boxes: np.ndarray, classes: np.ndarray, shapes: Shapes, links: Sequence[Link]
) -> np.ndarray:
    """Which glyphs start a word."""
    glyphs, features = gap_features(layout, boxes, classes, shapes, links)
    spaced = np.ones(len(boxes), bool)
    spaced[glyphs] = (judge("spaces")(features) > 0) | (features[:, 0] >= _WIDEST)
    # In tight lines an engine runs words together, and is as sure of them as ever.
    lettered = features[:, _LETTERS].all(axis=1) & (features[:, _LOST] == 0)
    joined = np.flatnonzero(~spaced[glyphs] & lettered & (features[:, 0] > _NARROWEST))
    # It also tears words apart where it has dropped a letter.
    torn = np.flatnonzero(spaced[glyphs] & features[:, _LETTERS].any(axis=1) & (features[:, _EXCESS] < _USUAL))
    unaided = features[np.append(joined, torn)]
    unaided[:, _ENGINES_VIEW] = 0
    odds = judge("spaces")(unaided)
    spaced[glyphs[joined]], spaced[glyphs[torn]] = odds[: len(joined)] > _PLAINLY, odds[len(joined) :] > -2 * _PLAINLY
    return spaced & (layout.hosts < 0)


def gap_features(
    layout: Layout, boxes: np.ndarray, classes: np.ndarray, shapes: Shapes, links: Sequence[Link]
) -> tuple[np.ndarray, np.ndarray]:
    """The glyphs that follow another in their line, and what is known of the gap before each: first, its width."""
    lines = [own[layout.hosts[own] < 0] for own in map(np.array, layout.lines)]
    lines = [line for line in lines if len(line) > 1] or [np.zeros(1, int)]
    before, after = (np.concatenate([line[part] for line in lines]) for part in (np.s_[:-1], np.s_[1:]))
    widths = _widths(lines, boxes, layout.sizes, shapes.latin[classes])
    heights = np.column_stack([layout.tops, layout.bottoms]).clip(-2, 3)
    own = np.column_stack([_by_class(shapes)[classes], heights.astype(np.float32), layout.owners >= 0])
    said = _engines_view(links, len(boxes), before, after)
    return after, np.hstack([widths, said, own[before], own[after]], dtype=np.float32)


@lru_cache(maxsize=4)
def _by_class(shapes: Shapes) -> np.ndarray:
    groups = ONE_HOT[list(map(group_of, shapes.symbols))]
    return np.column_stack([groups, shapes.italic, *(shapes.chars(chars) for chars in _OVERHANGING)])


def _widths(lines: list[np.ndarray], boxes: np.ndarray, sizes: np.ndarray, latin: np.ndarray) -> np.ndarray:
    """Each gap, and the same against its neighbours and the line's usual gaps within and between words."""
    lefts, rights, by_line, usual = boxes[:, 0], boxes[:, 2], [], []
    for line in lines:
        own = ((lefts[line[1:]] - np.maximum.accumulate(rights[line[:-1]])) / sizes[line].max()).clip(-0.6, _WIDEST)
        by_line.append(own)
        usual.append(_usual_gaps(own, latin[line]))
    gaps, numbers = np.concatenate(by_line), np.repeat(np.arange(len(lines)), list(map(len, by_line)))
    narrow, space = np.array(usual)[numbers].T
    beside = [np.roll(gaps, step) for step in (1, -1)]
    ends = [np.diff(numbers, prepend=-1), np.diff(numbers, append=-1)]
    around = np.where(ends, narrow, beside).clip(-0.3, 1) - narrow
    excess = gaps - narrow
    near = [gaps.clip(0.1, 0.8), excess.clip(0, 0.7), (excess / (space - narrow)).clip(0, 1.2)]
    return np.column_stack([gaps, *near, *around, narrow, space])


def _usual_gaps(gaps: np.ndarray, latin: np.ndarray) -> tuple[float, float]:
    """Within a line's words, and between them."""
    lettered = np.sort(gaps[latin[:-1] & latin[1:]])
    narrow = lettered[len(lettered) * 2 // 5] if len(lettered) >= 10 else 0.13
    wide = np.sort(gaps[gaps > narrow + 0.3])
    return narrow, wide[len(wide) // 3] if len(wide) > 2 else narrow + 0.65


def _engines_view(links: Sequence[Link], count: int, before: np.ndarray, after: np.ndarray) -> np.ndarray:
    """Whether the engine has one word or two there, how sure it is, and what it read on either side."""
    rows = [
        (glyph, link.token.number, link.token.confidence, link.text.isalpha(), link.text.isdigit(), not link.text, lost)
        for link, lost in zip(links, [False, *(not link.glyphs for link in links)], strict=False)
        for glyph in link.glyphs
    ]
    known = np.zeros((count, 6))
    known[:, 0] = -1
    if rows:
        values = as_array(rows)
        known[values[:, 0].astype(int)] = values[:, 1:]
    left, right = known[before], known[after]
    both, sure = (left[:, 0] >= 0) & (right[:, 0] >= 0), np.minimum(left[:, 1], right[:, 1])
    parted = both * np.where(left[:, 0] == right[:, 0], -1, 1)
    return np.column_stack([both, parted, parted * sure, parted * sure**8, left[:, 1:5], right[:, 1:]])


def split_words(lines: list[list[int]], spaced: np.ndarray) -> list[list[int]]:
    starts = spaced.tolist()
    words: list[list[int]] = []
    for line in lines:
        for glyph in line:
            if starts[glyph] or glyph == line[0]:
                words.append([])
            words[-1].append(glyph)
    return words

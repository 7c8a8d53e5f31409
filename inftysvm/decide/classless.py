"""Characters of prose that the model has no class for, told by their places and the course of their strokes."""

from collections.abc import Sequence
from functools import reduce

import cv2
import numpy as np

from inftysvm.drafts import Draft
from inftysvm.fusion.rewriting import engines_symbol
from inftysvm.imaging.blobs import Blob, join

_LOOK_ALIKES = frozenset("≪≫⟨⟩≺≻<>()W«»")
_LIKE_SHARP_S, _VOWELS = frozenset("BβS8®b"), frozenset("aeiıou¨")
# In x-heights.
_WIDTHS, _HEIGHTS, _HIGHEST, _LOWEST = (0.55, 1.4), (0.55, 1.25), 1.4, -0.15
_NARROWEST_SPACE, _ASCENDER = 0.45, 1.3
_LEAST_POINT = 0.15
"""How far the middle of the strokes is from their ends, as a share of the width."""


def with_classless_named(line: list[Draft], blobs: Sequence[Blob]) -> list[Draft]:
    return _with_sharp_s(_with_guillemets(line, blobs), blobs)


def _with_guillemets(line: list[Draft], blobs: Sequence[Blob]) -> list[Draft]:
    """They pass for ≪, for two brackets or for a W, but are as low as an x."""
    suspects = [
        at
        for at, draft in enumerate(line)
        if draft.symbol.char in _LOOK_ALIKES or (draft.link and draft.link.text in ("«", "»"))
        if draft.symbol.style != "italic" or draft.symbol.char == "W"  # An engine reads a κ as «.
        if not draft.is_stated and draft.place.box.height < _HEIGHTS[1] * draft.place.size
    ]
    while suspects:
        end = suspects.pop() + 1
        for start in [end - 2] * (suspects[-1:] == [end - 2]) + [end - 1]:
            if mark := _guillemet(line[start:end], blobs):
                line, suspects = [*line[:start], mark, *line[end:]], [at for at in suspects if at < start]
                for at in range(max(start, 1), min(start + 2, len(line))):  # The judge of spaces saw a relation.
                    gap = line[at].place.box.left - line[at - 1].place.box.right
                    line[at] = line[at]._replace(spaced=line[at].spaced and gap > _NARROWEST_SPACE * mark.place.size)
                break
    return line


def _guillemet(parts: list[Draft], blobs: Sequence[Blob]) -> Draft | None:
    whole = reduce(Draft.with_ink_of, parts)
    box, baseline, size = whole.place.box, whole.place.baseline, whole.place.size
    is_sized = _WIDTHS[0] < box.width / size < _WIDTHS[1] and _HEIGHTS[0] < box.height / size < _HEIGHTS[1]
    is_level = baseline - _HIGHEST * size < box.top and box.bottom < baseline - _LOWEST * size
    if not (is_sized and is_level) or whole.place.stacked:
        return None
    if not (char := _pointing(join([blobs[part.glyph] for part in parts]).bitmap)):
        return None
    return whole._replace(
        symbol=engines_symbol(char),
        place=whole.place._replace(level="base", floating=False),
        confidence=0.95,
        junk=0.0,
        base="".join(part.base for part in parts),
        alternatives=(),
        duels=(),
        finish="",
        math=False,
    )


def _pointing(ink: np.ndarray) -> str:
    """Which of the two it is, if most of its rows cross two strokes, and these bend one way in the middle."""
    crossings = _crossings(ink)
    if len(ink) < 5 or not crossings.all() or (crossings == 2).mean() < 0.6:
        return ""
    middles = (ink * np.arange(ink.shape[1])).sum(axis=1) / ink.sum(axis=1) / ink.shape[1]
    top, _, middle, _, bottom = (part.mean() for part in np.array_split(middles, 5))
    points = np.array([top - middle, bottom - middle])
    return "«" if (points > _LEAST_POINT).all() else "»" if (points < -_LEAST_POINT).all() else ""


def _crossings(ink: np.ndarray) -> np.ndarray:
    """The strokes in each row."""
    return np.count_nonzero(np.diff(ink, prepend=False, axis=1) & ink, axis=1)


def _with_sharp_s(line: list[Draft], blobs: Sequence[Blob]) -> list[Draft]:
    """It follows a vowel within a word, and passes for a B."""
    for at in [at for at, draft in enumerate(line) if draft.symbol.char in _LIKE_SHARP_S and at > 1]:
        draft, before = line[at], line[at - 1]
        is_in_word = before.symbol.char in _VOWELS and before.symbol.style == "roman"
        is_in_word &= not (draft.spaced or before.spaced or draft.is_script or draft.is_stated)
        is_tall = draft.place.box.height > _ASCENDER * draft.place.size
        if is_in_word and is_tall and _is_sharp_s(blobs[draft.glyph].bitmap):
            sharp_s = draft._replace(symbol=engines_symbol("ß"), confidence=0.95, junk=0.0, duels=())
            line = [*line[:at], sharp_s, *line[at + 1 :]]
    return line


def _is_sharp_s(ink: np.ndarray) -> bool:
    """An upright stem, and beside it from top to foot a second stroke that closes no bowl."""
    height, width = ink.shape
    if not ink[: height // 4, width // 2 :].any():  # As in most b's.
        return False
    has_stem = ink[height // 4 : -height // 8, : width // 2].all(axis=0).any()
    upper, lower = (_crossings(part) for part in np.array_split(ink, 2))
    if not has_stem or min((upper > 1).mean(), (lower > 1).mean()) < 0.55:
        return False
    is_open = cv2.connectedComponents(np.pad(~ink, 1, constant_values=True).view(np.uint8), connectivity=4)[0] == 2
    is_whole = cv2.connectedComponents(np.ascontiguousarray(ink).view(np.uint8))[0] == 2
    return is_open and is_whole

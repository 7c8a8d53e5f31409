"""The quotes « and » have no class, and pass for ≪, for two brackets or for a W. But they are as low as an x."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from inftysvm.drafts import Draft
from inftysvm.imaging.blobs import Blob, join
from inftysvm.symbols import new_symbol

_LOOK_ALIKES = frozenset("≪≫⟨⟩≺≻<>()W«»")
# In x-heights.
_WIDTHS, _HEIGHTS, _HIGHEST, _LOWEST = (0.55, 1.4), (0.55, 1.25), 1.4, -0.15
_LEAST_POINT = 0.15
"""How far the middle of the strokes is from their ends, as a share of the width."""


def with_guillemets(line: list[Draft], blobs: Sequence[Blob]) -> list[Draft]:
    suspects = [
        at
        for at, draft in enumerate(line)
        if draft.symbol.char in _LOOK_ALIKES or (draft.link and draft.link.text in ("«", "»"))
        if not draft.is_stated and draft.place.box.height < _HEIGHTS[1] * draft.place.size
    ]
    while suspects:
        end = suspects.pop() + 1
        for start in [end - 2] * (suspects[-1:] == [end - 2]) + [end - 1]:
            if mark := _guillemet(line[start:end], blobs):
                line, suspects = [*line[:start], mark, *line[end:]], [at for at in suspects if at < start]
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
        symbol=new_symbol(char)._replace(kind="punctuation"),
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
    crossings = np.count_nonzero(np.diff(ink, prepend=False, axis=1) & ink, axis=1)
    if len(ink) < 5 or not crossings.all() or (crossings == 2).mean() < 0.6:
        return ""
    middles = (ink * np.arange(ink.shape[1])).sum(axis=1) / ink.sum(axis=1) / ink.shape[1]
    top, _, middle, _, bottom = (part.mean() for part in np.array_split(middles, 5))
    points = np.array([top - middle, bottom - middle])
    return "«" if (points > _LEAST_POINT).all() else "»" if (points < -_LEAST_POINT).all() else ""

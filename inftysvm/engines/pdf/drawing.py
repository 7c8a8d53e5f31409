"""Most programs draw a line at a time, and a script straight after its base."""

from collections.abc import Sequence
from itertools import accumulate, takewhile

import numpy as np

from inftysvm.engines.pdf.characters import Character, edges_around
from inftysvm.segment.stated import Drawing, Statement

_FEWEST_BASES = 3
_SMALLER, _SMALLEST = 0.85, 0.45
_LONGEST = 40
"""In characters. More is small print, or the text beside an initial."""
_BESIDE, _OVER, _UNDER = 1.5, 0.8, 1.1
"""In ems of the base. A tall bar, which is drawn in pieces, may stand between it and its script."""


def drawing_of(
    characters: Sequence[Character], statements: Sequence[Statement], words: Sequence[str]
) -> Drawing | None:
    """None if no scripts follow their bases. Some programs draw a baseline at a time, which tells nothing."""
    if len(set((bases := _bases_of(characters)).values())) < _FEWEST_BASES:
        return None
    before = list(accumulate(len(word) > 2 and word.isascii() and word.isalpha() for word in words))
    return Drawing(bases, [before[said.item] for said in statements])


def _bases_of(characters: Sequence[Character]) -> dict[int, int]:
    sizes, bases = np.array([char.size for char in characters]), dict[int, int]()
    for at in np.flatnonzero(sizes[1:] < _SMALLER * sizes[:-1]).tolist():
        if at not in bases and (run := _scripts_of(characters[at], characters[at + 1 : at + _LONGEST + 2])):
            # An upper limit or a label is drawn before its sign.
            end = at + 1 + len(run)
            is_over = end < len(characters) and _is_label(run, characters[end])
            bases |= dict.fromkeys(range(at + 1, end), end if is_over else at)
    return bases


def _is_label(run: Sequence[Character], sign: Character) -> bool:
    """A browser's formulas are larger than its prose, so a line of that may end in small type far over a display."""
    left, _, right, bottom = edges_around(run)
    return 2 * left < sign.box[0] + sign.box[2] < 2 * right and sign.box[1] - bottom < run[0].size


def _scripts_of(base: Character, following: Sequence[Character]) -> list[Character]:
    em, (left, top, reach, bottom) = base.size, base.box
    run = list(takewhile(lambda char: char.size < _SMALLER * em, following))
    if 2 * run[0].box[0] < left + reach:  # A line of smaller type under it.
        return []
    for char in run:
        is_near = left < char.box[0] < reach + _BESIDE * em and top - _OVER * em < char.baseline < bottom + _UNDER * em
        if not is_near or char.size < _SMALLEST * em:
            return []
        reach = max(reach, char.box[2])
    return run if len(run) <= _LONGEST else []

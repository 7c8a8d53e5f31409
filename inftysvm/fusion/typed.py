"""In monospace a stop or an i leaves gaps as wide as a space of prose, but only a true space leaves out a column."""

import re
from itertools import pairwise
from statistics import median

from inftysvm.drafts import Draft

_ADDRESS = re.compile(r"https?:|ftp:|www\.|\w@\w")
_REACH, _FEWEST_STEPS = 7, 5
"""In glyphs."""
_EVEN, _NARROW, _WIDEST_STEP = 0.25, 0.78, 1.3
"""Against the usual step from the middle of one glyph to that of the next."""


def with_typed_words_whole(line: list[Draft]) -> list[Draft]:
    """Without the spaces that the steps belie, within one of the engine's words or an address."""
    has_address = _ADDRESS.search("".join([draft.symbol.char for draft in line]))
    line, start = list(line), 0
    for at in [at for at, draft in enumerate(line) if at and draft.spaced]:
        own, before = line[at].link, line[at - 1].link
        is_one = own is not None and before is not None and own.token is before.token and not line[at].is_stated
        is_address = has_address and _ADDRESS.search("".join([draft.symbol.char for draft in line[start:at]]))
        if (is_one or (is_address and not line[at].is_stated)) and _is_in_step(line, max(start, at - _REACH), at):
            line[at] = line[at]._replace(spaced=False)
        else:
            start = at
    return line


def _is_in_step(line: list[Draft], start: int, at: int) -> bool:
    near = [draft for draft in line[start : at + 4] if not draft.place.floating]
    if len(near) <= _FEWEST_STEPS or any(draft.is_script or draft.symbol.style == "italic" for draft in near):
        return False
    steps = [_step(*pair) for pair in pairwise(near)]
    pitch = median(steps)
    is_even = sum(abs(step - pitch) < _EVEN * pitch for step in steps) >= 0.75 * len(steps)
    is_worded = sum(draft.symbol.char.isalpha() for draft in near) > 2
    is_narrow = min(draft.place.box.width for draft in line[at - 1 : at + 1]) < _NARROW * pitch
    return is_even and is_worded and is_narrow and _step(line[at - 1], line[at]) < _WIDEST_STEP * pitch


def _step(before: Draft, after: Draft) -> float:
    return (after.place.box.left + after.place.box.right - before.place.box.left - before.place.box.right) / 2

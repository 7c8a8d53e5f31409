"""Bullets that pass for letters or dirt: small discs, the shaded balls of slides, and the o of Word's inner lists."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from inftysvm.drafts import Draft
from inftysvm.imaging.blobs import Blob
from inftysvm.symbols import find_symbol

_SMALLEST, _LARGEST = 0.42, 2.4
"""In x-heights."""
_FEWEST_PIXELS = 9
_LEAST_FILL, _LEAST_RIM, _MOST_SPILL = 0.78, 0.45, 0.08
"""Shares of the circle that fits its box: the ink in it, the same once a number is cut out, and the ink outside."""
_PARTS = 4
_TAB = 1.4
"""In x-heights, the least gap after an o that is a bullet."""


def with_ball_named(line: list[Draft], blobs: Sequence[Blob]) -> list[Draft]:
    """One that starts the line is a bullet; or, if a PDF states the number on it, the stop after that number."""
    ball = line[len(line) > 1 and line[1].box.left < line[0].box.left]
    if ball.is_stated or ball.char == "•" or not _SMALLEST < ball.width < _LARGEST:
        return line
    held = [draft for draft in line[:_PARTS] if draft.box.right <= ball.box.right]
    rest = line[len(held) :]
    starts_words = held == line[: len(held)] and len(rest) > 2 and rest[0].spaced and rest[1].char.isalpha()
    number = [draft for draft in held if draft.is_stated]
    if not (starts_words and _is_ball(blobs[ball.glyph].bitmap, _LEAST_RIM if number else _LEAST_FILL)):
        return line
    number = [draft._replace(place=rest[0].place._replace(box=draft.place.box)) for draft in number]
    symbol = find_symbol("." if number else "•") or ball.symbol
    place = rest[0].place._replace(box=ball.place.box)
    mark = Draft(ball.glyph, ball.box, place, symbol, 0.95, base=ball.base, spaced=not number, math=False)
    return [*number, mark, *rest]


def with_ring_named(line: list[Draft]) -> list[Draft]:
    """Some languages have the word "o", but no tab after it."""
    ring = line[0]
    is_ring = ring.char in "oO0" and ring.symbol.style == "roman" and ring.place.box.height < 1.2 * ring.place.size
    if not is_ring or len(line) < 3 or not line[1].char.isalpha():
        return line
    tab, *gaps = (after.place.box.left - before.place.box.right for before, after in pairwise(line))
    if tab < max(_TAB * ring.place.size, 1.5 * max(gaps)):
        return line
    return [ring._replace(symbol=find_symbol("∘") or ring.symbol, finish="", alternatives=(), math=False), *line[1:]]


def _is_ball(ink: np.ndarray, least: float) -> bool:
    height, width = ink.shape
    if height < _FEWEST_PIXELS or abs(width - height) > 0.1 * height:
        return False
    down, across = ((np.arange(side) + 0.5) / side - 0.5 for side in ink.shape)
    disc = np.hypot(down[:, None], across) < 0.5
    return bool(ink[disc].mean() > least and ink[~disc].sum() < _MOST_SPILL * disc.sum())

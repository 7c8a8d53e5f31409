"""A tall fraction in a paragraph all but touches the lines over and under it. Their words are no part of it."""

import numpy as np

from inftysvm.bars.roles import Stack
from inftysvm.bars.scene import near
from inftysvm.segment.units import Units

# In x-heights.
_WIDEST_SPACE, _LEVEL, _ASCENDER = 2.0, 0.15, 1.55
_FEWEST_LETTERS = 8


def without_lines_of_words(stacks: dict[int, Stack], units: Units, x_height: float) -> dict[int, Stack]:
    """A numerator or a denominator has no letters beside it on its baseline but those of other fractions."""
    fractions = {bar: stack for bar, stack in stacks.items() if stack.role == "fraction"}
    is_held = np.zeros(len(units.ink), bool)
    is_held[[glyph for stack in fractions.values() for glyph in stack.above + stack.below]] = True
    if not (in_lines := _in_lines(is_held, units, x_height)):
        return stacks
    return stacks | {bar: _without(stack, in_lines, units, x_height) for bar, stack in fractions.items()}


def _in_lines(is_held: np.ndarray, units: Units, x_height: float) -> set[int]:
    """The held letters from which a row of others goes on."""
    is_letter = units.anchor & units.shapes.latin[units.classes] & (np.abs(units.sizes / x_height - 1) < 0.15)
    held, free = np.flatnonzero(is_letter & is_held), np.flatnonzero(is_letter & ~is_held)
    boxes, baselines = units.ink / x_height, units.baselines / x_height
    places, others = near(boxes[free], boxes[held] + [-_WIDEST_SPACE, 0, _WIDEST_SPACE, 0])
    found: set[int] = set()
    for letter in np.unique(held[places[np.abs(baselines[held[places]] - baselines[free[others]]) < _LEVEL]]).tolist():
        level = np.flatnonzero(units.anchor & (np.abs(baselines - baselines[letter]) < _LEVEL))
        level = level[boxes[level, 0].argsort()]
        runs = np.append(0, np.cumsum(boxes[level[1:], 0] - boxes[level[:-1], 2] > _WIDEST_SPACE))
        run = level[runs == runs[level == letter]]
        if (is_letter[run] & ~is_held[run]).sum() >= _FEWEST_LETTERS:
            found.update(run[is_held[run]].tolist())
    return found


def _without(stack: Stack, in_lines: set[int], units: Units, x_height: float) -> Stack:
    """Nor does it hold the dots and stops of those lines. With no numerator left, it is an overline."""
    upper, lower = (units.baselines[list(in_lines.intersection(part))] for part in (stack.above, stack.below))
    ceiling, floor = upper.max(initial=-np.inf) + _LEVEL * x_height, lower.min(initial=np.inf) - _ASCENDER * x_height
    above = [glyph for glyph in stack.above if glyph not in in_lines and units.middles[glyph] > ceiling]
    if not above:
        return Stack("overline", [], stack.below)
    return Stack("fraction", above, [glyph for glyph in stack.below if units.middles[glyph] < floor])

"""The judge may let a formula end in the middle of an ellipsis or a pair of brackets, or start with a comma."""

import numpy as np

from inftysvm.formula.brackets import ENLARGED
from inftysvm.formula.locate.runs import LETTERS, Runs, shifted
from inftysvm.symbols.groups import in_groups

_IN_LISTS = frozenset("0123456789,−")


def with_tidy_ends(math: list[bool], runs: Runs) -> list[bool]:
    """`math` says which runs are mathematics."""
    return _without_leading_stops(_with_both_brackets(_with_whole_ellipses(math, runs), runs), runs)


def _with_whole_ellipses(math: list[bool], runs: Runs) -> list[bool]:
    """One that a formula has a part of, or the comma before, is all the formula's."""
    dots = in_groups(runs.groups, ".") & (runs.lines == shifted(runs.lines, -1))
    for at in np.flatnonzero(dots & shifted(dots, 1) & shifted(dots, 2) & ~shifted(dots, -1)).tolist():
        if math[at - 1] and (math[at] or runs.texts[at - 1] == ","):
            math[at : at + 3] = [True] * 3
    return math


def _with_both_brackets(math: list[bool], runs: Runs) -> list[bool]:
    """A formula that has one bracket of a pair gets the other too if it reaches that far, and else neither.

    Nor does it get those of an aside, which stand apart from it and start with a word. Enlarged ones are its own,
    and so is all of an interval or a point whose other entries are numbers.
    """
    operands = (in_groups(runs.groups, *LETTERS) & runs.italic) | runs.scripted | in_groups(runs.groups, "greek", ")")
    asides = in_groups(runs.groups, "(") & (runs.words != shifted(runs.words, -1)) & shifted(operands, -1)
    asides &= shifted(in_groups(runs.groups, "small") & (runs.lengths > 1), 1)
    for low in np.flatnonzero(runs.partners > np.arange(len(math))).tolist():
        high = runs.partners.item(low)
        entries = [math[at] for at in range(low + 1, high) if runs.texts[at][0] not in _IN_LISTS]
        if entries and all(entries) and any(runs.texts[at] == "," and not math[at] for at in range(low, high)):
            math[low : high + 1] = [True] * (high + 1 - low)
        place = runs.drafts[low][0].place
        is_enlarged = math[low + 1] and math[high - 1] and place.box.height > ENLARGED * place.size
        if is_enlarged or math[low] != math[high] or (asides[low] and not math[low + 1]):
            math[low] = math[high] = math[low + 1] and math[high - 1]
    return math


def _without_leading_stops(math: list[bool], runs: Runs) -> list[bool]:
    stops = in_groups(runs.groups, ",", ";") & ~runs.scripted & ~runs.stacked & (runs.words == shifted(runs.words, -1))
    for at in np.flatnonzero(stops & (runs.words != shifted(runs.words, 1))).tolist():
        math[at] &= math[at - 1]
    return math

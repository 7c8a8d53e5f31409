"""Whether two formulas are the same, judged only from what TeX set for each.

They are the same if TeX set the same characters from the same fonts at the same sizes in the same order, each one
level with, above or below the one before, and if each rule reaches over the same characters. How far apart things
are doesn't count.
"""

import re
from itertools import takewhile

from training.formulas.tex import RULE, Mark

_LEVEL = 0.3  # In points.
_SCRIPT_SIZE = 8.0
# Characters that text and math mode take from different fonts, though they look the same.
_SAME_LOOK = {("CMMI", 58): ("CMR", 46), ("CMMI", 59): ("CMR", 44)}


def same(first: list[Mark], second: list[Mark]) -> bool:
    return layout(first) == layout(second) or layout(_unstaggered(first)) == layout(_unstaggered(second))


def layout(marks: list[Mark]) -> list[tuple[object, ...]]:
    described: list[tuple[object, ...]] = []
    for position, mark in enumerate(marks):
        rise = mark.y - marks[position - 1].y if position else 0.0
        step = "level" if abs(rise) < _LEVEL else "up" if rise > 0 else "down"
        if mark.font == RULE:
            described.append((RULE, step, _reach(mark, marks[:position][::-1]), _reach(mark, marks[position + 1 :])))
        else:
            identity = re.sub(r"\d+$", "", mark.font), mark.code
            described.append((*_SAME_LOOK.get(identity, identity), round(mark.size), step))
    return described


def _reach(rule: Mark, marks: list[Mark]) -> int:
    """How many of the marks that follow each other next to a rule lie between its ends."""
    return len(list(takewhile(lambda mark: rule.left < (mark.left + mark.right) / 2 < rule.right, marks)))


def _unstaggered(marks: list[Mark]) -> list[Mark]:
    r"""Put a subscript first where it stands wholly left of its superscript: R_a^{\ b} is a spaced R_a{}^b."""
    marks, position = list(marks), 0
    while position < len(marks):
        upper = _script_run(marks, position)
        lower = _script_run(marks, position + len(upper))
        if upper and lower and lower[0].y < upper[0].y and lower[-1].right < upper[0].left + 1.5 > lower[0].left + 3.5:
            marks[position : position + len(upper) + len(lower)] = lower + upper
            position += len(lower)
        position += len(upper) or 1
    return marks


def _script_run(marks: list[Mark], start: int) -> list[Mark]:
    end = start
    while end < len(marks) and 0 < marks[end].size < _SCRIPT_SIZE and abs(marks[end].y - marks[start].y) < _LEVEL:
        end += 1
    return marks[start:end]

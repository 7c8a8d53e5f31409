"""Many journals set an article's dates and keywords beside its abstract, between two rules, as if in a table."""

import re
from itertools import pairwise

import numpy as np

from inftysvm.regions.boxes import around, centres, extents, runs
from inftysvm.regions.parts import Part, Region
from inftysvm.regions.sheet import Sheet
from inftysvm.regions.tables.ruling import rule_glyphs, text_in

_HEADINGS = re.compile(r"(?i)(?:art.c.e.nf\w+|keyw.rds)(?P<last>abstract)")
_SHORTEST_RULE, _HEAD = 60, 6
"""In x-heights."""


def find_abstract(sheet: Sheet) -> tuple[Sheet, list[Part]]:
    """A part with a region for each side, if there is one. In the sheet that is returned, its rules are no bars."""
    rules = sheet.rules.across[extents(sheet.rules.across)[0] > _SHORTEST_RULE * sheet.x_height]
    rules = rules[extents(rules)[0] > 0.9 * extents(rules)[0].max(initial=0)]
    for over, under in pairwise(rules[np.argsort(rules[:, 1])]):
        box = around(np.array([over, under]))
        loose = sheet.without_stacks_on((ruled := rule_glyphs(sheet, box)).tolist())
        members = text_in(loose, box, ruled)
        if (border := _border(loose, members[loose.units.middles[members] < over[3] + _HEAD * sheet.x_height])) is None:
            continue
        is_left = centres(loose.units.boxes[members])[:, 0] < border
        sides = [Region(own, loose.size_of(own)) for own in (members[is_left], members[~is_left])]
        return loose, [Part("abstract", box, sides)]
    return sheet, []


def _border(sheet: Sheet, head: np.ndarray) -> float | None:
    """Just before the heading of the abstract, if the first line of these glyphs has the two headings."""
    boxes = sheet.units.boxes[head]
    first = runs(boxes[:, 1], boxes[:, 3])[0] if len(head) else head
    if not (match := _HEADINGS.fullmatch(sheet.spelling(head[first]))):
        return None
    return float(np.sort(boxes[first, 0])[-len(match["last"])] - sheet.x_height)

"""Authors who stand side by side under a title, each centred over an address. They are neither columns nor a table."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from inftysvm.regions.boxes import around, centred_in, centres, extents, grown, runs
from inftysvm.regions.parts import Part, Region
from inftysvm.regions.sheet import Phrases, Sheet

_MOST_OVER_TITLE, _MOST_BETWEEN, _MOST_LINES = 4, 3, 8
"""In lines."""
_LARGER = 1.2
_APART, _NEXT_LINE, _HIGHEST_LINE, _OFF_CENTRE, _FLUSH = 2.2, 2.4, 3.6, 1.0, 0.3
"""In x-heights."""


class _Stretch(NamedTuple):
    """The words of a line between two wide gaps."""

    row: int
    words: np.ndarray
    box: np.ndarray
    """In x-heights."""


def find_authors(sheet: Sheet, words: Phrases, scraps: np.ndarray) -> list[Part]:
    """A part for each row of them, with a region for each. The `words` lack the `scraps`, which are thin glyphs."""
    upper = np.flatnonzero(words.boxes[:, 3] < centres(sheet.paper)[1])
    rows = [upper[own] for own in runs(words.boxes[upper, 1], words.boxes[upper, 3])]
    sizes = [sheet.size_of(words.units(row), 8) for row in rows[: _MOST_OVER_TITLE + 1]]
    if max(sizes, default=0) < _LARGER * sheet.x_height:
        return []
    last = at = int(np.argmax(sizes))
    boxes, parts = words.boxes / sheet.x_height, []
    lines = [_stretches(boxes, row, number) for number, row in enumerate(rows)]
    middle = centres(around(words.boxes[rows[at]]))[0]
    while (at := at + 1) <= min(last + _MOST_BETWEEN + 1, len(lines) - 1):
        people = _centred_under(lines[at:])
        end = 1 + max(person[-1].row for person in people)
        box = around(words.boxes[np.concatenate(rows[at:end])])
        is_under_title = abs(centres(box)[0] - middle) < 0.15 * extents(box)[0]
        if is_under_title and _are_addresses(people, words, sheet) and not _are_columns(people, lines[end : end + 1]):
            parts.append(Part("authors", box, [_region(sheet, words, person, scraps) for person in people]))
            last = at = end - 1
    return parts


def _stretches(boxes: np.ndarray, row: np.ndarray, number: int) -> list[_Stretch]:
    return [_Stretch(number, row[own], around(boxes[row[own]])) for own in runs(boxes[row, 0], boxes[row, 2], _APART)]


def _centred_under(lines: list[list[_Stretch]]) -> list[list[_Stretch]]:
    """Each stretch of the first line, with those that follow on its axis for as long as all of a line's do."""
    people = [[name] for name in lines[0]]
    for before, line in pairwise(lines):
        boxes, lasts = (np.array([own.box for own in some]) for some in (line, [person[-1] for person in people]))
        offsets = np.abs(centres(boxes)[:, :1] - centres(lasts)[:, 0])
        gap = boxes[:, 1].min() - max(own.box[3] for own in before)
        owners = offsets.argmin(axis=1).tolist()
        if gap > _NEXT_LINE or offsets.min(axis=1).max() > _OFF_CENTRE:
            break
        for owner, stretch in zip(owners, line, strict=True):
            people[owner].append(stretch)
    return people


def _are_addresses(people: list[list[_Stretch]], words: Phrases, sheet: Sheet) -> bool:
    """A table of that shape has numbers or short cells, and no row of e-mail addresses at its foot."""
    if len(people) < 2 or not all(1 < len(person) <= _MOST_LINES for person in people):
        return False
    first = [stretch.words for person in people for stretch in person[:2]]
    letters, signs = (np.array([counts[own].sum() for own in first]) for counts in (words.letters, words.counts))
    has_mail = all("@" in sheet.spelling(words.units(person[-1].words)) for person in people)
    return bool((letters > 0.6 * signs).all() and letters.min() > 2 and (letters.mean() > 9 or has_mail))


def _are_columns(people: list[list[_Stretch]], following: list[list[_Stretch]]) -> bool:
    """Justified lines are centred too, but start at one margin. Those of two columns may overlap in height."""
    boxes = [np.array([stretch.box for stretch in person]) for person in people]
    steps = np.concatenate([np.diff(own[:, 0]) for own in boxes])
    goes_on = any(
        abs(stretch.box[0] - own[-1, 0]) < _FLUSH and stretch.box[1] - own[-1, 3] < _NEXT_LINE
        for line in following
        for stretch in line
        for own in boxes
    )
    return goes_on or (np.abs(steps) < _FLUSH).mean() > 0.4 or extents(np.vstack(boxes))[1].max() > _HIGHEST_LINE


def _region(sheet: Sheet, words: Phrases, person: list[_Stretch], scraps: np.ndarray) -> Region:
    own = np.concatenate([stretch.words for stretch in person])
    within = centred_in(sheet.units.boxes[scraps], grown(around(words.boxes[own]), sheet.x_height, 0))
    members = np.sort(np.append(words.units(own), scraps[within]))
    return Region(members, sheet.size_of(members, 20), inline=True)

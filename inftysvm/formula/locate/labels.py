"""The label of an item is prose, though a formula follows it and it looks like a variable."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from inftysvm.document import Box
from inftysvm.drafts import Draft, DraftRegion
from inftysvm.formula.locate.sheet import FARTHEST, MARKS
from inftysvm.symbols.counting import Count, counts_of

_WHOLE_LABEL = re.compile(r"\d{1,3}:?|\(?\d+\.\d+[.)]")
"""These could also start a number, so they need a space after them."""
_KNOWN_LABEL = re.compile(rf"\(?\w{{1,4}}(?:\.?\)|\.)|[{MARKS}]")
_ENDS = frozenset(".)" + MARKS)
_WIDEST_DASH, _NEAREST = 1.3, 1.05
"""In x-heights. A minus is wider than a dash that is a bullet."""
_LONGEST, _MOST_LABELS = 6, 80
"""In glyphs; and in a region, beyond which comparing them all would take long."""


def label_starts(regions: Sequence[DraftRegion]) -> set[Box]:
    """The box of the first glyph of each."""
    starts = {box for region in regions for box in _in_lists(region)}
    items = (region.lines for region in regions if region.is_item and region.lines)
    return starts | {min((line[0] for line in lines), key=lambda draft: draft.place.box.left).box for lines in items}


class _Label(NamedTuple):
    """What may be one."""

    first: Draft
    last: Draft
    counts: frozenset[Count]
    """Empty for a bullet."""

    def is_before(self, other: "_Label") -> bool:
        counts_on = not self.counts or any((way, place + 1) in other.counts for way, place in self.counts)
        if not counts_on or self.last.char != other.last.char:
            return False
        own, its = (Box.around([label.first.place.box, label.last.place.box]) for label in (self, other))
        return 2 * min(abs(own.left - its.left), abs(own.right - its.right)) < self.first.place.size


def _in_lists(region: DraftRegion) -> Iterator[Box]:
    """Those that stand one under another, and count on or are the same bullet. A • needs no other."""
    labels = list(filter(None, map(_label_of, region.lines)))
    yield from (label.first.box for label in labels if label.first.char == "•")
    for one, other in combinations(labels[:_MOST_LABELS], 2):
        if one.is_before(other):
            yield from (one.first.box, other.first.box)


def _label_of(line: list[Draft]) -> _Label | None:
    """An equation's number stands further from it than a label does, and a sign closer."""
    end = next((at for at, draft in enumerate(line[: _LONGEST + 1]) if at and draft.spaced), 0)
    first, last = line[0], line[end - 1]
    if not end or last.char not in _ENDS or any(draft.place.stacked for draft in line[:end]):
        return None
    gap = (min(draft.place.box.left for draft in line[end:]) - last.place.box.right) / first.place.size
    if end == 1:
        is_minus = first.char == "−" and first.width > _WIDEST_DASH
        is_mark = first.char in MARKS and not is_minus and _NEAREST < gap < FARTHEST
        is_bullet = is_mark or (first.char == "•" and gap < 2 * FARTHEST)
        is_ornament = all(draft.char == first.char for draft in line)
        return _Label(first, last, frozenset()) if is_bullet and not is_ornament else None
    counts = counts_of("".join([draft.char for draft in line[:end]]))
    is_number = first.char == "(" and line[end - 2].char.isdigit() and gap > FARTHEST
    return _Label(first, last, counts) if counts and not is_number and first.place.level != "super" else None


def with_label_as_prose(line: list[tuple[Draft, bool]]) -> list[tuple[Draft, bool]]:
    """Of a line that is known to start with one. Each draft comes with whether it is mathematics."""
    text = "".join([draft.char[0] for draft, _ in line])
    first_word = next((at for at, (draft, _) in enumerate(line) if at and draft.spaced), len(line))
    label = _WHOLE_LABEL.fullmatch(text, 0, first_word) or _KNOWN_LABEL.match(text)
    if not label or (end := label.end()) == len(line):
        return line
    (first, is_math), *rest = line[end:]
    return [*((draft, False) for draft, _ in line[:end]), (first._replace(spaced=True), is_math), *rest]

"""The rows of an inline matrix come as lines of their own, over and under the line that has its brackets."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from inftysvm.document import Box
from inftysvm.drafts import Draft
from inftysvm.formula.brackets import ENLARGED
from inftysvm.formula.locate.sheet import LETTER, MATH, SheetLine

_TALL, _LIMIT_MIDDLE = 4.0, 1.6  # In x-heights.
_REACH = 4  # In lines.
_FEW_LETTERS = 4
_CLOSE, _FARTHEST = 0.7, 1.3
"""In x-heights, how far a script and a limit may be from their signs."""

Marked = list[tuple[Draft, bool]]


def with_enclosed_rows(lines: Sequence[SheetLine], size: float) -> list[SheetLine]:
    """Each line of text takes in what stands between its tall brackets. The glyphs are then numbered anew."""
    own = dict(enumerate(lines))
    for position in range(len(lines)):
        if not (line := own.get(position)) or line.box.height < _TALL * size or not _is_text(line):
            continue
        brackets = [at for at, draft in enumerate(line.drafts) if _is_tall_bracket(draft, size)]
        near = [at for at in range(position - _REACH, position + _REACH + 1) if at in own and at != position]
        held: defaultdict[int, list[Draft]] = defaultdict(list)
        for at in [at for at in near if brackets and _distance(own[at].box, line.box) < 0]:
            owners = _owners(own[at], line, brackets, size)
            for owner, draft in zip(owners, own[at].drafts, strict=False):
                held[owner].append(draft)
            if rest := [pair for pair, owner in zip(_marked(own[at]), owners, strict=False) if owner < 0]:
                own[at] = SheetLine.of(rest, 0)
            elif owners:
                del own[at]
        held.pop(-1, None)
        own[position] = SheetLine.of(_with_held(line, held, size), 0) if held else line
    return list(_numbered(list(own.values()), lines[0].indices.start)) if lines else []


def is_built_up(lines: Sequence[SheetLine], size: float) -> bool:
    """Whether the lines of a cell or a short item are one formula: all hang from its tall brackets and signs."""
    signs = [
        (draft.place.box, _LIMIT_MIDDLE * size * (draft.symbol.kind == "large"))
        for line in (lines if len(lines) > 1 else ())
        for draft in line.drafts
        if draft.symbol.kind in ("open", "close", "large") and draft.place.box.height > ENLARGED * size
    ]

    def hangs(line: SheetLine) -> bool:
        middle = (line.box.top + line.box.bottom) / 2
        return len(line.words) < 4 and any(box.top - reach < middle < box.bottom + reach for box, reach in signs)

    return bool(signs) and all(map(hangs, lines))


def as_one_line(lines: Sequence[SheetLine]) -> SheetLine:
    """All of it mathematics, but for an item's label, which comes first."""
    first = min(lines, key=lambda line: line.box.left)
    end = first.word_spans[0].stop
    label = first.drafts[:end] if first.chars[end - 1] in ".)" and MATH not in first.classes[:end] else ()
    rows = [line.drafts[len(label) :] if line is first else line.drafts for line in lines]
    drafts = [draft if at else draft._replace(spaced=True) for row in rows for at, draft in enumerate(row)]
    return SheetLine.of([*((own, False) for own in label), *((own, True) for own in drafts)], lines[0].indices.start)


def _is_text(line: SheetLine) -> bool:
    return line.is_prose or line.is_item or line.classes.startswith(2 * LETTER)


def _marked(line: SheetLine) -> Marked:
    return [(draft, own == MATH) for draft, own in zip(line.drafts, line.classes, strict=True)]


def _numbered(lines: list[SheetLine], start: int) -> Iterator[SheetLine]:
    for line in lines:
        yield line._replace(indices=range(start, start + len(line.drafts)))
        start += len(line.drafts)


def _is_tall_bracket(draft: Draft, size: float) -> bool:
    return draft.symbol.kind in ("open", "close", "fence") and draft.place.box.height > _TALL * size


def _owners(row: SheetLine, line: SheetLine, brackets: list[int], size: float) -> list[int]:
    """For each glyph of a row, the position in the line of what it follows, or -1. Nothing if none is in brackets.

    The line's limits, accents and outer scripts are as high and as low as such rows, and may have joined them.
    """
    boxes, places = [draft.place.box for draft in row.drafts], [draft.place.box for draft in line.drafts]
    words = [place for place, own in zip(places, line.classes, strict=True) if own == LETTER]
    owners = []
    for box in boxes:
        middle = (box.top + box.bottom) / 2
        beside = [at for at in brackets if places[at].left < box.left and places[at].top < middle < places[at].bottom]
        is_open = beside and line.drafts[beside[-1]].symbol.kind != "close"
        # Cases have no closing bracket, and end where the prose goes on.
        is_held = is_open and sum(places[beside[-1]].right < word.left < box.left for word in words) < _FEW_LETTERS
        owners.append(beside[-1] if is_held else _closing_brace(box, line, brackets, words))
    # A brace may also gather lines of prose, but the rows of cases have a gap of their own in the line.
    over_words = any(word.left < box.right and box.left < word.right for word in words for box in boxes)
    if max(owners) < 0 or (row.is_prose and (over_words or min(owners) < 0)):
        return []
    for at in sorted(range(len(boxes)), key=lambda at: boxes[at].left):
        if owners[at] < 0:
            before = (owners[other] for other, box in enumerate(boxes) if _distance(boxes[at], box) < _CLOSE * size)
            owners[at] = max(_sign_of(boxes[at], line, size), *before)
    return owners


def _closing_brace(box: Box, line: SheetLine, brackets: list[int], words: list[Box]) -> int:
    """The position of one that gathers this glyph's row from the right, or -1."""
    at = next((at for at in brackets if line.drafts[at].place.box.left > box.left), -1)
    brace = line.drafts[at].place.box
    is_level = at >= 0 and line.drafts[at].char == "}" and brace.top < (box.top + box.bottom) / 2 < brace.bottom
    return at if is_level and not any(box.left < word.right and word.left < brace.left for word in words) else -1


def _sign_of(box: Box, line: SheetLine, size: float) -> int:
    """The position of the last glyph of a formula that this may be a script, an accent or a limit of; or -1."""
    for at in reversed(range(len(line.drafts))):
        draft = line.drafts[at]
        reach = _FARTHEST if draft.symbol.kind == "large" else _CLOSE
        if line.classes[at] == MATH and _distance(box, draft.place.box) < reach * size:
            return at
    return -1


def _distance(one: Box, other: Box) -> int:
    return max(one.left - other.right, other.left - one.right, one.top - other.bottom, other.top - one.bottom)


def _with_held(line: SheetLine, held: dict[int, list[Draft]], size: float) -> Marked:
    """The upper rows go straight after their bracket, and the lower ones after the row that is level with the line."""
    marked = _marked(line)
    for owner in sorted(held, reverse=True):
        box, reach = marked[owner][0].place.box, max(draft.place.box.right for draft in held[owner])
        end = next((at for at in range(owner + 1, len(marked)) if marked[at][0].place.box.left > reach), len(marked))
        drafts = [draft._replace(place=draft.place._replace(stacked=True)) for draft in held[owner]]
        upper = [draft for draft in drafts if 2 * draft.place.baseline < box.top + box.bottom + size]
        left = min(draft.place.box.left for draft in drafts) if marked[owner][0].char == "}" else box.right
        start = next((at for at in range(owner) if marked[at][0].place.box.left > left), owner)
        first, *level = (draft for draft, _ in marked[start:end])
        inner = [first, *upper, *level, *(draft for draft in drafts if draft not in upper)]
        after = end + (end < len(marked) and _is_tall_bracket(marked[end][0], size))
        if after < len(marked) and (stop := marked[after][0]).char in ".,;":
            is_inner = all(math for _, math in marked[after : after + 2]) and after + 1 < len(marked)
            marked[after] = stop._replace(spaced=False), is_inner
        marked[start:end] = [(draft, True) for draft in inner]
    return [(draft, math or _is_tall_bracket(draft, size)) for draft, math in marked]

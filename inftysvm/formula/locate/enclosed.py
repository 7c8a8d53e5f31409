"""The rows of an inline matrix, which come as lines of their own above and below the line that has its brackets."""

from inftysvm.drafts import Draft
from inftysvm.formula.locate.sheet import MATH, SheetLine

_TALL = 4.0  # In x-heights.
_REACH = 4  # In lines.


def without_enclosed(lines: list[SheetLine], size: float) -> tuple[list[SheetLine], dict[int, list[int]]]:
    """The other lines, and the glyphs of such rows by the bracket that they follow."""
    lines = list(lines)
    enclosed: dict[int, list[int]] = {}
    taken: set[int] = set()
    for position, line in enumerate(lines):
        if line.box.height < _TALL * size or not line.is_prose:
            continue
        brackets = {
            i: draft for i, draft in zip(line.indices, line.drafts, strict=True) if _is_tall_bracket(draft, size)
        }
        for other in lines[max(position - _REACH, 0) : position + _REACH + 1] if brackets else ():
            owners = [] if other.is_prose or other.indices.start in taken else _owners(other, brackets)
            if owners:
                taken.add(other.indices.start)
                classes = (MATH if i in brackets else c for i, c in zip(line.indices, line.classes, strict=True))
                lines[position] = line._replace(classes="".join(classes))
            for index, owner in zip(other.indices, owners, strict=False):
                enclosed.setdefault(owner, []).append(index)
    return [line for line in lines if line.indices.start not in taken], enclosed


def _is_tall_bracket(draft: Draft, size: float) -> bool:
    return draft.symbol.kind in ("open", "close", "fence") and draft.place.box.height > _TALL * size


def _owners(row: SheetLine, brackets: dict[int, Draft]) -> list[int]:
    """For each glyph of a row, the nearest opening bracket on its left; nothing unless all have one."""
    boxes = {index: bracket.place.box for index, bracket in brackets.items()}
    owners = []
    for box in (draft.place.box for draft in row.drafts):
        middle = (box.top + box.bottom) / 2
        beside = [index for index, own in boxes.items() if own.left < box.left and own.top < middle < own.bottom]
        if not beside or brackets[beside[-1]].symbol.kind == "close":
            return []
        owners.append(beside[-1])
    return owners

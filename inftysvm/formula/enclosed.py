"""The rows of an inline matrix, which come as lines of their own above and below the line that has its brackets."""

from inftysvm.formula.classes import MATH
from inftysvm.formula.sheet import Sheet, SheetLine

_TALL = 4.0  # In x-heights.
_REACH = 4  # In lines.


def take_enclosed(sheet: Sheet) -> dict[int, list[int]]:
    """Takes such rows out of the sheet's lines. Returns their glyphs by the bracket that they follow."""
    enclosed: dict[int, list[int]] = {}
    taken: set[int] = set()
    for position, line in enumerate(sheet.lines):
        if line.box.height < _TALL * sheet.size or not line.is_prose:
            continue
        brackets = [index for index in line.indices if _is_tall_bracket(sheet, index)]
        for other in sheet.lines[max(position - _REACH, 0) : position + _REACH + 1] if brackets else ():
            owners = [] if other.is_prose or other.indices.start in taken else _owners(sheet, other, brackets)
            if owners:
                taken.add(other.indices.start)
                line.classes = "".join(
                    MATH if i in brackets else c for i, c in zip(line.indices, line.classes, strict=True)
                )
            for index, owner in zip(other.indices, owners, strict=False):
                enclosed.setdefault(owner, []).append(index)
    sheet.lines = [line for line in sheet.lines if line.indices.start not in taken]
    return enclosed


def _is_tall_bracket(sheet: Sheet, index: int) -> bool:
    glyph = sheet.glyphs[index]
    return glyph.char in "()[]{}|∥" and glyph.box.height > _TALL * sheet.size


def _owners(sheet: Sheet, row: SheetLine, brackets: list[int]) -> list[int]:
    """For each glyph of a row, the nearest opening bracket on its left; nothing unless all have one."""
    boxes = {index: sheet.level(index) for index in brackets}
    owners = []
    for box in map(sheet.level, row.indices):
        middle = (box.top + box.bottom) / 2
        beside = [index for index, own in boxes.items() if own.left < box.left and own.top < middle < own.bottom]
        if not beside or sheet.glyphs[beside[-1]].char in ")]}":
            return []
        owners.append(beside[-1])
    return owners

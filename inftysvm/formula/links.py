"""A tree as links between glyphs, in the manner of the Infty Project's ground truth."""

from collections.abc import Iterator

from inftysvm.document import Script
from inftysvm.formula.nodes import Node, Row
from inftysvm.records import Record

CLAUSE_GAP = 1.42
"""More x-heights than this after a comma part two formulas."""


class Link(Record, frozen=True):
    glyph: int
    parent: int
    name: str
    script: Script
    node: Node


def links_of(row: Row, parent: int = -1, name: str = "none", script: Script = "base") -> Iterator[Link]:
    """Each glyph hangs from the one before it on its row. A row's first hangs from whatever holds the row."""
    outermost = name == "none"
    name = name if parent >= 0 else "none"
    for position, node in enumerate(row):
        if position and outermost and _starts_anew(row[position - 1], node):
            parent, name = -1, "none"
        if node.body and not node.glyphs:
            yield from links_of(node.body, parent, name, script)
            parent = _last_glyph(node, parent)
        for glyph in node.glyphs:
            yield Link(glyph, parent, name, script, node)
            parent, name = glyph, "horizontal"
        if node.glyphs and node.body:
            is_under = node.kind == "underline" or node.symbol.char == "⏟"
            yield from links_of(node.body, parent, "upper" if is_under else "lower", script)
        for number, cells in enumerate(node.cells):
            line = [member for cell in cells for member in cell]
            # A table's first line goes on from what stands before it, and a stacked limit's lines all hang alike.
            hangs = number == 0 or name in ("upper", "lower")
            yield from links_of(line, parent if hangs else -1, name if hangs else "none", script)
        if node.above or node.below:
            yield from links_of(node.above, parent, "upper", script)
            yield from links_of(node.below, parent, "lower", script)
        if node.sub or node.sup:
            yield from links_of(node.sub, parent, "right_sub", "sub")
            yield from links_of(node.sup, parent, "right_sup", "super")
        name = "horizontal" if parent >= 0 else "none"


def _starts_anew(before: Node, node: Node) -> bool:
    """Whether a display goes on with a statement of its own, after a word or a wide space."""
    return before.prose or (before.char in (",", ";") and node.box.left - before.box.right > CLAUSE_GAP * node.size)


def _last_glyph(node: Node, default: int) -> int:
    while node.body and not node.glyphs:
        node = node.body[-1]
    return node.glyphs[-1] if node.glyphs else default

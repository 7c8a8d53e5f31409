"""A tree as links between glyphs, in the manner of the Infty Project's ground truth."""

from collections.abc import Iterator
from typing import NamedTuple

from inftysvm.document import Script
from inftysvm.formula.nodes import Node, Row


class Link(NamedTuple):
    glyph: int
    parent: int
    name: str
    script: Script
    node: Node


def links_of(row: Row, parent: int = -1, name: str = "none", script: Script = "base") -> Iterator[Link]:
    """Each glyph hangs from the one before it on its row. A row's first hangs from whatever holds the row."""
    for node in row:
        if node.kind in ("word", "dots"):
            yield from links_of(node.body, parent, name, script)
            parent = node.body[-1].glyphs[-1]
        for glyph in node.glyphs:
            yield Link(glyph, parent, name, script, node)
            parent, name = glyph, "horizontal"
        if node.glyphs:
            yield from links_of(node.body, parent, "upper" if node.kind == "underline" else "lower", script)
        for number, cells in enumerate(node.cells):
            line = [member for cell in cells for member in cell]
            # A table's first line goes on from what stands before it, and a stacked limit's lines all hang alike.
            hangs = number == 0 or name in ("upper", "lower")
            yield from links_of(line, parent if hangs else -1, name if hangs else "none", script)
        yield from links_of(node.above, parent, "upper", script)
        yield from links_of(node.below, parent, "lower", script)
        yield from links_of(node.sub, parent, "right_sub", "sub")
        yield from links_of(node.sup, parent, "right_sup", "super")
        name = "horizontal" if parent >= 0 else "none"

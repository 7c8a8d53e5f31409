"""Join the signs that are too large for the segmenter to see whole."""

from inftysvm.formula.nodes import Node, Row, around, without
from inftysvm.formula.parse.candidates import centred, placed, symbol_of
from inftysvm.formula.parse.radicals import is_root

_DOTS = (".", "⋅")


def mend(nodes: Row, size: float) -> Row:
    return _join_dots(_join_radicals(nodes, size), size)


def _joined(pieces: Row, char: str) -> Node:
    box, symbol = around(pieces), symbol_of(char)
    glyphs = tuple(glyph for piece in pieces for glyph in piece.glyphs)
    return Node("symbol", box, symbol, glyphs, box, [placed(symbol, box)])


def _join_radicals(nodes: Row, size: float) -> Row:
    """Old print and poor scans part the bar from the hook."""
    for hook in [node for node in nodes if is_root(node, size)]:
        for bar in nodes:
            if bar.is_bar and max(abs(bar.box.left - hook.box.right), abs(bar.box.top - hook.box.top)) < 0.3 * size:
                nodes = [*without(nodes, [hook, bar]), _joined([hook, bar], "√")] if bar is not hook else nodes
                break
    return nodes


def _join_dots(nodes: Row, size: float) -> Row:
    """The vertical and diagonal ellipses of matrices. Two of the dots may have been read as a colon."""
    dots = sorted((node for node in nodes if node.char in (*_DOTS, ":")), key=lambda node: node.box.top)
    for first in dots:
        chain = [first]
        for dot in dots:
            down, across = dot.box.top - chain[-1].box.bottom, dot.x - chain[-1].x
            if 0.25 * size < down < 0.85 * size and -0.15 * size < across < 1.2 * size and dot in nodes:
                chain.append(dot)
        if first in nodes and sum(1 + (dot.char == ":") for dot in chain) == 3:
            node = _joined(chain, "⋱" if chain[-1].x - first.x > size else "⋮")
            node.kind, node.candidates = "dots", [centred(node.symbol, node.box)._replace(rise=1.05, rise_error=0.3)]
            nodes = [*without(nodes, chain), node]
    return nodes

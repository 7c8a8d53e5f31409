"""Join the signs that are too large for the segmenter to see whole."""

from inftysvm.formula.nodes import Node, Row, around, left_to_right, without
from inftysvm.formula.parse.candidates import centred, placed, symbol_of

_DOTS = (".", "⋅")


def mend(nodes: Row, size: float) -> Row:
    return _join_dots(_join_triangles(nodes, size), size)


def _joined(pieces: Row, char: str) -> Node:
    box, symbol = around(pieces), symbol_of(char)
    glyphs = tuple(glyph for piece in pieces for glyph in piece.glyphs)
    return Node("symbol", box, symbol, glyphs, box, [placed(symbol, box)])


def _join_triangles(nodes: Row, size: float) -> Row:
    """In old books the dots of ∴ and ∵ are three sorts, and stand well apart."""
    dots = [node for node in left_to_right(nodes) if node.char in _DOTS]
    for left, apex, right in zip(dots, dots[1:], dots[2:], strict=False):
        base, rise = right.x - left.x, (left.y + right.y) / 2 - apex.y
        even = abs(left.y - right.y) < 0.25 * size and abs(left.x + right.x - 2 * apex.x) < 0.45 * size
        if even and 0.5 * size < base < 2.2 * size and 0.35 * size < abs(rise) < 1.4 * size and left in nodes:
            sign = _joined([left, apex, right], "∴" if rise > 0 else "∵")
            if sum(sign.box.left < node.x < sign.box.right and sign.clearance(node.box) < 0 for node in nodes) == 3:
                nodes = [*without(nodes, [left, apex, right]), sign]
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

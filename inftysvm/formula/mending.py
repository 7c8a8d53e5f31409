"""Join the pieces of signs that came as several glyphs."""

from inftysvm.formula.candidates import centred, placed, symbol_of
from inftysvm.formula.nodes import Node, Row, around, without
from inftysvm.formula.radicals import is_root

# The upper piece, the lower piece, and the sign that they make.
_STACKED = {"−−": "=", "∼=": "≅", "∼−": "≃", "∼∼": "≈", "<−": "≤", ">−": "≥", "−=": "≡", "=−": "≡"}
_DOTS = (".", "⋅")


def mend(nodes: Row, size: float) -> Row:
    return _join_dots(_join_stacked(_join_radicals(nodes, size), size), size)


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


def _join_stacked(nodes: Row, size: float) -> Row:
    pieces = [node for node in nodes if node.char in ("−", "∼", "=", "<", ">") and node.box.width < 1.9 * size]
    for upper in pieces:
        for lower in pieces:
            char = _STACKED.get(upper.char + lower.char)
            if not char or not 0 < lower.box.top - upper.box.bottom < 0.33 * lower.box.width:
                continue
            flush = max(abs(upper.box.left - lower.box.left), abs(upper.box.right - lower.box.right)) < 0.1 * size + 1
            if flush and upper in nodes and lower in nodes and not _crowded(upper, lower, nodes, size):
                nodes = [*without(nodes, [upper, lower]), _joined([upper, lower], char)]
    return nodes


def _crowded(upper: Node, lower: Node, nodes: Row, size: float) -> bool:
    """Whether a letter lies just under the pair, which makes them its accents."""
    return any(
        node.role == "letter" and node.box.left < upper.x < node.box.right and 0 < node.box.top - lower.y < 0.45 * size
        for node in nodes
    )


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

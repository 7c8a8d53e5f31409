"""A tree of read groups as the nodes that the writers of formulas take."""

from dataclasses import replace

from inftysvm.document import Box
from inftysvm.formula.nodes import Node, Row
from inftysvm.formula.parse.candidates import symbol_of
from inftysvm.pen.links import FRACTION, LINKS, Tree, symbol_for
from inftysvm.symbols.names import LATEX_NAMES, NAMES, TAKE_LIMITS

# The writers copy the spaces and sizes of print. A hand's mean nothing, so nodes get those that TeX would choose.
_NOWHERE, _DISPLAYED, _SMALLER = Box(0, 0, 0, 0), Box(0, 0, 0, 5), 0.7


def as_row(labels: list[str], tree: Tree) -> Row:
    """Each symbol's number is that of its glyph. Several roots follow each other in the order of their numbers."""
    children = {hold: child for child, hold in tree.items()}

    def row(first: int | None, size: float, display: bool) -> Row:
        nodes = []
        while first is not None:
            node = _node(labels[first], first, size, display)
            for link in LINKS[1:]:
                shrinks = link != "body" and not (display and node.kind == "fraction")
                part = row(children.get((first, link)), size * _SMALLER**shrinks, display and link == "body")
                setattr(node, link, part or getattr(node, link))
            if node.kind == "fraction" and not (node.above and node.below):
                node = replace(node, kind="symbol")
            if labels[first] in TAKE_LIMITS or (node.role == "large" and "integral" not in node.symbol.traits):
                node.below, node.above, node.sub, node.sup = node.sub, node.sup, [], []
            nodes.append(node)
            first = children.get((first, "right"))
        return _with_names(nodes)

    return [node for root in sorted(tree) if tree[root][0] < 0 for node in row(root, 1.0, display=True)]


def _node(label: str, glyph: int, size: float, display: bool) -> Node:
    node = Node("symbol", _NOWHERE, symbol_for(label), (glyph,), _NOWHERE, size=size)
    if label in NAMES:
        letters = [Node("symbol", _NOWHERE, symbol_of(letter), size=size) for letter in label]
        return replace(node, kind="word", symbol=letters[0].symbol, body=letters)
    if label == "…":
        return replace(node, kind="dots", symbol=symbol_of("."))
    if label in (FRACTION, "√"):
        return replace(node, kind="fraction" if label == FRACTION else "radical")
    return replace(node, ink=_DISPLAYED) if display and node.role == "large" else node


def _with_names(row: Row) -> Row:
    """A name that the model lacks, such as "exp", is read letter by letter."""
    for start in range(len(row)):
        for length in range(6, 1, -1):
            letters = row[start : start + length]
            spelt = "".join(node.char or " " for node in letters)
            if spelt in LATEX_NAMES and not any(node.scripted for node in letters[:-1]):
                glyphs = tuple(node.glyphs[0] for node in letters)
                word = replace(_node(spelt, 0, letters[0].size, False), glyphs=glyphs)
                word.sub, word.sup = letters[-1].sub, letters[-1].sup
                row[start : start + length] = [word]
    return row

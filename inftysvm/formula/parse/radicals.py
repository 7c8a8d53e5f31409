"""Radicals, with or without an index."""

from inftysvm.formula.nodes import Node, Row, around, left_to_right, without
from inftysvm.formula.parse.candidates import symbol_of

_MOST_COST = 4.0


def is_root(node: Node, size: float) -> bool:
    might_be = node.box.height > 1.2 * size and any(
        c.symbol.char == "√" and c.cost < _MOST_COST for c in node.candidates
    )
    return node.kind == "symbol" and (node.char == "√" or might_be)


def radical(sign: Node, nodes: Row, size: float) -> Node | None:
    box = sign.box
    hook = box.left + min(0.62 * box.height, 1.75 * size, 0.6 * box.width)
    others = without(nodes, [sign])
    body = [node for node in others if hook < node.x < box.right and box.top <= node.box.top and node.y < box.bottom]
    if not body:
        return None
    index = [
        node
        for node in others
        if box.left < node.box.right and node.x <= hook and node.box.left > box.left - 0.9 * size
        if box.top < node.box.bottom < box.top + 0.62 * box.height and node.box.height < size * 1.2
    ]
    if not any(node.x > box.left for node in index):
        index = []
    first, whole = left_to_right(body)[0], around([sign, *body, *index])
    return Node("radical", whole, symbol_of("√"), sign.glyphs, box, first.candidates, body=body, above=index)

"""Fold what is stacked into single nodes: fractions, radicals, accents, overlines and underlines.

The narrowest sign goes first, so that whatever is inside a construction is already one node when its turn comes.
"""

from inftysvm.formula.nodes import Node, Row, without
from inftysvm.formula.parse.accents import accent, accent_of, rests_on, underline
from inftysvm.formula.parse.fractions import fraction
from inftysvm.formula.parse.radicals import is_root, radical


def fold_stacks(nodes: Row, size: float) -> Row:
    signs = [node for node in nodes if is_root(node, size) or accent_of(node, size)]
    for sign in sorted(signs, key=lambda node: node.box.width):
        while sign in nodes and (made := _fold(sign, nodes, size)):
            nodes = [*without(nodes, [sign, *made.body, *made.above, *made.below]), made]
            # A narrower accent on top of this one found no base when it had its turn.
            sign = next((other for other in signs if made.kind == "accent" and rests_on(other, made, size)), sign)
    return nodes


def _fold(sign: Node, nodes: Row, size: float) -> Node | None:
    if is_root(sign, size):
        return radical(sign, nodes, size)
    near = [n for n in nodes if n.box.right > sign.box.left and n.box.left < sign.box.right and n is not sign]
    if near and sign.is_bar:
        return fraction(sign, near, size) or accent(sign, near, size) or underline(sign, near, size)
    return accent(sign, near, size) if near else None

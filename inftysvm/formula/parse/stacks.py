"""Fold what is stacked into single nodes: fractions, radicals, accents, overlines and underlines.

The narrowest sign goes first, so that whatever is inside a construction is already one node when its turn comes.
"""

import numpy as np

from inftysvm.bars.roles import find_stacks
from inftysvm.bars.scene import Scene, kinds_of
from inftysvm.formula.nodes import Node, Row, without
from inftysvm.formula.parse.accents import MACRON, accent, accent_of, rests_on, wrap
from inftysvm.formula.parse.candidates import symbol_of
from inftysvm.formula.parse.fractions import fraction, within
from inftysvm.formula.parse.radicals import is_root, radical, vincula_of

_Parts = tuple[str, set[Node], set[Node]]
"""A bar's role, and the glyphs over and under it."""


def fold_stacks(nodes: Row, size: float) -> Row:
    bars = _judged_bars(nodes, size)
    roots: dict[Node, Row] = {node: [] for node in nodes if is_root(node, size)}
    for root in roots:
        taken = [bar for own in roots.values() for bar in own]
        lines = [bar for bar in without(nodes, taken) if bar.is_bar and bars.get(bar, ("",))[0] != "fraction"]
        roots[root] = vincula_of(root, lines, size)
    vincula = {bar for own in roots.values() for bar in own}
    widths = {node: float(node.box.width) for node in nodes if node in roots or node in bars or accent_of(node, size)}
    for root, own in roots.items():
        widths[root] = own[-1].box.right - root.box.left if own else root.box.width
    for bar, (role, above, below) in bars.items():
        inner = [
            widths.get(glyph, 0) + 1 for glyph in (above | below) - vincula if glyph not in roots or role == "fraction"
        ]
        widths[bar] = max([widths[bar], *inner])
    signs = sorted((sign for sign in widths if sign not in vincula), key=widths.__getitem__)
    leaves = {node: [node] for node in nodes}

    def held(glyphs: set[Node], sign: Node) -> Row:
        free = without(nodes, [sign, *vincula])
        return [node for node in free if 2 * len(glyphs.intersection(leaves[node])) >= len(leaves[node])]

    for sign in signs:
        while sign in nodes:
            if sign in roots:
                covered = {glyph for bar in roots[sign] if bar in bars for glyph in bars[bar][2]}
                made = radical(sign, roots[sign], held(covered, sign), nodes, size)
            elif sign in bars:
                role, above, below = bars[sign]
                made = _on_bar(sign, role, held(above, sign), held(below, sign), nodes)
            else:
                near = [n for n in nodes if n.box.right > sign.box.left and n.box.left < sign.box.right]
                made = (
                    None if sign.is_bar and sign.box.width > 1.3 * size else accent(sign, without(near, [sign]), size)
                )
            if not made:
                break
            members = [sign, *roots.get(sign, ()), *made.body, *made.above, *made.below]
            leaves[made] = [leaf for member in members for leaf in leaves[member]]
            nodes = [*without(nodes, members), made]
            # A narrower accent on top of this one found no base when it had its turn.
            sign = next((other for other in signs if made.kind == "accent" and rests_on(other, made, size)), sign)
    return nodes


def _judged_bars(nodes: Row, size: float) -> dict[Node, _Parts]:
    bars = [node for node in nodes if node.is_bar]
    if not any(bar.box.left < n.x < bar.box.right and n is not bar for bar in bars for n in nodes):
        return {}
    scene = Scene(np.array([node.box for node in nodes]) / size, kinds_of(node.symbol for node in nodes))
    return {
        nodes[bar]: (role, {nodes[glyph] for glyph in above}, {nodes[glyph] for glyph in below})
        for bar, (role, above, below) in find_stacks(scene).items()
    }


def _on_bar(bar: Node, role: str, above: Row, below: Row, nodes: Row) -> Node | None:
    if role == "fraction":
        rest = without(nodes, [bar, *above, *below])
        return fraction(bar, *(part + within(bar, part, rest) for part in (above, below))) if above and below else None
    if role == "overline":
        return wrap("accent", bar, MACRON, below) if below else None
    return wrap("underline", bar, symbol_of("−"), above) if above else None

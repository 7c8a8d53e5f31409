"""Fold what is stacked into single nodes: fractions, radicals, accents, overlines, underlines, braces and boxes.

The narrowest sign goes first, so that whatever is inside a construction is already one node when its turn comes.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from inftysvm.bars.roles import find_stacks
from inftysvm.bars.scene import Scene, kinds_of
from inftysvm.formula.nodes import Node, Row, without
from inftysvm.formula.parse.accents import (
    accent,
    accent_of,
    boxed,
    brace,
    double_overline,
    overline,
    rests_on,
    underline,
    wrap,
)
from inftysvm.formula.parse.candidates import symbol_of
from inftysvm.formula.parse.fractions import fraction, is_between_scripts
from inftysvm.formula.parse.limits import with_limits_of_names
from inftysvm.formula.parse.radicals import is_root, radical, vincula_of
from inftysvm.formula.parse.words import is_lim

_APART = 20
"""In x-heights: out of any bar's reach."""


class _Bar(NamedTuple):
    role: str
    above: set[Node]
    below: set[Node]


Bars = dict[Node, _Bar]


def judged_bars(formulas: Sequence[tuple[Row, float]]) -> list[Bars]:
    """Of each formula's nodes and x-height. They are laid out one under another, as one judgement costs little more."""
    found: list[Bars] = [{} for _ in formulas]
    asked = [number for number, (nodes, _) in enumerate(formulas) if _may_hold(nodes)]
    if not asked:
        return found
    boxes, floor = [], 0.0
    for row, size in (formulas[number] for number in asked):
        own = np.array([node.box for node in row]) / size
        own[:, 1::2] += floor + _APART - own[:, 1].min()
        boxes.append(own)
        floor = own[:, 3].max()
    owners, nodes = zip(*((number, node) for number in asked for node in formulas[number][0]), strict=True)
    for bar, (role, *parts) in find_stacks(Scene(np.vstack(boxes), kinds_of(node.symbol for node in nodes))).items():
        is_tilde = nodes[bar].char == "∼" and not nodes[bar].is_bar and role == "overline"
        if not (is_tilde or (nodes[bar].stated and nodes[bar].char == "−" and role != "overline")):
            found[owners[bar]][nodes[bar]] = _Bar(role, *({nodes[glyph] for glyph in part} for part in parts))
    return found


def _may_hold(nodes: Row) -> bool:
    bars = [node for node in nodes if node.is_bar]
    return any(bar.box.left < node.x < bar.box.right and node is not bar for bar in bars for node in nodes)


def fold_stacks(leaves: Row, size: float, bars: Bars) -> Row:
    heap = _Heap(leaves, size, bars)
    signs = heap.signs()
    for sign in signs:
        while sign in heap.nodes and (made := heap.fold(sign)):
            # A narrower accent on top of this one found no base when it had its turn.
            sign = next((other for other in signs if made.kind == "accent" and rests_on(other, made, size)), sign)
    return heap.nodes


class _Heap:
    """A formula's nodes while they are being folded."""

    def __init__(self, leaves: Row, size: float, bars: Bars) -> None:
        self.nodes, self.size, self.bars = leaves, size, bars
        self.leaves = {leaf: [leaf] for leaf in leaves}
        self.roots: dict[Node, Row] = {}
        """Each radical sign's vincula."""
        self.vincula: Row = []
        for root in (leaf for leaf in leaves if is_root(leaf, size)):
            lines = [n for n in leaves if n.is_bar and not (n in self.bars and self.bars[n].role == "fraction")]
            # A minus after the fraction is as high as the top of a root in its denominator.
            ends = [bar.box.right for bar, own in bars.items() if own.role == "fraction" and root in own.below]
            lines = [line for line in lines if all(line.box.left < end for end in ends)]
            self.roots[root] = vincula_of(root, without(lines, self.vincula), size)
            self.vincula += self.roots[root]

    def signs(self) -> Row:
        widths = {
            node: (self.roots.get(node) or [node])[-1].box.right - node.box.left
            for node in without(self.nodes, self.vincula)
            if node in self.roots
            or node in self.bars
            or node.char in ("⏟", "⏞", "□", "=")
            or accent_of(node, self.size)
        }
        for bar, (role, above, below) in self.bars.items():
            if bar in widths:  # A bar may be shorter than what it holds.
                inner = [leaf for leaf in above | below if role == "fraction" or leaf not in self.roots]
                widths[bar] = max([widths[bar], *(widths.get(leaf, 0) + 1 for leaf in inner)])
        return sorted(widths, key=widths.__getitem__)

    def fold(self, sign: Node) -> Node | None:
        if made := self._made_of(sign, without(self.nodes, [sign])):
            members = [sign, *self.roots.get(sign, ()), *made.body, *made.above, *made.below]
            self.leaves[made] = [leaf for member in members for leaf in self.leaves[member]]
            self.nodes = [*without(self.nodes, members), made]
            if made.kind in ("accent", "underline") and sign.char == "=":  # Two bars, which were boxed as one glyph.
                made.body = [replace(made, glyphs=(), sub=[], sup=[], above=[], below=[])]
        return made

    def _made_of(self, sign: Node, others: Row) -> Node | None:
        if sign in self.roots:
            covered = {leaf for bar in self.roots[sign] if bar in self.bars for leaf in self.bars[bar].below}
            return radical(sign, self.roots[sign], self._holding(covered, others), others, self.size)
        underlined = underline(sign, others, self.size)
        # The judge sees a fraction or an overline between a lim and its limit.
        if sign in self.bars and not (underlined and is_lim(underlined.body, self.size)):
            return self._on_bar(sign, others)
        if sign.char == "□":
            return boxed(sign, others)
        if lined := underlined or double_overline(sign, others, self.size):
            return lined
        if "brace" in sign.symbol.traits:
            return brace(sign, others, self.size)
        return accent(sign, others, self.size)

    def _on_bar(self, bar: Node, others: Row) -> Node | None:
        role, *parts = self.bars[bar]
        above, below = (self._holding(part, others) for part in parts)
        if role == "overline" or (role == "fraction" and is_between_scripts(bar, above, below, others, self.size)):
            return overline(bar, below, self.size) if below else None
        if role == "underline":
            return wrap("underline", bar, symbol_of("−"), above) if above else None
        if (
            all(accent_of(node, self.size) and node.box.height < 0.5 * self.size for node in above)
            and bar.box.width < 1.3 * self.size
        ):
            return overline(bar, below, self.size) if below else None  # With a second accent on it.
        return fraction(bar, above, with_limits_of_names(below, others, self.size)) if above and below else None

    def _holding(self, leaves: set[Node], nodes: Row) -> Row:
        """The nodes that are mostly made of these leaves. A vinculum goes with its sign, an accent with its letter."""
        free = {node: self.leaves[node][node.kind == "accent" :] for node in without(nodes, self.vincula)}
        return [node for node, own in free.items() if 2 * len(leaves.intersection(own)) >= len(own)]

"""From a heap of glyphs to a tree."""

from inftysvm.formula.frames import Frame, smaller
from inftysvm.formula.limits import fold_limits
from inftysvm.formula.nodes import Node, Row, around, left_to_right
from inftysvm.formula.scripts import attach_scripts
from inftysvm.formula.stacks import fold_stacks, parts_size
from inftysvm.formula.tables import fold_tables
from inftysvm.formula.words import TAKE_LIMITS, group_words, read_name, spelled_at

MOST_GLYPHS = 800
"""Folding takes quadratic time, so a formula with more glyphs is not parsed."""
_DEEPEST = 12


class TooComplexError(Exception):
    """A formula is too large or too deeply nested to be anything but noise."""


def parse(leaves: Row, frame: Frame) -> Row:
    if len(leaves) > MOST_GLYPHS:
        raise TooComplexError
    return _Parser(frame.size).row(fold_stacks(leaves, frame.size), frame, depth=0)


class _Parser:
    """Orders the parts from the outside in, since a part's type size follows from where its parent stands."""

    def __init__(self, main_size: float) -> None:
        self.main_size = main_size

    def row(self, nodes: Row, frame: Frame, depth: int) -> Row:
        if depth > _DEEPEST:
            raise TooComplexError
        if len(nodes) > 1:
            nodes = fold_tables(fold_limits(nodes, frame.size), frame.size)
        main: Row = []
        for node, path, own_frame in attach_scripts(nodes, frame, self.main_size):
            row = main
            for raised in path:
                row = row[-1].sup if raised else row[-1].sub
            row.append(node)
            node.size = own_frame.size
            self._order_parts(node, own_frame, depth + 1)
        return _grouped(main)

    def _free_row(self, nodes: Row, size: float, depth: int) -> Row:
        return self.row(nodes, Frame.anywhere(around(nodes), size), depth) if nodes else []

    def _order_parts(self, node: Node, frame: Frame, depth: int) -> None:
        if node.kind == "word":
            _order_name(node)
        elif node.body:
            node.body = self.row(node.body, frame, depth)
        size = smaller(frame.size, self.main_size)
        if node.kind == "radical":
            size = smaller(size, self.main_size)
        elif node.kind == "fraction" and (parts_size(node.above, node.below) or frame.size) > (size + frame.size) / 2:
            size = frame.size
        node.above, node.below = self._free_row(node.above, size, depth), self._free_row(node.below, size, depth)
        node.cells = [[self._free_row(cell, frame.size, depth) for cell in row] for row in node.cells]


def _order_name(word: Node) -> None:
    word.body = left_to_right(word.body)
    read_name(word.body, spelled_at(word.body, TAKE_LIMITS, word.size))


def _grouped(row: Row) -> Row:
    for node in row:
        if node.scripted:
            node.sub, node.sup = _grouped(node.sub), _grouped(node.sup)
    return group_words(row)

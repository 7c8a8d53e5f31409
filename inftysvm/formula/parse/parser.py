"""From a heap of glyphs to a tree."""

from collections.abc import Sequence
from typing import NamedTuple

from inftysvm.drafts import SCRIPT_RATIO
from inftysvm.formula.nodes import Node, Row, around, left_to_right, without
from inftysvm.formula.parse.candidates import AXIS, own_size, symbol_of
from inftysvm.formula.parse.fractions import parts_size
from inftysvm.formula.parse.frames import Frame, smaller
from inftysvm.formula.parse.limits import fold_limits
from inftysvm.formula.parse.mending import mend
from inftysvm.formula.parse.radicals import with_radicands
from inftysvm.formula.parse.scripts import Search
from inftysvm.formula.parse.spacing import with_abbreviations, with_signs_named, with_stray_accents_named
from inftysvm.formula.parse.stacked_scripts import stacked_subscripts
from inftysvm.formula.parse.stacks import Bars, fold_stacks, judged_bars
from inftysvm.formula.parse.tables.cells import axis_of, cell_size, has_large_type, split_rows
from inftysvm.formula.parse.tables.fenced import fold_tables
from inftysvm.formula.parse.tables.ruled import find_grids, fold_grid
from inftysvm.formula.parse.words import group_words, read_name, spelled_at
from inftysvm.symbols.names import TAKE_LIMITS

MOST_GLYPHS = 800
"""Folding takes quadratic time, so a formula with more glyphs is not parsed."""
_DEEPEST = 12
_LOWEST_MARK = 1.0
"""In x-heights over the baseline, for the middle of a raised star."""


class TooComplexError(Exception):
    """A formula is too large or too deeply nested to be anything but noise."""


class Heap(NamedTuple):
    """A formula that is ready to be parsed."""

    leaves: Row
    frame: Frame
    mended: Row
    grids: list[Row]
    """The rules of its block matrices, which are not among the mended."""
    bars: Bars


def heaps_of(formulas: Sequence[tuple[Row, Frame]]) -> list[Heap]:
    """From the leaves of each."""
    mended = [_mended(own, frame.size) for own, frame in formulas]
    bars = judged_bars([(nodes, frame.size) for (nodes, _), (_, frame) in zip(mended, formulas, strict=True)])
    return [Heap(*own, *parts, judged) for own, parts, judged in zip(formulas, mended, bars, strict=True)]


def _mended(leaves: Row, size: float) -> tuple[Row, list[Row]]:
    if not 1 < len(leaves) <= MOST_GLYPHS:
        return [], []
    nodes = mend(leaves, size)
    grids = find_grids(nodes, size)
    return without(nodes, [rule for rules in grids for rule in rules]), grids


def parse(heap: Heap, search: Search | None = None) -> Row:
    """Training gives a `search` that knows the answers."""
    leaves, frame = heap.leaves, heap.frame
    if len(leaves) > MOST_GLYPHS:
        raise TooComplexError
    nodes = with_stray_accents_named(fold_stacks(heap.mended, frame.size, heap.bars)) if len(leaves) > 1 else leaves
    for rules in sorted(heap.grids, key=lambda rules: around(rules).width):
        nodes = fold_grid(rules, nodes, frame.size)
    row = _Parser(search or Search(leaves, frame.size)).row(nodes, frame, depth=0)
    # A compositor sets the full stop after a fraction level with its bar.
    if len(row) > 1 and row[-1].char == "⋅" and row[-2].kind == "fraction":
        row[-1].read_as(symbol_of("."))
    return row


class _Parser:
    """Orders the parts from the outside in, since a part's type size follows from where its parent stands."""

    def __init__(self, search: Search) -> None:
        self.search, self.main_size = search, search.main_size

    def row(self, nodes: Row, frame: Frame, depth: int) -> Row:
        if depth > _DEEPEST:
            raise TooComplexError
        if len(nodes) > 1:
            nodes = fold_tables(fold_limits(nodes, frame.size), frame.size)
        nodes = left_to_right(nodes)
        stacked = stacked_subscripts(nodes, frame.size)
        nodes = without(nodes, [node for table in stacked.values() for (row,) in table.cells for node in row])
        prescripts = [] if depth else _find_prescripts(nodes, frame.size)
        if depth and _leads(nodes):
            first = nodes[0].candidates[0]
            frame = Frame.near(first.y + first.rise * first.size, first.size)
        else:
            frame = frame.settled([node.candidates[0] for node in nodes])
        nodes = without(nodes, [node for own in prescripts for node in own])
        row = self.search.row(nodes, frame)
        for node in nodes:
            if node.kind != "symbol" or node.above or node.below:
                self._order_parts(node, depth + 1)
        for sign, table in stacked.items():
            table.size, table.baseline = smaller(sign.size, self.main_size), table.box.bottom
            self._order_parts(table, depth + 1)
            sign.sub.insert(0, table)
        for own in prescripts:
            at = min(sum(node.box.left < own[0].box.left for node in row), len(row) - 1)
            row.insert(at, self._prescripts(own, row[at]))
        return _grouped(row)

    def _prescripts(self, nodes: Row, base: Node) -> Node:
        """The scripts that a formula starts with, or that follow a fraction, on an empty base."""
        box, size = around(nodes), smaller(base.size, self.main_size)
        box = box._replace(right=box.left)
        raised = [node for node in nodes if node.y < base.baseline - AXIS * base.size]
        sup, sub = self._free_row(raised, size, 1), self._free_row(without(nodes, raised), size, 1)
        return Node("group", box, base.symbol, (), box, size=base.size, baseline=base.baseline, sub=sub, sup=sup)

    def _free_row(self, nodes: Row, size: float, depth: int) -> Row:
        return self.row(nodes, Frame.anywhere(around(nodes), size), depth) if nodes else []

    def _order_parts(self, node: Node, depth: int) -> None:
        frame = Frame.near(node.baseline, node.size)
        if node.kind == "word":
            _order_name(node)
        elif node.body:
            node.body = self.row(node.body, frame, depth)
        size = smaller(frame.size, self.main_size)
        if node.kind == "radical":
            size = smaller(size, self.main_size)
        elif node.kind == "fraction" and (parts_size(node.above, node.below) or frame.size) > (size + frame.size) / 2:
            size = frame.size
        is_least = node.role in ("large", "word") and _is_in_least_type(node.below, size)
        node.above = self._free_row(node.above, size, depth)
        node.below = self._free_row(node.below, smaller(size, self.main_size) if is_least else size, depth)
        if node.cells:
            size = cell_size(node)
            node.cells = [[self._free_row(cell, size, depth) for cell in row] for row in node.cells]


def _is_in_least_type(limit: Row, size: float) -> bool:
    r"""Whether it is rows in the type of a script's script, as \atop sets them."""
    return not has_large_type(limit, size) and len(split_rows(limit, SCRIPT_RATIO * size)) > 1


def _leads(nodes: Row) -> bool:
    """Whether the first is sure and as large as any. It is then on the baseline, however many scripts outvote it."""
    is_sure = nodes[0].stated or (nodes[0].confidence > 0.95 and len(nodes[0].candidates) == 1)
    return is_sure and (own_size(nodes[0]) or -1) > 0.95 * max(own_size(node) or 0 for node in nodes)


def _order_name(word: Node) -> None:
    word.body = left_to_right(word.body)
    read_name(word.body, spelled_at(word.body, TAKE_LIMITS, word.size))


def _grouped(row: Row, depth: int = 0) -> Row:
    """`depth` counts the scripts that it is in."""
    for node in with_signs_named(row, is_least=depth > 1):
        if node.kind == "group":
            node.body = _grouped(node.body)
        if node.scripted:
            node.sub, node.sup = _grouped(node.sub, depth + 1), _grouped(node.sup, depth + 1)
    return with_radicands(group_words(with_abbreviations(row), in_script=depth > 0))


def _find_prescripts(nodes: Row, size: float) -> list[Row]:
    """Those at the start, and those after a fraction that is on their letter's axis, and so in no script itself."""
    found = []
    for at in [0, *(at for at, node in enumerate(nodes, 1) if node.kind == "fraction")]:
        if count := _count_prescripts(nodes[at:], size):
            axis = axis_of(nodes[at + count], size)
            if not at or (axis is not None and abs(axis - nodes[at - 1].ink.top) < 0.3 * size):
                found.append(nodes[at : at + count])
    return found


def _count_prescripts(nodes: Row, size: float) -> int:
    """How many small symbols off the baseline come just before the first full-size letter."""
    count = next((count for count, node in enumerate(nodes[:8]) if (own_size(node) or 0) > 0.88 * size), 0)
    if not count or nodes[count].box.left - nodes[count - 1].box.right > 0.6 * size:
        return 0
    base, first = nodes[count].candidates[0], nodes[0].candidates[0]
    shift = first.y + first.rise * first.size - (base.y + base.rise * size)
    if all(node.char in ("∗", "†", "‡") for node in nodes[:count]):  # Their sizes tell nothing.
        return count if nodes[0].y < base.y + (base.rise - _LOWEST_MARK) * size else 0
    small = all(node.kind == "symbol" and node.box.height < 1.7 * size for node in nodes[:count])
    return count if small and first.telling and first.size < 0.82 * size and 0.22 < abs(shift) / size < 1.4 else 0

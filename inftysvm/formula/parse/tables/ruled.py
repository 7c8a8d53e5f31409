"""Block matrices, whose rules cross each other. The level ones would pass for the bars of fractions."""

from bisect import bisect
from itertools import accumulate

from inftysvm.formula.nodes import Node, Row, Rules, around, left_to_right, without
from inftysvm.formula.parse.tables.cells import cut_at, split_columns, split_rows, table_of

_OVERHANG = 1.5
"""In x-heights: a rule goes on past the one that it crosses by a cell at least."""


def find_grids(nodes: Row, size: float) -> list[Row]:
    """The rules of each block matrix."""
    uprights = [node for node in nodes if node.box.height > max(2 * _OVERHANG * size, 10 * node.box.width)]
    bars = [node for node in nodes if node.is_bar] if uprights else []
    grids: list[Row] = []
    while uprights:
        first = uprights.pop()
        if level := [bar for bar in bars if _cross(bar, first, size)]:
            others = [upright for upright in uprights if _cross(level[0], upright, size)]
            grids.append([first, *others, *level])
            uprights, bars = without(uprights, others), without(bars, level)
    return grids


def _cross(bar: Node, upright: Node, size: float) -> bool:
    across, down = bar.box, upright.box
    arms = (upright.x - across.left, across.right - upright.x, bar.y - down.top, down.bottom - bar.y)
    return min(arms) > _OVERHANG * size


def fold_grid(rules: Row, nodes: Row, size: float) -> Row:
    """Make a table of the nodes that lie among the rules."""
    box = around(rules)
    held = [node for node in nodes if box.left < node.x < box.right and box.top < node.y < box.bottom]
    level = sorted(rule.y for rule in rules if rule.is_bar)
    bands = [[node for node in held if bisect(level, node.y) == band] for band in range(len(level) + 1)]
    uprights = [rule.box.left for rule in left_to_right(rules) if not rule.is_bar]
    if not (all(bands) and all(cut_at(held, uprights))):
        return [*nodes, *rules]
    rows = [split_rows(band, size) for band in bands]
    strips = zip(*(cut_at(row, uprights) for band in rows for row in band), strict=True)
    blocks = [split_columns(list(strip), size) for strip in strips]
    table = table_of([[cell for part in line for cell in part] for line in zip(*blocks, strict=True)], box)
    table.box, table.glyphs = box, tuple(glyph for rule in rules for glyph in rule.glyphs)
    table.rules = Rules(tuple(accumulate(map(len, rows[:-1]))), tuple(accumulate(len(own[0]) for own in blocks[:-1])))
    return [*without(nodes, held), table]

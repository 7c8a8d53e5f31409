"""Matrices with rules. The level ones would pass for the bars of fractions, and the upright ones for brackets."""

from bisect import bisect
from itertools import accumulate, pairwise

from inftysvm.formula.nodes import Node, Row, Rules, around, left_to_right, without
from inftysvm.formula.parse.mending.upright import TALL
from inftysvm.formula.parse.tables.cells import cut_at, split_columns, split_rows, table_of

_OVERHANG = 1.5
"""In x-heights: a rule goes on past the one that it crosses by a cell at least."""
_PADDING = 0.9
"""In x-heights: TeX pads an array's outer columns by a little more."""


def find_grids(nodes: Row, size: float) -> list[Row]:
    """The rules of each block matrix."""
    uprights = [node for node in nodes if _is_upright_rule(node, 2 * _OVERHANG * size)]
    brackets = [node for node in nodes if node.role in ("open", "close") and node.box.height > TALL * size]
    bars = [node for node in nodes if node.is_bar] if uprights or brackets else []
    grids: list[Row] = []
    while uprights:
        first = uprights.pop()
        if level := [bar for bar in bars if _cross(bar, first, size)]:
            others = [upright for upright in uprights if _cross(level[0], upright, size)]
            grids.append([first, *others, *level])
            uprights, bars = without(uprights, others), without(bars, level)
    for opener, closer in pairwise(left_to_right(brackets)):
        if level := [bar for bar in bars if _parts_rows(bar, opener, closer, nodes, size)]:
            grids.append(level)
    return grids


def _parts_rows(bar: Node, opener: Node, closer: Node, nodes: Row, size: float) -> bool:
    """Whether it runs from bracket to bracket, and well past its entries at both ends, as no fraction's line does."""
    left, right = opener.box, closer.box
    margins = bar.box.left - left.right, right.left - bar.box.right
    if opener.role != "open" or not left.top < bar.y < left.bottom or not -size < min(margins) <= max(margins) < size:
        return False
    held = [node for node in nodes if opener.x < node.x < closer.x and left.top < node.y < left.bottom]
    inner = around([node for node in held if not (node.is_bar and node.box.width > 0.9 * bar.box.width)] or [bar])
    return min(inner.left - bar.box.left, bar.box.right - inner.right) > _PADDING * size


def _is_upright_rule(node: Node, least_height: float) -> bool:
    return node.box.height > max(least_height, 10 * node.box.width)


def _cross(bar: Node, upright: Node, size: float) -> bool:
    across, down = bar.box, upright.box
    arms = (upright.x - across.left, across.right - upright.x, bar.y - down.top, down.bottom - bar.y)
    return min(arms) > _OVERHANG * size


def fold_grid(rules: Row, nodes: Row, size: float) -> Row:
    """Make a table of the nodes that lie among the rules."""
    box = around(rules)
    if all(rule.is_bar for rule in rules):  # The bracket before them shows how high the table is.
        before = [node for node in nodes if node.role == "open" and node.x < box.left + size]
        before = [node for node in before if node.box.top < box.top and box.bottom < node.box.bottom]
        outer = max(before, key=lambda node: node.x).box if before else box
        box = box._replace(top=outer.top, bottom=outer.bottom)
    held = [node for node in nodes if box.left < node.x < box.right and box.top < node.y < box.bottom]
    table = _ruled_table(held, rules, size)
    return [*without(nodes, held), table] if table else [*nodes, *rules]


def fold_augmented(opener: Node, held: Row, nodes: Row, size: float) -> Row:
    """Make one table of what two brackets hold, if upright rules part it into blocks of equally many rows."""
    rules = [node for node in held if _is_upright_rule(node, 0.75 * opener.box.height)]
    entries = without(held, rules)
    counts = {len(split_rows(block, size)) for block in cut_at(entries, _lefts(rules))}
    if not rules or min(counts) < 2 or counts != {len(split_rows(entries, size))}:
        return nodes
    table = _ruled_table(entries, rules, size)
    return [*without(nodes, held), table] if table else nodes


def _lefts(rules: Row) -> list[int]:
    return [rule.box.left for rule in left_to_right(rules) if not rule.is_bar]


def _ruled_table(entries: Row, rules: Row, size: float) -> Node | None:
    """None if there is nothing beyond one of the rules."""
    level, uprights = sorted(rule.y for rule in rules if rule.is_bar), _lefts(rules)
    bands = [[node for node in entries if bisect(level, node.y) == band] for band in range(len(level) + 1)]
    if not (all(bands) and all(cut_at(entries, uprights))):
        return None
    rows, box = [split_rows(band, size) for band in bands], around([*entries, *rules])
    strips = zip(*(cut_at(row, uprights) for band in rows for row in band), strict=True)
    blocks = [split_columns(list(strip), size) for strip in strips]
    table = table_of([[cell for part in line for cell in part] for line in zip(*blocks, strict=True)], box)
    table.box, table.glyphs = box, tuple(glyph for rule in rules for glyph in rule.glyphs)
    table.rules = Rules(tuple(accumulate(map(len, rows[:-1]))), tuple(accumulate(len(own[0]) for own in blocks[:-1])))
    return table

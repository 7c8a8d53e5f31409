"""Cut a table's contents into rows and columns."""

from bisect import bisect
from itertools import pairwise

from inftysvm.document import Box
from inftysvm.drafts import SCRIPT_RATIO
from inftysvm.formula.nodes import Node, Row, around, left_to_right, without
from inftysvm.formula.parse.candidates import AXIS, centred, own_size, symbol_of
from inftysvm.formula.parse.frames import FULL_SIZE
from inftysvm.formula.parse.mending.dots import as_ellipsis

# In x-heights.
_ROW_PITCH = 1.75
_COLUMN_GAP, _LEAST_GAP = 1.7, 1.2


def cell_size(table: Node) -> float:
    """The x-height in a table's cells, once that of its own row is known."""
    nodes = [node for line in table.cells for cell in line for node in cell]
    return table.size if has_large_type(nodes, table.size) else SCRIPT_RATIO * table.size


def has_large_type(nodes: Row, size: float) -> bool:
    sizes = list(filter(None, map(own_size, nodes)))
    return not sizes or max(sizes) > FULL_SIZE * size or any(node.kind in ("fraction", "table") for node in nodes)


def table_of(cells: list[list[Row]], span: Box) -> Node:
    box, symbol = around([node for row in cells for cell in row for node in cell]), symbol_of("x")
    return Node("table", box, symbol, (), box, [centred(symbol, span)], cells=cells)


def axis_of(node: Node, size: float) -> float | None:
    """Where the axis of a node's row is, unless the node might be a script."""
    best = node.candidates[0]
    if node.kind in ("table", "dots") or node.role == "large":
        return best.y
    if node.char in ("↓", "↑", "⇓", "⇑", "↕"):
        return node.y if node.box.height > 1.7 * size else None
    if node.kind == "fraction":
        return best.y if best.pixels > 0.56 * size else None
    if node.char in ("=", "−", "+"):
        return node.y if node.box.width > 1.3 * size else None
    if node.char == "∗":
        return node.y if node.box.height > 0.9 * size else None
    return best.y + (best.rise - AXIS) * size if (own_size(node) or 0) > FULL_SIZE * size else None


def _is_exponent(node: Node, nodes: Row, size: float) -> bool:
    """Whether a small fraction stands at the upper corner of something."""
    if node.kind != "fraction" or node.candidates[0].pixels > 0.85 * size:
        return False
    bases = (other.box for other in nodes if other.role in ("letter", "digit", "close"))
    return any(abs(node.box.left - box.right) < 0.7 * size and node.y < box.top < node.box.bottom for box in bases)


def split_rows(nodes: Row, size: float) -> list[Row]:
    axes = [axis for node in nodes if (axis := axis_of(node, size)) is not None and not _is_exponent(node, nodes, size)]
    axes += _axes_of_dots(nodes, size) if axes else []
    if not axes or max(axes) - min(axes) < _ROW_PITCH * size:
        return [nodes]
    pairs = pairwise(_peaks(sorted(axes), size))
    cuts = [cut for upper, lower in pairs if (cut := _cut(nodes, upper, lower, size)) is not None]
    rows: list[Row] = [[] for _ in range(len(cuts) + 1)]
    for node in nodes:
        axis = axis_of(node, size)
        rows[bisect(cuts, node.y if axis is None else axis)].append(node)
    return [row for row in rows if row]


def _axes_of_dots(nodes: Row, size: float) -> list[float]:
    """Of the rows that hold nothing but a level ellipsis."""
    dots = [node for node in nodes if node.is_dot]
    if len(dots) < 3:
        return []
    others = without(nodes, dots)
    alone = [dot.y for dot in dots if not any(node.box.top < dot.y < node.box.bottom for node in others)]
    return [y - AXIS * size / 2 for y in alone if sum(abs(y - other) < 0.15 * size for other in alone) > 2]


def _peaks(axes: list[float], size: float) -> list[float]:
    """The heights that most nodes agree on, no two of them closer than rows can be."""
    peaks: list[float] = []
    for axis in sorted(axes, key=lambda y: bisect(axes, y - 0.15 * size) - bisect(axes, y + 0.15 * size)):
        if all(abs(axis - peak) > _ROW_PITCH * size for peak in peaks):
            peaks.append(axis)
    return sorted(peaks)


def _cut(nodes: Row, upper: float, lower: float, size: float) -> float | None:
    """The height between two axes that is clearest of ink; None if one symbol reaches across both."""
    between = [node.box for node in nodes if node.box.bottom > upper and node.box.top < lower]
    if any(box.top < upper + 0.3 * size and box.bottom > lower - 0.3 * size for box in between):
        return None
    if not between:
        return None
    middle = (upper + lower) / 2
    heights = [upper + (lower - upper) * step / 16 for step in range(4, 13)]
    return max(heights, key=lambda y: min(max(b.top - y, y - b.bottom) for b in between) - abs(y - middle) / 4)


def split_columns(rows: list[Row], size: float, is_fenced: bool = False) -> list[list[Row]]:
    """Cut at the white channels that run through every row. One unbroken row of dots may cross them."""
    entries = [row for row in rows if not _is_dotted_line(row, size)] or rows
    channels = [
        (left, right)
        for left, right in _channels([node for row in entries for node in row], _LEAST_GAP * size)
        if right - left > _COLUMN_GAP * size or (is_fenced and all(_parts_operands(row, left, size) for row in entries))
    ]
    starts = [right for _, right in channels]
    return [cut_at(row, starts) if row in entries or not channels else _ellipses(row, channels) for row in rows]


def _parts_operands(row: Row, cut: int, size: float) -> bool:
    """Typst sets columns only half an em apart. A gap of that width beside an operator is the operator's own."""
    before, after = map(left_to_right, cut_at(row, [cut]))
    if not (before and after) or before[-1].role in ("binary", "relation", "punctuation", "large"):
        return False
    gaps = [right.box.left - left.box.right for left, right in pairwise([before[-1], *after[:2]])]
    is_sign = after[0].char == "−" and len(after) > 1 and gaps[1] < max(size, gaps[0]) / 2
    return is_sign or after[0].role not in ("binary", "relation")


def _ellipses(dots: Row, channels: list[tuple[int, int]]) -> list[Row]:
    middles = [(left + right) // 2 for left, right in channels]
    return [[as_ellipsis(own)] if own else [] for own in cut_at(dots, middles)]


def _is_dotted_line(row: Row, size: float) -> bool:
    return len(row) > 4 and all(node.is_dot for node in row) and not _channels(row, _COLUMN_GAP * size)


def _channels(nodes: Row, narrowest: float) -> list[tuple[int, int]]:
    """The left and the right edge of each."""
    nodes = sorted(nodes, key=lambda node: node.box.left)
    channels, right = [], nodes[0].box.right if nodes else 0
    for node in nodes:
        if node.box.left - right > narrowest:
            channels.append((right, node.box.left))
        right = max(right, node.box.right)
    return channels


def cut_at(row: Row, cuts: list[int]) -> list[Row]:
    return [[node for node in row if bisect(cuts, node.box.left) == column] for column in range(len(cuts) + 1)]

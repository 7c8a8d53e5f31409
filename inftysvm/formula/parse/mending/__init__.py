"""Join the signs that are too large for the segmenter to see whole, and part those that it took for one."""

from dataclasses import replace

from inftysvm.formula.nodes import Node, Row
from inftysvm.formula.parse.mending import dots, level, upright
from inftysvm.formula.parse.mending.pieces import joined

# In x-heights.
_LOWEST_BRACE, _BIG_STAR = 0.45, 1.5
_STEPS = (
    level.join_blanks,
    upright.join_scraps,
    dots.join_triangles,
    dots.join_dots,
    dots.join_derivatives,
    level.join_storeys,
    level.join_arrowheads,
    upright.join_zeros,
    level.join_dashed_arrows,
    level.join_turnstiles,
    upright.part_vectors,
    upright.join_double_bars,
    upright.join_integrals,
)


def mend(nodes: Row, size: float) -> Row:
    nodes = [_by_size(node, size) for node in nodes]
    for step in _STEPS:
        nodes = step(nodes, size)
    return nodes


def _by_size(node: Node, size: float) -> Node:
    """Only that tells an old integral from an f, and a wide hat with curved arms from a brace."""
    if node.char in ("f", "J") and node.box.height > 3.3 * size:
        return joined([node], "∫")
    if node.stated and node.char in ("⋆", "★"):  # Some fonts give each the other's name.
        star = "★" if node.box.width > _BIG_STAR * size else "⋆"
        return node if node.char == star else replace(joined([node], star), stated=True)
    return joined([node], "ˆ") if node.char == "⏞" and node.box.height < _LOWEST_BRACE * size else node

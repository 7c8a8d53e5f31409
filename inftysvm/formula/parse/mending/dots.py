"""Signs that are made of dots: ∴, the ellipses of matrices, and the dots of derivatives."""

from dataclasses import replace
from itertools import combinations

from inftysvm.formula.nodes import Node, Row, left_to_right, without
from inftysvm.formula.parse.candidates import centred
from inftysvm.formula.parse.mending.pieces import is_over_letter, joined, runs_of

_DERIVATIVES = {2: "¨", 3: "\u20db"}


def as_ellipsis(dots: Row) -> Node:
    """Of any number of level dots."""
    return replace(joined(dots, "."), kind="dots")


def join_triangles(nodes: Row, size: float) -> Row:
    """In old books the dots of ∴ and ∵ are three sorts, and stand well apart."""
    dots = [node for node in nodes if "dot" in node.symbol.traits or node.char == "•" or node.confidence < 0.9]
    dots = left_to_right([node for node in dots if max(node.box.width, node.box.height) < 0.6 * size])
    near = ((a, b, c) for at, a in enumerate(dots) for b, c in combinations(dots[at + 1 : at + 7], 2))
    for left, apex, right in near:
        base, rise = right.x - left.x, (left.y + right.y) / 2 - apex.y
        even = abs(left.y - right.y) < 0.25 * size and abs(left.x + right.x - 2 * apex.x) < 0.45 * size
        if (
            even
            and 0.5 * size < base < 2.2 * size
            and 0.35 * size < abs(rise) < 1.4 * size
            and {left, apex, right} <= {*nodes}
        ):
            sign = joined([left, apex, right], "∴" if rise > 0 else "∵")
            if sum(sign.box.left < node.x < sign.box.right and sign.clearance(node.box) < 0 for node in nodes) == 3:
                nodes = [*without(nodes, [left, apex, right]), sign]
    return nodes


def join_dots(nodes: Row, size: float) -> Row:
    """The vertical and diagonal ellipses of matrices. Two of the dots may have been read as a colon."""
    dots = [
        n
        for n in nodes
        if n.is_dot or n.char in ("˙", ":") or (n.unknown and max(n.box.width, n.box.height) < size / 3)
    ]
    dots.sort(key=lambda node: node.box.top)
    for first in dots:
        chain = [first]
        for dot in dots:
            down, across = dot.box.top - chain[-1].box.bottom, dot.x - chain[-1].x
            if 0.1 * size < down < 0.85 * size and -0.15 * size < across < 1.2 * size and dot in nodes:
                chain.append(dot)
        if first in nodes and sum(1 + (dot.char == ":") for dot in chain) == 3:
            node = joined(chain, "⋱" if chain[-1].x - first.x > 0.6 * size else "⋮")
            reading = centred(node.symbol, node.box)._replace(rise=1.05, rise_error=0.3)
            nodes = [*without(nodes, chain), replace(node, kind="dots", candidates=[reading])]
    return nodes


def join_derivatives(nodes: Row, size: float) -> Row:
    """Over an italic letter, the last dot of a second or third derivative stands where a raised one might."""
    dots = [node for node in nodes if node.is_dot or node.char in ("˙", "¨")]
    for run in runs_of(dots, lambda a, b: abs(a.y - b.y) < 0.1 * size and b.box.left - a.box.right < 0.42 * size):
        char = _DERIVATIVES.get(len(run) + sum(dot.char == "¨" for dot in run))
        if char and is_over_letter(sign := joined(run, char), nodes, size):
            nodes = [*without(nodes, run), sign]
    return nodes

"""Signs that are made of level strokes: relations in two storeys, arrows in pieces, and blanks to fill in."""

from dataclasses import replace
from itertools import combinations, pairwise

from inftysvm.drafts import SHORTEST_BLANK
from inftysvm.formula.nodes import Node, Row, around, left_to_right, without
from inftysvm.formula.parse.candidates import placed
from inftysvm.formula.parse.mending.pieces import is_over_letter, joined, runs_of
from inftysvm.symbols import new_symbol

_BLANK = new_symbol("_")._replace(latex=r"\underline{\qquad}", kind="ordinary", top=0.8, bottom=-0.2, spread=0.2)
_DASHED = 1.05
"""In x-heights, the longest piece of a dashed arrow."""
_STOREYS = {("<", "∼"): "≲", (">", "∼"): "≳", ("−", "−"): "=", ("∼", "="): "≅", ("∼", "∼"): "≈"}
"""The upper and the lower half of each."""


def join_blanks(nodes: Row, size: float) -> Row:
    """The underscores of a line to write an answer on. They have become dashes, but no others abut like these."""
    dashes = [node for node in nodes if node.char == "−" and not node.stated]
    runs = runs_of(dashes, lambda last, dash: last.box[1:3] == (dash.box.top, dash.box.left))
    for run in [run for run in runs if around(run).width > SHORTEST_BLANK * size]:
        blank = joined(run, "−")
        box = blank.box._replace(top=blank.box.bottom - round(size))  # As high as a letter, so that it is no bar.
        blank = replace(blank, symbol=_BLANK, box=box, ink=box, candidates=[placed(_BLANK, box)])
        nodes = [*without(nodes, run), blank]
    return nodes


def join_storeys(nodes: Row, size: float) -> Row:
    """The halves of ≲ or of a heavy = are good signs on their own."""
    halves = sorted((node for node in nodes if node.char in ("<", ">", "∼", "−", "=")), key=lambda node: node.y)
    for upper, lower in combinations(halves, 2):
        if abs(upper.x - lower.x) < 0.2 * size and (char := _STOREYS.get((upper.char, lower.char))):
            is_whole = char != "=" or _is_equals_sign(upper, lower, nodes, size)
            is_whole &= char != "≈" or not is_over_letter(lower, nodes, size)
            if is_whole and lower.clearance(upper.box) < 0.4 * size and upper in nodes and lower in nodes:
                nodes = [*without(nodes, [upper, lower]), joined([upper, lower], char)]
    return nodes


def _is_equals_sign(upper: Node, lower: Node, nodes: Row, size: float) -> bool:
    """A double overline, or a fraction's bar over an overline, has something right under or over it."""
    both, others = around([upper, lower]), without(nodes, [upper, lower])
    holds = any(both.left < node.x < both.right and node.clearance(both) < 0.7 * size for node in others)
    return abs(upper.box.width - lower.box.width) < 0.2 * size and both.width < 2.5 * size and not holds


def join_turnstiles(nodes: Row, size: float) -> Row:
    """TeX sets ⊨ from a bar and an equals sign, which may not quite touch, or with only one of its strokes."""
    for bar in [node for node in nodes if node.char in ("|", "⊢")]:
        for sign in [node for node in nodes if node.char in ("=", "−") and bar.box.top < node.y < bar.box.bottom]:
            start, end = sign.box.left - bar.box.left, sign.box.right - bar.box.right
            is_beside = abs(sign.box.left - bar.box.right) < 0.06 * sign.box.width and abs(sign.y - bar.y) < 0.15 * size
            is_within = 0 <= start < 0.2 * size and abs(end) < 0.1 * size
            if (is_beside if bar.char + sign.char == "|=" else is_within) and bar in nodes:
                nodes = [*without(nodes, [bar, sign]), joined([bar, sign], "⊨")]
    return nodes


def join_dashed_arrows(nodes: Row, size: float) -> Row:
    """Two short dashes and a head with hardly any shaft."""
    short = [n for n in nodes if n.char in ("−", "→", ">") and not n.stated and n.box.width < _DASHED * size]
    short = left_to_right(short)
    for pieces in map(list, zip(short, short[1:], short[2:], strict=False)):
        is_even = all(abs(a.y - b.y) < 0.1 * size and b.box.left - a.box.right < size / 2 for a, b in pairwise(pieces))
        if is_even and [piece.char == "−" for piece in pieces] == [True, True, False]:
            nodes = [*without(nodes, pieces), joined(pieces, "⇢")]
    return nodes


def join_arrowheads(nodes: Row, size: float) -> Row:
    """A shaft is thinnest where it meets its head. No formula has a minus that touches a >."""
    for head in [node for node in nodes if node.char in (">", "≻")]:
        for shaft in [node for node in nodes if node.char == "−" and node.x < head.box.left]:
            if abs(shaft.y - head.y) < 0.15 * size and shaft.box.right > head.box.left and head in nodes:
                nodes = [*without(nodes, [shaft, head]), joined([shaft, head], "→")]
    return nodes

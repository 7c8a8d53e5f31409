"""Signs that are made of upright strokes: integrals, radicals, the bars of norms, and a zero in halves."""

from dataclasses import replace
from itertools import pairwise

from inftysvm.document import Box
from inftysvm.formula.nodes import Node, Row, around, left_to_right, without
from inftysvm.formula.parse.candidates import centred
from inftysvm.formula.parse.mending.pieces import joined, runs_of
from inftysvm.formula.parse.radicals import INDEX_DEPTH

TALL = 3.4
"""In x-heights: a bracket or a bar of more may hold several rows."""
_LEAST_BAR = 1.8
"""In x-heights. A sans l is shorter."""
_TALLEST_ZERO = 1.3
"""In x-heights, for a script."""
_MULTIPLE_INTEGRALS = {2: ("∬", r"\iint"), 3: ("∭", r"\iiint")}


def join_scraps(nodes: Row, size: float) -> Row:
    """The knobs of a worn integral and the tick of a radical come loose, and are read as anything."""
    for sign in [node for node in nodes if node.char in ("∫", "√") and node.box.height > 1.5 * size]:
        box, reach = sign.box, 0.2 * size
        small = [n for n in nodes if max(n.box.width, n.box.height) < min(1.1 * size, 0.6 * box.height)]
        foot = [
            n
            for n in small
            if n.x < box.left + reach < n.box.right + 2.8 * reach and n.box.bottom < box.bottom + 0.6 * size
        ]
        if sign.char == "√":
            scraps = [n for n in foot if n.box.right > box.left - reach / 2 and n.y > box.top + 0.4 * box.height]
            scraps = [n for n in scraps if not any(_is_in_index(n, other, box, size) for other in small)]
        elif box.width > 1.8 * size:
            scraps = [n for n in foot if n.box.top > box.bottom - 0.7 * size]
            head = [n for n in small if abs(n.box.left - box.right) < 1.5 * reach and abs(n.y - box.top) < 2 * reach]
            scraps += [n for n in small if n.is_dot and box.left < n.x < sign.x and box.top < n.y < box.bottom]
            scraps += [n for n in head if n.unknown or n.role in ("punctuation", "accent")]
        else:
            scraps = []
        if scraps:
            glyphs = tuple(glyph for piece in dict.fromkeys((sign, *scraps)) for glyph in piece.glyphs)
            nodes = [*without(nodes, [sign, *scraps]), replace(sign, glyphs=glyphs)]
    return nodes


def _is_in_index(node: Node, last: Node, radical: Box, size: float) -> bool:
    """Whether it leads up to a clear letter or digit over the hook, as the minus of n−1 does."""
    is_clear = last.role in ("letter", "digit") and last.confidence > 0.9 and last.x > radical.left
    is_level = last.box.top < node.y < last.box.bottom < radical.top + INDEX_DEPTH * radical.height
    return is_clear and is_level and node.confidence > 0.9 and -0.1 * size < last.box.left - node.box.right < size / 2


def join_zeros(nodes: Row, size: float) -> Row:
    """A small zero loses its hairlines. Its halves are lower and closer than any brackets."""
    halves = [n for n in nodes if n.char in ("(", ")") and not n.stated and n.box.height < _TALLEST_ZERO * size]
    for first, second in pairwise(left_to_right(halves)):
        box = around([first, second])
        if first.char + second.char == "()" and box.width < 0.85 * first.box.height > 0.7 * box.height:
            nodes = [*without(nodes, [first, second]), joined([first, second], "0")]
    return nodes


def part_vectors(nodes: Row, size: float) -> Row:
    """The arrow of a vector runs into the bar of its modulus. No true bracket reaches back over a letter so far."""
    for sign in [node for node in nodes if node.char in ("]", "⌉") and not node.stated]:
        # Boxing may have cut the shaft off.
        shafts = [n for n in nodes if n.is_bar and not n.stated and abs(n.box.right - sign.box.left) <= 1]
        left, top, right, bottom = around([sign, *shafts])
        under = [n for n in nodes if n.role == "letter" and left < n.x < right and top + size / 2 < n.box.top < bottom]
        if len(under) == 1 and _LEAST_BAR * size < sign.box.height < TALL * size:
            stroke, head = right - max(1, round(0.1 * size)), under[0].box.top - round(0.2 * size)
            bar = joined([replace(sign, box=Box(stroke, top, right, bottom))], "|")
            arrow = joined([replace(sign, box=Box(left, top, stroke, head), glyphs=()), *shafts], "⃗")
            nodes = [*without(nodes, [sign, *shafts]), bar, arrow]
    return nodes


def join_double_bars(nodes: Row, size: float) -> Row:
    """The two strokes of a norm or matrix. Those of two determinants or moduli side by side stand further apart."""
    strokes = left_to_right([node for node in nodes if node.char == "|" and not node.stated])
    tall = _twins([node for node in strokes if node.box.height > TALL * size], 0.65 * size, size)
    plain = _twins([node for node in strokes if _LEAST_BAR * size < node.box.height <= TALL * size], size / 2, size)
    plain = [pair for pair in plain if sum(abs(node.x - pair[1].x) < size / 2 for node in strokes) == 2]  # Not |||A|||.
    # In some typefaces the bars of |a||b| are as close, but those make only one pair.
    is_paired = plain and (len(plain) + sum(node.char == "∥" for node in nodes)) % 2 == 0
    for pair in tall + plain if is_paired else tall:
        nodes = [*without(nodes, pair), joined(pair, "∥")]
    return nodes


def _twins(strokes: Row, step: float, size: float) -> list[Row]:
    pairs: list[Row] = []
    for first, second in pairwise(strokes):
        ends = abs(first.box.top - second.box.top), abs(first.box.bottom - second.box.bottom)
        if not (pairs and first in pairs[-1]) and second.x - first.x < step and max(ends) < 0.15 * size:
            pairs.append([first, second])
    return pairs


def join_integrals(nodes: Row, size: float) -> Row:
    """Those of ∬ and ∭ are set so close that they overlap, and share one limit, which is never over them."""
    signs = [node for node in nodes if node.char == "∫"]
    runs = runs_of(signs, lambda a, b: a.box.left < b.box.left < a.box.right and abs(a.box.top - b.box.top) < size / 5)
    for run in [run for run in runs if len(run) in _MULTIPLE_INTEGRALS]:
        box, others = around(run), without(nodes, run)
        if not any(box.left < n.x < run[-1].x and box.top - 2 * size < n.y < box.bottom for n in others):
            char, latex = _MULTIPLE_INTEGRALS[len(run)]
            symbol = run[0].symbol._replace(char=char, text=char, latex=latex)
            nodes = [*others, replace(joined(run, "∫"), symbol=symbol, candidates=[centred(symbol, box)])]
    return nodes

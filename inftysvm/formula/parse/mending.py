"""Join the signs that are too large for the segmenter to see whole, and part those that it took for one."""

from dataclasses import replace
from itertools import combinations, pairwise

from inftysvm.document import Box
from inftysvm.formula.nodes import Node, Row, around, left_to_right, without
from inftysvm.formula.parse.candidates import centred, placed, symbol_of
from inftysvm.formula.parse.radicals import INDEX_DEPTH

TALL = 3.4
"""In x-heights: a bracket or a bar of more may hold several rows."""
_LEAST_BAR = 1.8
"""In x-heights. A sans l is shorter."""
_TALLEST_ZERO = 1.3
"""In x-heights, for a script."""
_LOWEST_BRACE, _BIG_STAR = 0.45, 1.5
"""In x-heights."""
_DASHED = 1.05
"""In x-heights, the longest piece of a dashed arrow."""
_STOREYS = {("<", "∼"): "≲", (">", "∼"): "≳", ("−", "−"): "=", ("∼", "="): "≅", ("∼", "∼"): "≈"}
"""The upper and the lower half of each."""
_DERIVATIVES = {2: "¨", 3: "\u20db"}
_MULTIPLE_INTEGRALS = {2: ("∬", r"\iint"), 3: ("∭", r"\iiint")}


def mend(nodes: Row, size: float) -> Row:
    nodes = [_by_size(node, size) for node in nodes]
    joins = _join_scraps, _join_triangles, _join_dots, _join_derivatives, _join_storeys, _join_arrowheads, _join_zeros
    for join in (*joins, _join_dashed_arrows, _join_turnstiles, _part_vectors, _join_double_bars, _join_integrals):
        nodes = join(nodes, size)
    return nodes


def _by_size(node: Node, size: float) -> Node:
    """Only that tells an old integral from an f, and a wide hat with curved arms from a brace."""
    if node.char in ("f", "J") and node.box.height > 3.3 * size:
        return _joined([node], "∫")
    if node.stated and node.char in ("⋆", "★"):  # Some fonts give each the other's name.
        return _joined([node], "★" if node.box.width > _BIG_STAR * size else "⋆")
    return _joined([node], "ˆ") if node.char == "⏞" and node.box.height < _LOWEST_BRACE * size else node


def _joined(pieces: Row, char: str) -> Node:
    box, symbol = around(pieces), symbol_of(char)
    glyphs = tuple(glyph for piece in pieces for glyph in piece.glyphs)
    return Node("symbol", box, symbol, glyphs, box, [placed(symbol, box)])


def as_ellipsis(dots: Row) -> Node:
    """Of any number of level dots."""
    return replace(_joined(dots, "."), kind="dots")


def _join_scraps(nodes: Row, size: float) -> Row:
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


def _join_triangles(nodes: Row, size: float) -> Row:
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
            sign = _joined([left, apex, right], "∴" if rise > 0 else "∵")
            if sum(sign.box.left < node.x < sign.box.right and sign.clearance(node.box) < 0 for node in nodes) == 3:
                nodes = [*without(nodes, [left, apex, right]), sign]
    return nodes


def _join_dots(nodes: Row, size: float) -> Row:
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
            node = _joined(chain, "⋱" if chain[-1].x - first.x > 0.6 * size else "⋮")
            reading = centred(node.symbol, node.box)._replace(rise=1.05, rise_error=0.3)
            nodes = [*without(nodes, chain), replace(node, kind="dots", candidates=[reading])]
    return nodes


def _join_zeros(nodes: Row, size: float) -> Row:
    """A small zero loses its hairlines. Its halves are lower and closer than any brackets."""
    halves = [n for n in nodes if n.char in ("(", ")") and not n.stated and n.box.height < _TALLEST_ZERO * size]
    for first, second in pairwise(left_to_right(halves)):
        box = around([first, second])
        if first.char + second.char == "()" and box.width < 0.85 * first.box.height > 0.7 * box.height:
            nodes = [*without(nodes, [first, second]), _joined([first, second], "0")]
    return nodes


def _part_vectors(nodes: Row, size: float) -> Row:
    """The arrow of a vector runs into the bar of its modulus. No true bracket reaches back over a letter so far."""
    for sign in [node for node in nodes if node.char in ("]", "⌉") and not node.stated]:
        # Boxing may have cut the shaft off.
        shafts = [n for n in nodes if n.is_bar and not n.stated and abs(n.box.right - sign.box.left) <= 1]
        left, top, right, bottom = around([sign, *shafts])
        under = [n for n in nodes if n.role == "letter" and left < n.x < right and top + size / 2 < n.box.top < bottom]
        if len(under) == 1 and _LEAST_BAR * size < sign.box.height < TALL * size:
            stroke, head = right - max(1, round(0.1 * size)), under[0].box.top - round(0.2 * size)
            bar = _joined([replace(sign, box=Box(stroke, top, right, bottom))], "|")
            arrow = _joined([replace(sign, box=Box(left, top, stroke, head), glyphs=()), *shafts], "⃗")
            nodes = [*without(nodes, [sign, *shafts]), bar, arrow]
    return nodes


def _join_double_bars(nodes: Row, size: float) -> Row:
    """The two strokes of a norm or matrix. Those of two determinants or moduli side by side stand further apart."""
    strokes = left_to_right([node for node in nodes if node.char == "|" and not node.stated])
    tall = _twins([node for node in strokes if node.box.height > TALL * size], 0.65 * size, size)
    plain = _twins([node for node in strokes if _LEAST_BAR * size < node.box.height <= TALL * size], size / 2, size)
    plain = [pair for pair in plain if sum(abs(node.x - pair[1].x) < size / 2 for node in strokes) == 2]  # Not |||A|||.
    # In some typefaces the bars of |a||b| are as close, but those make only one pair.
    is_paired = plain and (len(plain) + sum(node.char == "∥" for node in nodes)) % 2 == 0
    for pair in tall + plain if is_paired else tall:
        nodes = [*without(nodes, pair), _joined(pair, "∥")]
    return nodes


def _twins(strokes: Row, step: float, size: float) -> list[Row]:
    pairs: list[Row] = []
    for first, second in pairwise(strokes):
        ends = abs(first.box.top - second.box.top), abs(first.box.bottom - second.box.bottom)
        if not (pairs and first in pairs[-1]) and second.x - first.x < step and max(ends) < 0.15 * size:
            pairs.append([first, second])
    return pairs


def _join_integrals(nodes: Row, size: float) -> Row:
    """Those of ∬ and ∭ are set so close that they overlap, and share one limit, which is never over them."""
    runs: list[Row] = []
    for sign in left_to_right([node for node in nodes if node.char == "∫"]):
        box = runs[-1][-1].box if runs else None
        if box and box.left < sign.box.left < box.right and abs(sign.box.top - box.top) < 0.2 * size:
            runs[-1].append(sign)
        else:
            runs.append([sign])
    for run in [run for run in runs if len(run) in _MULTIPLE_INTEGRALS]:
        box, others = around(run), without(nodes, run)
        if not any(box.left < n.x < run[-1].x and box.top - 2 * size < n.y < box.bottom for n in others):
            char, latex = _MULTIPLE_INTEGRALS[len(run)]
            symbol = run[0].symbol._replace(char=char, text=char, latex=latex)
            nodes = [*others, replace(_joined(run, "∫"), symbol=symbol, candidates=[centred(symbol, box)])]
    return nodes


def _join_derivatives(nodes: Row, size: float) -> Row:
    """Over an italic letter, the last dot of a second or third derivative stands where a raised one might."""
    runs: list[Row] = []
    for dot in left_to_right([node for node in nodes if node.is_dot or node.char in ("˙", "¨")]):
        last = runs[-1][-1] if runs else None
        if last and abs(last.y - dot.y) < 0.1 * size and dot.box.left - last.box.right < 0.42 * size:
            runs[-1].append(dot)
        else:
            runs.append([dot])
    for run in runs:
        char = len(run) > 1 and _DERIVATIVES.get(len(run) + sum(dot.char == "¨" for dot in run))
        if char and _is_over_letter(sign := _joined(run, char), nodes, size):
            nodes = [*without(nodes, run), sign]
    return nodes


def _is_over_letter(sign: Node, nodes: Row, size: float) -> bool:
    under = [n for n in nodes if n.box.left < sign.x < n.box.right and n.y > sign.y and n.role == "letter"]
    return any(0 <= sign.clearance(letter.box) < 0.5 * size for letter in under)


def _join_storeys(nodes: Row, size: float) -> Row:
    """The halves of ≲ or of a heavy = are good signs on their own."""
    halves = sorted((node for node in nodes if node.char in ("<", ">", "∼", "−", "=")), key=lambda node: node.y)
    for upper, lower in combinations(halves, 2):
        if abs(upper.x - lower.x) < 0.2 * size and (char := _STOREYS.get((upper.char, lower.char))):
            is_whole = char != "=" or _is_equals_sign(upper, lower, nodes, size)
            is_whole &= char != "≈" or not _is_over_letter(lower, nodes, size)
            if is_whole and lower.clearance(upper.box) < 0.4 * size and upper in nodes and lower in nodes:
                nodes = [*without(nodes, [upper, lower]), _joined([upper, lower], char)]
    return nodes


def _is_equals_sign(upper: Node, lower: Node, nodes: Row, size: float) -> bool:
    """A double overline, or a fraction's bar over an overline, has something right under or over it."""
    both, others = around([upper, lower]), without(nodes, [upper, lower])
    holds = any(both.left < node.x < both.right and node.clearance(both) < 0.7 * size for node in others)
    return abs(upper.box.width - lower.box.width) < 0.2 * size and both.width < 2.5 * size and not holds


def _join_turnstiles(nodes: Row, size: float) -> Row:
    """TeX sets ⊨ from a bar and an equals sign, which may not quite touch, or with only one of its strokes."""
    for bar in [node for node in nodes if node.char in ("|", "⊢")]:
        for sign in [node for node in nodes if node.char in ("=", "−") and bar.box.top < node.y < bar.box.bottom]:
            start, end = sign.box.left - bar.box.left, sign.box.right - bar.box.right
            is_beside = abs(sign.box.left - bar.box.right) < 0.06 * sign.box.width and abs(sign.y - bar.y) < 0.15 * size
            is_within = 0 <= start < 0.2 * size and abs(end) < 0.1 * size
            if (is_beside if bar.char + sign.char == "|=" else is_within) and bar in nodes:
                nodes = [*without(nodes, [bar, sign]), _joined([bar, sign], "⊨")]
    return nodes


def _join_dashed_arrows(nodes: Row, size: float) -> Row:
    """Two short dashes and a head with hardly any shaft."""
    short = [n for n in nodes if n.char in ("−", "→", ">") and not n.stated and n.box.width < _DASHED * size]
    short = left_to_right(short)
    for pieces in map(list, zip(short, short[1:], short[2:], strict=False)):
        is_even = all(abs(a.y - b.y) < 0.1 * size and b.box.left - a.box.right < size / 2 for a, b in pairwise(pieces))
        if is_even and [piece.char == "−" for piece in pieces] == [True, True, False]:
            nodes = [*without(nodes, pieces), _joined(pieces, "⇢")]
    return nodes


def _join_arrowheads(nodes: Row, size: float) -> Row:
    """A shaft is thinnest where it meets its head. No formula has a minus that touches a >."""
    for head in [node for node in nodes if node.char in (">", "≻")]:
        for shaft in [node for node in nodes if node.char == "−" and node.x < head.box.left]:
            if abs(shaft.y - head.y) < 0.15 * size and shaft.box.right > head.box.left and head in nodes:
                nodes = [*without(nodes, [shaft, head]), _joined([shaft, head], "→")]
    return nodes

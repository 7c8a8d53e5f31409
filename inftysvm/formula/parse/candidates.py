"""What each glyph of a formula might be, and at what cost."""

import math
from collections.abc import Iterable
from functools import cache

from inftysvm.document import Box
from inftysvm.drafts import Draft
from inftysvm.formula.nodes import Candidate, Node, Row, around, left_to_right
from inftysvm.symbols import Symbol, chars_with, find_symbol, new_symbol, shape_of, twins_of
from inftysvm.symbols.signs import find_any_symbol

AXIS = 0.56
"""How far fraction lines and the middles of operators are above the baseline, in x-heights."""
EM = 2.24
"""The type size, in x-heights."""

_LOOK_ALIKES = {",": "′", "′": ",", "ˆ": "∧", "ˇ": "∨", "o": "0", "O": "0", "0": "o", "1": "l", "l": "1"}
_OLD_STYLE = dict.fromkeys("012", 0.0) | dict.fromkeys("34579", -0.45)
_ROUND = 0.88
"""Width over height."""
_UNLIKELY = 3.0


@cache
def symbol_of(char: str, style: str = "roman") -> Symbol:
    """The symbol that a reading stands for in a formula."""
    symbol = find_any_symbol(char, style) or new_symbol(char, style)
    symbol = (symbol.in_formula and find_symbol(symbol.in_formula, style)) or symbol
    # TeX raises the prime as it does any superscript.
    return symbol._replace(top=1.3, bottom=0.1, spread=0.1) if symbol.char == "′" else symbol


@cache
def _relatives(symbol: Symbol) -> tuple[Symbol, ...]:
    """The symbols that only size and place tell from this one, which the page stage may have misjudged."""
    twins = [symbol_of(symbol.char.swapcase(), symbol.style)] if "caseless" in symbol.traits else []
    if symbol.kind not in ("letter", "digit") or symbol.char in "ΣΠ":
        twins += [symbol_of(twin.char) for twin in twins_of(shape_of(symbol))]
    if symbol.style == "roman" or symbol.char in "oO":
        twins += map(symbol_of, _LOOK_ALIKES.get(symbol.char, ""))
    if symbol.name == ("K", "italic"):
        twins.append(symbol_of("κ", "italic"))
    return tuple(twin for twin in dict.fromkeys(twins) if twin != symbol)


def placed(symbol: Symbol, box: Box, cost: float = 0.0) -> Candidate:
    """A symbol at its natural size. Letters stand on the baseline; other signs are centred at their own height."""
    height = symbol.top - symbol.bottom
    if not symbol.latex:  # Not in the symbol table, so its place on the line is only a guess.
        return Candidate(cost, symbol, (box.top + box.bottom) / 2, AXIS, 0.25, box.height, 1.4, 0.4)
    if symbol.kind in ("letter", "digit") or ("letterlike" in symbol.traits and symbol.char not in "∞&"):
        error = min(symbol.spread, 0.12) + 0.01
        ornate = symbol.style in ("fraktur", "calligraphic") or "ornate" in symbol.traits
        error += 0.05 * ornate
        sag = 0.13 if ornate else error if symbol.bottom < -0.1 else 0.035
        return Candidate(
            cost, symbol, box.bottom, symbol.bottom, sag, box.height, height, error + 0.02 * height, telling=True
        )
    middle, rise = (box.top + box.bottom) / 2, (symbol.top + symbol.bottom) / 2
    if (symbol.kind in ("open", "close", "fence") and height > 1.5) or symbol.char in "/\\":
        return Candidate(cost, symbol, middle, AXIS, 0.07, box.height, 2.15, 0.17)
    if "fraction" in symbol.traits:
        return Candidate(cost, symbol, middle, AXIS, 0.15, box.height, height, 0.4)
    if symbol.char in "−=":
        return Candidate(cost, symbol, middle, AXIS, 0.1, box.width, 1.5, 0.27)
    if "sized" in symbol.traits:
        return Candidate(cost, symbol, middle, rise, 0.13, box.height, height + 0.15, 0.25)
    error = 0.04 + symbol.spread / 3
    return Candidate(cost, symbol, middle, rise, error, box.height, height, 0.04 + 1.3 * symbol.spread + 0.06 * height)


def centred(symbol: Symbol, box: Box, cost: float = 0.0) -> Candidate:
    """Something of any height whose middle is on the axis."""
    return Candidate(cost, symbol, (box.top + box.bottom) / 2, AXIS, 0.08, box.height, 4.5, 1.8, stretched=True)


def leaf(index: int, glyph: Draft, prose: bool = False) -> Node:
    """The node for one glyph, with every reading that is worth weighing."""
    own, box = symbol_of(glyph.char, glyph.style), glyph.place.box
    # A zero is round only in the old style, and then it is low.
    is_round = own.char in "0O" and box.width > _ROUND * box.height > _ROUND * 1.25 * glyph.place.size
    own = symbol_of("O", own.style) if is_round and not glyph.is_stated else own
    candidates = _readings(own, glyph, is_round)
    flags = glyph.is_bold, glyph.is_hopeless, prose, glyph.is_stated
    return Node("symbol", box, own, (index,), box, candidates, glyph.confidence, *flags)


def _readings(own: Symbol, glyph: Draft, is_round: bool) -> list[Candidate]:
    # What a PDF states about its own glyphs is beyond doubt. Only a sum may be set with the Greek letter.
    box, stated = glyph.place.box, glyph.math is not None and own.char not in "ΣΠ"
    stated |= glyph.is_stated and own.kind == "large"
    if not glyph.alternatives and not _stretches(own) and (stated or _has_one_form(own)):
        return [placed(own, box)]
    costs = {own: 0.0}
    for other in glyph.alternatives:
        # The page stage passes over a likelier reading only for a reason, such as the engine's word.
        if other.char in chars_with("dotless") or (
            other.probability > 1.5 * glyph.confidence and not glyph.is_hopeless
        ):
            continue
        cost = math.log(max(glyph.confidence, 0.05) / max(other.probability, 1e-4))
        costs.setdefault(symbol_of(other.char, other.style), max(cost, 0.0))
    candidates = [placed(symbol, box, cost) for symbol, cost in costs.items()]
    is_spelt = glyph.is_stated and own.char.isascii() and own.char.isalnum()
    likely = [] if stated or is_spelt else [symbol for symbol in reversed(costs) if costs[symbol] < 2]
    twins = {twin: costs[symbol] for symbol in likely for twin in _relatives(symbol)}
    candidates += [
        placed(twin, box, cost)._replace(twin=True)
        for twin, cost in twins.items()
        if costs.get(twin, math.inf) > cost + _UNLIKELY
    ]
    candidates[1:] = [reading for reading in candidates[1:] if not (is_round and reading.symbol.char == "0")]
    candidates += [
        centred(reading.symbol, box, reading.cost)._replace(twin=reading.twin)
        for reading in candidates
        if _stretches(reading.symbol)
    ]
    # Poor scans lose the dot of an i, and old-style digits are as high as an x or hang like a p.
    likely_read = [c for c in candidates if c is candidates[0] or (own.name == ("o", "roman") and c.symbol.char == "0")]
    for short in [
        c for c in likely_read if not stated and ("dotted" in c.symbol.traits or c.symbol.char in _OLD_STYLE)
    ]:
        form = short.symbol._replace(top=1.03, bottom=_OLD_STYLE.get(short.symbol.char, short.symbol.bottom))
        candidates.append(placed(form, box, short.cost)._replace(symbol=short.symbol, twin=True))
    if own.name == ("f", "italic") and not stated:  # In Euler and in sans typefaces it stands on the line.
        standing = placed(own._replace(bottom=0.0), box)._replace(symbol=own)
        size = glyph.place.size
        if abs(box.bottom - glyph.place.baseline) < 0.1 * size and 1.2 < box.height / size < 1.7:
            return [standing, candidates[0]._replace(twin=True), *candidates[1:]]
        candidates.append(standing._replace(twin=True))
    return candidates


@cache
def _has_one_form(symbol: Symbol) -> bool:
    return not (_relatives(symbol) or "dotted" in symbol.traits or symbol.char in _OLD_STYLE or symbol.char == "f")


def _stretches(symbol: Symbol) -> bool:
    return symbol.kind in ("open", "close", "fence", "large") or symbol.char in "/\\"


def frames_around(leaves: Row, frames: Iterable[Box], size: float) -> Row:
    """A leaf for each box that is drawn tightly around some of these. It has no glyph."""
    found, square = [], symbol_of("□")
    for box in frames:
        inside = [leaf for leaf in leaves if Box.around([box, leaf.box]) == box]
        if inside and max(abs(own - other) for own, other in zip(box, around(inside), strict=True)) < 2 * size:
            found.append(Node("symbol", box, square, (), box, [centred(square, box)]))
    return found


def own_size(node: Node) -> float | None:
    """The x-height that a node implies, if its shape tells."""
    best = node.candidates[0]
    return best.size if best.telling else None


def on_the_line(heap: Row) -> Row:
    """From left to right, without limits. Those may start further left than their sign, or their lim or max."""
    signs = [
        node for node in heap if node.role == "large" or (node.char in ("m", "u", "n") and node.symbol.style == "roman")
    ]
    return left_to_right([node for node in heap if not any(sign.clearance(node.box) > 0 for sign in signs)] or heap)

"""Put each node on the baseline or in a script, and choose its reading, by one cost over shape, layout and grammar.

This is a beam search from left to right. A hypothesis holds the rows that are still open: the main one, the scripts
of its last node, their scripts, and so on. The next node continues one of them, or starts a script of its last node.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from inftysvm.document import Box
from inftysvm.formula.nodes import Candidate, Node, Row, extent, left_to_right
from inftysvm.formula.parse.frames import Frame

_BEAM = 6
_BEAM_COST = 5.5
_SCRIPT_COSTS = (0.7, 1.5, 4.0, 5.0)  # By the depth of the base.
_SECOND_SCRIPT_COST = 3.0
_LEAST_STRETCH = 2.45  # In x-heights: between a plain bracket and the first enlarged one.
_BEARS_NO_SCRIPT = {"open": 5.0, "punctuation": 4.0, "binary": 3.0, "relation": 3.0}
_STARTS_NO_SCRIPT = {"close": 4.0, "punctuation": 3.0, "relation": 2.0}

_Path = tuple[bool, ...]
"""The way from the main row down to a script: True for each superscript, False for each subscript."""


class _Step(NamedTuple):
    """One node in its place."""

    before: "_Step | None"
    node: Node
    reading: Candidate
    path: _Path
    starts: bool
    """Whether it is the first of its row."""
    frame: Frame


class _Hypothesis(NamedTuple):
    cost: float
    rows: dict[_Path, _Step]
    """The last step on each open row."""
    step: _Step | None


def attach_scripts(nodes: Row, frame: Frame, main_size: float) -> Row:
    """The main row, with the other nodes as its scripts. Settles each node's reading, size and baseline."""
    beam = [_Hypothesis(0.0, {}, None)]
    for node in left_to_right(nodes):
        beam = _advance(beam, node, frame, main_size)
    steps, step = [], min(beam, key=lambda hypothesis: hypothesis.cost + _dangling_cost(hypothesis.step)).step
    while step:
        steps.append(step)
        step = step.before
    return _build(steps[::-1])


def _advance(beam: list[_Hypothesis], node: Node, first_frame: Frame, main_size: float) -> list[_Hypothesis]:
    if len(beam) == 1 and (sure := _sure_step(beam[0], node, first_frame)):
        return [sure]
    options: list[tuple[float, int, _Hypothesis, Candidate, _Path, bool, Frame]] = []
    limit = math.inf
    for hypothesis in beam:
        places = _places(hypothesis.rows, node.box, main_size) if hypothesis.rows else [((), first_frame, 0.0, False)]
        for path, frame, toll, starts in places:
            for reading in node.candidates:
                cost = hypothesis.cost + toll + reading.cost + frame.cost_of(reading)
                if cost < limit:
                    cost += _misfit(reading, path, frame, starts)
                    options.append((cost, len(options), hypothesis, reading, path, starts, frame))
                    limit = min(limit, cost + _BEAM_COST)
    options.sort()
    kept: list[_Hypothesis] = []
    for cost, _, (_, rows, before), reading, path, starts, frame in options[:_BEAM]:
        if cost > limit:
            break
        closed = path[:-1] if starts and path in rows else path
        still_open = {other: last for other, last in rows.items() if other[: len(closed)] != closed or other == closed}
        still_open[path] = step = _Step(before, node, reading, path, starts, frame.after(reading))
        kept.append(_Hypothesis(cost, still_open, step))
    return kept


def _sure_step(hypothesis: _Hypothesis, node: Node, first_frame: Frame) -> _Hypothesis | None:
    """Most nodes need no search: as first read, they sit on the main baseline at just the right size."""
    frame, reading = hypothesis.rows[()].frame if hypothesis.rows else first_frame, node.candidates[0]
    if reading.symbol.char in "′.⋅" or not frame.fits(reading):
        return None
    step = _Step(hypothesis.step, node, reading, (), False, frame.after(reading))
    return _Hypothesis(0.0, {(): step}, step)


def _places(rows: dict[_Path, _Step], box: Box, main_size: float) -> Iterator[tuple[_Path, Frame, float, bool]]:
    """Each row that a box could join or start, with what the gap before it costs."""
    gap = box.left - max([last.node.box.right for last in rows.values()])
    for path, (_, last, reading, _, _, frame) in rows.items():
        yield path, frame, _gap_cost(gap / frame.size - 0.9) if path else 0.0, False
        if len(path) >= len(_SCRIPT_COSTS):
            continue
        toll = _SCRIPT_COSTS[len(path)] + _gap_cost(gap / frame.size - 0.5)
        if last.kind == "symbol":
            toll += _BEARS_NO_SCRIPT.get(reading.symbol.kind, 0.0)
        tall = reading.stretched or reading.symbol.kind == "large" or last.kind in ("fraction", "radical", "table")
        raised = box.top + box.bottom < 2 * frame.baseline - 1.1 * frame.size
        if (script := rows.get((*path, raised))) is None:
            yield (*path, raised), frame.script(raised, last.box if tall else None, main_size), toll, True
        elif raised and not path and _is_second_exponent(box, script.frame, frame):
            corner = last.box._replace(top=script.node.box.top)
            yield (True,), frame.script(True, corner, main_size), toll + _SECOND_SCRIPT_COST, True


def _is_second_exponent(box: Box, first: Frame, base: Frame) -> bool:
    """The exponent of {x'}^2 stands on the corner of all that comes before, and so higher than the first."""
    return base.baseline - 1.5 * base.size < first.baseline and box.bottom < first.baseline - 0.15 * base.size


def _dangling_cost(step: _Step | None) -> float:
    """A script doesn't end in a lone centred dot: that is the full stop after it."""
    lone = step and step.before and step.path and step.reading.symbol.char == "⋅" != step.before.reading.symbol.char
    return 3.0 if lone else 0.0


def _gap_cost(excess: float) -> float:
    return min(3.0 * excess, 5.0) if excess > 0 else 0.0


def _misfit(reading: Candidate, path: _Path, frame: Frame, starts: bool) -> float:
    """What the grammar holds against a reading in this place."""
    symbol = reading.symbol
    cost = _STARTS_NO_SCRIPT.get(symbol.kind, 0.0) if starts else 0.0
    if path and symbol.char == "⋅":  # Else the full stop after a subscript could be a dot in it.
        cost += 0.5
    if len(path) > 1:
        cost += 0.3
    if path and (reading.stretched or symbol.kind == "large"):
        cost += 2.5
    if symbol.char == "′" and not (path and path[-1]):
        cost += 6.0
    if symbol.kind != "large" and reading.stretched and reading.pixels < _LEAST_STRETCH * frame.size:
        cost += 8.0
    return cost


def _build(steps: list[_Step]) -> Row:
    main: Row = []
    frames: dict[int, tuple[Row, Frame]] = {}
    for _, node, reading, path, starts, frame in steps:
        if starts and path == (True,) and main[-1].sup:
            base, box = main[-1], extent(main[-1:])
            main[-1] = Node("group", box, base.symbol, (), box, body=[base], size=base.size, baseline=base.baseline)
        row = main
        for raised in path:
            row = row[-1].sup if raised else row[-1].sub
        row.append(node)
        node.size, node.baseline = frame.size, frame.baseline
        if node.kind == "symbol":
            node.symbol = reading.symbol
        frames[id(row)] = row, frame
    for row, frame in frames.values():  # A row's size is known best at its end.
        for node in row:
            node.size = frame.size
            node.stretched = node.kind == "symbol" and node.ink.height > _LEAST_STRETCH * frame.size
    return main

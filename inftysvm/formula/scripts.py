"""Put each node on the baseline or in a script, and choose its reading, by one cost over shape, layout and grammar.

This is a beam search from left to right. A hypothesis holds the rows that are still open: the main one, the scripts
of its last node, their scripts, and so on. The next node continues one of them, or starts a script of its last node.
"""

from collections.abc import Iterator
from typing import NamedTuple

from inftysvm.document import Box
from inftysvm.formula.frames import Frame
from inftysvm.formula.nodes import Candidate, Node, Row, left_to_right

_BEAM = 5
_BEAM_COST = 7.0
_DEEPEST = 4
_SCRIPT_COST = 0.7
_LEAST_STRETCH = 2.42  # In x-heights: between a plain bracket and the first enlarged one.
_BEARS_NO_SCRIPT = {"open": 5.0, "punctuation": 4.0, "binary": 3.0, "relation": 3.0}
_STARTS_NO_SCRIPT = {"close": 4.0, "punctuation": 3.0, "relation": 2.0}

_Path = tuple[bool, ...]
"""The way from the main row down to a script: True for each superscript, False for each subscript."""


class _OpenRow(NamedTuple):
    frame: Frame
    last: Node | None = None
    reading: Candidate | None = None
    right: float = 0.0


class _Step(NamedTuple):
    before: "_Step | None"
    path: _Path
    reading: Candidate
    frame: Frame


class _Hypothesis(NamedTuple):
    cost: float
    rows: dict[_Path, _OpenRow]
    step: _Step | None


def attach_scripts(nodes: Row, frame: Frame, main_size: float) -> list[tuple[Node, _Path, Frame]]:
    """Settle each node's reading, and return it from left to right with its row and that row's frame."""
    nodes = left_to_right(nodes)
    beam = [_Hypothesis(0.0, {(): _OpenRow(frame)}, None)]
    for node in nodes:
        beam = _advance(beam, node, main_size)
    placements, step = [], beam[0].step
    for node in reversed(nodes):
        assert step is not None
        if node.kind == "symbol":
            node.symbol, node.stretched = step.reading.symbol, step.reading.stretched
        placements.append((node, step.path, step.frame))
        step = step.before
    return placements[::-1]


def _advance(beam: list[_Hypothesis], node: Node, main_size: float) -> list[_Hypothesis]:
    options = []
    for hypothesis in beam:
        for path, frame, toll, starts in _places(hypothesis.rows, node.box, main_size):
            for reading in node.candidates:
                cost, after = frame.observe(reading)
                cost += hypothesis.cost + toll + reading.cost + _misfit(reading, path, frame, starts)
                options.append((cost, hypothesis, path, reading, after))
    options.sort(key=lambda option: option[0])
    kept: list[_Hypothesis] = []
    for cost, (_, rows, step), path, reading, after in options[:_BEAM]:
        if cost > options[0][0] + _BEAM_COST:
            break
        still_open = {other: row for other, row in rows.items() if other[: len(path)] != path}
        still_open[path] = _OpenRow(after, node, reading, node.box.right)
        kept.append(_Hypothesis(cost, still_open, _Step(step, path, reading, after)))
    return kept


def _places(rows: dict[_Path, _OpenRow], box: Box, main_size: float) -> Iterator[tuple[_Path, Frame, float, bool]]:
    """Each row that a box could join or start, with what the gap before it costs."""
    gap = box.left - max(row.right for row in rows.values())
    for path, (frame, last, reading, _) in rows.items():
        yield path, frame, _gap_cost(gap / frame.size - 0.9) if path else 0.0, False
        if last is None or reading is None or len(path) >= _DEEPEST:
            continue
        toll = _SCRIPT_COST + _gap_cost(gap / frame.size - 0.5)
        if last.kind == "symbol":
            toll += _BEARS_NO_SCRIPT.get(reading.symbol.kind, 0.0)
        tall = reading.stretched or reading.symbol.kind == "large" or last.kind in ("fraction", "radical", "table")
        raised = box.top + box.bottom < 2 * frame.baseline - 1.1 * frame.size
        if (*path, raised) not in rows:
            yield (*path, raised), frame.script(raised, last.box if tall else None, main_size), toll, True


def _gap_cost(excess: float) -> float:
    return min(3.0 * excess, 5.0) if excess > 0 else 0.0


def _misfit(reading: Candidate, path: _Path, frame: Frame, starts: bool) -> float:
    """What the grammar holds against a reading in this place."""
    symbol = reading.symbol
    cost = _STARTS_NO_SCRIPT.get(symbol.kind, 0.0) if starts else 0.0
    if symbol.char == "′" and not (path and path[-1]):
        cost += 6.0
    if reading.stretched and reading.pixels < _LEAST_STRETCH * frame.size:
        cost += 8.0
    return cost

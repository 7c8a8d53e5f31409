"""The ways in which a node may go on from a parse so far, and the evidence for each."""

import math
from collections import Counter
from collections.abc import Iterator
from functools import cache

import numpy as np

from inftysvm.document import Box
from inftysvm.document.tuples import as_array
from inftysvm.formula.nodes import Candidate, Node
from inftysvm.formula.parse.frames import Frame
from inftysvm.formula.prior import BASE, EDGE, FRACTION, RIGHT_SUB, RIGHT_SUP, SUB, SUPER, surprise, token_of
from inftysvm.records import Record

LEAST_STRETCH = 2.45
"""In x-heights: between a plain bracket and the first enlarged one."""
_LEAST_SUM = 1.6
"""In x-heights. A sum in a line of text is no taller than that in a typeface with large small letters."""
_LOWEST_MINUS = 0.8
"""In x-heights, for an exponent."""
_PUSHED = 0.65
"""In x-heights, more than a descender that was not expected."""
_DEEPEST_SCRIPT = 4
_HOPELESS = 3.2
"""An option whose misfit is this much worse than the best one's is not worth judging."""
_LENGTHS = 18
SURPRISE = -1
"""The column of the features that holds the prior's verdict."""
_KINDS = ("letter", "digit", "open", "close", "binary", "relation", "punctuation", "large", "fraction", "fence")

Path = tuple[bool, ...]
"""The way from the main row down to a script: True for each superscript, False for each subscript."""


class Step(Record, frozen=True):
    """One node in its place."""

    before: "Step | None"
    node: Node
    reading: Candidate
    path: Path
    starts: bool
    """Whether it is the first of its row."""
    frame: Frame
    token: str
    awaited: str
    """The brackets that would close those that are open on its row."""


Rows = dict[Path, Step]
"""The last step on each open row."""


class Option(Record, frozen=True):
    rows: Rows
    before: Step | None
    path: Path
    starts: bool
    frame: Frame
    reading: Candidate
    misses: tuple[float, float, float, float]

    @property
    def misfit(self) -> float:
        """The negative log-likelihood of its place and size, with Student's tails."""
        return 4.5 * math.log((1 + self.misses[2] ** 2 / 8) * (1 + self.misses[3] ** 2 / 8))


def options_for(node: Node, rows: Rows, before: Step | None, first_frame: Frame, main_size: float) -> list[Option]:
    has_twin = any(
        reading.twin and not reading.stretched and reading.symbol.kind != "large" for reading in node.candidates
    )
    found = [
        (math.log((2 + misses[2]) * (2 + misses[3])), Option(rows, before, path, starts, frame, reading, misses))
        for path, starts, frame in (_places(rows, node, main_size) if rows else [((), False, first_frame)])
        for reading in node.candidates
        if _is_tall_enough(reading, frame) or (reading is node.candidates[0] and not has_twin)
        if reading.symbol.char != "′" or not starts or path[-1]  # A low one is a comma.
        for misses in [frame.misses(reading)]
    ]
    limit = min(misfit for misfit, _ in found) + _HOPELESS / 2
    # The first reading may always stay on the main row, however badly it was read or set.
    return [o for misfit, o in found if misfit < limit or (not o.path and o.reading is node.candidates[0])]


def _is_tall_enough(reading: Candidate, frame: Frame) -> bool:
    is_large = reading.symbol.kind == "large"
    least = _LEAST_SUM if reading.symbol.char == "∑" else 1.85 if is_large else LEAST_STRETCH * reading.stretched
    return reading.pixels >= least * frame.size


def _places(rows: Rows, node: Node, main_size: float) -> Iterator[tuple[Path, bool, Frame]]:
    """Each row that a node could join or start."""
    box = node.box
    for path, step in rows.items():
        last, reading, frame = step.node, step.reading, step.frame
        yield path, False, frame
        if len(path) >= _DEEPEST_SCRIPT or reading.symbol.char == "." or _is_full_stop(node, last, reading):
            continue
        tall = reading.stretched or reading.symbol.kind == "large" or last.kind in ("fraction", "radical", "table")
        raised = box.top + box.bottom < 2 * frame.baseline - 1.1 * frame.size
        if raised and box.bottom > frame.baseline + 0.1 * frame.size:
            continue
        if raised and node.char == "−" and node.y > frame.baseline - _LOWEST_MINUS * frame.size:
            continue  # The dash of "a–b" is as short as one in an exponent.
        if raised and reading.symbol.char == "/" and node.role == "digit":
            continue  # But a table may give an angle as θ/°.
        if (script := rows.get((*path, raised))) is None and (path or raised) and node.char == "/":
            continue  # Some slashes are short, and that of an exponent such as x²/2 hangs as low as a subscript.
        if script is None:
            yield (*path, raised), True, frame.script(raised, last.box if tall else None, main_size)
        elif raised and not path and _is_second_exponent(box, script.frame, frame):
            yield (True,), True, frame.script(True, last.box._replace(top=script.node.box.top), main_size)


def _is_full_stop(node: Node, letter: Node, reading: Candidate) -> bool:
    """After a variable it might be a centred dot in a subscript, but not in "i.i.d." or "s.t.", nor after a comma."""
    is_upright = reading.symbol.style == "roman" and reading.symbol.char.islower() and not letter.bold
    is_level = abs(node.box.bottom - letter.box.bottom) < node.box.height / 2
    return node.is_dot and ((is_upright and is_level) or reading.symbol.char == ",")


def _is_second_exponent(box: Box, first: Frame, base: Frame) -> bool:
    """The exponent of {x'}^2 stands on the corner of all that comes before, and so higher than the first."""
    return base.baseline - 1.5 * base.size < first.baseline and box.bottom < first.baseline - 0.15 * base.size


def taken(option: Option, node: Node) -> tuple[Rows, Step]:
    rows, path, starts, reading = option.rows, option.path, option.starts, option.reading
    awaited = "" if starts or not rows else rows[path].awaited
    if node.kind == "symbol" and reading.symbol.kind in ("open", "close"):
        awaited = awaited + reading.symbol.partner if reading.symbol.kind == "open" else awaited[:-1]
    frame = option.frame
    # A script with something tall in it is moved as far from its base's line as that takes.
    if starts and (reading.telling or node.kind == "fraction") and option.misses[0] * (1 - 2 * path[-1]) > _PUSHED:
        frame = frame._replace(baseline=reading.y + reading.rise * frame.size)
    step = Step(option.before, node, reading, path, starts, frame.after(reading), _token(node, reading), awaited)
    if not (path or starts):
        return {path: step}, step
    ended = _ended(rows, path, starts)
    return {other: last for other, last in rows.items() if other not in ended} | {path: step}, step


def _ended(rows: Rows, path: Path, starts: bool) -> list[Path]:
    """The scripts that are over once a node has joined the row at `path`."""
    stem = path[:-1] if starts and path in rows else path
    return [other for other in rows if len(other) > len(stem) and other[: len(stem)] == stem]


def _token(node: Node, reading: Candidate) -> str:
    if node.kind == "fraction":
        return FRACTION
    return token_of(node.symbol if node.kind == "radical" else reading.symbol)


@cache
def _kind_of(token: str) -> tuple[bool, ...]:
    return (*(token.startswith(kind) for kind in _KINDS), token[-1] == "′", token[-1] in ".⋅", token[-1] == "−")


def _link(path: Path, starts: bool) -> int:
    if not path:
        return BASE
    return (RIGHT_SUP if path[-1] else RIGHT_SUB) if starts else SUPER if path[-1] else SUB


def features_of(node: Node, options: list[Option], main_size: float, seen: Counter[tuple]) -> np.ndarray:
    """`seen` counts the formula's glyphs by their first readings. Lengths come first, and are then squashed."""
    table, place = [], None
    placed: tuple[float, ...] = ()
    first, doubt = node.candidates[0], math.log(1.02 - node.confidence)
    for option in options:
        path, starts, reading, misses = option.path, option.starts, option.reading, option.misses
        base = option.rows.get(path[:-1] if starts else path)
        if place is not option.frame:
            place, placed = option.frame, _place_features(node, option, base, main_size)
        symbol, token = reading.symbol, _token(node, reading)
        awaited = base.awaited[-1:] if base and not starts else ""
        table.append(
            (
                2 * misses[0],
                2 * misses[1],
                misses[2] / 4,
                misses[3] / 4,
                *placed,
                surprise(-1, "", token) / 3,
                math.log(seen.get(symbol.name, 0) + (symbol != first.symbol) or 1),
                symbol.char == awaited,
                symbol.kind == "close" and bool(awaited),
                reading.cost / 2,
                doubt / 2,
                reading is first,
                reading.twin,
                reading.stretched,
                reading.telling,
                *_kind_of(token),
                surprise(_link(path, starts), base.token if base else EDGE, token) / 3,
            )
        )
    features = as_array(table).astype(np.float32)
    features[:, :_LENGTHS] = np.arcsinh(2 * features[:, :_LENGTHS])
    return features


def _place_features(node: Node, option: Option, base: Step | None, main_size: float) -> tuple[float, ...]:
    """`base` is what the node would follow, or be a script of."""
    rows, before, path, starts, frame = option.rows, option.before, option.path, option.starts, option.frame
    left, top, right, bottom = box = node.box
    last, previous = base.node.box if base else box, before.node.box if before else box
    baseline, size = (base.frame.baseline, base.frame.size) if base else (frame.baseline, frame.size)
    ended = [rows[other] for other in _ended(rows, path, starts)]
    link = _link(path, starts)
    return (
        (left - max([step.node.box.right for step in rows.values()], default=left)) / size,
        (left - last.right) / size if base else 0,
        (baseline - top) / size,
        (baseline - bottom) / size,
        (last.top - top) / size,
        (last.bottom - bottom) / size,
        (previous.top - top) / size,
        (previous.bottom - bottom) / size,
        (right - left) / size,
        (bottom - top) / size,
        (last.bottom - last.top) / size,
        3 * math.sqrt(frame.baseline_variance) / size,
        3 * math.log(frame.size / main_size),
        10 / main_size,
        link == BASE,
        link == SUB,
        link == SUPER,
        link == RIGHT_SUB,
        link == RIGHT_SUP,
        not rows,
        len(path),
        starts and path in rows,
        before is base,
        bool(base and base.starts),
        len(ended),
        sum([surprise(_link(step.path, False), step.token, EDGE) for step in ended]) / 3,
        sum([len(step.awaited) for step in ended]),
        *_kind_of(base.token if base else EDGE),
    )

"""Put each node on the baseline or in a script, and choose its reading, by one cost over shape, layout and language.

This is a beam search from left to right. A hypothesis holds the rows that are still open: the main one, the scripts
of its last node, their scripts, and so on. The next node continues one of them, or starts a script of its last node.
A fitted judge gives the cost of each such option.
"""

from collections import Counter

import numpy as np

from inftysvm.formula.nodes import Node, Row, extent, left_to_right
from inftysvm.formula.parse.frames import Frame
from inftysvm.formula.parse.options import LEAST_STRETCH, Option, Rows, Step, features_of, options_for, taken
from inftysvm.judges import judge
from inftysvm.records import Record

_BEAM = 4
_BEAM_COST = 4.5
_MISFIT_WEIGHT = 0.45
"""The judge has learned only from parses that were right so far, and would trust a wrong one too long."""
_FAR_BEHIND = 3.5
"""A rival reading that the page stage found this much less likely is weighed only if the first fits badly."""
_GOOD_FIT, _CLEAR_LEAD = 2.5, 4.0
_STATED_LEAD = 3.0
"""For a glyph of a PDF, whose place and size are exact."""
_LONG, _GARBLED = 20, 0.35
"""So many glyphs with this share illegible are a picture or another script, and no search would make sense of them."""


class _Hypothesis(Record, frozen=True):
    cost: float
    rows: Rows
    step: Step | None


class Search:
    """Orders the rows of one formula."""

    def __init__(self, leaves: Row, main_size: float) -> None:
        self.main_size, self.seen = main_size, Counter(leaf.symbol.name for leaf in leaves)
        illegible = sum(leaf.confidence < 0.5 for leaf in leaves)
        self.is_garbled = len(leaves) >= _LONG and illegible > _GARBLED * len(leaves)

    def row(self, nodes: Row, frame: Frame) -> Row:
        """The main row, with the other nodes as its scripts. Settles each node's reading, size and baseline."""
        beam = [_Hypothesis(0.0, {}, None)]
        for node in _limits_first(left_to_right(nodes), frame.size):
            beam = self._advance(beam, node, frame)
        steps, step = [], beam[0].step
        while step:
            steps.append(step)
            step = step.before
        return _build(steps[::-1])

    def costs(self, node: Node, options: list[Option]) -> list[float]:
        """The negative log-probability that each is right, if all before it is."""
        judged = np.logaddexp(0, -judge("links")(features_of(node, options, self.main_size, self.seen))).tolist()
        return [cost + _MISFIT_WEIGHT * option.misfit for cost, option in zip(judged, options, strict=True)]

    def far_ahead(self, node: Node, options: list[Option]) -> Option | None:
        """One that fits so much better than the others that the judge need not be asked."""
        if len(options) == 1:
            return options[0]
        (best, place), (second, _), *_ = sorted((own.misfit + own.reading.cost, at) for at, own in enumerate(options))
        is_clear = second - best > (_STATED_LEAD if node.stated else _CLEAR_LEAD)
        return options[place] if (best < _GOOD_FIT and is_clear) or self.is_garbled else None

    def _advance(self, beam: list[_Hypothesis], node: Node, first_frame: Frame) -> list[_Hypothesis]:
        if len(beam) == 1 and (sure := _sure_option(beam[0], node, first_frame)):
            return [_Hypothesis(0.0, *taken(sure, node))]
        found = [(h.cost, o) for h in beam for o in options_for(node, h.rows, h.step, first_frame, self.main_size)]
        options = [option for _, option in found]
        if len(beam) == 1 and (sure := self.far_ahead(node, options)):
            return [_Hypothesis(0.0, *taken(sure, node))]
        costs = self.costs(node, options)
        ranked = sorted((cost + own, place) for place, ((cost, _), own) in enumerate(zip(found, costs, strict=True)))
        # A dot on the baseline may be a centred one in a subscript, and only what follows can tell.
        limit = ranked[0][0] + _BEAM_COST * (2 if "dot" in node.symbol.traits else 1)
        return _merged([_Hypothesis(cost, *taken(options[at], node)) for cost, at in ranked[:_BEAM] if cost < limit])


def _merged(beam: list[_Hypothesis]) -> list[_Hypothesis]:
    """Of those whose open rows end alike, only the best: what follows would cost them all about the same."""
    kept = beam[:1]
    for hypothesis in beam[1:]:
        if not any(_end_alike(hypothesis.rows, better.rows) for better in kept):
            kept.append(hypothesis)
    return kept


def _end_alike(rows: Rows, others: Rows) -> bool:
    return rows.keys() == others.keys() and all(
        (one.node, one.token, one.starts, one.awaited) == (other.node, other.token, other.starts, other.awaited)
        and one.frame.is_like(other.frame)
        for path, one in rows.items()
        for other in [others[path]]
    )


def _sure_option(hypothesis: _Hypothesis, node: Node, first_frame: Frame) -> Option | None:
    """Most nodes need no search: as first read, they sit on the main baseline at just the right size."""
    rows, reading = hypothesis.rows, node.candidates[0]
    frame = rows[()].frame if rows else first_frame
    if reading.symbol.char in "′.⋅" or not frame.fits(reading):
        return None
    if any(other.cost < _FAR_BEHIND and not other.twin and other.symbol != reading.symbol for other in node.candidates):
        return None
    return Option(rows, hypothesis.step, (), False, frame, reading, frame.misses(reading))


def _limits_first(nodes: Row, size: float) -> Row:
    """A compositor lets the limits of a tall integral run on over and under what follows it."""
    for sign in [node for node in nodes if "integral" in node.symbol.traits and node.box.height > 3 * size]:
        start, limits = nodes.index(sign) + 1, []
        if start < len(nodes) and "integral" in nodes[start].symbol.traits:  # The limit of ∬ is the last sign's.
            continue
        for side in (-1, 1):
            reach = sign.box.right + 0.6 * size
            for node in nodes[start:]:
                clear = (sign.y - node.box.bottom if side < 0 else node.box.top - sign.y) > 0.8 * size
                if clear and node.box.left < reach:
                    limits.append(node)
                    reach = max(reach, node.box.right + 0.35 * size)
        nodes = nodes[:start] + sorted(nodes[start:], key=lambda node: node not in limits)
    return nodes


def _build(steps: list[Step]) -> Row:
    main: Row = []
    frames: dict[int, tuple[Row, Frame]] = {}
    for step in steps:
        node, path, frame = step.node, step.path, step.frame
        if step.starts and path == (True,) and main[-1].sup:
            base, box = main[-1], extent(main[-1:])
            main[-1] = Node("group", box, base.symbol, (), box, body=[base], size=base.size, baseline=base.baseline)
        row = main
        for raised in path:
            row = row[-1].sup if raised else row[-1].sub
        row.append(node)
        node.size, node.baseline = frame.size, frame.baseline
        if node.kind == "symbol":
            node.read_as(step.reading.symbol)
        frames[id(row)] = row, frame
    for row, frame in frames.values():  # A row's size is known best at its end.
        for node in row:
            node.size = frame.size
            node.stretched = node.kind == "symbol" and node.ink.height > LEAST_STRETCH * frame.size
    return main

"""In: a page's pieces of ink. Out: its glyphs.

Boxing by recognition, after Awal et al.: rules propose joins and cuts, sieves drop the hopeless, and judges choose.
"""

from collections import defaultdict

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.imaging.runs import connected
from inftysvm.judges import judge
from inftysvm.segment.boxing.cover import best_cover
from inftysvm.segment.boxing.headings import large_type
from inftysvm.segment.boxing.joins import Joins, propose_joins
from inftysvm.segment.boxing.looks import Print
from inftysvm.segment.boxing.sieves import shipped_sieve
from inftysvm.segment.boxing.slices import Slices, best_cuts, propose_slices
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import shapes_of

_EAGERNESS = 2.0
"""The judge tells whether a group is a whole glyph. Most that just miss lack a piece, and are still better joined."""
_SCRAP_COST = 4.0
"""A letter is as good without its serif as with it, but the serif would then have to be a glyph of its own."""


def box_glyphs(pieces: Candidates, recognizer: Recognizer, x_height: float) -> Candidates:
    """Regroup a page's components into glyphs."""
    headings = large_type(pieces, shapes_of(recognizer), x_height)
    others = pieces.replacing([row for rows, _ in headings for row in rows.tolist()], pieces, [])
    glyphs = _in_one_size(others, recognizer, x_height) if len(others) else others
    for rows, size in headings:
        own = _in_one_size(pieces.replacing(range(len(pieces)), pieces, rows.tolist()), recognizer, size)
        glyphs = glyphs.replacing([], own, range(len(own)))
    return glyphs


def _in_one_size(pieces: Candidates, recognizer: Recognizer, x_height: float) -> Candidates:
    state = Print.of(pieces, shapes_of(recognizer), x_height)
    glyphs, fresh = _cut(_grouped(pieces, recognizer, state), recognizer, state)
    # A stem that was cut free can now take its dot.
    return _grouped(glyphs, recognizer, state, fresh) if fresh.any() else glyphs


def _grouped(pieces: Candidates, recognizer: Recognizer, state: Print, fresh: np.ndarray | None = None) -> Candidates:
    if not (joins := propose_joins(pieces, recognizer, state, fresh, shipped_sieve("joins", len(pieces)))):
        return pieces
    chosen = chosen_joins(joins, pieces, state)
    return pieces.replacing([piece for index in chosen for piece in joins.groups[index]], joins.joined, chosen)


def chosen_joins(joins: Joins, pieces: Candidates, state: Print) -> list[int]:
    # The pieces of ½ or of a quotation mark are symbols too, so nothing is lost by leaving them apart.
    eager = ~(state.shapes.fraction | state.shapes.having("unscripted"))[joins.joined.classes]
    odds, junk = (judge("joins")(joins.features) + _EAGERNESS * eager).tolist(), pieces.junk.tolist()
    gains = [
        own + _SCRAP_COST * sum(junk[piece] for piece in group) if own > 0 else own
        for own, group in zip(odds, joins.groups, strict=True)
    ]
    return _best_groups(joins.groups, gains, pieces.boxes)


def _best_groups(groups: list[tuple[int, ...]], gains: list[float], boxes: np.ndarray) -> list[int]:
    """The disjoint groups with the highest total odds."""
    worthwhile = [index for index, gain in enumerate(gains) if gain > 0]
    links = np.array([(groups[index][0], piece) for index in worthwhile for piece in groups[index][1:]], int)
    roots = connected(len(boxes), *links.reshape(-1, 2).T).tolist()
    tangles = defaultdict(list)
    for index in worthwhile:
        tangles[roots[groups[index][0]]].append(index)
    rank = np.argsort(np.argsort(boxes[:, 0], kind="stable")).tolist()
    chosen = []
    for rivals in tangles.values():
        if len(rivals) == 1:
            chosen += rivals
            continue
        proposals = [[rank[piece] for piece in groups[index]] for index in rivals]
        singles = [[piece] for piece in {piece for proposal in proposals for piece in proposal}]
        cover = best_cover(proposals + singles, [gains[index] for index in rivals] + [0.0] * len(singles))
        chosen += [rivals[place] for place in cover if place < len(rivals)]
    return chosen


def _cut(glyphs: Candidates, recognizer: Recognizer, state: Print) -> tuple[Candidates, np.ndarray]:
    """The glyphs after cutting, and which of them are new."""
    slices = propose_slices(glyphs, recognizer, state, shipped_sieve("slices", len(glyphs)))
    if not slices or not (best := chosen_cuts(slices)):
        return glyphs, np.zeros(len(glyphs), bool)
    result = glyphs.replacing(list(best), slices.parts, [index for cover in best.values() for index in cover])
    return result, np.arange(len(result)) >= len(glyphs) - len(best)


def chosen_cuts(slices: Slices) -> dict[int, list[int]]:
    """For each glyph that is better cut, its slices."""
    cuts = best_cuts(slices, judge("slices")(slices.features))
    odds = judge("cuts")(cuts.features) if cuts.covers else np.zeros(0)
    return {cuts.suspects[way]: cuts.covers[way] for way in np.argsort(odds, kind="stable").tolist() if odds[way] > 0}

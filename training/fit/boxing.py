"""Fits the judges of joins and cuts to what the segmenter proposes on generated pages."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.imaging.blobs import Blob
from inftysvm.imaging.prepare import prepare
from inftysvm.judges import Judge
from inftysvm.learn.judges import fit_panel
from inftysvm.segment.boxing.joins import propose_joins
from inftysvm.segment.boxing.looks import Print
from inftysvm.segment.boxing.slices import Slices, best_cuts, propose_slices
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.figures import text_pieces
from inftysvm.segment.shapes import shapes_of
from training.fit.ownership import BARS, JUNK, UNCLEAR, Ownership
from training.generator import page

_MOST_SUSPECTS = 180


class Proposals(NamedTuple):
    """One page's, with the sort that each is, or JUNK or UNCLEAR."""

    joins: np.ndarray | None
    join_sorts: np.ndarray
    slices: Slices | None
    slice_sorts: np.ndarray
    whole_sorts: dict[int, int]


def proposals_on(seed: int, recognizer: Recognizer, copy: int = 1) -> Proposals:
    labelled = page(seed, copy=copy)
    prepared = prepare(labelled.gray)
    pieces, _, x_height = text_pieces(prepared.components, recognizer, max(prepared.x_height, 1))
    none = np.zeros(0, int)
    if not 0 < len(pieces) < 4 * len(labelled.sorts) + 20:
        return Proposals(None, none, None, none, {})
    owned, state = Ownership(labelled, prepared, pieces.blobs), Print.of(pieces, shapes_of(recognizer), x_height)
    joins, join_sorts = propose_joins(pieces, recognizer, state), none
    if joins:
        join_sorts = np.array(
            [_joined(owned, pieces, *pair) for pair in zip(joins.groups, joins.joined.blobs, strict=True)]
        )
        chosen = list({sort: row for row, sort in enumerate(join_sorts.tolist()) if sort >= 0}.values())
        pieces = pieces.replacing([piece for row in chosen for piece in joins.groups[row]], joins.joined, chosen)
    # A page of letters that all touch would take long, and outvote the others.
    spare = np.random.default_rng(seed).permutation(np.flatnonzero(pieces.junk > 0.3))[_MOST_SUSPECTS:]
    pieces = pieces.replacing(spare.tolist(), pieces, [])
    if not (slices := propose_slices(pieces, recognizer, state)):
        return Proposals(joins and joins.features, join_sorts, None, none, {})
    slice_sorts = np.array([owned.label(blob)[0] for blob in slices.parts.blobs])
    wholes = {way.suspect: owned.label(pieces.blobs[way.suspect])[0] for way in slices.ways}
    return Proposals(
        joins and joins.features,
        join_sorts,
        slices._replace(parts=Candidates.judged([], recognizer)),
        slice_sorts,
        wholes,
    )


def _joined(owned: Ownership, pieces: Candidates, group: tuple[int, ...], blob: Blob) -> int:
    """Accents, bars, and the parts of a legible fraction stay glyphs of their own until formulas are parsed."""
    sort, symbol = owned.label(blob)
    if symbol is None:
        return sort
    if "fraction" in symbol.traits:
        return JUNK if all(owned.label(pieces.blobs[piece])[0] >= 0 for piece in group) else sort
    if not set(group) <= set(owned.pieces[sort]):
        return JUNK  # A speck, or a small part of a neighbour, hardly shows in a large glyph's share of the ink.
    flat = [pieces.blobs[piece].bitmap.shape[1] > 3 * pieces.blobs[piece].bitmap.shape[0] for piece in group]
    if owned.sorts[sort].role in BARS and (symbol.char != "√" or any(flat)):
        return JUNK
    return JUNK if symbol.kind == "letter" and "À" <= symbol.char <= "ÿ" else sort


def fit_boxing(pages: Sequence[Proposals]) -> None:
    _fit("joins", [(own.joins, own.join_sorts) for own in pages if own.joins is not None], (64, 32))
    sliced = [(own, own.slices) for own in pages if own.slices]
    judge = _fit("slices", [(slices.features, own.slice_sorts) for own, slices in sliced], (48,))
    examples = []
    for own, slices in sliced:
        cuts = best_cuts(slices, judge(slices.features))
        verdicts = [
            _cut(own.whole_sorts[glyph], own.slice_sorts[cover])
            for glyph, cover in zip(cuts.suspects, cuts.covers, strict=True)
        ]
        examples += [(cuts.features, np.array(verdicts))] if verdicts else []
    _fit("cuts", examples, (32,))


def _cut(whole: int, parts: np.ndarray) -> int:
    """A cut is right if it frees glyphs from junk."""
    if whole >= 0:
        return UNCLEAR if whole not in parts and (parts >= 0).all() else JUNK
    return UNCLEAR if whole == UNCLEAR else JUNK if 2 * (parts == JUNK).sum() > len(parts) else 0


def _fit(name: str, examples: list[tuple[np.ndarray, np.ndarray]], hidden: tuple[int, ...]) -> Judge:
    features, sorts = map(np.concatenate, zip(*examples, strict=True))
    features, answers = features[sorts != UNCLEAR], sorts[sorts != UNCLEAR] >= 0
    judge = fit_panel(2, features, answers, hidden, epochs=20)
    print(f"{name}: {answers.sum()} of {len(answers)} are right; {((judge(features) > 0) != answers).sum()} misjudged")
    judge.save(name)
    return judge

"""The groups of pieces that might be one glyph, and all that their joint shape, scaled to a tile, no longer shows."""

from typing import NamedTuple

import cv2
import numpy as np

from inftysvm.bars.scene import near
from inftysvm.classify.recognizer import Recognizer
from inftysvm.imaging.blobs import join
from inftysvm.segment.boxing.accents import stacked_accents
from inftysvm.segment.boxing.groupings import Kinds, propose_groups
from inftysvm.segment.boxing.looks import JUNK, PRIOR, SURENESS, Print
from inftysvm.segment.boxing.sieves import Sieve
from inftysvm.segment.candidates import Candidates

SPARE_PROPOSALS = 3000
"""Proposals allowed beyond a few for each piece, which bounds the time spent on noise."""
_CRACKS = (0.09, 0.16, 0.3)
_HOPELESS_JUNK = 0.99
_SURELY_WHOLE = -7.0
"""In log-odds of being junk."""


class Joins(NamedTuple):
    groups: list[tuple[int, ...]]
    joined: Candidates
    features: np.ndarray
    """For the judge `joins`."""


def propose_joins(
    pieces: Candidates,
    recognizer: Recognizer,
    state: Print,
    fresh: np.ndarray | None = None,
    sieve: Sieve | None = None,
) -> Joins | None:
    """With `fresh`, only groups that hold one of those pieces are tried."""
    groups = _groups(pieces, state, fresh)[: SPARE_PROPOSALS + 8 * len(pieces)]
    if not groups:
        return None
    apart = _Apart.of(pieces, groups, state)
    if sieve:
        if not len(kept := sieve(state.with_state([apart.pieces, apart.places, apart.outlines]))):
            return None
        groups, apart = [groups[row] for row in kept.tolist()], _Apart(*(part[kept] for part in apart))
    joined = Candidates.judged([join([pieces.blobs[piece] for piece in group]) for group in groups], recognizer)
    return Joins(groups, joined, _features(pieces, apart, joined, state))


def _groups(pieces: Candidates, state: Print, fresh: np.ndarray | None) -> list[tuple[int, ...]]:
    shapes, classes = state.shapes, pieces.classes
    width, height = (pieces.boxes[:, 2:] - pieces.boxes[:, :2]).T / state.x_height
    doubtful = (pieces.junk > 0.15) | (pieces.sureness < np.log(0.4))
    # Letters that touch are junk too, but they have nothing to gain from a neighbour.
    fragment = doubtful & (width < 1.7 * np.maximum(1, height / 1.5)) & ~(shapes.dot | shapes.dash)[classes]
    # On a faint page cracks are wide and common, and half a letter easily passes for a whole one.
    stop = shapes.stop[classes] & (np.minimum(width, height) > 0.16) & (height < 0.7)
    fragment = (fragment & (fresh is None)) | ((width < 0.9) & ~stop & (state.faintness > 0.3))
    crack = 0.2 + 0.2 * state.faintness
    whole = shapes.anchor[classes] & (pieces.trait("junk") < _SURELY_WHOLE)
    groups = propose_groups(pieces.boxes, state.x_height, Kinds(fragment, shapes.paired[classes], whole), crack, fresh)
    accents = stacked_accents(pieces, shapes, state.x_height)
    return [group for group in groups if group not in accents] if accents else groups


class _Apart(NamedTuple):
    """What is known of each group before it is joined."""

    counts: np.ndarray
    pieces: np.ndarray
    """What the two largest seem to be, and the others."""
    places: np.ndarray
    """How they lie to each other."""
    outlines: np.ndarray

    @classmethod
    def of(cls, pieces: Candidates, groups: list[tuple[int, ...]], state: Print) -> "_Apart":
        shapes, rows, longest = state.shapes, np.arange(len(groups)), len(max(groups, key=len))
        members = np.array([group + group[:1] * (longest - len(group)) for group in groups])
        counts = np.array([len(group) for group in groups])
        real, described = np.arange(longest) < counts[:, None], state.describe(pieces)
        boxes, telling = pieces.boxes[members] / state.x_height, described[:, [JUNK, SURENESS, PRIOR]][members]
        sides = boxes[..., 2:] - boxes[..., :2]
        order = np.argsort(np.where(real, -sides.sum(axis=2), np.inf), axis=1, kind="stable")
        first, second = boxes[rows, order[:, 0]], boxes[rows, order[:, 1]]
        gaps = np.maximum(first[:, :2], second[:, :2]) - np.minimum(first[:, 2:], second[:, 2:])
        whole = boxes[..., 2:].max(axis=1) - boxes[..., :2].min(axis=1)
        clear = (telling[..., 0] < -3) & shapes.anchor[pieces.classes[members]]
        own = [
            *(described[members[rows, order[:, rank]]] for rank in (0, 1)),
            *(extreme(telling, axis=1) for extreme in (np.min, np.max)),
            *((flags & real).sum(axis=1) for flags in (real, clear, shapes.dot[pieces.classes[members]])),
        ]
        places = [
            gaps.clip(-1.5, 1),
            (second - first).clip(-2, 2),
            np.abs(second - first).clip(0, 0.4),
            np.log(whole / sides.max(axis=1)),
            np.log(sides.min(axis=1) / sides.max(axis=1)),
        ]
        cover = (sides.prod(axis=2) * real).sum(axis=1) / whole.prod(axis=1)
        outlines = np.column_stack([np.log(whole).clip(-2.5, 2), cover.clip(max=2)])
        return cls(counts, np.column_stack(own), np.hstack(places), outlines)


def _features(pieces: Candidates, apart: _Apart, joined: Candidates, state: Print) -> np.ndarray:
    usual = state.shapes.pieces[joined.classes]
    excess = apart.counts - usual
    cracks = np.where(excess > 0, len(_CRACKS), 0)
    for row in np.flatnonzero((excess > 0) & (joined.junk < _HOPELESS_JUNK)).tolist():
        cracks[row] = _crack(joined.blobs[row].bitmap, usual[row], state.x_height)
    below = _has_ink_below(joined, pieces, state.x_height)
    return state.with_state(
        [state.describe(joined), apart.pieces, excess.clip(-1, 3), excess == 0, cracks, apart.places, below]
    )


def _has_ink_below(joined: Candidates, pieces: Candidates, x_height: float) -> np.ndarray:
    """For small groups: two dots over a letter are an accent, and elsewhere the start of an ellipsis."""
    is_small = joined.boxes[:, 3] - joined.boxes[:, 1] < 0.45 * x_height
    rows = np.flatnonzero(is_small & (joined.junk < _HOPELESS_JUNK))
    middles, bottoms = joined.boxes[rows, ::2].mean(axis=1), joined.boxes[rows, 3]
    places, under = near(pieces.boxes, np.column_stack([middles, bottoms - x_height, middles, bottoms + x_height]))
    gaps = (pieces.boxes[under, 1] - bottoms[places]) / x_height
    return np.bincount(rows[places[(gaps > -0.1) & (gaps < 0.5)]], minlength=len(joined)) > 0


def _crack(bitmap: np.ndarray, pieces: int, x_height: float) -> int:
    """How many of `_CRACKS` are too narrow to bridge a glyph into the pieces that it is printed in."""
    distance = cv2.distanceTransform((~bitmap).view(np.uint8), cv2.DIST_L2, 3)
    for count, crack in enumerate(_CRACKS):
        if cv2.connectedComponents((distance <= max(1, crack * x_height / 2)).view(np.uint8))[0] <= pieces + 1:
            return count
    return len(_CRACKS)

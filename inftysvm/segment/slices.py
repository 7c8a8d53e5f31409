"""The ways in which suspect glyphs might be cut, as the judges `slices` and `cuts` see them."""

from typing import NamedTuple

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.imaging.blobs import Blob
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.cover import best_chain
from inftysvm.segment.cuts import propose_cuts
from inftysvm.segment.joins import SPARE_PROPOSALS
from inftysvm.segment.looks import FAMILIARITY, JUNK, PRIOR, SURENESS, Print

_RARE = -9.0
"""The log-probability of a symbol that is more often two others."""
_HARDLY_JUNK, _SURELY_JUNK = -2.0, 2.0


class Way(NamedTuple):
    """One glyph's slices in one direction, which are the rows from `start` on."""

    suspect: int
    start: int
    spans: list[range]


class Slices(NamedTuple):
    ways: list[Way]
    parts: Candidates
    features: np.ndarray


class Cuts(NamedTuple):
    """For each way, the likeliest slices that make up the glyph."""

    suspects: list[int]
    covers: list[list[int]]
    features: np.ndarray


def propose_slices(glyphs: Candidates, recognizer: Recognizer, state: Print) -> Slices | None:
    whole = state.describe(glyphs)
    rare = (whole[:, PRIOR] < _RARE) & (whole[:, FAMILIARITY] < 2)
    doubt = np.logaddexp(0, whole[:, JUNK]) - whole[:, SURENESS] / 2 + 0.3 * rare
    # An old radical sign is squat, and passes for junk, but either of its arms would pass for a glyph.
    width, height = (glyphs.boxes[:, 2:] - glyphs.boxes[:, :2]).T
    uncut = state.shapes.simple[glyphs.classes] | (state.shapes.chars("√✓")[glyphs.classes] & (width < 1.3 * height))
    suspects = np.flatnonzero((doubt > 0.35) & (rare | (whole[:, JUNK] > _HARDLY_JUNK)) & ~uncut)
    blobs: list[Blob] = []
    ways, places = [], []
    for suspect in suspects[np.argsort(-doubt[suspects], kind="stable")].tolist():
        if len(blobs) > SPARE_PROPOSALS + 4 * len(glyphs):
            break
        for way in propose_cuts(glyphs.blobs[suspect], state.x_height, whole[suspect, JUNK] > _SURELY_JUNK):
            ways.append(Way(suspect, len(blobs), [range(cut.low, cut.high) for cut in way]))
            blobs += [cut.blob for cut in way]
            places += [(suspect, cut.across, *sorted(cut.necks), cut.low == 0) for cut in way]
    if not blobs:
        return None
    parts, columns = Candidates.judged(blobs, recognizer), np.array(places)
    parents = columns[:, 0].astype(int)
    margins = ((parts.boxes - glyphs.boxes[parents]) / state.x_height).clip(-2, 2)
    return Slices(ways, parts, state.with_state([state.describe(parts), whole[parents], columns[:, 1:], margins]))


def best_cuts(slices: Slices, odds: np.ndarray) -> Cuts:
    """`odds` are those of each slice being a glyph."""
    chances = -np.logaddexp(0, -odds)
    scores, suspects, covers = chances.tolist(), [], []
    for suspect, start, spans in slices.ways:
        if cover := best_chain(spans, scores[start : start + len(spans)]):
            suspects.append(suspect)
            covers.append([start + index for index in cover])
    if not covers:
        return Cuts([], [], np.zeros(0, np.float32))
    rows, counts = np.concatenate(covers), np.array([len(cover) for cover in covers])
    starts, looks = counts.cumsum() - counts, slices.features[rows, : FAMILIARITY + 1]
    worst = rows[np.lexsort((odds[rows], np.repeat(starts, counts)))[starts]]
    features = [
        np.minimum(counts, 6),
        np.maximum(np.add.reduceat(chances[rows], starts), -15),
        odds[worst],
        np.maximum.reduceat(odds[rows], starts),
        np.add.reduceat(looks, starts) / counts[:, None],
        np.minimum.reduceat(looks, starts),
        slices.features[worst],
    ]
    return Cuts(suspects, covers, np.column_stack(features).astype(np.float32))

"""The ways in which suspect glyphs might be cut, as the judges `slices` and `cuts` see them."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.segment.boxing.cover import best_chain
from inftysvm.segment.boxing.cuts import ACROSS, BANDS, DIRECTIONS, Cutting, propose_cuts
from inftysvm.segment.boxing.joins import SPARE_PROPOSALS
from inftysvm.segment.boxing.looks import FAMILIARITY, JUNK, PRIOR, SURENESS, Print
from inftysvm.segment.boxing.sieves import Sieve
from inftysvm.segment.candidates import Candidates

_RARE = -9.0
"""The log-probability of a symbol that is more often two others."""
_HARDLY_JUNK, _SURELY_JUNK = -2.0, 2.0
_STRIPS = np.linspace(0, 1, 7)
_BESIDE = np.array([-0.2, 0, 0.2])
"""The bounds of the strips in which the sieve sees a slice's ink: as shares of it, and in x-heights from its ends."""


class Way(NamedTuple):
    """One glyph's slices in one direction, which are the rows from `start` on."""

    suspect: int
    start: int
    spans: list[range]


class Slices(NamedTuple):
    ways: list[Way]
    parts: Candidates
    features: np.ndarray
    sifted: list[int]
    """Which of those that the sieve saw they are."""


class Cuts(NamedTuple):
    """For each way, the likeliest slices that make up the glyph."""

    suspects: list[int]
    covers: list[list[int]]
    features: np.ndarray


def propose_slices(
    glyphs: Candidates, recognizer: Recognizer, state: Print, sieve: Sieve | None = None
) -> Slices | None:
    whole = state.describe(glyphs)
    suspects, cuttings = _cuttings(glyphs, whole, state)
    if not cuttings:
        return None
    owners = np.repeat(np.arange(len(cuttings)), [len(cutting.spans) for cutting in cuttings])
    spans, parents = [span for cutting in cuttings for span in cutting.spans], np.array(suspects)[owners]
    places, glance = _at_a_glance(cuttings, owners, spans, state.x_height)
    kept = sieve(state.with_state([places, glance, whole[parents]])) if sieve else np.arange(len(spans))
    ways, rows = [], list[int]()
    for owner, own in groupby(kept.tolist(), owners.item):
        if linked := _on_a_chain(list(own), spans, len(cuttings[owner].edges) - 1):
            ways.append(Way(suspects[owner], len(rows), [spans[row] for row in linked]))
            rows += linked
    if not rows:
        return None
    parts = Candidates.judged([cuttings[owners.item(row)].slice(spans[row]) for row in rows], recognizer)
    margins = ((parts.boxes - glyphs.boxes[parents[rows]]) / state.x_height).clip(-2, 2)
    return Slices(
        ways, parts, state.with_state([state.describe(parts), whole[parents[rows]], places[rows], margins]), rows
    )


def _cuttings(glyphs: Candidates, whole: np.ndarray, state: Print) -> tuple[list[int], list[Cutting]]:
    """Those of the most doubtful glyphs, and the glyph of each."""
    rare = (whole[:, PRIOR] < _RARE) & (whole[:, FAMILIARITY] < 2)
    doubt = np.logaddexp(0, whole[:, JUNK]) - whole[:, SURENESS] / 2 + 0.3 * rare
    # An old radical sign is squat, and passes for junk, but either of its arms would pass for a glyph.
    width, height = (glyphs.boxes[:, 2:] - glyphs.boxes[:, :2]).T
    uncut = state.shapes.simple[glyphs.classes] | (state.shapes.chars("√✓")[glyphs.classes] & (width < 1.3 * height))
    suspects = np.flatnonzero((doubt > 0.35) & (rare | (whole[:, JUNK] > _HARDLY_JUNK)) & ~uncut)
    owners, cuttings, spare = [], [], SPARE_PROPOSALS + 4 * len(glyphs)
    for suspect in suspects[np.argsort(-doubt[suspects], kind="stable")].tolist():
        if spare < 0:
            break
        for cutting in propose_cuts(glyphs.blobs[suspect], state.x_height, whole[suspect, JUNK] > _SURELY_JUNK):
            owners.append(suspect)
            cuttings.append(cutting)
            spare -= len(cutting.spans)
    return owners, cuttings


def _at_a_glance(
    cuttings: list[Cutting], owners: np.ndarray, spans: list[range], x_height: float
) -> tuple[np.ndarray, np.ndarray]:
    """For each slice, before it is cut out: how it is cut, and a coarse picture of its ink and of that beside it."""
    ink = np.hstack([cutting.ink for cutting in cuttings]).T / x_height
    bounds = np.cumsum([0, *(cutting.ink.shape[1] for cutting in cuttings)])
    counts = np.array([len(cutting.edges) for cutting in cuttings])
    edges = np.concatenate([cutting.edges for cutting in cuttings]) + bounds[:-1].repeat(counts)
    firsts = counts.cumsum() - counts
    necks = np.rint(ink.take(edges, axis=0, mode="clip").sum(axis=1) * x_height) / x_height
    necks[firsts] = necks[firsts + counts - 1] = 0
    own = np.array([(span.start, span.stop) for span in spans])
    ends, direction = own + firsts[owners, None], np.array([cutting.direction for cutting in cuttings])[owners]
    places = np.column_stack([direction == ACROSS, np.sort(necks[ends], axis=1), own[:, 0] == 0])
    low, high = edges[ends].T[..., None]
    before = np.vstack([np.zeros((1, BANDS)), ink.cumsum(axis=0, dtype=float)])

    def strips(sides: np.ndarray) -> np.ndarray:
        sides = np.rint(sides).astype(int).clip(bounds[owners, None], bounds[owners + 1, None])
        return (np.diff(before[sides], axis=1) / np.diff(sides).clip(1)[..., None]).reshape(len(sides), -1)

    within = ends[:, :1] + np.arange(1, 5)
    glance = [
        strips(low + (high - low) * _STRIPS),
        *(strips(end + _BESIDE * x_height) for end in (low, high)),
        np.log(np.hstack([high - low, low - bounds[owners, None], bounds[owners + 1, None] - high]) / x_height + 0.2),
        np.where(within < ends[:, 1:], necks.take(within, mode="clip"), 1).min(axis=1),
        np.minimum(np.diff(own), 5),
        own[:, 1] == counts[owners] - 1,
        direction[:, None] == DIRECTIONS,
    ]
    return places, np.column_stack(glance)


def _on_a_chain(rows: list[int], spans: list[range], last: int) -> list[int]:
    """The slices among these that others of them complete to the whole glyph."""
    reached, leading = {0}, {last}
    for row in rows:
        if spans[row].start in reached:
            reached.add(spans[row].stop)
    for row in reversed(rows):
        if spans[row].stop in leading:
            leading.add(spans[row].start)
    return [row for row in rows if spans[row].start in reached and spans[row].stop in leading]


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

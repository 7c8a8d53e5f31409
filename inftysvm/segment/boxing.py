"""Boxing by recognition, after Awal et al.: propose groupings and cuts, score each, and keep the best cover."""

from collections import defaultdict

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.imaging.blobs import Blob, join
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.cover import best_cover, connected
from inftysvm.segment.cuts import propose_cuts
from inftysvm.segment.groupings import propose_groups
from inftysvm.segment.joins import joining_cost
from inftysvm.segment.shapes import shapes_of

_GLYPH_COST = 0.4
"""Between two readings that are as good, the one with fewer glyphs wins."""
_FAINT_COST = 1.5
"""What each glyph costs besides, on a page of broken letters."""
_CUT_COST = 0.8
_DOUBTFUL_JUNK = 0.15
_SPARE_PROPOSALS = 3000
"""Proposals allowed beyond a few for each piece, which bounds the time spent on noise."""


def box_glyphs(pieces: Candidates, recognizer: Recognizer, x_height: float) -> Candidates:
    """Regroup a page's components into glyphs."""
    glyphs = _grouped(pieces, recognizer, x_height, None)
    glyphs, fresh = _cut(glyphs, recognizer, x_height)
    # A stem that was cut free can now take its dot.
    return _grouped(glyphs, recognizer, x_height, fresh) if fresh.any() else glyphs


def _scores(candidates: Candidates, recognizer: Recognizer, x_height: float) -> np.ndarray:
    """log P(symbol | not junk) + log P(not junk), less a little for a size that the symbol is not printed in."""
    shapes, classes = shapes_of(recognizer), candidates.classes.copy()
    # Accents stay glyphs of their own until we know whether they belong to a word or to a formula.
    accented = shapes.accented[classes]
    classes[accented] = np.where(shapes.accented, -np.inf, candidates.opinion.evidence[accented]).argmax(axis=1)
    symbol = candidates.opinion.evidence[np.arange(len(classes)), classes]
    width, height = (candidates.boxes[:, 2:] - candidates.boxes[:, :2]).T / x_height
    size = np.where(shapes.dash[classes], width / 0.6, height / (shapes.top - shapes.bottom)[classes])
    size = np.where(shapes.caseless[classes], height, size)
    small = np.maximum(0, np.log(0.5 / size))
    large = np.maximum(0, np.log(size / 1.6)) * ~(shapes.stretchy | shapes.dash)[classes]
    large += 4 * np.maximum(0, np.log(width / np.maximum(2.7, 1.9 * height))) * ~shapes.long[classes]
    junk = np.logaddexp(0, candidates.trait("junk"))
    # Most dots and dashes that the classifier has met were recognizer of an i or an =; a whole one looks no different.
    junk = np.where((shapes.dot | shapes.dash)[classes], np.minimum(junk, 1.0), junk)
    # That a stroke might be a prime, a comma or an accent says nothing against its being a glyph.
    symbol = np.where(shapes.simple[classes], np.maximum(symbol, -0.2), symbol)
    return np.maximum(symbol, -12) - junk - 4 * small - 2 * large - _GLYPH_COST


def _grouped(pieces: Candidates, recognizer: Recognizer, x_height: float, fresh: np.ndarray | None) -> Candidates:
    """With `fresh`, only groups that hold one of those pieces are tried."""
    shapes, (width, height) = shapes_of(recognizer), (pieces.boxes[:, 2:] - pieces.boxes[:, :2]).T / x_height
    doubtful = (pieces.junk > _DOUBTFUL_JUNK) | (pieces.sureness < np.log(0.4))
    # Letters that touch are junk too, but they have nothing to gain from a neighbour.
    fragment = doubtful & (width < 1.7 * np.maximum(1, height / 1.5)) & ~(shapes.dot | shapes.dash)[pieces.classes]
    fragment &= fresh is None
    # On a faint page cracks are wide and common, and half a letter easily passes for a whole one.
    faintness = float(
        np.clip(((fragment & (pieces.junk > 0.5) & (width < 0.9)).sum() / (len(pieces) + 20) - 0.05) / 0.15, 0, 1)
    )
    stop = shapes.stop[pieces.classes] & (np.minimum(width, height) > 0.16) & (height < 0.7)
    fragment |= (width < 0.9) & ~stop & (faintness > 0.3)
    groups = propose_groups(pieces.boxes, x_height, fragment, shapes.paired[pieces.classes], 0.2 + 0.2 * faintness)
    if fresh is not None:
        is_fresh = fresh.tolist()
        groups = [group for group in groups if any(is_fresh[piece] for piece in group)]
    del groups[_SPARE_PROPOSALS + 8 * len(pieces) :]
    if not groups:
        return pieces
    joined = Candidates.judged([join([pieces.blobs[piece] for piece in group]) for group in groups], recognizer)
    alone = (_scores(pieces, recognizer, x_height) - _FAINT_COST * faintness * ~stop).tolist()
    gains = (
        _scores(joined, recognizer, x_height)
        - _FAINT_COST * faintness
        - [sum(alone[piece] for piece in group) for group in groups]
    )
    for index in np.flatnonzero(gains > 0).tolist():
        gains[index] -= joining_cost(pieces, groups[index], joined, index, shapes, x_height, faintness)
    chosen = _best_groups(groups, gains.tolist(), pieces.boxes)
    return pieces.replacing([piece for index in chosen for piece in groups[index]], joined, chosen)


def _best_groups(groups: list[tuple[int, ...]], gains: list[float], boxes: np.ndarray) -> list[int]:
    """The disjoint groups that gain most over leaving their pieces alone."""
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


def _cut(glyphs: Candidates, recognizer: Recognizer, x_height: float) -> tuple[Candidates, np.ndarray]:
    """The glyphs after cutting, and which of them are new."""
    shapes, whole = shapes_of(recognizer), _scores(glyphs, recognizer, x_height)
    cheapest = 2 * _GLYPH_COST + _CUT_COST
    suspects = np.flatnonzero((whole < -cheapest) & ~shapes.simple[glyphs.classes])
    blobs: list[Blob] = []
    ways = []
    for suspect in suspects[np.argsort(whole[suspects], kind="stable")].tolist():
        if len(blobs) > _SPARE_PROPOSALS + 4 * len(glyphs):
            break
        for way in propose_cuts(glyphs.blobs[suspect], x_height):
            ways.append((suspect, len(blobs), [range(low, high) for low, high, _ in way]))
            blobs += [blob for *_, blob in way]
    slices = Candidates.judged(blobs, recognizer)
    # A scrap that passes for a dot or a stroke is weak evidence for a cut.
    scores = (_scores(slices, recognizer, x_height) - _CUT_COST - 1.0 * shapes.simple[slices.classes]).tolist()
    best: dict[int, list[int]] = {}
    for suspect, start, spans in ways:
        cover = [start + index for index in best_cover(spans, scores[start : start + len(spans)])]
        total = sum(scores[index] for index in cover) + _CUT_COST
        if len(cover) > 1 and total > whole[suspect]:
            whole[suspect], best[suspect] = total, cover
    result = glyphs.replacing(list(best), slices, [index for cover in best.values() for index in cover])
    return result, np.arange(len(result)) >= len(glyphs) - len(best)

"""What the duels are told besides a glyph's pixels. Each function has a row for each entry of the shortlist."""

from itertools import chain

import numpy as np

from inftysvm.classify.company import EDGE, LEVELS, SORTS
from inftysvm.decide.shortlist import Shortlist
from inftysvm.ranks import median_of
from inftysvm.rows.layout import Layout
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import Shapes

_SIZES = np.array([1, 0.72, 0.55])
_USUAL_DOUBT, _FEW = 0.1, 5
_WIDE = 1.5
"""A gap, in x-heights."""


def hardness_of(glyphs: Candidates) -> float:
    """How unsure the network is on this page. In clean print the context should count for less."""
    doubt = (-glyphs.sureness.clip(-1).sum() + _USUAL_DOUBT * _FEW) / (len(glyphs) + _FEW)
    return float(np.clip(np.log(doubt / _USUAL_DOUBT) / 3, -0.7, 0.5))


def of_the_glyph(glyphs: Candidates, shortlist: Shortlist, layout: Layout, shapes: Shapes) -> np.ndarray:
    """The network's log-odds, size and place on the line, and how common the class is."""
    rows, classes, fits = shortlist.glyphs, shortlist.classes, shortlist.fits
    shape = glyphs.evidence_at(rows, classes) - glyphs.sureness[rows]
    prior, junk, stacked = shapes.company.priors[classes] + 6, glyphs.junk[rows], layout.owners[rows] >= 0
    # A short row may have taken its size from this very glyph, but the page has not.
    size = (
        (glyphs.boxes[rows, 3] - glyphs.boxes[rows, 1])
        / (shapes.top - shapes.bottom)[classes]
        / median_of(layout.sizes)
    )
    odd_size = np.abs(np.log(size[:, None] / _SIZES)).min(axis=1).clip(0, 0.4) * shapes.anchor[classes]
    return np.column_stack(
        [
            10 * odd_size,
            (size < 0.85) * shapes.anchor[classes] * (shortlist.levels == 0),
            *(shape.clip(least) for least in (-25, -10, -4)),
            shape.clip(-15) * junk,
            *(fits * weight for weight in (1, stacked, shapes.anchor[classes])),
            fits.clip(-4),
            *(prior * weight for weight in (1, junk, prior < -2)),
            shortlist.levels > 0,
            np.eye(len(SORTS))[shapes.company.sorts[classes]],
        ]
    )


def of_the_neighbours(
    shortlist: Shortlist, chances: np.ndarray, layout: Layout, spaced: np.ndarray, shapes: Shapes
) -> np.ndarray:
    """How well each class follows the glyph before it and leads to the next, as those are read so far."""
    company, rows, classes, best = shapes.company, shortlist.glyphs, shortlist.classes, shortlist.best(chances)
    before, after = np.full((2, len(best)), -1)
    for line in layout.lines:
        before[line[1:]], after[line[:-1]] = line[:-1], line[1:]
    states = company.sorts[classes] * len(LEVELS) + shortlist.levels
    columns = []
    for others, forward in ((before[rows], False), (after[rows], True)):
        entries, inside = best[others], others >= 0
        their_states, theirs = np.where(inside, states[entries], EDGE), classes[entries]
        apart = ~inside | spaced[others if forward else rows]
        step = company.steps[(states, apart * 1, their_states) if forward else (their_states, apart * 1, states)]
        pair = company.pairs[(classes, theirs) if forward else (theirs, classes)] * inside
        trust = np.where(inside, np.exp(chances[entries]), 1)
        columns += [step * trust, step * trust * ~apart, pair * trust, (states == their_states) * ~apart * trust]
    return np.column_stack(columns)


def of_the_word(shortlist: Shortlist, spelt: np.ndarray, shapes: Shapes) -> np.ndarray:
    """`spelt` is each glyph's class in its word's best spelling, or -1."""
    classes, in_word = shortlist.classes, spelt[shortlist.glyphs] >= 0
    upright = shapes.latin[classes] & ~shapes.italic[classes]
    lone = (upright, upright & shapes.having("digitlike")[classes], upright & shapes.capital[classes])
    return np.column_stack([classes == spelt[shortlist.glyphs], in_word & upright, *(own & ~in_word for own in lone)])


def of_the_setting(glyphs: Candidates, shortlist: Shortlist, layout: Layout, shapes: Shapes) -> np.ndarray:
    """What tells ∪ from U and ∘ from 0: the space on both its sides, and no serifs where the page has them."""
    rows, classes = shortlist.glyphs, shortlist.classes
    order = np.fromiter(chain.from_iterable(layout.lines), int)
    order = order[layout.hosts[order] < 0]
    gaps = (glyphs.boxes[order[1:], 0] - glyphs.boxes[order[:-1], 2]) / layout.sizes[order[1:]]
    gaps = np.pad(np.where(gaps < -2, _WIDE, gaps.clip(0, _WIDE)), 1, constant_values=_WIDE)  # Or a new line.
    before, after = np.zeros((2, len(glyphs)))
    before[order], after[order] = gaps[:-1], gaps[1:]
    room, is_even = np.minimum(before, after).clip(max=0.7)[rows], np.abs(before - after)[rows] < 0.2
    upright, sans = shapes.latin & ~shapes.italic, glyphs.trait("sans").clip(-8, 8)
    letters = sans[upright[glyphs.classes]]
    plainness = (sans - (median_of(letters) if len(letters) > 5 else -4)).clip(0, 10)[rows] / 5
    is_sign = np.isin(shapes.company.sorts, [SORTS.index("binary"), SORTS.index("relation")])
    kinds = np.column_stack([is_sign, upright, shapes.digit, shapes.italic])[classes]
    return np.column_stack([room[:, None] * kinds, plainness[:, None] * kinds, (room > 0.3) & is_even & kinds[:, 0]])


def places_of(glyphs: Candidates, layout: Layout) -> np.ndarray:
    """For each glyph, what a pair's own SVM sees beside its pixels."""
    tops, bottoms = layout.tops.clip(-1.5, 3), layout.bottoms.clip(-2, 2.5)
    width, height = ((glyphs.boxes[:, 2:] - glyphs.boxes[:, :2]) / layout.sizes[:, None]).clip(0.1, 5).T
    level = np.abs(bottoms) < 0.15
    columns = [tops, bottoms, np.log(width), np.log(height), level, level * (tops - 1.2), np.minimum(bottoms, 0)]
    return np.column_stack([*columns, layout.hosts >= 0, layout.owners >= 0, glyphs.junk]).astype(np.float32)

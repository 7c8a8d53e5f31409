"""Finds the stretches of a line that are in monospace, by their even steps as much as by their shapes.

The judge `finish` sees letters alone, and misses many in a new typeface. A program would then pass for formulas.
"""

from itertools import chain, groupby
from typing import NamedTuple

import numpy as np

from inftysvm.judges import judge, likeliest_path
from inftysvm.rows.layout import Layout
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import Shapes

_PITCHES = np.geomspace(0.85, 1.7, 16, dtype=np.float32)
"""In x-heights of the line."""
_NEAR, _FAR = 2, 10
"""In glyphs, to each side."""
_WINDOWS = ((-4, 0), (0, 4), (-_FAR, _FAR))
_NARROW, _WIDE = "il1Ijftr.,:;!|()[]’", "mwMW%@"
_UNLIKELY = -2.5
"""In the network's log-odds. Three in four lines of a journal have no letter over it, and one in 100 of programs."""
_MANY = 10
"""Letters that look like monospace."""
_SWITCH = 6.0
"""In log-odds, against the start of a stretch: programs are rarer in print than in training."""
_SHORTEST = 3
"""In glyphs. Fewer may well be a variable."""


class Steps(NamedTuple):
    """The glyphs in reading order, with blanks between the lines so that no window holds two."""

    glyphs: np.ndarray
    """-1 for a blank."""
    fits: np.ndarray
    """For each of the pitches, from -1 to 1: how near the step to the glyph is to a whole number of them."""
    features: np.ndarray
    """For those that are no blanks."""

    def pitch_of(self, stretch: list[int]) -> float:
        """In x-heights."""
        return float(_PITCHES[self.fits[stretch[1:]].sum(axis=0).argmax()])


def suspect_lines(glyphs: Candidates, is_letter: np.ndarray, layout: Layout, stated: int) -> list[list[int]]:
    """Those with a letter that may be in monospace, or where many are, with any letter.

    They lack the first `stated` glyphs, whose styles a PDF tells.
    """
    letters = stated + np.flatnonzero(is_letter[stated:])
    odds = glyphs.trait("monospace")[letters]
    suspects = set((letters if np.count_nonzero(odds > 1) > _MANY else letters[odds > _UNLIKELY]).tolist())
    return [[glyph for glyph in line if glyph >= stated] for line in layout.lines if not suspects.isdisjoint(line)]


def steps_of(glyphs: Candidates, classes: np.ndarray, layout: Layout, shapes: Shapes, lines: list[list[int]]) -> Steps:
    blanks = [-1] * _FAR
    order = np.fromiter(chain(blanks, *(line + blanks for line in lines)), int)
    order = order[(order < 0) | (layout.hosts[order] < 0)]
    there, own, sizes = order >= 0, classes[order], layout.sizes[order]
    follows = there & np.roll(there, 1)
    left, top, right, bottom = glyphs.boxes[order].T
    middles = (left + right) / 2
    gaps, steps = np.array([left - np.roll(right, 1), middles - np.roll(middles, 1)]) / sizes * follows
    fits = np.cos(2 * np.pi * steps.astype(np.float32)[:, None] / _PITCHES) * (follows & (steps > 0.4))[:, None]
    lettered, widths = shapes.latin[own], (right - left) / sizes
    narrow, wide, is_tight = shapes.chars(_NARROW)[own], shapes.chars(_WIDE)[own], follows & (gaps < 0.85)
    columns = [
        there,
        lettered,
        shapes.italic[own],
        shapes.digit[own],
        shapes.capital[own],
        shapes.anchor[own] & ~lettered & ~shapes.digit[own],
        narrow,
        wide,
        layout.owners[order] >= 0,
        glyphs.junk[order],
        *(glyphs.trait(name)[order].clip(-9, 9) / 3 * lettered for name in ("monospace", "sans")),
        shapes.anchor[own] * np.abs(layout.bottoms[order] - shapes.bottom[own]).clip(max=1),
        ((bottom - top) / sizes - (shapes.top - shapes.bottom)[own]).clip(-1, 1),
        widths.clip(max=2),
        widths.clip(max=2) * narrow,
        widths.clip(max=2) * wide,
        gaps.clip(-0.3, 2),
        gaps * is_tight,
        steps.clip(0, 3),
        is_tight,
    ]
    looks, at = np.array(columns, np.float32).T * there[:, None], np.flatnonzero(there)
    features = [looks[at + step] for step in range(-_NEAR, _NEAR + 1)]
    sums = np.hstack([looks, fits]).cumsum(axis=0)
    for start, stop in _WINDOWS:
        within = sums[at + stop] - sums[at + start]
        count, fitting = within[:, :1] + 1, within[:, len(columns) :]
        best = fitting.argmax(axis=1)
        features.append(within[:, : len(columns)] / count)
        fitted = fitting.max(axis=1) / count[:, 0], _PITCHES[best], fits[at, best], fits[at + 1, best]
        features.append(np.column_stack(fitted))
    return Steps(order, fits, np.hstack(features))


def find_code(steps: Steps) -> list[list[int]]:
    """Each stretch, as places among the steps."""
    at = np.flatnonzero(steps.glyphs >= 0)
    scores = judge("code")(steps.features)
    scores[:, 1] -= _SWITCH
    lines, stretches = at - np.arange(len(at)), []
    for line in np.unique(lines[scores.argmax(axis=1) % 2 == 1]).tolist():
        own = slice(*lines.searchsorted([line, line + 1]))
        path = dict(zip(at[own].tolist(), likeliest_path(scores[own]), strict=True))
        stretches += [list(places) for is_code, places in groupby(path, path.__getitem__) if is_code]
    return [stretch for stretch in stretches if len(stretch) >= _SHORTEST]

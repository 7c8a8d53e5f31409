"""The script of a script may lie nearer to the next line than to its own. Only its base tells where it belongs."""

from collections.abc import Mapping

import numpy as np

from inftysvm.bars.scene import first_of, near
from inftysvm.imaging.runs import connected
from inftysvm.regions.boxes import extents, grown
from inftysvm.rows.baselines import Row
from inftysvm.segment.units import Units

_BAND = (-0.1, 1.3)
"""In x-heights over a row's baseline. A glyph that reaches into this band is surely that row's."""
_WIDEST_GAP, _LEAST_LEADING, _TALLEST_BASE, _AT_FOOT = 0.5, 0.2, 3.0, 0.4
"""In x-heights. A short subscript may lie a little under its base, but not as far as TeX keeps two lines apart."""


def tie_scripts(units: Units, main: list[Row], others: list[Row], x_height: float) -> None:
    """Moves each run of glyphs outside the bands of the `main` rows to the row that it adjoins best."""
    rows = main + others
    glyphs = np.array([glyph for row in rows for glyph in row.members], int)
    homes, boxes = np.arange(len(rows)).repeat([len(row.members) for row in rows]), units.boxes[glyphs] / x_height
    is_loose = homes >= len(main)
    is_loose[~is_loose] = np.concatenate([_are_outside(units, row) for row in main])
    if not len(loose := np.flatnonzero(is_loose)):
        return
    place, other = near(boxes, grown(boxes[loose], _WIDEST_GAP, _LEAST_LEADING))
    one = loose[place]
    overlaps = np.minimum(boxes[one, 3], boxes[other, 3]) - np.maximum(boxes[one, 1], boxes[other, 1])
    is_tied = (overlaps > 0) | (np.abs(boxes[one, 0] - boxes[other, 2]) < _LEAST_LEADING)
    runs = connected(len(glyphs), one[is_tied & is_loose[other]], other[is_tied & is_loose[other]])
    # The foot of a tall sign may reach into the next line, so only what starts at that foot is its script.
    is_at_foot = (np.abs(boxes[one, 0] - boxes[other, 2]) < _AT_FOOT) & (overlaps > _AT_FOOT)
    is_at_foot &= boxes[one, 3] > boxes[other, 3] - _AT_FOOT
    is_base = is_tied & ~is_loose[other] & ((extents(boxes[other])[1] < _TALLEST_BASE) | is_at_foot)
    best = first_of(-overlaps[is_base], runs[one[is_base]], len(glyphs))[runs]
    for at in np.flatnonzero(best >= 0).tolist():
        if (home := homes[other[is_base][best[at]]]) != homes[at]:
            rows[homes[at]].members.remove(glyphs[at])
            rows[home].members.append(int(glyphs[at]))


def return_to_bases(bases: Mapping[int, int], rows: list[Row], limits: Mapping[int, list[Row]]) -> None:
    """Moves each script whose base a PDF tells to the row of that base, unless it is a limit in that row."""
    homes = {glyph: row for row in rows for glyph in row.members}
    hanging = [(limit, homes[sign]) for sign, own in limits.items() if sign in homes for limit in own]
    for row, line in [*zip(rows, rows, strict=True), *hanging]:
        for glyph in sorted(bases.keys() & row.members):
            if (home := homes.get(bases[glyph], line)) is not line:
                row.members.remove(glyph)
                home.members.append(glyph)


def _are_outside(units: Units, row: Row) -> np.ndarray:
    left, top, _, bottom = units.boxes[row.members].T
    baseline = row.baseline(left)
    return (top > baseline - _BAND[0] * row.size) | (bottom < baseline - _BAND[1] * row.size)

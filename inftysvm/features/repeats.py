"""Which pieces of a page were printed from the same type. Most of its prose is a few dozen shapes, again and again."""

from collections import defaultdict
from itertools import product

import numpy as np

from inftysvm.imaging.blobs import Components

_FINEST = 20
"""Cells to an x-height. On a coarser page, a cell is a pixel."""
_SMALLEST, _ROWS, _COLUMNS = 9, 56, 64
"""In cells. In anything narrower than the first, one cell may be all that tells two symbols apart."""
_MOST_SHAPES = 40
"""Of about one height and width. This bounds the time on a page of noise."""
_MOST_UNEVEN = 0.12
"""The difference in their ink, as a share of it. Bold type has more."""
_BESIDE = [across * _ROWS + down for across, down in product((-1, 0, 1), repeat=2)]
_ONE = np.uint64(1)
_OUTWARDS = np.argsort(np.abs(np.arange(_ROWS) - _ROWS // 2))


def first_repeats(components: Components, indices: np.ndarray, x_height: float) -> np.ndarray:
    """For each of these, the first from which it differs only along the edges of its strokes, or itself."""
    cell, boxes = max(1.0, x_height / _FINEST), components.boxes[indices]
    width, height = np.rint((boxes[:, 2:] - boxes[:, :2]) / cell).astype(int).T
    asked = np.flatnonzero((np.minimum(width, height) >= _SMALLEST) & (np.maximum(width, height) < 0.75 * _ROWS))
    inks, fits = _as_bits(components, indices[asked], cell)
    asked, inks = asked[fits], inks[fits]
    reaches = inks | inks << _ONE | inks >> _ONE
    reaches[:, 1:] |= inks[:, :-1]
    reaches[:, :-1] |= inks[:, 1:]
    sizes, areas = (width * _ROWS + height)[asked].tolist(), components.areas[indices[asked]].tolist()
    known: defaultdict[int, list[tuple[int, int, int, int]]] = defaultdict(list)
    firsts = list(range(len(indices)))
    for row, size, area, ink, reach in zip(asked.tolist(), sizes, areas, *map(_numbers, (inks, reaches)), strict=True):
        slack = _MOST_UNEVEN * area
        for first, its_area, its_ink, its_reach in known[size]:
            if -slack < area - its_area < slack and ink & its_reach == ink and its_ink & reach == its_ink:
                firsts[row] = first
                break
        else:
            for step in _BESIDE if len(known[size]) < _MOST_SHAPES else ():
                known[size + step].append((row, area, ink, reach))
    return np.array(firsts, int)


def _as_bits(components: Components, indices: np.ndarray, cell: float) -> tuple[np.ndarray, np.ndarray]:
    """Each as a number for each row of cells, with its centre of gravity in the middle; and whether all of it fits."""
    rows, starts, stops, own = components.runs_of(indices)
    lengths, areas = stops - starts, components.areas[indices]
    # A symmetric shape has its centre on a whole or a half pixel, so the rounding must turn elsewhere.
    x, y = (np.floor(np.bincount(own, lengths * at) / areas + 0.25) for at in ((starts + stops - 1) / 2, rows))
    down = (rows - y.take(own)) / cell
    sampled = np.flatnonzero(np.ceil(down) < down + 0.999 / cell)
    own, down = own.take(sampled), np.ceil(down.take(sampled)).astype(int) + _ROWS // 2
    left, right = (np.ceil((side.take(sampled) - x.take(own)) / cell) + _COLUMNS // 2 for side in (starts, stops))
    outside = (down < 0) | (down >= _ROWS) | (left < 0) | (right >= _COLUMNS)
    left, right = (_ONE << side.clip(0, _COLUMNS - 1).astype(np.uint64) for side in (left, right))
    bits = np.zeros(len(indices) * _ROWS, np.uint64)
    np.add.at(bits, own * _ROWS + down.clip(0, _ROWS - 1), right - left)
    return bits.reshape(-1, _ROWS), np.bincount(own[outside], minlength=len(indices)) == 0


def _numbers(bits: np.ndarray) -> list[int]:
    """One number is compared much sooner than an array. The outer rows come last, to be dropped where blank."""
    strings = bits.take(_OUTWARDS, axis=1).view(f"S{8 * _ROWS}").ravel().tolist()
    return [int.from_bytes(string, "little") for string in strings]

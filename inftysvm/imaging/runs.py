"""Ink as runs along the rows. A page has a hundredth as many runs as pixels, so components are found among those."""

from typing import NamedTuple

import numpy as np

from inftysvm.errors import LimitError
from inftysvm.imaging.threshold import ink_at

MOST_RUNS = 12_000_000
_BAND_BYTES = 1 << 16  # small enough to stay in the cache


class Runs(NamedTuple):
    """In reading order."""

    rows: np.ndarray
    starts: np.ndarray
    stops: np.ndarray


def runs_of(ink: np.ndarray, level: float | None = None) -> Runs:
    """With a `level` for `ink_at`, of a grey page. It is compared a band at a time, which is quicker."""
    height, width = ink.shape
    row_bytes = width // 8 + 1  # Blank ends part the rows.
    step, pitch, found, count = max(1, _BAND_BYTES // row_bytes), 8 * row_bytes, [np.zeros(0, np.int32)], 0
    for top in range(0, height, step):
        band = np.zeros((min(step, height - top), row_bytes), np.uint8)
        pixels = ink[top : top + step]
        band[:, : -(-width // 8)] = np.packbits(pixels if level is None else ink_at(pixels, level), axis=1)
        found.append(_changes(band.ravel()) + top * pitch)
        if (count := count + len(found[-1]) // 2) > MOST_RUNS:
            raise LimitError(f"the page has more than the limit of {MOST_RUNS:,} runs of ink along its rows")
    starts, stops = np.concatenate(found).reshape(-1, 2).T
    rows = starts // pitch
    return Runs(rows, starts - rows * pitch, stops - rows * pitch)


def _changes(packed: np.ndarray) -> np.ndarray:
    """The bits that differ from the one before. Most bytes have none, and need not be unpacked."""
    differing = packed ^ packed >> 1
    differing[1:] ^= packed[:-1] * 128
    busy = np.flatnonzero(differing != 0)
    bits = np.flatnonzero(np.unpackbits(differing.take(busy)).view(bool))
    return (8 * busy.take(bits >> 3) + (bits & 7)).astype(np.int32)


def first_runs(runs: Runs) -> np.ndarray:
    """For each run, the first one of its component. Corners that touch connect."""
    pitch = int(runs.stops.max(initial=0)) + 1
    starts, stops = runs.rows * pitch + runs.starts, runs.rows * pitch + runs.stops
    # Those that it touches in the row above are from `low` up to `high`.
    low = stops.searchsorted(starts - pitch).astype(np.int32)
    reach = stops - pitch
    high = low + (starts.take(low) <= reach)
    # Few touch more than one.
    meetings = np.flatnonzero(starts.take(high) <= reach)
    high[meetings] = starts.searchsorted(reach[meetings], "right")
    tops = _roots(np.where(low < high, low, np.arange(len(low), dtype=np.int32)))
    # Where strokes meet, each run above the meeting joins the next.
    _, upper = members_of(low[meetings], high[meetings] - 1)
    met, links = np.unique(np.concatenate([tops[upper], tops[upper + 1]]), return_inverse=True)
    tops_of_all = np.arange(len(tops), dtype=np.int32)
    tops_of_all[met] = met[connected(len(met), *links.reshape(2, -1))]
    return tops_of_all.take(tops)


def members_of(starts: np.ndarray, stops: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """All the numbers of these ranges, one range after another: which range each is of, and the number."""
    counts = np.maximum(stops - starts, 0)
    owners = np.arange(len(counts)).repeat(counts)
    return owners, (starts - counts.cumsum() + counts).take(owners) + np.arange(len(owners))


def connected(count: int, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """For each of `count` nodes, the lowest node that the links (first[i], second[i]) connect it to."""
    roots = np.arange(count)
    while (apart := first != second).any():
        first, second = first[apart], second[apart]
        np.minimum.at(roots, np.maximum(first, second), np.minimum(first, second))
        roots = _roots(roots)
        first, second = roots[first], roots[second]
    return roots


def _roots(parents: np.ndarray) -> np.ndarray:
    while ((grandparents := parents.take(parents)) != parents).any():
        parents = grandparents.take(grandparents)
    return parents


def painted(starts: np.ndarray, stops: np.ndarray, length: int) -> np.ndarray:
    """A row of that length with these runs of ink, which may come in any order but must not overlap."""
    edges = np.concatenate([[0], starts, stops, [length]], dtype=np.int32 if length < 1 << 31 else np.int64)
    edges.sort()
    is_ink = np.zeros(len(edges) - 1, bool)
    is_ink[1::2] = True
    return np.repeat(is_ink, np.diff(edges))

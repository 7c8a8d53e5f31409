"""The 192 contour angular features of Surinta, Schomaker and Wiering."""

from collections.abc import Sequence

import numpy as np

from inftysvm.features.tiles import SIDE, thinned_tiles

_GRID = 4
_BLOCK = SIDE // _GRID
# Blocks are traced flat and with a blank rim, so that a step is one addition and never leaves its block.
_ROW = _BLOCK + 2
# Freeman's codes: east, then anticlockwise.
_STEPS = (1, 1 - _ROW, -_ROW, -1 - _ROW, -1, _ROW - 1, _ROW, _ROW + 1)
_START = len(_STEPS)
"""Stands in for the code of a pixel that no step led to."""


def angular_features(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """Steps along the thinned ink: 8 directions in each of 4×4 blocks, then 8×8 pairs of a step and the next.

    The unit is 7 steps, the side of a block.
    """
    blocks = thinned_tiles(bitmaps).reshape(-1, _GRID, _BLOCK, _GRID, _BLOCK).swapaxes(2, 3)
    turns = _trace(blocks.reshape(-1, _BLOCK, _BLOCK)).reshape(-1, _GRID * _GRID, _START + 1, len(_STEPS))
    steps, pairs = turns.sum(axis=2), turns[:, :, :_START].sum(axis=1)
    return (np.hstack([steps.reshape(-1, 128), pairs.reshape(-1, 64)]) / _BLOCK).astype(np.float32)


def _trace(blocks: np.ndarray) -> np.ndarray:
    """`turns[block, a, b]`: how often step b follows step a in a breadth-first walk. All blocks walk together."""
    unseen = np.pad(blocks, ((0, 0), (1, 1), (1, 1))).reshape(-1, _ROW * _ROW)
    sizes, starts = unseen.sum(axis=1), _starting_points()
    queue, codes = np.zeros((2, len(blocks), _BLOCK * _BLOCK), np.int8)
    queued = np.zeros(len(blocks), int)
    turns = np.zeros((len(blocks), _START + 1, len(_STEPS)), np.uint8)

    def enqueue(rows: np.ndarray, pixels: np.ndarray, code: int) -> None:
        queue[rows, queued[rows]], codes[rows, queued[rows]] = pixels, code
        queued[rows] += 1
        unseen[rows, pixels] = False

    for head in range(sizes.max(initial=0)):
        busy = np.flatnonzero(sizes > head)
        # The paper starts once in a block. Starting again keeps a second stroke from being lost.
        idle = busy[queued[busy] == head]
        enqueue(idle, starts[unseen[idle][:, starts].argmax(axis=1)], _START)
        here = queue[busy, head]
        for code, step in enumerate(_STEPS):
            inked = unseen[busy, here + step]
            rows = busy[inked]
            turns[rows, codes[rows, head], code] += 1
            enqueue(rows, here[inked] + step, code)
    return turns


def _starting_points() -> np.ndarray:
    """A block's pixels in a clockwise spiral from its top left: the upper edge, the right, the bottom, the left."""
    rest = np.arange(_ROW * _ROW).reshape(_ROW, _ROW)[1:-1, 1:-1]
    edges = []
    while rest.size:
        edges.append(rest[0])
        rest = np.rot90(rest[1:])
    return np.concatenate(edges)

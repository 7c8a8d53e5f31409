"""Frees letters from a bar that they touch: an overline, an underline, a fraction line."""

import numpy as np

from inftysvm.imaging.blobs import Blob, find_components, part_of


def split_off_bar(blob: Blob, x_height: float) -> list[Blob]:
    """The bar and the pieces that touched it, or nothing if no thin bar spans the blob."""
    bitmap = blob.bitmap
    rows = np.flatnonzero(bitmap.mean(axis=1) > 0.5)
    if not len(rows) or rows[-1] - rows[0] > 0.3 * x_height or bitmap[rows].any(axis=0).mean() < 0.7:
        return []
    # A scanned bar wavers by a pixel or two.
    slack = max(1, round(0.04 * x_height))
    position = np.arange(len(bitmap))[:, None]
    in_bar = (position >= rows[0] - slack) & (position <= rows[-1] + slack)
    bar, rest = part_of(blob, in_bar), find_components(bitmap & ~in_bar)
    beside = np.abs(position[:, 0] - rows.mean()) < len(rows) / 2 + 2 * slack + 1
    # The serifs of a word in heavy print also make a bar, but one that every stem meets.
    if bar is None or (bitmap & ~in_bar)[beside].any(axis=0).mean() > 0.22:
        return []
    pieces = rest.blobs(np.flatnonzero(rest.areas > (0.2 * x_height) ** 2))
    return [bar, *(Blob(blob.left + left, blob.top + top, ink) for left, top, ink in pieces)] if pieces else []

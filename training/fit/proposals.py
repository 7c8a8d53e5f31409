"""The segmenter's right and wrong proposals on generated pages, from which the network learns."""

from collections.abc import Sequence

import numpy as np

from inftysvm.datasets import GlyphSet
from inftysvm.imaging.blobs import Blob, boxes_of, join
from inftysvm.imaging.prepare import prepare
from inftysvm.segment.boxing.cuts import propose_cuts
from inftysvm.segment.boxing.groupings import Kinds, propose_groups
from inftysvm.symbols import Symbol, find_symbol
from training.fit.ownership import JUNK, Ownership
from training.generator import is_crop, page, typeface_of

_PROSE_SHARE = 0.18
_CROP_COPIES, _OLD_COPIES = 4, 2
_FIRST_COPY = 20
"""Wear that the pages of the judges do not have."""


def proposals_in(typeface: str, seeds: Sequence[int]) -> GlyphSet:
    """One set for all the pages of a typeface, so that it stays in one fold."""
    found = [row for seed in seeds for copy in range(_copies(seed)) for row in _on(seed, copy + _FIRST_COPY)]
    glyphs = [(bitmap, symbol, bold) for bitmap, symbol, bold in found if symbol]
    bitmaps, symbols, bold = map(list, zip(*glyphs, strict=True))
    junk = [bitmap for bitmap, symbol, _ in found if not symbol]
    return GlyphSet(bitmaps, symbols, np.zeros(len(bitmaps), int), bold=bold, junk=junk, source=source_of(typeface))


def _copies(seed: int) -> int:
    """Small type and metal type have the most ways to go wrong."""
    return _CROP_COPIES if is_crop(seed) else _OLD_COPIES if typeface_of(seed).has("old") else 1


def source_of(typeface: str) -> str:
    return f"pages in {typeface}"


def _on(seed: int, copy: int) -> list[tuple[np.ndarray, Symbol | None, bool]]:
    labelled, rng = page(seed, copy=copy), np.random.default_rng([seed, copy])
    prepared = prepare(labelled.gray)
    size = prepared.x_height
    pieces = prepared.components.blobs(np.flatnonzero(prepared.components.areas > (0.1 * size) ** 2))
    if not 0 < len(pieces) < 4 * len(labelled.sorts) + 20:
        return []
    owned = Ownership(labelled, prepared, pieces)
    labels = [owned.label(piece) for piece in pieces]
    wrong, chance = np.array([sort < 0 for sort, _ in labels]), rng.random((3, len(pieces)))
    kinds = Kinds(wrong | (chance[0] < 0.04), chance[1] < 0.2, np.zeros(len(pieces), bool))
    groups = propose_groups(boxes_of(pieces), size, kinds, 0.2 + 0.2 * (wrong.mean() > 0.3))
    true_groups = {tuple(own) for own in owned.pieces.values() if len(own) > 1}
    joined = [join([pieces[index] for index in group]) for group in sorted({*_some(groups, 100, rng), *true_groups})]
    to_cut = _some(np.flatnonzero(chance[2] < np.where(wrong, 0.5, 0.02)).tolist(), 16, rng)
    cuttings = [cutting for index in to_cut for cutting in propose_cuts(pieces[index], size)]
    slices = _some([cutting.slice(span) for cutting in cuttings for span in cutting.spans], 150, rng)

    def kept(blobs: list[Blob], verdicts: list[tuple[int, Symbol | None]], most_junk: int) -> list:
        pairs = list(zip(blobs, verdicts, strict=True))
        # Most junk is dots and dashes, whose shape teaches nothing.
        junk = [
            (b.bitmap, None, False)
            for b, (sort, _) in pairs
            if sort == JUNK and len(b.bitmap) > 0.4 * size * (rng.random() > 0.2)
        ]
        return _some(junk, most_junk, rng) + [
            (blob.bitmap, _as_drawn(symbol, labelled.sans), labelled.sorts[sort].bold or "Heavy" in labelled.typeface)
            for blob, (sort, symbol) in pairs
            if symbol
            and (labelled.sorts[sort].formula >= 0 or not symbol.char.islower() or rng.random() < _PROSE_SHARE)
        ]

    others = (kept(blobs, [owned.label(blob) for blob in blobs], 60) for blobs in (joined, slices))
    return [*kept(pieces, labels, 80), *(row for rows in others for row in rows)]


def _as_drawn(symbol: Symbol, sans: bool) -> Symbol:
    """The network tells what a glyph looks like; what that means on its page is judged later."""
    upright = symbol.style == "roman" and symbol.char.isascii() and symbol.char.isalpha()
    return (sans and upright and find_symbol(symbol.char, "sans")) or symbol


def _some(items: list, count: int, rng: np.random.Generator) -> list:
    return [items[index] for index in rng.permutation(len(items))[:count]]

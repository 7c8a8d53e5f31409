"""Features in LIBSVM's text format, for experiments with other tools."""

from collections.abc import Iterator, Sequence

import numpy as np

from inftysvm.datasets import GlyphSet
from inftysvm.features import extract
from inftysvm.symbols import STYLES, Symbol, shape_of

_CHUNK = 1024


def libsvm_lines(glyphs: GlyphSet, names: Sequence[str]) -> Iterator[bytes]:
    """For each glyph its class's number, then `index:value` for each feature that is not zero, counted from 1."""
    for start in range(0, len(glyphs), _CHUNK):
        chunk = slice(start, start + _CHUNK)
        for symbol, row in zip(glyphs.symbols[chunk], extract(names, glyphs.bitmaps[chunk]), strict=True):
            used = np.flatnonzero(row)
            cells = map("{}:{:.6g}".format, (used + 1).tolist(), row[used].tolist())
            yield " ".join([str(_number(shape_of(symbol))), *cells]).encode() + b"\n"


def _number(shape: Symbol) -> int:
    """Made from the symbol alone, so that training and test files agree without a table beside them."""
    struck_through = len(shape.char) > 1
    return 100 * ord(shape.char[0]) + 10 * struck_through + STYLES.index(shape.style)

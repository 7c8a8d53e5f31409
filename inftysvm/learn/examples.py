"""Glyph sets as the arrays that fitting needs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from joblib import delayed

from inftysvm.classify.bases import TRAITS
from inftysvm.datasets import GlyphSet
from inftysvm.features import extract
from inftysvm.learn.progress import Workers
from inftysvm.symbols import Symbol, all_symbols, shape_of

JUNK = -1
_CHUNK = 10_000
# Infty gives each of the first letters the same code as its variant.
_VARIANTS = dict(zip("εθκρσ", "ϵϑϰϱς", strict=True))


@dataclass(frozen=True)
class Examples:
    shapes: tuple[Symbol, ...]
    """The classes."""
    bitmaps: list[np.ndarray]
    labels: np.ndarray
    """Indices into `shapes`, or JUNK."""
    variants: np.ndarray
    """Another class that is as right as the label; the label itself where there is none."""
    traits: np.ndarray
    """1, 0, or NaN for unknown."""
    groups: np.ndarray
    scanned: np.ndarray
    """False for glyphs drawn from fonts."""

    @classmethod
    def from_sets(cls, sets: Sequence[GlyphSet], shapes: Sequence[Symbol] = ()) -> "Examples":
        """The classes are `shapes`, then whatever else the sets hold."""
        found = dict.fromkeys(shape_of(symbol) for glyphs in sets for symbol in set(glyphs.symbols))
        rank = {symbol: place for place, symbol in enumerate(all_symbols())}
        shapes = tuple(dict.fromkeys([*shapes, *sorted(found, key=lambda shape: (rank.get(shape, len(rank)), shape))]))
        index = {shape: number for number, shape in enumerate(shapes)}
        by_char = {shape.char: number for shape, number in index.items()}
        columns, offset = [], 0
        for glyphs in sets:
            labels = [index[shape_of(symbol)] for symbol in glyphs.symbols] + [JUNK] * len(glyphs.junk)
            variants = list(labels)
            for row, symbol in enumerate(glyphs.symbols if glyphs.infty else ()):
                variants[row] = by_char.get(_VARIANTS.get(symbol.char, ""), labels[row])
            groups = np.pad(np.unique(glyphs.groups, return_inverse=True)[1], (0, len(glyphs.junk))) + offset
            offset = groups.max(initial=offset) + 1
            scanned = np.full(len(labels), glyphs.bold is None)
            columns.append((np.array(labels, int), np.array(variants, int), _traits(glyphs), groups, scanned))
        bitmaps = [bitmap for glyphs in sets for bitmap in (*glyphs.bitmaps, *glyphs.junk)]
        return cls(shapes, bitmaps, *(np.concatenate(column) for column in zip(*columns, strict=True)))

    def features(self, names: Sequence[str], workers: Workers) -> np.ndarray:
        """In half precision, which halves the memory and costs no accuracy."""
        jobs = [delayed(_half)(names, self.bitmaps[at : at + _CHUNK]) for at in range(0, len(self.bitmaps), _CHUNK)]
        return np.vstack(workers.run("Features", jobs))


def _half(names: Sequence[str], bitmaps: list[np.ndarray]) -> np.ndarray:
    return extract(names, bitmaps).astype(np.float16)


def _traits(glyphs: GlyphSet) -> np.ndarray:
    traits = np.full((len(glyphs) + len(glyphs.junk), len(TRAITS)), np.nan, np.float32)
    traits[:, 0] = np.arange(len(traits)) >= len(glyphs)
    for row, symbol, bold in zip(traits, glyphs.symbols, glyphs.bold or (), strict=False):
        if symbol.kind in ("letter", "digit"):
            row[1] = bold
        if symbol.style in ("roman", "sans", "monospace") and symbol.char.isascii() and symbol.char.isalpha():
            row[2:] = symbol.style == "sans", symbol.style == "monospace"
    return traits

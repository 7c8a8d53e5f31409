"""Shamsuddin, Sulaiman and Darus's self-organizing map of moments, with the glyphs drawn on it.

The glyphs come from free fonts, because InftyCDB-3 may not be passed on in part.
"""

import io
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from minisom import MiniSom
from PIL import Image, ImageDraw
from sklearn.preprocessing import QuantileTransformer

from inftysvm.features import extract, trim
from inftysvm.symbols import Symbol
from training.experiments.corpus import SEED
from training.typefaces import face

FONTS = ("latinmodern-math", "texgyretermes-math", "texgyrepagella-math", "texgyreschola-math")
COLUMNS, ROWS = 30, 20
_STEPS = 30_000
_EM = 120
_CELL, _GLYPH = 60, 19
"""In pixels."""
_CORNERS = ((-1, -1), (1, -1), (-1, 1), (1, 1))


class Specimen(NamedTuple):
    symbol: Symbol
    coverage: np.ndarray
    """From 0 to 255 for ink."""


def font_glyphs(symbols: Sequence[Symbol]) -> list[Specimen]:
    return [
        Specimen(symbol, font.draw(glyph, _EM).coverage)
        for font in map(face, FONTS)
        for symbol in symbols
        for glyph in font.glyphs(symbol)[:1]
    ]


def fit_map(specimens: Sequence[Specimen]) -> tuple[MiniSom, list[tuple[int, int]]]:
    """The map, and each specimen's unit."""
    moments = extract(["moments"], [trim(specimen.coverage > 127) for specimen in specimens])
    # By rank, or the huge moments of a few bars would leave all the letters in one corner.
    ranks = QuantileTransformer(n_quantiles=len(moments), subsample=None).fit_transform(moments) - 0.5
    som = MiniSom(
        COLUMNS,
        ROWS,
        ranks.shape[1],
        sigma=ROWS / 2,
        decay_function="linear_decay_to_zero",
        topology="hexagonal",
        random_seed=SEED,
        sigma_decay_function="linear_decay_to_one",
    )
    som.train(ranks, _STEPS, random_order=True)
    return som, [som.winner(row) for row in ranks]


def draw_map(specimens: Sequence[Specimen]) -> bytes:
    """A PNG. A unit shows up to four of its symbols, and is the darker the further it is from its neighbours."""
    som, units = fit_map(specimens)
    crowds: dict[tuple[int, int], dict[Symbol, np.ndarray]] = defaultdict(dict)
    for unit, (symbol, coverage) in zip(units, specimens, strict=True):
        crowds[unit].setdefault(symbol, coverage)
    centres = (np.dstack(som.get_euclidean_coordinates()) + np.array([1.2, 0.8])) * _CELL
    picture = Image.new("L", tuple((centres.max(axis=(0, 1)) + 0.8 * _CELL).astype(int).tolist()), 255)
    distances = som.distance_map("mean")
    for unit in np.ndindex(COLUMNS, ROWS):
        shade = round(290 - 110 * distances[unit])
        ImageDraw.Draw(picture).regular_polygon((*centres[unit], _CELL / 3**0.5), 6, 30, min(shade, 250), outline=255)
    for unit, crowd in crowds.items():
        for corner, coverage in zip(_CORNERS if len(crowd) > 1 else [(0, 0)], crowd.values(), strict=False):
            _stamp(picture, coverage, centres[unit] + np.array(corner) * (_GLYPH / 2 + 1))
    png = io.BytesIO()
    # Sixteen greys make a small file.
    picture.point(lambda grey: grey // 16 * 17).save(png, "PNG", optimize=True)
    return png.getvalue()


def _stamp(picture: Image.Image, coverage: np.ndarray, centre: np.ndarray) -> None:
    mask = Image.fromarray(coverage)
    mask.thumbnail((_GLYPH, _GLYPH))
    picture.paste(0, (round(centre[0] - mask.width / 2), round(centre[1] - mask.height / 2)), mask)

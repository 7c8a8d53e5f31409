"""Rebuilds the shipped model: `python -m training.build_model`. See docs/model-card.md."""

import os
from dataclasses import replace
from pathlib import Path

import click
import cv2
import numpy as np
from joblib import Memory, delayed

from inftysvm.classify import Model
from inftysvm.classify.bases import Network
from inftysvm.classify.loading import SHIPPED_MODEL
from inftysvm.classify.recognizer import Recognizer
from inftysvm.classify.trigrams import fit_trigrams
from inftysvm.datasets import GlyphSet, read_glyph_set
from inftysvm.learn.degrade import worn_glyph
from inftysvm.learn.font_glyphs import draw_glyphs
from inftysvm.learn.progress import Workers
from inftysvm.learn.recipes import default_recipe, with_engine
from inftysvm.symbols import Symbol
from training.pages import proposals_on, tesseract_on
from training.random_text import WORD_LISTS, running_words, word_list
from training.typefaces import face, training_faces

PAGES, ENGINE_PAGES = 280, 70
RESCANNED_SHARE = 0.25
_INFTY_X_HEIGHT = 26


def font_glyphs(name: str, seed: int) -> GlyphSet:
    font = face(name)
    single_alphabet = font.path.suffix == ".pfb"
    return draw_glyphs(font, 12 if single_alphabet else 5 if font.is_math else 3.5, seed)


def rescanned(glyphs: GlyphSet) -> GlyphSet:
    """Real type, worn further and scanned coarsely."""
    rng = np.random.default_rng(0)
    worn = {}
    for row in np.flatnonzero(rng.random(len(glyphs)) < RESCANNED_SHARE).tolist():
        coverage = cv2.resize(np.pad(glyphs.bitmaps[row], 1).view(np.uint8) * 255, None, fx=1.5, fy=1.5)
        if (bitmap := worn_glyph(coverage, 1.5 * _INFTY_X_HEIGHT, rng)) is not None:
            worn[row] = bitmap
    rows = list(worn)
    return replace(
        glyphs, bitmaps=list(worn.values()), symbols=[glyphs.symbols[row] for row in rows], groups=glyphs.groups[rows]
    )


def infty_glyphs(folder: Path) -> GlyphSet:
    """One set, so that a glyph and its worn copy stay in one fold."""
    real = read_glyph_set(folder)
    worn = rescanned(real)
    groups = np.concatenate([real.groups, worn.groups])
    return replace(real, bitmaps=real.bitmaps + worn.bitmaps, symbols=real.symbols + worn.symbols, groups=groups)


def rarity(shape: Symbol) -> float:
    """Fonts show every symbol about equally often. This is how much rarer, in log-odds, some are in print."""
    if shape.style == "calligraphic" and shape.char.islower():
        return 9.0 if shape.char == "l" else 5.0  # a script l is ℓ
    if shape.char in "ıȷυ":
        return 4.0
    if shape.char in "COSVWXZ" and shape.style in ("roman", "italic"):
        return 1.5  # capitals that have the shape of their small letters
    accented = shape.kind == "letter" and "À" <= shape.char <= "ÿ"
    return 1.0 if accented or shape.style == "fraktur" or shape.char in "≦≧⋆ν" or not shape.codes else 0.0


def with_priors(recognizer: Recognizer) -> Recognizer:
    assert isinstance(recognizer.base, Network)
    last = recognizer.base.biases[-1].copy()
    last[: len(recognizer.shapes)] -= [rarity(shape) for shape in recognizer.shapes]
    return replace(recognizer, base=Network(recognizer.base.weights, (*recognizer.base.biases[:-1], last)))


def trigrams() -> np.ndarray:
    """Running English for the common words, and word lists for the others and for French and German."""
    lists = [
        word
        for name in WORD_LISTS
        for word in word_list(name)[:: 1 + len(word_list(name)) // (80_000 if "english" in name else 15_000)]
    ]
    return fit_trigrams(running_words() * 10 + lists)


@click.command(help=__doc__)
@click.option("-o", "--output", type=click.Path(path_type=Path), default=SHIPPED_MODEL)
@click.option("--fonts-only", is_flag=True, help="Leave InftyCDB-3 out, and with it its conditions of use.")
@click.option("--cache", type=click.Path(path_type=Path), help="Keep the drawn glyphs here, for the next run.")
def main(output: Path, fonts_only: bool, cache: Path | None) -> None:
    if not fonts_only and "INFTYSVM_DATA" not in os.environ:
        raise click.UsageError("set INFTYSVM_DATA to the folder that holds InftyCDB-3, or pass --fonts-only")
    workers, cached = Workers(jobs=-1, quiet=False), Memory(cache, verbose=0).cache
    real = (
        []
        if fonts_only
        else [delayed(cached(infty_glyphs))(Path(os.environ["INFTYSVM_DATA"], "InftyCDB-3/InftyCDB-3-A"))]
    )
    fonts = [delayed(cached(font_glyphs))(name, seed) for seed, name in enumerate(training_faces())]
    pages = [delayed(cached(proposals_on))(seed) for seed in range(PAGES)]
    sets = workers.run("Glyphs", real + fonts + pages)
    read = workers.run("Tesseract", [delayed(cached(tesseract_on))(PAGES + seed) for seed in range(ENGINE_PAGES)])
    recognizer = with_priors(default_recipe(sets, 0, workers))
    recognizer = with_engine(recognizer, read + sets[len(real) : len(real) + len(fonts)], 0, workers)
    Model(replace(recognizer, trigrams=trigrams())).save(output)


if __name__ == "__main__":
    main()

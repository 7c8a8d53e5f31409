"""Training from the paths that a user names."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from joblib import delayed

from inftysvm.classify import Model, load_model
from inftysvm.datasets import GlyphSet, read_glyph_set
from inftysvm.errors import InputError
from inftysvm.learn.font_glyphs import draw_glyphs
from inftysvm.learn.fonts import FONT_SUFFIXES, Face
from inftysvm.learn.progress import Workers
from inftysvm.learn.recipes import default_recipe, paper_recipe, with_engine

_COPIES = 24


def train(paths: Sequence[Path], recipe: str, seed: int, workers: Workers) -> Model:
    sets = _read(paths, seed, workers)
    parts = (paper_recipe if recipe == "paper" else default_recipe)(sets, seed, workers)
    if any(glyphs.answers for glyphs in sets):
        parts = with_engine(parts, sets, seed, workers)
    # Spelling has nothing to do with the glyphs, so every model gets the shipped one's.
    return Model(replace(parts, trigrams=load_model()._parts.trigrams))


def train_clusters(model: Model, paths: Sequence[Path], seed: int, workers: Workers) -> Model:
    """`model`, with the clusters of the engine whose answers the data sets hold."""
    return Model(with_engine(model._parts, _read(paths, seed, workers), seed, workers))


def _read(paths: Sequence[Path], seed: int, workers: Workers) -> list[GlyphSet]:
    sources = [source for path in paths for source in _fonts_in(path) or [path]]
    return workers.run("Glyphs", [delayed(_read_one)(source, seed + place) for place, source in enumerate(sources)])


def _fonts_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.suffix.lower() in FONT_SUFFIXES)


def _read_one(path: Path, seed: int) -> GlyphSet:
    if path.suffix.lower() not in FONT_SUFFIXES:
        return read_glyph_set(path)
    glyphs = draw_glyphs(Face(path), _COPIES, seed)
    if not len(glyphs):
        raise InputError(f"{path}: the font has none of our symbols")
    return glyphs

"""Training from the paths that a user names."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from joblib import delayed

from inftysvm.classify import Model, load_model
from inftysvm.datasets import GlyphSet, read_glyph_set
from inftysvm.errors import InputError
from inftysvm.files import write_atomically
from inftysvm.learn.font_glyphs import draw_glyphs
from inftysvm.learn.fonts import FONT_SUFFIXES, Face
from inftysvm.learn.libsvm import libsvm_lines
from inftysvm.learn.progress import Workers
from inftysvm.learn.recipes import default_recipe, paper_recipe, with_engine

_COPIES = 24


def train(
    paths: Sequence[Path],
    recipe: str,
    seed: int,
    workers: Workers,
    features: tuple[str, ...] = (),
    kernel: str | None = None,
) -> Model:
    """`features` and `kernel` are those of the pair SVMs, in place of the recipe's own."""
    sets = _read(paths, seed, workers)
    chosen: dict[str, Any] = {"svm_features": features, "kernel": kernel}
    fit = paper_recipe if recipe == "paper" else default_recipe
    recognizer = fit(sets, seed, workers, **{name: choice for name, choice in chosen.items() if choice})
    if any(glyphs.answers for glyphs in sets):
        recognizer = with_engine(recognizer, sets, seed, workers)
    # Spelling has nothing to do with the glyphs, so every model gets the shipped one's.
    return Model(replace(recognizer, trigrams=load_model()._recognizer.trigrams))


def train_clusters(model: Model, paths: Sequence[Path], seed: int, workers: Workers) -> Model:
    """`model`, with the clusters of the engine whose answers the data sets hold."""
    return Model(with_engine(model._recognizer, _read(paths, seed, workers), seed, workers))


def export(paths: Sequence[Path], features: Sequence[str], seed: int, workers: Workers, output: Path) -> None:
    """Write the glyphs' features in LIBSVM's format."""
    sets = _read(paths, seed, workers)
    lines = (line for glyphs in sets for line in libsvm_lines(glyphs, features))
    write_atomically(output, workers.track("Features", lines, sum(map(len, sets))))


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

"""Builds the glyph model, and the judges that hang on its network. See docs/model-card.md."""

import os
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import click
import cv2
import numpy as np
from joblib import Memory, delayed

from inftysvm.classify import Model, load_model
from inftysvm.classify.bases import Network
from inftysvm.classify.loading import SHIPPED_MODEL
from inftysvm.classify.recognizer import Recognizer
from inftysvm.classify.trigrams import fit_trigrams
from inftysvm.datasets import GlyphSet, read_glyph_set
from inftysvm.learn.degrade import worn_glyph
from inftysvm.learn.examples import Examples
from inftysvm.learn.font_glyphs import draw_glyphs
from inftysvm.learn.network import fit_network
from inftysvm.learn.progress import Workers
from inftysvm.learn.recipes import Networks, about_data, fit_networks, with_cascade, with_engine
from inftysvm.symbols import Symbol, shape_of
from training.fit.boxing import fit_boxing, proposals_on
from training.fit.duels import fit_duels
from training.fit.proposals import proposals_in, source_of
from training.fit.styles.open_faces import with_open_capitals
from training.fit.styles.pages import alphabet_page
from training.fit.styles.strokes import fit_strokes
from training.fit.surveys import LabelledSurvey, answers_in, labelled_survey
from training.generator import ARTICLES, CROPS, TRAINING, page, typeface_of
from training.generator.seeds import fill_cache
from training.random_text import WORD_LISTS, running_words, word_list
from training.trial import sized
from training.typefaces import MODERN, face, training_faces

EPOCHS, FURTHER_EPOCHS, INFTY_EPOCHS = sized(14, 1), sized(5, 1), 5
FACES = sized(training_faces(), list(MODERN))
PROPOSED = (*TRAINING, *CROPS, *ARTICLES[:120])
SURVEYED = (*TRAINING[:280], *CROPS, *ARTICLES[:60])
READ = (*TRAINING[:120], *ARTICLES[:30])
"""The seeds that teach the network, those that teach joins, cuts and duels, and those that Tesseract reads."""
ALPHABETS = range(sized(1800, 45))
VECTORS = range(1800, sized(7500, 1801), 15)
"""More seeds of whole pages in many alphabets, which teach only the styles."""
RESCANNED_SHARE = 0.25
_INFTY_X_HEIGHT = 26


def font_glyphs(name: str, seed: int) -> GlyphSet:
    font = face(name)
    single_alphabet = font.path.suffix == ".pfb"
    glyphs = draw_glyphs(font, sized(16 if single_alphabet else 5 if font.is_math else 9, 1), seed)
    return with_open_capitals(glyphs, font, seed)


def rescanned(glyphs: GlyphSet) -> GlyphSet:
    """Real type, worn further and scanned coarsely."""
    rng = np.random.default_rng(0)
    worn = {}
    for row in np.flatnonzero(rng.random(len(glyphs)) < RESCANNED_SHARE).tolist():
        coverage = cv2.resize(np.pad(glyphs.bitmaps[row], 1).view(np.uint8) * 255, None, fx=1.5, fy=1.5)
        if (bitmap := worn_glyph(coverage, 1.5 * _INFTY_X_HEIGHT, rng)) is not None:
            worn[row] = bitmap
    return replace(_only(glyphs, list(worn)), bitmaps=list(worn.values()))


def _only(glyphs: GlyphSet, rows: list[int]) -> GlyphSet:
    bitmaps, symbols = [glyphs.bitmaps[row] for row in rows], [glyphs.symbols[row] for row in rows]
    return replace(glyphs, bitmaps=bitmaps, symbols=symbols, groups=glyphs.groups[rows])


def infty_glyphs(folder: Path) -> GlyphSet:
    """Those of the shipped model's classes. One set, so that a glyph and its worn copy stay in one fold."""
    real, known = read_glyph_set(folder), load_model()._recognizer.classes
    real = _only(real, [row for row, symbol in enumerate(real.symbols) if shape_of(symbol).name in known])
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
        return 3.0  # capitals that have the shape of their small letters, most of which training leaves out
    accented = shape.kind == "letter" and "À" <= shape.char <= "ÿ"
    return 1.0 if accented or shape.style == "fraktur" or shape.char in "≦≧⋆ν" or not shape.codes else 0.0


def with_priors(recognizer: Recognizer, sign: int = 1) -> Recognizer:
    """A `sign` of -1 takes them away again."""
    assert isinstance(recognizer.base, Network)
    last = recognizer.base.biases[-1].copy()
    last[: len(recognizer.shapes)] -= [sign * rarity(shape) for shape in recognizer.shapes]
    return replace(recognizer, base=Network(recognizer.base.weights, (*recognizer.base.biases[:-1], last)))


def trigrams() -> np.ndarray:
    """Running English for the common words, and word lists for the others and for French and German."""
    lists = [
        word
        for name in WORD_LISTS
        for word in word_list(name)[:: 1 + len(word_list(name)) // (80_000 if "english" in name else 15_000)]
    ]
    return fit_trigrams(running_words() * 10 + lists)


def seeds_by_typeface() -> list[tuple[str, list[int]]]:
    seeds = sorted((typeface_of(seed).name, seed) for seed in PROPOSED)
    return [(name, [seed for _, seed in own]) for name, own in groupby(seeds, lambda pair: pair[0])]


def strangers_to(recognizer: Recognizer, networks: Networks, sets: Sequence[GlyphSet]) -> dict[str, Recognizer]:
    """For the source of each set, the model with a network that has not seen it."""
    by_fold = [with_priors(replace(recognizer, base=network)) for network in networks.by_fold]
    starts = np.cumsum([0, *(len(own) + len(own.junk) for own in sets)])
    return {own.source: by_fold[networks.folds[start]] for own, start in zip(sets, starts, strict=False)}


def with_page_parts(
    recognizer: Recognizer, strangers: dict[str, Recognizer], fonts: list[GlyphSet], workers: Workers
) -> Recognizer:
    """Fits what reads a page, in the order in which it is read. The judges among it are saved in the package."""

    def stranger(seed: int) -> Recognizer:
        return strangers[source_of(typeface_of(seed).name)]

    def in_alphabets(seeds: range) -> list[LabelledSurvey]:
        return [
            survey
            for seed in workers.track("Alphabets", seeds, len(seeds))
            if (survey := labelled_survey(alphabet_page(seed), stranger(seed % len(TRAINING)), "builtin"))
        ]

    fit_boxing([proposals_on(seed, stranger(seed)) for seed in workers.track("Boxing", SURVEYED, len(SURVEYED))])
    surveys = [
        survey
        for seed in workers.track("Surveys", SURVEYED, len(SURVEYED))
        if (survey := labelled_survey(page(seed), stranger(seed), "tesseract" if seed in READ else "builtin"))
    ]
    surveys += in_alphabets(ALPHABETS)
    answers = [answers_in(survey.gathered(recognizer)) for survey in surveys if survey.items]
    recognizer = with_engine(recognizer, [own for own in answers if len(own)] + fonts, 0, workers)
    pages = [survey.gathered(recognizer) for survey in surveys]
    recognizer = replace(recognizer, page_cascade=fit_duels(pages, recognizer))
    fit_strokes(pages + [survey.gathered(recognizer) for survey in in_alphabets(VECTORS)], recognizer)
    return recognizer


def shipped_recipe(sets: list[GlyphSet], fonts: list[GlyphSet], workers: Workers) -> Recognizer:
    examples = Examples.from_sets(sets)
    features = examples.features(["gradient"], workers)
    networks = fit_networks(features, examples, 0, workers, EPOCHS)
    recognizer = with_cascade(networks, features, examples, about_data("default", sets), 0, workers)
    recognizer = replace(recognizer, trigrams=trigrams())
    return with_page_parts(with_priors(recognizer), strangers_to(recognizer, networks, sets), fonts, workers)


def _going_on(sets: list[GlyphSet], workers: Workers) -> tuple[Recognizer, Network, Examples, np.ndarray]:
    """The shipped model and its network without their priors, and the glyphs in its classes with their features."""
    shipped = with_priors(load_model()._recognizer, -1)
    assert isinstance(shipped.base, Network)
    examples = Examples.from_sets(sets, shipped.shapes)
    if len(examples.shapes) > len(shipped.shapes):
        raise click.UsageError("the shipped network lacks some of these classes, so it can't go on")
    return shipped, shipped.base, examples, examples.features(["gradient"], workers)


def further_recipe(sets: list[GlyphSet], workers: Workers) -> Recognizer:
    """The shipped network goes on learning. Its SVMs and the judges stay as they are."""
    shipped, start, examples, features = _going_on(sets, workers)
    network = fit_network(features, examples, np.arange(len(features)), FURTHER_EPOCHS, 0, workers, start)
    return with_priors(replace(shipped, base=network, about=about_data("default", sets)))


def _halfway(one: Network, other: Network) -> Network:
    layers = (zip(getattr(one, part), getattr(other, part), strict=True) for part in ("weights", "biases"))
    return Network(*(tuple((first + second) / 2 for first, second in pairs) for pairs in layers))


def infty_recipe(sets: list[GlyphSet], workers: Workers) -> Recognizer:
    """The shipped network goes on learning, and gets new SVMs for lone glyphs.

    It is then taken half the way back, which keeps most of what it knew of other typefaces.
    """
    shipped, start, examples, features = _going_on(sets, workers)
    networks = fit_networks(features, examples, 0, workers, INFTY_EPOCHS, start=start)
    networks = networks._replace(whole=_halfway(start, networks.whole))
    recognizer = with_priors(with_cascade(networks, features, examples, about_data("default", sets), 0, workers))
    return replace(recognizer, trigrams=shipped.trigrams, engine=shipped.engine, page_cascade=shipped.page_cascade)


@click.command(help=__doc__)
@click.option("-o", "--output", type=click.Path(path_type=Path), default=SHIPPED_MODEL)
@click.option("--infty", is_flag=True, help="Learn from InftyCDB-3-A too, which brings its conditions of use.")
@click.option("--go-on", is_flag=True, help="Only let the shipped network go on learning.")
@click.option("--cache", type=click.Path(path_type=Path), help="Keep the drawn glyphs here, for the next run.")
def main(output: Path, infty: bool, go_on: bool, cache: Path | None) -> None:
    if "INFTYSVM_DATA" not in os.environ:
        raise click.UsageError("set INFTYSVM_DATA to the folder that holds the corpus of formulas")
    workers, cached = Workers(jobs=-1, quiet=False), Memory(cache, verbose=0).cache
    if infty and go_on:
        raise click.UsageError("choose --infty or --go-on")
    if not go_on and infty == (output == SHIPPED_MODEL):
        raise click.UsageError(
            "--infty and -o go together: only the shipped model's recipe refits the package's judges"
        )
    fill_cache()
    fonts = [delayed(cached(font_glyphs))(name, seed) for seed, name in enumerate(FACES)]
    pages = [delayed(cached(proposals_in))(*job) for job in seeds_by_typeface()]
    pages = pages[::3] if infty else pages  # Else they outvote the real glyphs in the SVMs.
    real = [delayed(cached(infty_glyphs))(Path(os.environ["INFTYSVM_DATA"], "InftyCDB-3/InftyCDB-3-A"))] * infty
    sets = workers.run("Glyphs", fonts + pages + real)
    if infty or go_on:
        Model((infty_recipe if infty else further_recipe)(sets, workers)).save(output)
    else:
        Model(shipped_recipe(sets, sets[: len(fonts)], workers)).save(output)


if __name__ == "__main__":
    main()

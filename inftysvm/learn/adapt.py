"""Learning from a few corrected glyphs without forgetting, after the adaptive resonance of Dimitriadis and
López Coronado: the network and the SVMs stay as they are, and a prototype is committed only where they fail."""

from collections.abc import Sequence
from dataclasses import replace
from string import ascii_letters, digits
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from inftysvm.classify import Model
from inftysvm.classify.bases import TRAITS, Network, Opinion
from inftysvm.classify.prototypes import DEEPEST, Looks, Prototypes, unit_rows
from inftysvm.classify.recognizer import Recognizer
from inftysvm.features import trim
from inftysvm.symbols import Symbol, shape_of

_LEAD = 8.0
"""The log-odds by which a corrected glyph's class leads afterwards: more than an SVM or a page takes back."""
_SURE = 0.9
_WIDENING, _WIDEST = 6.0, 2.5
_LEAST_VIGILANCE = 0.02
M = TypeVar("M")


class Adaptation(NamedTuple, Generic[M]):
    model: M
    misread_before: int
    misread_after: int
    committed: int
    new_symbols: tuple[Symbol, ...]


def adapt(model: Model, bitmaps: Sequence[np.ndarray], symbols: Sequence[Symbol]) -> Adaptation[Model]:
    """A new model that reads each trimmed bitmap as its symbol. Those that it reads right already guard the others."""
    shapes = [shape_of(symbol) for symbol in symbols]
    new_symbols = tuple(shape for shape in dict.fromkeys(shapes) if shape.name not in model._recognizer.classes)
    recognizer = with_classes(model._recognizer, new_symbols)
    labels = np.array([recognizer.classes[shape.name] for shape in shapes], np.int32)
    answers, confidence = _read(recognizer, bitmaps)
    misread = int((answers != labels).sum())

    features, opinion = replace(recognizer, prototypes=Prototypes.none()).look(bitmaps)
    looks = Looks.of(bitmaps, features, opinion)
    committed, earlier = np.zeros(len(labels), bool), len(recognizer.prototypes.labels)
    failing = (answers != labels) | (confidence < _SURE)
    # Each round may narrow an older prototype, and so uncover a glyph that had leaned on it.
    while failing.any():
        committed |= failing
        prototypes = joined(recognizer.prototypes, _commit(recognizer, looks, opinion, labels, np.flatnonzero(failing)))
        recognizer = replace(recognizer, prototypes=track_matches(prototypes, looks, labels))
        answers, _ = _read(recognizer, bitmaps)
        failing = (answers != labels) & ~committed
    about = recognizer.about | {"adapted_to_glyphs": recognizer.about.get("adapted_to_glyphs", 0) + len(labels)}
    misread_after, added = int((answers != labels).sum()), max(0, len(recognizer.prototypes.labels) - earlier)
    return Adaptation(Model(replace(recognizer, about=about)), misread, misread_after, added, new_symbols)


def with_classes(recognizer: Recognizer, shapes: Sequence[Symbol]) -> Recognizer:
    return replace(
        recognizer,
        shapes=(*recognizer.shapes, *shapes),
        confusions=np.pad(recognizer.confusions, (0, len(shapes))),
        engine=replace(recognizer.engine, counts=np.pad(recognizer.engine.counts, ((0, 0), (0, len(shapes))))),
    )


def _read(recognizer: Recognizer, bitmaps: Sequence[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    features, opinion = recognizer.look(bitmaps)
    verdicts = recognizer.decide(bitmaps, features, opinion.evidence, opinion.evidence.argmax(axis=1))
    return verdicts.winners, verdicts.confidence


def _commit(recognizer: Recognizer, looks: Looks, opinion: Opinion, labels: np.ndarray, rows: np.ndarray) -> Prototypes:
    """The surer the network was of its mistake, the more of the lift goes to undoing it, and the nearer to the
    prototype a glyph must be to follow. That is what keeps the ordinary glyphs of the rival class safe."""
    evidence, own = opinion.evidence[rows], labels[rows]
    deficits = np.minimum(evidence.max(axis=1) - evidence[np.arange(len(rows)), own], DEEPEST)
    rivals = np.where(np.arange(evidence.shape[1]) == own[:, None], -np.inf, evidence).argmax(axis=1)
    sized = [
        _differ_by_size(recognizer.shapes[label], recognizer.shapes[rival])
        for label, rival in zip(own, rivals, strict=True)
    ]
    sizes = looks.sizes[rows] * np.array(sized)[:, None]
    return Prototypes(
        looks.vectors[rows], sizes, own, deficits + _LEAD, _vigilance(recognizer, opinion.embedding[rows])
    )


def _vigilance(recognizer: Recognizer, embedding: np.ndarray) -> np.ndarray:
    """A glyph unlike every class has no old glyphs near it to harm, so it may reach further.

    With the training data gone, a class's output weights are the record of where its glyphs lie. How near ordinary
    glyphs come to them differs from one network to the next, so a plain alphabet sets the standard.
    """
    if not isinstance(recognizer.base, Network):
        return np.ones(len(embedding), np.float32)
    classes = unit_rows(recognizer.base.weights[-1][:, : -len(TRAITS)].T)
    ordinary = recognizer.look(_plain_alphabet())[1].embedding
    own, standard = ((unit_rows(vectors) @ classes.T).max(axis=1) for vectors in (embedding, ordinary))
    return np.exp(_WIDENING * (np.median(standard) - own)).clip(1 / _WIDEST, _WIDEST)


def _plain_alphabet() -> list[np.ndarray]:
    font, bitmaps = ImageFont.load_default(64), []
    for char in ascii_letters + digits:
        tile = Image.new("L", (96, 96))
        ImageDraw.Draw(tile).text((8, 0), char, 255, font)
        bitmaps.append(trim(np.asarray(tile) > 127))
    return bitmaps


def _differ_by_size(first: Symbol, second: Symbol) -> bool:
    """A small o is a capital's shape, so its prototype would otherwise turn every O into an o."""
    small = {symbol.char.lower().replace("0", "o") for symbol in (first, second)}
    return first.char != second.char and len(small) == 1


def joined(old: Prototypes, new: Prototypes) -> Prototypes:
    return Prototypes(*map(np.concatenate, zip(old.arrays(), new.arrays(), strict=True))) if len(old.labels) else new


def track_matches(prototypes: Prototypes, looks: Looks, labels: np.ndarray) -> Prototypes:
    """Narrow each prototype until no glyph of another class resonates. One that is flatly contradicted goes."""
    distances = np.where(labels[:, None] == prototypes.labels, np.inf, prototypes.distances(looks))
    narrowed = replace(prototypes, vigilance=np.minimum(prototypes.vigilance, distances.min(axis=0)))
    return Prototypes(*(array[narrowed.vigilance > _LEAST_VIGILANCE] for array in narrowed.arrays()))

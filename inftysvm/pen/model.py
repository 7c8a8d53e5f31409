"""The pen model: a recognizer like that of print, on the features of strokes, and a judge of links."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inftysvm.classify.bases import TRAITS, Opinion, log_softmax
from inftysvm.classify.cascade import Round
from inftysvm.classify.prototypes import Looks, unit_rows
from inftysvm.classify.recognizer import NEVER, Recognizer
from inftysvm.classify.storage import are_classes, cascade_fits, read_archive, write_model
from inftysvm.judges import Judge
from inftysvm.pen import features, links

SHIPPED_MODEL = Path(__file__).with_name("pen.model")


class Readings(NamedTuple):
    """Of n groups of strokes."""

    duels: Round
    evidence: np.ndarray
    """(n, classes): log-probabilities after the duels, if the group is a symbol at all."""
    junk: np.ndarray
    """The log-odds that it is not."""


@dataclass(frozen=True)
class PenModel:
    recognizer: Recognizer
    links: Judge

    @cached_property
    def labels(self) -> list[str]:
        return [shape.char if shape.style in links.PLAIN_STYLES else shape.text for shape in self.recognizer.shapes]

    def judge(self, described: np.ndarray) -> tuple[Looks, Opinion]:
        """The network's opinion, and what a writer's prototypes compare: the shape and the embedding."""
        opinion = self.recognizer.base.judge(described)
        added = len(self.labels) - opinion.evidence.shape[1]
        opinion = opinion._replace(evidence=np.pad(opinion.evidence, ((0, 0), (0, added)), constant_values=NEVER))
        vectors = np.hstack([2 * unit_rows(described[:, : features.SHAPE_SIZE]), unit_rows(opinion.embedding)])
        return Looks(vectors, np.zeros((len(described), 2), np.float32)), opinion

    def read(self, described: np.ndarray) -> Readings:
        recognizer, (looks, opinion) = self.recognizer, self.judge(described)
        if len(recognizer.prototypes.labels):
            opinion = recognizer.prototypes.lifted(looks, opinion)
        answers = opinion.evidence.argmax(axis=1)
        duels = recognizer.cascade.run(opinion.evidence, answers, recognizer.confusions[answers], described.__getitem__)
        leads = opinion.evidence - opinion.evidence.max(axis=1, keepdims=True)
        rows, ranks = np.nonzero(np.isfinite(duels.scores))
        leads[rows, duels.challengers[rows, ranks]] = duels.scores[rows, ranks]
        return Readings(duels, log_softmax(leads), opinion.traits[:, TRAITS.index("junk")])

    def save(self, path: str | os.PathLike[str]) -> None:
        layers = {"weights": self.links.weights, "biases": self.links.biases}
        arrays = {f"link_{kind}_{depth}": array for kind, own in layers.items() for depth, array in enumerate(own)}
        write_model(self.recognizer, path, **arrays)


def read_pen_model(path: str | os.PathLike[str]) -> PenModel:
    return read_archive(path, _checked, for_pen=True)


def _checked(recognizer: Recognizer, arrays: Mapping[str, np.ndarray]) -> PenModel:
    """Parts that don't fit together must fail now, not on some later formula."""
    depths = range(sum(name.startswith("link_weights_") for name in arrays))
    judge = Judge(*(tuple(arrays[f"link_{kind}_{depth}"] for depth in depths) for kind in ("weights", "biases")))
    model = PenModel(recognizer, judge)
    with np.errstate(all="ignore"):
        fitting = cascade_fits(recognizer.cascade, features.SIZE, recognizer)
        fitting = fitting and recognizer.cascade.margins and are_classes(recognizer.prototypes.labels, recognizer)
        scores = judge(np.ones((1, links.SIZE)))
        if not (fitting and scores.shape == (1, len(links.LINKS) + 1)) or not all(map(links.is_label, model.labels)):
            raise ValueError("its arrays don't fit together")
        readings = model.read(np.ones((1, features.SIZE), np.float32))
    if not all((np.abs(values) < 1e6).all() for values in (scores, readings.evidence, readings.junk)):
        raise ValueError("its weights are out of range")
    return model

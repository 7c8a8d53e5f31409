"""Teaches a pen model a writer's hand. As for print, the network and the SVMs stay, and prototypes are committed."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inftysvm.classify.prototypes import DEEPEST, Prototypes
from inftysvm.learn.adapt import Adaptation, joined, track_matches, with_classes
from inftysvm.pen.features import group_features
from inftysvm.pen.links import symbol_for
from inftysvm.pen.model import PenModel
from inftysvm.pen.truth import Sample

_SURE, _LEAD, _VIGILANCE = 0.999, 6.0, 1.6


def adapt_pen(model: PenModel, samples: Sequence[Sample]) -> Adaptation[PenModel]:
    """The symbols that the model reads right already keep the prototypes of other classes narrow."""
    said = [label for sample in samples for label in sample.labels]
    new_symbols = tuple(symbol_for(label) for label in dict.fromkeys(said) if label not in model.labels)
    model = replace(model, recognizer=with_classes(model.recognizer, new_symbols))
    labels = np.array([model.labels.index(label) for label in said], np.int32)
    described = np.vstack([group_features(sample.ink, sample.groups) for sample in samples])
    before, (looks, opinion), old = model.read(described), model.judge(described), model.recognizer.prototypes
    rows = np.flatnonzero(before.evidence[np.arange(len(labels)), labels] < np.log(_SURE))
    deficits = np.minimum(opinion.evidence[rows].max(axis=1) - opinion.evidence[rows, labels[rows]], DEEPEST)
    new = Prototypes(
        looks.vectors[rows], looks.sizes[rows], labels[rows], deficits + _LEAD, np.full(len(rows), _VIGILANCE)
    )
    prototypes = track_matches(joined(old, new), looks, labels)
    about = model.recognizer.about
    about = about | {"adapted_to_glyphs": about.get("adapted_to_glyphs", 0) + len(labels)}
    adapted = replace(model, recognizer=replace(model.recognizer, prototypes=prototypes, about=about))
    misread = [int((readings.duels.winners != labels).sum()) for readings in (before, adapted.read(described))]
    return Adaptation(adapted, misread[0], misread[1], max(0, len(prototypes.labels) - len(old.labels)), new_symbols)

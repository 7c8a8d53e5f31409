"""The six outcomes of Malon, Uchida and Suzuki: what the cascade did with each glyph, and why it failed."""

from collections.abc import Sequence

import numpy as np

from inftysvm.classify import Model
from inftysvm.document import Duel
from inftysvm.report.labels import Label, judge_in_isolation

OUTCOMES = {
    "right_right": "Right, and kept",
    "wrong_right": "Wrong, and corrected",
    "right_wrong": "Right, and spoiled",
    "svm_wrong": "Still wrong: SVM wrong or untrained",
    "unprecedented": "Still wrong: unprecedented",
    "shadowed": "Still wrong: shadowed",
}


def cluster_of(model: Model, answer: str, of_engine: bool) -> tuple[str, ...]:
    """The cluster that the cascade goes down: an engine's own, where the model knows one for that answer."""
    counts = model._recognizer.engine.rows([answer])[0]
    if not (of_engine and counts.any()):
        return model.cluster(answer)
    order = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
    return tuple(model._recognizer.shapes[index].text for index in order)


def outcome_of(truth: Label, base: Label, refined: Label, cluster: Sequence[str], duels: Sequence[Duel]) -> str:
    """`base` and `refined` are judged labels, and `cluster` is that of the base recognizer's answer."""
    if refined == truth:
        return "right_right" if base == truth else "wrong_right"
    if base == truth:
        return "right_wrong"
    if any(_is_truth(truth, text) for duel in duels for text in (duel.challenger, duel.incumbent)):
        return "svm_wrong"
    place = next((place for place, text in enumerate(cluster) if _is_truth(truth, text)), None)
    if place is None:
        return "unprecedented"
    beaten_to_it = any(duel.score > 0 and duel.challenger not in cluster[place:] for duel in duels)
    return "shadowed" if beaten_to_it else "svm_wrong"


def _is_truth(truth: Label, text: str) -> bool:
    # Unicode has no italic digits, so their text is all that can be compared.
    return text == truth.text or judge_in_isolation(truth._replace(bold=False), Label.parse(text)) == truth

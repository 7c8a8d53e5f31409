"""The public face of a model."""

import os
from collections.abc import Iterable, Sequence

import numpy as np

from inftysvm.classify.bases import TRAITS, in_chunks
from inftysvm.classify.recognizer import Recognizer
from inftysvm.classify.storage import write_model
from inftysvm.document import Reading
from inftysvm.errors import UsageError
from inftysvm.features import trim
from inftysvm.symbols import Symbol, find_symbol, unstyled

_BATCH = 2048
_CLEARLY = 3.0
"""The log-odds at which a lone glyph is called sans or monospace."""


class Model:
    """Reads isolated glyphs. Get one from `load_model`. It never changes, so threads may share it."""

    def __init__(self, recognizer: Recognizer) -> None:
        self._recognizer = recognizer

    def classify(self, bitmaps: Iterable[np.ndarray]) -> list[Reading]:
        """One reading for each 2-D bool array, True is ink. A blank one reads as "", with confidence 0."""
        return self._read([_trimmed(bitmap, place) for place, bitmap in enumerate(bitmaps)], None)

    def refine(self, bitmaps: Iterable[np.ndarray], labels: Iterable[str]) -> list[Reading]:
        """The same, starting from another recognizer's label for each, such as "R" or "ℝ".

        A label that the model doesn't know, or that of a blank bitmap, is kept as it is, with confidence 0.
        An empty label asks for the built-in base recognizer.
        """
        trimmed, labels = [_trimmed(bitmap, place) for place, bitmap in enumerate(bitmaps)], list(labels)
        if len(trimmed) != len(labels) or not all(isinstance(label, str) for label in labels):
            raise UsageError(f"needs one string label for each of the {len(trimmed)} bitmaps")
        return self._read(trimmed, labels)

    def cluster(self, label: str) -> tuple[str, ...]:
        """The symbols seen behind an answer of the built-in base recognizer, most frequent first."""
        answer = self._recognizer.class_of(label)
        if answer < 0:
            return ()
        counts = self._recognizer.confusions[answer]
        order = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
        return tuple(self._recognizer.shapes[index].text for index in order if index != answer)

    def save(self, path: str | os.PathLike[str]) -> None:
        write_model(self._recognizer, path)

    def _read(self, bitmaps: list[np.ndarray], labels: list[str] | None) -> list[Reading]:
        given = labels or [""] * len(bitmaps)
        answers = {label: self._answer(label) for label in set(given)}
        rows = [row for row, label in enumerate(given) if bitmaps[row].size and (not label or answers[label] >= 0)]
        read: dict[int, Reading] = {}
        for batch in (rows[some] for some in in_chunks(len(rows), _BATCH)):
            readings = self._read_batch([bitmaps[row] for row in batch], [given[row] for row in batch], answers)
            read.update(zip(batch, readings, strict=True))
        return [read.get(row) or _kept(label) for row, label in enumerate(given)]

    def _answer(self, label: str) -> int:
        """A label that is no class, such as "oo", may still have a cluster: its likeliest member stands in."""
        known, seen = self._recognizer.class_of(label), self._recognizer.engine.rows([label])[0]
        return int(seen.argmax()) if known < 0 and seen.any() else known

    def _read_batch(self, bitmaps: list[np.ndarray], labels: list[str], answers: dict[str, int]) -> list[Reading]:
        recognizer = self._recognizer
        features, opinion = recognizer.look(bitmaps)
        evidence, incumbents = opinion.evidence, opinion.evidence.argmax(axis=1)
        if any(labels):
            distinct, said = np.unique(np.array(labels, object), return_inverse=True)
            evidence = evidence + recognizer.engine.evidence(distinct.tolist(), recognizer.shapes)[said]
            incumbents = np.where([bool(label) for label in labels], [answers[label] for label in labels], incumbents)
        verdicts = recognizer.decide(bitmaps, features, evidence, incumbents, labels if any(labels) else None)
        symbols = _with_finish([recognizer.shapes[index] for index in verdicts.winners.tolist()], opinion.traits)
        bases = _with_finish([recognizer.shapes[index] for index in incumbents.tolist()], opinion.traits)
        confidence = verdicts.confidence.astype(float).round(4).tolist()
        return [
            Reading(
                char=symbol.char,
                style=symbol.style,
                text=symbol.text,
                confidence=sureness,
                base=label or base.text,
                alternatives=alternatives,
                duels=duels,
            )
            for symbol, sureness, label, base, alternatives, duels in zip(
                symbols, confidence, labels, bases, verdicts.alternatives(), verdicts.duels(), strict=True
            )
        ]


def _with_finish(shapes: Sequence[Symbol], traits: np.ndarray) -> list[Symbol]:
    """Upright letters share their shape classes; the traits tell sans and monospace from roman."""
    symbols = list(shapes)
    for style in ("monospace", "sans"):
        for row in np.flatnonzero(traits[:, TRAITS.index(style)] > _CLEARLY).tolist():
            if shapes[row].style == "roman":
                symbols[row] = find_symbol(shapes[row].char, style) or shapes[row]
    return symbols


def _kept(label: str) -> Reading:
    char, style, bold = unstyled(label)
    return Reading(char=char, style=style, bold=bold, text=label, confidence=0.0, base=label)


def _trimmed(bitmap: np.ndarray, place: int) -> np.ndarray:
    bitmap = np.asarray(bitmap)
    if bitmap.ndim != 2 or (bitmap.dtype != bool and not np.isin(bitmap, (0, 1)).all()):
        raise UsageError(
            f"bitmap {place} must be a 2-D bool array with True for ink, not {bitmap.ndim}-D {bitmap.dtype}"
        )
    # Comparing also mends the bool arrays of Pillow, whose True is the byte 255.
    return trim((bitmap.view(np.uint8) if bitmap.dtype == bool else bitmap) != 0)

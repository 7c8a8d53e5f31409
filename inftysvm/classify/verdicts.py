"""The outcome of the cascade, as arrays and as the records that users get."""

from collections.abc import Sequence

import numpy as np

from inftysvm.classify.cascade import Round
from inftysvm.document import Alternative, Duel
from inftysvm.symbols import Symbol

TEMPERATURE = 1.5
"""The network and the SVMs look at the same ink, so their summed log-odds overstate the case."""
_WORTH_NAMING = 0.005


class Verdicts:
    """`second` is a further round for the glyphs `again`."""

    def __init__(self, shapes: Sequence[Symbol], first: Round, again: np.ndarray, second: Round) -> None:
        self._shapes, self._first, self._again, self._second = shapes, first, again, second
        self.winners = first.winners
        self.candidates, self.chances = _chances(first)
        if len(again):
            self.winners[again] = second.winners
            self.candidates[again], self.chances[again] = _chances(second)
        self.confidence = (self.chances * (self.candidates == self.winners[:, None])).sum(axis=1)

    def among(self, incumbents: np.ndarray, rows: np.ndarray) -> "Verdicts":
        """As those on all these glyphs, of which only `rows` had a duel."""
        return Verdicts(self._shapes, self._first.among(incumbents, rows), rows[self._again], self._second)

    def alternatives(self) -> list[tuple[Alternative, ...]]:
        found: list[tuple[Alternative, ...]] = [()] * len(self.winners)
        rows, ranks = np.nonzero((self.chances > _WORTH_NAMING) & (self.candidates != self.winners[:, None]))
        chances, classes = self.chances[rows, ranks].tolist(), self.candidates[rows, ranks].tolist()
        for chance, row, index in sorted(zip(chances, rows.tolist(), classes, strict=True), reverse=True):
            found[row] += (Alternative(self._shapes[index].char, self._shapes[index].style, round(chance, 4)),)
        return found

    def duels(self) -> list[tuple[Duel, ...]]:
        found: list[tuple[Duel, ...]] = [()] * len(self.winners)
        texts = [shape.text for shape in self._shapes]
        for glyphs, (incumbents, challengers, scores) in (
            (np.arange(len(found)), self._first),
            (self._again, self._second),
        ):
            won = scores > 0
            rows, ranks = np.nonzero(np.isfinite(scores) & (won.cumsum(axis=1) == won))
            columns = (
                glyphs[rows],
                challengers[rows, ranks],
                incumbents[rows],
                scores[rows, ranks].astype(float).round(2),
            )
            for glyph, challenger, incumbent, score in zip(*(column.tolist() for column in columns), strict=True):
                found[glyph] += (Duel(texts[challenger], texts[incumbent], score),)
        return found


def _chances(duels: Round) -> tuple[np.ndarray, np.ndarray]:
    scores = np.pad(duels.scores, ((0, 0), (1, 0))) / TEMPERATURE
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return np.column_stack([duels.incumbents, duels.challengers]), odds / odds.sum(axis=1, keepdims=True)

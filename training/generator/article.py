"""Pages of modern papers, crowded with formulas in their lines, which show the many ways that one starts and ends."""

import re

from training.generator.corpus import is_safe
from training.generator.draft import Draft

_RELATION = re.compile(r"=|\\(?:equiv|approx|leq|geq|sim|to|rightarrow)\b")
_PADDING = re.compile(r"^(?:\\[,; ]|[~ ])+|(?<!\\right)(?:\\[,; ]|[.,;~ ])+$")
_LONGEST = 75


class Article(Draft):
    def _words(self, name: str, count: int = 1) -> str:
        return super()._words("crowded_sentence" if name == "sentence" else name, count)

    def _inline(self, short: bool) -> str:
        chance = self._rng.random()
        if short:
            return self._wordy("awkward_atom") if chance < 0.4 else super()._inline(short)
        if chance < 0.35:
            return self._excerpt()
        return self._wordy("awkward" if chance < 0.75 else "wordy_formula" if chance < 0.9 else "modern_inline")

    def _displayed(self) -> str:
        return self._wordy("awkward_display") if self._rng.random() < 0.5 else super()._displayed()

    def _displays(self) -> str:
        return super()._displays() if self._rng.random() < 0.3 else self._paragraph()

    def _excerpt(self) -> str:
        """A real display, or one side of it, as the corpus has no modern formulas from running text."""
        while True:
            latex = self._rng.choice(self._corpus.modern)
            latex = _PADDING.sub("", latex if len(latex) <= _LONGEST else self._rng.choice(_RELATION.split(latex)))
            if len(latex) <= _LONGEST and is_safe(latex) and not re.search(r"&|\\\\|quad", latex):
                return latex


class LinearAlgebra(Draft):
    """TeX leaves no room between the rows of a matrix, so one fraction may stand right on another."""

    def _displayed(self) -> str:
        rng = self._rng
        kinds = rng.sample(["numeric_entry", "numeric_entry", "root_entry", "slope_entry", "lettered_entry"], 2)
        if rng.random() < 0.2:
            return rf"{self._wordy('term')} = {self._rows('cases', [kinds[0], 'condition'])}"
        matrices = (self._rows(rng.choice("pbv") + "matrix", [kind] * rng.randint(1, 3)) for kind in kinds)
        return f"{self._wordy('upper')} = " + rng.choice(["", " + ", " = "]).join(matrices)

    def _rows(self, environment: str, columns: list[str]) -> str:
        rng = self._rng
        is_large, room = rng.random() < 0.25, rng.choice([0, 0, 0, 1, 2, 4])
        rows = [" & ".join(map(self._wordy, columns)) for _ in range(rng.randint(2, 3))]
        body = rf" \\[{room + rng.randint(5, 9) * is_large}pt] ".join(rows)
        body = body.replace(r"\frac", r"\dfrac") if is_large else body
        return rf"\begin{{{environment}}} {body} \end{{{environment}}}"

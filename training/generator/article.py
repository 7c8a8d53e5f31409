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

"""Pages for telling mathematics from prose: years, codes, citations, other languages, upright names in formulas."""

from training.generator.draft import Draft

TYPEFACE_NAMES = (
    *("Latin Modern", "Termes", "Pagella", "Heros", "Euler", "Baskerville", "Theano Old Style", "Theano Didot"),
    *("XITS", "Fira", "Old Standard", "Old Standard, upright capitals"),
)
_WITH_CYRILLIC = TYPEFACE_NAMES[-4:]


class Miscellany(Draft):
    """Its share of sentences with formulas is anything from none to all."""

    def varied_page(self, typeface_name: str) -> str:
        rng = self._rng
        self._mathematical = rng.choice([0, 0, 0, 0.1, 0.2, 0.5, 0.8, 1, 1])
        languages = ["plain_sentence"] * 6 + ["latin_script_sentence"]
        self._language = rng.choice(languages + ["russian_sentence"] * 2 * (typeface_name in _WITH_CYRILLIC))
        return self.page()

    def _words(self, name: str, count: int = 1) -> str:
        if name != "sentence":
            return super()._words(name, count)
        words = super()._words
        mixed = "mixed_sentence" if self._language != "russian_sentence" else self._language
        return " ".join(words(mixed if self._is_mathematical() else self._language) for _ in range(count))

    def _is_mathematical(self) -> bool:
        return self._rng.random() < self._mathematical

    def _or_paragraph(self, part: str) -> str:
        return getattr(super(), part)() if self._is_mathematical() else self._paragraph()

    def _list(self) -> str:
        return self._rng.choice([super()._list, self._exercises])()

    def _passage(self) -> str:
        return self._or_paragraph("_passage")

    def _displays(self) -> str:
        return self._or_paragraph("_displays")

    def _exercises(self) -> str:
        if self._rng.random() < 0.7 or not self._is_mathematical():
            return self._or_paragraph("_exercises")
        label, first = self._rng.choice(["%d.", "%d.", "%d)", r"\textbf{%d.}"]), self._rng.choice([1, 1, 7, 23])
        formulas = (self._inline(short=False) for _ in range(self._rng.randint(3, 6)))
        start = rf"\par\vskip{self._rng.randint(0, 5)}pt\noindent\hskip{self._rng.choice([0, 10, 20])}pt"
        return "".join(
            rf"{start}{self.block('list_item')}{label % number}\ {self.formula(latex)}"
            for number, latex in enumerate(formulas, first)
        )

    def _inline(self, short: bool) -> str:
        wordy = self._rng.random() < (0.2 if short or self._old else 0.6)
        return self._wordy("named" if short else "wordy_formula") if wordy else super()._inline(short)

    def _displayed(self) -> str:
        return self._wordy("wordy_display") if self._rng.random() < 0.3 else super()._displayed()

"""Made-up text. Only its case, punctuation and a few telling words matter."""

from random import Random

_WORDS = """a of in to is we the and for are not set that with from this each then case value these where which point
number method result system theory general problem between function following structure important conditions""".split()
_HEADINGS = "Abstract Introduction References Discussion Results Conclusions Acknowledgments Exercises Methods".split()
_STATEMENTS = "Theorem Lemma Proposition Corollary Definition Remark Example THEOREM LEMMA".split()
_IMPRINTS = [
    "Journal of {T}",
    "{T} Journal, Vol. {n}, No. {n}, {y}",
    "{T} {n} ({y}) {N}-{N}",
    "{W} et al.",
    "A. {W} and B. {W}",
    "© {y} {T}",
    "Copyright {y} {T}. All rights reserved.",
    "https://doi.org/10.{N}/{w}.{N}",
    "www.{w}.com",
    "ISSN {N}-{N}",
    "{W} {y}",
    "{W} {n}, {y}",
    "Chapter {n}. {T}",
    "{n}.{n} {T}",
    "{T} | {T}",
    "Downloaded from {w}.org on {W} {n}, {y}",
    *["{T}"] * 7,
    *["{S}"] * 2,
]
_REFERENCES = [
    "{W}, A. and {W}, B. ({y}). {S}. Journal of {T}, {n}, {N}-{N}.",
    "A. {W} et al., {S}, {T} {n} ({y}), {N}.",
    "{W} C. {S}. {T}. {y}; {n}: {N}. https://doi.org/10.{N}/{w}",
    "{W}, D. {y}. {T}. {W}: {T}.",
]


class Wording:
    def __init__(self, rng: Random) -> None:
        self.rng = rng

    def title(self, most: int = 5) -> str:
        words = self.rng.choices(_WORDS[12:], k=self.rng.randint(1, most))
        return " ".join(words).title() if self.rng.random() < 0.55 else " ".join(words).capitalize()

    def sentence(self, stop: str = ".", most: int = 26) -> str:
        rng = self.rng
        words = rng.choices(_WORDS, k=rng.randint(min(4, most), most))
        for _ in range(len(words) // 6):
            at = rng.randrange(len(words) - 1)
            odd = [f"{words[at]},"] * 8 + [words[at].title()] * 6 + [str(rng.randint(1, 99)), "x = y", "x"] * 2
            words[at] = rng.choice([*odd, "(a)", "[12]", "(2004)", "Figure 2", "Table 1", "Theorem 3", "et al.", "-"])
        text = " ".join(words)
        return text[0].upper() + text[1:] + stop

    def paragraph(self, most: int = 6) -> str:
        sentences = [self.sentence() for _ in range(self.rng.randint(0, most - 1))]
        return " ".join([*sentences, self.sentence(self.rng.choice([*"........:?", ".”"]))])

    def heading(self) -> str:
        return self.rng.choice(_HEADINGS) if self.rng.random() < 0.2 else self.title(self.rng.choice([3, 5, 10]))

    def label(self) -> str:
        return self.filled(self.rng.choice(["{W}.", "{W}:", "{W} {n}.", "{W} {n}:", "{W} {n}.{n}", "{W} {w} {w}."]))

    def statement(self) -> str:
        number = self.rng.choice(["", " {n}", " {n}.{n}", " {n}.{n}"])
        return self.filled(self.rng.choice(_STATEMENTS) + number + self.rng.choice([".", ".", ":", " ({W})."]))

    def imprint(self) -> str:
        return self.filled(self.rng.choice(_IMPRINTS))

    def reference(self) -> str:
        return self.filled(self.rng.choice(_REFERENCES))

    def page_number(self) -> str:
        forms = ["{n}", "{N}"] * 6 + [
            "Page {n}",
            "Page {n} of {n}",
            "- {n} -",
            "{N}-{n}",
            "xii",
            "{N}]",
            "{n}/{n}",
            "I{n}o",
        ]
        return self.filled(self.rng.choice(forms))

    def filled(self, pattern: str) -> str:
        rng, word = self.rng, self.rng.choice(_WORDS[20:])
        numbers = {"n": rng.randint(1, 9), "N": rng.randint(10, 1500), "y": rng.randint(1950, 2030)}
        return pattern.format(**numbers, w=word, W=word.title(), T=self.title(), S=self.sentence("", 11))

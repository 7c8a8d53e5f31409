"""Makes up a page, as TeX source with the macros of macros.tex."""

import re
from random import Random

from training.generator.corpus import Corpus, is_safe
from training.generator.patterns import expand
from training.generator.records import Block, Formula
from training.generator.typefaces import Typeface
from training.random_text import word_list

_WORD_LISTS = {"w": "american-english", "W": "american-english", "r": "french", "g": "ngerman"}
_STAND_IN = "x"


class Draft:
    """A page's source, with the formulas and blocks that its numbers stand for."""

    def __init__(self, rng: Random, typeface: Typeface, corpus: Corpus) -> None:
        self.formulas: list[Formula] = []
        self.blocks: list[Block] = []
        self._rng, self._corpus, self._old = rng, corpus, typeface.has("old")
        self._long_s = typeface.has("long-s")
        self._column, self._glyphs = 0, 0
        self._calls: dict[int, str] = {}
        self._longest, self._rare_symbols = 150, False
        self._synthetic_share = rng.choice([0.1, 0.25, 0.6])
        self._numbers_left = rng.random() < 0.25

    def formula(self, latex: str, display: bool = False, number: str = "") -> str:
        """Source that sets a formula, or a letter in its place if TeX can't."""
        latex = latex if is_safe(re.sub(r"\\[$%#]", "", latex)) else _STAND_IN
        self.formulas += [Formula(latex, display, number), Formula(_STAND_IN, display, number)]
        self._glyphs += len(re.sub(r"\\[a-zA-Z]+", "x", re.sub(r"[{}^_ ]", "", latex)))
        rows = r"\RowsAreLines=1 " * bool(re.match(r"\\begin\{(aligned|gathered)", latex) and not self._numbers_left)
        call = len(self.formulas) - 2
        self._calls[call] = rf"\{'Display' if display else 'Inline'}{{{call}}}{{{rows}{latex}}}"
        return self._calls[call]

    def without(self, number: int, source: str) -> str:
        """The source with the stand-in in place of one formula."""
        if number not in self._calls:
            return source
        return source.replace(self._calls[number], rf"\Inline{{{number + 1}}}{{{_STAND_IN}}}")

    def block(self, kind: str, level: int = 0) -> str:
        """Source that starts a block."""
        self.blocks.append(Block(kind, self._column, level))
        return rf"\BlockId={len(self.blocks) - 1} "

    def crop(self) -> str:
        self._longest, self._synthetic_share = 220, 0.35
        return rf"{self._settings(600)}{self.block('display')}\noindent{self.formula(self._displayed(), True)}"

    def page(self, rare_symbols: bool = False) -> str:
        rng, self._rare_symbols = self._rng, rare_symbols
        size, furnished = rng.randint(600, 1000), rng.random() < 0.25
        in_columns = furnished and rng.random() < 0.3
        source = self._settings(rng.randint(420, 480) if in_columns else rng.randint(280, 370))
        if furnished:
            source += self._title() if rng.random() < 0.2 else self._running_head()
        if in_columns:
            self._longest = 70
            left = self._body(size * 0.45, furnished)
            self._column = 1
            column = rf"\vtop{{\hsize={rng.uniform(0.465, 0.485):.3f}\hsize "
            source += rf"\hbox to\hsize{{{column}{left}}}\hfil{column}{self._body(self._glyphs * 1.8, furnished)}}}}}"
            self._column = 0
        else:
            source += self._body(size, furnished)
        if furnished and rng.random() < 0.4:
            source += self._footnote()
        if furnished and Block("page_number") not in self.blocks:
            source += rf"\bigskip{self.block('page_number')}\noindent\hfil {rng.randint(1, 400)}\par"
        return source

    def _settings(self, width: int) -> str:
        rng = self._rng
        source = (
            rf"\hsize={width}pt \def\Leading{{{rng.uniform(1.12, 1.4):.2f}}}\Size{{10}}\lineskiplimit=1pt\lineskip=2pt"
            rf"\parindent={rng.choice([0, 10, 15, 15])}pt \abovedisplayskip={rng.randint(3, 9)}pt"
            rf"\parskip={rng.choice([0, 0, 0, 4])}pt "
        )
        if not self._old:
            return source + rng.choice(["", "", r"\frenchspacing ", r"\rightskip=0pt plus 3em "])
        medium = rng.choice([0.5, 2, 3, 4, 4, 5])
        return source + (
            rf"\medmuskip={medium}mu plus 2mu \thickmuskip={medium + rng.uniform(0, 2):.1f}mu plus 3mu"
            rf"\thinmuskip={rng.uniform(2, 4):.1f}mu \spaceskip={rng.uniform(3, 4.5):.1f}pt plus 3pt minus 1pt"
            rf"\OldSpacing{{{rng.choice([0, 0, 0.7, 1.5, 2.8])}}}"
        )

    def _body(self, glyphs: float, furnished: bool) -> str:
        parts = [self._paragraph, self._passage, self._theorem, self._displays, self._exercises]
        weights = [3, 5, 1, 2.5, 1.5] if self._old else [4, 5, 1.5, 1, 0.1]
        if furnished:
            parts += [self._heading, self._list, self._table]
            weights += [4, 2, 1]
        source = ""
        while self._glyphs < glyphs:
            source += self._rng.choices(parts, weights)[0]() + "\\par\n"
        return source

    def _words(self, name: str, count: int = 1) -> str:
        text = " ".join(expand(name, self._rng) for _ in range(count))
        self._glyphs += len(re.sub(r"\\[a-z]+|[ {}]", "", text))
        if self._long_s:
            text = re.sub(r"(\\[a-z]+)|s(?=[a-z])", lambda match: match[1] or "ſ", text)
        return re.sub("@(.)", lambda slot: self._filling(slot[1]), text)

    def _filling(self, slot: str) -> str:
        """A formula (f), a short one (m), a name in small capitals (C), or a word of a list."""
        if slot in "fm":
            return self.formula(self._inline(short=slot == "m"))
        word = ""
        while not (word.isalpha() and 1 < len(word) < 11):
            word = self._rng.choice(word_list(_WORD_LISTS.get(slot, "american-english")))
        self._glyphs += len(word)
        if slot == "C":
            return rf"{word[0].upper()}{{\Size{{8}}{word[1:].upper()}}}"
        return word.capitalize() if slot == "W" else word

    def _wordy(self, name: str) -> str:
        """A formula whose pattern has words in it."""
        return re.sub("@(.)", lambda slot: self._ascii_word(slot[1]), expand(name, self._rng))

    def _ascii_word(self, slot: str) -> str:
        return self._filling(slot).encode("ascii", "ignore").decode() if slot in "wW" else "n"

    def _from(self, formulas: list[str], shortest: int, longest: int) -> str:
        """One of a fitting length, if a few draws find it."""
        drawn = self._rng.choices(formulas, k=30)
        return next((latex for latex in drawn if shortest <= len(latex) <= longest), min(drawn, key=len))

    def _inline(self, short: bool) -> str:
        rng = self._rng
        if self._rare_symbols:
            return expand("rare_atom" if short else "rare_inline", rng)
        if rng.random() < (self._synthetic_share / 2 if self._old else 0.35 + self._synthetic_share / 2):
            return expand(
                ("unknown" if short else "old_inline") if self._old else ("atom" if short else "modern_inline"), rng
            )
        if not (short or self._old) and rng.random() < 0.3:
            latex = self._from(self._corpus.modern, 0, 55)
        else:
            latex = self._from(self._corpus.inline, *((1, 9) if short else (rng.choice([5, 12]), 70)))
        return re.sub(r"(?<!\\right)(?:\\[,; ]|[.,;~ ])+$", "", latex)

    def _displayed(self) -> str:
        rng = self._rng
        old = self._old != (rng.random() < 0.12)
        if rng.random() < self._synthetic_share:
            return expand("old_display" if old else "modern_display", rng) + rng.choice(["", "", ",", "."])
        return self._from(self._corpus.display if old else self._corpus.modern, 0, self._longest)

    def _display(self) -> str:
        rng = self._rng
        start = self.block("display")
        number = expand("equation_number", rng) if rng.random() < 0.3 else ""
        left = self._words("beside") if rng.random() < (0.25 if self._old else 0.02) else ""
        left, right = (number, "") if number and self._numbers_left else (left, number)
        return rf"\par{start}\Line{{{left}}}{{{self.formula(self._displayed(), True, number)}}}{{{right}}}"

    def _displays(self) -> str:
        return "".join(self._display() for _ in range(self._rng.randint(2, 4)))

    def _paragraph(self) -> str:
        pattern = "rare_sentence" if self._rare_symbols else "sentence"
        return self.block("paragraph") + self._words(pattern, self._rng.randint(1, 4))

    def _passage(self) -> str:
        source = f"{self.block('paragraph')}{self._words('sentence', self._rng.randint(0, 1))} {self._words('lead')}"
        source += self._display()
        if self._rng.random() < 0.6:
            source += rf"{self.block('paragraph')}\noindent {self._words('sequel')}"
        return source

    def _theorem(self) -> str:
        rng = self._rng
        start, name = self.block("paragraph"), self._words("statement")
        name = rng.choice([rf"\textbf{{{name}}}"] * 2 + [rf"{name[0]}{{\Size{{8}}{name[1:].upper()}}}"])
        return rf"\smallskip{start}{name} {{\itshape {self._words('sentence', rng.randint(1, 2))}}}\par\smallskip"

    def _exercises(self) -> str:
        rng = self._rng
        across, first = rng.randint(1, 3 if self._longest > 100 else 1), rng.randint(1, 40)
        label = rng.choice([r"\textbf{%d.}", "%d.", "(%d.)", "(%d)"])
        source = ""
        for row in range(rng.randint(2, 5)):
            source += r"\par\vskip2pt\noindent"
            for place in range(across):
                own = rng.random() < 0.5
                latex = expand("exercise", rng) if own else self._from(self._corpus.inline, 12, 100 // across)
                item = f"{self.block('list_item')}{label % (first + row * across + place)}"
                item += rf"\hskip.7em{self.formula(latex.rstrip('.,;'))}."
                source += rf"\setbox0\hbox{{\quad{item}}}\ifdim\wd0<{1 / across - 0.01:.2f}\hsize"
                source += rf"\wd0={1 / across - 0.01:.2f}\hsize\fi\box0\hskip0pt plus1fil\hskip2pt "
        return source

    def _heading(self) -> str:
        rng = self._rng
        level = rng.randint(1, 3)
        number = rng.choice(["", ".".join(str(rng.randint(1, 9)) for _ in range(level)) + r"\quad "])
        look = [r"\Size{14}\bfseries", r"\Size{12}\bfseries", rng.choice([r"\bfseries", r"\itshape"])][level - 1]
        centred = r"\hfil" * (self._old and rng.random() < 0.6)
        heading = rf"{self.block('heading', level)}{{{look}\noindent{centred} {number}{self._words('heading')}\par}}"
        return rf"\medskip{heading}\smallskip{self._paragraph()}"

    def _list(self) -> str:
        labels = self._rng.choice(["• • •", "1. 2. 3.", "(a) (b) (c)", "(i) (ii) (iii)", "– – –"]).split()
        return "".join(
            rf"\par{self.block('list_item')}{{\leftskip=2.2em\noindent\llap{{{label}\hskip.5em}}{self._words('sentence')}\par}}"
            for label in labels[: self._rng.randint(2, 3)]
        )

    def _table(self) -> str:
        rng = self._rng
        columns, rule = rng.randint(3, 4), r"\vskip2pt\hrule\vskip2pt"
        source = (
            rf"\medskip{self.block('caption')}\noindent\hfil Table {rng.randint(1, 9)}: {self._words('heading')}.\par"
        )
        for row in range(rng.randint(3, 5)):
            source += rule * (row < 2) + r"\noindent"
            for _ in range(columns):
                cell = self.block("table_cell") + self._words("entry" if row else "noun")
                source += rf"\hbox to{0.99 / columns:.3f}\hsize{{\hskip2pt plus1fil{cell}\hss}}"
            source += r"\par"
        return source + rule + r"\medskip"

    def _title(self) -> str:
        title = self.block("title") + self._words("plain_heading")
        return rf"{{\Size{{17}}\noindent\hfil{title}\par}}\bigskip"

    def _running_head(self) -> str:
        rng = self._rng
        words = self._words("plain_heading")
        head = self.block("running_head") + rng.choice([rf"{{\Size{{8}}{words.upper()}}}", rf"\emph{{{words}}}"])
        number = f"{self.block('page_number')}{rng.randint(1, 500)}"
        first, second = rng.choice([(rf"\rlap{{{number}}}", ""), ("", rf"\llap{{{number}}}")])
        return rf"\noindent{first}\hskip2pt plus1fill{head}\hskip2pt plus1fill{second}\par\bigskip"

    def _footnote(self) -> str:
        mark = self._rng.choice([r"\textsuperscript{1}", r"\textsuperscript{2}", "* ", "† "])
        note = f"{self.block('footnote')}{mark}{self._words('sentence')}"
        return rf"\medskip\hrule width5em\smallskip{{\Size{{8}}{note}\par}}"

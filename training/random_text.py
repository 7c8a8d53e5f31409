"""Random prose and mathematics, in the typesetter's markup."""

import random
import re
from functools import cache
from pathlib import Path
from pydoc_data.topics import topics
from string import ascii_letters, ascii_lowercase, ascii_uppercase

from inftysvm.symbols import all_symbols, styled

WORD_LISTS = {"american-english": "wamerican", "french": "wfrench", "ngerman": "wngerman"}

_AFTER_FORMULAS = ["", "", "", "", ",", ",", ".", ".", ";", "-th", "-space"]
# The styles of a formula's letters: the alphabet, the style, whether bold, and how often.
_ALPHABETS = (
    (ascii_lowercase, "italic", False, 36),
    (ascii_uppercase, "italic", False, 14),
    ("αβγδεϵζηθϑικλμνξπρστϕφχψω", "italic", False, 14),
    ("ΓΔΘΛΞΠΣΦΨΩ", "roman", False, 3),
    (ascii_uppercase, "calligraphic", False, 4),
    (ascii_uppercase, "blackboard", False, 4),
    (ascii_letters, "fraktur", False, 4),
    (ascii_letters, "roman", True, 4),
    (ascii_uppercase, "sans", False, 2),
    ("∞∂∇ℓ∅ℏ", "roman", False, 3),
)


@cache
def running_words() -> list[str]:
    """English sentences from Python's own help texts, which are under the PSF licence."""
    text = " ".join(" ".join(topics[name] for name in sorted(topics)).split())
    return " ".join(re.findall(r"(?<=\. )[A-Z][a-z]*(?:,? [a-z]+(?:-[a-z]+)?){5,}[.:;?]", text)).split()


@cache
def word_list(name: str) -> list[str]:
    path = Path("/usr/share/dict", name)
    if not path.exists():
        raise FileNotFoundError(f"{path} is missing; install Debian's {WORD_LISTS[name]}")
    return [word for word in path.read_text("utf-8").split() if word.isalpha()]


class Author:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)

    def page(self, paragraphs: int) -> list[str]:
        return [part for _ in range(paragraphs) for part in (self.paragraph(), f"${self.formula(6, display=True)}$")]

    def prose(self, words: int) -> list[str]:
        start = self.random.randrange(len(running_words()) - words)
        return running_words()[start : start + words]

    def paragraph(self) -> str:
        mark = self.random.choices(["", "*", "#"], [6, 3, 1])[0]
        words = []
        for word in self.prose(36):
            words.append(mark + self._varied(word))
            if self.random.random() < 0.22:
                words.append(f"${self.formula(self.random.choice([1, 1, 2, 3]))}${self.random.choice(_AFTER_FORMULAS)}")
        return " ".join(words)

    def _varied(self, word: str) -> str:
        number, other = self.random.randrange(2000), self.random.choice(word_list("american-english"))
        french = self.random.choice(word_list("french"))
        forms = [word, other, other.upper(), other.capitalize(), f"({word})", f"[{number}]", f"{number}.", f"“{word}”"]
        return self.random.choices([*forms, f"{word}’s", f"{word}!", french], [60, 16, 3, 6, 2, 2, 2, 1, 1, 0.3, 2])[0]

    def formula(self, terms: int, display: bool = False) -> str:
        return "".join(self.sign() + self._term(display) for _ in range(terms))[1:]

    def sign(self) -> str:
        if self.random.random() < 0.8:
            return self.random.choice("===++−−,,<>≤≥∈∈⊂⊆→×⊗≠≡∼≅∪∩⋅:/∘±")
        return self.random.choice(
            [s.char for s in all_symbols() if s.kind in ("binary", "relation") and len(s.char) == 1]
        )

    def letter(self) -> str:
        letters, style, bold, _ = self.random.choices(_ALPHABETS, [row[3] for row in _ALPHABETS])[0]
        return styled(self.random.choice(letters), style, bold)

    def _index(self) -> str:
        letter, digit = (
            self.random.choice(["𝑖", "𝑗", "𝑘", "𝑛", self.letter(), self.letter()]),
            self.random.choice("0112234"),
        )
        forms = [
            letter,
            digit,
            f"{letter}{self.random.choice('+−=,')}{digit}",
            letter + self.letter(),
            f"{letter}_{digit}",
        ]
        forms += [
            f"({letter})",
            f"−{digit}",
            f"{letter},...,{self.letter()}",
            f"{digit}≤{letter}<𝑛",
            f"{letter}^{digit}",
        ]
        forms += [f"\\frac{digit}2", letter + "^′"]
        return "{" + self.random.choices(forms, [5, 5, 2, 1, 1, 0.6, 0.5, 0.15, 0.2, 0.3, 0.3, 0.2])[0] + "}"

    def _factor(self) -> str:
        letter, sub, sup = self.letter(), "_" + self._index(), "^" + self._index()
        accented = self.random.choice("¯¯¯˜˜˜ˆˆ˙⃗¨") + letter
        forms = [letter, letter + sub, letter + sup, letter + sub + sup, letter + "^′", letter + "^∗", accented]
        forms += [
            accented + sub,
            accented + sup,
            f"¯{{{letter}{self.letter()}}}",
            letter + "^{′′}",
            letter + "^′" + sub,
        ]
        return self.random.choices(forms, [10, 6, 3, 1.5, 0.7, 0.4, 1.2, 0.6, 0.4, 0.3, 0.15, 0.2])[0]

    def _term(self, display: bool) -> str:
        one, two, number = self._factor(), self._factor(), str(self.random.randrange(self.random.choice([3, 10, 100])))
        left, right = self.random.choice(["()", "()", "[]", "||", "∥∥", "⟨⟩", ("\\{", "\\}")])
        function = self.random.choice(["sin", "log", "dim", "det", "max", "exp", "Hom"])
        forms = {one: 10.0, one + two: 3, number: 3, number + one: 1, f"{one}({two})": 3, f"{left}{one}{right}": 2}
        forms |= {f"{function} {one}": 0.7, f"\\sqrt{{{one}}}": 0.4, f"\\frac{{{number}}}{{{self.letter()}}}": 0.4}
        forms |= {f"{one},...,{two}": 0.4, f"{one},. . .,{two}": 0.3, f"{one}⋅⋅⋅{two}": 0.2, f"{one}!": 0.1}
        if display:
            forms[f"\\frac{{{one}+{number}}}{{{two}}}"] = 3
            forms[f"\\big{left}\\frac{{{one}}}{{{two}}}\\big{right}"] = 1
            forms[f"{self.random.choice('∑∑∏∫∫⋃⋂⨁')}_{self._index()}^{self._index()}{one}"] = 4
        return self.random.choices(list(forms), list(forms.values()))[0]

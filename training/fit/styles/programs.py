"""Labelled pages with programs, and with names from them in the text."""

import inspect
import re
from functools import cache
from importlib import import_module

import numpy as np

from training.fit.styles.pages import labelled
from training.generator import LabelledPage
from training.random_text import Author
from training.trial import sized
from training.typefaces import FAMILIES, MODERN, face, training_faces
from training.typesetter import WORD, Typesetter

_FACES = """
lmmono10-regular lmmono8-regular lmmonolt10-bold lmmonolt10-regular texgyrecursor-regular texgyrecursor-bold
KpMono-Regular Inconsolatazi4-Regular Inconsolatazi4-Bold DejaVuSansMono DejaVuSansMono-Bold SourceCodePro-Regular
SourceCodePro-Semibold NotoSansMono-Regular RobotoMono-Regular IBMPlexMono-Regular IBMPlexMono-Bold GoMono-Regular
FiraMono-Regular CascadiaCod3-Regular PTM55F QTLetterGoth UMTypewriter-Regular lmmono10-italic
""".split()
_UNSEEN_FACES = "AnonymousPro-Regular Courier10PitchBT-Roman LibertinusMono-Regular".split()
_MODULES = "argparse base64 calendar colorsys difflib fractions heapq random shutil statistics textwrap".split()
"""Python's own, which are under the PSF licence."""
HELD_OUT = range(10_000, sized(10_200, 10_003))
"""The seeds whose monospace is in the unseen faces."""


@cache
def _source() -> list[str]:
    text = "".join(inspect.getsource(import_module(name)) for name in _MODULES)
    lines = re.sub(r'(?s)""".*?"""', "", text).splitlines()
    return [line[:60].rstrip() for line in lines if re.fullmatch(r"[ -#%-_a-~]*", line) and line[:60].strip()]


@cache
def _text_faces() -> list[str]:
    fonts = {name: face(name) for name in training_faces() if name not in (*_FACES, "QTPristine")}
    return [name for name, font in fonts.items() if font.style in ("roman", "sans") and not (font.is_math or font.bold)]


class _Programmer(Author):
    """An author who quotes names and calls in the text, sets some programs, and has numbers that are none."""

    def page(self, paragraphs: int) -> list[str]:
        return [part for _ in range(paragraphs) for part in (self._text(), *self._set_off())]

    def _text(self) -> str:
        words = self.prose(20) if self.random.random() < 0.4 else WORD.findall(self.paragraph())[:24]
        for _ in range(self.random.randrange(5)):
            before, after = self.random.choice([("", ""), ("", ""), ("", ","), ("", "."), ("(", ")")])
            words.insert(self.random.randrange(len(words)), f"{before}`{self._snippet()}`{after}")
        listed = [f"`{self._snippet()}`," for _ in range(self.random.choice([0, 0, 0, 3]))]
        return " ".join([*words, *listed])

    def _snippet(self) -> str:
        name, one, two = self.random.choice(self.prose(9)).strip(",."), *self.random.sample("abcfijklmnpxyzAILMNTX", 2)
        words = self.random.choice(_source()).split()
        start, sign = self.random.randrange(len(words)), self.random.choice("= == + - * / < <- ~ ^ ** % | >=".split())
        forms = [" ".join(words[start : start + self.random.randint(1, 4)])] * 4
        forms += [name, f"{name[:3]}({one} {sign} {two})", f"{name}({one}, {two})", f"{one}[{two}] {sign} 1"]
        return self.random.choice([*forms, f"{one}{sign}{two}", f"{name}.{one}{two}", f"www.{name}.org/{one}"])

    def _set_off(self) -> list[str]:
        start, numbers = self.random.randrange(len(_source()) - 5), [self.random.randrange(10**6) for _ in range(7)]
        program = [f"`{line}`" for line in _source()[start : start + self.random.randint(1, 5)]]
        program = [f"{start % 90 + at} {line}" if start % 3 == 0 else line for at, line in enumerate(program)]
        leaders = self.random.choice([".", ". ", ". "]) * self.random.randint(8, 30)
        upright = " ".join(f"{self.random.choice(self.prose(9))}({self.random.choice('xyzn012')})" for _ in range(4))
        others = [
            f"${self.formula(5, display=True)}$",
            " ".join(f"{number / 10 ** (start % 4):.{start % 4}f}" for number in numbers),
            " ".join(self.prose(6)).upper(),
            upright,
            f"{' '.join(self.prose(3))} {leaders} {start % 300}",
        ]
        return [*program * (self.random.random() < 0.5), self.random.choice(others)]


def programmer_page(seed: int) -> LabelledPage:
    rng = np.random.default_rng(seed)
    family = FAMILIES[rng.integers(len(FAMILIES))]
    if rng.random() < sized(0.5, 0):
        family = family._replace(roman=str(rng.choice(_text_faces())))
    typesetter = Typesetter(
        sized(family, MODERN),
        tracking=rng.uniform(0, 0.15) if rng.random() < 0.1 else rng.uniform(-0.015, 0.015),
        word_space=rng.uniform(0.22, 0.7),
        monospace=sized(str(rng.choice(_UNSEEN_FACES if seed in HELD_OUT else _FACES)), _FACES[0]),
        code_size=rng.uniform(0.82, 1.15),
    )
    return labelled(typesetter, _Programmer(seed).page(2), rng, seed, crop=False)

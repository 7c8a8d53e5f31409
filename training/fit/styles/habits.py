"""Labelled pages by authors who each have their own use for plain, bold, sans and blackboard variables.

Most of those letters come from faces that no other model has seen, as on a user's pages.
"""

from dataclasses import dataclass, field
from string import ascii_lowercase, ascii_uppercase

import cv2
import numpy as np

from inftysvm.learn.fonts import Drawing
from inftysvm.symbols import Symbol, find_symbol, styled
from training.fit.styles.open_faces import NARROW, WIDE, open_capital
from training.fit.styles.pages import labelled
from training.generator import LabelledPage
from training.random_text import Author
from training.trial import sized
from training.typefaces import FAMILIES, MODERN, Family, face
from training.typesetter import Place, Typesetter

_SANS = [
    *(
        (f"{name}-Regular", f"{name}-Bold")
        for name in "AlegreyaSans Archiv0 Cabin Cantarell Chivo ClearSans HindMadurai Lato Mukta Nunito Raleway".split()
    ),
    *((name, f"{name}-Bold") for name in ("Arimo", "QTAncientOlive", "QTEraType", "QTOptimum")),
    ("PTS55F", "PTS75F"),
    ("Rosario-Regular", "Rosario-Bold"),
]
_SERIFED = [
    *((f"{name}-Regular", f"{name}-Italic", f"{name}-Bold") for name in ("AntykwaTorunska", "GentiumBookPlus")),
    *((name, f"{name}-Italic", f"{name}-Bold") for name in ("QTBookmann", "QTPalatine", "QTSchoolCentury", "Tinos")),
    ("PTF55F", "PTF56F", "PTF75F"),
]
_OPEN = "msbm10 msbm10 dsrom10 dsss10 bbold10 txsyb fplmbb ESSTIX14 DSSerif".split()
# An alphabet, its style, whether it is bold, and the share of the authors who use it.
_HABITS = (
    ("deijDHOT", "roman", False, 0.3),
    (ascii_uppercase, "roman", False, 0.2),
    (ascii_lowercase, "roman", False, 0.15),
    (ascii_uppercase + ascii_lowercase + "IISl001", "roman", True, 0.5),
    (ascii_uppercase + "IVIVJOCS", "sans", False, 0.35),
    (ascii_lowercase, "sans", False, 0.05),
    (ascii_uppercase, "sans", True, 0.04),
    (ascii_uppercase + "CNQRZ", "blackboard", False, 0.45),
)


class _Habitual(Author):
    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.habits = [
            [styled(char, style, bold) for char in self.random.choices(letters, k=self.random.choice([1, 2, 4, 8, 16]))]
            for letters, style, bold, share in _HABITS
            if self.random.random() < share
        ]
        self.share = self.random.uniform(0.04, 0.2) * len(self.habits)

    def letter(self) -> str:
        if self.random.random() < self.share:
            return self.random.choice(self.random.choice(self.habits))
        return styled(self.random.choice(ascii_lowercase * 2 + ascii_uppercase + "αβγδλμπστω"), "italic", False)

    def sign(self) -> str:
        return self.random.choice("∨∨∪∘∣") if self.random.random() < 0.1 else super().sign()


@dataclass(frozen=True)
class _Borrowing(Typesetter):
    fonts: dict[tuple[str, bool], str] = field(default_factory=dict)
    """For a style and a weight, where its Latin letters come from in place of the math font."""
    rng: np.random.Generator = field(default_factory=np.random.default_rng)
    widenings: tuple[float, float] = NARROW

    def drawing(self, symbol: Symbol, bold: bool, place: Place, least_height: float) -> Drawing | None:
        own, name = super().drawing(symbol, bold, place, least_height), self.fonts.get((symbol.style, bold))
        if not (name and symbol.char.isascii() and symbol.char.isalpha()):
            return own
        font = face(name)
        glyphs = font.glyphs(find_symbol(symbol.char, font.style) or symbol)
        if not glyphs:
            return own
        drawn = font.draw(glyphs[0], self.em_at(place) * face(self.family.math).x_height / font.x_height)
        if symbol.style != "blackboard" or font.style == "blackboard":
            return drawn
        if (opened := open_capital(font, symbol.char, self.rng, self.widenings)) is None:
            return own
        scale = len(drawn.coverage) / len(opened)
        opened = cv2.resize(opened, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        return Drawing(opened, 0, drawn.top, opened.shape[1])


def habitual_page(seed: int) -> LabelledPage:
    """One seed in three gives a single formula."""
    rng, author, crop = np.random.default_rng(seed), _Habitual(seed), seed % 3 == 2
    family = FAMILIES[rng.integers(3 if rng.random() < 0.2 else len(FAMILIES) - 1)]
    if rng.random() < 0.4:
        family = Family(family.math, *_SERIFED[rng.integers(len(_SERIFED))])
    fonts = {("roman", False): family.roman, ("roman", True): family.bold} if rng.random() < 0.7 else {}
    if rng.random() < 0.7:
        fonts["sans", False], fonts["sans", True] = _SANS[rng.integers(len(_SANS))]
    if rng.random() < 0.5:
        fonts["blackboard", False] = family.roman if rng.random() < 0.6 else _OPEN[rng.integers(len(_OPEN))]
    typesetter = _Borrowing(
        sized(family, MODERN),
        tracking=rng.uniform(-0.015, 0.01),
        fonts=sized(fonts, {}),
        rng=rng,
        widenings=NARROW if rng.random() < 0.7 else WIDE,
    )
    length = int(rng.integers(2, 7) if crop else rng.integers(1, 4))
    text = [f"${author.formula(length, display=True)}$"] if crop else author.page(length)
    return labelled(typesetter, text, rng, seed, crop)

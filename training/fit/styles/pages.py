"""Labelled pages that are rich in bold, sans and the other alphabets, of which the corpus has too few to learn from."""

from typing import Any

import cv2
import numpy as np

from inftysvm.document import Box
from inftysvm.learn.degrade import Wear
from inftysvm.symbols import styled
from training.generator import LabelledPage, Sort
from training.pages import scanned
from training.random_text import Author
from training.trial import sized
from training.typefaces import FAMILIES, MODERN
from training.typesetter import Typesetter, area_of

_VECTORS = "ABCDEFHIJLMNPRSTUVWXYZabcefghjkmnpqrsuvwxyz" + "αβγθλμστω"


class _Vectors(Author):
    """An author who sets some of the letters in bold, and sticks to them."""

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        styles = self.random.choice([["roman"], ["roman"], ["italic"], ["roman", "italic"]])
        chars = self.random.sample(_VECTORS, self.random.randint(1, 5))
        self.vectors = [styled(c, self.random.choice(styles) if c.isascii() else "italic", True) for c in chars]
        self.vectors += self.random.choices("𝟎𝟏𝟐", k=self.random.randint(0, 1))
        self.share = self.random.choice([0, 0, 0.1, 0.3, 0.6])

    def letter(self) -> str:
        return self.random.choice(self.vectors) if self.random.random() < self.share else super().letter()


def alphabet_page(seed: int) -> LabelledPage:
    """One seed in fifteen gives a page, and the others a single formula."""
    rng, author, crop = np.random.default_rng(seed), _Vectors(seed), bool(seed % 15)
    family = FAMILIES[rng.integers(3 if rng.random() < 0.3 else len(FAMILIES) - 1)]
    if rng.random() < 0.3:
        family = family._replace(math=FAMILIES[rng.integers(len(FAMILIES))].math)
    family = sized(family, MODERN)
    text = [f"${author.formula(int(rng.integers(2, 6)), display=True)}$"] if crop else author.page(2)
    return labelled(Typesetter(family, tracking=rng.uniform(-0.015, 0.01)), text, rng, seed, crop)


def labelled(typesetter: Typesetter, text: list[str], rng: np.random.Generator, seed: int, crop: bool) -> LabelledPage:
    """The text, set and worn at random."""
    clean = Wear(rng.uniform(8, 36), blur=0.008, ink=rng.uniform(0.42, 0.55), roughness=0)
    wear = clean if rng.random() < 0.4 else Wear.random(rng, extremes=0.05)
    scan = scanned(typesetter, text, wear, seed)
    owners = np.zeros((np.array(scan.gray.shape) / scan.shrink + 2).astype(int), np.uint16)
    sorts = []
    for number, (sort, box) in enumerate(zip(scan.sorts, scan.boxes().round().astype(int).tolist(), strict=True), 1):
        area_of(sort, owners)[sort.coverage > 100] = number
        role = "radical" if sort.symbol.char == "√" else "symbol" if sort.math else "code" if sort.code else "text"
        place: dict[str, Any] = {"line": 0, "spaced": False, "level": 0, "parent": -1, "block": 0, "box": Box(*box)}
        sorts.append(
            Sort(sort.symbol, sort.bold, False, role, formula=sort.math - 1, script="base", link="none", **place)
        )
    # Worn ink spreads beyond the outline.
    for _ in range(2):
        owners = np.where(owners > 0, owners, cv2.dilate(owners, np.ones((5, 5), np.uint8)))
    owners = cv2.warpAffine(owners, np.eye(2, 3) * scan.shrink, scan.gray.shape[::-1], flags=cv2.INTER_NEAREST)
    typeface = typesetter.family.roman
    return LabelledPage(scan.gray, owners, tuple(sorts), (), (), wear.x_height, typeface, False, "scan", crop)

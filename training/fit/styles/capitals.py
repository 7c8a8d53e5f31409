"""Fits the judge of plain, sans and blackboard capitals: `python -m training.fit.styles.capitals`."""

from collections.abc import Iterator
from string import ascii_uppercase

import numpy as np
from joblib import delayed

from inftysvm.decide.styles.variables import CAPITALS, capital_features
from inftysvm.learn.degrade import worn_glyph
from inftysvm.learn.font_glyphs import X_HEIGHT
from inftysvm.learn.fonts import Face
from inftysvm.learn.judges import fit_panel
from inftysvm.learn.progress import Workers
from inftysvm.symbols import find_symbol
from training.fit.styles.open_faces import NARROW, open_capital
from training.trial import sized
from training.typefaces import MODERN, face, training_faces

_COPIES = sized(8, 2)
_OPENED = sized(3, 1)


def _drawings(font: Face, char: str, rng: np.random.Generator) -> Iterator[tuple[np.ndarray, str]]:
    for style in CAPITALS:
        for bold in (False, True):
            symbol = find_symbol(char, style)
            for glyph in font.glyphs(symbol, bold)[:1] if symbol else ():
                coverage = font.draw(glyph, X_HEIGHT / font.x_height).coverage
                yield from [(coverage, style)] * (_COPIES // (1 + (bold or font.bold)))
    for _ in range(_OPENED):
        if (opened := open_capital(font, char, rng, NARROW)) is not None:
            yield opened, "blackboard"


def _lesson(name: str, seed: int) -> list[tuple[np.ndarray, int]]:
    font, rng = face(name), np.random.default_rng(seed)
    return [
        (capital_features([bitmap], [char])[0], CAPITALS.index(style))
        for char in ascii_uppercase
        for coverage, style in _drawings(font, char, rng)
        if (bitmap := worn_glyph(coverage, X_HEIGHT, rng)) is not None
    ]


def main() -> None:
    jobs = [delayed(_lesson)(name, seed) for seed, name in enumerate(sized(training_faces(), list(MODERN)))]
    lessons = Workers(jobs=-1, quiet=False).run("Capitals", jobs)
    features, answers = map(np.array, zip(*(row for lesson in lessons for row in lesson), strict=True))
    fit_panel(3, features, answers, (64,), epochs=40, decay=0.05).save("capitals")


if __name__ == "__main__":
    main()

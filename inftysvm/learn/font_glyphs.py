"""Training glyphs drawn from a font."""

import unicodedata

import cv2
import numpy as np

from inftysvm.datasets import GlyphSet
from inftysvm.learn.degrade import worn_glyph
from inftysvm.learn.fonts import Face
from inftysvm.symbols import Symbol, all_symbols, find_symbol

X_HEIGHT = 44
_TWO = next(symbol for symbol in all_symbols() if symbol.name == ("2", "roman"))
_H = next(symbol for symbol in all_symbols() if symbol.name == ("h", "italic"))
# Where TeX lengthens a glyph by repeating a piece: the axis, and the places along it.
_EXTENSIBLE = (
    dict.fromkeys("()[]|∥⌊⌋⌈⌉↑↓", (0, [0.5]))
    | dict.fromkeys("{}", (0, [0.28, 0.72]))
    | dict.fromkeys("→←↔⇒⇐⇔↦↪−", (1, [0.5]))
)


def draw_glyphs(face: Face, copies: float, seed: int, group: int = 0) -> GlyphSet:
    """About `copies` worn drawings of each symbol that the face has, and more of those that few faces have."""
    rng = np.random.default_rng(seed)
    bitmaps, symbols, weights = [], [], []
    for symbol in all_symbols():
        if symbol.shape and symbol.kind == "letter" and symbol.shape != symbol.char:
            continue  # a Greek Α would only count the Latin A twice
        for bold in (False, True):
            glyphs = face.glyphs(symbol, bold)
            if "fraction" in symbol.traits:  # Glyph 0 stands for one that is made from its digits.
                glyphs = (glyphs or [0]) if face.glyphs(_TWO) and not bold else []
            elif symbol.char == "ℏ" and not glyphs and not bold:  # Or from its h.
                glyphs = [0] if face.glyphs(_H) else []
            for _ in range(rng.poisson(copies * _share(symbol, face, bold)) if glyphs else 0):
                bitmap = worn_glyph(_any_form(face, symbol, int(rng.choice(glyphs)), rng), X_HEIGHT, rng)
                if bitmap is not None:
                    bitmaps.append(bitmap)
                    symbols.append(symbol)
                    weights.append(bold or face.bold)
    return GlyphSet(bitmaps, symbols, np.full(len(bitmaps), group), bold=weights, source=face.path.name)


def _share(symbol: Symbol, face: Face, bold: bool) -> float:
    if bold or symbol.style in ("sans", "monospace"):
        return 0.35 if face.is_math else 1
    if symbol.kind == "letter" and symbol.style in ("roman", "italic") and not "Α" <= symbol.char <= "ϵ":
        return 1 if symbol.char.isascii() or symbol.char in "ıȷﬁ" else 0.3
    if "fraction" in symbol.traits:
        return 3
    if symbol.kind in ("open", "close", "fence", "large", "radical") or "brace" in symbol.traits:
        return 4 if face.is_math else 0.5
    return 2 if face.is_math or symbol.kind == "letter" else 0.5


def _any_form(face: Face, symbol: Symbol, glyph: int, rng: np.random.Generator) -> np.ndarray:
    """The glyph in one of the forms that typesetters give it: plain, larger, lengthened, or cut for scripts."""
    em = X_HEIGHT / face.x_height
    larger, script = face.larger_forms(glyph), face.script_forms(glyph)
    if larger and rng.random() < 0.5:
        glyph = int(rng.choice(larger))
    elif rng.random() < 0.25:
        glyph, em = int(rng.choice(script)) if script else glyph, em * rng.uniform(0.6, 0.8)
    coverage = face.draw(glyph, em).coverage
    if (overprinted := _overprinted(face, symbol, em, rng)) is not None and (not glyph or rng.random() < 0.5):
        return overprinted
    if symbol.char == "√":
        return with_vinculum(coverage, round(max(0, rng.uniform(-1.5, 4)) * X_HEIGHT), max(2, round(0.045 * em)))
    if "fraction" in symbol.traits and (not glyph or rng.random() < 0.85):
        return _case_fraction(face, symbol, X_HEIGHT / face.x_height * rng.uniform(0.35, 0.6), rng)
    if symbol.char in _EXTENSIBLE and rng.random() < 0.25:
        axis, places = _EXTENSIBLE[symbol.char]
        length = coverage.shape[axis]
        repeats = np.ones(length, int)
        repeats[(np.array(places) * length).astype(int)] = 1 + length * rng.uniform(0.2, 1.5) / len(places)
        return np.repeat(coverage, repeats, axis)
    return coverage


def _overprinted(face: Face, symbol: Symbol, em: float, rng: np.random.Generator) -> np.ndarray | None:
    """TeX makes ℏ from an h and a level bar, and strikes a relation through with a long slash. Fonts have their own."""
    parts = "h¯" if symbol.char == "ℏ" else unicodedata.normalize("NFD", symbol.char)
    base, stroke = parts[0], parts[1:]
    plain = _H if base == "h" else find_symbol(base)
    if stroke not in ("¯", "\u0338") or not plain or not face.glyphs(plain):
        return None
    coverage, thickness = face.draw(face.glyphs(plain)[0], em).coverage, max(1, round(rng.uniform(0.03, 0.045) * em))
    (height, width), margin = coverage.shape, round(em)
    if base == "h":
        middle, reach = (rng.uniform(0.4, 0.55) * width, rng.uniform(0.14, 0.24) * height), (0.18 * em, 0.0)
    else:
        middle, reach = (width / 2, height / 2), (0.25 * em, -0.46 * em)
    ends = (np.rint(np.add(middle, np.multiply(side, reach)) + margin).astype(int).tolist() for side in (-1, 1))
    drawn = cv2.line(np.pad(coverage, margin), next(ends), next(ends), (255,), thickness, cv2.LINE_AA)
    left, top, across, down = cv2.boundingRect(drawn)
    return drawn[top : top + down, left : left + across]


def _case_fraction(face: Face, symbol: Symbol, em: float, rng: np.random.Generator) -> np.ndarray:
    """Fonts set it on a slant, and metal type upright, with hardly any room between its parts."""
    digits = [find_symbol(char) for char in symbol.latex if char.isdigit()]
    above, below = (face.draw(face.glyphs(digit)[0], em).coverage for digit in digits if digit)
    width = round(max(above.shape[1], below.shape[1]) * rng.uniform(1, 1.35))
    gaps = [np.zeros((round(rng.uniform(0, 0.1) * em), width), np.uint8) for _ in range(2)]
    bar = np.full((max(1, round(rng.uniform(0.04, 0.1) * em)), width), 255, np.uint8)
    above, below = (
        np.pad(d, ((0, 0), ((width - d.shape[1]) // 2, (width - d.shape[1] + 1) // 2))) for d in (above, below)
    )
    return np.vstack([above, gaps[0], bar, gaps[1], below])


def with_vinculum(radical: np.ndarray, length: int, thickness: int) -> np.ndarray:
    """A radical sign with the bar that it is printed with."""
    coverage = np.pad(radical, ((0, 0), (0, length)))
    coverage[:thickness, radical.shape[1] - thickness :] = 255
    return coverage

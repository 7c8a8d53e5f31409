"""Rewrites the `top`, `bottom` and `spread` columns of the symbol table from the training fonts."""

import numpy as np

from inftysvm.symbols import Symbol, all_symbols, shape_of
from inftysvm.symbols.table import TABLE_PATH
from training.typefaces import FAMILIES, face

EM = 200
LEAST_SPREAD = 0.04


def extents(symbol: Symbol) -> np.ndarray:
    """Top and bottom in x-heights, one row for each font that has the symbol."""
    rows = []
    # Signs are measured in math fonts alone: text fonts raise their asterisk and shorten their bar.
    textual = symbol.kind in ("letter", "digit", "punctuation") or symbol.char in "´`ˆˇ˘¨˜¯˙˚"
    for family in FAMILIES:
        for font in map(face, family[:3] if textual else family[:1]):
            for glyph in font.glyphs(symbol)[:1]:
                drawing = font.draw(glyph, EM)
                rows.append(np.array([drawing.top, drawing.top - len(drawing.coverage)]) / (EM * font.x_height))
    return np.array(rows)


def main() -> None:
    header, *lines = TABLE_PATH.read_text("utf-8").splitlines()
    for index, symbol in enumerate(all_symbols()):
        found = extents(shape_of(symbol) if symbol.kind == "letter" else symbol)
        if not len(found):
            print(f"no font has {symbol.text}; its row is kept")
            continue
        middle = np.median(found, axis=0)
        spread = max(LEAST_SPREAD, 1.25 * np.abs(found - middle).mean(axis=0).max())
        lines[index] = "\t".join([*lines[index].split("\t")[:-3], *(f"{value:.2f}" for value in (*middle, spread))])
    TABLE_PATH.write_text("\n".join([header, *lines, ""]), "utf-8")


if __name__ == "__main__":
    main()

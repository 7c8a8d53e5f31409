"""The two editions of InftyCDB-3's label files."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from inftysvm.datasets.glyph_set import GlyphSet
from inftysvm.errors import InputError
from inftysvm.features import trim
from inftysvm.files import Row, read_rows, read_text
from inftysvm.imaging.load import load_gray
from inftysvm.symbols import Symbol, symbol_for_code

_SHEETS_A_GROUP = 8
"""Neighbouring glyphs are often one scan at several thresholds, so folds must take sheets in blocks."""
_FIRST_BYTE = 15


def _symbol(code: str, where: str) -> Symbol:
    symbol = symbol_for_code(code)
    if symbol is None:
        raise InputError(f"{where}: {code[:20]!r} is no Infty code that we know; spreadsheets ruin codes such as 01e9")
    return symbol


def read_infty_sheets(path: Path) -> GlyphSet:
    """A CSV of boxes on the sheets in `images/`. An `answer` column holds some engine's readings."""
    rows = read_rows(path, ["code", "sheet", "cx", "cy", "width", "height"])
    symbols = [_symbol(row["code"], f"{path}: line {row.line}") for row in rows]
    by_sheet = defaultdict(list)
    for place, row in enumerate(rows):
        by_sheet[row["sheet"]].append(place)
    bitmaps, groups = [np.zeros((0, 0), bool)] * len(rows), np.zeros(len(rows), int)
    block = min(_SHEETS_A_GROUP, 1 + len(by_sheet) // 10)
    for number, (name, places) in enumerate(by_sheet.items()):
        sheet = load_gray(path.parent / "images" / f"{name}.png")
        groups[places] = number // block
        for place in places:
            bitmaps[place] = _cut_out(sheet, rows[place])
    answers = [row["answer"] for row in rows] if rows and "answer" in rows[0].cells else None
    return GlyphSet(bitmaps, symbols, groups, answers, source=path.name, infty=True)


def _cut_out(sheet: np.ndarray, row: Row) -> np.ndarray:
    left, top, width, height = (row.integer(column) for column in ("cx", "cy", "width", "height"))
    bitmap = trim(sheet[top : top + height, left : left + width] < 128)
    if min(left, top, width, height) < 0 or not bitmap.size:
        raise row.error(f"the box holds no ink of sheet {row['sheet']}")
    return bitmap


def read_infty_bitmaps(path: Path) -> GlyphSet:
    """The older edition: a glyph a line, with its article, code, height and width, and its rows as packed bytes."""
    bitmaps, symbols, articles = [], [], []
    for number, line in enumerate(read_text(path).splitlines(), 1):
        cells = [cell.strip() for cell in line.strip().rstrip(",").split(",")]
        if cells == [""]:
            continue
        try:
            height, width = int(cells[3]), int(cells[4])
            packed = np.array([int(cell) for cell in cells[_FIRST_BYTE:]], np.uint8).reshape(height, (width + 7) // 8)
        except (IndexError, ValueError, OverflowError) as error:
            raise InputError(f"{path}: line {number}: not a glyph's size followed by its packed rows") from error
        bitmaps.append(trim(np.unpackbits(packed, axis=1)[:, :width] > 0))
        if not bitmaps[-1].size:
            raise InputError(f"{path}: line {number}: the glyph is blank")
        symbols.append(_symbol(cells[2], f"{path}: line {number}"))
        articles.append(cells[0])
    return GlyphSet(bitmaps, symbols, np.unique(articles, return_inverse=True)[1], source=path.name, infty=True)

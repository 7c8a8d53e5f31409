"""A folder with one subfolder of glyph images, dark on light, for each class."""

import re
import unicodedata
from pathlib import Path

import numpy as np

from inftysvm.datasets.glyph_set import GlyphSet
from inftysvm.errors import InputError
from inftysvm.features import trim
from inftysvm.files import read_rows
from inftysvm.imaging.load import load_gray
from inftysvm.imaging.threshold import binarize
from inftysvm.symbols import Symbol, new_symbol, symbol_for_code, symbol_for_label, unstyled

_IMAGES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".webp", ".pbm", ".pgm")


def read_class_folders(folder: Path) -> GlyphSet:
    """An `answers.csv` beside the subfolders, with the columns `file` and `answer`, holds some engine's readings."""
    paths = sorted(path for path in folder.glob("[!.]*/[!.]*") if path.suffix.lower() in _IMAGES)
    classes = {path.parent: _symbol(path.parent) for path in paths}
    answers = None
    if (folder / "answers.csv").exists():
        rows = read_rows(folder / "answers.csv", ["file", "answer"])
        given = {_as_typed(folder / row["file"].replace("\\", "/")): row for row in rows}
        files = [_as_typed(path) for path in paths]
        for file in given.keys() - files:
            raise given[file].error(f"there is no glyph image {given[file]['file']!r}")
        answers = [given[file]["answer"] if file in given else "" for file in files]
    symbols = [classes[path.parent] for path in paths]
    return GlyphSet([_bitmap(path) for path in paths], symbols, np.arange(len(paths)), answers, source=folder.name)


def _as_typed(path: Path | str) -> str:
    """As a user would type it, whatever the locale and however the file system stores accents."""
    return unicodedata.normalize("NFC", str(path).encode(errors="surrogateescape").decode(errors="replace"))


def _symbol(folder: Path) -> Symbol:
    """Code points serve where the file system forbids a character, or confuses a with A."""
    name = _as_typed(folder.name)
    if point := re.fullmatch(r"U\+(1?[0-9A-Fa-f]{4})", name):
        name = chr(int(point[1], 16))
    if len(name) == 1:
        return symbol_for_label(name) or new_symbol(*unstyled(name)[:2])
    if symbol := symbol_for_code(name):
        return symbol
    raise InputError(f"{folder}: name a class's folder by its symbol (ℝ), code point (U+211D) or Infty code (0852)")


def _bitmap(path: Path) -> np.ndarray:
    # The white rim lets a tight crop of a solid bar or dot have two levels.
    bitmap = trim(binarize(np.pad(load_gray(path), 1, constant_values=255)))
    if not bitmap.size:
        raise InputError(f"{path}: the image is blank")
    return bitmap

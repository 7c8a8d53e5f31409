"""What users correct, as labelled glyphs: the file that the page view saves, corrected pages, and glyph sets."""

import base64
import io
import os
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np
from PIL import Image

from inftysvm.classify import Model
from inftysvm.datasets import read_glyph_set
from inftysvm.document import Box, Reading
from inftysvm.errors import InputError
from inftysvm.files import decode, read_bytes
from inftysvm.imaging.light import dark_on_light, even_out
from inftysvm.imaging.load import load_gray
from inftysvm.pipeline import refine
from inftysvm.report.corrections.cutting import cut_glyph
from inftysvm.report.counts.figures import Figures
from inftysvm.report.labels import Label, judge_on_page
from inftysvm.report.marks import Mark, Sheet, sheet_of_page
from inftysvm.report.matching import has_glyph_boxes, match
from inftysvm.report.output.stored import opened
from inftysvm.report.output.view import CORRECTIONS_KIND, CORRECTIONS_SCHEMA
from inftysvm.report.readings import check_same_page
from inftysvm.report.sources import Source
from inftysvm.report.truth import TruthPage, is_glyph_set, is_of_kind, parse_truth, sheet_of
from inftysvm.symbols import STYLES, Symbol, find_symbol, new_symbol, unstyled

Labelled = tuple[np.ndarray, Symbol]

_X_HEIGHT_OF_MEDIAN_GLYPH = 0.85
_MOST_CROP_PIXELS = 20_000_000


def read_corrections(sources: Iterable[Source], model: Model) -> list[Labelled]:
    glyphs = []
    for source in sources:
        if not (found := _read(source, model)):
            raise InputError(f"{source.path}: holds no labelled glyphs")
        glyphs += found
    return glyphs


def _read(source: Source, model: Model) -> list[Labelled]:
    path = source.path
    data = None if os.path.isdir(path) else read_bytes(path)  # noqa: PTH112
    if data is None or is_glyph_set(path, data):
        glyphs = read_glyph_set(path)
        return list(zip(glyphs.bitmaps, glyphs.symbols, strict=True))
    if is_of_kind(data, CORRECTIONS_KIND):
        with opened(decode(data, str(path)), str(path), CORRECTIONS_KIND, CORRECTIONS_SCHEMA) as saved:
            return [_saved_glyph(glyph, f"{path}: glyph {number}") for number, glyph in enumerate(saved["glyphs"], 1)]
    return [glyph for page in parse_truth(source, data) for glyph in _page_glyphs(page, model)]


def _saved_glyph(saved: Figures, where: str) -> Labelled:
    char, style, _ = unstyled(saved["char"])
    style = saved["style"] if char == saved["char"] else style
    if len(char) != 1 or not char.isprintable() or char.isspace() or style not in STYLES:
        raise InputError(f"{where}: needs one character, and one of the styles {', '.join(STYLES)}")
    try:
        with Image.open(io.BytesIO(base64.b64decode(saved["image"])), formats=["PNG"]) as image:
            if image.width * image.height > _MOST_CROP_PIXELS:
                raise InputError(f"{where}: its image is too large for a glyph")
            crop = load_gray(image)
    except (OSError, Image.DecompressionBombError) as error:
        raise InputError(f"{where}: its image is no PNG") from error
    # Most of what surrounds a glyph is paper.
    crop = 255 - crop if np.median(crop) < (int(crop.min()) + int(crop.max())) / 2 else crop
    x_height = _X_HEIGHT_OF_MEDIAN_GLYPH * saved["type_size"]
    bitmap = cut_glyph(crop, Box(*map(int, saved["box"])), x_height, float(saved["skew"]))
    if not bitmap.size:
        raise InputError(f"{where}: its box holds no ink")
    return bitmap, symbol_for(char, style)


def symbol_for(char: str, style: str) -> Symbol:
    """A Latin letter in a style that the table lacks is a new symbol. Others have no styles."""
    known = find_symbol(char, style)
    if known and (known.style == style or not Label.of(char, style).style):
        return known
    return new_symbol(char, Label.of(char, style).style or "roman")


def _page_glyphs(page: TruthPage, model: Model) -> list[Labelled]:
    """The glyphs of a corrected page. Those that are read right keep the reading, which may be more exact."""
    if not (image := page.image_beside()):
        raise InputError(f"{page.path}: no image named {page.name.name} is beside it")
    gray = load_gray(image, page.number)
    result = refine(gray, engine="builtin", model=model)
    read = sheet_of_page(result)
    truth = sheet_of(page.content, read.size)
    check_same_page(truth, read, page)
    marks, gray = list(_boxed_marks(truth, read)), even_out(dark_on_light(gray))
    x_height = _X_HEIGHT_OF_MEDIAN_GLYPH * float(np.median([mark.box.height for mark in marks] or [1]))
    cut = [(bitmap, mark) for mark in marks if (bitmap := cut_glyph(gray, mark.box, x_height, result.skew)).size]
    readings = model.classify([bitmap for bitmap, _ in cut])
    return [(bitmap, _true_symbol(mark, reading)) for (bitmap, mark), reading in zip(cut, readings, strict=True)]


def _boxed_marks(truth: Sheet, read: Sheet) -> Iterator[Mark]:
    """The true characters that have a box to themselves, in the image's pixels."""
    scale = read.size[0] / truth.size[0] if read.size and truth.size else 1
    if has_glyph_boxes(truth):
        sharers = Counter(mark.item for mark in truth.marks)
        alone = (mark for mark in truth.marks if sharers[mark.item] == 1)
        yield from (mark._replace(box=Box(*(round(edge * scale) for edge in mark.box))) for mark in alone)
        return
    (answers, right, _), sharers = match(truth, read), Counter(mark.item for mark in read.marks)
    for t, r in answers.items():
        # A wrong glyph is surely the same ink only between two that are right.
        anchored = all(t + step in right and answers[t + step] == r + step for step in (-1, 1))
        if (t in right or anchored) and sharers[read.marks[r].item] == 1:
            yield truth.marks[t]._replace(box=read.marks[r].box)


def _true_symbol(mark: Mark, reading: Reading) -> Symbol:
    """Plain text says nothing of its style, nor of which dash or variant it has; the reading's then stands."""
    truth = mark.label._replace(bold=False)
    if judge_on_page(truth, Label.of(reading.char, reading.style), mark.math) == truth:
        return symbol_for(reading.char, reading.style)
    is_open = not mark.math and truth.style == "roman" and reading.style == "italic"
    return symbol_for(truth.char, "italic" if is_open else truth.style or "roman")

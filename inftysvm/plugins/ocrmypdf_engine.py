"""The engine that the OCRmyPDF plugin puts in Tesseract's place."""

import logging
from dataclasses import replace
from pathlib import Path
from typing import Any

from ocrmypdf import BoundingBox, OcrClass, OcrElement
from ocrmypdf.builtin_plugins.tesseract_ocr import TesseractOcrEngine
from ocrmypdf.exceptions import BadArgsError
from ocrmypdf.hocrtransform import HocrParser
from PIL import Image

from inftysvm import __version__
from inftysvm.document import Box, Line, TextItem
from inftysvm.errors import LimitError
from inftysvm.pipeline import refine
from inftysvm.plugins.ocrmypdf_layer import box_of, text_layer

_SURE, _FEWEST_LETTERS = 0.8, 3

logger = logging.getLogger(__name__)


class RefiningEngine(TesseractOcrEngine):
    """Tesseract with all of the user's settings, and then inftysvm."""

    def __str__(self) -> str:
        return f"{super().__str__()} + inftysvm {__version__}"

    @staticmethod
    def creator_tag(options: Any) -> str:
        return f"{TesseractOcrEngine.creator_tag(options)} + inftysvm {__version__}"

    @staticmethod
    def supports_generate_ocr() -> bool:
        return True

    @staticmethod
    def generate_ocr(input_file: Path, options: Any, page_number: int = 0) -> tuple[OcrElement, str]:
        hocr, text = input_file.with_suffix(".tesseract.hocr"), input_file.with_suffix(".tesseract-text.txt")
        TesseractOcrEngine.generate_hocr(input_file, hocr, text, options)
        if not hocr.stat().st_size:  # Skipped, as at Tesseract's time limit.
            with Image.open(input_file) as image:
                return OcrElement(OcrClass.PAGE, BoundingBox(0, 0, *image.size)), text.read_text("utf-8")
        tree = HocrParser(hocr).parse()
        try:
            page = refine(
                input_file,
                _items(tree),
                model=getattr(options, "inftysvm_model", None),
                styled=not getattr(options, "inftysvm_plain", False),
            )
        except LimitError as error:
            logger.warning("inftysvm leaves this page as Tesseract read it: %s", error)
            return tree, text.read_text("utf-8")
        if page.rotation:
            logger.warning("inftysvm leaves this page as Tesseract read it: it is turned, which --rotate-pages mends")
            return tree, text.read_text("utf-8")
        if options.redo_ocr:
            page = replace(page, lines=tuple(line for line in page.lines if not _is_remnant(line)))
        lines, sidecar = text_layer(page, tree.lines)
        return replace(tree, children=lines, page_number=page_number), sidecar

    @staticmethod
    def generate_hocr(input_file: Path, output_hocr: Path, output_text: Path, options: Any) -> None:
        raise BadArgsError(
            "OCRmyPDF's route through hOCR files folds styled letters, so it can't be used with inftysvm"
        )


def _is_remnant(line: Line) -> bool:
    """With --redo-ocr the page's own text is painted over, all but its bars and the tips of some letters."""
    letters = sum(glyph.char.isalnum() and glyph.confidence > _SURE for glyph in line.glyphs)
    return letters < _FEWEST_LETTERS and all(glyph.source is None for glyph in line.glyphs)


def _items(tree: OcrElement) -> list[TextItem]:
    page = box_of(tree)
    items = (TextItem(word.text, box_of(word), word.confidence) for word in tree.words if word.bbox)
    return [item for item in items if _has_area_on(item.box, page)]


def _has_area_on(box: Box, page: Box) -> bool:
    return box.left < min(box.right, page.right) and box.top < min(box.bottom, page.bottom)

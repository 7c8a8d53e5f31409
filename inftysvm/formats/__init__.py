"""OCR files in and results out. Each format's module, and lxml with it, is imported only when a file needs it."""

from inftysvm.formats.reading import parse_ocr, read_json, read_ocr
from inftysvm.formats.records import OcrFile, OcrPage, Span
from inftysvm.formats.writing import ONE_PAGE_FORMATS, OUTPUT_FORMATS, TYPESET_FORMATS, write

__all__ = [
    "ONE_PAGE_FORMATS",
    "OUTPUT_FORMATS",
    "TYPESET_FORMATS",
    "OcrFile",
    "OcrPage",
    "Span",
    "parse_ocr",
    "read_json",
    "read_ocr",
    "write",
]

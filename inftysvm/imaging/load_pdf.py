"""Rendering the pages of a PDF."""

import math
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from io import BytesIO
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np

from inftysvm.errors import InputError, LimitError
from inftysvm.imaging.load_limits import check_page_count, check_size

if TYPE_CHECKING:
    from pypdfium2 import PdfBitmap, PdfDocument, PdfObject, PdfPage

_POINTS_PER_INCH = 72
_BORN_DIGITAL_DPI = 400
# Some programs wrap a scan at one pixel a point, which makes the page as large as a poster.
_USUAL_PAGE_INCHES = 17
_MAX_SCAN_DPI = 600
_MIN_SCAN_COVERAGE = 0.9
# PDFium must not be entered by two threads at once, even for different documents.
_PDFIUM = threading.Lock()


def is_pdf(file: BinaryIO) -> bool:
    """Whether the header is a PDF's, which may stand anywhere in the first kilobyte."""
    head = file.read(1024)
    file.seek(0)
    return b"%PDF-" in head


@contextmanager
def open_pdf(file: BinaryIO, name: str) -> Iterator["PdfDocument"]:
    """The document, with PDFium held for this thread. Closing it frees all that rendering has cached."""
    import pypdfium2

    with _PDFIUM:
        try:
            with closing(pypdfium2.PdfDocument(_without_callbacks(file))) as document:
                check_page_count(len(document), name)
                yield document
        except pypdfium2.PdfiumError as error:
            if error.err_code in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY):
                raise InputError(f"{name}: the PDF is encrypted; decrypt it first, as with qpdf --decrypt") from error
            raise InputError(f"{name}: the PDF is damaged, cut short or has no pages") from error


def _without_callbacks(file: BinaryIO) -> Path | bytes | BinaryIO:
    """PDFium reads a file object by calling Python, where a Ctrl-C would be swallowed and fail the page."""
    if isinstance(file, BytesIO):
        return file.getvalue()
    with suppress(OSError, UnicodeError):
        path = Path(file.name).resolve(strict=True)
        str(path).encode()  # PDFium takes only names in UTF-8.
        return path
    return file


def render(page: "PdfPage", dpi: float | None, name: str) -> np.ndarray:
    """A page in grey, by default with one pixel for each pixel of the scan that fills it."""
    width, height = page.get_size()
    scale = (dpi or _natural_dpi(page)) / _POINTS_PER_INCH
    columns, rows = max(round(width * scale), 1), max(round(height * scale), 1)
    try:
        check_size(columns, rows, name)
    except LimitError as error:
        raise LimitError(f"{error}; choose a lower --dpi") from error
    # PDFium rounds sizes up, and one pixel too many would blur a whole scan by resampling it.
    scale = min(columns / width, rows / height) * (1 - 1e-6)
    with closing(page.render(scale=scale, grayscale=True, bitmap_maker=_bitmap_in_array)) as bitmap:
        return bitmap.to_numpy().reshape(bitmap.height, bitmap.width)


def _bitmap_in_array(width: int, height: int, **layout: Any) -> "PdfBitmap":
    """For grey pixels that outlive the bitmap, and so need no copy."""
    from pypdfium2 import PdfBitmap

    pixels = np.ctypeslib.as_ctypes(np.empty(width * height, np.uint8))
    return PdfBitmap.new_native(width, height, buffer=pixels, **layout)


def scan_dpi_of(page: "PdfPage") -> float:
    """The resolution of the finest picture that fills the page; 0 if there is none."""
    from pypdfium2 import raw

    kinds = (raw.FPDFPageObj_GetType(raw.FPDFPage_GetObject(page, at)) for at in range(raw.FPDFPage_CountObjects(page)))
    if not any(kind in (raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_FORM) for kind in kinds):
        return 0  # A typed page has thousands of objects, and wrapping each takes time.
    dpi = 0.0
    for image in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]):
        left, bottom, right, top = image.get_bounds()
        area = (right - left) * (top - bottom) * _magnification(image)
        if area >= _MIN_SCAN_COVERAGE * math.prod(page.get_size()) > 0:
            dpi = max(dpi, _POINTS_PER_INCH * math.sqrt(math.prod(image.get_px_size()) / area))
    return dpi


def _natural_dpi(page: "PdfPage") -> float:
    from pypdfium2 import raw

    width, height = page.get_size()
    scan_dpi = min(scan_dpi_of(page), _MAX_SCAN_DPI)
    shown = (
        part
        for part in page.get_objects()
        if part.type != raw.FPDF_PAGEOBJ_FORM
        and raw.FPDFTextObj_GetTextRenderMode(part) != raw.FPDF_TEXTRENDERMODE_INVISIBLE
    )
    if scan_dpi and len(list(islice(shown, 2))) == 1:
        return scan_dpi
    # The picture may be only a coarse background, under type or a finer layer.
    return max(scan_dpi, _BORN_DIGITAL_DPI * min(1, _USUAL_PAGE_INCHES * _POINTS_PER_INCH / max(width, height)))


def _magnification(part: "PdfObject") -> float:
    """By how much the forms that hold an object enlarge its area."""
    if part.container is None:
        return 1
    a, b, c, d, *_ = part.container.get_matrix().get()
    return abs(a * d - b * c) * _magnification(part.container)

"""Rendering the pages of a PDF."""

import ctypes
import math
import threading
from collections.abc import Callable, Iterator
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

Mapping = Callable[[Any, Any], tuple[Any, Any]]
"""From a page's x and y to its image's, for numbers or arrays."""

_POINTS_PER_INCH = 72
_BORN_DIGITAL_DPI = 400
# Some programs wrap a scan at one pixel a point, which makes the page as large as a poster.
_USUAL_PAGE_INCHES = 17
_MAX_SCAN_DPI = 600
_MIN_SCAN_COVERAGE = 0.9
_MOST_STRETCH, _HAIR = 0.005, 0.02
"""How far a scan is fitted to whole pixels, as a share of its size; and in pixels, against rounding outwards."""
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
    scans = dict(_scans_of(page))
    scale = (dpi or _natural_dpi(page, max(scans.values(), default=0))) / _POINTS_PER_INCH
    columns, rows = max(round(width * scale), 1), max(round(height * scale), 1)
    try:
        check_size(columns, rows, name)
    except LimitError as error:
        raise LimitError(f"{error}; choose a lower --dpi") from error
    # PDFium rounds sizes up, and one pixel too many would blur a whole scan by resampling it.
    scale = min(columns / width, rows / height) * (1 - 1e-6)
    for scan in scans:
        _fit_to_pixels(scan, pixel_mapping(page, (math.ceil(height * scale), math.ceil(width * scale))))
    with closing(page.render(scale=scale, grayscale=True, bitmap_maker=_bitmap_in_array)) as bitmap:
        return bitmap.to_numpy().reshape(bitmap.height, bitmap.width)


def _bitmap_in_array(width: int, height: int, **layout: Any) -> "PdfBitmap":
    """For grey pixels that outlive the bitmap, and so need no copy."""
    from pypdfium2 import PdfBitmap

    pixels = np.ctypeslib.as_ctypes(np.empty(width * height, np.uint8))
    return PdfBitmap.new_native(width, height, buffer=pixels, **layout)


def pixel_mapping(page: "PdfPage", shape: tuple[int, ...]) -> Mapping:
    """PDFium knows how the page is cropped and turned, but answers in whole numbers."""
    from pypdfium2 import raw

    def back(x: int, y: int) -> tuple[float, float]:
        across, up = ctypes.c_double(), ctypes.c_double()
        raw.FPDF_DeviceToPage(page, 0, 0, shape[1], shape[0], 0, x, y, across, up)
        return across.value, up.value

    (x0, y0), (x1, y1), (x2, y2) = back(0, 0), back(shape[1], 0), back(0, shape[0])
    area = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0) or 1
    a, c = shape[1] * (y2 - y0) / area, shape[1] * (x0 - x2) / area
    b, d = shape[0] * (y0 - y1) / area, shape[0] * (x1 - x0) / area
    return lambda x, y: (a * (x - x0) + c * (y - y0), b * (x - x0) + d * (y - y0))


def _fit_to_pixels(scan: "PdfObject", to_pixels: Mapping) -> None:
    """A scan that lies a fraction of a pixel off would be resampled, which blurs small type beyond reading."""
    from pypdfium2 import PdfMatrix

    def corners(matrix: PdfMatrix) -> np.ndarray:
        """In the image, the corner that a picture starts at, and the ends of its two sides."""
        part, points = scan, [matrix.on_point(*corner) for corner in ((0, 0), (1, 0), (0, 1))]
        while part := part.container:
            points = [part.get_matrix().on_point(*point) for point in points]
        return np.array([to_pixels(*point) for point in points])

    drawn, size = corners(scan.get_matrix()), np.array(scan.get_px_size())[:, None]
    ways = np.rint((drawn[1:] - drawn[0]) / size.clip(1))
    if abs(np.linalg.det(ways)) != 1 or not (np.abs(drawn[1:] - drawn[0] - ways * size) < _MOST_STRETCH * size).all():
        return
    start = np.rint((drawn[1] + drawn[2] - (ways * size).sum(axis=0)) / 2) + _HAIR * ways.sum(axis=0)
    unit = corners(PdfMatrix())
    wanted = np.vstack([ways * (size - 2 * _HAIR), start - unit[0]]) @ np.linalg.inv(unit[1:] - unit[0])
    scan.set_matrix(PdfMatrix(*wanted.ravel().tolist()))


def scan_dpi_of(page: "PdfPage") -> float:
    """The resolution of the finest picture that fills the page; 0 if there is none."""
    return max((dpi for _, dpi in _scans_of(page)), default=0)


def _scans_of(page: "PdfPage") -> Iterator[tuple["PdfObject", float]]:
    """The pictures that fill the page, with their resolutions."""
    from pypdfium2 import raw

    kinds = (raw.FPDFPageObj_GetType(raw.FPDFPage_GetObject(page, at)) for at in range(raw.FPDFPage_CountObjects(page)))
    if not any(kind in (raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_FORM) for kind in kinds):
        return  # A typed page has thousands of objects, and wrapping each takes time.
    for image in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]):
        left, bottom, right, top = image.get_bounds()
        area = (right - left) * (top - bottom) * _magnification(image)
        if area >= _MIN_SCAN_COVERAGE * math.prod(page.get_size()) > 0:
            yield image, _POINTS_PER_INCH * math.sqrt(math.prod(image.get_px_size()) / area)


def _natural_dpi(page: "PdfPage", scan_dpi: float) -> float:
    from pypdfium2 import raw

    width, height = page.get_size()
    scan_dpi = min(scan_dpi, _MAX_SCAN_DPI)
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

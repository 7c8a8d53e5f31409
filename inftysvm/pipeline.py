"""One page, from its image to its refined text."""

import gc
import os
import stat
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import numpy as np

from inftysvm.classify import Model, load_model
from inftysvm.document import EngineReading, Page, TextItem
from inftysvm.engines import DEFAULT_TIMEOUT, run_engine, split_engine
from inftysvm.engines.items import checked_items
from inftysvm.errors import EngineError, InputError, LimitError, UsageError
from inftysvm.formats import OcrFile, OcrPage, read_ocr
from inftysvm.imaging.load import ImageSource, rereadable
from inftysvm.opening import Engine, Source, open_with_engine, open_with_reading
from inftysvm.pen import is_inkml
from inftysvm.reader import conclude, survey_ink
from inftysvm.straighten.moving import restored
from inftysvm.warning import with_warnings

if TYPE_CHECKING:
    from inftysvm.pen.model import PenModel

FilePath: TypeAlias = str | os.PathLike[str]
BaseReading: TypeAlias = FilePath | OcrPage | Iterable[Sequence[Any]]
Strokes: TypeAlias = list[Any] | tuple[Any, ...]
T = TypeVar("T")

_LOADING = threading.Lock()


def refine(
    image: ImageSource | Strokes,
    ocr: BaseReading | None = None,
    *,
    engine: str = "auto",
    model: Model | FilePath | None = None,
    page: int | None = None,
    dpi: int | None = None,
    lang: str | None = None,
    styled: bool = True,
    threshold: str = "auto",
    timeout: float = DEFAULT_TIMEOUT,
) -> Page:
    """Read one page, correcting an engine's reading of it. Safe across threads; the arguments are never changed.

    Args:
        image: A file, a Pillow image, or a grey, RGB or RGBA array. In a bool array, True is ink.
            Or a pen's strokes: an InkML file, or a list of strokes, each a sequence of `(x, y)` with y running down.
        ocr: An engine's reading: an OCR file, or `(text, box)` or `(text, box, confidence)` for each character, word
            or line. A box is `(left, top, right, bottom)` or a polygon, in the image's pixels from the top left.
        engine: What reads the page if there is no `ocr`: auto, pdf, tesseract, builtin, rapidocr or an installed one.
        model: A model or its file, in place of the shipped one.
        page: Which page of a PDF or TIFF, counted from 1. It may be left out only if there is just one.
        dpi: The resolution at which to render a PDF; by default, that of the scan in it.
        lang: The engine's language, as in "deu" or "eng+fra".
        styled: Whether variables are written as styled letters (𝑥, ℝ) or plain ones (x, R).
        threshold: How ink is told from paper: auto, otsu, sauvola, niblack or wolf.
        timeout: The seconds that Tesseract may take.

    Raises:
        InftysvmError: With the file and the cause, in one line.
    """
    if isinstance(image, list | tuple) or (isinstance(image, str | os.PathLike) and is_inkml(image)):
        return _refine_strokes(image, ocr, model, page, styled)
    recognizer = find_model(model)._recognizer
    with_text = ocr is None and (engine == "auto" or split_engine(engine)[0])
    source = Source.load(rereadable(image), page, dpi, with_text=with_text)

    def read() -> Page:
        if ocr is None:
            opened = open_with_engine(source, Engine(engine, lang, timeout), threshold, recognizer)
        else:
            items = EngineReading.of(base_items(source.gray, ocr, page=page))
            opened = open_with_reading(source, items, threshold, recognizer)
        upright = conclude(survey_ink(opened.prepared, recognizer, opened.items, opened.stated), styled=styled)
        return restored(upright, opened.warp) if opened.warp else upright

    try:
        with _collector_paused():
            return with_warnings(read())
    except (EngineError, LimitError) as error:
        if not isinstance(image, str | os.PathLike):
            raise
        raise type(error)(f"{os.fspath(image)}: {error}") from error


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Each glyph makes dozens of records and no cycles, and searching those for cycles takes a twentieth of the time.

    Whichever thread paused it starts it again, so pages that overlap can't keep it off.
    """
    was_running = gc.isenabled()
    try:
        if was_running:
            gc.disable()
        yield
    finally:
        if was_running:
            gc.enable()


def _refine_strokes(
    source: FilePath | Strokes, ocr: BaseReading | None, model: Model | FilePath | None, page: int | None, styled: bool
) -> Page:
    from inftysvm.pen.ink import Ink
    from inftysvm.pen.inkml import read_inkml

    name = "the list of strokes" if isinstance(source, list | tuple) else os.fspath(source)
    if ocr is not None or page not in (None, 1):
        raise UsageError(f"{name}: pen strokes are one page, and take no engine's reading")
    ink = Ink.of(source, name) if isinstance(source, list | tuple) else read_inkml(source)
    from inftysvm.pen.reading import read_ink  # Only now, so that bad input is refused before SciPy is loaded.

    return read_ink(ink, find_pen_model(model), styled)


def base_items(
    gray: np.ndarray,
    ocr: BaseReading | None = None,
    *,
    engine: str = "auto",
    page: int | None = None,
    lang: str | None = None,
    timeout: float = DEFAULT_TIMEOUT,
) -> Sequence[TextItem]:
    """The reading that `refine` starts from, in the pixels of `gray`."""
    if ocr is None:
        return run_engine(engine, gray, lang, timeout)
    if isinstance(ocr, str | os.PathLike):
        ocr = _ocr_page(find_ocr(ocr), page)
    return ocr.items_on(gray) if isinstance(ocr, OcrPage) else checked_items(ocr, gray.shape)


def find_model(model: Model | FilePath | None) -> Model:
    """A model as it is, the one in a file, or the shipped one; each is read once."""
    if model is None:
        return load_model()
    return model if isinstance(model, Model) else _read_once(load_model, model)


def find_pen_model(model: Model | FilePath | None) -> "PenModel":
    """The pen model in a file, or the shipped one; each is read once."""
    from inftysvm.pen.model import SHIPPED_MODEL, read_pen_model

    if isinstance(model, Model):
        raise UsageError("that model is for print; for pen strokes, give the path of a pen model's file")
    return _read_once(read_pen_model, SHIPPED_MODEL if model is None else model)


def find_ocr(path: FilePath) -> OcrFile:
    """An OCR file, which is read once for all its pages."""
    return _read_once(read_ocr, path)


def _ocr_page(file: OcrFile, page: int | None) -> OcrPage:
    if len(file.pages) == 1:
        return file.pages[0]
    if page is None or page > len(file.pages):
        wanted = "the image has one" if page is None else f"page {page} is wanted"
        raise InputError(f"{file.name}: has {len(file.pages)} pages, but {wanted}")
    return file.pages[page - 1]


def _read_once(read: Callable[[str], T], path: FilePath) -> T:
    """What `read` gives for a file, remembered until the file changes or a few others have been read."""
    name = os.fspath(path)
    try:
        status = Path(name).stat()
    except OSError:
        return read(name)
    changes = (status.st_size, status.st_ctime_ns, status.st_mtime_ns) if stat.S_ISREG(status.st_mode) else ()
    with _LOADING:
        return _remembered(read, name, status.st_dev, status.st_ino, *changes)


@lru_cache(maxsize=4)
def _remembered(read: Callable[[str], Any], name: str, *_version: int) -> Any:
    return read(name)

"""In: a page's image, and what is to read it first. Out: upright ink, and the engine's reading in the same pixels."""

from collections.abc import Sequence
from contextlib import nullcontext
from typing import NamedTuple

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.document import EngineReading
from inftysvm.engines import choose_engine, run_engine, split_engine
from inftysvm.engines.pdf import read_layer, rotation_of, upright_characters
from inftysvm.engines.pdf.characters import Character, read_characters
from inftysvm.engines.pdf.mixing import merged, without_words
from inftysvm.errors import EngineError
from inftysvm.imaging.load import ImageSource, Piped, load_gray, name_of, pdf_page, pixel_aspect
from inftysvm.imaging.load_pdf import render
from inftysvm.imaging.prepare import Prepared
from inftysvm.segment.stated import Stated
from inftysvm.straighten import squared, straightened, turned
from inftysvm.straighten.moving import upright_items
from inftysvm.straighten.warp import Warp


class Opened(NamedTuple):
    prepared: Prepared
    warp: Warp | None
    items: EngineReading
    stated: Stated | None = None


class Engine(NamedTuple):
    name: str
    lang: str | None
    timeout: float


class Source(NamedTuple):
    image: ImageSource | Piped
    page: int | None
    gray: np.ndarray
    """That page of that image."""
    characters: Sequence[Character] | None = None
    """A PDF's own text, if it was asked for."""

    @classmethod
    def load(cls, image: ImageSource | Piped, page: int | None, dpi: int | None, *, with_text: bool) -> "Source":
        """PDFium is slow to open a page, so its pixels and its text come from one visit."""
        with pdf_page(image, page) if with_text else nullcontext() as drawn:
            if drawn is not None:
                gray = render(drawn, dpi, name := name_of(image))
                characters = read_characters(drawn, gray.shape, name)
        if drawn is None:
            return cls(image, page, load_gray(image, page, dpi))
        # The stand-in for a missing font is measured on opening, at the width that it was last drawn with.
        if any(char.font.stretched for char in characters):
            with pdf_page(image, page) as again:
                characters = read_characters(again, gray.shape, name) if again else characters
        return cls(image, page, gray, characters)


def open_with_reading(source: Source, items: EngineReading, threshold: str, recognizer: Recognizer) -> Opened:
    page = squared(source.gray, pixel_aspect(source.image, source.page), threshold)
    _, prepared, warp = straightened(source.gray, page, threshold, recognizer, items)
    return Opened(prepared, warp, upright_items(items, warp) if warp else items)


def open_with_engine(source: Source, engine: Engine, threshold: str, recognizer: Recognizer) -> Opened:
    image, number, gray, characters = source
    _, other = split_engine(choose_engine(*engine))
    if characters is None and engine.name == "pdf":
        raise EngineError("is no PDF, so --engine pdf has no text to read")
    characters = characters or []
    page = squared(gray, pixel_aspect(image, number), threshold)
    rotation = rotation_of(characters, page.prepared)
    if rotation is None:
        page = straightened(gray, page, threshold, recognizer)
    else:
        page = turned(gray, page, rotation, threshold)
    if page.warp and characters:
        characters = upright_characters(characters, page.warp)
    layer = read_layer(characters, page.prepared, recognizer)
    rest = layer.hidden
    if not layer.is_complete and other != "builtin":
        rest = EngineReading.of(run_engine(other, without_words(page.gray, layer.items), engine.lang, engine.timeout))
    return Opened(page.prepared, page.warp, *merged(layer.items, layer.stated, rest))

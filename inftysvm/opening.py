"""In: a page's image, and what is to read it first. Out: upright ink, and the engine's reading in the same pixels."""

from typing import NamedTuple

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.document import EngineReading
from inftysvm.engines import choose_engine, run_engine, split_engine
from inftysvm.engines.pdf import read_layer, rotation_of, upright_characters
from inftysvm.engines.pdf.characters import read_characters
from inftysvm.engines.pdf.mixing import merged, without_words
from inftysvm.errors import EngineError
from inftysvm.imaging.load import ImageSource, Piped, pdf_page, pixel_aspect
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


def open_with_reading(source: Source, items: EngineReading, threshold: str, recognizer: Recognizer) -> Opened:
    page = squared(source.gray, pixel_aspect(source.image, source.page), threshold)
    _, prepared, warp = straightened(source.gray, page, threshold, recognizer)
    return Opened(prepared, warp, upright_items(items, warp) if warp else items)


def open_with_engine(source: Source, engine: Engine, threshold: str, recognizer: Recognizer) -> Opened:
    image, number, gray = source
    takes_text, other = split_engine(choose_engine(*engine))
    characters = []
    if takes_text:
        with pdf_page(image, number) as drawn:
            if drawn is None and engine.name == "pdf":
                raise EngineError("is no PDF, so --engine pdf has no text to read")
            characters = read_characters(drawn, gray.shape) if drawn else []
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

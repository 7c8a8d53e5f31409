"""Base engines, which give the first reading of a page."""

import shutil
from collections.abc import Callable, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

from inftysvm.errors import EngineError, UsageError

if TYPE_CHECKING:
    import numpy as np

    from inftysvm.document import TextItem

__all__ = ["DEFAULT_TIMEOUT", "ENGINE_SUFFIXES", "choose_engine", "run_engine", "split_engine"]

DEFAULT_TIMEOUT = 300.0
"""Seconds that Tesseract may take for a page."""
ENGINE_SUFFIXES = (
    *(".hocr", ".hocr.html", ".alto.xml", ".page.xml", ".xml", ".alto", ".page"),
    *(".tsv", ".box", ".html", ".htm", ".xhtml"),
)
"""Those of the files that engines write, in order of preference."""
_OWN_ENGINES = ("pdf", "tesseract", "builtin", "rapidocr")
_ENTRY_POINTS = "inftysvm.engines"


def choose_engine(name: str, lang: str | None = None, timeout: float = DEFAULT_TIMEOUT) -> str:
    """The engine that `name` stands for, once it is known to be there. Under `auto`, a language asks for Tesseract."""
    if name == "auto":
        name = "pdf+tesseract" if lang or shutil.which("tesseract") else "pdf+builtin"
    _check(split_engine(name)[1], lang, timeout)
    return name


def split_engine(name: str) -> tuple[bool, str]:
    """Whether a PDF's own text comes first, and the engine that reads pixels."""
    return (
        (True, name.removeprefix("pdf+"))
        if name.startswith("pdf+")
        else (name == "pdf", {"pdf": "builtin"}.get(name, name))
    )


def _check(name: str, lang: str | None, timeout: float) -> None:
    if name == "tesseract":
        if not shutil.which("tesseract"):
            raise EngineError("Tesseract is not installed (Debian: tesseract-ocr); install it, or use --engine builtin")
        if lang:
            from inftysvm.engines.tesseract import check_language

            check_language(lang, timeout)
    elif name == "rapidocr":
        from inftysvm.engines.rapidocr import check_installed

        check_installed()
    elif name != "builtin":
        _registered(name)


def run_engine(
    name: str, gray: "np.ndarray", lang: str | None = None, timeout: float = DEFAULT_TIMEOUT
) -> Sequence["TextItem"]:
    """An engine's reading of a grey page. The built-in engine is the refiner on its own, so it has none."""
    from inftysvm.engines.cleaning import cleaned

    _, name = split_engine(choose_engine(name, lang, timeout))
    if name == "builtin":
        return []
    gray = cleaned(gray)
    if name == "tesseract":
        from inftysvm.engines import tesseract

        return tesseract.read_words(gray, lang, timeout)
    if name == "rapidocr":
        from inftysvm.engines import rapidocr

        return rapidocr.read_words(gray)
    from inftysvm.engines.items import checked_items

    try:
        return checked_items(_registered(name)(gray.copy(), lang), gray.shape)
    except Exception as error:
        raise EngineError(f"the engine {name!r} failed: {error}") from error


@cache
def _registered(name: str) -> Callable[..., Any]:
    from importlib.metadata import entry_points

    found = entry_points(group=_ENTRY_POINTS)
    if name not in found.names:
        known = ", ".join(["auto", *_OWN_ENGINES, *sorted(found.names)])
        raise UsageError(f"there is no engine {name!r}; choose from {known}")
    try:
        return found[name].load()
    except Exception as error:
        raise EngineError(f"the engine {name!r} can't be loaded: {error}") from error

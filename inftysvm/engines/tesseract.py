"""Tesseract, run as a program."""

import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from inftysvm.document import Box, EngineReading
from inftysvm.engines import DEFAULT_TIMEOUT
from inftysvm.errors import EngineError, OutputError
from inftysvm.files import parse_rows, scratch_folder
from inftysvm.formats import OcrPage, tsv
from inftysvm.imaging.blobs import find_components
from inftysvm.imaging.measure import letter_like, rough_x_height
from inftysvm.imaging.prepare import MOST_RESAMPLED, enlarge
from inftysvm.imaging.threshold import otsu_level

_AUTOMATIC_LAYOUT, _ONE_BLOCK = "3", "6"
_MAX_CROP_PIXELS = 2_000_000
_MAX_COARSE_PIXELS, _FEWEST_LETTERS = 2_500_000, 200
_COARSE, _LEGIBLE = 10, 21
"""X-heights in pixels. Tesseract passes over whole lines of type as small as the first."""


def read_words(gray: np.ndarray, lang: str | None = None, timeout: float = DEFAULT_TIMEOUT) -> EngineReading:
    """Tesseract's words in its reading order, with confidences. `lang` is as in "deu" or "eng+fra"."""
    scale = _enlargement(gray)
    try:
        with scratch_folder() as folder:
            # Of all the ways to hand over a page, Tesseract reads an uncompressed TIFF file fastest, by seconds.
            page = folder / "page.tif"
            Image.fromarray(_enlarged(gray, scale)).save(page)
            words = _read(page, _AUTOMATIC_LAYOUT, lang, timeout)
            if not words and gray.size <= _MAX_CROP_PIXELS:  # Its layout analysis finds nothing in many a crop.
                words = _read(page, _ONE_BLOCK, lang, timeout)
    except OSError as error:
        raise OutputError(f"{tempfile.gettempdir()}: can't hold a page for Tesseract: {error}") from error
    return EngineReading(tuple(word._replace(box=_reduced(word.box, scale)) for word in words), words.settings)


def _enlargement(gray: np.ndarray) -> int:
    """More than 1 for a text at screen resolution. A lone formula would gain nothing for the time."""
    if gray.size > _MAX_COARSE_PIXELS:
        return 1
    components = find_components(gray, otsu_level(gray))
    x_height = rough_x_height(components) if len(letter_like(components)) >= _FEWEST_LETTERS else _COARSE
    return min(round(_LEGIBLE / x_height), 4) if x_height < _COARSE else 1


def _enlarged(gray: np.ndarray, scale: int) -> np.ndarray:
    """Half redrawn and half as it is. Tesseract reads shades well, and so need not repeat the redrawing's mistakes."""
    if scale <= MOST_RESAMPLED:
        return enlarge(gray, scale)
    plain = cv2.resize(gray, None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC)
    return cv2.addWeighted(enlarge(gray, scale), 0.5, plain, 0.5, 0)


def _reduced(box: Box, scale: int) -> Box:
    return Box(box.left // scale, box.top // scale, -(-box.right // scale), -(-box.bottom // scale))


def check_language(lang: str, timeout: float = DEFAULT_TIMEOUT) -> None:
    """Tesseract itself carries on without a missing language if it has another of those asked for."""
    installed = _languages(shutil.which("tesseract"), os.environ.get("TESSDATA_PREFIX"), timeout)
    for name in lang.split("+"):
        if name not in installed:
            raise EngineError(f"Tesseract lacks the language {name!r}; it has {', '.join(installed) or 'none'}")


@cache
def _languages(_program: str | None, _data_folder: str | None, timeout: float) -> list[str]:
    """Asked once for each installation."""
    return _run(["--list-langs"], timeout).splitlines()[1:]


def _read(page: Path, layout: str, lang: str | None, timeout: float) -> EngineReading:
    # A setting, not the "tsv" configuration file, which a hand-made data folder lacks.
    options = ["--psm", layout, *(["-l", lang] if lang else []), "-c", "tessedit_create_tsv=1"]
    table = _run([str(page), "stdout", *options], timeout)
    try:
        page_read = OcrPage(lines=tsv.lines_of(parse_rows(table, "its output", tsv.COLUMNS, quoted=False)))
    except ValueError as error:
        raise EngineError(f"Tesseract's answer makes no sense: {error}") from error
    return EngineReading.from_pairs(
        (word._replace(confidence=word.confidence or 0.0), setting)
        for word, setting in page_read.items().pairs()
        if word.box.width > 0 and word.box.height > 0
    )


def _run(arguments: list[str], timeout: float) -> str:
    # Its threads spin while they wait, so with several it is slower, even on an idle machine.
    environment = os.environ | {"OMP_THREAD_LIMIT": "1"}
    try:
        process = subprocess.Popen(
            ["tesseract", *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=environment,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
        )
    except OSError as error:
        raise EngineError(f"Tesseract can't be run: {error.strerror}") from error
    with process:
        try:
            output, complaints = process.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            raise EngineError(f"Tesseract was stopped after {timeout:g} s; --timeout allows more") from None
        finally:
            _stop(process)
    if process.returncode:
        how = f"crashed (signal {-process.returncode})" if process.returncode < 0 else "failed"
        cause = " ".join(complaints.split())[-300:] or f"exit code {process.returncode}"
        raise EngineError(f"Tesseract {how}: {cause}")
    return output


def _stop(process: subprocess.Popen[str]) -> None:
    """Leave nothing running, even where the `tesseract` on the path is a script that starts the real one."""
    if process.returncode is None and hasattr(os, "killpg"):
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()

"""Cuts figures out of their pages, and saves them in a folder beside the document."""

import io
import re
from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path

from PIL import Image

from inftysvm.errors import OutputError
from inftysvm.files import write_atomically
from inftysvm.flow.passages import Picture
from inftysvm.imaging.load import load_colour

_BORDER = 0.004
"""Of the page's width."""


class FigureFolder:
    """Calling it saves a figure, and gives the path from the document to that."""

    def __init__(self, result: Path, source: Path, numbers: Sequence[int]) -> None:
        """`numbers` are those in `source` of the document's pages."""
        # Neither a link nor TeX takes every name, and two names must not come to share a folder.
        name = re.sub(r"[^A-Za-z0-9_-]", "_", result.stem)[:100]
        mark = "" if name == result.stem else "-" + sha256(result.stem.encode(errors="replace")).hexdigest()[:6]
        self._folder, self._source, self._numbers = result.with_name(f"{name}{mark}-figures"), source, numbers
        self._open: tuple[int, Image.Image] | None = None

    def __call__(self, picture: Picture) -> str:
        number = self._numbers[picture.page]
        if self._open is None or self._open[0] != number:
            self._open = number, load_colour(self._source, number, picture.page_size)
        (width, height), box = picture.page_size, picture.box
        border = round(_BORDER * width)
        low, high = (max(0, edge - border) for edge in box[:2]), (box.right + border, box.bottom + border)
        figure = self._open[1].crop((*low, *map(min, high, (width, height))))  # type: ignore[arg-type]
        png = io.BytesIO()
        figure.rotate(-picture.rotation, expand=True).save(png, "PNG", compress_level=3)
        try:
            self._folder.mkdir(exist_ok=True)
        except OSError as error:
            raise OutputError(f"{self._folder}: can't be made a folder for the figures: {error.strerror}") from error
        name = f"{number:04}-{picture.number + 1}.png"
        write_atomically(self._folder / name, png.getvalue())
        return f"{self._folder.name}/{name}"


def folder_for(result: Path | None, source: Path, numbers: Sequence[int]) -> FigureFolder | None:
    """None if there is no file to put it beside, or if the source is a pipe, which can't be read again."""
    if result is None or (result.exists() and not result.is_file()) or not source.is_file():
        return None
    return FigureFolder(result, source, numbers)

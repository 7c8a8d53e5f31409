"""The finished pages of a result that is still being made, so that a long PDF can be resumed in its middle."""

import hashlib
import os
import shutil
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from inftysvm import __version__
from inftysvm.batch.inputs import status_of
from inftysvm.batch.tasks import Document, Settings
from inftysvm.document import Page
from inftysvm.errors import OutputError
from inftysvm.files import write_atomically
from inftysvm.formats import read_json, write

_CHUNK_BYTES = 1 << 20


def checkpoint_folder(result: Path) -> Path:
    """A hidden folder beside a result. While it exists, the result is missing, old or incomplete."""
    real = Path(os.path.realpath(result))
    return real.with_name(f".inftysvm-{_digest(real.name)}.unfinished")


def mark_finished(result: Path) -> None:
    shutil.rmtree(checkpoint_folder(result), ignore_errors=True)


def options_of(document: Document, format_: str, settings: Settings) -> str:
    """A digest of all that the user chose for a result."""
    model = settings.model and _version(settings.model)
    readings = [path.name for path in document.ocr_files]
    return _digest(repr([format_, document.pages, readings, model, replace(settings, timeout=0, model=None)]))


class Checkpoint:
    """One JSON file a page, under a name that only the same input and settings give."""

    def __init__(self, document: Document, result: Path, settings: Settings) -> None:
        self._result = result
        self._folder = checkpoint_folder(result)
        versions = [_version(path) for path in (document.image, *document.ocr_files, settings.model) if path]
        # Allowing more time is the way to mend a page that ran out of it, and changes no other.
        self._prefix = _digest(repr([__version__, versions, replace(settings, timeout=0)]))

    def saved_pages(self) -> set[int]:
        return {int(file.stem.partition("-")[2]) for file in self._folder.glob(f"{self._prefix}-*.json")}

    def save(self, number: int, page: Page) -> None:
        try:
            self._folder.mkdir(exist_ok=True)
        except OSError as error:
            raise OutputError(f"{self._result}: can't be written: {error.strerror}") from error
        write_atomically(self._file(number), write([page], "json"))

    def load(self, number: int) -> Page:
        return read_json(self._file(number))[0]

    def staged(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """Gather a result in here before passing it on, so that a kill leaves no partial file outside."""
        draft = self._folder / "draft"
        write_atomically(draft, chunks)
        return _contents(draft)

    def _file(self, number: int) -> Path:
        return self._folder / f"{self._prefix}-{number}.json"


def _contents(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK_BYTES):
            yield chunk


def _version(path: Path) -> tuple[int, int] | None:
    status = status_of(path)
    return status and (status.st_size, status.st_mtime_ns)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:16]

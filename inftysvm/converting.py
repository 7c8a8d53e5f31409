"""A whole file, from its pages to one document."""

import pickle
import threading
import weakref
import zlib
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from tempfile import TemporaryFile, gettempdir
from typing import Any

from inftysvm.document import Page
from inftysvm.errors import OutputError, UsageError
from inftysvm.files import write_atomically
from inftysvm.flow.passages.repeats import with_repeats
from inftysvm.formats import OUTPUT_FORMATS, TYPESET_FORMATS, typeset, write
from inftysvm.formats.typeset.figures import folder_for
from inftysvm.imaging.load import count_pages
from inftysvm.pen import is_inkml
from inftysvm.pipeline import FilePath, refine

_PAGES_IN_MEMORY = 8


def read_document(path: FilePath, *, pages: Iterable[int] | None = None, **options: Any) -> "Document":
    """Read a PDF, a TIFF or an image into a document that gives Markdown, LaTeX and HTML.

    Args:
        path: The file. `save` cuts the figures from it, so it must still be there then.
        pages: Which to read, counted from 1; by default, all.
        options: Those of `refine`, but for `page`.

    Raises:
        InftysvmError: With the file and the cause, in one line.
    """
    source = Path(path)
    numbers = list(
        pages if pages is not None else range(1, 2 if source.is_fifo() or is_inkml(path) else count_pages(path) + 1)
    )
    return Document(source.absolute(), numbers, (refine(path, page=number, **options) for number in numbers))


class Document:
    """What `read_document` returns. Its later pages wait in a temporary file, so a long book takes little memory."""

    def __init__(self, source: Path, numbers: list[int], pages: Iterable[Page]) -> None:
        self._source, self._numbers, self._lock, self._ends = source, numbers, threading.Lock(), [0]
        try:
            self._file = TemporaryFile(prefix="inftysvm-")  # noqa: SIM115  It is open as long as the document lives.
            weakref.finalize(self, self._file.close)
            self._first = list(islice(pages := with_repeats(pages), _PAGES_IN_MEMORY))
            for page in pages:
                self._ends.append(self._ends[-1] + self._file.write(zlib.compress(pickle.dumps(page), 1)))
            self._file.flush()
        except OSError as error:
            raise OutputError(f"{gettempdir()}: can't hold the pages of {source}: {error.strerror}") from error

    def pages(self) -> Iterator[Page]:
        """One at a time, each with its blocks."""
        yield from self._first
        for start, end in zip(self._ends, self._ends[1:], strict=False):
            with self._lock:
                self._file.seek(start)
                stored = self._file.read(end - start)
            yield pickle.loads(zlib.decompress(stored))  # The file has no name, and only we have written to it.

    def markdown(self, *, running_heads: bool = False) -> str:
        """With a marker for each figure. `running_heads` keeps those, and feet, page numbers and stamps."""
        return "".join(typeset.write(self.pages(), "markdown", running_heads=running_heads))

    def latex(self, *, running_heads: bool = False) -> str:
        """For pdfLaTeX; otherwise as `markdown`."""
        return "".join(typeset.write(self.pages(), "latex", running_heads=running_heads))

    def html(self, *, running_heads: bool = False) -> str:
        """XHTML with MathML; otherwise as `markdown`."""
        return "".join(typeset.write(self.pages(), "mathml", running_heads=running_heads))

    def save(self, path: FilePath, *, running_heads: bool = False) -> None:
        """Write a .md, .tex or .html file, a piece at a time, and its figures into a folder beside it."""
        result, formats = Path(path), {OUTPUT_FORMATS[name]: name for name in TYPESET_FORMATS}
        if result.suffix.lower() not in formats:
            raise UsageError(f"{path}: the name of a document ends in one of {', '.join(sorted(formats))}")
        figures = folder_for(result, self._source, self._numbers)
        chunks = write(self.pages(), formats[result.suffix.lower()], running_heads=running_heads, save_figure=figures)
        write_atomically(result, chunks)

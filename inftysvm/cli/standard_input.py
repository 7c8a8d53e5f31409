"""`-` among the inputs."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from inftysvm.errors import LimitError, UsageError
from inftysvm.files import scratch_folder
from inftysvm.imaging.load_limits import MAX_IMAGE_FILE_BYTES

STANDARD_INPUT = Path("-")
_CHUNK_BYTES = 1 << 20


@contextmanager
def spooled(inputs: Sequence[Path]) -> Iterator[tuple[list[Path], Path | None]]:
    """The inputs with a file named stdin for `-`, since workers must be able to seek; and that file's folder."""
    if STANDARD_INPUT not in inputs:
        yield list(inputs), None
        return
    if sys.stdin is None or sys.stdin.isatty():
        raise UsageError("- stands for standard input; pipe an image or a PDF into it")
    with scratch_folder() as folder:
        with (folder / "stdin").open("wb") as file:
            while chunk := sys.stdin.buffer.read(_CHUNK_BYTES):
                file.write(chunk)
                if file.tell() > MAX_IMAGE_FILE_BYTES:
                    raise LimitError(f"stdin: larger than the limit of {MAX_IMAGE_FILE_BYTES >> 30} GB")
        yield [folder / "stdin" if path == STANDARD_INPUT else path for path in inputs], folder

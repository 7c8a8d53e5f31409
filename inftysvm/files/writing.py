"""Writing a file whole or not at all."""

import errno
import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from inftysvm.errors import OutputError

_CAUSES = {
    errno.ENOENT: "its folder does not exist",
    errno.ENOTDIR: "a part of its path is not a folder",
    errno.EISDIR: "it is a folder",
    errno.ENOSPC: "the disk is full",
}


def write_atomically(path: str | os.PathLike[str], data: bytes | Iterable[bytes]) -> None:
    """Create or replace a file, so that no failure or interruption leaves a part of `data` under its name."""
    target = Path(path)
    chunks = [data] if isinstance(data, bytes) else data
    try:
        if target.exists() and not target.is_file():
            with target.open("wb") as file:  # A pipe or a device such as /dev/stdout must not be replaced.
                file.writelines(chunks)
        else:
            _replace(Path(os.path.realpath(target)), chunks)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"{path}: can't be written: {_CAUSES.get(error.errno or 0, error.strerror)}") from error


def _replace(target: Path, chunks: Iterable[bytes]) -> None:
    # Not named after the target, whose name may already be as long as the file system allows.
    partial = target.with_name(f".inftysvm-{os.urandom(8).hex()}.partial")
    try:
        with partial.open("xb") as file:
            if target.exists():
                shutil.copymode(target, partial)
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)

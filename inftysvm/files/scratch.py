"""Temporary folders that don't outlive their process, however it dies."""

import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

# Its input ends when we close it, or when the system does so for us.
_JANITOR = ["/bin/sh", "-c", 'read line; command -p rm -rf -- "$0"']


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="inftysvm-"))
        with suppress(OSError):  # Without a shell, only `kill -9` leaves the folder behind.
            quiet = subprocess.DEVNULL
            janitor = subprocess.Popen(
                [*_JANITOR, folder], stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, start_new_session=True
            )
            stack.enter_context(janitor)
            stack.callback(janitor.kill)  # A forked process may still hold its input open.
        yield Path(folder)

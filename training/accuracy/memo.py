"""A `tesseract` for the PATH that remembers the real one's raw answers.

It stands between programs, so it serves worker processes too, and whatever the package takes from an answer.
This file is also that program, and so imports only the standard library.
"""

import hashlib
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def default_cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "inftysvm", "tesseract")


@contextmanager
def remembering_tesseract(cache: Path) -> Iterator[None]:
    """While this is open, Tesseract reads an image only once for the same options and installation."""
    real = shutil.which("tesseract")
    if real is None:
        yield
        return
    installation = [subprocess.run([real, ask], capture_output=True).stdout for ask in ("--version", "--list-langs")]
    answers = cache.resolve() / _digest(installation)[:16]
    answers.mkdir(parents=True, exist_ok=True)
    path = os.environ.get("PATH", os.defpath)
    with tempfile.TemporaryDirectory(prefix="inftysvm-memo-") as folder:
        program = Path(folder, "tesseract")
        command = shlex.join([sys.executable, "-I", "-S", __file__, real, str(answers)])
        program.write_text(f'#!/bin/sh\nexec {command} "$@"\n', "utf-8")
        program.chmod(0o755)
        os.environ["PATH"] = folder + os.pathsep + path
        try:
            yield
        finally:
            os.environ["PATH"] = path


def _digest(parts: list[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


def _answer(real: str, answers: Path, arguments: list[str]) -> int:
    if arguments[1:2] != ["stdout"] or not Path(arguments[0]).is_file():
        return subprocess.run([real, *arguments]).returncode
    kept = answers / _digest([Path(arguments[0]).read_bytes(), *map(os.fsencode, arguments[1:])])
    if not kept.exists():
        done = subprocess.run([real, *arguments], stdout=subprocess.PIPE)
        if done.returncode:
            return done.returncode
        partial = kept.with_suffix(f".{os.getpid()}")
        partial.write_bytes(done.stdout)
        partial.replace(kept)
    sys.stdout.buffer.write(kept.read_bytes())
    return 0


if __name__ == "__main__":
    sys.exit(_answer(sys.argv[1], Path(sys.argv[2]), sys.argv[3:]))

"""Pen strokes to a page of one formula.

`inkml` reads strokes, `ink` proposes groups of them, `model` reads each group and `links` judges each pair; `search`
chooses among all these under one cost, and `reading` makes the page. Print needs only this file, so it stays light.
"""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from inftysvm.errors import UsageError

SUFFIX = ".inkml"
_INK = re.compile(rb"\s*<(?:.*<)?(?:\w+:)?ink[\s>/]", re.DOTALL)
_MARKS = b"\xef\xbb\xbf\xff\xfe"


def is_inkml(path: str | os.PathLike[str]) -> bool:
    """By its name, or else by its start. A pipe can be read only once, so its name must tell."""
    if os.fspath(path).lower().endswith(SUFFIX):
        return True
    try:
        if not Path(path).is_file():
            return False
        with Path(path).open("rb") as file:
            return bool(_INK.match(file.read(2048).replace(b"\0", b"").lstrip(_MARKS)))
    except (OSError, ValueError):
        return False


def find_inkml(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """The InkML files among these paths and in their folders, each once. Either all paths have some, or none has."""
    found = {path: _inkml_at(path) for path in map(Path, paths)}
    if any(found.values()) and (others := [path for path in found if not found[path]]):
        raise UsageError(f"{others[0]}: holds no InkML, and can't be used together with pen strokes")
    return list({os.path.realpath(file): file for files in found.values() for file in files}.values())


def _inkml_at(path: Path) -> list[Path]:
    if not os.path.isdir(path):  # noqa: PTH112  Path.is_dir raises on a name that is too long.
        return [path] * is_inkml(path)
    return sorted(file for file in path.rglob("*") if file.suffix.lower() == SUFFIX and not file.name.startswith("."))

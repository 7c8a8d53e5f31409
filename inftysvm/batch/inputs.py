"""Finding the inputs of a run, their OCR files, and names for their results."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from inftysvm import pen
from inftysvm.engines import ENGINE_SUFFIXES
from inftysvm.errors import InputError
from inftysvm.imaging.load import IMAGE_SUFFIXES


class Input(NamedTuple):
    path: Path
    relative: Path
    """Its place in the folder that was given; just its name if it was given itself."""


def find_inputs(paths: Sequence[Path]) -> tuple[list[Input], list[InputError]]:
    """The files given and the images in the folders given, each once, and what is wrong with any folder."""
    found: dict[str, Input] = {}
    errors: list[InputError] = []
    for path in paths:
        if os.path.isdir(path):  # noqa: PTH112  Path.is_dir raises on a name that is too long.
            files = [Input(file, file.relative_to(path)) for file in _images_in(path, errors)]
            if not files:
                errors.append(InputError(f"{path}: the folder holds no images or PDFs"))
        else:
            files = [Input(path, Path(path.name))]
        for file in files:
            found.setdefault(os.path.abspath(file.path), file)  # noqa: PTH100  Links keep their own names.
    return list(found.values()), errors


def _images_in(folder: Path, errors: list[InputError]) -> Iterator[Path]:
    def note(error: OSError) -> None:
        errors.append(InputError(f"{error.filename}: can't be read: {error.strerror}"))

    for parent, folders, names in os.walk(folder, onerror=note):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names, key=_natural_order):
            if not name.startswith(".") and Path(name).suffix.lower() in (*IMAGE_SUFFIXES, pen.SUFFIX):
                yield Path(parent, name)


def _natural_order(name: str) -> list[str]:
    """Page 2 before page 10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"([0-9]+)", name)]


def result_stems(inputs: Sequence[Input]) -> list[Path]:
    """Each input's place without its suffix. Where that is not its own, the suffix stays or its folders are added."""
    names = [file.relative for file in inputs]
    stems = [name.parent / name.stem for name in names]
    for same in _clashes(stems):
        whole = [Path(os.path.abspath(inputs[index].path)) for index in same]  # noqa: PTH100
        common = os.path.commonpath([path.parent for path in whole])
        for index, path in zip(same, whole, strict=True):
            names[index] = names[index].parent / path.relative_to(common)
            stems[index] = names[index].parent / path.stem
        if _clashes([stems[index] for index in same]):
            for index in same:
                stems[index] = names[index]
    for same in _clashes(stems):  # A suffix that stayed may have made another's stem, as with a.png and a.png.tif.
        for index in same:
            stems[index] = names[index]
    return stems


def status_of(path: Path) -> os.stat_result | None:
    """None for a file that is missing or out of reach."""
    try:
        return path.stat()
    except OSError:
        return None


def comparable(path: Path) -> str:
    """The same for names that some file systems can't tell apart."""
    return unicodedata.normalize("NFC", str(path)).casefold()


def _clashes(paths: Sequence[Path]) -> list[list[int]]:
    places = defaultdict(list)
    for index, path in enumerate(paths):
        places[comparable(path)].append(index)
    return [same for same in places.values() if len(same) > 1]


def match_ocr(file: Input, stem: Path, folder: Path, page: int | None = None) -> Path | None:
    """The OCR file that is named after an input or its page, in the same place within its folder or else at the top."""
    names = (stem, file.relative, file.relative.with_name(file.relative.stem), file.path.name, file.path.stem)
    # Ours have four digits; pdftoppm's have as many as the last page's number.
    numbers = [""] if page is None else [f"{mark}{page:0{width}}" for mark in "-_" for width in (4, 1, 2, 3, 5, 6)]
    for name in dict.fromkeys(f"{name}{number}" for number in numbers for name in names):
        for suffix in (*ENGINE_SUFFIXES, ".json"):  # Ours comes last, as it may be the result of an earlier run.
            for candidate in (folder / f"{name}{suffix}", folder / f"{name}{suffix.upper()}"):
                if os.path.isfile(candidate):  # noqa: PTH113
                    return candidate
    return None

"""Finding ground truth, and the images and results that go with it by name."""

import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from inftysvm.engines import ENGINE_SUFFIXES
from inftysvm.errors import InputError

RESULT_SUFFIXES = (".json", *ENGINE_SUFFIXES)
_TRUTH_SUFFIXES = (".csv", *RESULT_SUFFIXES)
_MARKED_AS_TRUTH = re.compile(r"\.(truth|gt)\.", re.IGNORECASE)
_ENDING = re.compile(r"(\.(truth|gt))?(\.(alto|page|hocr))?\.[^.]*$", re.IGNORECASE)


class Source(NamedTuple):
    """A file of ground truth, or a folder that is a glyph set."""

    path: Path
    name: Path
    """Its place in the folder that was given, less its suffixes. Its image and its results have the same name."""
    in_folder: bool = False


def find_sources(paths: Iterable[str | os.PathLike[str]]) -> list[Source]:
    """Each once, though it be given both by itself and by its folder."""
    sources = [source for path in map(Path, paths) for source in _sources_at(path)]
    return list({os.path.realpath(source.path): source for source in sources}.values())


def _sources_at(path: Path) -> list[Source]:
    if not os.path.isdir(path):  # noqa: PTH112  Path.is_dir raises on a name that is too long.
        return [Source(path, _name_of(Path(path.name)))]
    places = [file.relative_to(path) for file in sorted(path.rglob("*")) if file.suffix.lower() in _TRUTH_SUFFIXES]
    places = [place for place in places if place.name != "answers.csv" and not re.search(r"(^|/)\.", place.as_posix())]
    # Results often lie beside the truth, so files that say which they are come first.
    places = [place for place in places if _MARKED_AS_TRUTH.search(place.name)] or places
    named: dict[Path, Path] = {}
    for place in places:
        if (other := named.setdefault(_name_of(place), place)) != place:
            raise InputError(f"{path}: holds both {other} and {place}; name the truth NAME.truth{place.suffix}")
    sources = [Source(path / place, name, in_folder=True) for name, place in named.items()]
    return sources or [Source(path, Path(path.absolute().name))]


def _name_of(place: Path) -> Path:
    return place.parent / (_ENDING.sub("", place.name) or place.name)


def find_named(place: Path, name: Path, suffixes: Sequence[str], truth: Path) -> Path | None:
    """`place` if it is a file, or else the file of that name in it, which is never the truth itself."""
    if not os.path.isdir(place):  # noqa: PTH112
        return place
    endings = [ending for suffix in suffixes for ending in (suffix, suffix.upper())]
    candidates = (place / f"{stem}{ending}" for stem in (name, name.name) for ending in endings)
    return next((path for path in candidates if os.path.isfile(path) and not path.samefile(truth)), None)  # noqa: PTH113

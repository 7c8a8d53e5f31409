"""A fixed part of a real set, laid out as the whole is, so that the same scorer takes it."""

import json
from pathlib import Path

from inftysvm import pen
from inftysvm.imaging.load import IMAGE_SUFFIXES


def sample_of(truth: Path, part: slice, folder: Path) -> Path:
    """Link `part` of a label file's glyphs, or of a folder's pages, into the empty `folder`."""
    if truth.is_file():
        header, *rows = truth.read_text("utf-8").splitlines(keepends=True)
        (folder / "images").symlink_to(truth.parent / "images")
        (folder / truth.name).write_text("".join([header, *rows[part]]), "utf-8")
        return folder / truth.name
    names = sorted(path.stem for path in truth.iterdir() if path.suffix in (*IMAGE_SUFFIXES, pen.SUFFIX))[part]
    for path in truth.iterdir():
        if path.name == "facts.jsonl":
            facts = filter(str.strip, path.read_text("utf-8").split("\n"))
            chosen = [fact for fact in facts if Path(json.loads(fact)["pdf"]).stem in names]
            (folder / path.name).write_text("\n".join(chosen), "utf-8")
        elif path.stem.removesuffix(".truth") in names:
            (folder / path.name).symlink_to(path)
    return folder

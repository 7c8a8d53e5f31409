"""Reads labelled glyphs: Infty's label files, and folders of images by class."""

import os
from pathlib import Path

from inftysvm.datasets.folders import read_class_folders
from inftysvm.datasets.glyph_set import GlyphSet
from inftysvm.datasets.infty import read_infty_bitmaps, read_infty_sheets
from inftysvm.errors import InputError

__all__ = ["GlyphSet", "read_glyph_set"]


def read_glyph_set(path: str | os.PathLike[str]) -> GlyphSet:
    """An Infty label file, the folder that holds one beside its `images`, or a folder with a subfolder a class."""
    path = Path(path)
    if (path / "images").is_dir():
        labels = sorted(path.glob("*.csv"))
        if len(labels) != 1:
            raise InputError(f"{path}: has {len(labels)} label files beside its images; name the one to use")
        path = labels[0]
    if path.is_dir():
        glyphs = read_class_folders(path)
    else:
        glyphs = read_infty_bitmaps(path) if path.suffix.lower() == ".txt" else read_infty_sheets(path)
    if not len(glyphs):
        raise InputError(f"{path}: holds no labelled glyphs")
    return glyphs

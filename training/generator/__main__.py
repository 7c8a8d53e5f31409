"""Draws a generated page, or without a seed typesets them all into the cache."""

import argparse
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from training.generator import WEARS, LabelledPage, page
from training.generator.seeds import fill_cache

_LINK_COLOURS = {
    "horizontal": (0, 170, 0),
    "right_sub": (0, 90, 255),
    "right_sup": (255, 0, 0),
    "upper": (255, 140, 0),
    "lower": (200, 0, 200),
}


def overlay(labelled: LabelledPage) -> np.ndarray:
    """Tints what each sort owns, blue in prose and yellow in formulas, and draws the links."""
    tints = np.array([(1, 1, 1)] + [(1, 0.9, 0.5) if sort.formula >= 0 else (0.7, 0.85, 1) for sort in labelled.sorts])
    picture = (labelled.gray[..., None] * tints[labelled.owners]).astype(np.uint8)
    middles = [
        ((sort.box.left + sort.box.right) // 2, (sort.box.top + sort.box.bottom) // 2) for sort in labelled.sorts
    ]
    for sort, middle in zip(labelled.sorts, middles, strict=True):
        if sort.parent >= 0:
            cv2.line(picture, middles[sort.parent], middle, _LINK_COLOURS[sort.link], 1 + int(labelled.x_height > 16))
    return picture


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seed", type=int, nargs="?")
    parser.add_argument("-o", "--output", type=Path, default=Path("page.png"))
    parser.add_argument("--wear", choices=WEARS)
    parser.add_argument("--overlay", action="store_true", help="show the labels")
    options = parser.parse_args()
    if options.seed is None:
        fill_cache()
        return
    labelled = page(options.seed, options.wear)
    Image.fromarray(overlay(labelled) if options.overlay else labelled.gray).save(options.output)
    print(f"{labelled.typeface}, {labelled.wear}, {labelled.dpi} dpi, {len(labelled.sorts)} sorts")


if __name__ == "__main__":
    main()

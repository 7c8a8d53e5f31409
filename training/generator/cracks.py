"""Wear for a finished page: thin type prints badly where its strokes meet, so that a plus loses its arms."""

from dataclasses import replace
from random import Random

from training.generator.records import LabelledPage

_SIGNS, _LETTERS = 0.4, 0.08
"""The shares of a formula's sorts that crack."""


def with_cracks(page: LabelledPage, rng: Random) -> LabelledPage:
    gray, paper = page.gray.copy(), page.gray.max()
    for number, sort in enumerate(page.sorts, 1):
        if sort.formula < 0 or rng.random() > (_LETTERS if sort.symbol.kind in ("letter", "digit") else _SIGNS):
            continue
        left, top, right, bottom = sort.box
        area, own = (image[max(top - 2, 0) : bottom + 2, max(left - 2, 0) : right + 2] for image in (gray, page.owners))
        if rng.random() < 0.25:
            area, own = area.T, own.T
        for side in rng.choice([[-1], [1], [-1, 1], [-1, 1]]):
            width = max(1, round(rng.uniform(0.03, 0.14) * page.x_height))
            start = max(0, round((area.shape[1] - width + side * (width + rng.uniform(0.1, 0.35) * page.x_height)) / 2))
            area[:, start : start + width][own[:, start : start + width] == number] = paper
    return replace(page, gray=gray)

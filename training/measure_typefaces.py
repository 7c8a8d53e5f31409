"""Reads typeset and degraded pages in typefaces that training never saw, for `training.accuracy`."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from joblib import Parallel, delayed

import inftysvm
from inftysvm.document import Glyph
from inftysvm.learn.degrade import Wear
from inftysvm.symbols import find_symbol, shape_of
from training.pages import Scan, scanned
from training.random_text import Author
from training.typefaces import UNSEEN
from training.typesetter import Sort, Typesetter

FIRST_SEED = 100_000
"""Far from the seeds of the training pages."""
SEEDS = [(name, FIRST_SEED + 1000 * place + page) for place, name in enumerate(UNSEEN) for page in range(10)]


def unseen_page(typeface: str, seed: int) -> Scan:
    """10-point type at 300 to 600 dpi, blurred, roughened, light or heavy, and grey, JPEG or two-level."""
    rng = np.random.default_rng(seed)
    wear = replace(Wear.random(rng, extremes=0), x_height=rng.uniform(18, 36))
    return scanned(Typesetter(UNSEEN[typeface], tracking=rng.uniform(-0.015, 0.01)), Author(seed).page(4), wear, seed)


def matches(page: Scan, glyphs: tuple[Glyph, ...]) -> Iterator[tuple[Sort, Glyph]]:
    """Each sort of a formula, with the glyph that overlaps it most."""
    found = np.array([glyph.box for glyph in glyphs])
    for sort, box in zip(page.sorts, page.boxes(), strict=True):
        if sort.math:
            common = (np.minimum(box[2:], found[:, 2:]) - np.maximum(box[:2], found[:, :2])).clip(0).prod(axis=1)
            union = (box[2:] - box[:2]).prod() + (found[:, 2:] - found[:, :2]).prod(axis=1) - common
            yield sort, glyphs[int((common / union).argmax())]


def is_right(sort: Sort, glyph: Glyph) -> bool:
    """Letters need their style and weight too. As in the reference scorer, digits don't, and all dashes are one."""
    truth, read = sort.symbol, find_symbol(glyph.char, glyph.style)
    if truth.kind != "letter":
        return glyph.char == truth.char or (read is not None and shape_of(truth).char == shape_of(read).char == "−")
    return (glyph.char, glyph.style, glyph.bold) == (truth.char, truth.style, sort.bold)


def _category(sort: Sort) -> str:
    if sort.symbol.kind != "letter":
        return "digits and signs"
    return "bold" if sort.bold else "Greek" if "Α" <= sort.symbol.char <= "ϵ" else sort.symbol.style


def _score(typeface: str, seed: int, engine: str, model: str | None) -> tuple[Counter, Counter, Counter]:
    page = unseen_page(typeface, seed)
    total, right, mistakes = Counter[str](), Counter[str](), Counter[str]()
    for sort, glyph in matches(page, inftysvm.refine(page.gray, engine=engine, model=model).glyphs):
        keys = ["all", typeface, _category(sort)]
        total.update(keys)
        if is_right(sort, glyph):
            right.update(keys)
        else:
            mistakes[f"{'bold ' * sort.bold}{sort.symbol.text} as {'bold ' * glyph.bold}{glyph.text}"] += 1
    return total, right, mistakes


def measure(engine: str, model: str | None, jobs: int = 1) -> tuple[dict[str, float], list[str]]:
    """The share of math glyphs that are right, in all and by typeface and style, and the mistakes, commonest first."""
    scores = Parallel(jobs)(delayed(_score)(*page, engine, model) for page in SEEDS)
    total, right, mistakes = (sum(counts, Counter[str]()) for counts in zip(*scores, strict=True))
    shares = {key: round(100 * right[key] / total[key], 2) for key in sorted(total)}
    return {"glyphs": total["all"], **shares}, [f"{count} {mistake}" for mistake, count in mistakes.most_common()]

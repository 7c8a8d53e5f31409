"""Teaches the sieves which joins and cuts boxing would choose if it tried them all: `python -m training.fit.sieves`."""

from random import Random
from typing import NamedTuple

import numpy as np
from joblib import delayed

from inftysvm.classify import load_model
from inftysvm.imaging.prepare import prepare
from inftysvm.learn.judges import fit_judge
from inftysvm.learn.progress import Workers
from inftysvm.segment.boxing import chosen_cuts, chosen_joins
from inftysvm.segment.boxing.joins import propose_joins
from inftysvm.segment.boxing.looks import Print
from inftysvm.segment.boxing.slices import propose_slices
from inftysvm.segment.figures import text_pieces
from inftysvm.segment.shapes import shapes_of
from training.generator import ARTICLES, TRAINING, page
from training.generator.cracks import with_cracks

SEEDS = (*TRAINING[:600], *ARTICLES[:60])
_MOST_OF_A_PAGE = 2500
"""A page of letters that all touch would outvote the others."""
_COPY = 2


class Lesson(NamedTuple):
    features: np.ndarray
    chosen: np.ndarray


def lessons_in(gray: np.ndarray) -> dict[str, Lesson]:
    """What each sieve would see on a page, and which of that is chosen."""
    recognizer, prepared, seen, lessons = load_model()._recognizer, prepare(gray), [], {}

    def passing_all(features: np.ndarray) -> np.ndarray:
        seen.append(features)
        return np.arange(len(features))

    def lesson(chosen: list[int]) -> Lesson:
        return Lesson(seen[-1], np.isin(np.arange(len(seen[-1])), chosen))

    pieces, _, x_height = text_pieces(prepared.components, recognizer, max(prepared.x_height, 1))
    state = Print.of(pieces, shapes_of(recognizer), x_height)
    if joins := propose_joins(pieces, recognizer, state, sieve=passing_all):
        chosen = chosen_joins(joins, pieces, state)
        lessons["joins"] = lesson(chosen)
        pieces = pieces.replacing([piece for row in chosen for piece in joins.groups[row]], joins.joined, chosen)
    if slices := propose_slices(pieces, recognizer, state, passing_all):
        lessons["slices"] = lesson([slices.sifted[row] for cover in chosen_cuts(slices).values() for row in cover])
    return lessons


def _sampled(seed: int) -> dict[str, Lesson]:
    rng, printed = np.random.default_rng(seed), page(seed, copy=_COPY)
    printed = with_cracks(printed, Random(seed)) if seed % 3 == 0 else printed
    return {
        name: Lesson(*(part[rows] for part in own))
        for name, own in lessons_in(printed.gray).items()
        for rows in [rng.permutation(len(own.chosen))[:_MOST_OF_A_PAGE]]
    }


def main() -> None:
    pages = Workers(jobs=-1, quiet=False).run("Proposals", [delayed(_sampled)(seed) for seed in SEEDS])
    for name in ("joins", "slices"):
        features, chosen = map(np.concatenate, zip(*(own[name] for own in pages if name in own), strict=True))
        print(f"{name}: {chosen.sum()} of {len(chosen)} are chosen")
        fit_judge(features, chosen, (96, 32), epochs=12).save(f"{name}-sieve")


if __name__ == "__main__":
    main()

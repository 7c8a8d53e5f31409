"""Whether refining harms pure prose, in typefaces that training never saw: `python -m training.measure_prose`."""

from collections import Counter
from difflib import SequenceMatcher
from typing import Any

import click
import numpy as np
from joblib import Parallel, delayed

import inftysvm
from inftysvm.engines.tesseract import read_words
from inftysvm.learn.degrade import Wear
from training.measure_typefaces import FIRST_SEED
from training.pages import scanned
from training.random_text import Author
from training.typefaces import UNSEEN
from training.typesetter import Typesetter


def differences(truth: str, read: str) -> Counter[tuple[str, str]]:
    read = " ".join(read.split())
    blocks = SequenceMatcher(None, truth, read, autojunk=False)
    return Counter((truth[a:b], read[c:d]) for kind, a, b, c, d in blocks.get_opcodes() if kind != "equal")


def _score(seed: int, mark: str) -> tuple[Counter, Counter, Counter]:
    rng, author = np.random.default_rng(seed), Author(seed)
    paragraphs = [[f"{number}.", "I", "have", "a", *author.prose(60)] for number in range(1, 4)]
    typesetter = Typesetter(list(UNSEEN.values())[seed % len(UNSEEN)], tracking=rng.uniform(-0.025, 0.01))
    gray = scanned(
        typesetter, [" ".join(mark + word for word in words) for words in paragraphs], Wear.random(rng), seed
    ).gray
    truth, words = " ".join(word for words in paragraphs for word in words), read_words(gray)
    page = inftysvm.refine(gray, words)
    counts = Counter(characters=len(truth), math=sum(glyph.math for glyph in page.glyphs))
    return counts, differences(truth, " ".join(word.text for word in words)), differences(truth, page.text)


@click.command(help=__doc__)
@click.option("--pages", default=24, help="Of each style.")
def main(pages: int) -> None:
    for style, mark in (("roman", ""), ("italic", "*")):
        scores = Parallel(-1)(delayed(_score)(FIRST_SEED + page, mark) for page in range(pages))
        counts, before, after = (sum(column, Counter[Any]()) for column in zip(*scores, strict=True))
        errors = [sum(max(map(len, pair)) * count for pair, count in found.items()) for found in (before, after)]
        print(f"{style}: {dict(counts)}; errors {errors[0]} before, {errors[1]} after")
        print(
            "  added:",
            "; ".join(f"{count} {truth!r} as {read!r}" for (truth, read), count in (after - before).most_common(25)),
        )


if __name__ == "__main__":
    main()

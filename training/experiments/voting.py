"""Three ways from a cluster's duels to one answer, and Malon, Uchida and Suzuki's table of style errors.

Each way takes `beats[glyph, a, b]`, for candidates that begin with the base's answer and go on from the likeliest.
It returns each glyph's winner, and the duels that it needed.
"""

from itertools import combinations

import numpy as np

from inftysvm.classify.svms import PairSvms
from inftysvm.learn.pairs import fit_pairs, merged
from inftysvm.learn.recipes import PAPER_SVM
from training.experiments.corpus import Corpus
from training.experiments.tables import Table, beside, percent

PAPER_STYLES = {
    "Confused pairs": (315, 321, 256),
    "Pairs that differ in style alone": (46, 51, 37),
    "Errors": (3832, 2753, 1625),
    "Errors of style alone": (254, 219, 116),
}
"""For its naive classifier, InftyReader, and InftyReader with the cascade."""


def first_winner(beats: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    winners = beats[:, :, 0].argmax(axis=1)
    return winners, np.where(winners > 0, winners, beats.shape[1] - 1)


def max_wins(beats: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A tie goes to the likelier candidate."""
    glyphs, size, _ = beats.shape
    return beats.sum(axis=2).argmax(axis=1), np.full(glyphs, size * (size - 1) // 2)


def dag(beats: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first and the last of the list meet, and the loser leaves it."""
    glyphs, size, _ = beats.shape
    first, last = np.zeros(glyphs, int), np.full(glyphs, size - 1)
    for _ in range(size - 1):
        upset = beats[np.arange(glyphs), last, first]
        first, last = first + upset, last - ~upset
    return first, np.full(glyphs, size - 1)


SCHEMES = {"First-winner cascade": first_winner, "Max-wins": max_wins, "DAG": dag}


def compare_voting(corpus: Corpus) -> list[Table]:
    base, features = corpus.naive.argmax(axis=1), corpus.features("directional")
    clusters = [_candidates(answer, counts) for answer, counts in enumerate(corpus.paper.confusions)]
    svms = _with_rivals(corpus, features.train, clusters)
    answers, duels = np.zeros((2, len(SCHEMES), len(base)), int)
    for answer in np.unique(base):
        rows = np.flatnonzero(base == answer)
        beats = _beats(svms, clusters[answer], features.test[rows])
        for place, scheme in enumerate(SCHEMES.values()):
            winners, duels[place, rows] = scheme(beats)
            answers[place, rows] = clusters[answer][winners]
    results = zip(
        ["Naive classifier alone", *SCHEMES],
        [read == corpus.test.labels for read in (base, *answers)],
        [0, len(corpus.paper.cascade.svms.pairs), len(svms.pairs), len(svms.pairs)],
        [0, *duels.mean(axis=1)],
        strict=True,
    )
    voting = Table(
        f"Voting within the confusion clusters, on {len(base)} glyphs.",
        ["Scheme", "Accuracy", "Errors", "SVMs", "Duels a glyph"],
        [[scheme, percent(right), (~right).sum(), count, f"{cost:.1f}"] for scheme, right, count, cost in results],
    )
    return [voting, _styles(corpus, base, answers[0])]


def _candidates(answer: int, counts: np.ndarray) -> np.ndarray:
    seen = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
    return np.array([answer, *seen[seen != answer]])


def _with_rivals(corpus: Corpus, features: np.ndarray, clusters: list[np.ndarray]) -> PairSvms:
    """The cascade's SVMs, and those between two challengers, which only voting needs."""
    known = corpus.paper.cascade.svms
    rivals = sorted({pair for cluster in clusters for pair in combinations(sorted(cluster), 2)})
    pairs = np.array(rivals, int).reshape(-1, 2)
    pairs = pairs[known.find(*pairs.T) < 0]
    return merged(known, fit_pairs(features, corpus.members, pairs, [PAPER_SVM] * len(pairs), corpus.workers))


def _beats(svms: PairSvms, candidates: np.ndarray, features: np.ndarray) -> np.ndarray:
    beats = np.zeros((len(features), len(candidates), len(candidates)), bool)
    for low, high in combinations(np.argsort(candidates), 2):
        svm = svms.find(candidates[[low]], candidates[[high]])
        beats[:, high, low] = svms.decide(svm.repeat(len(features)), features, np.arange(len(features))) > 0
        beats[:, low, high] = ~beats[:, high, low]
    return beats


def style_counts(chars: np.ndarray, truth: np.ndarray, answers: np.ndarray) -> tuple[int, int, int, int]:
    """The rows of `PAPER_STYLES`. `chars` holds each class's unstyled character."""
    errors = np.sort(np.column_stack([truth, answers])[truth != answers], axis=1)
    pairs = np.unique(errors, axis=0)
    style_pairs, style_errors = (int((chars[some[:, 0]] == chars[some[:, 1]]).sum()) for some in (pairs, errors))
    return len(pairs), style_pairs, len(errors), style_errors


def _styles(corpus: Corpus, base: np.ndarray, refined: np.ndarray) -> Table:
    chars = np.array([shape.char for shape in corpus.test.shapes])
    ours = (style_counts(chars, corpus.test.labels, answers) for answers in (base, refined))
    return Table(
        "Style errors. The paper's figures, on its 70,637 glyphs, are in brackets.",
        ["", "Naive", "InftyReader", "Cascade"],
        [
            [title, beside(naive, papers[0]), f"({papers[1]})", beside(cascade, papers[2])]
            for (title, papers), naive, cascade in zip(PAPER_STYLES.items(), *ours, strict=True)
        ],
    )

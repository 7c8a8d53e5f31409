"""What the pair SVMs should see: the paper's cascade, with each feature set alone and added to the default two."""

from dataclasses import replace

import numpy as np
from scipy.stats import binomtest

from inftysvm.features import FEATURE_SETS
from inftysvm.learn.kernels import fit_kernels
from inftysvm.learn.pairs import fit_pairs
from inftysvm.learn.recipes import KERNEL_PAIRS, PAPER_SVM
from training.experiments.corpus import Corpus
from training.experiments.tables import Table, percent

DEFAULT = ("gradient", "directional")


def compare_feature_sets(corpus: Corpus) -> list[Table]:
    default = _right(corpus, *DEFAULT)
    rows: list[list[object]] = [[" + ".join(DEFAULT), corpus.features(*DEFAULT).test.shape[1], percent(default)]]
    for name in FEATURE_SETS:
        rows.append([name, corpus.features(name).test.shape[1], percent(_right(corpus, name))])
        if name not in DEFAULT:
            rows[-1] += _change(default, _right(corpus, *DEFAULT, name))
    rows.append(["Gaussian kernel", "", "", *_change(default, _right(corpus, *DEFAULT, gaussian=True))])
    header = ["Features", "Size", "Alone", "Added to the first row", "Mended", "Spoiled", "p"]
    caption = "Accuracy of the cascade over the naive classifier, by what its SVMs see; p is by McNemar's exact test."
    return [Table(caption, header, [row + [""] * (len(header) - len(row)) for row in rows])]


def _change(before: np.ndarray, after: np.ndarray) -> list[object]:
    mended, spoiled = int((after & ~before).sum()), int((before & ~after).sum())
    chance = binomtest(mended, mended + spoiled).pvalue if mended + spoiled else 1
    return [percent(after), mended, spoiled, f"{chance:.2f}" if chance >= 0.01 else "under 0.01"]


def _right(corpus: Corpus, *names: str, gaussian: bool = False) -> np.ndarray:
    features, paper, base = corpus.features(*names), corpus.paper, corpus.naive.argmax(axis=1)
    pairs, workers = paper.cascade.svms.pairs, corpus.workers
    weights = (paper.confusions + paper.confusions.T)[tuple(pairs.T)]
    hardest = pairs[np.argsort(-weights, kind="stable")[: KERNEL_PAIRS if gaussian else 0]]
    glyphs = [(corpus.members[low], corpus.members[high]) for low, high in hardest]
    kernels = fit_kernels(features.train, hardest, glyphs, workers)
    pairs = pairs[kernels.find(*pairs.T) < 0]
    svms = fit_pairs(features.train, corpus.members, pairs, [PAPER_SVM] * len(pairs), workers)
    cascade = replace(paper.cascade, svms=svms, kernels=kernels)
    duels = cascade.run(corpus.naive, base, paper.confusions[base], features.test.__getitem__)
    return duels.winners == corpus.test.labels

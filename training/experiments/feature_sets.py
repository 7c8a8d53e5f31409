"""Which features the pair SVMs should see: the paper's cascade, with each set alone and beside the default two."""

from dataclasses import replace

import numpy as np
from scipy.stats import binomtest

from inftysvm.features import FEATURE_SETS
from inftysvm.learn.pairs import fit_pairs
from inftysvm.learn.recipes import PAPER_SVM
from training.experiments.corpus import Corpus
from training.experiments.tables import Table, percent

DEFAULT = ("gradient", "directional")


def compare_feature_sets(corpus: Corpus) -> list[Table]:
    default = _right(corpus, *DEFAULT)
    rows: list[list[object]] = [[" + ".join(DEFAULT), corpus.features(*DEFAULT).test.shape[1], percent(default)]]
    for name in FEATURE_SETS:
        rows.append([name, corpus.features(name).test.shape[1], percent(_right(corpus, name))])
        if name not in DEFAULT:
            added = _right(corpus, *DEFAULT, name)
            mended, spoiled = int((added & ~default).sum()), int((default & ~added).sum())
            chance = binomtest(mended, mended + spoiled).pvalue if mended + spoiled else 1
            rows[-1] += [percent(added), mended, spoiled, f"{chance:.2f}" if chance >= 0.01 else "under 0.01"]
    header = ["Features", "Size", "Alone", "Added to the first row", "Mended", "Spoiled", "p"]
    caption = "Accuracy of the cascade over the naive classifier, by what its SVMs see; p is by McNemar's exact test."
    return [Table(caption, header, [row + [""] * (len(header) - len(row)) for row in rows])]


def _right(corpus: Corpus, *names: str) -> np.ndarray:
    features, paper, base = corpus.features(*names), corpus.paper, corpus.naive.argmax(axis=1)
    pairs = paper.cascade.svms.pairs
    svms = fit_pairs(features.train, corpus.members, pairs, [PAPER_SVM] * len(pairs), corpus.workers)
    duels = replace(paper.cascade, svms=svms).run(corpus.naive, base, paper.confusions[base], features.test.__getitem__)
    return duels.winners == corpus.test.labels

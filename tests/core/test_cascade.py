import numpy as np
import pytest

from inftysvm.classify.bases import NearestCentroid
from inftysvm.classify.cascade import Cascade, PairSvms
from inftysvm.classify.trigrams import fit_trigrams, wordiness
from inftysvm.features.directional import SQUARE, TALL


def svms(values):
    """Constant SVMs: `values[low, high]` is positive where `high` wins."""
    pairs = np.array(sorted(values))
    biases = np.array([values[tuple(pair)] for pair in pairs], np.float32)
    return PairSvms(pairs, np.zeros((len(pairs), 1), np.int8), np.ones(len(pairs), np.float32), biases)


def winner(cascade, cluster, evidence=(0, 0, 0, 0)):
    duels = cascade.run(np.array([evidence], float), np.array([0]), np.array([cluster]), lambda rows: np.zeros((1, 1)))
    return duels.winners[0]


def test_the_first_winner_in_likelihood_order_is_the_answer():
    cascade = Cascade(svms({(0, 1): 0.1, (0, 2): 5.0, (0, 3): -1.0}), 1, margins=False)
    assert winner(cascade, [90, 5, 2, 9]) == 1
    assert winner(cascade, [90, 2, 5, 9]) == 2
    assert winner(cascade, [90, 0, 0, 9]) == 0


def test_the_paper_tries_only_confusions_that_it_has_seen_and_trained():
    cascade = Cascade(svms({(0, 1): 1.0}), 1, margins=False)
    assert winner(cascade, [9, 0, 7, 0], evidence=[-9, 0, 0, 0]) == 0


def test_a_margin_protects_a_sure_answer():
    cascade = Cascade(svms({(0, 1): 1.0}), 2, margins=True)
    assert winner(cascade, [9, 3, 0, 0], evidence=[0, -1, -20, -20]) == 1
    assert winner(cascade, [9, 3, 0, 0], evidence=[0, -3, -20, -20]) == 0


def test_an_svm_can_defend_the_answer_against_the_evidence():
    assert winner(Cascade(svms({(0, 1): -1.0}), 2, margins=True), [9, 3, 0, 0], evidence=[-1, 0, -20, -20]) == 0


def test_the_shape_proposes_confusions_never_seen():
    assert winner(Cascade(svms({(0, 1): 1.0}), 2, margins=True), [9, 3, 0, 0], evidence=[-8, -20, -20, 0]) == 3


def test_the_centroid_compares_only_a_glyphs_own_blocks():
    glyph, near, far = np.zeros((3, 221), np.float32)
    glyph[TALL], near[TALL], far[TALL], near[SQUARE] = 0.1, 0.11, 0.13, 9
    assert NearestCentroid(np.array([far, near])).judge(glyph[None]).evidence.argmax() == 1


def test_trigrams_tell_words_from_products():
    table = fit_trigrams(["then", "them", "there", "other", "éther"] * 50)
    assert np.exp(table).sum(axis=2) == pytest.approx(np.ones((27, 27)), abs=1e-5)
    assert wordiness("The", table) > 0 > wordiness("xyz", table)

from dataclasses import replace

import numpy as np
import pytest
from sklearn.svm import SVC

from inftysvm.classify import Model, load_model
from inftysvm.classify.cascade import Cascade
from inftysvm.classify.svms import KernelSvms, PairSvms
from inftysvm.datasets import read_glyph_set
from inftysvm.errors import ModelError
from inftysvm.learn import kernels
from inftysvm.learn.progress import Workers
from inftysvm.learn.recipes import paper_recipe, with_engine

PAIRS = np.array([[1, 2], [0, 1]])


def rings(seed):
    """Three classes, one inside the other: no plane recognizer them."""
    rng = np.random.default_rng(seed)
    labels, angles = np.arange(300) % 3, rng.uniform(0, 2 * np.pi, 300)
    radii = 1 + labels + rng.normal(0, 0.1, 300)
    return (5 + np.column_stack([np.cos(angles), np.sin(angles)]) * radii[:, None]).astype(np.float32), labels


def fitted():
    features, labels = rings(0)
    glyphs = [(np.flatnonzero(labels == low), np.flatnonzero(labels == high)) for low, high in PAIRS]
    return kernels.fit_kernels(features, PAIRS, glyphs, Workers())


@pytest.mark.parametrize("pair", PAIRS)
def test_values_are_those_of_libsvms_own_gaussian_kernel(pair):
    (features, labels), (unseen, truth), svms = rings(0), rings(1), fitted()
    own, rows = np.isin(labels, pair), np.flatnonzero(np.isin(truth, pair))
    gamma = kernels.SHARPNESS / np.square(features[own, None] - features[own]).sum(axis=2).mean()
    theirs = SVC(C=kernels.PENALTY, gamma=gamma).fit(features[own], labels[own]).decision_function(unseen[rows])
    values = svms.decide(svms.find(*pair[:, None]).repeat(len(rows)), unseen, rows)
    np.testing.assert_allclose(values, theirs, atol=0.15)
    np.testing.assert_array_equal(values > 0, truth[rows] == pair[1])


def test_pairs_beyond_the_room_for_vectors_are_left_out(monkeypatch):
    monkeypatch.setattr(kernels, "MOST_VECTORS", len(fitted().vectors) - 1)
    assert fitted().pairs.tolist() == [[1, 2]]


def test_one_cascade_runs_both_kinds():
    def floats(values):
        return np.array(values, np.float32)

    linear = PairSvms(np.array([[0, 1]]), np.array([[2]], np.int8), floats([0.5]), floats([-1]))
    vectors, bounds = np.array([[1], [3]], np.int8), np.array([0, 2])
    curved = KernelSvms(
        np.array([[1, 2]]), floats([[2]]), floats([3]), vectors, floats([-1, 2]), bounds, floats([0.25]), floats([0.5])
    )
    # The feature 3 is the component 3: at distance 2 from the first vector, and on the second.
    duels = Cascade(linear, 1, False, curved).run(
        np.zeros((1, 3)), np.array([1]), np.array([[5, 0, 4]]), lambda rows: floats([[3]])
    )
    np.testing.assert_allclose(duels.scores, [[-2, -np.exp(-1) + 2 + 0.5]], rtol=1e-6)
    assert duels.winners.tolist() == [2]


@pytest.fixture(scope="module")
def glyphs(train_folder):
    return read_glyph_set(train_folder)


@pytest.fixture(scope="module")
def recognizer(glyphs):
    return paper_recipe([glyphs], 0, Workers(), kernel="gaussian")


def test_a_saved_model_reads_the_same(recognizer, glyphs, tmp_path):
    Model(recognizer).save(tmp_path / "m")
    readings = load_model(tmp_path / "m").classify(glyphs.bitmaps)
    assert readings == Model(recognizer).classify(glyphs.bitmaps)
    assert any(reading.text != reading.base for reading in readings)


def test_an_engine_adds_no_second_svm_for_a_pair(recognizer, glyphs):
    answers = [reading.base for reading in Model(recognizer).classify(glyphs.bitmaps)]
    cascade = with_engine(recognizer, [replace(glyphs, answers=answers)], 0, Workers()).cascade
    assert len(cascade.kernels.pairs)
    assert (cascade.svms.find(*cascade.kernels.pairs.T) < 0).all()


DAMAGE = [(name, lambda array: array[:-1]) for name in KernelSvms.__dataclass_fields__ if name != "pairs"]
DAMAGE += [("pairs", lambda array: array + 100), ("bounds", np.flip), ("bounds", np.float32), ("biases", np.int8)]


@pytest.mark.parametrize(("name", "damage"), DAMAGE)
def test_arrays_that_do_not_fit_are_refused(recognizer, tmp_path, name, damage):
    broken = replace(recognizer.cascade.kernels, **{name: damage(getattr(recognizer.cascade.kernels, name))})
    Model(replace(recognizer, cascade=replace(recognizer.cascade, kernels=broken))).save(tmp_path / "m")
    with pytest.raises(ModelError, match="damaged"):
        load_model(tmp_path / "m")


def test_libsvm_and_scikit_learn_fit_the_same_svm(monkeypatch):
    pytest.importorskip("libsvm")
    rng = np.random.default_rng(0)
    low, high, probes = (
        rng.normal(mean, 20, (count, 6)).astype(np.int8) for mean, count in ((-8, 60), (8, 25), (0, 40))
    )

    def values():
        svm = kernels._fit_pair(low, high)
        return kernels.gaussian(probes.astype(float), svm.vectors.astype(float), svm.gamma) @ svm.weights + svm.bias

    official = values()
    monkeypatch.setattr(kernels, "find_spec", lambda name: None)
    assert official == pytest.approx(values(), abs=0.02)

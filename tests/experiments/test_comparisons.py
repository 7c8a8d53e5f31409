import io
from itertools import product

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image
from sklearn.metrics.pairwise import polynomial_kernel, rbf_kernel
from sklearn.multiclass import OneVsRestClassifier
from sklearn.svm import SVC

from inftysvm.classify import Model
from inftysvm.datasets import read_glyph_set
from inftysvm.learn.progress import Workers
from inftysvm.symbols import find_symbol
from training.experiments import backpropagation, kernels, one_against_all, som, voting
from training.experiments.__main__ import COMPARISONS, main
from training.experiments.corpus import Corpus, Features
from training.experiments.tables import Table


def duels(size, wins):
    beats = np.zeros((1, size, size), bool)
    for winner, loser in wins.split():
        beats[0, int(winner), int(loser)] = True
    return beats


@pytest.mark.parametrize(
    ("size", "wins", "cascade", "max_wins", "dag"),
    [
        (1, "", (0, 0), (0, 0), (0, 0)),
        (3, "01 02 21", (0, 2), (0, 3), (0, 2)),
        (3, "10 20 21", (1, 1), (2, 3), (2, 2)),  # 1 shadows 2
        (3, "01 12 20", (2, 2), (0, 3), (1, 2)),  # a circle
    ],
)
def test_voting_schemes_give_a_winner_and_count_duels(size, wins, cascade, max_wins, dag):
    results = [tuple(np.concatenate(scheme(duels(size, wins)))) for scheme in voting.SCHEMES.values()]
    assert results == [cascade, max_wins, dag]


def test_style_errors_count_unordered_pairs():
    chars, truth, answers = np.array(["x", "x", "y"]), np.array([0, 1, 1, 2, 2]), np.array([1, 0, 0, 0, 2])
    assert voting.style_counts(chars, truth, answers) == (2, 1, 4, 3)


def test_the_compared_cascade_is_the_products(train_folder, test_folder):
    unseen = read_glyph_set(test_folder)
    corpus = Corpus(read_glyph_set(train_folder), unseen, Workers())
    readings = list(zip(Model(corpus.paper).classify(unseen.bitmaps), unseen.symbols, strict=True))
    naive, cascade, *_ = voting.compare_voting(corpus)[0].rows
    assert naive[2] == sum(read.base != true.text for read, true in readings)
    assert cascade[2] == sum(read.text != true.text for read, true in readings)


def test_kernels_match_scikit_learns():
    glyphs, training = np.array([[1.0, 2.0], [0.5, -1.0]]), np.array([[0.0, 1.0], [2.0, 1.0]])
    # The mean squared distance within `training` is 2, and its mean squared length is 3.
    expected = {
        "linear": 3 * glyphs @ training.T,
        "Gaussian": rbf_kernel(glyphs, training, gamma=3),
        "cubic": polynomial_kernel(glyphs, training, degree=3, gamma=2, coef0=1),
    }
    for kernel, matrix in expected.items():
        np.testing.assert_allclose(kernels.kernel_matrix(kernel, 6, glyphs, training), matrix)


def test_min_recall_is_that_of_the_worse_class():
    trial = kernels.Trial.of(np.array([-1, -1, -1, 1, 1, -1]), np.arange(6) >= 4)
    assert (trial.low_recall, trial.high_recall, trial.min_recall) == (0.75, 0.5, 0.5)


def test_copies_within_a_fold_do_not_flatter_the_search():
    """Labels that mean nothing can be learned only from a glyph's own copies."""
    originals = np.arange(100) // 5
    features = np.random.default_rng(0).normal(size=(20, 40)).astype(np.float32)[originals]
    pair = kernels.Pair(np.arange(50), np.arange(50, 100))
    assert kernels.cross_validate(features, np.arange(100) % 5, pair, "linear").min() == 0
    assert kernels.cross_validate(features, originals % 5, pair, "linear").min() >= 20


def test_a_class_that_lies_in_one_fold_is_never_held_out():
    features, pair = np.array([[0], [1], [9]], np.float32), kernels.Pair(np.array([0, 1]), np.array([2]))
    assert kernels.cross_validate(features, np.arange(3), pair, "linear")[-1] == 0


def test_ties_in_the_search_go_to_the_best_setting_overall():
    errors = [np.array([0, 0, 0, 0, 0]), np.array([9, 5, 1, 3, 3]), np.array([0, 1, 1, 1, 1])]
    assert kernels.best_settings("linear", errors) == [(1, 10), (1, 10), (1, 0.1)]


def test_one_against_all_matches_scikit_learn():
    rng = np.random.default_rng(0)
    train, test, labels = rng.random((60, 2)), rng.random((200, 2)), np.arange(60) % 3 * 2
    train[:2] = [[0, 0], [1, 1]]
    theirs = OneVsRestClassifier(SVC(C=4, gamma=1 / train.var(axis=0).sum())).fit(train, labels).predict(test)
    ours = one_against_all.one_against_all(Features(train * [1, 50], test * [1, 50]), labels, 2, 4)
    assert (ours == theirs).mean() > 0.98


def test_the_majority_wins_and_ties_are_drawn():
    votes = np.repeat([[7, 1], [3, 1], [3, 2], [5, 2]], 50, axis=1)
    answers = one_against_all.majority(votes, np.random.default_rng(0))
    assert (set(answers[:50]), set(answers[50:])) == ({3}, {1, 2})


@pytest.mark.parametrize(
    ("error", "formula"),
    [("standard", lambda t, a: (t - a) ** 2 / 2), ("modified", lambda t, a: (t - a) ** 2 / (2 * a * (1 - a**2)))],
)
def test_backpropagation_descends_the_papers_error(error, formula):
    rng = np.random.default_rng(0)
    network, inputs, targets = backpropagation.SigmoidNetwork(2, 3, 2, rng), rng.normal(size=(2, 2)), np.eye(2)
    slopes = network.descent(inputs, targets, backpropagation.SIGNALS[error])
    for parameter, slope in zip(network.parameters, slopes, strict=True):
        for place in np.ndindex(parameter.shape):
            errors = []
            for step in (-1e-6, 2e-6):
                parameter[place] += step
                errors.append(formula(targets, network.activations(inputs)[1]).sum() / 2)
            parameter[place] -= 1e-6
            assert slope[place] == pytest.approx((errors[0] - errors[1]) / 2e-6, abs=1e-6)


@pytest.mark.parametrize("error", backpropagation.SIGNALS)
def test_the_network_learns_exclusive_or(error):
    inputs, labels = np.array(list(product((-1.0, 1.0), repeat=2))), np.array([0, 1, 1, 0])
    network, epochs = backpropagation.fit(
        inputs, labels, backpropagation.SIGNALS[error], (0.2, 0.7), backpropagation.FEW, 0
    )
    assert epochs is not None
    assert network.activations(inputs)[1].argmax(axis=1).tolist() == labels.tolist()


def test_the_map_keeps_like_glyphs_together_and_draws_them(monkeypatch):
    monkeypatch.setattr(som, "_STEPS", 300)
    dashes = [som.Specimen(find_symbol("−"), np.full((4, length), 255, np.uint8)) for length in range(40, 46)]
    bars = [som.Specimen(find_symbol("|"), dash.coverage.T.copy()) for dash in dashes]
    units = np.array(som.fit_map(dashes + bars)[1])
    apart = np.linalg.norm(units[:, None] - units, axis=2)
    assert apart[:6, 6:].mean() > 2 * apart[:6, :6].mean()
    assert np.asarray(Image.open(io.BytesIO(som.draw_map(dashes + bars))).convert("L")).min() < 80


def test_symbols_stay_text_in_a_table():
    assert Table("T", ["x"], [["|"], ["\\"]]).markdown() == "T\n\n| x |\n|---|\n| \\| |\n| \\\\ |\n"


def test_the_command_writes_every_comparison(train_folder, test_folder, tmp_path, monkeypatch):
    monkeypatch.setattr(backpropagation, "FEW", backpropagation.FEW._replace(seeds=1, most_epochs=20))
    monkeypatch.setattr(one_against_all, "GAMMAS", (1,))
    parts = [f"--only={part}" for part in COMPARISONS]
    arguments = [str(train_folder), str(test_folder), "-o", str(tmp_path / "out"), "--jobs=1", *parts]
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert result.stdout == "".join((tmp_path / "out" / f"{part}.md").read_text("utf-8") + "\n" for part in COMPARISONS)
    assert "| > 0 | 100.00 (100.00) |" in result.stdout
    assert "nan" not in result.stdout


def test_a_missing_data_set_is_named(tmp_path):
    result = CliRunner().invoke(main, ["absent.csv", "absent.csv", "-o", str(tmp_path)], catch_exceptions=False)
    assert result.exit_code == 1
    assert "absent.csv" in result.stderr

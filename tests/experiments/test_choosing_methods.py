import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image
from sklearn.datasets import load_svmlight_file

from inftysvm import load_model
from inftysvm.cli import main
from inftysvm.datasets import read_glyph_set
from inftysvm.features import FEATURE_SETS, extract


def train(*arguments):
    return CliRunner().invoke(main, ["train", "--jobs", "1", *map(str, arguments)], catch_exceptions=False)


@pytest.mark.parametrize("names", [*FEATURE_SETS, "hotspot, moments"])
def test_each_feature_set_makes_a_model_that_reads(names, train_folder, test_folder, tmp_path):
    assert train(train_folder, "--recipe", "paper", "--features", names, "-o", tmp_path / "m").exit_code == 0
    model, unseen = load_model(tmp_path / "m"), read_glyph_set(test_folder)
    readings = model.classify(unseen.bitmaps)
    assert model._recognizer.svm_features == tuple(names.split(", "))
    assert any(reading.duels for reading in readings)
    assert np.mean([read.text == true.text for read, true in zip(readings, unseen.symbols, strict=True)]) > 0.7


@pytest.mark.parametrize(("options", "gaussian"), [([], False), (["--kernel", "gaussian"], True)])
def test_the_kernel_is_chosen(options, gaussian, train_folder, tmp_path):
    train(train_folder, "--recipe", "paper", *options, "-o", tmp_path / "m")
    cascade = load_model(tmp_path / "m")._recognizer.cascade
    assert (len(cascade.kernels.pairs) > 0, len(cascade.svms.pairs) > 0) == (gaussian, not gaussian)


def test_the_export_reads_back_as_the_features(train_folder, tmp_path):
    train(train_folder, "--libsvm", "--features", "directional,moments", "-o", tmp_path / "out")
    glyphs = read_glyph_set(train_folder)
    features, labels = load_svmlight_file(tmp_path / "out", n_features=233, zero_based=False)
    np.testing.assert_allclose(features.toarray(), extract(["directional", "moments"], glyphs.bitmaps), rtol=1e-5)
    assert len(set(labels)) == len(set(zip(labels, glyphs.symbols, strict=True))) == len(set(glyphs.symbols))


def test_a_class_has_its_number_whatever_else_the_set_holds(tmp_path):
    (tmp_path / "𝑥").mkdir()
    Image.new("L", (2, 1)).save(tmp_path / "𝑥" / "0.png")
    train(tmp_path, "--libsvm", "--features", "moments", "-o", tmp_path / "out")
    assert (tmp_path / "out").read_text() == f"12001 1:{np.arcsinh(1 / 8):.6g} 8:{np.arcsinh(1 / 64):.6g}\n"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--features", "gray"], "no set 'gray'; choose from directional"),
        (["--features", ""], "no set ''"),
        (["--libsvm"], "needs --features"),
        (["--libsvm", "--features", "grey", "--kernel", "linear"], "trains nothing"),
        (["--clusters-for", "shipped", "--features", "grey"], "keeps the model's own"),
    ],
)
def test_options_that_make_no_sense_are_refused(options, cause, train_folder, tmp_path):
    result = train(train_folder, *options, "-o", tmp_path / "m")
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert cause in result.stderr
    assert not (tmp_path / "m").exists()


def test_the_help_names_every_feature_set():
    text = train("--help").stdout
    assert [name for name in FEATURE_SETS if name not in text] == []


def test_the_default_recipe_is_gaussian_and_repeatable(train_folder, tmp_path):
    for name in "ab":
        train(train_folder, "-o", tmp_path / name)
    first, second = (load_model(tmp_path / name)._recognizer.cascade.kernels for name in "ab")
    assert len(first.pairs)
    np.testing.assert_array_equal(first.weights, second.weights)

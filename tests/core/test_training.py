import csv

import cv2
import numpy as np
import pytest
from click.testing import CliRunner

import inftysvm
from inftysvm.cli.train import command
from inftysvm.datasets import GlyphSet, read_glyph_set
from inftysvm.errors import InputError
from inftysvm.learn.examples import Examples
from inftysvm.learn.network import backpropagate
from inftysvm.symbols import find_symbol
from training.typefaces import face

CODES = {"+": "1c2b", "x": "0178", "e": "0165", "c": "0163"}


def drawn(char, seed):
    rng, canvas = np.random.default_rng(seed), np.zeros((70, 70), np.uint8)
    cv2.putText(canvas, char, (8, 55), cv2.FONT_HERSHEY_SIMPLEX, rng.uniform(1.2, 2), 255, int(rng.integers(1, 4)))
    return cv2.warpAffine(canvas, cv2.getRotationMatrix2D((35, 35), rng.normal(0, 6), 1), (70, 70)) > 127


def train(*arguments):
    result = CliRunner().invoke(command, [*map(str, arguments), "--jobs", "1"], catch_exceptions=False)
    assert result.exit_code == 0, result.output


@pytest.fixture
def labels(tmp_path):
    """An Infty label file, with the answers of an engine that reads every e as c and every + as "-|-"."""
    (tmp_path / "images").mkdir()
    with (tmp_path / "labels.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "code", "sheet", "cx", "cy", "width", "height", "answer"])
        for sheet in range(12):
            cv2.imwrite(
                str(tmp_path / f"images/{sheet}.png"),
                ~np.hstack([drawn(char, sheet) for char in CODES]) * np.uint8(255),
            )
            for place, (char, code) in enumerate(CODES.items()):
                writer.writerow([0, code, sheet, 70 * place, 0, 70, 70, {"e": "c", "+": "-|-"}.get(char, char)])
    return tmp_path / "labels.csv"


@pytest.mark.parametrize("recipe", ["default", "paper"])
def test_training_is_repeatable_and_generalizes(labels, tmp_path, recipe):
    for name in "ab":
        train(labels, "--recipe", recipe, "--seed", 4, "-o", tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    model, unseen = inftysvm.load_model(tmp_path / "a"), [drawn(char, 99) for char in CODES]
    assert [reading.char for reading in model.classify(unseen)] == list(CODES)
    assert [reading.char for reading in model.refine(unseen, "+xcc")] == list(CODES)


def test_clusters_for_ones_own_engine(labels, tmp_path, model):
    train(labels, "--clusters-for", "shipped", "-o", tmp_path / "own.model")
    assert model.refine([drawn("+", 99)], ["-|-"])[0].text == "-|-"
    assert inftysvm.load_model(tmp_path / "own.model").refine([drawn("+", 99)], ["-|-"])[0].text == "+"


def test_a_folder_by_class_may_hold_a_new_symbol(tmp_path):
    for folder, char in {"U+002B": "+", "0178": "x", "Ж": "K"}.items():
        (tmp_path / "set" / folder).mkdir(parents=True)
        for seed in range(4):
            (tmp_path / "set" / folder / f"{seed}.png").write_bytes(
                cv2.imencode(".png", ~drawn(char, seed) * np.uint8(255))[1]
            )
    train(tmp_path / "set", "--recipe", "paper", "-o", tmp_path / "m")
    readings = inftysvm.load_model(tmp_path / "m").classify([drawn(char, 99) for char in "+xK"])
    assert [reading.char for reading in readings] == ["+", "x", "Ж"]


def test_a_font_is_enough_to_read_its_print(tmp_path, fixtures):
    try:
        font = face("eufm10")
    except FileNotFoundError:
        pytest.skip("needs TeX Live's AMS fonts")
    train(font.path, "--recipe", "paper", "-o", tmp_path / "m")
    glyph = font.draw(font.glyphs(find_symbol("g", "fraktur"))[0], 70).coverage > 127
    assert inftysvm.load_model(tmp_path / "m").classify([glyph])[0].char == "g"


def test_the_older_edition_packs_its_rows(tmp_path):
    (tmp_path / "old.txt").write_text("7,1,0x0154,2,9," + "0," * 10 + "255,128,8,0\r\n")
    glyphs = read_glyph_set(tmp_path / "old.txt")
    assert glyphs.symbols == [find_symbol("T")]
    assert glyphs.bitmaps[0].astype(int).tolist() == [[1] * 9, [0, 0, 0, 0, 1, 0, 0, 0, 0]]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1c2b,0,", "1.00E+09,0,", "line 2: '1.00E.09' is no Infty code"),
        (",0,0,70", ",900,0,70", "line 2: the box holds no ink"),
        ("1c2b,0,", "1c2b,77,", "77.png"),
    ],
)
def test_bad_labels_are_named(labels, old, new, message):
    labels.write_text(labels.read_text().replace(old, new, 1))
    with pytest.raises(InputError, match=message):
        read_glyph_set(labels)


def test_the_networks_gradient_matches_its_loss():
    rng, dot = np.random.default_rng(0), np.ones((1, 1), bool)
    symbols = [find_symbol("ε"), find_symbol("ϵ"), find_symbol("a")]
    examples = Examples.from_sets([GlyphSet([dot] * 3, symbols, np.zeros(3), junk=[dot], infty=True)])
    weights, biases = [rng.normal(size=(5, 6)), rng.normal(size=(6, 7))], [rng.normal(size=6), rng.normal(size=7)]
    inputs = rng.normal(size=(4, 5))

    def loss():
        output = np.maximum(inputs @ weights[0] + biases[0], 0) @ weights[1] + biases[1]
        a, epsilon, lunate = (np.exp(output[:, :3]) / np.exp(output[:, :3]).sum(axis=1, keepdims=True)).T
        junk = np.logaddexp(0, output[:, 3] * [1, 1, 1, -1]).sum()
        return (1.5 * junk - np.log((epsilon[0] + lunate[0]) * lunate[1] * a[2])) / 4

    gradient = backpropagate(weights, biases, inputs, [1, 1], examples, np.arange(4))[0]
    before = loss()
    weights[0] = weights[0] + 1e-6 * gradient
    assert (loss() - before) / 1e-6 == pytest.approx((gradient**2).sum(), rel=1e-3)


@pytest.mark.parametrize(("on_disk", "typed"), [("é", "e\u0301"), ("e\u0301", "é")])
def test_answers_find_their_images_however_accents_are_stored(tmp_path, on_disk, typed):
    (tmp_path / on_disk).mkdir()
    cv2.imwrite(str(tmp_path / on_disk / "0.png"), np.zeros((9, 9), np.uint8))
    (tmp_path / "answers.csv").write_text(f"file,answer\n{typed}/0.png,6\n", "utf-8")
    assert read_glyph_set(tmp_path).answers == ["6"]


def test_answers_may_name_their_images_by_whole_paths(tmp_path):
    (tmp_path / "x").mkdir()
    cv2.imwrite(str(image := tmp_path / "x" / "0.png"), np.zeros((9, 9), np.uint8))
    (tmp_path / "answers.csv").write_text(f"file,answer\n{image},z\n", "utf-8")
    assert read_glyph_set(tmp_path).answers == ["z"]

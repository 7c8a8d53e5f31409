import json
import random
import zipfile

import numpy as np
import pytest
from click.testing import CliRunner

import inftysvm
from inftysvm.cli import main
from inftysvm.errors import InputError, ModelError
from inftysvm.pen.model import SHIPPED_MODEL, read_pen_model
from inftysvm.pen.truth import read_sample
from training.pen_hand import FIXTURE, write


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def saved(folder, rows):
    folder.mkdir(exist_ok=True)
    for seed, row in enumerate(rows):
        (folder / f"{seed}.inkml").write_text(write(row, seed).inkml(), "utf-8")
    return folder


def text_of(row, model=None):
    return inftysvm.refine(write(row, seed=99).strokes, model=model, styled=False).text


def test_the_shipped_model_is_small_and_states_its_conditions():
    assert SHIPPED_MODEL.stat().st_size < 5_000_000
    assert "research only" in read_pen_model(SHIPPED_MODEL).recognizer.about["conditions"]


def test_each_kind_of_model_refuses_the_other_kind_of_input(fixtures):
    with pytest.raises(ModelError, match="is a model for pen strokes"):
        inftysvm.refine(fixtures / "sample.png", model=SHIPPED_MODEL)
    with pytest.raises(ModelError, match="is a model for print"):
        inftysvm.refine(fixtures / "formula.inkml", model=fixtures / "format-1.model")


def test_a_mangled_model_works_or_is_refused(tmp_path):
    rng, strokes, refused = random.Random(0), write(["x", ("sup", "2")]).strokes, 0
    with np.load(SHIPPED_MODEL) as file:
        arrays = dict(file)
    changes = [lambda a: a[:-1], lambda a: a[..., 1:], lambda a: a[None], lambda a: a.T, lambda a: a[::-1], np.negative]
    changes += [np.zeros_like, lambda a: a.astype("f") * 1e30, lambda a: a.astype(np.int8), lambda a: a.sum()]
    for number, name in enumerate(2 * list(arrays)):
        path = tmp_path / f"{number}.npz"
        with np.errstate(all="ignore"):
            np.savez(path, **arrays | {name: rng.choice(changes)(arrays[name])})
        try:
            assert inftysvm.refine(strokes, model=path).glyphs
        except ModelError as error:
            refused += path.name in str(error)
        path.unlink()
    assert refused > len(arrays) / 2


def test_a_cut_or_newer_model_is_refused(tmp_path):
    (tmp_path / "cut").write_bytes(SHIPPED_MODEL.read_bytes()[:100_000])
    with pytest.raises(ModelError, match="damaged"):
        read_pen_model(tmp_path / "cut")
    with zipfile.ZipFile(tmp_path / "newer", "w") as archive, archive.open("manifest.npy", "w") as file:
        np.save(file, np.frombuffer(b'{"format": 2}', np.uint8))
    with pytest.raises(ModelError, match="upgrade"):
        read_pen_model(tmp_path / "newer")


def test_labels_give_groups_and_a_tree(fixtures):
    sample = read_sample(fixtures / "formula.inkml")
    assert (sample.labels, sample.groups[:2]) == (list("x2+1−y=√ai"), [(0, 1), (2,)])
    assert [sample.tree[place] for place in (1, 3, 5, 6, 8, 9)] == [
        *[(0, "sup"), (4, "above"), (4, "below"), (4, "right"), (7, "body"), (8, "sub")]
    ]


def test_training_learns_a_symbol_and_its_layout(tmp_path, monkeypatch):
    monkeypatch.setattr("inftysvm.learn.network._LEAST_STEPS", 30)
    monkeypatch.setattr("inftysvm.learn.pen.training._LEAST_FORMULAS", 100)
    data = saved(tmp_path / "data", ["♡+1", ["1", ("sup", "♡")], ["♡", ("sup", "1"), "+", "♡"], "1+♡1"])
    (data / "empty.inkml").touch()
    done = run("train", data, "-o", tmp_path / "own.model", "--jobs", 1)
    assert done.exit_code == 0 and "left out" in done.stderr, done.stderr
    page = inftysvm.refine(write(["♡", "+", "♡", ("sup", "1")], 9).strokes, model=tmp_path / "own.model")
    assert (page.text, page.glyphs[-1].script) == ("♡+♡1", "super")
    assert run("train", data, "-o", tmp_path / "other.model", "--recipe", "paper").exit_code == 2


def test_adapting_teaches_a_new_symbol_and_forgets_nothing(tmp_path):
    model = tmp_path / "own.model"
    done = run("adapt", saved(tmp_path / "data", ["♡+1", "2=♡"]), "-o", model)
    assert "Misread before: 2. Now: 0." in done.stderr and "New symbols: ♡" in done.stderr
    assert text_of("3+♡", model) == "3+♡"
    assert text_of(FIXTURE, model) == text_of(FIXTURE)


def test_adapting_takes_a_corrected_result(tmp_path):
    ink, result, model = tmp_path / "a.inkml", tmp_path / "a.truth.json", tmp_path / "own.model"
    ink.write_text(write("2+3").inkml().replace('"truth"', '"other"'), "utf-8")
    assert "has no labels" in run("adapt", ink, "-o", model).stderr
    run("refine", ink, "-o", result)
    result.write_text(result.read_text("utf-8").replace('"char":"2"', '"char":"z"'), "utf-8")
    assert run("adapt", ink, "-o", result).exit_code == 2
    assert run("adapt", ink, "-o", model).exit_code == 0
    assert text_of("2+1", model) == "z+1"


def test_evaluating_counts_symbols_and_expressions(tmp_path):
    data = saved(tmp_path / "data", [FIXTURE, "2+3"])
    (data / "1.inkml").write_text((data / "1.inkml").read_text("utf-8").replace(">3<", ">5<"), "utf-8")
    done = run("evaluate", data, "-o", tmp_path / "r.json", "-o", tmp_path / "r.html", "--fail-under", 60)
    assert done.exit_code == 1 and "expressions 50.00% (1/2)" in done.stderr and "Expressions" in done.stdout
    figures = json.loads((tmp_path / "r.json").read_bytes())
    assert figures["parts"]["math"]["refined"]["accuracy"]["count"] == 12
    assert figures["parts"]["glyphs"]["refined"]["accuracy"]["total"] == 13
    assert inftysvm.evaluate(tmp_path / "r.json").as_dict() == figures


@pytest.mark.parametrize(
    ("latex", "right"),
    [
        (r"$x^{2}+\dfrac 1y = \sqrt{ {a}_{i} }.$", 1),
        (r"x_2+\frac{1}{y}=\sqrt{a_i}", 0),
        (r"x^2+\frac{1}{y}=\sqrt{a}_i", 0),
        ("{" * 5000, 0),
    ],
    ids=["respelt", "another script", "another radicand", "too deep"],
)
def test_evaluating_takes_latex_beside_the_strokes(tmp_path, latex, right):
    (tmp_path / "a.inkml").write_text(write(FIXTURE).inkml().replace('"truth"', '"other"'), "utf-8")
    with pytest.raises(InputError, match="has no labels"):
        inftysvm.evaluate(tmp_path)
    (tmp_path / "a.tex").write_text(latex, "utf-8")
    report = inftysvm.evaluate(tmp_path)
    assert report.as_dict()["expressions"] == {"count": right, "total": 1, "percent": 100 * right}
    assert all("xpressions" in report.render(format_) for format_ in ("table", "csv", "html"))

import json
import re
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

import inftysvm
from inftysvm.batch import FORMATS
from inftysvm.classify.svms import KernelSvms, PairSvms
from inftysvm.cli import main
from inftysvm.errors import InputError, UsageError
from inftysvm.formats import read_json, read_ocr
from inftysvm.formula.write.latex import to_latex
from inftysvm.pen.model import PenModel
from inftysvm.pen.writing import as_row
from training.pen_hand import FIXTURE, write

LATEX = r"x^2 + \frac{1}{y} = \sqrt{a_i}"


def latex_of(strokes):
    return inftysvm.refine(strokes).formulas[0].latex


def refine(*arguments, **options):
    return CliRunner().invoke(main, ["refine", *map(str, arguments)], **options)


@pytest.mark.parametrize(
    ("row", "latex"),
    [
        (FIXTURE, LATEX),
        ("3", "3"),
        ([*"(x-1)", ("sup", "3")], "(x - 1)^3"),
        (["y", "=", ("frac", "a+2", "x-3")], r"y = \frac{a + 2}{x - 3}"),
        (["a", ("sub", "i+1"), "-", "2"], "a_{i+1} - 2"),
    ],
)
def test_a_list_of_strokes_is_read(row, latex):
    assert latex_of(write(row).strokes) == latex


def test_each_symbol_names_its_strokes():
    written = write(FIXTURE)
    page = inftysvm.refine([[], *(stroke.tolist() for stroke in written.strokes)])
    assert [(glyph.char, glyph.strokes) for glyph in page.glyphs] == [
        *[("x", (1, 2)), ("2", (3,)), ("+", (4, 5)), ("−", (7,)), ("1", (6,)), ("y", (8,))],
        *[("=", (9, 10)), ("√", (11,)), ("a", (12,)), ("i", (13, 14))],
    ]
    assert page.formulas[0].links[:2] == ("none", "right_sup") and page.glyphs[1].script == "super"
    assert all(0 < g.confidence <= 1.001 - sum(other.probability for other in g.alternatives) for g in page.glyphs)
    assert any(glyph.alternatives for glyph in page.glyphs)


@pytest.mark.parametrize(("scale", "shift"), [(1e-4, 0), (300, -1e9)])
def test_units_and_further_channels_do_not_matter(scale, shift):
    strokes = [np.column_stack([stroke * scale + shift, stroke[:, 0]]) for stroke in write(FIXTURE).strokes]
    assert latex_of(strokes) == LATEX


def test_a_late_dot_joins_its_letter():
    strokes = write("2i+3=a").strokes
    strokes.append(strokes.pop(2))
    assert [(g.char, g.strokes) for g in inftysvm.refine(strokes).glyphs][1] == ("i", (1, len(strokes) - 1))


def test_a_bar_may_be_lengthened_later():
    strokes = write([("frac", "1", "x+2")]).strokes
    bar = strokes[1]
    strokes[1], rest = np.linspace(bar[0], bar.mean(axis=0), 9), np.linspace(bar.mean(axis=0) - (20, 0), bar[-1], 9)
    page = inftysvm.refine([*strokes, rest])
    assert (page.formulas[0].latex, page.glyphs[0].strokes) == (r"\frac{1}{x + 2}", (1, len(strokes)))


def test_the_svms_decide(monkeypatch):
    strokes = write("2+3").strokes
    monkeypatch.setattr(PenModel, "read", _with_heavy_svms(PenModel.read))
    assert latex_of(strokes) == "2 + 3"
    for kind in (PairSvms, KernelSvms):
        monkeypatch.setattr(kind, "decide", lambda *arguments, decide=kind.decide: -decide(*arguments))
    assert latex_of(strokes) != "2 + 3"


def _with_heavy_svms(read):
    def heavy(model, described):
        cascade = replace(model.recognizer.cascade, svm_weight=30)
        return read(replace(model, recognizer=replace(model.recognizer, cascade=cascade)), described)

    return heavy


def test_annotations_are_never_read(tmp_path, fixtures):
    text = (fixtures / "formula.inkml").read_text("utf-8")
    lying = re.sub(r'(type="truth">)[^<]+', r"\1q", text).replace('Ref="1"', 'Ref="5"').replace("msup", "msub")
    (tmp_path / "lying.inkml").write_text(lying, "utf-8")
    assert inftysvm.refine(tmp_path / "lying.inkml") == inftysvm.refine(write(FIXTURE).strokes)


@pytest.mark.parametrize("seed", range(12))
def test_any_scribble_has_each_stroke_in_one_symbol(seed):
    rng = np.random.default_rng(seed)
    strokes = [
        rng.normal(0, 1, (rng.choice([1, 2, 9]), 2)) * (seed % 4) + rng.random(2) * seed for _ in range(seed + 1)
    ]
    page = inftysvm.refine(strokes)
    assert sorted(stroke for glyph in page.glyphs for stroke in glyph.strokes) == list(range(len(strokes)))
    assert page.formulas[0].latex


@pytest.mark.parametrize("strokes", [[], [[]], [[1, 2]], [[(1, 2), (3,)]], ["ab"], [[(0, float("nan"))]], [None]])
def test_what_is_no_list_of_strokes_is_refused(strokes):
    with pytest.raises(InputError, match="the list of strokes"):
        inftysvm.refine(strokes)


def test_what_is_for_print_is_refused(fixtures):
    for options in ({"ocr": fixtures / "sample.hocr"}, {"page": 2}, {"model": inftysvm.load_model()}):
        with pytest.raises(UsageError, match="pen strokes"):
            inftysvm.refine(fixtures / "formula.inkml", **options)


def test_limits_names_and_ellipses_are_written_as_tex_would():
    labels = ["lim", "n", "∑", "i", "∫", "0", "sin", "2", "e", "x", "p", "…"]
    holds = [(-1, ""), (0, "sub"), (0, ""), (2, "sub"), (2, ""), (4, "sub"), (4, ""), (6, "sup"), (6, "")]
    tree = {
        place: (parent, link or "right") for place, (parent, link) in enumerate([*holds, (8, ""), (9, ""), (10, "")])
    }
    assert to_latex(as_row(labels, tree), True) == r"\lim_n \sum_i \int_0 \sin^2 \exp \ldots"


@pytest.mark.parametrize("format_", FORMATS)
def test_every_format_is_written(fixtures, format_):
    done = refine(fixtures / "formula.inkml", "--format", format_)
    assert done.exit_code == 0, done.stderr
    assert (LATEX if format_ in ("latex", "markdown") else "𝑦") in done.stdout or "<mi>y</mi>" in done.stdout


def test_a_batch_takes_pen_and_print_and_goes_on_after_damage(tmp_path, fixtures):
    (folder := tmp_path / "in").mkdir()
    for name in ("formula.inkml", "three-lines.png"):
        shutil.copy(fixtures / name, folder)
    (folder / "empty.inkml").touch()
    done = refine(folder, "--engine", "builtin", "--format", "json", "-o", tmp_path / "out")
    assert done.exit_code == 3 and "empty.inkml: the file is empty" in done.stderr
    result = tmp_path / "out" / "formula.json"
    assert read_json(result) == (inftysvm.refine(fixtures / "formula.inkml"),)
    assert json.loads(result.read_bytes())["schema"] == 1 and read_ocr(result).pages
    assert '"strokes"' not in (tmp_path / "out" / "three-lines.json").read_text("utf-8")


def test_standard_input_and_documents(fixtures):
    assert LATEX in refine("-", "--format", "markdown", input=(fixtures / "formula.inkml").read_bytes()).stdout
    assert LATEX in inftysvm.read_document(fixtures / "formula.inkml").latex()


def test_print_loads_nothing_of_the_pen(fixtures):
    code = "import inftysvm, sys; inftysvm.refine(sys.argv[1], engine='builtin'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code, fixtures / "three-lines.png"], text=True).split()
    assert "inftysvm.reader" in loaded
    assert [name for name in loaded if name.startswith(("inftysvm.pen.", "scipy"))] == []

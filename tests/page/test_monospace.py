"""Programs and their names in an image are text, whatever signs they hold."""

import cv2
import pytest

import inftysvm
from training.typefaces import face

PROSE = "Each step needs one product with the matrix and a few operations on vectors."


@pytest.fixture(params=["lmmono10-regular", "texgyrecursor-regular", "lmmonolt10-bold"])
def monospace(request, typeset):
    try:
        face(request.param)
    except FileNotFoundError:
        pytest.skip("needs Debian's fonts-texgyre")
    return request.param


@pytest.mark.parametrize("code", ["x = rand(n)", "a[k] * b[k]", "y ~ age + dose", "n <- size(y)", "max_steps=20"])
def test_a_call_in_a_sentence_is_no_formula(typeset, monospace, code):
    scan = typeset(PROSE, f"We write `{code}` for $𝑓(𝑥)$ here.", PROSE, monospace=monospace)
    page = inftysvm.refine(scan.gray, engine="builtin")
    assert f"write {code} for" in page.text
    assert [formula.latex for formula in page.formulas] == ["f(x)"]


def test_smaller_monospace_is_no_subscript(typeset):
    scan = typeset(PROSE, "We call `tune(rate=2) + sum(x)` once more.", PROSE, code_size=0.8)
    page = inftysvm.refine(scan.gray, engine="builtin")
    assert "call tune(rate=2) + sum(x) once" in page.text
    assert not page.formulas


def test_a_program_keeps_its_lines(typeset, monospace, tmp_path):
    lines = ["for k in range(20):", "    t += a[k] * b[k]", "    d = f(x) / g(x)", 'print("done", t)']
    scan = typeset(PROSE, *(f"`{line}`" for line in lines), PROSE, monospace=monospace, x_height=30)
    cv2.imwrite(str(path := tmp_path / "program.png"), scan.gray)
    assert "\n".join(["```", *lines, "```"]) in inftysvm.read_document(path, engine="builtin").markdown()


def test_a_space_of_the_prose_parts_two_names(typeset):
    page = inftysvm.refine(typeset(PROSE, "Use `solve` `invert` or `factor` for it.").gray, engine="builtin")
    assert "solve invert or factor" in page.text


def test_a_name_with_an_argument_in_italics_is_part_of_the_formula(typeset):
    page = inftysvm.refine(typeset(PROSE, "We have `cost`$(𝑥_𝑘)=𝑦$ at last.", PROSE).gray, engine="builtin")
    (formula,) = page.formulas
    assert formula.latex.endswith("(x_k) = y")
    assert page.glyphs[formula.glyphs[0]].char == "c"


def test_evenly_spaced_numbers_and_capitals_are_no_monospace(typeset):
    scan = typeset(PROSE, "ON THE SOUND 1977 2019 40528 and $−𝑎−1−2−2−1$ bound done upon", PROSE)
    assert "monospace" not in {glyph.style for glyph in inftysvm.refine(scan.gray, engine="builtin").glyphs}

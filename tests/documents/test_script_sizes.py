"""Styles whose scripts are much larger or smaller than TeX's own."""

import pytest

import inftysvm
from inftysvm import reader
from inftysvm.drafts import SCRIPT_RATIO
from inftysvm.imaging.load import load_gray

TERMS = r"We write $b_n$ for the terms, $a^k$ and $y^2$ for powers, and $h_2 + f_m$ for their sums. "


def with_scripts_of(points):
    return rf"\usepackage{{txfonts}}\DeclareMathSizes{{10}}{{10}}{{{points}}}{{{0.79 * points:.1f}}}"


def ratio_found(path):
    survey = reader.survey_page(load_gray(path, dpi=400), inftysvm.load_model()._recognizer, ())
    return survey.division.units.script_ratio


@pytest.mark.parametrize("points", [5.8, 7.2, 8.4])
def test_a_page_tells_how_large_its_scripts_are(compiled, points):
    path = compiled(r"\one " + 4 * TERMS, settings=with_scripts_of(points))
    assert ratio_found(path) == pytest.approx(points / 10, abs=0.04)


def test_small_print_and_small_capitals_are_no_scripts(compiled):
    path = compiled(r"\textsc{Every Word Here Has Two Sizes}. \filler\par{\footnotesize\filler\par}")
    assert ratio_found(path) == SCRIPT_RATIO


@pytest.mark.parametrize(
    "latex",
    [
        r"t^{max} = t^{old} + b",
        r"A^{(r)} CA^{(r)T} = 0",
        r"p_{3/2} = \frac{\Lambda_{BFGS}^2}{M_4}",
        r"x^{2m+1} + a^{2m+1}",
        r"\sum_{k\geq 1} t_{2k-1} H_{2k-1}(B)",
        r"L = ue^{i\gamma P} u^{-1}",
    ],
)
def test_scripts_that_are_nearly_of_full_size_stay_scripts(read_both_ways, latex):
    body = rf"\one {2 * TERMS} Here ${latex}$ holds. \two\[{latex}\]\three"
    (page,) = read_both_ways(body, settings=with_scripts_of(8.4)).pages()
    assert [formula.latex for formula in page.formulas[-2:]] == [latex, latex]


def test_a_pdf_tells_the_size_of_a_plus_whatever_its_font_draws(compiled):
    latex = r"\psi = \sigma_+(x)e^{\lambda_+(x)}"
    settings = r"\usepackage{mathptmx}\DeclareMathSizes{10}{10}{8}{6.5}"
    page = inftysvm.refine(compiled(rf"\one {TERMS}\[{latex}\]\three", settings=settings), engine="pdf")
    assert page.formulas[-1].latex == latex

"""From the image on: the shipped model, the page stage and the parser together."""

import pytest

import inftysvm
from inftysvm.formats.typeset import write_latex

PRINTED = [
    r"x = \frac{-b \pm \sqrt{b^2 - 4ac}}{2a}",
    r"\sum_{k=1}^n \binom{n}{k} x^k \leq \int_0^\infty e^{-t^2} dt",
    r"\lim_{n\to\infty} \left(1 + \frac{1}{n}\right)^n = \sqrt[3]{\hat{y} + \overline{AB}}",
    r"f : \mathbb{R}^n \to \mathfrak{g}, \quad \sin x_{i_1}, \ldots, \cos x_{i_k}",
    r"A = \begin{pmatrix} a & b \\ c & d \end{pmatrix}",
    r"|x| = \begin{cases} x & x \geq 0 \\ -x & x < 0 \end{cases}",
    r"\begin{aligned} y &= (a + b)^2 \\ &= a^2 + 2ab + b^2 \end{aligned}",
    r"a \gtrsim c",
    r"A \setminus B = \{x \in A \mid |x| < 1\}",
    r"y \to {}_7^{14} X",
    r"\int\limits_0^{2\pi} g(t) dt = c",
    r"\frac{\frac{a}{b}}{\frac{c}{d}} = \frac{\dfrac{x}{y}}{\dfrac{z}{w}}",
    # Scripts outnumber the rest.
    r"\sum_{0\leq i<j\leq n} x_{ij}",
    r"\bigoplus_{i=1}^{n+m} V_i",
    r"e^{-\frac{(x-\mu)^2}{2\sigma^2}}",
    r"\bar{x}_{ijk}",
    r"P = \prod_{p\ \mathrm{prime}} p",
    r"(x_1 - x_2)^2",
]


@pytest.fixture(scope="module")
def pages(tex, tmp_path_factory):
    from training.formulas.scans import scans_of

    settings = tex.typeset([tex.formula_box(latex) for latex in PRINTED], tmp_path_factory.mktemp("scans"))
    return dict(zip(PRINTED, (inftysvm.refine(scan, engine="builtin") for scan in scans_of(settings)), strict=True))


@pytest.mark.parametrize("latex", PRINTED)
def test_a_scanned_formula_comes_back_as_it_was_written(latex, pages):
    assert [formula.latex.replace(" ", "") for formula in pages[latex].formulas] == [latex.replace(" ", "")]


def test_a_brace_whose_sorts_do_not_meet_is_one(tex, tmp_path):
    from training.formulas.scans import scans_of

    (scan,) = scans_of(tex.typeset([tex.formula_box(r"J = \underbrace{(u - v)^2}_n")], tmp_path))
    (brace,) = (glyph.box for glyph in inftysvm.refine(scan, engine="builtin").glyphs if glyph.char == "⏟")
    for share in (0.13, 0.63):
        scan[brace.top : brace.bottom, (at := round(brace.left + share * brace.width)) : at + 2] = scan.max()
    assert inftysvm.refine(scan, engine="builtin").formulas[0].latex == r"J = \underbrace{(u - v)^2}_n"


def test_a_relation_that_tex_has_struck_through_keeps_its_meaning(tex, tmp_path):
    from training.formulas.scans import scans_of

    (scan,) = scans_of(tex.typeset([tex.formula_box(r"A \not\sim B \not= C")], tmp_path))
    assert inftysvm.refine(scan, engine="builtin").text.split() == [*"𝐴≁𝐵≠𝐶"]


def test_the_level_bar_of_texs_own_hbar_is_seen(tex, tmp_path):
    from training.formulas.scans import scans_of

    printed = [r"\hbar c", r"ab - ba = \hbar", r"E = \frac{\hbar^2}{2M}", r"p = \hbar k", "E = h + k"]
    scans = scans_of(tex.typeset(list(map(tex.formula_box, printed)), tmp_path))
    assert [inftysvm.refine(scan, engine="builtin").formulas[0].latex for scan in scans] == printed


def test_a_label_in_texs_heavier_script_type_is_not_bold(tex, tmp_path):
    from training.formulas.scans import scans_of

    printed = [rf"E_{{\mathrm{{{label}}}}} = \frac{{m_{{\mathrm{{{label}}}}} v^2}}{{2}}" for label in "kp"]
    printed.append(r"c_{\mathbf{k}} + n_{\mathbf{q}}")
    scans = scans_of(tex.typeset(list(map(tex.formula_box, printed)), tmp_path))
    assert [inftysvm.refine(scan, engine="builtin").formulas[0].latex for scan in scans] == printed


def test_the_sample_page_compiles(fixtures, tex, tmp_path):
    page = inftysvm.refine(fixtures / "sample.png", engine="builtin")
    assert {formula.display for formula in page.formulas} == {True, False}
    assert tex.pdflatex(write_latex([page]), tmp_path / "sample") is None

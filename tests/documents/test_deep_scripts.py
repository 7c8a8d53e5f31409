"""Scripts of scripts and small fractions, in lines that TeX has set as close as they go."""

import numpy as np
import pytest

import inftysvm
from inftysvm.imaging.blobs import find_components
from inftysvm.segment.stated import share_out

OVER = "all the lights that fill the hall shall fall by half by the fifth bell, jogging quietly"
UNDER = "the little halls hold all the old bills that the tall folk filed behind the black kiln"
# By the package of fonts. Where there are two formulas, the second stands right under the first.
CASES = {
    "": [
        [r"\|v\|_{H_0^1(D)}^2"],
        [r"\langle a, b\rangle_{L_\mu^2}"],
        [r"2^{3^{4^k}}"],
        [r"\prod_{p|q_j} p"],
        [r"m = (3k)!"],
        [r"b_k \xrightarrow{p} 0"],
        [r"c = \frac{2|A|-4G(1-f_H^2)^2}{p+d-1}", r"b_-|P_+ P_-|b_- = 0"],
        [r"b = M_1 - m_1 + K", r"x > \frac{-a_0}{b_m}"],
    ],
    "txfonts": [[r"\frac{1}{\sqrt{3}} - y"], [r"\nabla_{z_j} w"]],
    "mathpazo": [[r"\frac{e^{-ikx}}{4}"], [r"\frac{p_{is}t_i}{t_i-z}"]],
}


def spaceless(text):
    return "".join(text.split())


def between_lines(*formulas):
    lines = [rf"we see that ${formula}$ holds for all of them" for formula in formulas]
    return [OVER, *lines, UNDER]


@pytest.mark.parametrize("fonts", CASES)
def test_each_glyph_stays_in_its_own_line_and_place(read_both_ways, fonts):
    groups = [between_lines(*formulas) for formulas in CASES[fonts]]
    body = r"\par\medskip ".join(r"\newline ".join(lines) for lines in groups)
    settings = rf"\usepackage{{{fonts}}}\parindent=0pt\hoffset=-2cm\textwidth=17cm"
    markdown = spaceless(read_both_ways(body, settings=settings).markdown())
    assert [lines[1] for lines in groups if spaceless("".join(lines)) not in markdown] == []


def from_pdf(compiled, body, settings=""):
    return spaceless(inftysvm.read_document(compiled(body, settings=settings), engine="pdf").markdown())


def test_a_pdfs_fraction_line_is_neither_cut_by_a_descender_nor_joined_to_the_next(compiled):
    touching, close = r"\frac{\smash{\raisebox{-1pt}{$\scriptstyle p$}}}{R}", r"\frac{2}{5}\mkern-2mu\frac{a+b}{c}"
    markdown = from_pdf(compiled, rf"\one We have ${touching}$ and ${close}$ here. \two")
    assert r"$\frac{p}{R}$and$\frac{2}{5}\frac{a+b}{c}$" in markdown


def test_a_limit_stays_with_its_sum_though_the_next_line_has_one_too(compiled):
    upper, lower = r"\hbox{$\displaystyle\sum_{j=0}^{n} d_j$}", r"\hbox{\hskip9pt$\sum_k a_k$ is less.}"
    body = rf"\one\par{upper}\nointerlineskip\vskip7pt{lower}"
    assert r"\sum_{j=0}^n" in from_pdf(compiled, body)


def test_an_acronym_after_a_formula_is_prose(compiled):
    markdown = from_pdf(compiled, r"\one So the $n + \frac{1}{2}$ TV shows and $a = b^2$ PC games remain. \two")
    assert r"\frac{1}{2}$TVshowsand$a=b^2$PCgames" in markdown


def test_an_accent_in_a_denominator_is_no_storey_of_its_own(compiled):
    formula = r"\sum_{p=1}^m \frac{R_p}{\mu_p - \bar{\mu}_k}"
    assert spaceless(formula) in from_pdf(compiled, rf"\one\[{formula}\]\two", r"\usepackage{txfonts}")


def test_the_superscript_of_a_product_is_no_label_on_the_sign_in_its_subscript(compiled):
    formulas = [r"\sum_{i=1}^{N+1}|b_i|^2 = 4", r"\prod_{j=0}^{K+1} c"]
    body = rf"Some words stand over it here and there,\newline and we have ${'$ and $'.join(formulas)}$ as it was said."
    assert [formula.latex for formula in inftysvm.refine(compiled(body, "12pt"), engine="pdf").formulas] == formulas


def test_the_smallest_i_keeps_its_dot(compiled):
    formulas = [r"\frac{3k_i}{k_i+2}", r"x_{p_i} = y^{q_i}"]
    body = rf"\one We have ${'$ and $'.join(formulas)}$ as it was said. \two"
    page = inftysvm.refine(compiled(body), engine="builtin", dpi=300)
    assert [formula.latex for formula in page.formulas] == formulas


def test_an_exponent_that_touches_a_vinculum_leaves_it_whole():
    ink = np.zeros((60, 200), bool)
    ink[5:55, 10:13] = ink[5:8, 10:190] = ink[7:25, 60:72] = True
    shares = share_out(find_components(ink), np.array([[60.0, 5, 72, 25]]), np.ones((1, 4)))
    (radical,) = shares.unclaimed
    assert shares.blobs[0].bitmap.shape == (20, 12)
    assert radical.bitmap[:3].all()
    assert not radical.bitmap[3:, 3:].any()


@pytest.mark.parametrize(
    ("fonts", "formula"),
    [
        ("", r"\frac{1}{1+\sqrt{2}+\sqrt{3}}"),
        ("", r"\frac{qK^{-1}+q^{-1}K}{q-q^{-1}}"),
        ("txfonts", r"\frac{R_g^2(1-f^2)^2\exp(-2\Phi)}{a}"),
    ],
)
def test_a_long_fraction_takes_no_words_from_the_lines_beside_it(read_both_ways, fonts, formula):
    over = "our answer was more or even a mere success, as anyone saw"
    groups = [[over[at:], rf"{'so ' * at}we see that ${formula}$ holds", UNDER[:at] + UNDER] for at in range(6)]
    body = r"\par\medskip ".join(r"\newline ".join(lines) for lines in groups)
    markdown = spaceless(read_both_ways(body, settings=rf"\usepackage{{{fonts}}}\parindent=0pt").markdown())
    assert [lines[1] for lines in groups if spaceless("".join(lines)) not in markdown] == []

"""Scripts that hold a fraction, a line or several rows, and bars that come too close to one another."""

import pytest

import inftysvm
from tests.documents.helpers import displayed


@pytest.fixture(params=["pdf", "builtin"])
def read(request, compiled):
    """In 11 points, whose scripts are the largest."""
    dpi = 300 if request.param == "builtin" else None
    return lambda body, **more: inftysvm.read_document(compiled(body, "11pt", **more), engine=request.param, dpi=dpi)


def in_a_line(read, latex):
    sentence = "It says that {} holds, and so we are done with the last thing that we need. "
    (page,) = read(r"\noindent " + sentence.format(f"${latex}$") + r"\par\bigskip\one\two").pages()
    return [formula.latex for formula in page.formulas]


@pytest.mark.parametrize(
    "latex",
    [
        r"\|w\|_{H_t^{\frac{1}{4}}} \leq 1",
        r"\|v\|_{B_q^{\frac{n}{q}-2}} < 1",
        r"\mathbb{A}_{\overline{\mathbb{F}}}^2 \to \mathbb{P}_{\overline{K}}^3",
        r"H_{\overline{\partial}}^{0,2}(M) = 0",
        r"\sum_{r=0}^{\lfloor\frac{m-1}{2}\rfloor} a_r",
        r"\sum_{\substack{i,j=1 \\ i\neq j}}^m c_{ij}",
        r"v = \frac{S}{\overline{Y}}",
        r"\overline{\overline{M}}^2 = 1",
        r"\overset{(2)}{h}_{ab} = \overset{*}{F}_{ab}",
        r"|\vec{r}| = |\vec{q}|",
        r"{}_2 F_1\left(\begin{array}{c} a, b \\ c \end{array}; z\right)",
        r"V \otimes \widehat{\mathfrak{sl}}_3",
        r"\widehat{t}_k x + \widetilde{f}g",
        r"\|w\|_{W^{s,q}} \leq \|w\|_{C^{0,\beta}}",
        r"v = 30\,\mathrm{km}\,\mathrm{s}^{-1}",
        r"u \geq 0 \quad \mathrm{a.e.}\ x",
    ],
)
def test_a_display_keeps_its_shape(read, latex):
    assert displayed(read, latex.replace("{array}{c}", "{matrix}").replace("{array}", "{matrix}")) == [latex]


@pytest.mark.parametrize(
    "latex",
    [
        r"w = \frac{1}{\overline{z}}",
        r"\sum_{\substack{k|m \\ k\neq m}} \phi(k)",
        r"\max_{\substack{i<j \\ i,j\in S}} d_{ij}",
        r"\iint_D e^{-x^2-y^2} dxdy",
    ],
)
def test_so_does_a_formula_in_a_line(read, latex):
    assert in_a_line(read, latex.replace("dxdy", r"\,dx\,dy")) == [latex]


@pytest.mark.parametrize("latex", [r"P\tfrac{N}{F} + f\tfrac{1}{n}", r"\frac{1}{\sum\limits_{k=1}^m x_k}"])
def test_true_fractions_that_look_like_those_stay_fractions(read, latex):
    assert displayed(read, latex) == [latex]

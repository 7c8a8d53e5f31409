"""Scripts, brackets and labels that their sizes and places leave in doubt."""

import pytest

import inftysvm
from tests.documents.helpers import displayed, in_text

PALATINO = r"\usepackage{mathpazo}"
SMALL = r"\AtBeginDocument{\footnotesize}"


def test_a_small_binomial_may_have_plain_brackets(read_both_ways):
    latex = r"\binom{n}{k} = \binom{n-1}{k-1} + 1"
    assert in_text(read_both_ways, latex, PALATINO) == [latex]


@pytest.mark.parametrize("latex", [r"(x_1^2) = (y_k^n) + 1", r"f(a_i^j) = [b^2] + (c_2)"])
def test_scripts_within_brackets_are_no_binomial(read_both_ways, latex):
    assert in_text(read_both_ways, latex, PALATINO) == [latex]


def test_a_relation_at_the_foot_of_a_letter_has_no_label(read_both_ways):
    latex = r"A \in \mathbb{R}_{\geq 0}^{n\times m}"
    assert displayed(read_both_ways, latex, SMALL) == [latex]


@pytest.mark.parametrize("place", [displayed, in_text])
def test_an_exponent_as_large_as_its_base_stays_in_the_numerator(read, place):
    latex = r"y = e^{-\frac{x^2}{2\sigma^2}}"
    assert place(read, latex, SMALL) == [latex]


def test_a_label_does_not_hang_from_a_comma_in_the_line_above(read_both_ways):
    lines = r"\makebox[4em][r]{Then,} as we know\\ \makebox[3.1em][r]{Let $X$} $\xrightarrow{d} Y$ hold."
    (page,) = read_both_ways(rf"\one\\ {lines} \one", settings=r"\usepackage{txfonts}").pages()
    assert [formula.latex for formula in page.formulas] == [r"X \xrightarrow{d} Y"]


def test_a_formula_does_not_start_within_a_number(read_both_ways):
    latex = "1{,}000 + 3.14 = x"
    assert in_text(read_both_ways, latex, PALATINO) == [latex]


def test_a_star_is_named_by_its_size(compiled):
    body = r"\one\two\[x^\star = a \star b + \bigstar\]\three"
    swapped = r"\pdfglyphtounicode{star}{2605}\pdfgentounicode=1 "
    page = inftysvm.refine(compiled(body, settings=swapped), engine="pdf")
    assert [formula.latex for formula in page.formulas] == [r"x^{\star} = a \star b + \bigstar"]

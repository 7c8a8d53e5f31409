"""Second accents, long arrows and other signs that are set over letters."""

import pytest

import inftysvm
from tests.documents.helpers import displayed, in_text

TIMES = r"\usepackage{mathptmx}"


@pytest.mark.parametrize("place", [displayed, in_text])
@pytest.mark.parametrize(
    "latex",
    [
        r"\dot{\hat{x}} = \dot{\tilde{e}}",
        r"\tilde{\bar{\psi}} = \tilde{\tilde{x}} + \hat{\tilde{H}}",
        r"\overrightarrow{AB} + \overrightarrow{BC} = \overrightarrow{AC}",
        r"\overleftrightarrow{AB} \perp \overleftrightarrow{CD}",
        r"\overset{\frown}{ABC} = 2\overset{\frown}{MN}",
        r"\dot{\vec{r}} = \ddot{\vec{s}} + 1",
        r"\widetilde{XY} = \overline{AB}",
    ],
)
def test_what_is_over_letters_stays_with_them(read_both_ways, place, latex):
    assert place(read_both_ways, latex) == [latex]


@pytest.mark.parametrize("settings", ["", TIMES])
def test_an_arrow_is_freed_from_the_one_letter_that_it_touches(read, settings):
    latex = r"\overrightarrow{F} = \overrightarrow{P} + \overrightarrow{T} - \overleftarrow{D}"
    assert displayed(read, latex, settings) == [latex]


def test_a_ring_that_is_set_over_a_capital_is_no_exponent(read_both_ways):
    latex = r"\overset{\circ}{W} \subset \overset{\circ}{B}"
    assert displayed(read_both_ways, latex, r"\AtBeginDocument{\large}") == [r"\mathring{W} \subset \mathring{B}"]


def test_a_label_under_an_equals_sign_may_have_an_arrow_in_its_middle(read_both_ways):
    latex = r"f(x) \underset{x\to 0}{=} 1 + x"
    assert displayed(read_both_ways, latex) == [latex]


def test_a_hat_that_is_printed_on_its_letter_is_still_its_accent(compiled):
    path = compiled(r"\one\two Here $a = \rlap{\lower1.1ex\hbox{\kern.6em$\hat{}$}}\mathbf{P} + b$ holds. \three")
    (page,) = inftysvm.read_document(path, engine="pdf").pages()
    assert [formula.latex for formula in page.formulas] == [r"a = \hat{\mathbf{P}} + b"]


def test_a_prime_is_freed_from_the_accent_that_it_touches(read):
    latex = r"\vec{r}' = \vec{y}' + \widehat{y}'"
    assert displayed(read, latex) == [latex]


def test_the_minus_of_an_inverse_is_no_part_of_the_overline_before_it(read):
    latex = r"\overline{M}^{-1} = \overline{z}^{-1} B"
    assert displayed(read, latex) == [latex]


def test_the_short_line_under_a_variable_is_no_underscore(read_both_ways):
    latex = r"\underline{\theta} = \underline{e} + 1"
    assert in_text(read_both_ways, latex) == [latex]


def test_a_wide_hat_leaves_out_the_bracket_that_it_leans_over(read_both_ways):
    latex = r"u = \widehat{\mathcal{L}}(t)"
    assert displayed(read_both_ways, latex, TIMES) == [latex]


def test_the_widest_tilde_is_no_drawing(compiled):
    latex = r"\widetilde{ABC} = \widetilde{XYZ}"
    page = inftysvm.refine(compiled(rf"\one\two\[{latex}\]\three"), engine="builtin", dpi=450)
    assert [formula.latex for formula in page.formulas] == [latex]


def test_the_stops_of_a_label_on_an_arrow_are_no_subscripts(read_both_ways):
    latex = r"X_n \xrightarrow{a.s.} X"
    assert in_text(read_both_ways, latex) == [latex]


@pytest.mark.parametrize("latex", [r"u \underset{n\to\infty}{\sim} v", r"f \underset{x\to 0}{=} g"])
def test_a_label_under_a_relation_is_no_exponent_in_the_next_line(read_both_ways, latex):
    text = (
        rf"\one\two Here ${latex}$ holds.\\ " + "Hold all that hath filled the old hall, which the folk had built. " * 2
    )
    (page,) = read_both_ways(text).pages()
    assert [formula.latex for formula in page.formulas] == [latex]


def test_a_dotless_letter_under_an_accent_stays_dotless(read_both_ways):
    latex = r"\hat{\imath} + \vec{\jmath} = \hat{i} + \hat{j}"
    assert displayed(read_both_ways, latex) == [latex]


def test_a_word_keeps_its_brace_in_a_formula_on_its_own(read_both_ways):
    (page,) = read_both_ways(r"\[\underbrace{\mathrm{Precision}}_{\text{what we would like to know}} = a\]").pages()
    assert page.formulas[0].latex.startswith(r"\underbrace{\mathrm{Precision}}")

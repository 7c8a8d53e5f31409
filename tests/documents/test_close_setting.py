"""What stands close to the next line stays in its own."""

import pytest

import inftysvm


def test_a_stop_over_a_tall_letter_is_no_accent(compiled):
    lines = r"\makebox[12em][r]{We shall end now.}\\[-3.7pt]\makebox[12em][r]{and the rest was lost at the mill}"
    assert "end now." in inftysvm.refine(compiled(rf"\filler\par\noindent{lines}"), engine="builtin", dpi=300).text


def test_the_short_last_line_of_small_print_is_a_line(compiled):
    note = r"{\scriptsize\noindent Others prefer to take a fixed number of steps, however long the\\[-1pt]road.\par}"
    page = inftysvm.refine(compiled(rf"\filler\filler\par{note}"), engine="builtin", dpi=300)
    assert page.lines[-1].text == "road."


# The end of the first of each pair stands right over the start of the second.
MEETINGS = [
    ("Q_1^{ab}", r"\overline{X}_i f", -8),
    (r"F = \frac{1}{2}", r"\bar{x}\gamma = 0", -6),
    (r"\frac{dW}{ds}\bigg|_{s=0}", r"b^n a_k^n", -14),
    (r"T = \frac{r_+-r_-}{r_+^2}", r"\frac{\pi^2C}{\kappa}", -10),
    (r"C = \frac{1}{4}", r"\frac{1}{\sqrt{N-1+(N-1)^2}}", -30),
    (r"E = \frac{(1-T^2)E_-^2}{2h}", "y = 2", 0),
]


@pytest.mark.parametrize("fonts", ["", "txfonts"])
def test_formulas_that_meet_across_two_lines_stay_apart(read_both_ways, fonts):
    body = r"\par\medskip ".join(
        rf"\makebox[20em][r]{{When the steps are short we find ${upper}$}} and then go on as before,\newline"
        rf"\makebox[\dimexpr20em+{shift}pt][r]{{but when they are long we have }}${lower}$ for all of them."
        for upper, lower, shift in MEETINGS
    )
    markdown = read_both_ways(body, settings=rf"\usepackage{{{fonts}}}\parindent=0pt").markdown().replace(" ", "")
    wanted = [formula.replace(" ", "") for upper, lower, _ in MEETINGS for formula in (upper, lower)]
    assert [formula for formula in wanted if f"${formula}$" not in markdown] == []


@pytest.mark.parametrize("room", [3, 6])
def test_a_rule_between_a_last_line_and_a_heading_is_no_fraction(read_both_ways, room):
    rule = rf"\par\vskip{room}pt\hrule height 1pt\vskip{room}pt\noindent"
    body = rf"\hsize=7cm \one So ends it.{rule}\textbf{{Further Advice}}{rule}\two\par"
    assert "$" not in read_both_ways(body).markdown()


def test_an_upper_limit_that_reaches_the_short_line_over_it_stays_on_its_integral(read_both_ways):
    integral = r"\int_a^b f(t)dt = F(b) - F(a)"
    body = rf"\filler\par\noindent and so we find that\vspace{{-1.5pt}}\[{integral}\]\two"
    (page,) = read_both_ways(body).pages()
    assert [formula.latex for formula in page.formulas] == [integral]

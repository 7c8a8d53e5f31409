"""The line under a link is no text, whether it skips the descenders or not. One in a formula means something."""

import pytest

from tests.documents.helpers import displayed, in_text

LINKS = r"""
\newcommand{\under}[1]{\leavevmode\setbox0\hbox{#1}\rlap{\rule[-1.3pt]{\wd0}{0.5pt}}\box0 }
\renewcommand{\familydefault}{\sfdefault}
"""


@pytest.mark.parametrize(
    ("printed", "text"),
    [
        (r"p\under{robabilit}y\under{\ densit}y\under{\ function}", "probability density function"),
        (r"p\under{a}g\under{e 14}", "page 14"),
        (r"\under{Gauss\ }(\under{1809})", "Gauss (1809)"),
        (r"\under{www.exam}p\under{le.or}g", "www.example.org"),
    ],
)
def test_an_underline_in_pieces_leaves_the_words_as_they_are(read_both_ways, printed, text):
    document = read_both_ways(rf"\one We refer to {printed} for the rest. \two", settings=LINKS)
    assert f"We refer to {text} for the rest." in document.markdown()


@pytest.mark.parametrize("latex", [r"\underline{\mathrm{Hom}}(A, B)", r"\underline{x} + \underline{ab}"])
def test_an_underline_in_a_formula_stays(read_both_ways, latex):
    (found,) = in_text(read_both_ways, latex)
    assert found.count(r"\underline") == latex.count(r"\underline")


def test_words_close_over_a_fractions_bar_are_its_numerator(read_both_ways):
    (found,) = displayed(read_both_ways, r"v = \frac{\raisebox{-3pt}{distance covered}}{\text{time}}")
    assert found.startswith(r"v = \frac{")

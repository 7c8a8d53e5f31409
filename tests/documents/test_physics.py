"""The habits of journals of physics and chemistry."""

import pytest

import inftysvm
from inftysvm.flow.passages.hyphens import Vocabulary
from inftysvm.formula.locate import tagging
from tests.documents.helpers import kinds

FEW_WORDS = r"\begin{center}\bf Thanks\end{center}\par We have\[u = v + 1.\]\par And\[w = 2v.\]"


@pytest.mark.parametrize("is_left", [True, False])
def test_a_column_of_prose_is_parted_from_one_that_has_hardly_any(read_both_ways, is_left):
    columns = [r"\noindent\one\two\three\one\two", FEW_WORDS][:: 1 if is_left else -1]
    body = r"\noindent" + r"\hfill".join(
        rf"\begin{{minipage}}[t]{{0.475\textwidth}}{own}\end{{minipage}}" for own in columns
    )
    text = read_both_ways(body).markdown()
    assert "so the cost of the whole is known well in advance of the work. When the problem is badly scaled" in text
    assert "u = v + 1" in text


def test_the_hooked_rule_after_a_wide_formula_is_no_part_of_the_table_under_it(read_both_ways):
    rule = r"\par\noindent\rule[-6pt]{0.4pt}{6pt}\rule{0.6\textwidth}{0.4pt}\par\bigskip"
    caption = r"\noindent\makebox[0.6\textwidth]{TABLE I. Three samples.}\par\medskip"
    rows = r"\hline Sample & Length & Weight\\\hline First & 5.9 & 17\\ Second & 10.3 & 42\\ Third & 3.1 & 120\\\hline"
    table = rf"\noindent\begin{{tabular*}}{{0.6\textwidth}}{{@{{\extracolsep{{\fill}}}}lrr}}{rows}\end{{tabular*}}"
    text = read_both_ways(rf"\filler{rule}{caption}{table}\par\bigskip\filler").markdown()
    assert "TABLE I. Three samples.\n\n| Sample | Length | Weight |" in text


def test_a_bar_over_a_digit_is_kept(compiled):
    page = inftysvm.refine(compiled(r"\filler It grows along $[2\bar{1}1]$ in the cold. \filler"), engine="pdf")
    assert r"2\bar{1}1" in page.formulas[0].latex


def test_a_compound_after_a_hyphen_keeps_its_subscript(compiled):
    body = r"{\Large\bf Magnons in $\beta$-FeCl$_2$ and elsewhere}\par\bigskip\filler We take $x = y$. \filler"
    assert "}_2" in inftysvm.refine(compiled(body), engine="pdf").formulas[1].latex


def test_a_dash_between_two_variables_is_no_exponent(read):
    text = read(r"\filler We take $x = y$ along the $K$--$M$ path for $e$--$h$ pairs. \filler").markdown()
    assert "^-" not in text


def test_a_line_of_authors_with_their_marks_is_plain_prose(read, monkeypatch):
    # The judge errs on such a line only now and then, so it is made to.
    monkeypatch.setattr(tagging, "_LEANING", 10.0)
    names = r"A. B. Ward$^{1,*}$ and C. Hill$^{2[0000-1234]}$"
    body = rf"\begin{{center}}{{\Large Lazy Walks}}\par\bigskip {names}\end{{center}}\filler"
    assert "Hill<sup>2[" in read(body).markdown()


def test_the_first_reference_under_a_rule_is_no_footnote(read_both_ways):
    entries = (
        r"\noindent[1] K. Ward, Lazy Walks \textbf{12}, 345 (1970).\\{}[2] M. Keller, Slow Steps \textbf{6}, 78 (1981)."
    )
    body = rf"\filler\par\filler\par\bigskip\centerline{{\rule{{5cm}}{{0.4pt}}}}\bigskip{{\footnotesize {entries}\par}}"
    assert "footnote" not in kinds(read_both_ways(body))


def test_a_code_keeps_its_hyphen_at_the_end_of_a_line():
    assert Vocabulary().keeps_hyphen("under grant AB", "CD12-345")
    assert not Vocabulary().keeps_hyphen("INTRO", "DUCTION")

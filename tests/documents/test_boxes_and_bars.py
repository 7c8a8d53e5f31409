"""The frames and side bars that set off a remark or a result in lecture notes."""

import pytest

from tests.documents.helpers import kinds


def barred(text, width):
    remark = rf"\parbox{{.9\textwidth}}{{\strut {text}\strut}}"
    return rf"\par\medskip\noindent\vrule width {width}\hspace{{1em}}{remark}\par\medskip"


@pytest.mark.parametrize("width", ["0.5pt", "2pt"])
def test_a_bar_beside_a_remark_is_no_formula(read_both_ways, width):
    (page,) = read_both_ways(r"\one" + barred(r"\two\three", width) + r"\one").pages()
    assert not page.formulas
    assert not set(page.text) & set("|∥[")


def test_the_first_letter_of_a_large_heading_is_no_side_bar(read):
    (page,) = read(r"{\Huge\sffamily\noindent Introduction to algebra\par}\bigskip\filler\filler").pages()
    assert page.text[1:].startswith("ntroduction")


def framed(drawing, latex):
    picture = (
        rf"\begin{{picture}}(340,60)\put(170,30){{{drawing}}}\put(170,30){{\makebox(0,0){{${latex}$}}}}\end{{picture}}"
    )
    return rf"\one\two\par\medskip\noindent {picture}\par\medskip\three"


@pytest.mark.parametrize("drawing", [r"\makebox(0,0){\framebox(338,58){}}", r"\oval(338,58)"])
def test_a_wide_box_around_a_short_equation_is_no_figure(read, drawing):
    document = read(framed(drawing, "a + b = c"))
    assert "figure" not in kinds(document)
    assert r"a + b = c" in document.markdown()

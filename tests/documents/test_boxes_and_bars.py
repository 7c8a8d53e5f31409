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


def pseudo_code(*lines):
    """Between rules, each line with its number. A line is its text, its depth, and the lines that a hook spans."""
    rows = []
    for number, (text, depth, spanned) in enumerate(lines, 1):
        strokes = rf"\vrule height{12 * spanned - 3}pt depth4pt\vrule height-3.6pt depth4pt width5pt"
        hook = rf"\llap{{\smash{{{strokes}}}\kern5pt}}" if spanned else ""
        rows.append(rf"\makebox[1em][r]{{\scriptsize\bfseries {number}}}\hspace{{{1 + 1.5 * depth}em}}{hook}{text}")
    title, body = r"\noindent\strut\textbf{Algorithm 1:} Small steps\par", r"\\ ".join(rows)
    return rf"\one\two\par\medskip\hrule {title}\hrule\smallskip\noindent {body}\par\medskip\hrule\medskip\three"


def test_the_hooks_and_bare_numbers_of_pseudo_code_are_in_no_formula(read_both_ways):
    lines = [
        (r"$x \gets 0$;", 0, 0),
        (r"\textbf{while} $x < n$ \textbf{do}", 0, 0),
        (r"$m \gets \lfloor x/2 \rfloor$;", 1, 0),
        (r"$x \gets x + m$;", 1, 2),
        (r"\textbf{if} $x > n$ \textbf{then}", 0, 0),
        (r"$x \gets n$;", 1, 1),
    ]
    (page,) = read_both_ways(pseudo_code(*lines)).pages()
    assert [formula.latex.replace(r"\leftarrow", "←") for formula in page.formulas] == [
        "x ← 0", "x < n", r"m ← \lfloor x/2\rfloor", "x ← x + m", "x > n", "x ← n",
    ]  # fmt: skip
    assert [block.level for block in page.blocks if block.kind == "code"] == [1, 1, 2, 2, 1, 2]


def test_the_box_at_the_head_of_lecture_notes_is_no_table(read_both_ways):
    lines = [r"\textbf{Numerical Methods}\hfill Winter term", r"\centerline{\Large Lecture 3: Gradient Descent}"]
    lines += [r"\textit{Lecturer: Berg}\hfill\textit{Scribe: Dahl}"]
    box = r"\noindent\fbox{\parbox{.97\textwidth}{" + r"\\[2mm]".join(lines) + "}}"
    document = read_both_ways(box + r"\par\bigskip\filler\filler\filler")
    assert "table" not in kinds(document)
    assert "Lecture 3: Gradient Descent" in document.markdown()

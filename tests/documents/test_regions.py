"""Columns, margins, tables and figures, on pages that TeX sets."""

import re

import cv2
import numpy as np
import pytest

import inftysvm
from inftysvm.formats.typeset import write_markdown
from inftysvm.imaging.load import load_gray

ONE = "The method starts from a rough guess and improves it in small steps"
THREE = "When the problem is badly scaled the steps become short"
COLUMNS = r"\noindent\parbox[t]{150pt}{\one\one\one}%s\parbox[t]{150pt}{\three\three\three}"


def blocks(document, kind):
    return [block for page in document.pages() for block in page.blocks if block.kind == kind]


def sentences(markdown):
    return re.findall(f"{ONE}|{THREE}", markdown)


def test_a_narrow_gutter_parts_columns(read):
    assert sentences(read(COLUMNS % r"\hskip6pt").markdown()) == [ONE] * 3 + [THREE] * 3


def test_a_leaning_gutter_is_followed_and_its_rule_is_no_text(compiled):
    gray = load_gray(compiled(COLUMNS % r"\hskip4pt\vrule\hskip4pt"), dpi=300)[400:1400]
    leaning = cv2.warpAffine(gray, np.array([[1, 0.04, 0], [0, 1, 0]]), gray.shape[::-1], borderValue=255)
    markdown = write_markdown([inftysvm.refine(leaning, engine="builtin")])
    assert sentences(markdown) == [ONE] * 3 + [THREE] * 3
    assert not set("|$") & set(markdown)


def test_mathematics_is_cut_into_neither_columns_nor_cells(read):
    document = read(
        r"""\one\[\begin{pmatrix}10&20&x\\41&y&63\\z&28&39\end{pmatrix}\]\two
        \begin{align}a&=b+c& d&=e+f\\g&=h+k& m&=n+p\\q&=r+s& t&=u+v\end{align}\three"""
    )
    assert not blocks(document, "table")
    assert "10 & 20 & x" in document.markdown()
    assert re.search(r"a &?= b \+ c.*d &?= e \+ f.*\\tag\{1\}", document.markdown())


def test_a_margin_note_and_a_stamp_stay_out_of_the_sentences(read):
    stamp = r"\llap{\smash{\rotatebox[origin=r]{90}{Downloaded from the library on the first of May}}\hskip5em}"
    body = rf"\noindent{stamp}\one\one When the\marginpar{{\footnotesize Slow work}} "
    body += r"problem is badly scaled the steps become short. \one\one\one"
    document = read(body, settings=r"\usepackage{graphicx}")
    assert sentences(document.markdown()) == [ONE] * 2 + [THREE] + [ONE] * 3
    assert document.markdown().endswith("gained.\n\nSlow work\n")
    assert len(blocks(document, "margin")) == 1


@pytest.mark.parametrize("rule", ["", r"\hline"], ids=["unruled", "ruled"])
def test_a_table_without_upright_rules(read, rule):
    rows = (
        rf"{rule} Method & Steps & Error\\{rule} Newton & 12 & 0.003\\ Secant & 25 & \\ Bisection & 140 & 0.250\\{rule}"
    )
    markdown = read(
        rf"\one\begin{{center}}\begin{{tabular}}{{lrr}}{rows}\end{{tabular}}\end{{center}}\three"
    ).markdown()
    assert markdown.split("\n\n")[1].splitlines() == [
        "| Method | Steps | Error |",
        "| --- | --- | --- |",
        "| Newton | 12 | 0.003 |",
        "| Secant | 25 |  |",
        "| Bisection | 140 | 0.250 |",
    ]


def test_a_table_without_rules_may_hold_formulas(read):
    rows = r"Shape & Area & Border\\ square & $a^2$ & $4a$\\ oblong & $ab$ & $2a+2b$\\ circle & $\pi r^2$ & $2\pi r$"
    markdown = read(
        rf"\one\begin{{center}}\begin{{tabular}}{{lll}}{rows}\end{{tabular}}\end{{center}}\three"
    ).markdown()
    assert "| Shape | Area | Border |\n| --- | --- | --- |\n| square | $a^2$ |" in markdown
    assert "| circle | $\\pi r^2$ | $2\\pi r$ |" in markdown


def test_spanning_cells_need_html(read):
    document = read(
        r"""\one\begin{center}\begin{tabular}{|l|r|r|}\hline Method & \multicolumn{2}{c|}{Steps}\\\cline{2-3}
        & least & most\\\hline Newton & 12 & 30\\\hline Secant & 25 & 48\\\hline\end{tabular}\end{center}\three"""
    )
    first, second = re.findall("<tr>(.*)</tr>", document.markdown())[:2]
    assert first == '<td rowspan="2">Method</td><td colspan="2">Steps</td>'
    assert second == "<td>least</td><td>most</td>"
    assert "Method & \\multicolumn{2}{c}{Steps} \\\\\n & least & most \\\\" in document.latex()


def test_a_commutative_diagram_is_a_figure(read):
    square = r"\begin{CD}A @>f>> B\\ @VgVV @VVhV\\ C @>>k> D\end{CD}"
    document = read(rf"\one\[{square}\]\three", settings=r"\usepackage{amscd}")
    assert [part[:10] for part in document.markdown().split("\n\n")] == [ONE[:10], "[Figure]", THREE[:10]]


def test_a_caption_shows_where_a_figure_of_straight_lines_is(read):
    bars = "".join(
        rf"\put({x},0){{\line(0,1){{{h}}}}}\put({x + 3},{h}){{{h}}}" for x, h in ((0, 60), (40, 25), (80, 45))
    )
    figure = (
        rf"\begin{{center}}\begin{{picture}}(100,75){bars}\end{{picture}}\par Figure 3: Three heights.\end{{center}}"
    )
    parts = read(rf"\one{figure}\three").markdown().split("\n\n")
    assert parts[1:3] == ["[Figure]", "Figure 3: Three heights."]
    assert len(parts) == 4


def test_a_dashed_rule_is_no_row_of_fractions(read):
    rule = r"\par\kern2pt\hbox to\hsize{\leaders\hbox{\vrule width14pt height.4pt\kern3pt}\hfil}\kern2pt"
    markdown = read(rf"\noindent\one\one{rule}\noindent\three").markdown()
    assert sentences(markdown) == [ONE, ONE, THREE]
    assert not set("$-−–—") & set(markdown)


def ruled_table(rows, columns="|l|r|r|"):
    lines = "".join(rf"{row}\\\hline " for row in rows)
    return rf"\begin{{center}}\begin{{tabular}}{{{columns}}}\hline {lines}\end{{tabular}}\end{{center}}"


def test_a_table_goes_on_over_a_page_with_its_header_once(read):
    header = "Method & Steps & Error"
    first = ruled_table([header, "Newton & 12 & 0.003", "Secant & 25 & 0.040"])
    second = ruled_table([header, "Brent & 17 & 0.005", "Muller & 33 & 0.250"])
    markdown = read(rf"\filler{first}\newpage{second}\filler").markdown()
    assert markdown.count("Method") == 1
    assert "| Secant | 25 | 0.040 |\n| Brent | 17 | 0.005 |\n" in markdown


def test_a_table_with_other_columns_on_the_next_page_is_another(read):
    first = ruled_table(["Method & Steps & Error", "Newton & 12 & 0.003", "Secant & 25 & 0.040"])
    second = ruled_table(["Town & Year", "Oslo & 1985", "Bergen & 2003"], "|l|r|")
    assert read(rf"\filler{first}\newpage{second}\filler").markdown().count("| --- |\n") == 2


def test_one_ruled_row_amid_the_text_is_a_table(read):
    assert len(blocks(read(rf"\filler{ruled_table(['Newton & 12 & 0.003'])}\filler"), "table")) == 1


def test_short_cells_beside_the_middle_of_a_long_one_are_in_its_row(read):
    long = "halves the interval again and again until it is short enough"
    table = ruled_table(
        ["Method & Steps & Idea", f"Bisection & 140 & {long}", "Newton & 12 & tangents"], "|l|r|m{90pt}|"
    )
    assert f"| Bisection | 140 | {long} |" in read(rf"\one{table}\three", settings=r"\usepackage{array}").markdown()


def test_terms_in_a_narrow_column_come_each_before_its_own_text(read):
    terms = ("Method of descent", "Cost of a step", "Scale of the problem", "Test for the end")
    entry = r"\noindent\parbox[t]{70pt}{\raggedright %s and all that goes with it}\hskip20pt\parbox[t]{250pt}{\one\two}"
    markdown = read(r"\par\bigskip".join(entry % term for term in terms)).markdown()
    assert re.findall("|".join([*terms, ONE]), markdown) == [own for term in terms for own in (term, ONE)]


def test_a_rule_parts_columns_however_far_it_stands_from_them(read):
    columns = r"\noindent\parbox[t]{130pt}{\one\one\one}\hskip50pt\vrule\hskip50pt\parbox[t]{130pt}{\three\three\three}"
    assert sentences(read(columns).markdown()) == [ONE] * 3 + [THREE] * 3


def test_the_dots_down_a_matrix_are_no_dust(read):
    matrix = r"\[A=\begin{pmatrix}a+b+c&d+e+f\\\vdots&\vdots\\[2pt]g+h+k&m+n+p\end{pmatrix}\]"
    assert r"\vdots & \vdots" in read(rf"\one{matrix}\three").markdown()


def test_a_logo_in_many_pieces_is_a_figure(compiled):
    gray = load_gray(compiled(r"\filler\filler\par\vskip60pt\filler"), dpi=300).copy()
    inked = np.flatnonzero(gray.min(axis=1) < 128)
    top = inked[np.diff(inked).argmax()] + 50
    noise = cv2.GaussianBlur(np.random.default_rng(1).normal(size=(150, 150)), (0, 0), 3)
    gray[top : top + 150, 1100:1250][noise > 0.03] = 0
    parts = write_markdown([inftysvm.refine(gray, engine="builtin")]).split("\n\n")
    assert [part[:10] for part in parts] == [ONE[:10], "[Figure]", ONE[:10]]

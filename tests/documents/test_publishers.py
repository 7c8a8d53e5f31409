"""The habits of publishers' classes, which TeX's own article doesn't have."""

import numpy as np
import pytest

import inftysvm
from inftysvm.flow.blocks import _certain_kind
from inftysvm.flow.cues import is_byline
from inftysvm.flow.lines import Measured, Stretch
from inftysvm.flow.norms import Run
from inftysvm.imaging.light import even_out
from inftysvm.regions.columns import Layout, find_columns
from tests.documents.helpers import displayed


@pytest.fixture
def markdown(compiled):
    return lambda *source, **more: inftysvm.read_document(compiled(*source, **more), engine="pdf").markdown()


def test_a_gutter_ends_under_a_title_and_an_author_whose_spaces_it_meets():
    number, title = [[110, 0, 111, 1.5]], [[35, 8, 54.6, 13], [56.4, 8, 76, 13]]
    author = [[50, 15, 54.9, 16.7], [56.1, 15, 62, 16.7]]
    lines = [[left, top, left + 54, top + 2] for left in (0, 57) for top in range(21, 111, 3)]
    boxes = 20 * np.array(number + title + author + lines)
    count, none = len(boxes), np.zeros((0, 4))
    layout = Layout(boxes, np.ones(count, bool), np.zeros(count, bool), np.full(count, -1), none, none, 20)
    *head, left, right = (own.tolist() for own in find_columns(layout, np.arange(count)))
    assert ([at for own in head for at in own], left, right) == (
        list(range(5)),
        list(range(5, 35)),
        list(range(35, 65)),
    )


def test_the_author_under_a_title_is_no_heading(markdown):
    head = r"\begin{center}{\LARGE\bfseries Mixing of lazy walks}\\[2em]{\large ANNA WARD}\end{center}\bigskip "
    assert markdown(head + r"\filler\par\filler").startswith("# Mixing of lazy walks\n\nANNA WARD\n\n")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A. Ward and Jan van Dam", True),
        ("A. Ward a,b, Jan Dam c", True),
        ("Introduction", False),
        ("The main result", False),
        ("2 Lazy Walks", False),
    ],
)
def test_what_reads_as_names(text, expected):
    assert is_byline(text) == expected


def test_a_centred_heading_after_a_list_is_no_item_of_it(markdown):
    items = r"\begin{itemize}\item a bound on the paths;\item a test of that bound.\end{itemize}"
    first, second = (
        rf"\begin{{center}}\scshape {text}\end{{center}}" for text in ("1. Introduction", "2. The main result")
    )
    rest = r"\noindent 2.1. \textbf{Statement.}\par\filler"
    text = markdown(rf"{first}\filler\par The ideas are these:{items}{second}{rest}")
    assert "# 2. The main result\n" in text


@pytest.mark.parametrize(
    ("text", "kind"),
    [("A. Statement", "heading"), ("2.1. Lazy walks", "heading"), ("34 F. Ward", None), ("A. Ward, On walks.", None)],
)
def test_a_numbered_line_in_italics_is_surely_a_subsection(text, kind):
    line = Measured(0, 0, 300, 40, 30, 20, text, 30, 50, 20, italic=1, marked=True)
    assert _certain_kind(Run(Stretch([line], 0), 0, 1)) == kind


def test_a_short_rule_close_over_a_footnote_is_no_dash(markdown):
    rule = r"\renewcommand\footnoterule{\kern-3pt\hrule width 1.9cm\kern2.6pt}\footnotesep=5pt"
    text = markdown(r"\filler We stop here.\footnote{The case $t=0$ is trivial.} \filler", settings=rule)
    assert "is trivial" in text and not set(text) & set("−—–_")


def test_a_variable_from_the_italic_of_the_prose(markdown):
    variables = (
        r"Let $G$ have $n$ points and $m$ lines, with $m < n$, $k = 2$ and $t + s = n$, for the matrix $A$. We stop."
    )
    text = markdown(
        rf"\one {variables} \emph{{If the degree is at most $d$, then the walk is a fast one.}} \two",
        settings=r"\usepackage{mathpazo}",
    )
    assert "matrix $A$." in text and "$d$" in text and "$a$" not in text


def test_the_space_before_a_formula_in_a_tight_line(markdown):
    assert "constant* $c$" in markdown(r"\one\emph{There is a constant\hspace{0.2em}$c$ that bounds it.} \two")


def test_initials_are_no_variables(markdown):
    reference = r"\par\noindent [2] B. Writer and C. Scribe, \emph{Mixing}, Some Press, 2005."
    assert "B. Writer and C. Scribe" in markdown(r"\one Let $\mathbf{v}$ and $x = y$ lie in $\mathbb{N}$." + reference)


def test_a_dark_band_that_a_large_title_cuts_in_two_is_no_shadow():
    gray = np.full((900, 1200), 255, np.uint8)
    gray[240:420, 30:1170] = 70
    gray[270:390, 400:800:8] = gray[270:390, 401:800:8] = 255
    assert np.array_equal(even_out(gray), gray)


def test_the_buttons_at_the_foot_of_a_slide_are_no_formula(markdown):
    shapes = r"\framebox(5,4){}", r"\put(3,2){\oval(7,5)[t]}", r"\put(3,2){\circle{4}}\put(4,0){\line(0,1){6}}"
    buttons = "".join(rf"\begin{{picture}}(9,6){shape}\end{{picture}}" for shape in shapes * 2)
    text = markdown(
        rf"Let $G$ be a graph with $n$ vertices.\vfill\hfill {buttons}",
        settings=r"\pdfpageheight=270pt\topmargin=-60pt\textheight=212pt\linethickness{0.6pt}",
    )
    assert text.strip() == "Let $G$ be a graph with $n$ vertices."


SLIDE = r"""\usepackage{color}\usepackage[papersize={128mm,96mm},margin=4mm,left=12mm]{geometry}
\renewcommand\familydefault{\sfdefault}\parindent=0pt
\newcommand\ball[2]{\begin{picture}(10,6)\put(5,2.5){\circle*{#1}}\color{white}#2\end{picture}}"""


def slide(label):
    items = "".join(rf"\item[{{{label(n)}}}] {text}" for n, text in enumerate(("Find the slope.", "Walk down it."), 1))
    return rf"{{\Large Why descent works}}\par\vskip15mm\one\begin{{itemize}}{items}\end{{itemize}}\two"


def test_a_ball_with_a_highlight_is_a_bullet(read_both_ways):
    markdown = read_both_ways(slide(lambda _: r"\ball{5}{\put(4.3,3.2){\circle*{2}}}"), settings=SLIDE).markdown()
    assert "Why descent works" in markdown
    assert "- Find the slope.\n- Walk down it.\n" in markdown


def test_a_ball_with_a_number_numbers_its_item(compiled):
    disc = r"\rlap{\pdfliteral{q 1 J 8 w 4 2.5 m 4 2.5 l S Q}}"
    items = slide(lambda n: rf"{disc}\makebox[8pt]{{\raisebox{{1pt}}{{\color{{white}}\tiny {n}}}}}")
    path = compiled(items + r"\vfill\tiny Notes on the method of small steps", settings=SLIDE)
    assert "1. Find the slope.\n2. Walk down it.\n" in inftysvm.read_document(path, engine="pdf").markdown()


def test_a_pictures_circle_is_no_dingbat(compiled):
    assert "✇" not in inftysvm.refine(compiled(slide(lambda _: r"\ball{8}{}"), settings=SLIDE), engine="pdf").text


def test_large_scripts_do_not_pass_for_a_formulas_own_size(read_both_ways):
    latex = r"\sum_{k=0}^9 a_k = \int_0^{h+2} g"
    assert displayed(read_both_ways, latex, r"\usepackage{txfonts}\DeclareMathSizes{10}{10}{8}{6}") == [latex]


def test_a_j_that_descends_does_not_turn_its_factor_into_a_script(read):
    latex, long_j = "30J_1^4 + 70J_1^3 J_2^2", r"{\smash{\raisebox{-2.2pt}{\scalebox{1.1}[1.32]{$J$}}}}"
    assert displayed(read, latex.replace("J", long_j), r"\usepackage{graphicx}") == [latex]


def test_a_digit_under_numerals_and_letters_is_the_third_level(markdown):
    styles = {"I. THE WALK": r"\bfseries", "A. Its lazy form": r"\bfseries", "1. The first step": r"\itshape"}
    text = markdown("".join(rf"\begin{{center}}{style} {name}\end{{center}}\filler" for name, style in styles.items()))
    levels = [len(line.partition(" ")[0]) for line in text.splitlines() if line.startswith("#")]
    assert [level - levels[0] for level in levels] == [0, 1, 2]

"""Pages of displayed formulas, with only a few words between them."""

import numpy as np
import pytest

import inftysvm
from inftysvm.regions.gutters import course_from
from tests.documents.helpers import kinds

STEPS = [
    ("From this we see at once that it follows that", r"\dot{Q}_t = 0"),
    ("and so we also have, for each of them,", r"U = abcdefghijklmnop"),
    ("Then the second of the rules will give", r"T = uvwxyzabcdefghij"),
    ("which in its turn must now lead us to", r"X = mnpqrstabcuvwxyz"),
    ("Summing over all the terms, we arrive at", r"S = uvwxyzabcdefmnpq"),
    ("and passing to the limit on both sides", r"Y = pqrstuvwabcdefgh"),
]


def derivation(steps, environment="equation*"):
    return "".join(rf"{words}\begin{{{environment}}}{formula}\end{{{environment}}}" for words, formula in steps)


def test_words_and_formulas_by_turns_are_one_column(compiled):
    path = compiled(r"\noindent " + derivation(STEPS), settings=r"\hoffset=-2.5cm\textwidth=18cm")
    assert kinds(inftysvm.read_document(path, engine="pdf")) == ["paragraph", "formula"] * len(STEPS)


def test_two_columns_of_formulas_are_read_one_after_the_other(read_both_ways):
    words = ["So we have", "It then holds", "We next find", "This gives us", "And at last"]
    left, right = ([(own, rf"{letter}_{n} = {n + 1}") for n, own in enumerate(words)] for letter in "ab")
    body = rf"\noindent {derivation(left, 'equation')}\newpage\noindent {derivation(right, 'equation')}"
    (page,) = read_both_ways(body, "twocolumn").pages()
    assert [formula.latex for formula in page.formulas] == [formula for _, formula in left + right]


def test_double_spaced_columns_whose_lines_take_turns(read):
    body = r"\noindent\filler\filler\newpage\noindent\rule{0pt}{19pt}\filler\filler"
    assert read(body, "twocolumn", settings=r"\linespread{2}").markdown().count("until the error falls below") == 4


def test_a_gutter_goes_round_a_long_line_and_not_through_one_of_its_spaces():
    inked = np.zeros((40, 60), np.uint8)
    inked[:, :20] = inked[:, 40:] = inked[26:28, :35] = 1
    inked[26:28, 27:30] = 0
    first, course = course_from(inked, 5, 28)
    assert (first, len(course)) == (0, 40)
    assert course[26:28].min() >= 35


def test_an_equation_with_its_number_on_the_left_is_no_item_of_a_list(compiled):
    path = compiled(r"\noindent " + derivation([(words, "x = y + 1") for words, _ in STEPS], "equation"), "leqno")
    assert kinds(inftysvm.read_document(path, engine="pdf")).count("formula") == len(STEPS)


@pytest.mark.parametrize(
    "formula",
    [
        r"g = \begin{cases} a & \text{if}\ x > y \\ b & \text{else} \end{cases},",
        r"\lim_{n\to\infty} \sup_{k\geq n} a_k",
        r"\limsup_{n\to\infty} a_n",
        r"x = 3{,}14 + f(1, 2) + 1{,}000",
        r"a \overset{(1)}{\leq} b \overset{(ii)}{\geq} d",
        r"y_i = \begin{cases} +1 & \text{if the sample is of the first kind} \\ -1 & \text{if it is not} \\ "
        r"0 & \text{otherwise} \end{cases}",
        r"f(n) = \begin{cases} n/2 & \text{if}\ n\ \text{is even and at least two}, \\ "
        r"3n + 1 & \text{if}\ n\ \text{is odd or very small}. \end{cases}",
    ],
)
def test_stops_limits_and_words_go_with_what_they_belong_to(read_both_ways, formula):
    markdown = read_both_ways(rf"\one\[{formula}\]\two", settings=r"\usepackage{txfonts}").markdown()
    assert f"$$\n{formula}\n$$" in markdown


def test_the_words_of_a_program_stay_in_its_display(read_both_ways):
    rows = r"\min_x \quad & c^T x \\ \text{subject to} \quad & Ax \leq b, \\ & x \geq 0."
    markdown = read_both_ways(
        rf"\one\begin{{equation}}\begin{{aligned}}{rows}\end{{aligned}}\end{{equation}}\two"
    ).markdown()
    assert r"c^T x \\ \text{subject to} & Ax \leq b, \\" in markdown


def test_a_word_in_the_smallest_type_is_one(read_both_ways):
    assert r"p_{\mathrm{data}}" in read_both_ways(r"\one\[E_{x\sim p_{\mathrm{data}}} = 1\]\two").markdown()


def test_a_limit_from_above_keeps_its_sign_raised(read_both_ways):
    formula = r"\lim_{h\to 0^+} f + \lim_{t\to 1^+} g + \lim_{t\to 0+} g"
    assert formula in read_both_ways(rf"\one\[{formula}\]\two", settings=r"\usepackage{lmodern}").markdown()


def test_an_equation_of_several_lines_goes_with_the_number_on_its_last(read_both_ways):
    lines = r"u &\leq a + b, \\ v &\leq c + d \nonumber\\ &\quad + e + f."
    (page,) = read_both_ways(rf"\one\two\begin{{align}}{lines}\end{{align}}\three").pages()
    assert [(own.number, "v" in own.latex) for own in page.formulas] == [("1", False), ("2", True)]


def test_a_name_at_the_margin_is_a_displays_number(read_both_ways):
    (page,) = read_both_ways(r"\one\two\begin{equation}w = 0\tag{Stokes}\end{equation}\three").pages()
    assert [(own.latex, own.number) for own in page.formulas] == [("w = 0", "Stokes")]

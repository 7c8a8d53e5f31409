import pytest

from inftysvm.formats.typeset import write_markdown
from tests.formula.layouts import find_formulas, glyph, line, page, scripts, sign, tall, text

PROSE = "and this is how the rest of the text goes on"
INDENT = " " * 14


def found(result):
    return [(formula.latex, formula.display) for formula in result.formulas]


@pytest.mark.parametrize(
    ("sentence", "formulas"),
    [
        ("we take some 𝑥, and then stop", ["x"]),
        ("we know that 𝑓(𝑥) = 2. Then stop", ["f(x) = 2"]),
        ("all of them (such as 𝑥) will do", ["x"]),
        ("all of them (𝑥 among them) will do", ["x"]),
        ("this is the 𝑛-th one of them", ["n"]),
        ("the value of sin 𝑥 is small here", [r"\sin x"]),
        ("we write cons(𝑥, nil) for the list", [r"\mathrm{cons}(x, \mathrm{nil})"]),
        ("by Lemma 2, 𝑥 is one of them", ["x"]),
        ("we know that dimker 𝑇 is small", [r"\dim \ker T"]),
        ("the sum 1 + 2 = 3 is well known", ["1 + 2 = 3"]),
        ("this holds for 𝑥 [12] as we saw", ["x"]),
        ("1. In 1976 I saw a log (see 3.2), and 5-6 more", []),
    ],
)
def test_inline_formulas_leave_the_prose_its_own(sentence, formulas):
    assert found(text(PROSE, sentence)) == [(latex, False) for latex in formulas]


def test_a_line_set_off_is_a_display_and_the_end_of_a_paragraph_is_not():
    result = text(PROSE, "𝑎 = 𝑏.", PROSE, INDENT + "𝑐 = 𝑑.", PROSE)
    assert found(result) == [("a = b", False), ("c = d.", True)]


@pytest.mark.parametrize("numbered", [INDENT + "𝑎 = 𝑏" + INDENT + "(2.1)", "(2.1)" + INDENT + "𝑎 = 𝑏"])
def test_equation_numbers(numbered):
    (formula,) = text(PROSE, numbered, PROSE).formulas
    assert (formula.latex, formula.number, formula.display, len(formula.glyphs)) == ("a = b", "2.1", True, 8)


def test_a_number_in_a_line_of_its_own():
    lines = line(PROSE), line("𝑎 = 𝑏", left=600, baseline=550), line("(3)", left=1600, baseline=550)
    (formula,) = find_formulas(page(*lines)).formulas
    assert (formula.latex, formula.number) == ("a = b", "3")


def test_lines_join_unless_each_has_a_number():
    first, second = INDENT + "𝑎 = 𝑏", INDENT + "𝑐 = 𝑑"
    assert found(text(PROSE, first, second)) == [(r"\begin{aligned} a &= b \\ c &= d \end{aligned}", True)]
    numbered = text(PROSE, first + INDENT + "(1)", second + INDENT + "(2)")
    assert [formula.number for formula in numbered.formulas] == ["1", "2"]


def test_words_in_a_display_stay_text():
    result = text(PROSE, (INDENT, scripts("𝑥", "𝑖"), " = 𝑎 + 𝑏 for all 𝑖 < 𝑛"), PROSE)
    assert found(result) == [(r"x_i = a + b\ \text{for all}\ i < n", True)]
    assert not any(g.math for g in result.lines[1].glyphs if g.char in "forl")


def test_italic_words_in_a_display_are_not_variables():
    word = [sign(letter, style="italic") for letter in "and"]
    result = text(PROSE, (INDENT, "𝑎 = 𝑏 ", *word, " 𝑐 = 𝑑"), PROSE)
    assert found(result) == [(r"a = b\ \textit{and}\ c = d", True)]


def test_a_page_number_is_no_formula():
    assert found(text(PROSE, INDENT + "17")) == []


def test_a_crop_that_came_in_several_lines_is_one_formula():
    numerator, denominator = line("𝑎𝑏", left=300, baseline=345), line("𝑐𝑑", left=300, baseline=465)
    middle = line("𝑦 = ", lambda *_: [glyph("−", (296, 376, 393, 380))])
    assert found(find_formulas(page(numerator, middle, denominator))) == [(r"y = \frac{ab}{cd}", True)]


def test_an_inline_matrix_whose_rows_came_as_lines():
    host = line("we take ", tall("[", 5.4), "      ", tall("]", 5.4), " and go on with that")
    upper, lower = (
        line(letter, left=host.words[2].box.right + 50, baseline=y) for letter, y in (("𝑎", 346), ("𝑏", 454))
    )
    result = find_formulas(page(upper, host, lower))
    assert write_markdown([result]) == r"we take $\begin{bmatrix} a \\ b \end{bmatrix}$ and go on with that" + "\n"


def test_cases_whose_rows_look_like_prose():
    brace = line("𝑦 = ", tall("{", 6.7), left=600, baseline=700)
    upper, lower = (line(row, left=860, baseline=y) for row, y in (("0    if 𝑥 < 0", 636), ("1    otherwise", 764)))
    (formula,) = find_formulas(page(line(PROSE), upper, brace, lower)).formulas
    assert formula.latex == r"y = \begin{cases} 0 & \text{if}\ x < 0 \\ 1 & \text{otherwise} \end{cases}"


def test_an_empty_page():
    assert find_formulas(page()) == page()

import re
import unicodedata
from dataclasses import replace

import pytest

from inftysvm.formats.typeset import write_markdown
from tests.formula.layouts import find_formulas, glyph, line, page, scripts, sign, tall, text

PROSE = "and this is how the rest of the text goes on"
INDENT = " " * 14


def with_script(char, script):
    plain = unicodedata.normalize("NFKC", script)
    return (raised(char, plain, "super") if script == "⁺" else raised(char, plain, "sub")) if script else char


def raised(base, script, level):
    piece = scripts(base, **{"sub" if level == "sub" else "sup": script})
    return lambda *place: [replace(g, script=level) if at else g for at, g in enumerate(piece(*place))]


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
        ("which simplifies to 550 − 50𝑥 = 310 and so on", ["550 - 50x = 310"]),
        ("we write 𝑇𝑜𝑡𝑎𝑙(𝑥) for the sum of them", ["Total(x)"]),
        ("by Lemma 2, 𝑥 is one of them", ["x"]),
        ("we know that dimker 𝑇 is small", [r"\dim \ker T"]),
        ("the sum 1 + 2 = 3 is well known", ["1 + 2 = 3"]),
        ("this holds for 𝑥 [12] as we saw", ["x"]),
        ("the gas CO₂ is heavier than air", [r"\mathrm{CO}_2"]),
        ("we know that Diff⁺(𝑀) is a group", [r"\operatorname{Diff}^+(M)"]),
        ("so the group SL₂(ℤ) acts on them", [r"\mathrm{SL}_2(\mathbb{Z})"]),
        ("we know that 1.645 > β is true here", [r"1.645 > \beta"]),
        ("the set {𝑥 : 𝑥 > 0 and 𝑥 < 1} is open", [r"\{x : x > 0\ \text{and}\ x < 1\}"]),
        ("we then set 𝑥 = 𝑥 + constant in the loop", [r"x = x + \text{constant}"]),
        ("the digits (0, 1, ..., 9) are all that we need", [r"(0, 1, \ldots, 9)"]),
        ("we then find that 𝑑𝐸 is small for all of them", ["dE"]),
        ("the information I(𝑋 : 𝑌) is never less", [r"\mathrm{I}(X : Y)"]),
        ("it took ∼15 years to build the road", []),
        ("under section 322(a)(1), T2D was 12.5% in 2003", []),
        ("1. In 1976 I saw a log (see 3.2), and 5-6 more", []),
    ],
)
def test_inline_formulas_leave_the_prose_its_own(sentence, formulas):
    pieces = [with_script(*match) for match in re.findall("(.)([₂⁺]?)", sentence)]
    assert found(text(PROSE, tuple(pieces))) == [(latex, False) for latex in formulas]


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


@pytest.mark.parametrize(
    ("end", "start", "formulas"),
    [
        ("𝑎 + 𝑏 =", "𝑐 + 𝑑", ["a + b = c + d"]),
        ("𝑎 + 𝑏", "= 𝑐 + 𝑑", ["a + b = c + d"]),
        ("𝑓(𝑎,", "𝑏) = 𝑑", ["f(a, b) = d"]),
        ("𝑎 = 𝑏.", "𝑐 = 𝑑", ["a = b", "c = d"]),
    ],
)
def test_a_formula_that_breaks_at_the_end_of_a_line_is_one(end, start, formulas):
    assert found(text(PROSE, f"{PROSE[:-12]} {end}", f"{start} {PROSE[:-9]}")) == [(own, False) for own in formulas]


def test_prose_beside_a_display_stays_prose():
    result = text(PROSE, "Let" + INDENT + "𝑎 = 𝑏 + 𝑐,", "where" + INDENT[2:] + "𝑐 = 𝑑 + 𝑒.", PROSE)
    assert [formula.latex.rstrip(",.") for formula in result.formulas] == ["a = b + c", "c = d + e"]


def test_exercises_are_formulas_of_their_own():
    result = text("1. 𝑎 + 𝑏 = 𝑐", "2. 5𝑥 = 35", "3. 𝑦 = 𝑧 + 1")
    assert [formula.latex for formula in result.formulas] == ["a + b = c", "5x = 35", "y = z + 1"]


def test_a_running_head_stays_out_of_the_display_under_it():
    rows = [INDENT + "𝑎 = 𝑏 + 𝑐 + 𝑑 + 𝑒 + 𝑓 + 𝑔 + ℎ + 𝑥 + 𝑦 + 𝑧"] * 4
    (formula,) = text("52" + INDENT + "ON INTEGRALS", *rows).formulas
    assert "52" not in formula.latex and "INTEGRALS" not in formula.latex


def test_upright_letters_are_no_variables_in_a_text_without_formulas():
    assert found(text(*[PROSE] * 40, "the yield with N-fertilizer rose by 30 UF (x 2)", PROSE)) == []


@pytest.mark.parametrize(("gap", "count"), [(" " * 4, 1), (" ", 2)])
def test_a_word_between_quads_is_part_of_the_formula(gap, count):
    result = text(PROSE, f"we see that 𝑎 = 1{gap}and{gap}𝑏 = 2 will both hold for it", PROSE)
    assert len(result.formulas) == count
    assert "".join(formula.latex for formula in result.formulas).count(r"\text{and}") == 2 - count

"""Formulas that reach into the lines around them, or run over from one to the next."""

import numpy as np
import pytest

import inftysvm
from inftysvm import reader
from inftysvm.flow import blocks, furniture
from inftysvm.formula.locate import tagging
from tests.documents.helpers import always_yes

BEFORE = "The method starts from a rough guess and improves it in small steps until the error is small. We find that"
AFTER = "holds at all times, and both the lead and the tail of the list fall off faster than all of the other kinds."


def among_prose(latex):
    return rf"{BEFORE}\newline ${latex}$ {AFTER} \two"


def spaceless(text):
    return "".join(text.split())


@pytest.mark.parametrize(
    ("printed", "written"),
    [
        (r"\lim\limits_{k\to\infty} b_k = c", None),
        (r"\max\limits_{x \in S} g(x)", None),
        (r"\displaystyle\int_a^b g(t) dt", r"{\displaystyle\int_a^b} g(t) dt"),
        (r"\displaystyle\sum_{x \in X} w_x", r"{\displaystyle\sum_{x \in X}} w_x"),
        (r"\frac{\partial g}{\partial t}\Big|_{t=a}", None),
        (r"\underbrace{a + b + c + d + e + f + g}_{n} = m", r"\underbrace{a + b + c + d + e + f + g}_n = m"),
        (r"\hat{\vec{q}} = 0", None),
        (r"e^{-\frac{(t-\mu)^2}{2\tau^2}}", None),
        (r"a \equiv c \pmod{n}", None),
        (r"\operatorname{arcsinh} t = s", None),
    ],
)
def test_a_formula_leaves_nothing_in_the_lines_around_it(read_both_ways, printed, written):
    markdown = read_both_ways(among_prose(printed)).markdown()
    assert spaceless(markdown).startswith(spaceless(f"{BEFORE} ${written or printed}$ {AFTER} Each step needs"))


@pytest.mark.parametrize(("start", "end"), [("y + z =", "0"), (r"a \equiv b", r"\pmod{n}")])
def test_what_runs_over_into_the_next_line_belongs_to_the_formula(read_both_ways, start, end):
    markdown = read_both_ways(rf"{BEFORE} ${start}$\newline ${end}$ {AFTER}").markdown()
    assert spaceless(f"${start} {end}$ holds") in spaceless(markdown)


def test_a_bare_decimal_with_a_period_is_a_formula(read_both_ways):
    assert r"$0.\overline{285714}$" in read_both_ways(among_prose(r"0.\overline{285714}")).markdown()


def test_a_short_acronym_is_prose_whatever_the_judge_leans_to(read, monkeypatch):
    monkeypatch.setattr(tagging, "hints", lambda runs, odds: 9.0 * np.array([text == "TV" for text in runs.texts]))
    assert "$x = y^2$ hold for a TV in trade" in read(r"\one Let $x = y^2$ hold for a TV in trade. \two").markdown()


def test_the_dots_of_a_matrix_are_no_dirt(read, monkeypatch):
    def all_dots(regions):
        drafts = (draft for region in regions for line in region.lines for draft in line)
        return {draft.glyph for draft in drafts if draft.char in ".:˙"}

    monkeypatch.setattr(reader, "find_dirt", all_dots)
    matrix = r"\begin{pmatrix} a & b & c \\ \vdots & \ddots & \vdots \\ d & e & h \end{pmatrix}"
    assert matrix in read(rf"\[M = {matrix}\]").markdown()


def test_a_wide_tilde_of_a_pdf_is_no_underline_of_the_line_above(compiled):
    path = compiled(rf"{BEFORE}\newline $\widetilde{{AB}} = C$ {AFTER}")
    assert r"$\widetilde{AB} = C$" in inftysvm.read_document(path, engine="pdf").markdown()


def test_a_bar_that_touches_an_f_in_a_pdf_is_kept(compiled):
    path = compiled(among_prose(r"|\mkern-3mu f(x)| < c"), settings=r"\usepackage{mathptmx}")
    assert "$|f(x)| < c$" in inftysvm.read_document(path, engine="pdf").markdown()


def test_a_broken_word_holds_its_paragraph_together(read, monkeypatch):
    monkeypatch.setattr(blocks, "judge", always_yes("block-starts"))
    lines = r"They prove a complete classi-\linebreak fication of the class of con-\linebreak nected graphs."
    body = rf"\parbox{{5cm}}{{{lines}}}"
    assert "They prove a complete classification of the class of connected graphs." in read(body, "11pt").markdown()


def test_a_lone_sentence_at_either_end_of_a_page_is_no_running_head(read_both_ways, monkeypatch):
    monkeypatch.setattr(furniture, "judge", always_yes("furniture"))
    first, last = (
        "If we take the other road we find $K[x]/I$ and then stop there.",
        "So it all ends in the same way as before.",
    )
    body = rf"{first}\[a = b\]\filler\filler\vfill\[c = d\]\bigskip {last}"
    markdown = read_both_ways(body, settings=r"\topmargin=-2.4cm \textheight=25cm").markdown()
    assert markdown.startswith(first)
    assert markdown.rstrip().endswith(last)


def test_the_engines_word_for_the_hook_of_a_radical_is_not_put_back(compiled):
    path = compiled(among_prose(r"\sqrt{a + b + c + d + e}"))
    page = inftysvm.refine(path, engine="builtin", dpi=300)
    (hook,) = (glyph.box for glyph in page.glyphs if glyph.char == "√")
    words = [(word.text, word.box, 0.96) for line in page.lines for word in line.words if not word.glyphs[0].math]
    at = [text for text, _, _ in words].index("holds")
    words.insert(at, ("4/", hook._replace(right=hook.left + hook.height * 2 // 3), 0.9))
    assert "4/" not in inftysvm.refine(path, words, dpi=300).text


def test_a_line_of_small_type_set_close_gives_the_next_no_exponents(read):
    small = r"\hbox{\hskip1cm\scriptsize Northern chronicle of the monks}\nointerlineskip\vskip1pt"
    lines = read(rf"\one\par{small}\hbox{{a sure means or manner we now use in a narrow sense}}\two").markdown()
    assert "Northern chronicle of the monks" in lines
    assert "a sure means or manner we now use in a narrow sense" in lines


TALL = [
    r"A = \begin{pmatrix} a & b \\ c & d \end{pmatrix}",
    r"\sum\limits_0^\infty n^2\begin{pmatrix} m \\ n \end{pmatrix}x^n",
    r"g = \begin{cases} t & t > 0 \\ 0 & \text{otherwise} \end{cases}",
    r"v = \begin{pmatrix} x \\ y \\ z \end{pmatrix}",
    r"\left(\frac{a}{b}\right)^{\frac{1}{n}} + \begin{bmatrix} p & q \\ r & s \end{bmatrix}",
    r"\overrightarrow{AB} = \begin{vmatrix} p & q \\ r & s \end{vmatrix}",
    r"\max\limits_{1\leq i\leq n}|a_i|",
    r"\dfrac{\partial^2 u}{\partial x\partial y}",
]


@pytest.mark.parametrize("start", ["So", "So, as we have often seen before,"])
def test_tall_formulas_stay_whole_in_one_paragraph(read_both_ways, start):
    text = start + "".join(f" we find instead ${formula}$ for every choice of the step, and" for formula in TALL)
    text = rf"{text} that is all."
    assert read_both_ways(text, settings=r"\sloppy\hyphenpenalty=10000").markdown().strip() == text


def test_a_line_of_several_sentences_is_no_display(read_both_ways):
    line = (
        r"Hence $\begin{bmatrix} 1 & 0 \\ 0 & 1 \end{bmatrix}$. We have ${\displaystyle\int_a^b} f(x)dx$ for every "
        r"choice. It follows that ${\displaystyle\sum_{k=1}^n} \dfrac{1}{k^2}$, as before."
    )
    assert line in read_both_ways(rf"\filler\par {line} \two", settings=r"\usepackage{mathpazo}").markdown()


def test_a_matrix_moves_with_the_formula_that_breaks_before_it(read_both_ways):
    cases = r"\begin{cases} 1 & x > 0 \\ 0 & x \leq 0 \end{cases}"
    body = rf"\one A short calculation with the rules then gives $f(x) =\hfil\break {cases}$ for every choice. \two"
    assert f"$f(x) = {cases}$ for every choice." in read_both_ways(body).markdown()


def test_exercises_with_matrices_stay_apart_and_in_order(read_both_ways):
    items = [
        r"Let $u = \begin{bmatrix} 1 \\ 0 \\ 2 \end{bmatrix}$ and $v = \begin{bmatrix} 3 \\ 1 \\ 1 \end{bmatrix}$.",
        r"$\dfrac{1}{2} + \dfrac{2}{3}$",
        r"$\begin{pmatrix} a & b \\ c & d \end{pmatrix}^2$",
        r"If $B = \begin{pmatrix} 1 & 0 \\ 0 & 2 \end{pmatrix}$, what is the rank of $B$?",
    ]
    body = r"\one\begin{enumerate}" + "".join(rf"\item {item}" for item in items) + r"\end{enumerate}\two"
    assert "\n".join(f"{number}. {item}" for number, item in enumerate(items, 1)) in read_both_ways(body).markdown()


def test_a_brace_gathers_its_rows_from_the_right(read_both_ways):
    rows = r"\begin{array}{c} x + y = 2 \\ x - y = 0 \end{array}"
    markdown = read_both_ways(rf"\one The system $\left.{rows}\right\}}$ has one solution. \two").markdown()
    assert rf"The system ${rows}\biggr\}}$ has one solution." in markdown

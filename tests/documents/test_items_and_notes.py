"""Short lines whose marks, labels and signs lie between prose and mathematics."""

import pytest

from inftysvm.document import Box
from inftysvm.formula.locate.finishing import finished
from inftysvm.formula.locate.inline import is_trifle
from inftysvm.formula.locate.sheet import SheetLine
from inftysvm.fusion.mending import with_marks_named
from inftysvm.symbols import find_symbol
from tests.formula.layouts import SIZE, drafted, line, row


def lines_of(document):
    return [line.strip() for line in document.markdown().splitlines() if line.strip()]


def test_an_item_of_fractions_is_no_limit_of_the_integral_in_the_next(read_both_ways):
    items = [r"$\frac{a}{b} + \frac{c}{d} = \frac{ad+bc}{bd}$;", r"linearity: $\int(u + v) = \int u + \int v$."]
    items.insert(0, r"symmetry, $\binom{n}{k} = \binom{n}{n-k}$;")
    body = r"\one\begin{itemize}" + "".join(rf"\item {item}" for item in items) + r"\end{itemize}\two"
    assert lines_of(read_both_ways(body, "11pt"))[1:4] == [f"- {item}" for item in items]


def test_the_choices_of_a_question_are_no_display(read_both_ways):
    choices = {"A.": "$2$", "B.": r"$\frac{1}{5}$", "C.": "$7$", "D.": "There is no such number."}
    items = "".join(rf"\item[{label}] {text}" for label, text in choices.items())
    body = rf"\one\begin{{enumerate}}\item Which is it?\begin{{itemize}}{items}\end{{itemize}}\end{{enumerate}}\two"
    assert {r"B. $\frac{1}{5}$", "C. 7"} <= set(lines_of(read_both_ways(body)))


@pytest.mark.parametrize("marks", ["12", "ab"])
def test_short_surnames_are_no_formulas_and_each_address_has_its_line(read_both_ways, marks):
    first, second = (rf"\textsuperscript{{{mark}}}" for mark in marks)
    addresses = (
        "Department of Mathematics, Western Institute, Lyon",
        "Department of Mathematics, Eastern Academy, Kyoto",
    )
    authors = rf"Mei Xu{first}, Jun He{second}\\{first}{addresses[0]}\\{second}{addresses[1]}"
    lines = lines_of(read_both_ways(rf"\title{{Mixing Lazy Walks}}\author{{{authors}}}\date{{}}\maketitle\filler"))
    assert lines[1:4] == [
        f"Mei Xu<sup>{marks[0]}</sup>, Jun He<sup>{marks[1]}</sup>",
        *(f"<sup>{mark}</sup>{address}" for mark, address in zip(marks, addresses, strict=True)),
    ]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"Notes: $^{*}p<0.1$ as usual.", r"Notes: ${}^* p < 0.1$ as usual."),
        (r"$^b$Taken from the survey.", "<sup>b</sup>Taken from the survey."),
        (r"(i) $\Rightarrow$ (ii). This is clear from it.", r"(i) $\Rightarrow$ (ii). This is clear from it."),
        (r"We mean $x\in[0,2[$ or $]a,b]$ by that.", r"We mean $x \in [0, 2[$ or $]a, b]$ by that."),
    ],
)
def test_a_mark_or_a_sign_goes_with_what_it_belongs_to(read_both_ways, source, expected):
    assert lines_of(read_both_ways(rf"\one\par\medskip\noindent {source}\par\medskip\two"))[1] == expected


def test_a_negative_result_keeps_its_minus(read_both_ways):
    rows = r"Trial & Slope & Error\\\hline first & $-0.25^{**}$ & 0.04\\ second & $-0.31^{*}$ & 0.12\\"
    table = rf"\begin{{center}}\begin{{tabular}}{{lrr}}\hline {rows}\hline\end{{tabular}}\end{{center}}"
    assert r"| first | −0.25\*\* | 0.04 |" in lines_of(read_both_ways(rf"\one {table}\two"))


@pytest.mark.parametrize(("text", "expected"), [("3.2(iv)", True), ("1.4(b)", True), ("3.2(𝑖𝑣)", False)])
def test_the_number_of_a_theorems_part_reads_the_same_as_prose(text, expected):
    drafts = [draft._replace(place=draft.place._replace(stacked=False)) for draft in drafted(line(row(text)), SIZE)]
    assert is_trifle(SheetLine.of([(draft, True) for draft in drafts], 0), range(len(text))) == expected


def test_a_footnotes_mark_after_a_formula_and_its_stop_is_no_exponent(read_both_ways):
    body = r"\one We have $g(t)=t^2$.\footnote{This is shown at the end of the work.}\par\filler"
    assert "$g(t) = t^2$.[^1]" in read_both_ways(body).markdown()


def test_a_web_address_is_no_formula_whatever_signs_it_has(read):
    (page,) = read(r"\one See https://example.org/a$\sim$b?$x$=1 for more. \two").pages()
    assert not page.formulas


def test_so_are_raised_references_there(read_both_ways):
    body = r"\one It lies in $\mathbb{R}^3$.\textsuperscript{7,8} We go on. \two"
    assert r"$\mathbb{R}^3$.<sup>7,8</sup> We" in read_both_ways(body).markdown()


@pytest.mark.parametrize(
    "latex",
    ["a + b + c + d + e + f + g + h + k + m + n = p + q + r + s", "f(a)g(b)h(c)k(d)m(e)n(s)p(t) = q(u)r(v)s(w)t(x)"],
    ids=["crowded", "beneath"],
)
def test_a_display_as_wide_as_the_text_is_known_by_its_number(read_both_ways, latex):
    body = rf"\settowidth\hsize{{${latex}$}}\one\begin{{equation}}{latex}\end{{equation}}\two\three"
    (page,) = read_both_ways(body).pages()
    assert [(own.latex, own.display, own.number) for own in page.formulas] == [(latex, True, "1")]


@pytest.mark.parametrize("fonts", ["lmodern", "mathptmx"])
def test_guillemets_are_quotes_and_the_sign_of_their_shape_is_a_relation(read, fonts):
    text = r"It is « very small » if $x \ll y$, and some say »tiny« for that."
    document = read(rf"\one {text} \two", settings=rf"\usepackage[T1]{{fontenc}}\usepackage{{{fonts}}}")
    assert text in document.markdown()


def test_a_sharp_s_is_no_capital_and_a_capital_in_a_word_is_none(read):
    text = "Das Maß von Gauß heißt so, nicht PhoneBook oder deRham."
    document = read(rf"\one {text} \two", settings=r"\usepackage[T1]{fontenc}\usepackage{mathptmx}")
    assert text in document.markdown()


def test_two_dots_over_a_vowel_are_an_umlaut_even_if_boxing_leaves_them_apart():
    letters = drafted(line(row("Holder")), SIZE)
    left, top, right, _ = letters[1].box
    boxes = Box(left, top - 12, left + 6, top - 6), Box(right - 6, top - 12, right, top - 6)
    dot = letters[1]._replace(symbol=find_symbol("˙"))
    dots = [dot._replace(box=box, place=dot.place._replace(box=box, floating=True)) for box in boxes]
    named = with_marks_named([*letters[:2], *dots, *letters[2:]])
    assert "".join(draft.char for draft, _ in finished([(draft, False) for draft in named])) == "Hölder"


def test_each_entry_of_an_index_has_its_line(read_both_ways):
    entries = ["Abelian group, 12, 45–47", "finite, 13", "free, see Lattice", "Algebra, 3, 101", "Basis, 9", "dual, 10"]
    body = "".join((r"\subitem " if entry[0].islower() else r"\item ") + entry for entry in entries)
    lines = lines_of(read_both_ways(rf"\begin{{theindex}}\thispagestyle{{empty}}{body}\end{{theindex}}"))
    assert lines[1:] == entries


def test_a_footnote_may_be_only_a_formula(read_both_ways):
    assert "[^1]: $x = 2$." in read_both_ways(r"\filler Solve this.\footnote{$x=2$.} \filler").markdown()

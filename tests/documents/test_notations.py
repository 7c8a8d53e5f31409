"""What some fields write on every page, and others never."""

import pytest

import inftysvm
from inftysvm.decide import dirt
from tests.documents.helpers import always_yes, displayed, kinds

TIMES = r"\usepackage{mathptmx}"


def spaceless(formulas):
    return [latex.replace(" ", "") for latex in formulas]


@pytest.mark.parametrize("settings", ["", TIMES])
@pytest.mark.parametrize(
    "latex",
    [
        r"u = \sqrt[k+2]{t} + \sqrt[m-1]{\frac{p}{r}}",
        r"u = t^2 \sqrt[3]{r} + a^{b^2} \sqrt[4]{c}",
        r"u = 3^{\binom{m}{2}}",
        r"(1 + t)^{\binom{r+1}{3}-r} = a^{\binom{m}{r}} + b",
        r"\underset{r\times k}{Y} = \underset{r\times m}{X}\underset{m\times k}{B}",
        r"y = \underset{(0.25)}{3.14} + \underset{(0.07)}{0.68}t",
        r"\underline{\operatorname{Hom}}(A, B) = 0",
        r"\underset{k\to\infty}{\underline{\lim}}u_k = 0",
        r"a \doteq b + c",
        r"f : U \dashrightarrow V",
        r"B = \begin{pmatrix} {}* & * \\ 0 & * \end{pmatrix}",
        r"\overline{\overline{M}} = M",
        r"\sum_{\substack{p,q=1 \\ p\neq q}}^M \sum_{r=-\infty}^{+\infty} \sum_{(p,r)\in F} \sum_{d|m} u_{pq}",
    ],
)
def test_what_stands_over_or_under_a_symbol_stays_there(read_both_ways, latex, settings):
    assert spaceless(displayed(read_both_ways, latex, settings)) == spaceless([latex])


@pytest.mark.parametrize("latex", [r"\dddot{u} + \ddot{u} = 0", r"\varprojlim_k G_k = H"])
def test_marks_that_touch_in_other_typefaces_are_read_where_they_do_not(read_both_ways, latex):
    assert spaceless(displayed(read_both_ways, latex)) == spaceless([latex])


@pytest.fixture
def stated(compiled):
    return lambda *source, **more: inftysvm.read_document(compiled(*source, **more), engine="pdf")


@pytest.mark.parametrize(
    ("source", "latex"),
    [
        (r"u^\intercal v \precsim w \circledast z \multimap t^\sharp", None),
        (r"A \amalg B \rightarrowtail C \lessdot D", None),
        (r"A \smallsetminus B = C", r"A \setminus B = C"),
        (r"U \perp\!\!\!\perp V \mid W", None),
        (r"\varinjlim_{k\in K}G_k = H", None),
        (r"a \nleqslant b \npreceq c", r"a \not\leq b \not\preceq c"),
        (r"(\slashed{k} + m)\slashed{A} = a/b", r"(\not{k} + m)\not{A} = a/b"),
        (r"a \checkmark b = c", None),
        (r"\mathrm{D}\mathbf{v} = 0", None),
    ],
)
def test_a_pdf_names_the_signs_that_the_model_lacks(stated, source, latex):
    assert spaceless(displayed(stated, source, r"\usepackage{slashed}")) == spaceless([latex or source])


def test_a_radical_over_what_a_pdf_states_is_no_dirt(stated, monkeypatch):
    def all_are_suspects(regions):
        drafts = [draft for region in regions for line in region.lines for draft in line if not draft.is_stated]
        return drafts, drafts

    monkeypatch.setattr(dirt, "judge", always_yes("dirt"))
    monkeypatch.setattr(dirt, "dirt_features", all_are_suspects)
    latex = r"y = \sqrt[3]{x} + \sqrt{u} - \sqrt{v}"
    (page,) = stated(rf"We now see that\[{latex}\]holds as it is given.").pages()
    assert [formula.latex for formula in page.formulas] == [latex]


def test_many_radicals_cast_no_doubt_on_their_font(stated):
    latex = r"\sqrt{a} + \sqrt{b} + \sqrt{c} + \sqrt{d} \amalg \sqrt{e}"
    assert displayed(stated, latex) == [latex]


def test_a_dash_between_two_formulas_is_no_minus(stated):
    assert "an $R$–$S$ bimodule" in stated(r"\one Take an $R$--$S$ bimodule with $a-b=0$. \filler").markdown()


def test_a_hyphen_is_no_minus_either_but_stays_in_a_script(stated):
    text = stated(r"\one The $t$-$U$ model has $L_{\text{2--8}} = a$ and $E_{\text{two-body}} = b$. \filler").markdown()
    assert "The $t$-$U$ model has $L_{2-8} = a$ and $E_{" in text
    assert "} = b$" in text


@pytest.mark.parametrize("name", ["Assumption", "Problem"])
def test_other_numbered_statements_are_like_theorems(read_both_ways, name):
    body = r"\filler\begin{own}Find the least $x$.\end{own}\filler"
    assert "theorem" in kinds(read_both_ways(body, settings=rf"\newtheorem{{own}}{{{name}}}"))


@pytest.mark.parametrize(
    ("source", "latex"),
    [
        (r"s = (2\;5\;3)", r"s = (2\,5\,3)"),
        (r"n = 1111 + 7117", None),
        (r"PQ \parallel RS", None),
        (r"M \mathrel{|}\mkern-2.7mu= p", r"M \models p"),
        (r"u_{|x|=1} = |y|", None),
    ],
)
def test_the_spaces_that_have_a_meaning_are_kept(read_both_ways, source, latex):
    assert displayed(read_both_ways, source) == [latex or source]


def test_an_isotope_after_a_comma_keeps_its_number(read_both_ways):
    assert "{}^{18}" in displayed(read_both_ways, r"x = 2, \ {}^{18}\mathrm{O} = y")[0]


def test_a_number_on_the_left_may_be_close_to_a_long_formula(read_both_ways):
    terms = "+".join("abcdefghijkmnpqrst")
    body = rf"\one\two\begin{{multline}} {terms} \\ + u = 0\end{{multline}}\three\one"
    (page,) = read_both_ways(body, "leqno,11pt").pages()
    (formula,) = page.formulas
    assert (formula.number, "(1)" in formula.latex) == ("1", False)


def test_a_proof_may_end_in_a_display(read_both_ways):
    document = read_both_ways(r"\filler\begin{proof}\one\two\[u + v = 1. \qedhere\]\end{proof}\filler")
    assert [formula.latex for page in document.pages() for formula in page.formulas] == ["u + v = 1."]
    assert document.latex().index(r"\end{proof}") < document.latex().rindex("The method starts")


def test_a_year_that_starts_a_footnote_is_no_mark(read_both_ways):
    note = r"{\renewcommand\thefootnote{}\footnote{2010 \emph{Mathematics Subject Classification.} 11A07, 05C10.}}"
    assert "2010 *Mathematics" in read_both_ways(rf"\filler{note}\par" + r"\filler\par" * 8).markdown()


def test_emphasis_parts_no_brackets_and_stops_at_a_dash(read_both_ways):
    body = r"\filler \emph{On sums of squares (second part)}, and \textbf{Remarks}---those that follow. \filler"
    assert "*On sums of squares (second part)*, and **Remarks**—those that" in read_both_ways(body).markdown()

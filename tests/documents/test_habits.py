"""What authors commonly type, and a style guide would not."""

import pytest

import inftysvm
from tests.documents.helpers import displayed, kinds


@pytest.mark.parametrize(
    "latex",
    [
        r"\vec{u_k} + \vec{G_{ext}} = \vec{w_{12}}",
        r"\hat{\tau^2} + \tilde{u_{jk}} = \hat{v'}",
        r"\vec{AC} = K\vec{G} + \vec{H}M",
        r"u_k^{\sim} + v_k^{\to} = w_{\hat{a}b}",
        r"u = \frac{\Gamma(c)}{\Gamma(a)}{}_1 F_1(a; c; w)",
        r"B \xrightarrow{L_3\to L_3-4L_1} C \xleftarrow{L_1\to L_1+2L_2} D",
        r"u = e^{\frac{1}{2}t} v_{\frac{1}{2}k} w",
        r"p = \frac{\binom{M}{r}\binom{L-M}{s-r}}{\binom{L}{s}}",
        r"\underline{\underline{T}} = \underline{\underline{G}} + \underline{u}",
    ],
)
def test_accents_scripts_and_small_type_in_unusual_places(read_both_ways, latex):
    assert displayed(read_both_ways, latex) == [latex]


@pytest.mark.parametrize(("tag", "number"), [("D", "D"), ("LP", "LP"), ("iv", "iv"), ("III.2", "III.2")])
def test_a_name_stands_for_an_equations_number(read_both_ways, tag, number):
    document = read_both_ways(rf"\one\[u + v = w \tag{{{tag}}}\]\two")
    assert f"$$\nu + v = w \\tag{{{number}}}\n$$" in document.markdown()


def test_a_unit_after_a_display_is_no_tag(read_both_ways):
    assert displayed(read_both_ways, r"u = 5 \qquad (\mathrm{V})") == [r"u = 5 \qquad (\mathrm{V})"]


def test_a_number_under_a_line_that_left_it_no_room(read_both_ways):
    terms = " + ".join(f"g(u_{k}, v_{k}, w_{k})" for k in range(5))
    document = read_both_ways(rf"\one\begin{{align}}a &= b\\&= {terms} + 1\\&= c\end{{align}}\two")
    formulas = [(own.latex, own.number) for own in next(document.pages()).formulas]
    assert formulas == [("a = b", "1"), (f"= {terms} + 1", "2"), ("= c", "3")]


def test_the_quads_of_an_eqnarray_are_dropped(read_both_ways):
    markdown = read_both_ways(r"\one\begin{eqnarray*}u + v &<& 3\\w &\le& 7\end{eqnarray*}\two").markdown()
    assert r"\begin{aligned} u + v &< 3 \\ w &\leq 7 \end{aligned}" in markdown


def test_the_first_step_of_a_derivation_may_have_a_long_reason(read_both_ways):
    steps = r"u &= v &&\text{by definition}\\&= w &&\text{since } t > 0"
    markdown = read_both_ways(rf"\one\begin{{align*}}{steps}\end{{align*}}\two").markdown()
    assert r"\begin{aligned} u &= v \qquad \text{by definition} \\ &= w" in markdown


def test_a_display_with_names_from_a_program_is_no_code(read_both_ways):
    document = read_both_ways(
        r"\one\begin{equation}\mathtt{qlogis}(u,\mathtt{log.p}=\mathtt{TRUE})=\log\frac{e^u}{1-e^u}\end{equation}\two"
    )
    assert kinds(document) == ["paragraph", "formula", "paragraph"]


def test_items_and_proofs_that_end_in_displays(read_both_ways):
    items = r"\item the first kernel is the simplest of all \begin{equation}k = uv\end{equation} and is often enough."
    document = read_both_ways(
        rf"\one\begin{{itemize}}{items * 2}\end{{itemize}}\two\begin{{proof}}We have\[u=v.\]\end{{proof}}"
    )
    assert kinds(document).count("item") == 2
    assert "proof" in kinds(document)


def test_a_footnote_may_start_with_a_formula(read_both_ways):
    note = r"$N(\mu, \tau)$ is what most books call the normal law of errors."
    assert f"[^1]: {note}" in read_both_ways(rf"\filler It is normal\footnote{{{note}}} here. \filler").markdown()


@pytest.mark.parametrize(
    ("source", "markdown"),
    [
        (r"$Y$ and $k$th, $(k+1)$-st, $q$-adic and $L^2$", "$k$th, $(k + 1)$-st, $q$-adic and $L^2$"),
        (r"the values $0, 1, 2,$ ... in turn", r"the values $0, 1, 2, \ldots$ in turn"),
        (r"all the $u_k$'s of Erd\H{o}s", "all the $u_k$’s of Erdős"),
        (r"twice $u = \mathrm{sin}.^2 v$ here", r"twice $u = \sin."),
        (r"by Miller.$^{10,11,12}$ Then", "by Miller.<sup>10,11,12</sup> Then"),
        (r"class $g$ (with $g = 1, \dots, G$ and $m = m_1 + m_G$). So", "class $g$ (with $g = 1,"),
        (r"(if so, and $u_k = u$), $v^2$ is small", "(if so, and $u_k = u$), $v^2$ is small"),
        (r"\texttt{lu\_l\_free} or \texttt{lu\_*\_get}", r"lu\_l\_free or lu\_\*\_get"),
        (r"with $u$ set \texttt{nc <- 3} for $v$", r"with $u$ set nc \<- 3 for $v$"),
        (r"so $u \not\to v$ holds", r"so $u \nrightarrow v$ holds"),
    ],
)
def test_where_a_formula_ends_in_a_pdf(compiled, source, markdown):
    assert markdown in inftysvm.read_document(compiled(rf"Take {source}. \filler"), engine="pdf").markdown()


def test_a_star_after_an_author_is_a_footnotes_mark(compiled):
    front = r"\title{Short steps}\author{Ann Marsh\thanks{Written while on leave from the mill.}}\date{}\maketitle"
    markdown = inftysvm.read_document(compiled(rf"{front}\filler\filler"), engine="pdf").markdown()
    assert "Ann Marsh[^1]\n" in markdown
    assert "[^1]: Written while on leave" in markdown


def test_neither_an_address_nor_the_start_of_a_sentence_is_a_heading(read_both_ways):
    address = r"\begin{center}\large $^1$Department of Short Steps\end{center}"
    sentence = r"\par\bigskip\noindent{\large 4. Normal Power approximation, that is}\[u = v + w\]"
    assert "heading" not in kinds(read_both_ways(rf"\filler{address}\filler{sentence}\filler"))


def test_a_short_item_with_a_bold_label_is_no_heading(read_both_ways):
    items = r"\item[Step 1.] \one \item[Step 2.] Repeat the work."
    assert "heading" not in kinds(read_both_ways(rf"\one\two\begin{{description}}{items}\end{{description}}\three\one"))


def test_leaders_are_all_as_long(read_both_ways):
    entries = [("Steps", 3), ("The cost of a long walk", 14), ("Ends", 27)]
    body = "".join(rf"\par\noindent {name} \dotfill\ {page}" for name, page in entries)
    markdown = read_both_ways(rf"\filler\bigskip{body}\par\bigskip\filler").markdown()
    assert "\n\n".join(f"{name} … {page}" for name, page in entries) in markdown


def test_a_bordered_matrix_keeps_its_labels_apart(read_both_ways):
    (latex,) = displayed(read_both_ways, r"Q = \bordermatrix{& u & v \cr u & 0 & 1 \cr v & 2 & 3}")
    assert r"Q = \begin{array}{c} u \\ v \end{array}\begin{pmatrix} 0 & 1 \\ 2 & 3 \end{pmatrix}" in latex

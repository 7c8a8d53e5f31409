"""The kinds of block, and how they are joined and written."""

import re

import pytest

import inftysvm
from inftysvm.flow.passages.hyphens import Vocabulary

SMALL_PAGES = r"\paperheight=200pt\pdfpageheight=200pt\textheight=94pt\topmargin=-50pt\pagestyle{myheadings}"


def test_an_article_has_its_blocks_in_order(article):
    kinds = [(block.kind, block.level) for block in next(article.pages()).blocks if block.kind != "paragraph"]
    assert [kind for kind, _ in kinds[:3]] == ["head", "figure", "caption"]
    assert kinds[3:11] == [
        *[("heading", 1), ("heading", 2)],
        *[("item", 1), ("item", 1), ("item", 2), ("item", 2)],
        *[("theorem", 0), ("proof", 0)],
    ]


def test_markdown(article):
    markdown = article.markdown()
    assert markdown.startswith("[Figure]\n\nFigure 1: The path of the method.\n\n# 1 Small steps\n")
    assert "\n## 1.1 The cost\n" in markdown
    assert "- Repeat the work.\n\n  1. Find the slope.\n  2. Walk down the slope.\n" in markdown
    assert "throughout.[^1]" in markdown
    assert "\n[^1]: Others prefer a fixed number of steps.\n" in markdown
    assert "\n**Theorem 1**. *The method ends" in markdown
    assert "on its size. ∎\n" in markdown
    assert "| square | $x^2$ | 12 |\n| sum | $a + b$ | 7.5 |\n| modulus | $\\vert z\\vert$ | 308 |\n" in markdown
    assert "summit" not in markdown


def test_latex(article):
    latex = " ".join(article.latex().split())
    assert r"\subsection*{1.1 The cost}" in latex
    assert r"throughout.\footnote[1]{Others prefer a fixed number of steps.}" in latex
    assert r"\item[{2.}] Walk down the slope. \end{enumerate} \end{itemize}" in latex
    assert re.search(
        r"\\begin\{theorem\}.*is convex\.\} \\end\{theorem\} \\begin\{proof\}.*its size\. \\end\{proof\}", latex
    )


def test_running_heads_are_left_out_unless_they_are_asked_for(article):
    assert "Notes on descent" in next(article.pages()).text
    for write in (article.markdown, article.latex, article.html):
        assert "Notes on descent" not in write()
        assert write(running_heads=True).count("Notes on descent") == 2


def test_a_page_number_tells_a_large_running_head_from_a_heading(read):
    text = r"\par\medskip\filler\par\filler\par\filler"
    head, heading = (
        r"46\hfill {\large THEORY OF EQUATIONS}\hfill\null",
        r"\hfill {\large THEORY OF EQUATIONS}\hfill\null",
    )
    document = read(rf"\noindent {head}{text}\newpage\one\newpage\two\newpage\noindent{heading}{text}")
    assert [page.blocks[0].kind for page in document.pages()][::3] in (["head", "heading"], ["head", "title"])


def test_a_large_title_at_the_edge_stays_and_a_notice_at_the_foot_goes(read):
    title = r"\noindent{\LARGE\bfseries GLOSSARY}\smallskip\hrule\bigskip"
    notice = r"\vfill\hrule\smallskip\noindent{\scriptsize\three\three\par}\medskip\noindent{\scriptsize Page 1 of 1}"
    tall = r"\topmargin=-75pt\textheight=720pt"
    markdown = read(rf"{title}\filler\par\filler\par\one{notice}\newpage", settings=tall).markdown()
    assert markdown.startswith("# GLOSSARY")
    assert markdown.endswith("can be gained.\n")


def test_addresses_in_rows_and_columns_under_a_letter_are_its_foot(read):
    rows = r"Head office & Sales & Enquiries\\ Mill Lane 14 & Dock Road 20 & www.example.org\\ Oslo & Bergen & Monday"
    foot = rf"\vfill\noindent{{\scriptsize\begin{{tabular}}{{l|l|l}}{rows}\end{{tabular}}}}\newpage"
    document = read(rf"\filler\par\one{foot}", settings=r"\topmargin=-75pt\textheight=720pt")
    assert document.markdown().endswith("can be gained.\n")
    assert "Mill Lane 14" in document.markdown(running_heads=True)


def test_a_paragraph_goes_on_over_pages_and_their_heads(read):
    document = read(r"\markright{Notes on descent}\filler\filler\filler\filler", settings=SMALL_PAGES)
    assert len(list(document.pages())) == 3
    (paragraph,) = document.markdown().splitlines()
    assert paragraph == " ".join([paragraph[: len(paragraph) // 4]] * 4)


@pytest.mark.parametrize(
    ("first", "last"),
    [("of the work.", "Then it stops."), (r"\textbf{Exercises}", r"\[x+y=12\]"), (r"\[a=2b\]", "and so we find that")],
)
def test_the_first_and_last_lines_survive_where_there_is_no_head(read, first, last):
    document = read(
        rf"\noindent {first}\par\filler\par\filler\par {last}", settings=r"\pdfpageheight=330pt\topmargin=-60pt"
    )
    (page,) = document.pages()
    assert not {block.kind for block in page.blocks} & {"head", "foot", "page_number", "stamp"}
    assert document.markdown() == document.markdown(running_heads=True)


def test_a_large_title_under_a_publishers_line_is_no_running_head(read, monkeypatch):
    monkeypatch.setattr("inftysvm.flow.furniture.judge", lambda _: lambda features: features[:, 0] * 0 + 9)
    top = r"\noindent{\bfseries Office of Weights 1998}\par\noindent{\Huge Notes for Form 27}\par"
    document = read(
        top + r"\noindent{\bfseries Scales and measures}\par\filler\par\filler", settings=r"\topmargin=-70pt"
    )
    assert "Notes for Form 27" in document.markdown()
    assert "Office" not in document.markdown()


def test_pseudo_code_stays_line_by_line(read):
    steps = [
        r"\textbf{for} each row \textbf{do}",
        r"\quad $s \leftarrow s + r$",
        r"\textbf{end for}",
        r"\textbf{return} $s$",
    ]
    lines = r"\par".join(rf"\noindent {number}:\ \ {step}" for number, step in enumerate(steps, 1))
    rule = r"\smallskip\hrule\smallskip"
    markdown = read(rf"{rule}\noindent\textbf{{Algorithm 2}} Summing\par{rule}{lines}\par{rule}").markdown()
    assert markdown.strip().split("\n\n") == [
        "**Algorithm 2** Summing",
        "1: **for** each row **do**",
        "2: \u2003$s \\leftarrow s + r$",
        "3: **end for**",
        "4: **return** $s$",
    ]


def test_a_slide_has_a_title_and_bullets(read):
    slide = r"\sffamily\noindent{\Large Line search}\vskip30pt"
    slide += r"\begin{itemize}\item Halve the step\item Try again\end{itemize}"
    size = r"\pdfpagewidth=360pt\pdfpageheight=270pt\topmargin=-90pt\oddsidemargin=-50pt"
    assert read(slide, settings=size).markdown() == "# Line search\n\n- Halve the step\n- Try again\n"


def test_hyphens_at_the_ends_of_lines(read):
    lines = [
        "It is a long-",
        "standing belief that the approxi-",
        "mation of an $m$-",
        "fold sum is self-",
        "dual in the end.",
    ]
    source = r"\hsize=190pt\noindent " + r"\linebreak ".join(lines)
    assert read(source).markdown() == (
        "It is a long-standing belief that the approximation of an $m$-fold sum is self-dual in the end.\n"
    )


@pytest.mark.parametrize(
    ("known", "before", "after", "kept"),
    [
        ("it is the", "a sub", "space of", False),
        ("it is the", "some", "times", False),
        ("it is the", "Cauchy", "Schwarz", True),
        ("it is the", "state-of", "the-art", True),
        ("it is the data set", "data", "frame", True),
        ("it is the dataframe", "data", "frame", False),
        ("it is the non-zero", "non", "zero", True),
        ("de los que", "las pen", "sion", False),
        ("una casa de los que", "la par", "ten", False),
    ],
)
def test_a_document_s_own_spelling_and_language_count(known, before, after, kept):
    vocabulary = Vocabulary()
    vocabulary.learn(known)
    assert vocabulary.keeps_hyphen(before, after) == kept


def test_a_raised_reference_is_no_exponent(read):
    markdown = read(r"\one This was shown by others\textsuperscript{[12]} long ago. \two").markdown()
    assert "others<sup>[12]</sup> long" in markdown


def test_a_line_that_looks_like_the_definition_of_a_link_stays_text(read):
    assert read(r"\one\par\medskip\noindent[note]: \two").markdown().split("\n\n")[1].startswith(r"[note]\: Each")


def test_a_long_formula_keeps_the_number_that_it_crowds(read):
    terms = "+".join(f"a_{{{number}}}b" for number in range(2, 10))
    display = rf"\[\hbox to\hsize{{\hfil$y={terms}$\ \ (17)}}\]"
    (page,) = read(rf"\filler{display}\filler", settings=r"\textwidth=270pt").pages()
    assert [formula.number for formula in page.formulas] == ["17"]


def test_long_hyphens_are_told_from_dashes_by_the_shortest_on_the_page(read):
    hyphen = r"\kern.5pt\vrule height2.6pt depth-2pt width4.2pt\kern.5pt "
    markdown = read(rf"\one The right{hyphen}hand side is non{hyphen}negative---always. \two").markdown()
    assert "The right-hand side is non-negative—always." in markdown


@pytest.mark.parametrize("dpi", [150, 200, 300])
def test_headings_of_one_size_share_a_level_and_smaller_ones_lie_deeper(compiled, dpi):
    body = r"\one\section*{The main result}\two\subsection{A worked example}\one\subsubsection*{Some more cases}\two"
    paper = compiled(body + r"\subsection*{Why the method converges}\three\section*{Further reading}\one")
    (page,) = inftysvm.read_document(paper, engine="builtin", dpi=dpi).pages()
    assert [block.level for block in page.blocks if block.kind == "heading"] == [1, 2, 3, 2, 1]

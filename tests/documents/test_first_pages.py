"""What only an article's first page has: authors side by side, keywords, an abstract between rules, a drop capital."""

import pytest

import inftysvm

TITLE = r"\title{Mixing Lazy Walks}\date{March 2020}"
PEOPLE = [
    ("Anna Ward", "Northern University", "Oslo, Norway"),
    ("Bruno Keller", "Southern College of Science", "Rome, Italy"),
    ("Carla Jones", "Eastern School", "Kyoto, Japan"),
    ("David Green", "Western Institute of Technology", "Lyon, France"),
    ("Emma Brown", "Central Academy", "Graz, Austria"),
]
ONE = "The method starts from a rough guess and improves it in small steps, until the error falls below a fixed"


def paragraphs(document):
    return document.markdown().replace("*", "").split("\n\n")


@pytest.mark.parametrize(("count", "options"), [(2, "10pt"), (2, "twocolumn"), (5, "twocolumn")])
def test_authors_side_by_side_come_one_by_one(read_both_ways, count, options):
    authors = r"\and ".join(r"\\".join(person) for person in PEOPLE[:count])
    body = rf"{TITLE}\author{{{authors}}}\maketitle" + r"\filler\par" * 12
    lines = [line for person in PEOPLE[:count] for line in person]
    assert paragraphs(read_both_ways(body, options))[: len(lines) + 2] == [
        "# Mixing Lazy Walks",
        *lines,
        "March 2020",
    ]


def test_authors_with_short_addresses_are_known_by_their_mail(read_both_ways):
    authors = r"Li Wu\\ New Lab\\ \texttt{li@example.org}\and Bo Ray\\ Old Mill\\ \texttt{bo@example.org}"
    body = rf"{TITLE}\author{{{authors}}}\maketitle" + r"\filler\par" * 12
    assert paragraphs(read_both_ways(body))[1:3] == ["Li Wu", "New Lab"]


def test_two_columns_close_under_a_title_are_no_authors(read_both_ways):
    body = r"\twocolumn[{\centering\LARGE Mixing Lazy Walks\par\bigskip}]" + r"\noindent\filler\par" * 16
    assert paragraphs(read_both_ways(body, "twocolumn"))[1].startswith(ONE)


def test_centred_numbers_under_a_title_are_a_table(read_both_ways):
    rows = r"Running time & Memory in use\\ 12.5 & 340\\ 7.25 & 1280\\ 3.5 & 96"
    body = rf"\begin{{center}}{{\LARGE Cost of the Walks}}\par\bigskip\tabcolsep=1em\begin{{tabular}}{{cc}}{rows}"
    assert "| 7.25 | 1280 |" in read_both_ways(body + r"\end{tabular}\end{center}\filler\filler").markdown()


def test_keywords_beside_an_abstract_make_no_table(read_both_ways):
    def side(width, heading, text):
        spread = r"\,".join(heading).replace(r"\, \,", r"\quad ")
        return rf"\begin{{minipage}}[t]{{{width}\textwidth}}{spread}\par\medskip\hrule\smallskip {text}\end{{minipage}}"

    info = side(0.32, "ARTICLE INFO", r"\emph{Keywords:}\\Random walk\\Spectral gap\\Sparse graph")
    abstract = side(0.62, "ABSTRACT", r"\one\two")
    front = rf"\hrule\medskip\noindent{info}\hfill{abstract}\par\medskip\hrule\bigskip"
    body = r"\noindent{\Large Mixing Lazy Walks}\par\bigskip" + front + r"\filler\par\filler"
    found = [text.lstrip("# ") for text in paragraphs(read_both_ways(body))]
    assert found[1:7] == ["ARTICLE INFO", "Keywords:", "Random walk", "Spectral gap", "Sparse graph", "ABSTRACT"]
    assert found[7].startswith(ONE) and found[7].endswith("in advance of the work.")


@pytest.mark.parametrize("line", ["Keywords: Random Walks", "JEL classification: H77, Q56"])
def test_a_bold_list_of_keywords_is_no_heading(read_both_ways, line):
    body = rf"\filler\par\bigskip\noindent\textbf{{{line}}}\par\medskip\noindent\filler"
    assert line in paragraphs(read_both_ways(body))


def dropped(letter, lines, rest):
    """A paragraph whose first letter is as high as so many lines."""
    size = {2: 27.5, 3: 45, 4: 62.5}[lines]
    capital = rf"\setbox0\hbox{{\font\large=cmr10 at {size}pt\large {letter}}}"
    place = rf"\llap{{\smash{{\lower{12 * (lines - 1)}pt\box0}}}}"
    return rf"{capital}\hangindent\wd0\hangafter-{lines}\noindent{place}{rest} \filler\filler\par\bigskip"


@pytest.mark.parametrize(
    ("letter", "lines", "rest", "start"),
    [
        ("T", 2, "his is so.", "This is so."),
        ("M", 3, "OST agree.", "MOST agree."),
        ("I", 3, "n fact it is.", "In fact it is."),
        ("A", 4, r"\ good start.", "A good start."),
    ],
)
def test_a_drop_capital_starts_its_first_line(read_both_ways, letter, lines, rest, start):
    document = read_both_ways(dropped(letter, lines, rest) + r"\filler")
    assert paragraphs(document)[0].startswith(f"{start} {ONE}")
    assert len(paragraphs(document)) == 2
    initial, following = next(document.pages()).glyphs[:2]
    assert initial.box.height > lines * following.box.height


def test_a_large_letter_that_the_text_does_not_flow_round_is_no_initial(read_both_ways):
    logo = (
        r"\noindent{\font\large=cmr10 at 27.5pt\large B}\,\parbox[b]{6cm}{Northern School of Art\\Office of Research}"
    )
    text = read_both_ways(logo + r"\par\vspace{2cm}\filler").markdown()
    assert "Northern School of Art" in text and "BN" not in text


def test_texs_ring_around_a_letter_is_one_sign(compiled):
    ringed = r"{\ooalign{\hfil\raise.07ex\hbox{%s}\hfil\crcr\usefont{OMS}{cmsy}{m}{n}\char13}}"
    copyright_, registered = ringed % "c", ringed % r"\scriptsize R"
    body = rf"\one {copyright_} 2006 The Press. It runs on Walker{registered} only. \two"
    assert (
        "© 2006 The Press. It runs on Walker® only." in inftysvm.read_document(compiled(body), engine="pdf").markdown()
    )


@pytest.mark.parametrize("size", [r"\Large", r"\LARGE", r"\LARGE\sffamily", r"\huge"])
def test_the_dots_of_a_large_title_join_their_signs(read, size):
    title = "Lecture 3: Small steps; it is time"
    (page,) = read(rf"\begin{{center}}{size} {title}\end{{center}}\filler\filler\filler").pages()
    assert page.lines[0].text == title


@pytest.mark.parametrize("size", [r"\LARGE", r"\LARGE\sffamily", r"\Huge\bfseries"])
def test_the_accents_of_a_large_title_stay_on_their_letters(read, size):
    title = r"Th\'eorie des \"Ubungen"
    (page,) = read(rf"\begin{{center}}{size} {title}\end{{center}}\filler\filler\filler").pages()
    assert page.lines[0].text == "Théorie des Übungen"


def test_the_place_and_date_of_a_title_page_are_no_running_foot(read_both_ways):
    title = r"\centering{\Huge\bfseries Small steps: a survey\par}\vspace{2cm}{\Large by\par Anna Berg\par}\vspace{2cm}"
    title += r"A thesis submitted in partial fulfilment\\ of the requirements for the degree\vfill"
    title += r"{\large North University\\ June 2020\par}"
    document = read_both_ways(title, "12pt", r"\usepackage{mathptmx}\usepackage[a4paper,margin=1in]{geometry}")
    assert "North University" in document.markdown()


def test_leaders_after_a_formula_are_no_part_of_it(read):
    entries = enumerate(["The case $n = 2$", r"Bounds on $\|A^{-1}\|$", "The sum $a + b$"], 1)
    lines = [rf"\contentsline{{subsection}}{{\numberline{{1.{at}}}{text}}}{{{at}}}{{}}" for at, text in entries]
    (page,) = read(r"\section*{Contents}" + "".join(lines), "12pt", r"\usepackage{mathptmx}").pages()
    assert not any("dots" in formula.latex for formula in page.formulas)
    assert "n = 2" in [formula.latex for formula in page.formulas]

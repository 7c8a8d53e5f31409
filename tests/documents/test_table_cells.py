"""Tables whose cells are paragraphs or tall formulas, and those that look like lists or displays."""

import pytest

from tests.documents.helpers import kinds

ROWS = [
    ["Alloy", "Where it serves", "Why it fails"],
    ["Stainless steel", "Kitchen knives and the tanks in which milk is kept", "Salt water eats small pits into it"],
    ["Bronze", "Bells, statues and the bearings of the Victorian mills", "Costly"],
    ["Hardened aluminium", "Aircraft", "Cracks grow from every rivet after years of flying"],
]
RAGGED = r">{\raggedright\arraybackslash}"


def rows_in(document):
    lines = [line for line in document.markdown().splitlines() if line.startswith("| ") and "---" not in line]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


@pytest.fixture
def table(read_both_ways):
    def read(columns, rows, top=r"\hline", between="", bottom=r"\hline"):
        head, *body = (" & ".join(row) + r"\\" for row in rows)
        tabular = rf"\begin{{tabular}}{{{columns}}}{top} {head}\hline {between.join(body)}{bottom}\end{{tabular}}"
        return read_both_ways(rf"\filler\begin{{center}}{tabular}\end{{center}}\filler", settings=r"\usepackage{array}")

    return read


@pytest.mark.parametrize("setting", ["", RAGGED])
@pytest.mark.parametrize(
    "rules", [{}, {"between": r"\hline "}, {"between": "[4pt]"}, {"top": "", "bottom": ""}], ids=str
)
def test_a_row_may_wrap_in_all_its_cells(table, setting, rules):
    columns = "".join(rf"{setting}p{{{width}cm}}" for width in (1.9, 3.7, 3.2))
    assert rows_in(table(columns, ROWS, **rules)) == ROWS


def test_words_in_small_letters_under_one_label_are_rows(table):
    rows = [
        ["Class", "Example", "Plural"],
        ["Noun", "goose", "geese"],
        ["", "mouse", "mice"],
        ["Verb", "sings", "sing"],
    ]
    assert rows_in(table("lll", rows)) == rows


def test_a_label_whose_capital_looks_like_a_small_letter_starts_a_row(table):
    rows = [
        ["Property", "Value"],
        ["Place of the find", "North of the old mill"],
        ["Source of the ore", "Cornish mines"],
    ]
    assert rows_in(table("ll", [*rows, *rows[1:]])) == [*rows, *rows[1:]]


def test_the_wide_spaces_of_justified_cells_make_no_column(table):
    rows = [["Rock", "Origin", "Look"]] + [
        [name, "Lava", "Glassy and extraordinarily sharp"] for name in ("Flint", "Tuff")
    ]
    assert rows_in(table("|l|l|p{2.6cm}|", rows, between=r"\hline ")) == rows


def test_symbols_beside_their_meanings_are_a_table_if_it_has_a_head(table):
    rows = [
        ["Symbol", "Meaning"],
        [r"$\rho$", "The mass of the water in one cubic metre of the damp air"],
        ["$h$", "The height above the level of the sea at low tide"],
        ["$T_0$", "The temperature on the ground"],
    ]
    assert rows_in(table("lp{6cm}", rows)) == rows


def test_formulas_between_crossing_rules_are_a_table(table):
    rows = [["$g(t)$", "$g'(t)$"], ["$t^k$", "$kt^{k-1}$"], [r"$\cos t$", r"$-\sin t$"], ["$e^{2t}$", "$2e^{2t}$"]]
    assert rows_in(table("c|c", rows, top="", bottom="")) == rows


def test_a_ruled_running_head_over_two_columns_is_no_table(read_both_ways):
    head = r"\makeatletter\def\@oddhead{\vbox{\hbox to\textwidth{\hbox to\dimexpr\columnwidth+\columnsep{Letters\hfil}"
    head += r"Winter issue\hfil}\vskip3pt\hrule}}\makeatother\headsep=8pt\textheight=7cm"
    assert "table" not in kinds(read_both_ways(r"\noindent" + r"\filler" * 4, "twocolumn", settings=head))


def test_two_rows_of_many_columns_need_no_rules(read_both_ways):
    rows = [["Monday", "Tuesday", "Wednesday", "Thursday"], ["Rain", "Sunshine", "Hail", "Thunder"]]
    body = r"\\".join(map(" & ".join, rows))
    assert (
        rows_in(read_both_ways(rf"\begin{{center}}\begin{{tabular}}{{cccc}}{body}\end{{tabular}}\end{{center}}\filler"))
        == rows
    )


def test_short_cells_may_be_centred_beside_a_long_one(table):
    rows = [
        ["Ship", "Fate", "Year"],
        ["Vasa", "Capsized in a light wind before she had left the harbour of her own town", "1628"],
        ["Fram", "Kept in a museum", "1936"],
    ]
    assert rows_in(table(f"l{RAGGED}m{{4.4cm}}c", rows)) == rows


@pytest.mark.parametrize(
    "rows",
    [
        [[r"$\mathbb{Q}$", "the rational numbers"], [r"$B^T$", "the transposed matrix"], ["$w_j$", "a weight"]],
        [["FFT", "fast Fourier transform"], ["PDE", "partial differential equation"], ["SVD", "a decomposition"]],
        [["$p$", "pressure", "Pa"], [r"$\gamma$", "rate of decay", "Hz"], ["$F_n$", "normal force", "kN"]],
    ],
)
def test_a_list_of_symbols_needs_no_rules(read_both_ways, rows):
    body = r"\\".join(map(" & ".join, rows))
    assert (
        rows_in(
            read_both_ways(
                rf"\filler\begin{{center}}\begin{{tabular}}{{rll}}{body}\end{{tabular}}\end{{center}}\filler"
            )
        )
        == rows
    )


@pytest.mark.parametrize(
    "body",
    [
        r"$a)$ & the rational numbers\\$b)$ & the rate of decay\\$c)$ & one of the weights",
        r"$p$ & gives the pressure,\\$q$ & the rate of decay, and\\$r$ & one of the weights.",
    ],
)
def test_items_and_clauses_are_no_list_of_symbols(read_both_ways, body):
    found = read_both_ways(rf"\filler\begin{{center}}\begin{{tabular}}{{rl}}{body}\end{{tabular}}\end{{center}}\filler")
    assert "table" not in kinds(found)


TALL = [
    [r"\begin{pmatrix} 2 & 7 \\ 5 & 3 \end{pmatrix}", r"\dfrac{u + v}{2}"],
    [r"\begin{cases} 1 & t > 0 \\ 2 & t \leq 0 \end{cases}", r"\frac{2}{3}\pi h"],
    [r"\dbinom{m}{j}q^j", r"\overline{P \cap Q}"],
    [r"\lim\limits_{k\to\infty} b_k", r"\binom{m}{3}"],
    [r"\begin{bmatrix} p \\ q \\ r \end{bmatrix}", r"e^{-t^2/2\tau^2}"],
]


@pytest.mark.parametrize(
    ("columns", "rules"),
    [("lcc", {}), ("|l|l|l|", {"between": r"\hline "}), ("l|c|c", {"top": "", "bottom": ""})],
    ids=str,
)
def test_a_tall_formula_stays_whole_in_its_cell(table, columns, rules):
    names = ["First", "Second", "Third", "Fourth", "Fifth"]
    rows = [
        ["Case", "Left", "Right"],
        *([name, *(f"${own}$" for own in pair)] for name, pair in zip(names, TALL, strict=True)),
    ]
    roomy = [rows[0], *([rf"\rule[-18pt]{{0pt}}{{42pt}}{name}", *rest] for name, *rest in rows[1:])]
    assert rows_in(table(columns, roomy, **rules)) == rows


def test_a_heading_that_is_taken_for_a_paragraph_stays_over_its_table(read_both_ways, monkeypatch):
    monkeypatch.setattr("inftysvm.flow.blocks._kinds", lambda norms, runs, features: ["paragraph"] * len(runs))
    rows = r"$p$ & the pressure\\$\gamma$ & the rate of decay\\$F_n$ & the normal force"
    table = rf"\par\vspace{{1cm}}\noindent\begin{{tabular}}{{ll}}{rows}\end{{tabular}}\par\vspace{{1cm}}"
    headings = [rf"\noindent\textbf{{{name}}}" for name in ("Letters", "Quantities", "Rest")]
    found = read_both_ways(table + table.join(headings) + table).markdown()
    assert "the normal force" in found[found.index("Quantities") : found.index("Rest")]

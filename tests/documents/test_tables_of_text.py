"""Tables whose cells are paragraphs, and those that look like lists or formulas."""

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

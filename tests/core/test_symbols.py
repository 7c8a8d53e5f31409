import csv

import pytest

from inftysvm.symbols import (
    STYLES,
    all_symbols,
    find_symbol,
    shape_of,
    styled,
    symbol_for_code,
    symbol_for_label,
    unstyled,
)


def test_the_table_is_whole():
    symbols = all_symbols()
    assert len({shape_of(symbol) for symbol in symbols}) >= 600
    assert len({symbol.name for symbol in symbols}) == len(symbols)
    assert {symbol.style for symbol in symbols} == set(STYLES)
    assert all(symbol.latex and symbol.top > symbol.bottom and not shape_of(symbol).shape for symbol in symbols)
    assert all(symbol.text == styled(symbol.char, symbol.style) for symbol in symbols)


@pytest.mark.parametrize(
    ("char", "style", "bold", "text"),
    [
        ("G", "italic", False, "𝐺"),
        ("G", "calligraphic", False, "𝒢"),
        ("G", "blackboard", False, "𝔾"),
        ("h", "italic", False, "ℎ"),
        ("R", "blackboard", False, "ℝ"),
        ("F", "calligraphic", False, "ℱ"),
        ("C", "fraktur", False, "ℭ"),
        ("v", "roman", True, "𝐯"),
        ("α", "italic", True, "𝜶"),
        ("1", "blackboard", False, "𝟙"),
    ],
)
def test_styled_letters_go_there_and_back(char, style, bold, text):
    assert styled(char, style, bold) == text
    assert unstyled(text) == (char, style, bold)


@pytest.mark.parametrize("char", "ϵϕℓ")
def test_what_nfkc_would_fold_is_kept(char):
    assert symbol_for_label(char).char == char


@pytest.mark.parametrize("twins", ["−-—¯", ",’", ".⋅", "Σ∑", "∼˜"])
def test_symbols_that_differ_by_place_share_a_class(twins):
    assert {shape_of(find_symbol(char)).char for char in twins} == {twins[0]}


def test_codes_survive_a_spreadsheet_dropping_their_zeros():
    assert symbol_for_code("141") == symbol_for_code("0x0141") == find_symbol("A")


@pytest.mark.real_data
def test_every_infty_code_is_a_symbol(real_data):
    with (real_data / "infty-codes.tsv").open(encoding="utf-8") as file:
        rows = [
            row for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE) if row["chars"][0] not in "⋯…"
        ]
    for row in rows:
        symbol = symbol_for_code(row["code"])
        assert symbol.char in row["chars"].split(" ")
        assert row["style"] in ("", symbol.style)

"""Matrices with dots, rules and double bars."""

import re

import pytest


@pytest.mark.parametrize("dots", [r"\hdotsfor{4}", r"\hdotsfor[2]{4}", r"\dots&\dots&\dots&\dots"])
def test_a_row_of_dots_gives_each_column_an_ellipsis(read_both_ways, dots):
    rows = rf"b_{{11}}&b_{{12}}&\dots&b_{{1n}}\\{dots}\\b_{{k1}}&b_{{k2}}&\dots&b_{{kn}}"
    found = read_both_ways(rf"\filler\[D=\begin{{vmatrix}}{rows}\end{{vmatrix}}\]\filler").markdown()
    assert (
        r"\begin{vmatrix} b_{11} & b_{12} & \ldots & b_{1n} \\ \ldots & \ldots & \ldots & \ldots \\ b_{k1} &" in found
    )


def test_an_infinite_matrix_keeps_its_last_column(read_both_ways):
    found = read_both_ways(
        r"\filler\[C=\begin{pmatrix}a&b&\dots\\u&v&\dots\\p&q&\dots\end{pmatrix}\]\filler"
    ).markdown()
    assert r"\begin{pmatrix} a & b & \ldots \\ u & v & \ldots \\ p & q & \ldots \end{pmatrix}" in found


@pytest.mark.parametrize(
    "array",
    [
        r"\begin{array}{c|c} P & Q \\ \hline R & S \end{array}",
        r"\begin{array}{cc|c} a & b & 0 \\ c & d & 0 \\ \hline 0 & 0 & 1 \end{array}",
    ],
)
def test_a_block_matrix_is_no_fraction(read_both_ways, array):
    document = read_both_ways(rf"\filler\[M=\left({array}\right)\]\filler")
    assert rf"M = \left({array}\right)" in document.markdown()
    html, rows = document.html(), array.count(r"\\") + 1
    assert html.count("border-left: 0.05em") == html.count("border-top: 0.05em") == rows


def test_a_matrix_of_nine_blocks_is_no_table(read_both_ways):
    rows = r"A_1&0&0\\\hline 0&A_2&0\\\hline 0&0&A_3"
    found = read_both_ways(rf"\filler\[G=\left(\begin{{array}}{{c|c|c}}{rows}\end{{array}}\right)\]\filler").markdown()
    assert "0 & A_2 & 0" in found
    assert "---" not in found


@pytest.mark.parametrize(
    "formula",
    [
        r"\begin{Vmatrix} a_1 & b_1 \\ a_2 & b_2 \\ a_3 & b_3 \end{Vmatrix}",
        r"\begin{vmatrix} a & b \\ c & d \end{vmatrix}\begin{vmatrix} p & q \\ r & s \end{vmatrix}",
    ],
)
def test_a_double_bar_is_one_sign_and_the_bars_of_two_determinants_are_not(read_both_ways, formula):
    assert f"N = {formula}" in read_both_ways(rf"\filler\[N={formula}\]\filler").markdown()


def test_rules_around_empty_blocks_lose_no_entry(read_both_ways):
    rows = r"u&\phantom{v}\\\hline w&"
    found = read_both_ways(rf"\filler\[K=\left(\begin{{array}}{{c|c}}{rows}\end{{array}}\right)\]\filler").markdown()
    assert {"u", "w"} <= set(re.findall(r"\b[a-z]\b", found.split("$$")[1]))


@pytest.mark.parametrize(
    "formula",
    [
        r"\left(\begin{array}{cc|c} 4 & 7 & p \\ 2 & 9 & q \end{array}\right)",
        r"\left[\begin{array}{c|cc|c} a & 3 & 0 & u \\ b & 0 & 5 & v \\ d & 8 & 6 & w \end{array}\right]",
        r"\left(\begin{vmatrix} a & b \\ c & d \end{vmatrix}, \begin{vmatrix} p & q \\ r & s \end{vmatrix}\right)",
    ],
)
def test_an_augmented_matrix_is_one_array_and_a_pair_of_determinants_is_not(read_both_ways, formula):
    assert f"B = {formula}" in read_both_ways(rf"\filler\[B={formula}\]\filler").markdown()


@pytest.mark.parametrize(
    "rows",
    [
        r"\frac{3}{2} & \frac{1}{6} \\ \frac{7}{4} & \frac{5}{8}",
        r"\frac{2}{13} & 0 \\ \frac{6}{7} & \frac{1}{4} \\ \frac{1}{5} & \frac{3}{4}",
        r"\frac{2}{\sqrt{5}} & -\frac{1}{\sqrt{5}} \\ \frac{1}{\sqrt{5}} & \frac{2}{\sqrt{5}}",
        r"\frac{\partial p}{\partial s} & \frac{\partial p}{\partial w} \\ "
        r"\frac{\partial q}{\partial s} & \frac{\partial q}{\partial w}",
        r"\frac{1}{k-1} \\ \frac{k+2}{k}",
    ],
)
@pytest.mark.parametrize("size", ["10pt", "12pt"])
def test_fractions_that_stand_on_each_other_keep_their_rows(read_both_ways, rows, size):
    matrix = rf"\begin{{pmatrix}} {rows} \end{{pmatrix}}"
    assert f"Q = {matrix}" in read_both_ways(rf"\filler\[Q={matrix}\]\filler", size).markdown()


@pytest.mark.parametrize("tall", [r"\beta", r"\xi", "f", "(a)", r"\zeta"])
def test_a_tall_sign_between_two_lines_of_one_fraction_is_not_cut(read, tall):
    found = read(rf"\filler\[y=\frac{{\dfrac{{1}}{{{tall}}}}}{{n}}\]\filler").markdown()
    assert rf"frac{{1}}{{{tall}}}}}{{n}}" in found


@pytest.mark.parametrize(
    "formula",
    [
        r"\left(\begin{array}{cc} P & Q \\ \hline R & S \end{array}\right)",
        r"\left[\begin{array}{c} B_1 \\ \hline B_2 \\ \hline B_3 \end{array}\right]",
        r"\biggl(\frac{p + q}{r + s}\biggr)",
    ],
)
def test_a_level_rule_that_overhangs_its_entries_is_no_fraction(read_both_ways, formula):
    assert f"T = {formula}" in read_both_ways(rf"\filler\[T={formula}\]\filler").markdown()


def test_a_system_in_columns_keeps_the_minus_that_starts_a_row(read_both_ways):
    rows = r"3u&+&2v&+&w&=&5\\&-&v&+&4w&=&6\\u&&&+&w&=&1"
    found = read_both_ways(rf"\filler\[\begin{{array}}{{rcrcrcr}}{rows}\end{{array}}\]\filler").markdown()
    assert found.split("$$")[1].count("-") == 1
